//! Repairs inside the text of a token: picks the mend after which the input parses.

use alloc::format;
use alloc::vec::Vec;

use super::edit::Edit;
use super::input::Provenance;
use super::site::ErrorSite;
use super::spelling::{Likeness, likeness};
use crate::cursor::Kinds;
use crate::lexical::{
    Fault, Mend, Prober, REACH, Reading, follows_string, line_end, starts_string,
};
use crate::source::Locator;
use crate::source::is_word_byte;
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};
use crate::walker::Progress;
use crate::{Error, Source, Span};

/// A mend is right if so many tokens parse after the line of the error.
const CONFIRMATIONS: usize = 6;
/// In a long line, so many tokens after the error will do.
const TRIAL_LIMIT: usize = 64;
/// The most earlier strings that may be the one without a closer.
const SUSPECTS: usize = 6;

/// How the input fares after a mend.
struct Trial {
    mend: Mend,
    /// The position of the first token that it changes.
    from: usize,
    /// The offset of the first token that does not parse. `usize::MAX` if there is none.
    stuck_at: usize,
    /// How many tokens parse after both the mend and the error.
    confirmations: usize,
}

impl ErrorSite<'_, '_, '_> {
    /// The repair for a fault in the text of a token, whose hint and edits it gives to `error`. The
    /// edit must be applied next, since the input may have been made ready for it.
    pub(super) fn lexical_repair(
        &mut self,
        error: &mut Error,
        locator: Locator<'_>,
    ) -> Option<Edit> {
        let mut prober = Prober::new(self.tables(), self.input.source, error);
        let (source, kind) = (self.input.source, self.input.kind_at(self.position));
        let fault = prober.fault(kind, error);
        // Any repair removes a stray character, and so agrees with a message about that.
        let is_stray = kind == Kind::INVALID && !starts_string(source.cut(error.span()));
        let forbids_other_hints = fault.as_ref().is_some_and(|it| !is_stray || it.closer.is_some());
        let is_diagnosed = fault.is_some();
        let mut mends = fault.map_or_else(Vec::new, |fault| self.mends(fault, &mut prober));
        for position in (self.earliest..=self.position).rev() {
            mends.push_all(prober.respellings(self.input.span(position).start));
        }
        mends.push_all(self.quotings(&prober));

        let offset = error.span().start;
        let (unchanged, mends): (Vec<_>, Vec<_>) =
            mends.into_iter().partition(|it| it.changes.is_empty());
        let best = (self.best_mend(mends, &prober, offset, is_diagnosed))
            .or_else(|| self.best_mend(unchanged, &prober, offset, false));
        let Some((Trial { mend, from, .. }, edit)) = best else {
            return forbids_other_hints.then(|| self.search())?.map(|repair| repair.edit);
        };
        if let Some((Span { start: place, .. }, _)) = mend.changes.first() {
            let at = (*place != offset).then(|| format!(" at {}", locator.position(*place)));
            error.set_hint(mend.hint + &at.unwrap_or_default());
            let changes = mend.changes.into_iter();
            error.set_edits(
                changes.map(|(span, text)| crate::Edit::new(span, Some(text))).collect_vec(),
            );
        }
        Some(edit.unwrap_or_else(|| {
            self.input.fuse(from, mend.span.end);
            Edit::new(from, from + 1, mend.reading.kind().into_iter().collect_vec())
        }))
    }

    /// The first of `mends` after which the input parses, or else the first that gets furthest.
    fn best_mend(
        &mut self,
        mends: Vec<Mend>,
        prober: &Prober<'_>,
        offset: usize,
        is_diagnosed: bool,
    ) -> Option<(Trial, Option<Edit>)> {
        // A second mistake on a later line must not choose between the mends of this one.
        let end = line_end(self.input.source, offset);
        let reach =
            |it: &Trial| if it.mend.span.end <= end { it.stuck_at.min(end) } else { it.stuck_at };
        let mut best: Option<(Trial, Option<Edit>)> = None;
        for mend in mends {
            let Some((trial, edit)) = self.try_mend(mend, prober) else { continue };
            // A mend of the wrong token itself needs less proof, since another error may be near.
            let needed = if trial.mend.span.end <= offset { 3 } else { usize::from(!is_diagnosed) };
            if trial.stuck_at == usize::MAX {
                return Some((trial, edit));
            }
            let is_better = best.as_ref().is_none_or(|(best, _)| reach(&trial) > reach(best));
            if is_better && trial.confirmations >= needed {
                best = Some((trial, edit));
            }
        }
        best
    }

    /// Those of `fault`, and those that close an earlier string instead.
    fn mends(&mut self, fault: Fault, prober: &mut Prober<'_>) -> Vec<Mend> {
        let Some(closer) = fault.closer else { return fault.mends };
        let source = self.input.source;
        let error_start = self.input.span(self.position).start;
        // What looks like the rest after a string shows that a quote was meant to close one.
        let own = source.cut(error_start..source.len()).strip_prefix(closer.as_bytes());
        let is_closing = own.is_some_and(follows_string);
        let (mut likely, mut unlikely) = (Vec::new(), Vec::new());
        let mut suspects = 0;
        for position in (self.earliest..self.position).rev() {
            let span = self.input.span(position);
            let text = source.cut(span.clone());
            let is_near =
                !source.cut(span.end..error_start).contains(&b'\n') || text.contains(&b'\n');
            if is_near && text.ends_with(closer.as_bytes()) && suspects < SUSPECTS {
                suspects += 1;
                prober.admit(self.input.kind_at(position));
                let closings = prober.closings(span.start..span.end - closer.len(), &closer);
                // A word right after a quote shows that the quote was meant to open.
                if is_closing || source.get(span.end).is_some_and(is_word_byte) {
                    likely.splice(0..0, closings);
                } else {
                    unlikely.push_all(closings);
                }
            }
        }
        likely.into_iter().chain(fault.mends).chain(unlikely).collect_vec()
    }

    /// The ways to quote the wrong token, if it is a bare word at the start of a value.
    fn quotings(&mut self, prober: &Prober<'_>) -> Vec<Mend> {
        let (tables, source) = (self.tables(), self.input.source);
        let literal = |kind: Kind| tables.terminal(kind)?.terminal.literal();
        // The lexer may have cut the word up: `null` and `able`.
        let mut first = self.position;
        while first > self.earliest {
            let (before, start) = (self.input.span(first - 1), self.input.span(first).start);
            if before.end != start || !source.cut(before).last().is_some_and(is_word_byte) {
                break;
            }
            first -= 1;
        }
        let start = self.input.span(first).start;
        let rest = source.cut(start..line_end(source, start));
        let word = &rest[..rest.iter().take_while(|&byte| is_word_byte(byte)).count()];
        let frontier = self.frontier(first);
        let expected = self.recogniser.expected(&frontier);
        let kind = self.input.kind_at(self.position);
        // Where a name fits, a word is a name, even with a letter that names cannot have.
        if let Some(name) = prober.name()
            && self.recogniser.expects(&frontier, name).is_some()
        {
            let is_name = kind == Kind::INVALID
                && str::from_utf8(word).is_ok_and(|word| {
                    !word.is_ascii() && word.chars().all(|it| it.is_alphanumeric() || it == '_')
                });
            let mend = || Mend::unchanged(start..start + word.len(), Reading::Token(name));
            return is_name.then(mend).into_iter().collect_vec();
        }
        let mut keywords = expected.iter().filter_map(|it| it.info.terminal.literal());
        let is_keyword = keywords.any(|keyword| {
            matches!(
                likeness(word, keyword.as_bytes(), false),
                Some(Likeness::Same | Likeness::Close)
            )
        });
        // A word that the grammar has a use for more likely lacks a comma or an operator before it.
        let has_use = kind > Kind::END
            && (literal(kind).is_some()
                || expected.iter().any(|it| it.info.is_operator)
                || first > self.earliest && literal(self.input.kind_at(first - 1)).is_none());
        let is_word = str::from_utf8(word).is_ok_and(|word| {
            word.starts_with(|first: char| first.is_alphabetic() || first == '_')
        });
        if is_word && !is_keyword && !has_use { prober.quotings(start) } else { Vec::new() }
    }

    /// Parses with `mend`. The edit is `None` if the lexer can go on after the mend instead.
    fn try_mend(&mut self, mend: Mend, prober: &Prober<'_>) -> Option<(Trial, Option<Edit>)> {
        let mut starts = (self.earliest..=self.position).rev();
        let from = starts.find(|&position| {
            let span = self.input.span(position);
            span.start == mend.span.start && !span.is_empty()
        })?;
        let Provenance::Lexer(index) = self.input.provenance(from) else { return None };
        let mut frontier = self.frontier(from);
        let kind = mend.reading.kind();
        if kind
            .is_some_and(|kind| self.recogniser.advance(&mut frontier, kind) != Progress::Shifted)
        {
            return None;
        }

        let source = self.input.source;
        let error_end = self.input.span(self.position).start.saturating_add(1);
        let end = mend.span.end;
        let branch = self.input.relexer().and_then(|relexer| relexer.branch_at(index, kind, end));
        let mut tokens = Vec::new();
        let mut edit = None;
        if branch.is_none() {
            tokens = self.tokens_after(end, prober);
            if !self.input.can_resume() {
                edit = Some(self.bridge(from, &mend, &mut tokens)?);
            }
        }
        let mut tokens = tokens.into_iter();
        let line_end = line_end(source, end.max(error_end - 1));
        let mut trial = Trial { mend, from, stuck_at: usize::MAX, confirmations: 0 };
        let mut after_line = 0;
        while after_line < CONFIRMATIONS && trial.confirmations < TRIAL_LIMIT {
            let next = match (branch, self.input.relexer()) {
                (Some(branch), Some(relexer)) => Some(relexer.next_on(branch)),
                _ => tokens.next(),
            };
            let Some((kind, span)) = next.filter(|&(kind, _)| kind != Kind::PENDING) else { break };
            match self.recogniser.advance(&mut frontier, kind) {
                Progress::Shifted => {}
                Progress::Accepted => break,
                Progress::Stuck => {
                    trial.stuck_at = span.start;
                    break;
                }
            }
            trial.confirmations += usize::from(span.start >= error_end);
            after_line += usize::from(span.start >= line_end);
        }
        Some((trial, edit))
    }

    /// Some of the tokens that the lexer would give from `offset` on.
    fn tokens_after(&mut self, offset: usize, prober: &Prober<'_>) -> Vec<(Kind, Span)> {
        let source = self.input.source;
        let end = (0..4).fold(offset, |end, _| line_end(source, (end + REACH).min(source.len())));
        let mut tokens = prober.tokens(offset..end, 2 * TRIAL_LIMIT);
        if end < source.len() || self.input.is_unfinished() {
            // The cut may have spoilt the last of them.
            tokens.retain(|(_, span)| span.end < end);
        }
        tokens
    }

    /// For an input that cannot go on at an offset: the edit that makes up the token of `mend`, and
    /// those of `tokens` that come before the input is in step with them again. The input's own
    /// tokens then take the place of the others.
    fn bridge(&mut self, from: usize, mend: &Mend, tokens: &mut Vec<(Kind, Span)>) -> Option<Edit> {
        let mut to = from;
        let mut count = 0;
        let mut end = mend.span.end;
        loop {
            while !self.input.is_last(to) && self.input.span(to).start < end {
                to += 1;
            }
            let next = tokens.get(count);
            let is_in_step = next.is_none_or(|(_, next)| next.start >= self.input.span(to).start);
            if to > from && self.input.span_of(from, to).end <= end && is_in_step {
                break;
            }
            end = next.filter(|(kind, _)| *kind > Kind::END)?.1.end;
            count += 1;
        }
        tokens.truncate(count);
        let inserted = mend.reading.kind().into_iter().chain(tokens.iter().map(|token| token.0));
        let edit = Edit::new(from, to, inserted.collect_vec());
        let own =
            (to..to + 2 * TRIAL_LIMIT).map(|at| (self.input.kind_at(at), self.input.span(at)));
        tokens.push_all(own);
        Some(edit)
    }
}
