//! Reads one regex, and answers questions about it.

use proc_macro2::Span;
use regex_syntax::hir::{
    Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, LookSet, Repetition,
};

use crate::diagnostic::Diagnostic;
use crate::util::CollectVec;
use crate::written::Regex;

/// The most character ranges in a regex, with its counted repetitions written out.
const LARGEST: usize = 30_000;
/// An error quotes this many characters of a regex.
const QUOTED: usize = 100;

/// The regex of a `token` or `skip`, if a lexer can use it.
pub fn parse(regex: &Regex, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
    let parsed = read(&regex.pattern, regex.span).and_then(|hir| {
        if hir.properties().minimum_len() != Some(0) {
            return Ok(hir);
        }
        let message = "this regex matches the empty text, but a token needs a character";
        let help = match hir.properties().look_set().contains_anchor() {
            true => r#"for the end of the input, write `EOF` in a rule, as in `("\n" | EOF)`"#,
            false => "a `*` or `?` may have to be `+`",
        };
        Err(Diagnostic::error(regex.span, message).help(help).into())
    });
    parsed.map_err(|error| diagnostics.push(*error)).ok()
}

/// The regex after its `not_before =`, if it has one that a lexer can use.
pub fn parse_not_before(regex: &Regex, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
    let &(ref pattern, span) = regex.not_before.as_ref()?;
    let parsed = read(pattern, span).and_then(|hir| {
        if hir.properties().minimum_len() != Some(0) || !leading_looks(&hir).is_empty() {
            return Ok(hir);
        }
        let message = "this regex matches the empty text, so the token could stand before nothing";
        Err(Diagnostic::error(span, message).help("a `*` or `?` may have to be `+`").into())
    });
    parsed.map_err(|error| diagnostics.push(*error)).ok()
}

fn read(pattern: &str, span: Span) -> Result<Hir, Box<Diagnostic>> {
    let error = |message: &str| Diagnostic::error(span, message);
    let parsed = regex_syntax::ParserBuilder::new().nest_limit(64).build().parse(pattern);
    let hir = parsed.map_err(|cause| invalid(pattern, span, &cause))?;
    let problem = if hir.properties().minimum_len().is_none() {
        error("this regex matches no text at all")
    } else if hir.properties().look_set().contains_word_unicode() {
        error("a lexer cannot test for `\\b` in Unicode text")
            .help("leave it out, since the longest match wins, or write `(?-u:\\b)`")
    } else if leading_looks(&hir).iter().any(looks_behind) {
        error("a token cannot depend on the text before it").help(
            "leave out the `^` or `\\b` at the start: a regex only ever matches where the last token ended",
        )
    } else if size(&hir) > LARGEST {
        Diagnostic::too_large(span, "this regex repeats too much")
            .help("write `+` for the count, and check the length in an action")
    } else {
        return Ok(hir);
    };
    Err(problem.into())
}

fn invalid(pattern: &str, place: Span, cause: &regex_syntax::Error) -> Diagnostic {
    let (reason, span) = match cause {
        regex_syntax::Error::Parse(cause) => (cause.kind().to_string(), cause.span()),
        regex_syntax::Error::Translate(cause) => (cause.kind().to_string(), cause.span()),
        _ => return Diagnostic::error(place, "invalid regex"),
    };
    let line = pattern.lines().nth(span.start.line - 1);
    let column = span.start.column - 1;
    let hidden = column.saturating_sub(QUOTED / 2);
    let line: String = line.unwrap_or_default().chars().skip(hidden).take(QUOTED).collect();
    let width =
        if span.is_one_line() { span.end.column.saturating_sub(span.start.column) } else { 1 };
    let marker =
        format!("{}{}", " ".repeat(column - hidden), "^".repeat(width.clamp(1, QUOTED / 2)));
    let error = Diagnostic::error(place, format!("invalid regex: {reason}"))
        .note(format!("{line}\n{marker}"));
    match reason.starts_with("look-around") && pattern.contains("(?!") {
        true => {
            error.help("for a `(?!x)` at the end, write `, not_before = r\"x\"` after the regex")
        }
        false => error,
    }
}

/// Whether it has a repetition that stops as early as it can.
pub fn is_lazy(hir: &Hir) -> bool {
    let is_it = |it: &Repetition| !it.greedy && it.max != Some(it.min);
    matches!(hir.kind(), HirKind::Repetition(repetition) if is_it(repetition))
        || hir.kind().subs().iter().any(is_lazy)
}

/// The assertions that may be tested before any character has matched.
pub fn leading_looks(hir: &Hir) -> LookSet {
    let mut looks = match hir.kind() {
        &HirKind::Look(look) => LookSet::singleton(look),
        _ => LookSet::empty(),
    };
    leading_parts(hir).iter().for_each(|part| looks.set_union(leading_looks(part)));
    looks
}

/// The parts of `hir` with which a match can start.
fn leading_parts(hir: &Hir) -> &[Hir] {
    let parts = hir.kind().subs();
    let last = parts.iter().position(|part| part.properties().minimum_len() > Some(0));
    last.filter(|_| matches!(hir.kind(), HirKind::Concat(_))).map_or(parts, |last| &parts[..=last])
}

fn looks_behind(look: Look) -> bool {
    !matches!(look, Look::End | Look::EndLF | Look::WordEndHalfAscii)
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

/// The characters that match `letter` in a literal. A letter of ASCII never matches one beyond it,
/// though Unicode folds the Kelvin sign to `k`: keywords can then be compared by their bytes.
pub fn cases(letter: char, ignore_case: bool) -> Vec<char> {
    if !ignore_case {
        return vec![letter];
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    class.case_fold_simple();
    let members = class.iter().flat_map(|range| range.start()..=range.end());
    members.filter(|other| other.is_ascii() == letter.is_ascii()).collect_vec()
}
