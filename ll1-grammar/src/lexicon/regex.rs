//! Reads one regex, and answers questions about it.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use crate::diagnostic::Diagnostic;
use crate::written::Regex;

/// The most character ranges in a regex, with its counted repetitions written out.
const LARGEST: usize = 30_000;
/// An error quotes this many characters of a regex.
const QUOTED: usize = 100;

/// The regex, if a lexer can use it.
pub fn parse(regex: &Regex, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
    let error = |message: &str| Diagnostic::error(regex.span, message);
    let problem = match regex_syntax::ParserBuilder::new().nest_limit(64).build().parse(&regex.pattern) {
        Err(cause) => invalid(regex, &cause),
        Ok(hir) => match (hir.properties().minimum_len(), hir.properties().look_set()) {
            (None, _) => error("this regex matches no text at all"),
            (Some(0), _) => error("this regex matches the empty text, but a token needs a character")
                .help("a `*` or `?` may have to be `+`"),
            (_, looks) if looks.contains_word_unicode() => error("a lexer cannot test for `\\b` in Unicode text")
                .help("leave it out, since the longest match wins, or write `(?-u:\\b)`"),
            _ if hir.properties().look_set_prefix_any().iter().any(looks_behind) => {
                error("a token cannot depend on the text before it")
                    .help("leave out the `^` or `\\b` at the start: a regex only ever matches where the last token ended")
            }
            _ if size(&hir) > LARGEST => Diagnostic::too_large(regex.span, "this regex repeats too much")
                .help("write `+` for the count, and check the length in an action"),
            _ => {
                if any(&hir, &is_lazy) {
                    let message = "`*?` and `+?` do not stop early here, since the longest match \
                        wins: exclude the closing text, as in `[^\"]*`, or use `extend`";
                    diagnostics.push(Diagnostic::warning(regex.span, message));
                }
                return Some(hir);
            }
        },
    };
    diagnostics.push(problem);
    None
}

fn invalid(regex: &Regex, cause: &regex_syntax::Error) -> Diagnostic {
    let (reason, span) = match cause {
        regex_syntax::Error::Parse(cause) => (cause.kind().to_string(), cause.span()),
        regex_syntax::Error::Translate(cause) => (cause.kind().to_string(), cause.span()),
        _ => return Diagnostic::error(regex.span, "invalid regex"),
    };
    let line = regex.pattern.lines().nth(span.start.line - 1);
    let column = span.start.column - 1;
    let hidden = column.saturating_sub(QUOTED / 2);
    let line: String = line.unwrap_or_default().chars().skip(hidden).take(QUOTED).collect();
    let width =
        if span.is_one_line() { span.end.column.saturating_sub(span.start.column) } else { 1 };
    let marker =
        format!("{}{}", " ".repeat(column - hidden), "^".repeat(width.clamp(1, QUOTED / 2)));
    Diagnostic::error(regex.span, format!("invalid regex: {reason}"))
        .note(format!("{line}\n{marker}"))
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, max: None, .. }))
}

fn looks_behind(look: Look) -> bool {
    !matches!(look, Look::End | Look::EndLF | Look::WordEndHalfAscii)
}

/// Whether `test` holds for `hir` or a part of it.
pub fn any(hir: &Hir, test: &impl Fn(&Hir) -> bool) -> bool {
    test(hir) || hir.kind().subs().iter().any(|part| any(part, test))
}

fn size(hir: &Hir) -> usize {
    let parts = hir.kind().subs().iter().map(size).fold(0, usize::saturating_add);
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        HirKind::Repetition(repetition) => {
            parts.saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize)
        }
        _ => parts.max(1),
    }
}

/// The characters that a match can start with.
pub fn first(hir: &Hir) -> ClassUnicode {
    let mut class = match hir.kind() {
        HirKind::Literal(literal) => first_of_literal(&String::from_utf8_lossy(&literal.0), false),
        HirKind::Class(Class::Unicode(class)) => class.clone(),
        HirKind::Class(Class::Bytes(class)) => {
            class.to_unicode_class().unwrap_or_else(ClassUnicode::empty)
        }
        _ => ClassUnicode::empty(),
    };
    for part in hir.kind().subs() {
        class.union(&first(part));
        if matches!(hir.kind(), HirKind::Concat(_)) && part.properties().minimum_len() > Some(0) {
            break;
        }
    }
    class
}

pub fn first_of_literal(text: &str, ignore_case: bool) -> ClassUnicode {
    let mut class =
        ClassUnicode::new(text.chars().next().map(|letter| ClassUnicodeRange::new(letter, letter)));
    if ignore_case {
        class.case_fold_simple();
    }
    class
}

/// Whether two classes have a character in common.
pub fn meet(a: &ClassUnicode, b: &ClassUnicode) -> bool {
    let mut a = a.ranges();
    let mut b = b.ranges();
    while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
        if x.end() < y.start() {
            a = after_x;
        } else if y.end() < x.start() {
            b = after_y;
        } else {
            return true;
        }
    }
    false
}
