//! Templates. Between the tags, blanks count and `if` is plain text; within them it is the reverse.

pub mod tree;

use tree::{Branch, Expr, ExprKind, Part};

ll1::grammar! {
    // Rendering and dropping nested parts recurse, so their depth needs a bound.
    #[max_depth(500)]
    pub struct Template;

    // Where this fits, nothing is skipped. A `{` is text unless it starts the longer `{{` or `{%`.
    #[raw] token TEXT = r"[^{]+|\{";

    skip r"\s+";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token STRING = r#""[^"\r\n]*""#;
    // It takes a line break along, so that a tag on a line of its own leaves no empty line.
    #[label = "the end of the tag"]
    token CLOSE = r"%\}(\r\n?|\n)?";

    // The word after a `{%` tells whether the tag starts a part or ends the list.
    #[lookahead(2)]
    pub rule parts -> Vec<Part<'src>> { part* }

    #[lookahead(2)]
    rule part -> Part<'src> {
        text:TEXT            => Part::Text(text),
        "{{" value:expr "}}" => Part::Print(value),
        "{%" "set" name:NAME "=" value:expr CLOSE => Part::Set { name, value },
        "{%" "for" name:NAME "in" list:expr CLOSE body:parts tag<"endfor"> => {
            Part::For { name, list, body }
        },
        first:branch<"if"> more:branch<"elif">* otherwise:otherwise? tag<"endif"> => Part::If {
            branches: [first].into_iter().chain(more).collect(),
            otherwise: otherwise.unwrap_or_default(),
        },
    }

    rule branch<Word> -> Branch<'src> {
        "{%" Word test:expr CLOSE body:parts => Branch { test, body },
    }
    rule otherwise -> Vec<Part<'src>> { tag<"else"> body:parts => body }
    rule tag<Word> { "{%" Word CLOSE }

    #[label = "an expression"]
    rule expr -> Expr<'src> {
        #[prefix(1)]   at @ "not" a:expr       => ExprKind::Not(Box::new(a)).at(at),
        #[nonassoc(2)] at @ a:expr "==" b:expr => ExprKind::Equal(Box::new([a, b])).at(at),
        #[nonassoc(2)] at @ a:expr "in" b:expr => ExprKind::In(Box::new([a, b])).at(at),
        at @ name:NAME     => ExprKind::Variable(name).at(at),
        at @ quoted:STRING => ExprKind::String(quoted.trim_matches('"')).at(at),
        at @ "[" items:list_trailing<expr, ","> "]" => ExprKind::List(items).at(at),
        "(" expr ")",
    }
}
