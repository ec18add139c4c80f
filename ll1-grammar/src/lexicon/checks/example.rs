//! Writes a sentence out, and lexes one of its tokens as the runtime would.

use std::ops::Range;
use std::rc::Rc;

use super::samples::{Spacing, Tokens};
use super::sentences::Sentence;
use crate::lexicon::dfa::{Dfa, StateId};
use crate::lexicon::patterns::PatternId;
use crate::token_set::TokenSet;
use crate::util::CollectVec;
use crate::written::{Placement, TerminalId};

/// One token in a valid input.
#[derive(Clone)]
pub struct Example {
    pub sentence: Rc<Sentence>,
    pub index: usize,
    pub spacing: Spacing,
    pub padding: Padding,
}

/// Skipped text beside the token.
#[derive(Clone)]
pub enum Padding {
    None,
    Before(String),
    After(String),
}

/// What the lexer finds in the place of the token.
pub struct Reading {
    /// The whole input.
    pub text: String,
    pub winner: PatternId,
    pub span: Range<usize>,
    pub fits: bool,
}

impl Example {
    /// `None` if the token does not match there, or nothing does.
    pub fn read(&self, tokens: &Tokens<'_>) -> Option<Reading> {
        let own = tokens.pattern(self.sentence.tokens[self.index])?;
        let (text, spans) = self.write(tokens);
        // The lexer sees no further than the next token whose text is unknown.
        let is_unknown = |&index: &usize| tokens.sample(self.sentence.tokens[index]).is_none();
        let unknown = (self.index..spans.len()).find(is_unknown);
        let known = &text[..unknown.map_or(text.len(), |index| spans[index].start)];
        let target = &spans[self.index];
        let all = matches(tokens.dfa, known.get(target.start..)?);
        all.iter().find(|(_, tied)| tied.contains(&own))?;

        let fitting = &self.sentence.fitting[self.index];
        let mut start = self.index.checked_sub(1).map_or(0, |before| spans[before].end);
        loop {
            let (winner, length) = longest(tokens, fitting, &known[start..])?;
            let span = start..start + length;
            if !tokens.is_skip(winner) || span.end > target.start {
                return Some(Reading { text, winner, span, fits: fits(tokens, fitting, winner) });
            }
            start = span.end;
        }
    }

    /// The text, and the span of each token. A name stands for a token whose text is unknown.
    fn write(&self, tokens: &Tokens<'_>) -> (String, Vec<Range<usize>>) {
        let Sentence { tokens: sentence, fitting, .. } = &*self.sentence;
        let mut text = String::new();
        let mut spans = Vec::new();
        for (index, &token) in sentence.iter().enumerate() {
            if token == TerminalId::END {
                spans.push(text.len()..text.len());
                continue;
            }
            match &self.padding {
                _ if is_raw(tokens, &fitting[index]) => {}
                Padding::Before(padding) if index == self.index => text += padding,
                Padding::After(padding) if index == self.index + 1 => text += padding,
                _ => text.extend(tokens.blank.filter(|_| {
                    index > 0 && tokens.stand_apart(sentence[index - 1], token, self.spacing)
                })),
            }
            let start = text.len();
            text += tokens.sample(token).map_or(tokens.grammar.terminal_name(token), |it| &it.text);
            spans.push(start..text.len());
        }
        if let Padding::After(padding) = &self.padding
            && self.index + 1 == sentence.len()
        {
            text += padding;
        }
        (text, spans)
    }
}

/// The pattern that wins at the start of `text`, and the length of its match.
fn longest(tokens: &Tokens<'_>, fitting: &TokenSet, text: &str) -> Option<(PatternId, usize)> {
    let is_raw = is_raw(tokens, fitting);
    let fits = |id: PatternId| fits(tokens, fitting, id);
    let is_contextual = |id: PatternId| tokens.patterns[id].is_contextual();
    matches(tokens.dfa, text).into_iter().rev().find_map(|(length, mut tied)| {
        tied.retain(|&id| fits(id) || !is_raw && !is_contextual(id));
        // As in the runtime's `Engine::longest`, a contextual token in the tie rules out those that
        // do not fit. The first that is left wins.
        if tied.iter().any(|&id| is_contextual(id)) {
            tied.retain(|&id| fits(id));
        }
        Some((*tied.first()?, length))
    })
}

/// Each length of the start of `text`, with the patterns that match so much.
fn matches(dfa: &Dfa, text: &str) -> Vec<(usize, Vec<PatternId>)> {
    let mut found = Vec::new();
    for (length, tied) in run(dfa, StateId::START, text) {
        let is_refused = |id: PatternId| {
            dfa.not_before[id].is_some_and(|start| !run(dfa, start, &text[length..]).is_empty())
        };
        found.push((length, tied.iter().copied().filter(|&id| !is_refused(id)).collect_vec()));
    }
    found
}

fn run<'a>(dfa: &'a Dfa, mut state: StateId, text: &str) -> Vec<(usize, &'a [PatternId])> {
    let mut found = Vec::new();
    for (offset, letter) in text.char_indices() {
        state = dfa.next(state, dfa.alphabet.symbol(letter));
        if state == StateId::DEAD {
            break;
        }
        found.push((offset, dfa.states[state].matches.as_slice()));
    }
    found.push((text.len(), dfa.matches_at_end(state)));
    found.retain(|(_, tied)| !tied.is_empty());
    found
}

fn fits(tokens: &Tokens<'_>, fitting: &TokenSet, id: PatternId) -> bool {
    tokens.patterns[id].terminal.is_some_and(|token| fitting.contains(token))
}

fn is_raw(tokens: &Tokens<'_>, fitting: &TokenSet) -> bool {
    fitting.iter().any(|token| tokens.grammar.terminals[token].placement == Placement::Raw)
}
