//! Takes some white space out of a regex, and leaves the rest of its text as it is.
//!
//! Without the line break, `\s+|#[^\n]*` is `[^\S\n]+|#[^\n]*`, and `[ \t\n]+` is `[ \t]+`.

use std::ops::Range;

use crate::util::{PushAll, sort_by_key};
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{Class, HirKind};

pub fn without(regex: &str, letters: &[char]) -> Option<String> {
    let ast = ast::parse::Parser::new().parse(regex).ok()?;
    let escaped: String = letters.iter().flat_map(|letter| letter.escape_default()).collect();
    let is_unwanted = |literal: &ast::Literal| letters.contains(&literal.c);
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let mut open = vec![&ast];
    while let Some(ast) = open.pop() {
        let text = &regex[range(ast.span())];
        match ast {
            Ast::Repetition(repetition) => open.push(&repetition.ast),
            Ast::Group(group) => open.push(&group.ast),
            Ast::Concat(concat) => open.push_all(&concat.asts),
            Ast::Alternation(alternation) => {
                for (index, side) in alternation.asts.iter().enumerate() {
                    let Range { start, end } = range(side.span());
                    match side {
                        // One of the `|`s beside it goes too.
                        Ast::Literal(literal) if is_unwanted(literal) => {
                            let wider = if index == 0 { start..end + 1 } else { start - 1..end };
                            edits.push((wider, String::new()));
                        }
                        _ => open.push(side),
                    }
                }
            }
            _ if !is_blank_class_with(text, letters) => {}
            Ast::ClassBracketed(class) if literals(class).is_some() => {
                let unwanted =
                    literals(class).into_iter().flatten().filter(|literal| is_unwanted(literal));
                edits.push_all(unwanted.map(|literal| (range(&literal.span), String::new())));
            }
            _ if text == r"\s" => edits.push((range(ast.span()), format!(r"[^\S{escaped}]"))),
            _ => edits.push((range(ast.span()), format!("[{text}--{escaped}]"))),
        }
    }
    sort_by_key(&mut edits, |(range, _)| range.start);
    let mut changed = String::new();
    let mut done = 0;
    for (range, text) in &edits {
        changed += regex.get(done..range.start)?;
        changed += text;
        done = range.end;
    }
    (!edits.is_empty()).then(|| changed + &regex[done..])
}

/// `regex` without the white space at its end: `#.*\r?\n` becomes `#.*`.
pub fn without_end(regex: &str) -> Option<String> {
    let ast = ast::parse::Parser::new().parse(regex).ok()?;
    let Ast::Concat(concat) = &ast else { return None };
    let is_blank = |part: &Ast| {
        let item = if let Ast::Repetition(repetition) = part { &repetition.ast } else { part };
        matches!(item, Ast::Literal(literal) if literal.c.is_whitespace())
            || is_blank_class_with(&regex[range(item.span())], &['\n'])
    };
    let last = concat.asts.iter().rfind(|part| !is_blank(part))?;
    Some(regex[..last.span().end.offset].to_owned()).filter(|shorter| shorter != regex)
}

/// Whether `regex` is a class with one of `letters`, and no letter or digit. The class for the
/// inside of a comment has these, and has to stay as it is.
fn is_blank_class_with(regex: &str, letters: &[char]) -> bool {
    let Ok(hir) = regex_syntax::parse(regex) else { return false };
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else { return false };
    let has = |letter: &char| class.iter().any(|it| (it.start()..=it.end()).contains(letter));
    letters.iter().any(has) && !['a', '1'].iter().any(has)
}

/// The members of a class that only lists single characters.
fn literals(class: &ast::ClassBracketed) -> Option<Vec<&ast::Literal>> {
    let ClassSet::Item(ClassSetItem::Union(union)) = &class.kind else { return None };
    let literals = union.items.iter().map(|item| match item {
        ClassSetItem::Literal(literal) if !class.negated => Some(literal),
        _ => None,
    });
    literals.collect()
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}
