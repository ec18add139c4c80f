//! The lexer that the macro would generate, run from its tables.

use std::cell::Cell;
use std::mem::take;

use ll1_grammar::lexicon::{Lexicon, depends_on_place};
use ll1_grammar::written::{Grammar, Lexer, Placement};
use ll1_runtime::Span;
use ll1_runtime::input::{Input, Relexer, probe};
use ll1_runtime::lexer::{Fallback, NoScanner, PlacedLexer, Skips, probe_placed, skips};
use ll1_runtime::machine::{BYTE_ORDER_MARK, is_valid};
use ll1_runtime::start_rule::Lex;
use ll1_runtime::tables::{Kind, LexerTables, NodeId, OnToken, Probe, Tables};

use super::Interpreted;

/// What the macro would put into statics.
#[derive(Clone, Copy)]
pub struct Loaded {
    pub tables: &'static Tables,
    pub lexer: &'static LexerTables,
    is_placed: bool,
    has_named_skips: bool,
}

thread_local! {
    /// The runtime reaches a lexer through plain functions, which have no other way to their tables.
    static CURRENT: Cell<Option<Loaded>> = const { Cell::new(None) };
}

impl Loaded {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, tables: &'static Tables) -> Self {
        let tables = Tables { probe: Some(Probe::new(probe_current)), ..*tables };
        Self {
            tables: Box::leak(Box::new(tables)),
            lexer: lexicon.table().leak(grammar),
            is_placed: depends_on_place(grammar),
            has_named_skips: grammar.terminals.iter().any(|it| it.placement == Placement::Skip),
        }
    }

    /// Makes this the lexer of [`Interpreted`].
    pub fn make_current(self) {
        CURRENT.set(Some(self));
    }

    fn current() -> Self {
        CURRENT.get().expect("a `Runner` makes its lexer the current one before it runs")
    }
}

/// Which part of the grammar's lexer only a compiler can run, if any.
pub fn rust_in_lexer(grammar: &Grammar) -> Option<&'static str> {
    match &grammar.lexer {
        Lexer::Own(own) if own.is_logos => Some("the grammar's `lexer` is Rust code"),
        Lexer::Own(_) => Some("the grammar's `tokens` come from Rust code"),
        Lexer::InPlace { regexes, .. } if regexes.iter().any(|it| it.extend.is_some()) => {
            Some("the grammar's `extend` callbacks are Rust code")
        }
        _ => grammar.scanner.as_ref().map(|_| "the grammar's `scanner` is Rust code"),
    }
}

impl<'src> Lex<'src, str> for Interpreted {
    fn __skips(source: &'src str, start: NodeId) -> Option<Skips<'src>> {
        let Loaded { tables, lexer, has_named_skips, .. } = Loaded::current();
        has_named_skips.then(|| skips((tables, lexer), &[], start, source))
    }

    fn __is_valid(source: &'src str, start: NodeId) -> bool {
        is_valid::<true>(Loaded::current().tables, start, Self::__lex(source, start))
    }

    fn __lex(source: &'src str, start: NodeId) -> impl Input {
        let Loaded { tables, lexer, is_placed, .. } = Loaded::current();
        match is_placed {
            true => Tokens::Placed(Box::new(PlacedLexer::new((tables, lexer), &[], start, source))),
            false => Tokens::plain(lexer, source),
        }
    }
}

fn probe_current(text: &[u8], fitting: &[Kind], on_token: OnToken<'_>) {
    let Loaded { lexer, is_placed, .. } = Loaded::current();
    if is_placed {
        probe_placed((lexer, &[]), text, fitting, on_token);
    } else if let Ok(text) = str::from_utf8(text) {
        probe(Tokens::plain(lexer, text), on_token);
    }
}

/// Recovery treats the two kinds of lexer differently, so the placed one cannot stand for both.
enum Tokens<'src> {
    Plain { lexer: &'static LexerTables, source: &'src str, span: Span, fallback: Fallback },
    Placed(Box<PlacedLexer<'src, NoScanner>>),
}

impl<'src> Tokens<'src> {
    fn plain(lexer: &'static LexerTables, source: &'src str) -> Self {
        let has_mark = source.as_bytes().starts_with(BYTE_ORDER_MARK);
        let start = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self::Plain { lexer, source, span: start..start, fallback: Fallback::default() }
    }
}

impl Input for Tokens<'_> {
    type Token = ();
    type Item = Kind;
    const LAZY: bool = false;
    const CAN_RESUME: bool = true;

    fn advance(&mut self) -> Kind {
        match self {
            Self::Placed(placed) => placed.advance(),
            Self::Plain { lexer, source, span, fallback } => loop {
                span.start = span.end;
                if span.start >= source.len() {
                    return Kind::END;
                }
                let kind;
                (*fallback, kind, span.end) = take(fallback).find(lexer, &[], source, span.start);
                if let Some(kind) = kind {
                    return kind;
                }
            },
        }
    }

    fn kind(&self, &kind: &Kind) -> Kind {
        kind
    }

    fn span(&self) -> Span {
        match self {
            Self::Plain { span, .. } => span.clone(),
            Self::Placed(placed) => placed.span(),
        }
    }

    fn token(_: Kind) -> Option<()> {
        None
    }

    fn resume(&mut self, offset: usize) {
        if let Self::Plain { span, .. } = self {
            span.end = offset;
        }
    }

    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        match self {
            Self::Plain { .. } => None,
            Self::Placed(placed) => placed.relexer(),
        }
    }
}
