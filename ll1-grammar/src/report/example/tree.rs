//! Writes two derivations of one input as trees of the user's rules: `sum[sum[N "+" N] "+" N]`.
//!
//! The trees start at the smallest rule that holds all their differences, and show as little as it
//! takes to tell them apart.

use std::ops::Range;

use super::form::Form;
use crate::plain::{Backlog, Completes, NonterminalId, Plain, Symbol};
use crate::report::reporter::Reporter;
use crate::util::{CollectVec, HashMap, HashSet, PushAll};
use crate::written::{RuleId, TerminalId};

/// A longer node is shown as `rule[…]` if it is the same in both trees.
const LONGEST_COMMON: usize = 6;
/// A larger tree could not be read, and the time to write one grows with the square of its depth.
const MOST_PIECES: usize = 2_000;

/// Which nodes a tree shows, besides its root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// The rules with several children, and the outermost that only this tree has around a token.
    Compound,
    /// Also the rules that the other tree lacks, but only the outermost of a chain of them.
    Outermost,
    /// All the rules that the other tree lacks.
    Unshared,
    /// All rules.
    Rules,
    /// Also groups, options and repetitions, in parentheses.
    Parts,
}

/// A tree is a sequence of these, so that nothing has to recurse on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    /// Of a rule, or else of a group, an option or a repetition.
    Open(Option<RuleId>),
    Token(TerminalId),
    Close,
}

struct Node {
    rule: Option<RuleId>,
    pieces: Range<usize>,
    tokens: Range<usize>,
}

struct Tree {
    pieces: Vec<Piece>,
    /// Each comes after those inside it.
    nodes: Vec<Node>,
}

/// Both trees, with just enough detail that they differ. They are empty if they cannot be shown so.
pub fn contrast(reporter: Reporter<'_>, root: NonterminalId, forms: [&Form; 2]) -> [String; 2] {
    let plain = &reporter.analysis.plain;
    let whole = forms.map(|form| Tree::new(pieces(plain, &events(plain, root, &form.choices))));
    let [a, b] = around_differences(whole);
    if a.pieces.len().max(b.pieces.len()) > MOST_PIECES {
        return Default::default();
    }
    let write = |detail| [a.write(reporter, &b, detail), b.write(reporter, &a, detail)];
    let details =
        [Detail::Compound, Detail::Outermost, Detail::Unshared, Detail::Rules, Detail::Parts];
    details.into_iter().map(write).find(|[a, b]| a != b).unwrap_or_default()
}

/// The subtrees of the smallest rule outside of which the two trees are the same.
fn around_differences([a, b]: [Tree; 2]) -> [Tree; 2] {
    let is_same = |(a, b): &(&Piece, &Piece)| a == b;
    let same_before = a.pieces.iter().zip(&b.pieces).take_while(is_same).count();
    let same_after = a.pieces.iter().rev().zip(b.pieces.iter().rev()).take_while(is_same).count();
    // For a rule that holds all differences, how many pieces lie before it and after it.
    let margins = |tree: &Tree, node: &Node| {
        let after = tree.pieces.len() - node.pieces.end;
        let holds_all = node.pieces.start < same_before && after < same_after;
        (holds_all && node.rule.is_some()).then_some((node.pieces.start, after))
    };
    let in_b: HashSet<_> = b.nodes.iter().filter_map(|node| margins(&b, node)).collect();
    let mut in_a = a.nodes.iter().filter_map(|node| margins(&a, node));
    let (before, after) = in_a.find(|margins| in_b.contains(margins)).unwrap_or_default();
    [a, b].map(|tree| Tree::new(tree.pieces[before..tree.pieces.len() - after].to_vec()))
}

/// The terminals and reductions of a derivation, in the order of the grammar as written.
fn events(plain: &Plain, root: NonterminalId, choices: &[usize]) -> Vec<Symbol> {
    let mut events = Vec::new();
    let mut stack = vec![Symbol::Nonterminal(root)];
    let mut choices = choices.iter();
    // Each deferral that has not been replayed, with its place among the events.
    let mut deferred = Vec::new();
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Nonterminal(id) => {
                if let Some(&choice) = choices.next() {
                    stack.push_all(
                        plain.nonterminals[id].productions[choice].symbols.iter().rev().copied(),
                    );
                }
            }
            Symbol::Defer(id) => deferred.push((&plain.deferrals[id], events.len())),
            // The reductions go back to where they were due. As the latest go first, the places of
            // the earlier ones stay valid.
            Symbol::Replay(mut backlog) => {
                while let Some((deferral, place)) = deferred.pop() {
                    let Backlog { previous, reduces } = &deferral.backlogs[usize::from(backlog)];
                    events.splice(place..place, reduces.iter().map(|&id| Symbol::Reduce(id)));
                    backlog = *previous;
                    if deferral.is_first {
                        break;
                    }
                }
            }
            _ => events.push(symbol),
        }
    }
    events
}

