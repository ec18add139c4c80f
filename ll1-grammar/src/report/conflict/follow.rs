//! Says how a token comes to follow a choice.

use crate::diagnostic::Diagnostic;
use crate::plain::{Nonterminal, NonterminalId, Position, Role};
use crate::report::example::Route;
use crate::report::words::Words;
use crate::written::{OriginId, TerminalId};

/// A longer chain of rules loses its middle.
const LINKS: usize = 6;

/// Adds the note, and a label on the place where `token` follows.
pub fn add_chain(
    words: Words<'_>,
    error: Diagnostic,
    route: &Route,
    goal: NonterminalId,
    token: TerminalId,
) -> Diagnostic {
    let Some((source, next)) = route.follower else { return error };
    let (nonterminals, token) = (&words.analysis.plain.nonterminals, words.any_of([token]));
    let entered = |step: usize| {
        &nonterminals[route.steps.get(step + 1).map_or(goal, |position| position.nonterminal)]
    };
    let mut lines = vec![format!(
        "{token} can also come next, after {} in {}{}",
        name(words, entered(source)),
        words.cite(origin(words, route.steps[source])),
        next.nonterminal().map(|id| role_of_next(words, &nonterminals[id])).unwrap_or_default(),
    )];

    let mut outer = entered(source);
    for step in source + 1..route.steps.len() {
        let inner = entered(step);
        if (inner.role == Role::Rule || step + 1 == route.steps.len())
            && (inner.origin != outer.origin || outer.role == Role::Operand)
        {
            let arm = origin(words, route.steps[step]);
            let subject =
                if outer.role == Role::Operand { words.quote(arm) } else { name(words, outer) };
            let line = words.place(arm).line();
            lines.push(format!("and {subject} can end with {} (line {line})", name(words, inner)));
            outer = inner;
        }
    }
    if lines.len() > LINKS {
        lines.splice(LINKS / 2..lines.len() - 2, ["…".to_owned()]);
    }
    let place = words.place(origin(words, route.steps[source]));
    error.note(lines.join(",\n")).label(place, format!("{token} can follow here"))
}

/// The text that holds `position`.
fn origin(words: Words<'_>, Position { nonterminal: id, production, .. }: Position) -> OriginId {
    let nonterminal = &words.analysis.plain.nonterminals[id];
    nonterminal.productions[production]
        .branches
        .first()
        .map_or(nonterminal.origin, |branch| branch.origin)
}

fn name(words: Words<'_>, nonterminal: &Nonterminal) -> String {
    match nonterminal.role {
        Role::Rule => words.rule(nonterminal.rule),
        Role::Operand => "an operand".to_owned(),
        _ => words.quote(nonterminal.origin),
    }
}

fn role_of_next(words: Words<'_>, next: &Nonterminal) -> String {
    match next.role {
        Role::Part if next.output.is_none() => {
            format!(", in another round of {}", words.quote(next.origin))
        }
        Role::Rule | Role::Part => format!(", as the start of {}", name(words, next)),
        Role::Operators | Role::Tighter => format!(", as an operator of {}", words.rule(next.rule)),
        Role::RecursionTail => {
            format!(", where a left-recursive arm of {} goes on", words.rule(next.rule))
        }
        Role::Operand | Role::Operator(_) | Role::Suffix => String::new(),
    }
}
