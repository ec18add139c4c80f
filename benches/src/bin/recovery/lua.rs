//! Whole Lua files.

use anyhow::Result;
use ll1_benches::lua::{self, example, luac};
use logos::{Lexer, Logos};

use crate::language::{Contestant, Language, Lexeme, lexemes};

pub fn language() -> Result<Language> {
    #[allow(unused_mut, reason = "only the peers add to it")]
    let mut contestants = Vec::from(Contestant::ll1(example::check, example::check_without_repair));
    #[cfg(feature = "peers")]
    contestants.push(crate::lrpar::contestant(include_str!("../../../grammars/lua.y"), lex)?);
    Ok(Language { documents: lua::corpus()?, lex, is_broken: luac::has_syntax_error, contestants })
}

fn lex(source: &str) -> Vec<Lexeme<'_>> {
    lexemes(source, |token| match token {
        Token::Name => Some("NAME"),
        Token::Number => Some("NUMBER"),
        Token::String => Some("STRING"),
        Token::Literal => None,
    })
}

/// It only meets valid tokens, so it finds their ends and checks nothing.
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
    #[regex(r#"(?s)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#)]
    #[regex(r"\[=*\[", long_string)]
    String,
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
    let start = lexer.remainder().find(&closer).expect("long brackets are closed");
    lexer.bump(start + closer.len());
}

fn rest_of_line(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}
