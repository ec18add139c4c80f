//! JSON as RFC 8259 defines it, on a logos enum of its own.

mod string;
mod value;

use std::borrow::Cow;

use logos::Logos;
pub use value::Value;

ll1::grammar! {
    // Dropping and printing a `Value` recurse, so its depth needs a bound.
    #[max_depth(1000)]
    pub struct Json;

    lexer Token<'src> {
        "{" = Token::OpenBrace,
        "}" = Token::CloseBrace,
        "[" = Token::OpenBracket,
        "]" = Token::CloseBracket,
        ":" = Token::Colon,
        "," = Token::Comma,
        "null" = Token::Null,
        "true" = Token::True,
        "false" = Token::False,
        NUMBER = Token::Number(&'src str),
        STRING = Token::String(&'src str),
    }

    #[label = "a value"]
    pub rule value -> Value<'src> {
        "null"                            => Value::Null,
        "true"                            => Value::Bool(true),
        "false"                           => Value::Bool(false),
        number:NUMBER                     => Value::Number(number),
        string:string                     => Value::String(string),
        "[" items:list<value, ","> "]"    => Value::Array(items),
        "{" members:list<member, ","> "}" => Value::Object(members),
    }

    rule member -> (Cow<'src, str>, Value<'src>) { string ":" value }

    rule string -> Cow<'src, str> { quoted:STRING => string::decode(quoted)? }
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'src> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'src str),
    /// This only finds the end. Decoding checks the content, and can say what is wrong with it.
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    String(&'src str),
    /// The grammar has no use for it, but an error then shows `True` whole, not letter by letter.
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Word,
}
