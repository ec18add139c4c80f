//! Lays the productions out as nodes.

use ll1_runtime::tables::{Alternative, Choice, Keep, Kind, Node, NodeId, RowId};

use super::graph::Automaton;
use crate::analysis::Analysis;
use crate::plain::{NonterminalId, Plain, Production, Role, Symbol};
use crate::sets::Reach;
use crate::table::Row;
use crate::util::{HashMap, IndexVec, Interner, SortedSet, indices};

const RETURN: NodeId = NodeId(0);
/// A rule that is one sequence of at most this many symbols is cheap to copy.
const SHORT: usize = 6;

indices! {
    /// A [`RowId`] that may be too large for one.
    DistinctRow;
}

struct AutomatonBuilder<'a> {
    analysis: &'a Analysis,
    drafts: IndexVec<NodeId, Draft>,
    targets: Vec<NodeId>,
    rows: Interner<DistinctRow, Row>,
    /// In how many more places each nonterminal may be written out.
    copies: IndexVec<NonterminalId, usize>,
    /// Where each nonterminal starts when it goes on with a certain node.
    entries: HashMap<(NonterminalId, NodeId), NodeId>,
    /// The entries that are not yet defined.
    open: Vec<Expansion>,
}

/// A place where a nonterminal is written out.
struct Expansion {
    nonterminal: NonterminalId,
    start: NodeId,
    /// What comes after the nonterminal.
    next: NodeId,
}

#[derive(Clone, Copy)]
enum Draft {
    Node(Node),
    /// The entry of a nonterminal with one production, and that production's first node.
    Alias(NodeId),
}

impl Automaton {
    /// `None` if it has more kinds of choice than the runtime can number.
    pub fn new(analysis: &Analysis) -> Option<Self> {
        let plain = &analysis.plain;
        let mut builder = AutomatonBuilder {
            analysis,
            drafts: IndexVec::default(),
            targets: Vec::new(),
            rows: Interner::default(),
            copies: copies(analysis),
            entries: HashMap::default(),
            open: Vec::new(),
        };
        builder.add(Node::Return);
        let accept = builder.add(Node::Accept);
        let end = builder.add(Node::Match(Kind::END, Keep::default(), accept));
        let starts: Vec<NodeId> =
            plain.starts.iter().map(|&start| builder.nonterminal(start, end)).collect();
        while let Some(Expansion { nonterminal, start, next }) = builder.open.pop() {
            builder.drafts[start] = builder.define(nonterminal, next)?;
        }
        Some(builder.finish(starts))
    }
}

/// How often each nonterminal is worth writing out in place of a call.
fn copies(analysis: &Analysis) -> IndexVec<NonterminalId, usize> {
    let plain = &analysis.plain;
    // Uses at the very end of a production do not count: they are jumps.
    let mut uses = plain.nonterminals.map(|_| 0);
    plain.starts.iter().for_each(|&start| uses[start] += 1);
    for (_, nonterminal) in
        plain.nonterminals.entries().filter(|&(id, _)| analysis.sets.reach[id] == Reach::StartRule)
    {
        for (_, before) in
            nonterminal.productions.iter().filter_map(|production| production.symbols.split_last())
        {
            before.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|id| uses[id] += 1);
        }
    }
    let nests = nested_tails(plain);
    let copies = plain.nonterminals.entries().map(|(id, nonterminal)| {
        match (nonterminal.role, &nonterminal.productions[..]) {
            (Role::Tighter, _) if !nests[id] => usize::MAX,
            // All the tails of a rule call an operator alike, so that they can share its step.
            (Role::Operator(_), _) => 0,
            // The item of a list is used twice, and its value should go straight into the list.
            (_, [only]) if uses[id] == 2 && only.symbols.len() <= SHORT => 2,
            _ => usize::from(uses[id] <= 1),
        }
    });
    copies.collect()
}

/// The tails of operators that rewriting has put inside themselves. Each copy of one would call for
/// another.
fn nested_tails(plain: &Plain) -> IndexVec<NonterminalId, bool> {
    let is_tail = |id: &NonterminalId| plain.nonterminals[*id].role == Role::Tighter;
    let mut nests = plain.nonterminals.map(|_| false);
    for outer in plain.nonterminals.ids().filter(is_tail) {
        let productions = plain.nonterminals[outer].productions.iter();
        for (_, before) in productions.filter_map(|production| production.symbols.split_last()) {
            let inner = before.iter().filter_map(|symbol| symbol.nonterminal());
            inner.filter(is_tail).for_each(|id| nests[id] = true);
        }
    }
    nests
}

