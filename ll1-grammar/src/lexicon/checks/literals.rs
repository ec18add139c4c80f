//! Warns of a literal that was meant as a regex, as in `rule number { r"[0-9]+" }`.

use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::{Diagnostic, visible};
use crate::written::{Grammar, PatternKind, TerminalId};

/// A longer literal is prose, and not worth parsing.
const LONGEST: usize = 200;

pub fn warnings(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, terminal) in grammar.terminals.entries() {
        let Some(text) = terminal.literal.as_deref().filter(|it| looks_like_regex(it)) else {
            continue;
        };
        if is_allowed_by_rules(grammar, id) {
            continue;
        }
        let message = format!(
            "this looks like a regex, but a string in a rule matches only its own text, `{}`\n\
             help: declare `token NAME = {};`, and write `NAME` here\n\
             help: if that text is meant, add `#[allow(lost_input)]` to the rule",
            visible(text),
            raw_string(text),
        );
        warnings.push(Diagnostic::warning(terminal.span, message));
    }
    warnings
}

/// Whether some rules use `token`, and all of those have `#[allow(lost_input)]`.
pub fn is_allowed_by_rules(grammar: &Grammar, token: TerminalId) -> bool {
    if !grammar.rules.iter().any(|rule| rule.allows_lost_input) {
        return false;
    }
    let mut allowances = Vec::new();
    for rule in grammar.rules.iter() {
        rule.walk(|pattern| {
            if matches!(pattern.kind, PatternKind::Terminal(id) if id == token) {
                allowances.push(rule.allows_lost_input);
            }
        });
    }
    !allowances.is_empty() && !allowances.contains(&false)
}

/// `regex` as Rust source.
pub fn raw_string(regex: &str) -> String {
    if regex.contains(char::is_control) || regex.contains("\"#") {
        format!("{regex:?}")
    } else if regex.contains('"') {
        format!("r#\"{regex}\"#")
    } else {
        format!("r\"{regex}\"")
    }
}

/// Languages have `.*`, `[]`, `[*]` and `\d` as tokens, but neither `[a-z]` nor `\d+`.
fn looks_like_regex(text: &str) -> bool {
    if text.len() > LONGEST || !text.contains(['[', '\\']) {
        return false;
    }
    let is_range = |window: &[u8]| {
        let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
        window[1] == b'-' && kinds.iter().any(|is| is(&window[0]) && is(&window[2]))
    };
    let mut classes = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    // In `[no-cache]`, the dash joins two words.
    let has_range = classes.any(|class| {
        class.as_bytes().windows(3).any(is_range)
            && !class.as_bytes().windows(3).any(|it| it.iter().all(u8::is_ascii_lowercase))
    });
    regex_syntax::parse(text).is_ok_and(|hir| {
        hir.properties().minimum_len().is_some() && (has_range || repeats_class(&hir))
    })
}

fn repeats_class(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if matches!(it.sub.kind(), HirKind::Class(_)))
        || hir.kind().subs().iter().any(repeats_class)
}
