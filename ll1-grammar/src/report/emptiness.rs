//! Errors about what matches too little: nothing where something is needed, or no input at all.

use super::operators::levels;
use super::preference;
use super::reporter::Reporter;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::limits;
use crate::plain::NonterminalId;
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, PushAll};
use crate::written::{Pattern, PatternKind, Repeat, Repetition, RuleId, Search};

/// A note follows this many rules to say why something can be empty.
const REASONS: usize = 4;

pub fn errors(reporter: Reporter<'_>) -> Vec<Diagnostic> {
    let facts = &reporter.analysis.facts;
    let mut errors: Vec<Diagnostic> =
        facts.unproductive.iter().map(|cycle| unproductive(reporter, cycle)).collect_vec();
    for (id, rule) in reporter.grammar.rules.entries() {
        rule.walk(|pattern| match &pattern.kind {
            PatternKind::Repeat(repeat) if facts.repeats_empty(repeat, rule.options) => {
                errors.push(empty_item(reporter, id, pattern, repeat))
            }
            _ => {}
        });
        let operators =
            rule.arms.iter().filter(|arm| arm.operator.is_some()).flat_map(|arm| &arm.alternatives);
        for alternative in operators.filter(|alternative| facts.is_empty_operator(alternative, id))
        {
            let message = format!("this operator of {} can be empty", reporter.rule(id));
            let error = Diagnostic::error(reporter.place(alternative.origin), message)
                .note("the parser could apply it again and again without reading a token");
            errors.push(with_reasons(reporter, error, &alternative.items()[1]));
        }
    }
    errors
}

/// The error for a cycle of rules that match no finite input.
fn unproductive(reporter: Reporter<'_>, cycle: &[RuleId]) -> Diagnostic {
    let first = reporter.rule(cycle[0]);
    let rule = &reporter.grammar.rules[cycle[0]];
    let all = |conjunction| enumerate(cycle.iter().map(|&rule| reporter.rule(rule)), conjunction);
    let (note, help) = match cycle {
        [_] => (
            format!("each of its arms needs another {first}, so it can never end"),
            format!("add an arm without {first}"),
        ),
        _ => (
            format!(
                "each arm of {} needs one of these rules again, so none can ever end",
                all("and")
            ),
            format!("give {} an arm without them", all("or")),
        ),
    };
    Diagnostic::error(reporter.place(rule.origin), format!("{first} matches no finite input"))
        .note(note)
        .help(help)
}

fn empty_item(
    reporter: Reporter<'_>,
    rule: RuleId,
    pattern: &Pattern,
    repeat: &Repeat,
) -> Diagnostic {
    let whole = reporter.quote(pattern.origin);
    let place = reporter.place(pattern.origin);
    let (message, note) = match (repeat.repetition, &repeat.separator) {
        (Repetition::Optional, _) => (
            format!("{whole} makes optional what can already be empty"),
            "where there is nothing, the parser cannot tell whether it is absent, or there and empty",
        ),
        (_, None) => (
            format!("{whole} repeats something that can be empty"),
            "the parser could go round again and again without reading a token",
        ),
        (_, Some(_)) => (
            format!("{whole} lists something that can be empty"),
            "the parser cannot tell how many items and separators there are",
        ),
    };
    // The error points at the `?`, `*` or `+`, which is the last token, or at the whole of a list.
    let place = if repeat.separator.is_some() { place } else { place.last.into() };
    let is_item = reporter.analysis.facts.is_nullable(&repeat.item);
    let empty = repeat.separator.as_ref().filter(|_| !is_item).unwrap_or(&repeat.item);
    let error = with_reasons(reporter, Diagnostic::error(place, message).note(note), empty);
    let error = error.help(format!(
        "change {} so that it matches at least one token",
        reporter.quote(empty.origin)
    ));
    if repeat.repetition != Repetition::Optional || levels::has_loose_operand(reporter, rule) {
        return error;
    }
    let fix = preference::fix(reporter, Some(rule), Search::PreferFirst, None);
    error.help(format!("or {}: it then counts as there and empty", fix.words))
}

/// Adds notes that say why `pattern` can be empty.
fn with_reasons(reporter: Reporter<'_>, mut error: Diagnostic, pattern: &Pattern) -> Diagnostic {
    let facts = &reporter.analysis.facts;
    let notes_before = error.notes.len();
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop().filter(|_| error.notes.len() < notes_before + REASONS) {
        match &pattern.kind {
            PatternKind::Rule(id) => {
                let alternative = facts.empty_alternative[*id]
                    .and_then(|index| reporter.grammar.rules[*id].alternatives().nth(index));
                let Some(alternative) = alternative else { continue };
                let note = format!(
                    "{} can be empty, by its arm {}",
                    reporter.rule(*id),
                    reporter.cite(alternative.origin)
                );
                if !error.notes.contains(&note) {
                    error = error
                        .note(note)
                        .label(reporter.place(alternative.origin), "this can be empty");
                    open.push(alternative);
                }
            }
            PatternKind::Choice(alternatives) => open
                .push_all(alternatives.iter().find(|alternative| facts.is_nullable(alternative))),
            PatternKind::Repeat(repeat) => {
                open.push_all((repeat.repetition == Repetition::Plus).then_some(&repeat.item))
            }
            _ => open.push_all(pattern.children().collect_vec().into_iter().rev()),
        }
    }
    if error.notes.len() == notes_before {
        error = error.note(format!("nothing in {} needs a token", reporter.quote(pattern.origin)));
    }
    error
}

/// The error for a rule whose shortest input takes too many steps. With `a → b b`, `b → c c` and so
/// on, a small grammar can need more than any machine has.
pub fn shortest_is_too_long(reporter: Reporter<'_>) -> Option<Diagnostic> {
    let plain = &reporter.analysis.plain;
    let sets = &reporter.analysis.sets;
    let shortest = |id: NonterminalId| {
        sets.shortest[id].map(|shortest| &plain.nonterminals[id].productions[shortest.production])
    };
    let parts: Graph<NonterminalId> = plain
        .nonterminals
        .ids()
        .map(|id| {
            shortest(id).iter().flat_map(|production| production.nonterminals()).collect_vec()
        })
        .collect();
    // The shortest productions form no cycle, so each nonterminal comes after its parts.
    let mut steps = parts.map(|_| 0);
    let culprit = graph::components(&parts).into_iter().flatten().find(|&id| {
        steps[id] = shortest(id).map_or(0, |production| production.symbols.len())
            + parts[id].iter().map(|&part| steps[part]).sum::<usize>();
        steps[id] > limits::SHORTEST_PARSE
    });
    let rule = plain.nonterminals[culprit?].rule;
    let excess = format!(
        "even the shortest input for {} takes more than {} steps to parse",
        reporter.rule(rule),
        limits::SHORTEST_PARSE
    );
    Some(Diagnostic::too_large(reporter.place(reporter.grammar.rules[rule].origin), excess))
}