impl AutomatonBuilder<'_> {
    fn add(&mut self, node: Node) -> NodeId {
        self.drafts.push(Draft::Node(node))
    }

    /// A node that matches `id` and goes on with `next`.
    fn nonterminal(&mut self, id: NonterminalId, next: NodeId) -> NodeId {
        if let Some(&entry) = self.entries.get(&(id, next)) {
            return entry;
        }
        if self.copies[id] > 0 || next == RETURN {
            self.copies[id] = self.copies[id].saturating_sub(1);
            let entry = self.add(Node::Return);
            self.entries.insert((id, next), entry);
            self.open.push(Expansion { nonterminal: id, start: entry, next });
            return entry;
        }
        let entry = self.nonterminal(id, RETURN);
        self.add(Node::Call(entry, next))
    }

    fn define(&mut self, id: NonterminalId, next: NodeId) -> Option<Draft> {
        let Analysis { plain, sets, table, .. } = self.analysis;
        let alternatives: Vec<NodeId> = plain.nonterminals[id]
            .productions
            .iter()
            .map(|production| self.production(production, next))
            .collect();
        if let [only] = alternatives[..] {
            return Some(Draft::Alias(only));
        }
        let row = RowId(self.rows.intern(table.rows[id].clone()).0.try_into().ok()?);
        // A cell of the table has one bit less than an `Alternative`.
        i16::try_from(alternatives.len()).ok()?;
        let shortest = Alternative(sets.shortest[id]?.production as u16);
        let choice = Choice { row, targets: self.targets.len() as u32, shortest };
        self.targets.extend(alternatives);
        Some(Draft::Node(Node::Choose(choice)))
    }

    fn production(&mut self, production: &Production, mut next: NodeId) -> NodeId {
        for &symbol in production.symbols.iter().rev().filter(|_| !production.rejects) {
            next = match symbol {
                Symbol::Terminal(id, keep) => self.add(Node::Match(id.kind(), keep, next)),
                Symbol::Nonterminal(id) => self.nonterminal(id, next),
                Symbol::Reduce(id) => self.add(Node::Reduce(id, next)),
                Symbol::Defer(id) => self.add(Node::Defer(id, next)),
                Symbol::Replay(backlog) => self.add(Node::Replay(backlog, next)),
            };
        }
        if let Some((rule, precedence)) = production.precedence {
            next = self.add(Node::Precedence(rule, precedence, next));
        }
        production.label.map_or(next, |rule| self.add(Node::Label(rule, next)))
    }

    /// Removes the aliases, and finds the tail calls.
    fn finish(self, starts: Vec<NodeId>) -> Automaton {
        let plain = &self.analysis.plain;
        let mut drafts = self.drafts;
        let mut nodes = IndexVec::default();
        let mut numbers = drafts.map(|_| RETURN);
        for (id, draft) in drafts.entries() {
            if let Draft::Node(node) = *draft {
                numbers[id] = nodes.push(node);
            }
        }
        for id in drafts.ids().rev() {
            while let Draft::Alias(target) = drafts[id] {
                drafts[id] = drafts[target];
                numbers[id] = numbers[target];
            }
        }
        for node in nodes.iter_mut() {
            if let Node::Call(entry, _) = node {
                *entry = numbers[*entry];
            }
            if let Node::Match(.., next)
            | Node::Call(_, next)
            | Node::Label(_, next)
            | Node::Precedence(.., next)
            | Node::Reduce(_, next)
            | Node::Defer(_, next)
            | Node::Replay(_, next) = node
            {
                *next = numbers[*next];
            }
        }
        find_tail_calls(&mut nodes, plain);

        let renumber = |ids: Vec<NodeId>| ids.into_iter().map(|id| numbers[id]).collect();
        let mut reduces = SortedSet::default();
        for node in nodes.iter() {
            match *node {
                Node::Reduce(id, _) => reduces.extend([id]),
                Node::Defer(id, _) => reduces.extend(
                    plain.deferrals[id].backlogs.iter().flat_map(|backlog| backlog.reduces.clone()),
                ),
                _ => {}
            }
        }
        let mut stacks = Interner::default();
        for reduce in reduces.iter().map(|&id| &plain.reduces[id]) {
            for ty in reduce.inputs.iter().chain([&reduce.output]).filter_map(|slot| slot.value) {
                stacks.intern(ty);
            }
        }
        Automaton {
            nodes,
            targets: renumber(self.targets),
            rows: self.rows.to_vec(),
            starts: renumber(starts),
            reduces: reduces.into_iter().collect(),
            stacks,
        }
    }
}

/// A call needs no return point if only reductions that do nothing come after it.
fn find_tail_calls(nodes: &mut IndexVec<NodeId, Node>, plain: &Plain) {
    // Productions are laid out from their ends, so the nodes that matter here come in order.
    let mut only_returns = nodes.map(|_| false);
    for id in nodes.ids() {
        match nodes[id] {
            Node::Return => only_returns[id] = true,
            Node::Reduce(reduce, next) => {
                only_returns[id] = only_returns[next] && plain.reduces[reduce].is_free()
            }
            Node::Call(entry, next) if only_returns[next] => {
                nodes[id] = Node::TailCall(entry, next)
            }
            _ => {}
        }
    }
}
