//! The choices of the grammar as written, in the user's notation.

use ll1_grammar::plain::{BranchKind, NonterminalId};
use ll1_grammar::written::{Pattern, PatternKind, Repeat, Repetition};

use super::View;

/// One production of a rule or of a part.
pub struct Choice {
    /// In a rule, the number of its arm.
    pub number: usize,
    /// `number`, with a letter if the arm has several alternatives.
    pub label: String,
    pub text: String,
}

/// A choice for each production of `id`. `view` must be [`View::written`].
pub fn choices(view: &View<'_>, id: NonterminalId) -> Vec<Choice> {
    let Some(rule) = view.rule(id) else { return choices_of_part(view, id) };
    let mut choices = Vec::new();
    for (number, arm) in rule.arms.iter().enumerate() {
        for (index, pattern) in arm.alternatives.iter().enumerate() {
            let letters = if arm.alternatives.len() > 1 { letters(index) } else { String::new() };
            let label = format!("{number}{letters}");
            let text = text(view, pattern);
            choices.push(Choice { number, label, text });
        }
    }
    choices
}

fn choices_of_part(view: &View<'_>, id: NonterminalId) -> Vec<Choice> {
    let branches = view.productions(id).iter().flat_map(|production| production.branches.first());
    let choices = branches.enumerate().map(|(number, branch)| {
        let text = match branch.kind {
            BranchKind::Arm | BranchKind::Alternative => &view.grammar.origins[branch.origin].text,
            BranchKind::Enter => "enter",
            BranchKind::Skip => "skip",
            BranchKind::Repeat => "go on",
            BranchKind::Stop | BranchKind::End => "stop",
        };
        Choice { number, label: number.to_string(), text: text.into() }
    });
    choices.collect()
}

/// Counts in letters: `a` to `z`, and then `aa`.
fn letters(index: usize) -> String {
    let before = (index / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'a' + (index % 26) as u8))
}

/// `pattern` in full, with its arguments filled in, and without what only shapes its value.
fn text(view: &View<'_>, pattern: &Pattern) -> String {
    match &pattern.kind {
        PatternKind::Terminal(id) => view.grammar.name_in_pattern(*id).into(),
        PatternKind::Rule(id) => view.names[(*id).into()].clone(),
        PatternKind::Sequence(items, _) if items.is_empty() => "()".into(),
        PatternKind::Sequence(items, _) => {
            items.iter().map(|item| atom(view, item)).collect::<Vec<_>>().join(" ")
        }
        PatternKind::Choice(alternatives) => alternatives
            .iter()
            .map(|alternative| text(view, alternative))
            .collect::<Vec<_>>()
            .join(" | "),
        PatternKind::Repeat(repeat) => repetition(view, repeat),
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => text(view, inner),
        PatternKind::Tighter(inner, _) => format!("tighter<{}>", text(view, inner)),
    }
}

fn atom(view: &View<'_>, pattern: &Pattern) -> String {
    match &pattern.kind {
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => atom(view, inner),
        PatternKind::Sequence(parts, _) | PatternKind::Choice(parts) if parts.len() > 1 => {
            format!("({})", text(view, pattern))
        }
        _ => text(view, pattern),
    }
}

fn repetition(view: &View<'_>, repeat: &Repeat) -> String {
    let Some(separator) = &repeat.separator else {
        let sign = match repeat.repetition {
            Repetition::Optional => '?',
            Repetition::Star => '*',
            Repetition::Plus => '+',
        };
        return format!("{}{sign}", atom(view, &repeat.item));
    };
    let one = if repeat.repetition == Repetition::Plus { "1" } else { "" };
    let trailing = if repeat.trailing { "_trailing" } else { "" };
    format!("list{one}{trailing}<{}, {}>", text(view, &repeat.item), text(view, separator))
}
