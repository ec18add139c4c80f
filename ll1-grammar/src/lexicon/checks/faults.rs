//! Finds the patterns that take text from others, each with an example that shows it.

use super::example::{Example, Padding, Reading};
use super::literals::is_allowed_by_rules;
use super::samples::{Spacing, Tokens};
use super::sentences::Sentences;
use super::suspects::{self, Suspect};
use crate::budget::Budget;
use crate::lexicon::patterns::PatternId;
use crate::util::{CollectVec, PushAll};
use crate::written::TerminalId;

/// The most tokens to try before a row, in search of a place where its rival does not fit.
const PREDECESSORS: usize = 2;

pub struct Fault {
    pub kind: Kind,
    pub winner: PatternId,
    pub loser: PatternId,
    /// `None` if the loser is in no input, as a skip is not.
    pub evidence: Option<(Example, Reading)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A skip takes a token of white space along with a blank or a comment.
    Swallowed,
    /// Earlier patterns match all that a regex does.
    NeverWins,
    /// A skip, or a token that does not fit, wins on an ordinary input.
    Beaten,
}

struct Search<'a, 'b> {
    tokens: &'a Tokens<'a>,
    sentences: &'a mut Sentences<'b>,
    budget: &'a Budget<'a>,
    faults: Vec<Fault>,
}

pub fn find(tokens: &Tokens<'_>, sentences: &mut Sentences<'_>, budget: &Budget<'_>) -> Vec<Fault> {
    let used: Vec<TerminalId> =
        tokens.grammar.terminals.ids().filter(|&token| sentences.is_used(token)).collect_vec();
    let mut search = Search { tokens, sentences, budget, faults: Vec::new() };
    for &token in &used {
        search.find_swallowed(token);
    }
    search.find_never_winning();
    for &token in &used {
        for suspect in suspects::find(tokens, search.sentences, token, budget) {
            search.find_beaten(&suspect);
        }
    }
    search.faults
}

impl Fault {
    /// Whether the warning for an earlier kind of fault covers this one.
    pub fn is_implied_by(&self, faults: &[Self]) -> bool {
        let is_cause = |other: &Self| match (other.kind, self.kind) {
            (Kind::Swallowed, Kind::NeverWins) => other.loser == self.loser,
            (Kind::Swallowed | Kind::NeverWins, Kind::Beaten) => {
                other.winner == self.winner && other.loser == self.loser
            }
            _ => false,
        };
        faults.iter().any(is_cause)
    }
}

impl Search<'_, '_> {
    fn find_swallowed(&mut self, token: TerminalId) {
        let tokens = self.tokens;
        let Some(loser) = tokens.pattern(token) else { return };
        let Some(sample) = tokens.sample(token).filter(|it| it.text.trim().is_empty()) else {
            return;
        };
        let paddings = paddings(tokens, &sample.text);
        if paddings.is_empty() {
            return;
        }
        let Some(plain) = self.example(&[token], 0, Spacing::Tight) else { return };
        for padding in paddings {
            let example = Example { padding, ..plain.clone() };
            if let Some(reading) = example.read(tokens).filter(|it| tokens.is_skip(it.winner)) {
                self.add(Kind::Swallowed, reading.winner, loser, Some((example, reading)));
                return;
            }
        }
    }

    fn find_never_winning(&mut self) {
        let Tokens { patterns, dfa, ties, grammar, .. } = self.tokens;
        // For each pattern: whether it can come first, and whether it can once the contextual
        // tokens before it are out of the way.
        let mut leads = patterns.map(|_| false);
        let mut can_win = patterns.map(|_| false);
        let mut rivals = patterns.map(|_| None);
        for tie in ties {
            let mut leader = None;
            let mut is_open = true;
            for &id in *tie {
                leads[id] |= leader.is_none();
                can_win[id] |= is_open;
                rivals[id] = rivals[id].max(leader);
                // A soft keyword can still be read as its name.
                let is_soft =
                    patterns[id].terminal.is_some_and(|it| grammar.terminals[it].soft.is_some());
                if dfa.not_before[id].is_none() && !is_soft {
                    leader = leader.or(Some(id));
                    is_open &= patterns[id].is_contextual();
                }
            }
        }
        for (loser, pattern) in patterns.entries() {
            let Some(rival) = rivals[loser].filter(|_| !leads[loser]) else { continue };
            let token = pattern.terminal.filter(|&token| self.sentences.is_used(token));
            let example = token.and_then(|token| self.example(&[token], 0, Spacing::Tight));
            let evidence = example.and_then(|it| it.read(self.tokens).map(|reading| (it, reading)));
            match &evidence {
                Some((_, reading)) if reading.winner == loser => {}
                Some((_, reading))
                    if !can_win[loser] && !pattern.is_contextual() || reading.winner == rival =>
                {
                    self.add(Kind::NeverWins, reading.winner, loser, evidence);
                }
                None if !can_win[loser] && !pattern.is_contextual() => {
                    self.add(Kind::NeverWins, rival, loser, None);
                }
                _ => {}
            }
        }
    }