/// Turns `events`, where a node comes after its children, into pieces.
fn pieces(plain: &Plain, events: &[Symbol]) -> Vec<Piece> {
    // The parser's stack.
    let mut items: Vec<Vec<Piece>> = Vec::new();
    for &event in events {
        if let Symbol::Terminal(token, _) = event {
            items.push(vec![Piece::Token(token)]);
        }
        let Symbol::Reduce(id) = event else { continue };
        let reduce = &plain.reduces[id];
        let mut children = items.split_off(items.len().saturating_sub(reduce.inputs.len()));
        let open = match reduce.completes {
            Completes::Action(rule) | Completes::Arm(rule) => vec![Piece::Open(Some(rule))],
            // A round goes inside the parentheses of the list so far.
            Completes::Round if children.first().is_some_and(|it| it[0] == Piece::Open(None)) => {
                let mut list = children.remove(0);
                list.pop();
                list
            }
            _ => vec![Piece::Open(None)],
        };
        items.push([open, children.concat(), vec![Piece::Close]].concat());
    }
    items.concat()
}

impl Tree {
    fn new(pieces: Vec<Piece>) -> Self {
        let mut nodes = Vec::new();
        let mut open = Vec::new();
        let mut tokens = 0;
        for (index, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Open(rule) => open.push(Node { rule, pieces: index..0, tokens: tokens..0 }),
                Piece::Token(_) => tokens += 1,
                Piece::Close => nodes.push_all(open.pop().map(|node| Node {
                    rule: node.rule,
                    pieces: node.pieces.start..index + 1,
                    tokens: node.tokens.start..tokens,
                })),
            }
        }
        Self { pieces, nodes }
    }

    fn write(&self, reporter: Reporter<'_>, other: &Self, detail: Detail) -> String {
        let key = |node: &Node| (node.rule, node.tokens.start, node.tokens.end);
        let twins: HashMap<_, &Node> = other.nodes.iter().map(|node| (key(node), node)).collect();
        let mut nodes = self.nodes.iter();
        let mut items: Vec<Item> = Vec::new();
        // For each open node, how many items came before it.
        let mut starts = Vec::new();
        for &piece in &self.pieces {
            let node = match piece {
                Piece::Open(_) => {
                    starts.push(items.len());
                    continue;
                }
                Piece::Token(token) => {
                    items.push(Item { text: reporter.matched(&[token]), wrapped: None });
                    continue;
                }
                Piece::Close => nodes.next(),
            };
            let (Some(node), Some(start)) = (node, starts.pop()) else { break };
            let twin = twins.get(&key(node));
            let is_compound = items.len() - start > 1;
            let is_shown = match node.rule {
                None => detail == Detail::Parts,
                Some(_) if is_compound || starts.is_empty() || detail >= Detail::Rules => true,
                Some(_) => twin.is_none() && (detail > Detail::Compound || node.tokens.len() == 1),
            };
            if !is_shown {
                continue;
            }

            let is_link = detail <= Detail::Outermost && !is_compound && !starts.is_empty();
            let texts = items.drain(start..).map(|item| match item.wrapped {
                Some(inner) if is_link => inner,
                _ => item.text,
            });
            let mut inner = texts.collect_vec().join(" ");
            let is_same = |twin: &&Node| {
                self.pieces[node.pieces.clone()] == other.pieces[twin.pieces.clone()]
            };
            if node.tokens.len() > LONGEST_COMMON && twin.is_some_and(is_same) {
                inner = "…".to_owned();
            }
            let text = match node.rule {
                Some(rule) => format!("{}[{inner}]", reporter.grammar.rules[rule].name),
                None => format!("({inner})"),
            };
            items.push(Item { text, wrapped: is_link.then_some(inner) });
        }
        items.into_iter().map(|item| item.text).collect_vec().join(" ")
    }
}

/// A token or a node, as it is written.
struct Item {
    text: String,
    /// What is inside it, if it is a link in a chain of rules with one child.
    wrapped: Option<String>,
}
