//! The texts that a grammar has for its tokens, and for the gaps between them.

use std::rc::Rc;

use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::lexicon::patterns::PatternId;
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::{Grammar, Placement, TerminalId};

use super::costs::{Cost, TOKEN};
use super::random::Random;
use super::samples::{Aim, Samples, UNPRINTABLE};

/// One name in so many is a soft keyword.
const SOFT_KEYWORD_ODDS: usize = 24;

pub struct Vocabulary<'a> {
    grammar: &'a Grammar,
    samples: Samples<'a>,
    patterns: IndexVec<TerminalId, Option<PatternId>>,
    skips: Vec<PatternId>,
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    /// What usually stands between two tokens. It is empty unless a space is skipped.
    pub blank: &'static str,
    /// These two serve a `layout`.
    pub line_break: &'static str,
    pub indent: &'static str,
}

impl<'a> Vocabulary<'a> {
    pub fn new(grammar: &'a Grammar, lexicon: &'a Lexicon) -> Self {
        let samples = Samples::new(lexicon);
        let mut patterns = grammar.terminals.map(|_| None);
        let mut skips = Vec::new();
        for (id, pattern) in lexicon.patterns.entries() {
            match pattern.terminal {
                Some(terminal) if pattern.placement != Placement::Skip => {
                    patterns[terminal] = Some(id);
                }
                _ => skips.push(id),
            }
        }
        let is_skipped = |text: &str| samples.is_skipped(text);
        let blank = if is_skipped(" ") { " " } else { "" };
        let line_break = ["\n", "\r\n", "\r"].into_iter().find(|it| is_skipped(it)).unwrap_or("\n");
        let has_spaces = is_skipped(" ") || is_skipped(&format!("{line_break}  "));
        let indent = if has_spaces { "  " } else { "\t" };
        let soft_keywords = grammar.soft_keywords();
        Self { grammar, samples, patterns, skips, soft_keywords, blank, line_break, indent }
    }

    /// Tokens that often spoil a text cost more, so that they come only where they are asked for.
    pub fn costs(&mut self) -> IndexVec<TerminalId, Cost> {
        self.grammar.terminals.ids().map(|id| self.cost(id)).collect()
    }

    fn cost(&mut self, terminal: TerminalId) -> Cost {
        let Some(pattern) = self.patterns[terminal] else {
            return if terminal == TerminalId::END { 8 * TOKEN } else { TOKEN };
        };
        match self.samples.price(pattern, self.usual_aim(terminal)) {
            Some(UNPRINTABLE..) => 2 * TOKEN,
            Some(_) => TOKEN,
            None => 256 * TOKEN,
        }
    }

    /// A text for `terminal`; empty for `EOF` and the layout. After an earlier one has failed, it
    /// may be one that another pattern would win in most places.
    pub fn token(&mut self, terminal: TerminalId, is_retry: bool, random: &mut Random) -> Rc<str> {
        let Some(pattern) = self.patterns[terminal] else { return "".into() };
        if let Some(literal) = &self.grammar.terminals[terminal].literal {
            let other = random.one_in(4).then(|| self.samples.in_any_case(pattern, random));
            return other.flatten().as_ref().unwrap_or(literal).as_str().into();
        }
        if let Some((keyword, name)) = random.pick(&self.soft_keywords)
            && name == terminal
            && random.one_in(SOFT_KEYWORD_ODDS)
            && let Some(literal) = &self.grammar.terminals[keyword].literal
        {
            return literal.as_str().into();
        }
        let other = random.pick(&[Aim::WinEverywhere, Aim::Win, Aim::Match]).filter(|_| is_retry);
        let aim = other.unwrap_or(self.usual_aim(terminal));
        self.sample(pattern, aim, random).into()
    }

    /// Another gap than the usual one. A line break comes only if that is allowed.
    pub fn gap(&mut self, allows_line_break: bool, random: &mut Random) -> Rc<str> {
        let blanks = ["", " ", "  ", "\t", self.line_break];
        let blanks = &blanks[..blanks.len() - usize::from(!allows_line_break)];
        let blanks = blanks.iter().filter(|it| {
            it.is_empty() || self.samples.is_skipped(it) || self.samples.is_skipped(&it[..1])
        });
        let blanks: Vec<&str> = blanks.copied().collect();
        let wants_other = random.one_in(2) && (blanks.len() == 1 || allows_line_break);
        match random.pick(&self.skips).filter(|_| wants_other) {
            Some(skip) => self.sample(skip, Aim::Win, random).into(),
            None => random.pick(&blanks).unwrap_or_default().into(),
        }
    }

    /// Where a contextual token fits, it beats all that do not.
    fn usual_aim(&self, terminal: TerminalId) -> Aim {
        if self.grammar.terminals[terminal].placement.is_contextual() {
            Aim::Match
        } else {
            Aim::Win
        }
    }

    fn sample(&mut self, pattern: PatternId, aim: Aim, random: &mut Random) -> String {
        let text = self.samples.text(pattern, aim, random);
        text.or_else(|| self.samples.text(pattern, Aim::Match, random)).unwrap_or_default()
    }
}
