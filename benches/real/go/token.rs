//! Go's tokens, and the semicolons that stand for the ends of lines.

use ll1::Span;
use ll1::logos::Logos;

#[derive(Logos)]
#[logos(crate = ll1::logos)]
#[logos(skip r"[ \t\r]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
#[rustfmt::skip]
pub enum Token<'src> {
    #[token("\n")] Newline,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'src str),
    #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")] Integer(&'src str),
    #[regex(r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")] Float(&'src str),
    #[regex(r"'([^'\\\n]|\\.)+'")] Rune(&'src str),
    #[regex(r#""([^"\\\n]|\\.)*"|`[^`]*`"#)] String(&'src str),
    #[token("break")] Break,
    #[token("case")] Case,
    #[token("chan")] Chan,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("default")] Default,
    #[token("defer")] Defer,
    #[token("else")] Else,
    #[token("fallthrough")] Fallthrough,
    #[token("for")] For,
    #[token("func")] Func,
    #[token("go")] Go,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("import")] Import,
    #[token("interface")] Interface,
    #[token("map")] Map,
    #[token("package")] Package,
    #[token("range")] Range,
    #[token("return")] Return,
    #[token("select")] Select,
    #[token("struct")] Struct,
    #[token("switch")] Switch,
    #[token("type")] Type,
    #[token("var")] Var,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("&^")] Clear,
    #[token("+=")] PlusAssign,
    #[token("-=")] MinusAssign,
    #[token("*=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("%=")] PercentAssign,
    #[token("&=")] AmpersandAssign,
    #[token("|=")] BarAssign,
    #[token("^=")] CaretAssign,
    #[token("<<=")] ShiftLeftAssign,
    #[token(">>=")] ShiftRightAssign,
    #[token("&^=")] ClearAssign,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("<-")] Arrow,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[token("==")] Equal,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("!")] Not,
    #[token("!=")] NotEqual,
    #[token("<=")] LessEqual,
    #[token(">=")] GreaterEqual,
    #[token(":=")] Define,
    #[token("...")] Ellipsis,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(".")] Dot,
    #[token(":")] Colon,
}

/// The tokens of `source`, with a `;` at the end of each line whose last token can end a statement.
pub fn tokens(source: &str) -> impl Iterator<Item = (Result<Token<'_>, ()>, Span)> {
    let last_line_end = (Ok(Token::Newline), source.len()..source.len());
    let mut can_end = false;
    Token::lexer(source).spanned().chain([last_line_end]).filter_map(move |(token, span)| {
        let token = match token {
            Ok(Token::Newline) if can_end => Ok(Token::Semicolon),
            Ok(Token::Newline) => return None,
            other => other,
        };
        can_end = token.as_ref().is_ok_and(Token::can_end_statement);
        Some((token, span))
    })
}

impl Token<'_> {
    fn can_end_statement(&self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Integer(_) | Float(_) | Rune(_) | String(_))
            || matches!(self, Break | Continue | Fallthrough | Return | Increment | Decrement)
            || matches!(self, CloseParen | CloseBracket | CloseBrace)
    }
}
