//! JSON documents of a few thousand tokens, cut from two large files.

#[allow(dead_code, unused_imports, reason = "the example's program uses what this does not")]
#[path = "../../../../examples/json/grammar/mod.rs"]
mod example;

use anyhow::Result;
use ll1_benches::contestants::{BASELINE, Job, JsonTree};
use ll1_benches::json;
use logos::Logos;

use crate::contestant::Contestant;
use crate::document::Document;
use crate::language::{Language, Lexeme, lexemes};
use crate::mistakes::{Nature::*, *};

/// The third file, canada, is one long line, on which every error would be on the right line.
const FILES: [&str; 2] = ["citm_catalog", "twitter"];
/// A document has at least this many tokens, and at most about twice as many.
const TOKENS: usize = 2000;
/// The same number from each file, or the larger would outweigh the other.
const PER_FILE: usize = 18;

const KINDS: &[Kind] = &[
    Kind::new("missing closer", MissingCloser, |it, at, _| missing_line(it, at, &["}", "]"])),
    Kind::new("missing closer before `,`", MissingCloser, missing_before_comma),
    Kind::new("extra closer", Plain, extra_closer),
    Kind::new("missing comma", Plain, |it, at, _| missing(it, at, ",")),
    Kind::new("trailing comma", Plain, |it, at, _| trailing_comma(it, at, &["}", "]"])),
    Kind::new("unclosed string", Quotes, unclosed_string),
    Kind::new("bad escape", Escape, bad_escape),
    Kind::new("misspelt keyword", Plain, misspelt_keyword),
    Kind::new("smart quotes", Quotes, smart_quotes),
    Kind::new("single quotes", Quotes, single_quotes),
    Kind::new("bare key", Quotes, bare_key),
    Kind::new("comment", Plain, comment),
    Kind::new("half-typed line", HalfTyped, half_typed_line),
    Kind::new("merge conflict", Conflict, merge_conflict),
];

pub fn language() -> Result<Language> {
    let mut texts = Vec::new();
    for name in FILES {
        let source = json::read(name)?;
        let file = Document::new(&source, lex);
        let mut pieces = Vec::new();
        cut(&file, 0, file.tokens.len() - 1, &mut pieces);
        texts.extend(fastrand::Rng::with_seed(4).choose_multiple(pieces, PER_FILE));
    }
    let contestants = vec![
        Contestant::ll1(
            "ll1 (example)",
            |source| example::Json::VALUE.check(source),
            |source| example::Json.recover_value(source).1,
        ),
        Contestant::ll1(
            "ll1 (in place)",
            |source| JsonTree::VALUE.check(source),
            |source| JsonTree.recover_value(source).1,
        ),
        #[cfg(feature = "recovery-peers")]
        crate::lrpar::contestant(include_str!("../../../grammars/json.y"), lex)?,
        #[cfg(feature = "recovery-peers")]
        crate::tree_sitter::contestant(&tree_sitter_json::LANGUAGE.into())?,
    ];
    let is_broken = |source: &str| Ok((BASELINE.run)(Job::Count(source)).is_none());
    Ok(Language { texts, lex, is_broken, kinds: KINDS, contestants })
}

/// Wraps runs of the children between the brackets `open` and `close` in those brackets, laid out
/// as in the file but moved to the left margin. A large child is cut in turn.
fn cut(file: &Document<'_>, open: usize, close: usize, pieces: &mut Vec<String>) {
    let head = &file.text[file.span(open).start..file.span(open + 1).start];
    let tail = &file.text[file.span(close - 1).end..file.span(close).end];
    let margin = format!("\n{}", file.indentation(open));
    let key_and_colon = if file.terminal(open) == "{" { 2 } else { 0 };
    let (mut run, mut child, mut depth) = (open + 1, open + 1, 0);
    for at in open + 1..=close {
        match file.terminal(at) {
            "[" | "{" => depth += 1,
            "]" | "}" if at < close => depth -= 1,
            "," | "]" | "}" if depth == 0 => {
                if at - child > TOKENS {
                    cut(file, child + key_and_colon, at - 1, pieces);
                    run = at + 1;
                } else if at - run >= TOKENS {
                    let children = &file.text[file.span(run).start..file.span(at - 1).end];
                    pieces.push(format!("{head}{children}{tail}\n").replace(&margin, "\n"));
                    run = at + 1;
                }
                child = at + 1;
            }
            _ => {}
        }
    }
}

pub fn lex(source: &str) -> Vec<Lexeme<'_>> {
    lexemes(source, |token| match token {
        Token::Number => Some("NUMBER"),
        Token::String => Some("STRING"),
        Token::BadString => Some("BAD_STRING"),
        Token::Word => Some("INVALID"),
        Token::Literal => None,
    })
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r#""([^"\\\n]|\\.)*""#, priority = 1)]
    BadString,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*", priority = 1)]
    Word,
    #[regex(r"true|false|null|[{}\[\]:,]")]
    Literal,
}
