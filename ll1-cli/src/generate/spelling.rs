//! Turns the tokens of a derivation into a text that lexes as just those.
//!
//! What the lexer makes of two neighbours depends on `not_before`, on the place and on the layout.
//! So nothing is predicted: the real lexer reads the text, and where it strays, that part is redone.

use ll1_grammar::written::{Placement, TerminalId};
use ll1_runtime::Span;

use super::derivation::Leaf;
use super::workshop::Workshop;

/// How often the text is changed without the lexer getting any further.
const RETRIES: usize = 24;
/// The most bytes in a text.
const LARGEST: usize = 1 << 24;

/// Where the lexer has found something else than a leaf.
struct Stray {
    /// The index of that leaf, or their number if there is a token too many.
    index: usize,
    /// Whether it has taken some of the gap before the leaf for a token.
    is_in_gap: bool,
}

impl Workshop<'_> {
    /// The text of `leaves`, which keep their spelling. `EOF` is not among them.
    pub fn spell(&mut self, leaves: &mut [&mut Leaf]) -> Option<String> {
        let mut size = 0;
        for leaf in leaves.iter_mut() {
            let new = || self.vocabulary.token(leaf.terminal, false, &mut self.random);
            size += leaf.text.get_or_insert_with(new).len();
            if size > LARGEST {
                self.spend(size);
                return None;
            }
        }
        let (mut furthest, mut retries) = (0, 0);
        loop {
            let (text, spans) = self.join(leaves)?;
            self.spend(1 + (leaves.len() + text.len() / 4) / 4);
            let Some(stray) = self.first_stray(leaves, &text, &spans) else { return Some(text) };
            retries = if stray.index > furthest { 0 } else { retries + 1 };
            furthest = stray.index.max(furthest);
            if retries > RETRIES || self.is_exhausted() {
                return None;
            }
            self.redo(leaves, &stray, retries)?;
        }
    }

    /// The text, and the span of each leaf that is no layout token.
    fn join(&self, leaves: &[&mut Leaf]) -> Option<(String, Vec<Option<Span>>)> {
        let (mut text, mut spans) = (String::new(), Vec::new());
        let (mut depth, mut ends_line) = (0_usize, false);
        let mut before: Option<&Leaf> = None;
        for leaf in leaves {
            let layout = self.runner.grammar.layout.as_ref();
            match layout.map(|it| [it.newline, it.indent, it.dedent].map(|id| id == leaf.terminal))
            {
                Some([true, _, _]) => (ends_line, before) = (true, None),
                Some([_, true, _]) => depth += 1,
                Some([_, _, true]) => depth = depth.checked_sub(1)?,
                _ => {
                    if let Some(before) = before {
                        text += before.gap.as_deref().unwrap_or(self.usual_gap(before, leaf));
                    } else {
                        text += if ends_line { self.vocabulary.line_break } else { "" };
                        text += &self.vocabulary.indent.repeat(depth);
                    }
                    let start = text.len();
                    text += leaf.text.as_deref().unwrap_or_default();
                    spans.push(Some(start..text.len()));
                    before = Some(leaf);
                    if text.len() > LARGEST {
                        return None;
                    }
                    continue;
                }
            }
            spans.push(None);
        }
        text += before.and_then(|last| last.gap.as_deref()).unwrap_or_default();
        Some((text, spans))
    }

    fn usual_gap(&self, before: &Leaf, after: &Leaf) -> &'static str {
        let is_tight = |leaf: &Leaf| {
            self.runner.grammar.terminals[leaf.terminal].placement == Placement::Raw
                || leaf.text.as_deref().is_some_and(|text| text.trim().is_empty())
        };
        if is_tight(before) || is_tight(after) { "" } else { self.vocabulary.blank }
    }

    fn first_stray(
        &self,
        leaves: &[&mut Leaf],
        text: &str,
        spans: &[Option<Span>],
    ) -> Option<Stray> {
        let terminals = &self.runner.grammar.terminals;
        let wanted = leaves.iter().map(|leaf| leaf.terminal).zip(spans.iter().cloned());
        let wanted = wanted.chain([(TerminalId::END, Some(text.len()..text.len()))]);
        let mut pairs = wanted.zip(self.runner.tokens(text)).enumerate();
        pairs.find_map(|(index, ((terminal, span), (found, found_span)))| {
            let is_token =
                found.is_some_and(|it| it == terminal || terminals[it].soft == Some(terminal));
            let is_right = is_token && span.as_ref().is_none_or(|span| *span == found_span);
            let is_in_gap = span.is_some_and(|span| found_span.start < span.start);
            (!is_right).then_some(Stray { index, is_in_gap })
        })
    }

    /// Changes one thing that may be the cause of `stray`. `None` if there is nothing to change.
    fn redo(&mut self, leaves: &mut [&mut Leaf], stray: &Stray, retries: usize) -> Option<()> {
        let last = leaves.len().checked_sub(1)?;
        let Stray { index, is_in_gap } = *stray;
        let near = |offset: isize| index.saturating_add_signed(offset).min(last);
        let random = &mut self.random;
        match random.below(6) {
            _ if is_in_gap && retries == 0 => leaves[near(-1)].gap = Some("".into()),
            0..3 => {
                // A longer match can reach over the next token, as `...` does over three dots.
                let offset = if is_in_gap { -1 } else { random.pick(&[0, 0, 0, 1])? };
                leaves[near(offset)].gap = Some(self.vocabulary.gap(retries > RETRIES / 2, random));
            }
            draw => {
                let leaf = &mut leaves[near(isize::from(draw == 5))];
                leaf.text = Some(self.vocabulary.token(leaf.terminal, true, random));
            }
        }
        Some(())
    }
}

pub fn fits_on_a_line(text: &str) -> bool {
    !text.contains(is_unprintable)
}

/// Whether `letter` would end a line for some reader, or be a command to a terminal.
pub fn is_unprintable(letter: char) -> bool {
    letter.is_control() && letter != '\t' || matches!(letter, '\u{2028}' | '\u{2029}')
}
