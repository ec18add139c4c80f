//! A grammar's tables and lexer on any text, put together as the macro does it.

use std::cell::Cell;

use ll1::{ScanPoint, Scanned, Scanner, StartRule, Terminal};
use ll1_runtime::evaluation::Evaluation;
use ll1_runtime::input::Input;
use ll1_runtime::lexer::{PlacedLexer, Skips, probe_placed, skips};
use ll1_runtime::machine::{Prefix, is_valid};
use ll1_runtime::start_rule::Lex;
use ll1_runtime::tables::{LexerTables, NodeId, Probe, Tables};

use super::{Start, start_rule};
use crate::targets::Case;
use crate::targets::dice::Dice;
use crate::targets::invariants::{describe, edits_fit, is_lossless, is_syntax_error};

type Both = (&'static Tables, &'static LexerTables);

/// What mistakes are made of.
const PIECES: [&str; 32] = [
    "a", "b", "c", "D", "x", "1", "(", ")", "+", "-", ",", ";", " ", "\n", "\n ", "\n\t", "\r\n",
    "\r", "'", "\\", "#", "/*", "*/", "//", "!", "!=", "plus", "é", "−", "‘", "\u{feff}", "\u{a0}",
];

thread_local! {
    /// A generated parser has its tables in statics, so its functions take none.
    static TABLES: Cell<Option<Both>> = const { Cell::new(None) };
}

fn current() -> Both {
    TABLES.get().expect("a test is running")
}

/// The grammar whose tables are the [`current`] ones.
struct Current;

impl<'src> Lex<'src, str> for Current {
    fn __skips(source: &'src str, start: NodeId) -> Option<Skips<'src>> {
        Some(skips(current(), &[], start, source))
    }

    fn __lex(source: &'src str, start: NodeId) -> impl Input {
        PlacedLexer::<Breaks>::new(current(), &[], start, source)
    }

    fn __is_valid(source: &'src str, start: NodeId) -> bool {
        is_valid::<true>(current().0, start, Self::__lex(source, start))
    }
}

/// A scanner with an empty token, one with text, and state.
#[derive(Clone, Default)]
struct Breaks {
    is_after_comma: bool,
}

impl Scanner for Breaks {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        match point.rest().bytes().take_while(|&byte| byte == b'!').count() {
            0 if point.skipped().contains('\n') && !self.is_after_comma => point.token("BREAK", 0),
            0 => None,
            count => point.token("BANGS", count),
        }
    }

    fn token_taken(&mut self, _: Terminal, text: &str) {
        self.is_after_comma = text == ",";
    }
}

pub fn test((tables, lexer): Both, start: Start, dice: &mut Dice) {
    let probe = Probe::new(|text, fitting, on_token| {
        probe_placed((current().1, &[]), text, fitting, on_token);
    });
    let tables = &*Box::leak(Box::new(Tables { probe: Some(probe), ..*tables }));
    TABLES.set(Some((tables, lexer)));
    let rule = start_rule::<Current>(tables, start);
    let text = &*text(rule, dice);
    let _case = Case(&format!("the rule at {start:?} on {text:?}"));
    let (source, (node, is_partial)) = (text.as_bytes(), start);

    let (errors, tree) = (rule.check(text), rule.tree(text));
    let described = describe(&errors, source);
    is_lossless(&tree, source);
    edits_fit(&errors, text);
    assert_eq!(describe(tree.errors(), source), described);
    let expected = rule.expected_at(text, dice.below(text.len() + 2));
    assert!(expected.len() <= tables.terminals.len());

    // The quick passes must take just what the evaluation, which has none, finds no fault in.
    let lex = || Current::__lex(text, node);
    let mut evaluation = Evaluation::new(tables, start, source, lex(), drop);
    while evaluation.next().is_some() {}
    let (end, all) = evaluation.finish(Vec::new(), std::convert::identity);
    assert_eq!(describe(&all, source), described);
    let mut quick_end = 0;
    let is_valid = match is_partial {
        true => is_valid::<true>(tables, node, Prefix::new(tables, node, lex(), &mut quick_end)),
        false => is_valid::<true>(tables, node, lex()),
    };
    if all.iter().all(is_syntax_error) {
        assert_eq!(is_valid, all.is_empty(), "{all:?}");
    }
    if is_partial && is_valid && all.is_empty() {
        assert_eq!(end, Some(quick_end));
    }
}

/// The start of a valid text, mostly, with a few mistakes in it.
fn text(rule: StartRule<Current>, dice: &mut Dice) -> String {
    let mut pieces: Vec<&str> = Vec::new();
    for _ in 0..dice.below(16) {
        let text = pieces.concat();
        let _case = Case(&format!("the completions of {text:?}"));
        let expected = rule.expected_at(&text, text.len());
        pieces.extend(expected.get(dice.below(expected.len())).map(sample));
        pieces.push(dice.pick(&[" ", " ", " ", ""]));
    }
    dice.mutate(&mut pieces, |dice| dice.pick(&PIECES));
    pieces.concat().repeat(if dice.one_in(32) { 40 } else { 1 })
}

fn sample(terminal: &Terminal) -> &'static str {
    terminal.literal().unwrap_or(match terminal.name() {
        "NAME" | "TEXT" => "x",
        "NUMBER" => "1",
        "FLOAT" => "1,5",
        "STRING" => "'s'",
        "RANGE" => "-r-",
        "BANGS" => "!!",
        "NEWLINE" | "BREAK" => "\n",
        "INDENT" => " ",
        _ => "",
    })
}
