//! An ordinary text for each token, and the blanks that people put between two.

use std::collections::VecDeque;

use crate::lexicon::alphabet::{SymbolId, oddness};
use crate::lexicon::dfa::{Dfa, StateId};
use crate::lexicon::patterns::{PatternId, Patterns};
use crate::util::{CollectVec, Idx, IndexVec, PushAll, sort_by_key};
use crate::written::{Grammar, Lexer, Placement, Regex, TerminalId};

/// The tokens of a grammar, or of one with a cure applied.
pub struct Tokens<'a> {
    pub grammar: &'a Grammar,
    pub patterns: &'a Patterns,
    pub dfa: &'a Dfa,
    /// By pattern. `None` if only what follows it lets it match.
    pub samples: IndexVec<PatternId, Option<Sample>>,
    /// The distinct lists of patterns that match one text.
    pub ties: Vec<&'a [PatternId]>,
    /// White space that is skipped.
    pub blank: Option<char>,
    by_terminal: IndexVec<TerminalId, Option<PatternId>>,
}

/// A shortest text of a pattern that is no reserved word, if it has such.
#[derive(Clone)]
pub struct Sample {
    pub text: String,
    pub symbols: Vec<SymbolId>,
    is_reserved: bool,
}

/// Where a text has blanks between its tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spacing {
    /// Only where nobody leaves them out: `if a-1 - -b[c[1]]`.
    Tight,
    /// Everywhere.
    Wide,
}

impl<'a> Tokens<'a> {
    pub fn new(grammar: &'a Grammar, patterns: &'a Patterns, dfa: &'a Dfa) -> Self {
        let mut by_terminal = grammar.terminals.map(|_| None);
        for (id, pattern) in patterns.entries() {
            if let Some(terminal) = pattern.terminal {
                by_terminal[terminal] = Some(id);
            }
        }
        let samples = patterns.map(|_| None);
        let ties = Vec::new();
        let mut tokens = Self { grammar, patterns, dfa, samples, ties, blank: None, by_terminal };
        tokens.explore();
        tokens.blank =
            [' ', '\t', '\n'].into_iter().find(|&blank| tokens.is_skipped(&blank.to_string()));
        tokens
    }

    /// The pattern of `token`, unless Rust code or the layout decides on its text.
    pub fn pattern(&self, token: TerminalId) -> Option<PatternId> {
        let id = (*self.by_terminal.get(token.index())?)?;
        self.item(id).is_none_or(|item| item.extend.is_none()).then_some(id)
    }

    pub fn sample(&self, token: TerminalId) -> Option<&Sample> {
        self.samples[self.pattern(token)?].as_ref()
    }

    /// The `token` or `skip` item of a pattern.
    pub fn item(&self, id: PatternId) -> Option<&'a Regex> {
        let Lexer::InPlace { regexes, .. } = &self.grammar.lexer else { return None };
        Some(&regexes[self.patterns[id].regex()?.index])
    }

    pub fn is_skip(&self, id: PatternId) -> bool {
        self.patterns[id].placement == Placement::Skip
    }

    /// Whether some skip matches all of `text`.
    pub fn is_skipped(&self, text: &str) -> bool {
        let symbols = text.chars().map(|letter| self.dfa.alphabet.symbol(letter));
        let state = symbols.fold(StateId::START, |state, symbol| self.dfa.next(state, symbol));
        self.dfa.matches_at_end(state).iter().any(|&id| self.is_skip(id))
    }

    /// Whether `winner` is meant to take some texts from `loser`, as a keyword does from a name.
    pub fn reserves(&self, winner: PatternId, loser: PatternId) -> bool {
        let is_bounded = |id: PatternId| {
            self.patterns[id].regex().is_none_or(|it| it.hir.properties().maximum_len().is_some())
        };
        winner < loser
            && (self.patterns[winner].regex().is_none() || is_bounded(winner) && !is_bounded(loser))
    }

    /// Whether a text with this `spacing` has a blank between two tokens.
    pub fn stand_apart(&self, left: TerminalId, right: TerminalId, spacing: Spacing) -> bool {
        let (Some(before), Some(after)) = (self.sample(left), self.sample(right)) else {
            return true;
        };
        let (Some(last), Some(first)) =
            (before.text.chars().next_back(), after.text.chars().next())
        else {
            return true;
        };
        let is_literal = |token: TerminalId| self.grammar.terminals[token].literal.is_some();
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let is_bracket = |token: TerminalId, letter: char| {
            is_literal(token) && matches!(letter, '(' | ')' | '[' | ']' | '{' | '}')
        };
        match (is_word(last), is_word(first)) {
            _ if last.is_whitespace() || first.is_whitespace() => false,
            _ if spacing == Spacing::Wide => true,
            (true, true) => true,
            (true, false) => is_literal(left),
            (false, true) => is_literal(right),
            (false, false) => {
                !(is_bracket(left, last) && is_bracket(right, first)
                    || left == right && before.text == ">")
            }
        }
    }

    /// Visits each state by its shortest and least odd text.
    fn explore(&mut self) {
        let dfa = self.dfa;
        let mut symbols: Vec<SymbolId> = dfa.alphabet.symbols.ids().collect_vec();
        let example = |symbol: SymbolId| dfa.alphabet.symbols[symbol].example;
        sort_by_key(&mut symbols, |&symbol| (oddness(example(symbol)), example(symbol)));
        let mut parents: IndexVec<StateId, Option<(StateId, SymbolId)>> = dfa.states.map(|_| None);
        let mut is_seen = dfa.states.map(|_| false);
        is_seen[StateId::DEAD] = true;
        is_seen[StateId::START] = true;
        let mut open = VecDeque::from([StateId::START]);
        while let Some(state) = open.pop_front() {
            let matches = dfa.matches_at_end(state);
            self.ties.push_all([matches, &dfa.states[state].matches]);
            for &id in matches {
                let is_reserved = self.reserves(matches[0], id);
                if self.samples[id].as_ref().is_none_or(|old| old.is_reserved && !is_reserved) {
                    let back = std::iter::successors(parents[state], |step| parents[step.0]);
                    let mut symbols: Vec<SymbolId> = back.map(|step| step.1).collect_vec();
                    symbols.reverse();
                    let text = symbols.iter().map(|&symbol| example(symbol)).collect();
                    self.samples[id] = Some(Sample { text, symbols, is_reserved });
                }
            }
            let row = dfa.states[state].next.as_slice();
            for &symbol in &symbols {
                let next = row[symbol.index()];
                if next.0 != StateId::DEAD.0 && !std::mem::replace(&mut is_seen[next], true) {
                    parents[next] = Some((state, symbol));
                    open.push_back(next);
                }
            }
        }
        self.ties.retain(|tie| !tie.is_empty());
        sort_by_key(&mut self.ties, Clone::clone);
        self.ties.dedup();
    }
}
