//! What every report reads, and how its messages name rules, tokens and places.

use super::lookup::Lookup;
use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagnostic::{Place, enumerate};
use crate::util::CollectVec;
use crate::written::{Grammar, OriginId, RuleId, TerminalId};

#[derive(Clone, Copy)]
pub struct Reporter<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub lookup: &'a Lookup<'a>,
    /// Every search and every trial pays from this.
    pub budget: &'a Budget<'a>,
}

impl Reporter<'_> {
    /// `` `stmt` ``
    pub fn rule(self, rule: RuleId) -> String {
        format!("`{}`", self.grammar.rules[rule].title)
    }

    /// A rule as it is declared, which is where an attribute goes.
    pub fn declaration(self, rule: RuleId) -> String {
        self.quote(self.grammar.rules[rule].origin)
    }

    /// `` `NAME "=" expr` ``
    pub fn quote(self, origin: OriginId) -> String {
        format!("`{}`", self.grammar.origins[origin].text)
    }

    /// `` `NAME "=" expr` (line 12) ``
    pub fn cite(self, origin: OriginId) -> String {
        format!("{} (line {})", self.quote(origin), self.place(origin).line())
    }

    pub fn place(self, origin: OriginId) -> Place {
        self.grammar.origins[origin].place
    }

    /// `` `"("` or `NAME` ``, without those that stand in for errors.
    pub fn any_of(self, tokens: impl IntoIterator<Item = TerminalId>) -> String {
        let name = |token: TerminalId| match token {
            TerminalId::END => "the end of the input".to_owned(),
            _ => format!("`{}`", self.grammar.terminal_name(token)),
        };
        enumerate(tokens.into_iter().filter(|&token| self.is_real(token)).map(name), "or")
    }

    /// Whether `token` will do where `terminal` is written, as a soft keyword does for a name.
    pub fn fits(self, terminal: TerminalId, token: TerminalId) -> bool {
        terminal == token
            || self.is_real(token) && self.grammar.terminals[token].soft == Some(terminal)
    }

    /// Whether `token` is the grammar's own, and no stand-in for an error.
    pub fn is_real(self, token: TerminalId) -> bool {
        (token.0 as usize) < self.grammar.terminals.len()
    }

    /// As [`sequence`](Self::sequence), for the terminals that a derivation has matched.
    pub fn matched(self, tokens: &[TerminalId]) -> String {
        let names = tokens.iter().map(|&token| self.grammar.name_in_pattern(token));
        names.collect_vec().join(" ")
    }

    /// `NAME "=" NUMBER`
    pub fn sequence(self, tokens: &[TerminalId]) -> String {
        tokens.iter().map(|&token| self.grammar.terminal_name(token)).collect_vec().join(" ")
    }
}

/// `two`, for a count of at least two.
pub fn count(count: usize) -> String {
    let names = ["two", "three", "four", "five", "six"];
    names.get(count.wrapping_sub(2)).map_or_else(|| count.to_string(), ToString::to_string)
}
