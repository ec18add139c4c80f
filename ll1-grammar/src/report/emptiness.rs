//! Errors about what matches too little: nothing where something is needed, or no input at all.

use super::words::Words;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::limits;
use crate::plain::NonterminalId;
use crate::util::graph::{self, Graph};
use crate::written::{Pattern, PatternKind, Repeat, Repetition, RuleId};

/// A note follows this many rules to say why something can be empty.
const REASONS: usize = 4;

pub fn errors(words: Words<'_>) -> Vec<Diagnostic> {
    let facts = &words.analysis.facts;
    let mut errors: Vec<Diagnostic> =
        facts.unproductive.iter().map(|cycle| endless(words, cycle)).collect();
    for (id, rule) in words.grammar.rules.entries() {
        rule.walk(|pattern| match &pattern.kind {
            PatternKind::Repeat(repeat) if facts.repeats_empty(repeat) => {
                errors.push(empty_item(words, pattern, repeat))
            }
            _ => {}
        });
        let operators =
            rule.arms.iter().filter(|arm| arm.operator.is_some()).flat_map(|arm| &arm.alternatives);
        for side in operators.filter(|side| facts.is_empty_operator(side, id)) {
            let message = format!("this operator of {} can be empty", words.rule(id));
            let error = Diagnostic::error(words.place(side.origin), message)
                .note("the parser could apply it again and again without reading a token");
            errors.push(with_reasons(words, error, &side.items()[1]));
        }
    }
    errors
}

fn endless(words: Words<'_>, cycle: &[RuleId]) -> Diagnostic {
    let (first, rule) = (words.rule(cycle[0]), &words.grammar.rules[cycle[0]]);
    let all = |conjunction| enumerate(cycle.iter().map(|&rule| words.rule(rule)), conjunction);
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
    Diagnostic::error(words.place(rule.origin), format!("{first} matches no finite input"))
        .note(note)
        .help(help)
}

fn empty_item(words: Words<'_>, pattern: &Pattern, repeat: &Repeat) -> Diagnostic {
    let (whole, place) = (words.quote(pattern.origin), words.place(pattern.origin));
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
    // A `?`, `*` or `+` is the last token.
    let place = if repeat.separator.is_some() { place } else { place.last.into() };
    let is_item = words.analysis.facts.is_nullable(&repeat.item);
    let empty = repeat.separator.as_ref().filter(|_| !is_item).unwrap_or(&repeat.item);
    let error = with_reasons(words, Diagnostic::error(place, message).note(note), empty);
    error
        .help(format!("change {} so that it matches at least one token", words.quote(empty.origin)))
}

/// Adds notes that say why `pattern` can be empty.
fn with_reasons(words: Words<'_>, mut error: Diagnostic, pattern: &Pattern) -> Diagnostic {
    let (facts, notes) = (&words.analysis.facts, error.notes.len());
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop().filter(|_| error.notes.len() < notes + REASONS) {
        match &pattern.kind {
            PatternKind::Rule(id) => {
                let side = facts.empty_alternative[*id]
                    .and_then(|index| words.grammar.rules[*id].alternatives().nth(index));
                let Some(side) = side else { continue };
                let note = format!(
                    "{} can be empty, by its arm {}",
                    words.rule(*id),
                    words.cite(side.origin)
                );
                if !error.notes.contains(&note) {
                    error = error.note(note).label(words.place(side.origin), "this can be empty");
                    open.push(side);
                }
            }
            PatternKind::Choice(sides) => {
                open.extend(sides.iter().find(|side| facts.is_nullable(side)))
            }
            PatternKind::Repeat(repeat) => {
                open.extend((repeat.repetition == Repetition::Plus).then_some(&repeat.item))
            }
            _ => open.extend(pattern.children().collect::<Vec<_>>().into_iter().rev()),
        }
    }
    if error.notes.len() == notes {
        error = error.note(format!("nothing in {} needs a token", words.quote(pattern.origin)));
    }
    error
}

/// Rules that double at each level can need more steps for their shortest input than any machine has.
pub fn shortest_is_too_long(words: Words<'_>) -> Option<Diagnostic> {
    let (plain, sets) = (&words.analysis.plain, &words.analysis.sets);
    let shortest = |id: NonterminalId| {
        sets.shortest[id].map(|shortest| &plain.nonterminals[id].productions[shortest.production])
    };
    let parts: Graph<NonterminalId> = plain
        .nonterminals
        .ids()
        .map(|id| shortest(id).iter().flat_map(|production| production.nonterminals()).collect())
        .collect();
    let mut steps = parts.map(|_| 0);
    let culprit = graph::components(&parts).into_iter().flatten().find(|&id| {
        steps[id] = shortest(id).map_or(0, |production| production.symbols.len())
            + parts[id].iter().map(|&part| steps[part]).sum::<usize>();
        steps[id] > limits::SHORTEST_PARSE
    });
    let rule = plain.nonterminals[culprit?].rule;
    let excess = format!(
        "even the shortest input for {} takes more than {} steps to parse",
        words.rule(rule),
        limits::SHORTEST_PARSE
    );
    Some(Diagnostic::too_large(words.place(words.grammar.rules[rule].origin), excess))
}
