//! Turns productions into functions of branches and loops.
//!
//! Each rule is a function. A generated nonterminal is written out where it is used, unless it is
//! shared or recursive, and a call of itself in last place becomes a loop. So the rule
//! `list { "x" ("," "x")* }` changes like this:
//!
//! ```text
//! list   → "x" list.1           expect "x"
//! list.1 → "," "x" list.1 | ε   loop { if next is "," { expect ","; expect "x" } else { break } }
//! ```

use std::collections::BTreeMap;

use ll1_grammar::plain::{NonterminalId, Production, Role, Symbol};
use ll1_grammar::table::Table;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::TerminalId;

use crate::view::View;

/// A part of at most this many symbols is written out in each place that uses it.
const SMALL: usize = 12;
/// The most nonterminals that are written out inside one another.
const NESTING: usize = 8;

pub type Block = Vec<Statement>;

#[derive(PartialEq, Eq)]
pub enum Statement {
    Expect(TerminalId),
    Call(NonterminalId),
    /// Runs the first case whose test holds, or else `otherwise`.
    Branch {
        cases: Vec<Case>,
        otherwise: Block,
    },
    /// The productions of `id`, of which some end with `id` again.
    Loop {
        id: NonterminalId,
        body: Block,
    },
    /// Leaves the innermost loop.
    Break,
    Continue(NonterminalId),
    Fail,
}

#[derive(PartialEq, Eq)]
pub struct Case {
    pub test: Test,
    pub block: Block,
}

#[derive(PartialEq, Eq)]
pub enum Test {
    /// The next token is one of these.
    Next(TokenSet),
    /// Several tokens of lookahead pick this production.
    Picks { id: NonterminalId, production: usize },
}

struct Builder<'a> {
    view: &'a View<'a>,
    table: &'a Table,
    /// How often each nonterminal is used, other than to go round its own loop.
    uses: IndexVec<NonterminalId, usize>,
    /// The nonterminals that are being written out, the outermost first.
    path: Vec<NonterminalId>,
    /// The nonterminals that have been called, and may still lack their function.
    called: Vec<NonterminalId>,
}

/// The body of each function that a start rule leads to.
pub fn functions(view: &View<'_>, table: &Table) -> BTreeMap<NonterminalId, Block> {
    let called = view.plain.starts.clone();
    let mut builder = Builder { view, table, uses: uses(view), path: Vec::new(), called };
    let mut functions = BTreeMap::new();
    while let Some(id) = builder.called.pop() {
        functions.entry(id).or_insert_with(|| builder.nonterminal(id, 0));
    }
    functions
}

fn uses(view: &View<'_>) -> IndexVec<NonterminalId, usize> {
    let mut users = view.names.map(|_| Vec::new());
    let mut uses = view.names.map(|_| 0);
    let reached = view.members.concat();
    for &outer in &reached {
        let inner = view.productions(outer).iter().flat_map(Production::nonterminals);
        inner.for_each(|id| users[id].push(outer));
    }
    let sole_user = |&id: &NonterminalId| match users[id][..] {
        [only] if view.rule(id).is_none() => Some(only),
        _ => None,
    };
    for &outer in &reached {
        let enclosing: Vec<_> =
            std::iter::successors(Some(outer), sole_user).take(NESTING).collect();
        for production in view.productions(outer) {
            let symbols = match &production.symbols[..] {
                [before @ .., Symbol::Nonterminal(last)] if enclosing.contains(last) => before,
                all => all,
            };
            symbols.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|id| uses[id] += 1);
        }
    }
    uses
}

