//! Lua's tokens. The lexer reads bytes, since strings and comments may be in any encoding.

use logos::{Filter, Logos};

type Lexer<'src> = logos::Lexer<'src, Token<'src>>;

#[rustfmt::skip]
#[derive(Logos)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n\x0b\x0c]+")]
#[logos(skip("--", line_comment))]
#[logos(skip(r"--\[=*\[", long_bracket))]
pub enum Token<'src> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*", |lexer| str::from_utf8(lexer.slice()).ok())]
    Name(&'src str),

    // As in Lua, these take all that could belong to the token, so that `3x` and `1..2` are not
    // split. Decoding then checks the content, and can say what is wrong with it.
    #[regex(r"(\.?[0-9]([0-9.]|[eE][+-]?)*|0[xX]([0-9a-fA-F.]|[pP][+-]?)*)[A-Za-z0-9_]*")]
    Numeral(&'src [u8]),
    #[regex(r#"(?s-u)"([^"\\\r\n]|\\(.|\r\n|\n\r|z\s+))*""#)]
    #[regex(r#"(?s-u)'([^'\\\r\n]|\\(.|\r\n|\n\r|z\s+))*'"#)]
    #[regex(r"\[=*\[", |lexer| long_bracket(lexer).map(|()| lexer.slice()))]
    String(&'src [u8]),

    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then,
    #[token("true")] True, #[token("until")] Until, #[token("while")] While,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("//")] Slashes, #[token("%")] Percent, #[token("^")] Caret, #[token("#", hash)] Hash,
    #[token("&")] Ampersand, #[token("~")] Tilde, #[token("|")] Bar, #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight, #[token("=")] Assign, #[token("==")] Equal, #[token("~=")] NotEqual,
    #[token("<")] Less, #[token("<=")] LessEqual, #[token(">")] Greater,
    #[token(">=")] GreaterEqual, #[token("(")] OpenParen, #[token(")")] CloseParen,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket,
    #[token("]")] CloseBracket, #[token(";")] Semicolon, #[token(":")] Colon, #[token("::")] Colons,
    #[token(",")] Comma, #[token(".")] Dot, #[token("..")] Dots, #[token("...")] Ellipsis,
}

/// After `[==[`, takes all up to `]==]`. If that never comes, all the rest is one invalid token.
fn long_bracket(lexer: &mut Lexer<'_>) -> Result<(), ()> {
    let level = lexer.slice().iter().filter(|&&byte| byte == b'=').count();
    let rest = lexer.remainder();
    // The number of `=` since the last `]`, while nothing else has come in between.
    let mut run: Option<usize> = None;
    let last = rest.iter().position(|byte| {
        let closes = *byte == b']' && run == Some(level);
        run = match byte {
            b']' => Some(0),
            b'=' => run.map(|length| length + 1),
            _ => None,
        };
        closes
    });
    lexer.bump(last.map_or(rest.len(), |last| last + 1));
    last.map(drop).ok_or(())
}

fn line_comment(lexer: &mut Lexer<'_>) {
    lexer.bump(lexer.remainder().iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count());
}

/// A `#` at the very start of a file, as in `#!/usr/bin/lua`, hides the first line.
fn hash(lexer: &mut Lexer<'_>) -> Filter<()> {
    if !matches!(&lexer.source()[..lexer.span().start], b"" | b"\xef\xbb\xbf") {
        return Filter::Emit(());
    }
    lexer.bump(lexer.remainder().iter().take_while(|&&byte| byte != b'\n').count());
    Filter::Skip
}
