//! Whole Lua files.

use anyhow::Result;
use ll1_benches::lua::{self, example, luac};
use logos::{Lexer, Logos};

use crate::contestant::Contestant;
use crate::language::{Language, Lexeme, lexemes};
use crate::mistakes::{Nature::*, *};

const KINDS: &[Kind] = &[
    Kind::new("missing closer `end`", MissingCloser, |it, at, _| missing_line(it, at, &["end"])),
    Kind::new("missing closer `}`", MissingCloser, |it, at, rng| {
        missing_line(it, at, &["}"]).or_else(|| missing_before_comma(it, at, rng))
    }),
    Kind::new("extra closer", Plain, extra_closer),
    Kind::new("`else if` for `elseif`", Plain, |it, at, _| mistaken(it, at, "elseif", "else if")),
    Kind::new("missing `)`", Plain, |it, at, _| missing(it, at, ")")),
    Kind::new("missing `then`", Plain, |it, at, _| missing(it, at, "then")),
    Kind::new("missing comma", Plain, |it, at, _| missing(it, at, ",")),
    Kind::new("trailing comma", Plain, |it, at, _| trailing_comma(it, at, &[")"])),
    Kind::new("unclosed string", Quotes, unclosed_string),
    Kind::new("bad escape", Escape, bad_escape),
    Kind::new("misspelt keyword", Plain, misspelt_keyword),
    Kind::new("`=` for `==`", Plain, |it, at, _| mistaken(it, at, "==", "=")),
    Kind::new("`!=` for `~=`", Plain, |it, at, _| mistaken(it, at, "~=", "!=")),
    Kind::new("smart quotes", Quotes, smart_quotes),
    Kind::new("half-typed line", HalfTyped, half_typed_line),
    Kind::new("merge conflict", Conflict, merge_conflict),
];

pub fn language() -> Result<Language> {
    let contestants = vec![
        Contestant::ll1("ll1 (example)", example::check, example::recover),
        #[cfg(feature = "recovery-peers")]
        crate::lrpar::contestant(include_str!("../../../grammars/lua.y"), lex)?,
        #[cfg(feature = "recovery-peers")]
        crate::tree_sitter::contestant(&tree_sitter_lua::LANGUAGE.into())?,
    ];
    let is_broken = |source: &str| Ok(luac::verdict(source)? == luac::Verdict::SyntaxError);
    Ok(Language { texts: lua::corpus()?, lex, is_broken, kinds: KINDS, contestants })
}

fn lex(source: &str) -> Vec<Lexeme<'_>> {
    lexemes(source, |token| match token {
        Token::Name => Some("NAME"),
        Token::Number => Some("NUMBER"),
        Token::String => Some("STRING"),
        Token::BadString => Some("BAD_STRING"),
        Token::Literal => None,
    })
}

/// It finds the ends of tokens, and checks no more than the first character of an escape.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{feff}]+")]
#[logos(skip(r"--", comment))]
#[logos(skip(r"#!", rest_of_line))]
enum Token {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*", priority = 1)]
    Name,
    #[regex(r"\.?[0-9]([0-9.]|[eE][+-]?)*")]
    #[regex(r"0[xX]([0-9a-fA-F.]|[pP][+-]?)*")]
    Number,
    #[regex(r#""([^"\\\n]|\\([abfnrtvxu0-9\\"'\n]|\r\n|z[ \t\r\n]*))*""#)]
    #[regex(r#"'([^'\\\n]|\\([abfnrtvxu0-9\\"'\n]|\r\n|z[ \t\r\n]*))*'"#)]
    #[regex(r"\[=*\[", long_string)]
    String,
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#, priority = 1)]
    BadString,
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in")]
    #[regex("local|nil|not|or|repeat|return|then|true|until|while")]
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|<<|>>|//|[=~<>]=|::|\.\.\.?")]
    Literal,
}

fn long_string(lexer: &mut Lexer<'_, Token>) {
    skip_past_closer(lexer, lexer.slice().len() - 2);
}

fn comment(lexer: &mut Lexer<'_, Token>) {
    let level = lexer.remainder().strip_prefix('[').and_then(|rest| {
        let after = rest.trim_start_matches('=');
        after.starts_with('[').then_some(rest.len() - after.len())
    });
    match level {
        Some(level) => skip_past_closer(lexer, level),
        None => rest_of_line(lexer),
    }
}

fn skip_past_closer(lexer: &mut Lexer<'_, Token>, level: usize) {
    let closer = format!("]{}]", "=".repeat(level));
    let rest = lexer.remainder();
    lexer.bump(rest.find(&closer).map_or(rest.len(), |start| start + closer.len()));
}

fn rest_of_line(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}
