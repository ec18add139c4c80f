//! Settings in sections that nest by indentation.

mod layout;

pub use layout::layout;
use logos::{Filter, Lexer, Logos};

ll1::grammar! {
    // A path is copied once for each section around it, so the depth needs a bound.
    #[max_depth(200)]
    pub struct Settings;

    lexer Token<'src> {
        ":" = Token::Colon,
        "=" = Token::Equals,
        "," = Token::Comma,
        "[" = Token::Open,
        "]" = Token::Close,
        NAME = Token::Name(&'src str),
        NUMBER = Token::Number(&'src str),
        STRING = Token::String(&'src str),
        #[label = "the end of the line"]
        NEWLINE = Token::Newline,
        #[label = "an indented line"]
        INDENT = Token::Indent,
        #[label = "the end of the section"]
        DEDENT = Token::Dedent,
        #[allow(unused)]
        #[label = "indentation that matches no outer line"]
        MISALIGNED = Token::Misaligned,
    }

    /// The path and the value of each setting.
    pub rule file -> Vec<(String, String)> { entries:entry* => entries.concat() }

    #[rewrite]
    rule entry -> Vec<(String, String)> {
        name:NAME "=" value:value NEWLINE => vec![(name.to_owned(), value)],
        name:NAME ":" NEWLINE INDENT settings:file DEDENT => {
            settings.into_iter().map(|(path, value)| (format!("{name}.{path}"), value)).collect()
        },
    }

    #[label = "a value"]
    rule value -> String {
        text:(NUMBER | STRING) => text.to_owned(),
        "[" items:list_trailing<value, ","> "]" => format!("[{}]", items.join(", ")),
    }
}

/// Its extras count the open brackets.
#[derive(Logos)]
#[logos(extras = usize)]
#[logos(skip r"[ \t\u{feff}]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token<'src> {
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("[", |lexer| lexer.extras += 1)]
    Open,
    #[token("]", |lexer| lexer.extras = lexer.extras.saturating_sub(1))]
    Close,
    #[regex(r"[A-Za-z_][A-Za-z0-9_-]*")]
    Name(&'src str),
    #[regex(r"-?[0-9]+(\.[0-9]+)?")]
    Number(&'src str),
    #[regex(r#""[^"\r\n]*""#)]
    String(&'src str),
    #[regex(r"[\r\n]", outside_brackets)]
    Newline,
    // The lexer never gives these; `layout` adds them.
    Indent,
    Dedent,
    Misaligned,
}

fn outside_brackets<'src>(lexer: &mut Lexer<'src, Token<'src>>) -> Filter<()> {
    if lexer.extras == 0 { Filter::Emit(()) } else { Filter::Skip }
}