impl Builder<'_> {
    /// The statements for `id`. It stands last in each nonterminal of `self.path[tail..]`, so a
    /// call of one of those in its own last place can be a jump back.
    fn nonterminal(&mut self, id: NonterminalId, tail: usize) -> Block {
        self.path.push(id);
        let mut block = self.choice(id, tail);
        self.path.pop();
        if continues(&block, id) {
            close_loop(&mut block, id);
            block = vec![Statement::Loop { id, body: block }];
        }
        block
    }

    fn choice(&mut self, id: NonterminalId, tail: usize) -> Block {
        let view = self.view;
        let row = &self.table.rows[id];
        let productions = view.productions(id);
        if let [only] = productions {
            return self.sequence(&only.symbols, tail);
        }
        let mut cases = Vec::new();
        let mut otherwise = vec![Statement::Fail];
        for (index, production) in productions.iter().enumerate().filter(|(_, it)| !it.rejects) {
            let predict = &row.predicts[index];
            if view.sets.all_nullable(&production.symbols) {
                // A token that cannot follow is refused by whatever comes next.
                otherwise = self.sequence(&production.symbols, tail);
            } else if !row.forks.is_empty() {
                let test = Test::Picks { id, production: index };
                cases.push(Case { test, block: self.sequence(&production.symbols, tail) });
            } else if !predict.is_empty() {
                let test = Test::Next(predict.clone());
                cases.push(Case { test, block: self.sequence(&production.symbols, tail) });
            }
        }
        let rejected = self.rejected(id);
        if row.forks.is_empty() && !rejected.is_empty() {
            cases.push(Case { test: Test::Next(rejected), block: vec![Statement::Fail] });
        }
        if cases.is_empty() && row.forks.is_empty() {
            return otherwise;
        } else if cases.is_empty() {
            // Asking for the prediction is what refuses a non-associative operator.
            let test = Test::Picks { id, production: productions.len() };
            cases.push(Case { test, block: vec![Statement::Fail] });
        }
        vec![Statement::Branch { cases, otherwise }]
    }

    /// The tokens that would chain a non-associative operator.
    fn rejected(&self, id: NonterminalId) -> TokenSet {
        let mut tokens = TokenSet::default();
        for production in self.view.productions(id).iter().filter(|it| it.rejects) {
            tokens.add(&self.view.sets.first_of(&production.symbols));
        }
        for (keyword, name) in self.view.grammar.soft_keywords() {
            if tokens.contains(name) {
                tokens.insert(keyword);
            }
        }
        self.table.rows[id].predicts.iter().fold(tokens, |tokens, predict| tokens.without(predict))
    }

    fn sequence(&mut self, symbols: &[Symbol], tail: usize) -> Block {
        let mut block = Block::new();
        for (index, &symbol) in symbols.iter().enumerate() {
            let tail = if index + 1 == symbols.len() { tail } else { self.path.len() };
            match symbol {
                Symbol::Terminal(id, _) => block.push(Statement::Expect(id)),
                Symbol::Nonterminal(id) if self.path[tail..].contains(&id) && !self.is_rule(id) => {
                    block.push(Statement::Continue(id));
                }
                Symbol::Nonterminal(id) if self.is_written_out(id) => {
                    block.extend(self.nonterminal(id, tail));
                }
                Symbol::Nonterminal(id) => {
                    self.called.push(id);
                    block.push(Statement::Call(id));
                }
                _ => {}
            }
        }
        block
    }

    fn is_rule(&self, id: NonterminalId) -> bool {
        self.view.plain.nonterminals[id].role == Role::Rule
    }

    fn is_written_out(&self, id: NonterminalId) -> bool {
        !self.is_rule(id)
            && self.path.len() < NESTING
            && !self.path.contains(&id)
            && (self.uses[id] == 1 || self.is_small(id))
    }

    /// Whether `id` is made of few symbols, with all the parts in it, and of no other helper.
    fn is_small(&self, id: NonterminalId) -> bool {
        let mut open = vec![id];
        let mut size = 0;
        while let Some(outer) = open.pop() {
            for production in self.view.productions(outer) {
                size += production.symbols.len();
                open.extend(
                    production.nonterminals().filter(|&it| it != outer && !self.is_rule(it)),
                );
            }
            let is_part = self.view.plain.nonterminals[outer].role == Role::Part;
            if size > if is_part { SMALL } else { 0 } {
                return false;
            }
        }
        true
    }
}

/// Whether `block` goes round the loop of `id` from anywhere inside it.
pub fn continues(block: &[Statement], id: NonterminalId) -> bool {
    block.iter().any(|statement| {
        *statement == Statement::Continue(id) || statement.blocks().any(|it| continues(it, id))
    })
}

/// Makes `block` the body of a loop, where going round is the default and leaving has to be said.
fn close_loop(block: &mut Block, id: NonterminalId) {
    let goes_round = continues(block, id);
    match block.last_mut() {
        Some(Statement::Continue(target)) if *target == id => drop(block.pop()),
        Some(Statement::Branch { cases, otherwise }) if goes_round => {
            cases.iter_mut().for_each(|case| close_loop(&mut case.block, id));
            close_loop(otherwise, id);
        }
        Some(last) if !falls_through(last) => {}
        _ => block.push(Statement::Break),
    }
}

/// Whether what comes after `statement` can be reached.
fn falls_through(statement: &Statement) -> bool {
    match statement {
        Statement::Expect(_) | Statement::Call(_) => true,
        Statement::Break | Statement::Continue(_) | Statement::Fail => false,
        Statement::Branch { .. } => {
            statement.blocks().any(|block| block.last().is_none_or(falls_through))
        }
        Statement::Loop { body, .. } => breaks(body),
    }
}

fn breaks(block: &[Statement]) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Branch { .. } => statement.blocks().any(breaks),
        _ => *statement == Statement::Break,
    })
}

impl Statement {
    /// The blocks directly inside it.
    fn blocks(&self) -> impl Iterator<Item = &[Self]> {
        let (cases, last) = match self {
            Self::Branch { cases, otherwise } => (&cases[..], Some(otherwise)),
            Self::Loop { body, .. } => (&[][..], Some(body)),
            _ => (&[][..], None),
        };
        cases.iter().map(|case| &case.block).chain(last).map(Vec::as_slice)
    }
}
