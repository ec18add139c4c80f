//! The input as recovery has edited it so far.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::edit::Edit;
use crate::cursor::{Cursor, Kinds, Token};
use crate::input::{BranchId, Input, Relexer, Repair, TokenFeed};
use crate::steps::count_steps;
use crate::tables::Kind;
use crate::{Span, impossible};

/// A cursor whose tokens know where they come from, and what was deleted before them.
pub(crate) struct EditedInput<'a> {
    pub source: &'a [u8],
    cursor: Cursor<Lexemes<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    /// The lexer gave it, as its token with this index.
    Lexer(usize),
    /// It was made up to repair the error with this index.
    Repair(usize),
}

/// A token that an edit has deleted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Skipped {
    pub span: Span,
    /// See [`Edit::gives_up`].
    pub is_given_up: bool,
}

struct Lexeme {
    kind: Kind,
    provenance: Provenance,
    /// Most tokens have none, and a whole input of them may be in the window.
    damage: Option<Box<Damage>>,
}

#[derive(Default)]
struct Damage {
    /// A run of invalid characters is one mistake, and so one token. These are all but its first.
    rest_of_run: Vec<Span>,
    /// What has been deleted just before it.
    skipped: Vec<Skipped>,
}

/// A [`TokenFeed`] as an input of [`Lexeme`]s.
struct Lexemes<'a> {
    lexer: &'a mut dyn TokenFeed,
    /// Whether more text may follow, so that the last token is of [`Kind::PENDING`].
    is_unfinished: bool,
    /// The token that has ended a run of invalid characters.
    after_run: Option<(Kind, Span)>,
    span: Span,
    count: usize,
}

impl<'a> EditedInput<'a> {
    pub fn new(source: &'a [u8], lexer: &'a mut dyn TokenFeed, is_unfinished: bool) -> Self {
        if let Some(relexer) = lexer.relexer() {
            relexer.begin(is_unfinished);
        }
        let lexemes = Lexemes { lexer, is_unfinished, after_run: None, span: 0..0, count: 0 };
        Self { source, cursor: Cursor::new(lexemes) }
    }

    /// For a run of invalid characters, that of the first. A made-up token has an empty one.
    pub fn span(&mut self, position: usize) -> Span {
        self.cursor.token_at(position).span.clone()
    }

    /// From the start of the token at `from` to the end of the one before `to`.
    pub fn span_of(&mut self, from: usize, to: usize) -> Span {
        let damage = self.lexeme(to - 1).damage.as_ref();
        let end_of_run = damage.and_then(|it| it.rest_of_run.last()).map(|span| span.end);
        self.span(from).start..end_of_run.unwrap_or(self.span(to - 1).end)
    }

    pub fn provenance(&mut self, position: usize) -> Provenance {
        self.lexeme(position).provenance
    }

    /// Removes the record of what was deleted just before `position`.
    pub fn take_skipped(&mut self, position: usize) -> Vec<Skipped> {
        self.lexeme(position).damage.as_mut().map_or_else(Vec::new, |it| mem::take(&mut it.skipped))
    }

    /// As [`span`](Self::span), but a made-up token has that of the text which it replaces.
    pub fn extent(&mut self, position: usize) -> Span {
        let span = self.span(position);
        let lexeme = self.lexeme(position);
        let skipped = lexeme.damage.as_ref().map_or(&[][..], |it| &it.skipped);
        match (lexeme.provenance, skipped.first(), skipped.last()) {
            (Provenance::Repair(_), Some(first), Some(last)) => first.span.start..last.span.end,
            _ => span,
        }
    }

    pub fn is_last(&mut self, position: usize) -> bool {
        self.cursor.is_last(position)
    }

    pub fn release(&mut self, position: usize) {
        if let Provenance::Lexer(index) = self.provenance(position)
            && let Some(relexer) = self.relexer()
        {
            relexer.release(index);
        }
        self.cursor.release(position);
    }

    /// The edit that replaces everything from `from` on, the end too, by the shortest way to finish.
    /// Its one made-up token is the last, and so stands for as many as are needed.
    pub fn giving_up_rest(&mut self, from: usize) -> Edit {
        let mut last = from;
        while !self.is_last(last) {
            last += 1;
        }
        Edit::giving_up(from, last + 1, 1)
    }

    /// A trial of the tokens after `edit`. `None` if they are those that are there now.
    pub fn branch(&mut self, edit: &Edit) -> Option<BranchId> {
        let repair = self.as_repair(edit)?;
        Some(self.relexer()?.branch(&repair))
    }

