//! An input in the making, with what the rules and the parser each still need.

use crate::analysis::Analysis;
use crate::plain::{NonterminalId, Position, Symbol};
use crate::report::reporter::Reporter;
use crate::table::Defeat;
use crate::token_set::TokenSet;
use crate::util::IndexVec;
use crate::written::TerminalId;

/// What is still to come, without marks, the next symbol last.
pub type Stack = Vec<Symbol>;

/// The tokens on which each nonterminal has a conflict. Only a grammar on trial has any.
pub type Undecided = IndexVec<NonterminalId, TokenSet>;

#[derive(Clone)]
pub struct Probe<'a> {
    pub defeat: &'a Defeat,
    /// The tokens from the defeat on.
    pub tokens: Vec<TerminalId>,
    /// The productions round the defeat that have been chosen so far, the innermost first.
    pub enclosing: Vec<Position>,
    /// The fewest tokens that those have before the defeat.
    pub tokens_before: usize,
    pub state: State,
}

/// All that decides how a probe can go on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub rules: Stack,
    /// Where one token does not decide, the parser is taken to go every way.
    pub parser: Vec<Stack>,
    /// The nonterminal that ends where the stacks do. `None` if the input ends there.
    pub outermost: Option<NonterminalId>,
    /// The operators that precedence does not allow as the next token.
    pub barred: TokenSet,
}

/// What the parser makes of a token.
pub enum Reply {
    /// It takes the token, and has these stacks afterwards.
    Takes(Vec<Stack>),
    Refuses,
    /// That depends on what follows the outermost nonterminal.
    NeedsContext,
}

impl<'a> Probe<'a> {
    pub fn new(analysis: &Analysis, defeat: &'a Defeat) -> Self {
        let productions = &analysis.plain.nonterminals[defeat.nonterminal].productions;
        let state = State {
            rules: stack_of(&productions[defeat.loser].symbols),
            parser: vec![stack_of(&productions[defeat.winner].symbols)],
            outermost: Some(defeat.nonterminal),
            barred: TokenSet::default(),
        };
        Self { defeat, tokens: Vec::new(), enclosing: Vec::new(), tokens_before: 0, state }
    }

    /// The next token, if it is one of those on which the defeat happens.
    pub fn required(&self) -> Option<TerminalId> {
        self.defeat.tokens.get(self.tokens.len()).copied()
    }

    /// The same probe inside one more production, which uses the outermost nonterminal at `position`.
    pub fn inside(&self, analysis: &Analysis, position: Position) -> Self {
        let symbols = &analysis.plain.production_at(position).symbols;
        let rest = stack_of(&symbols[position.index + 1..]);
        let mut probe = self.clone();
        for stack in probe.state.parser.iter_mut().chain([&mut probe.state.rules]) {
            *stack = [&rest[..], stack].concat();
        }
        probe.state.outermost = Some(position.nonterminal);
        probe.enclosing.push(position);
        let before = analysis.sets.length(&symbols[..position.index]);
        probe.tokens_before = probe.tokens_before.saturating_add(before);
        probe
    }

    /// The length of the shortest input that it can become.
    pub fn least_length(&self, Reporter { analysis, lookup, .. }: Reporter<'_>) -> usize {
        let entrance = self.state.outermost.and_then(|id| lookup.entrance(id));
        let outside = entrance.map_or(0, |it| it.distance.before.saturating_add(it.distance.after));
        let inside = analysis.sets.length(&self.state.rules).saturating_add(self.tokens.len());
        inside.saturating_add(self.tokens_before).saturating_add(outside)
    }

    /// That input, with its start rule and the number of tokens before the defeat.
    pub fn shortest_input(
        mut self,
        Reporter { analysis, lookup, .. }: Reporter<'_>,
    ) -> (NonterminalId, Vec<TerminalId>, usize) {
        while let Some(id) = self.state.outermost
            && let Some(position) = lookup.entrance(id).and_then(|entrance| entrance.position)
        {
            self = self.inside(analysis, position);
        }
        let mut input = Vec::new();
        for &position in self.enclosing.iter().rev() {
            let symbols = &analysis.plain.production_at(position).symbols;
            push_shortest(analysis, &symbols[..position.index], &mut input);
        }
        let before = input.len();
        input.append(&mut self.tokens);
        self.state.rules.reverse();
        push_shortest(analysis, &self.state.rules, &mut input);
        let start = self.enclosing.last().map_or(self.defeat.nonterminal, |it| it.nonterminal);
        (start, input, before)
    }
}

impl State {
    /// Runs the parser until it has matched `token`. `None` if the budget runs out.
    pub fn reply(
        &self,
        reporter: Reporter<'_>,
        undecided: &Undecided,
        token: TerminalId,
    ) -> Option<Reply> {
        let Analysis { plain, table, .. } = reporter.analysis;
        let mut open = self.parser.clone();
        let mut after = Vec::new();
        while let Some(mut stack) = open.pop() {
            if !reporter.budget.spend(2 + stack.len() / 8) {
                return None;
            }
            match stack.pop() {
                None if self.outermost.is_some() => return Some(Reply::NeedsContext),
                None if token == TerminalId::END => after.push(stack),
                Some(Symbol::Terminal(wanted, _))
                    if reporter.fits(wanted, token) && !after.contains(&stack) =>
                {
                    after.push(stack);
                }
                Some(Symbol::Nonterminal(id)) => {
                    let row = &table.rows[id];
                    let is_open = undecided[id].contains(token)
                        || row.forks.iter().any(|fork| fork.0 == token);
                    let productions = &plain.nonterminals[id].productions;
                    reporter.budget.spend(productions.len() / 4);
                    for (production, predicts) in productions.iter().zip(&row.predicts) {
                        if predicts.contains(token) || is_open && !production.rejects {
                            open.push([&stack[..], &stack_of(&production.symbols)].concat());
                        }
                    }
                }
                _ => {}
            }
        }
        Some(if after.is_empty() { Reply::Refuses } else { Reply::Takes(after) })
    }

    /// How many symbols it holds.
    pub fn size(&self) -> usize {
        self.rules.len() + self.parser.iter().map(Vec::len).sum::<usize>()
    }
}

pub fn stack_of(symbols: &[Symbol]) -> Stack {
    let mut stack = Vec::new();
    let mut index = symbols.len();
    while index > 0 {
        index -= 1;
        if !symbols[index].is_mark() {
            stack.push(symbols[index].bare());
        }
    }
    stack
}

/// Appends the shortest input that `symbols` match.
pub fn push_shortest(analysis: &Analysis, symbols: &[Symbol], tokens: &mut Vec<TerminalId>) {
    let mut stack = stack_of(symbols);
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Terminal(token, _) => tokens.push(token),
            Symbol::Nonterminal(id) => {
                if let Some(shortest) = analysis.sets.shortest[id].filter(|it| it.tokens > 0) {
                    let productions = &analysis.plain.nonterminals[id].productions;
                    stack.append(&mut stack_of(&productions[shortest.production].symbols));
                }
            }
            _ => {}
        }
    }
}