    fn find_beaten(&mut self, suspect: &Suspect) {
        let &Suspect { ref row, spacing, rival } = suspect;
        let Some(loser) = self.tokens.pattern(row[0]) else { return };
        // A contextual token wins only where it fits.
        if self.has_beaten(rival) || self.tokens.patterns[rival].is_contextual() {
            return;
        }
        // The rival may fit in the shortest input, but it cannot after these tokens.
        let rival_token = self.tokens.patterns[rival].terminal;
        let predecessors = self.sentences.successors.entries().filter(|(_, next)| {
            next.contains(row[0]) && rival_token.is_some_and(|token| !next.contains(token))
        });
        let longer =
            predecessors.take(PREDECESSORS).map(|(token, _)| [&[token], &row[..]].concat());
        let rows: Vec<Vec<TerminalId>> = [row.clone()].into_iter().chain(longer).collect_vec();
        for longer in rows {
            let Some(example) = self.example(&longer, longer.len() - row.len(), spacing) else {
                if longer.len() == row.len() {
                    return;
                }
                continue;
            };
            let Some(reading) = example.read(self.tokens) else { continue };
            if !reading.fits {
                if !self.has_beaten(reading.winner) {
                    self.add(Kind::Beaten, reading.winner, loser, Some((example, reading)));
                }
                return;
            }
        }
    }

    /// One warning for each winner is enough, since one cure mends all its faults.
    fn has_beaten(&self, winner: PatternId) -> bool {
        self.faults.iter().any(|fault| fault.kind == Kind::Beaten && fault.winner == winner)
    }

    /// An example for the token at `index` in `row`.
    fn example(&mut self, row: &[TerminalId], index: usize, spacing: Spacing) -> Option<Example> {
        let sentence = self.sentences.with(row, self.budget)?;
        let letters = sentence.tokens.iter().filter_map(|&token| self.tokens.sample(token));
        let steps = letters.map(|sample| 8 * sample.symbols.len()).sum();
        let index = sentence.row + index;
        self.budget.spend(steps).then_some(Example {
            sentence,
            index,
            spacing,
            padding: Padding::None,
        })
    }

    fn add(
        &mut self,
        kind: Kind,
        winner: PatternId,
        loser: PatternId,
        evidence: Option<(Example, Reading)>,
    ) {
        let tokens = self.tokens;
        let allows = |id: PatternId| tokens.item(id).is_some_and(|item| item.allows_lost_input);
        let token = tokens.patterns[loser].terminal;
        let is_allowed = allows(winner)
            || allows(loser)
            || token.is_some_and(|token| is_allowed_by_rules(tokens.grammar, token));
        if !is_allowed {
            self.faults.push(Fault { kind, winner, loser, evidence });
        }
    }
}

/// The blanks and comments that a skip may take along with `text`, which is white space.
fn paddings(tokens: &Tokens<'_>, text: &str) -> Vec<Padding> {
    let mut paddings = Vec::new();
    for blank in [" ", "\t", "\r", "\n"] {
        if tokens.is_skipped(blank) && !text.contains(blank) {
            paddings
                .push_all([Padding::Before(blank.to_owned()), Padding::After(blank.to_owned())]);
        }
    }
    for (_, sample) in tokens.samples.entries().filter(|&(id, _)| tokens.is_skip(id)) {
        let Some(opener) = sample.as_ref().map(|sample| sample.text.trim()) else { continue };
        // A mark that continues a line is meant to take the break, and has no words after it.
        if !opener.is_empty() && tokens.is_skipped(&format!("{opener}a{text}")) {
            paddings.push(Padding::Before(format!("{opener}a")));
        }
    }
    paddings
}