    pub fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        self.cursor.input().lexer.relexer()
    }

    pub fn is_unfinished(&mut self) -> bool {
        self.cursor.input().is_unfinished
    }

    /// Whether a lexer that is no relexer allows [`fuse`](Self::fuse).
    pub fn can_resume(&mut self) -> bool {
        self.cursor.input().lexer.can_resume()
    }

    /// Lets the token at `position` reach to `end`, and has the text after that lexed anew.
    pub fn fuse(&mut self, position: usize, end: usize) {
        self.cursor.token_at(position).span.end = end;
        self.lexeme(position).damage().rest_of_run.clear();
        let Provenance::Lexer(index) = self.provenance(position) else { impossible() };
        self.cursor.cut(position + 1);
        let lexemes = self.cursor.input();
        // The values of tokens are kept by their index, also those that are now dropped.
        lexemes.count += usize::from(lexemes.after_run.take().is_some());
        if let Some(relexer) = lexemes.lexer.relexer() {
            relexer.fuse(index, end);
            lexemes.count = index + 1;
        } else {
            lexemes.lexer.resume(end);
        }
    }

    /// `None` if nothing has to be lexed again after `edit`.
    fn as_repair<'e>(&mut self, edit: &'e Edit) -> Option<Repair<'e>> {
        self.relexer()?;
        let leaves_text = edit.to == edit.from || !self.is_last(edit.to - 1);
        match (self.provenance(edit.from), self.provenance(edit.to)) {
            (Provenance::Lexer(from), Provenance::Lexer(to)) if leaves_text => {
                Some(Repair { deleted: from..to, inserted: &edit.inserted })
            }
            _ => None,
        }
    }

    /// Makes `edit` on behalf of the error with this index.
    pub fn apply(&mut self, edit: &Edit, error: usize) {
        count_steps(edit.to - edit.from + edit.inserted.len());
        let repair = self.as_repair(edit);
        let mut skipped = Vec::new();
        for position in edit.from..edit.to {
            let span = self.span(position);
            let lexeme = self.lexeme(position);
            let mut damage = lexeme.damage.take().map(|it| *it).unwrap_or_default();
            skipped.append(&mut damage.skipped);
            let is_end = matches!(lexeme.kind, Kind::END | Kind::PENDING);
            if matches!(lexeme.provenance, Provenance::Lexer(_)) && !is_end {
                let spans = [span].into_iter().chain(damage.rest_of_run);
                skipped.extend(spans.map(|span| Skipped { span, is_given_up: edit.gives_up }));
            }
        }
        skipped.append(&mut self.take_skipped(edit.to));

        let offset = self.span(edit.to).start;
        if let Some(repair) = repair {
            self.cursor.cut(edit.to);
            let lexemes = self.cursor.input();
            lexemes.after_run = None;
            lexemes.count = repair.deleted.end;
            lexemes.lexer.relexer().into_iter().for_each(|relexer| relexer.commit(&repair));
        }
        let made_up = edit.inserted.iter().map(|&kind| {
            let item = Lexeme::new(kind, Provenance::Repair(error));
            Token { kind, span: offset..offset, item: Some(item) }
        });
        self.cursor.replace(edit.from..edit.to, made_up);
        self.lexeme(edit.from).damage().skipped = skipped;
    }

    fn lexeme(&mut self, position: usize) -> &mut Lexeme {
        self.cursor.token_at(position).item.as_mut().unwrap_or_else(|| impossible())
    }
}

impl Kinds for EditedInput<'_> {
    #[inline]
    fn kind_at(&mut self, position: usize) -> Kind {
        self.cursor.kind_at(position)
    }
}

impl Lexeme {
    fn new(kind: Kind, provenance: Provenance) -> Self {
        Self { kind, provenance, damage: None }
    }

    fn damage(&mut self) -> &mut Damage {
        self.damage.get_or_insert_default()
    }
}

impl Input for Lexemes<'_> {
    type Token = ();
    type Item = Lexeme;
    const LAZY: bool = false;

    fn advance(&mut self) -> Lexeme {
        let (kind, span) = self.after_run.take().unwrap_or_else(|| self.lexer.next());
        let kind = if kind == Kind::END && self.is_unfinished { Kind::PENDING } else { kind };
        let mut lexeme = Lexeme::new(kind, Provenance::Lexer(self.count));
        let mut end = span.end;
        let mut count = 1;
        while kind == Kind::INVALID && self.after_run.is_none() {
            match self.lexer.next() {
                (Kind::INVALID, next) if next.start == end => {
                    end = next.end;
                    count += 1;
                    lexeme.damage().rest_of_run.push(next);
                }
                other => self.after_run = Some(other),
            }
        }
        count_steps(count);
        self.count += count;
        self.span = span;
        lexeme
    }

    fn kind(&self, lexeme: &Lexeme) -> Kind {
        lexeme.kind
    }

    fn span(&self) -> Span {
        self.span.clone()
    }

    fn token(_: Lexeme) -> Option<()> {
        None
    }
}
