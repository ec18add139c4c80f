//! Says how a token comes to follow a choice.

use super::inputs::{WIDTH, width};
use crate::diagnostic::Diagnostic;
use crate::plain::{Nonterminal, NonterminalId, Position, Role};
use crate::report::example::{Follower, Route};
use crate::report::reporter::Reporter;
use crate::util::PushAll;
use crate::written::{OriginId, TerminalId};

/// A longer chain of rules loses its middle.
const LINKS: usize = 6;

/// Adds the note, and a label on the place where `token` follows.
pub fn add_chain(
    reporter: Reporter<'_>,
    error: Diagnostic,
    route: &Route,
    goal: NonterminalId,
    token: TerminalId,
) -> Diagnostic {
    let Some(Follower { step: source, symbol: next }) = route.follower else { return error };
    let nonterminals = &reporter.analysis.plain.nonterminals;
    let token = reporter.any_of([token]);
    // The nonterminal that a step of the route leads into.
    let entered = |step: usize| {
        &nonterminals[route.steps.get(step + 1).map_or(goal, |position| position.nonterminal)]
    };
    let around = origin(reporter, route.steps[source]);
    let after = match entered(source).role {
        // The text around an operator is its own arm.
        Role::Operator(_) => reporter.cite(around),
        _ => format!("{} in {}", name(reporter, entered(source)), reporter.cite(around)),
    };
    let role = next.nonterminal().and_then(|id| role_of_next(reporter, &nonterminals[id]));
    let mut lines = vec![format!("{token} can also come next, after {after}")];
    match role {
        Some(role) if width(&lines[0]) + width(&role) < WIDTH => lines[0] += &format!(", {role}"),
        role => lines.push_all(role),
    }

    let mut outer = entered(source);
    for step in source + 1..route.steps.len() {
        let inner = entered(step);
        if (inner.role == Role::Rule || step + 1 == route.steps.len())
            && (inner.origin != outer.origin || outer.role == Role::Operand)
        {
            let arm = origin(reporter, route.steps[step]);
            let subject = if outer.role == Role::Operand {
                reporter.quote(arm)
            } else {
                name(reporter, outer)
            };
            let line = reporter.place(arm).line();
            lines.push(format!(
                "and {subject} can end with {} (line {line})",
                name(reporter, inner)
            ));
            outer = inner;
        }
    }
    if lines.len() > LINKS {
        lines.splice(LINKS / 2..lines.len() - 2, ["…".to_owned()]);
    }
    let place = reporter.place(around);
    error.note(lines.join(",\n")).label(place, format!("{token} can follow here"))
}

/// The text that holds `position`.
pub fn origin(reporter: Reporter<'_>, position: Position) -> OriginId {
    let plain = &reporter.analysis.plain;
    match plain.production_at(position).branches.first() {
        Some(branch) => branch.origin,
        None => plain.nonterminals[position.nonterminal].origin,
    }
}

fn name(reporter: Reporter<'_>, nonterminal: &Nonterminal) -> String {
    match nonterminal.role {
        Role::Rule => reporter.rule(nonterminal.rule),
        Role::Operand => "an operand".to_owned(),
        _ => reporter.quote(nonterminal.origin),
    }
}

fn role_of_next(reporter: Reporter<'_>, next: &Nonterminal) -> Option<String> {
    Some(match next.role {
        Role::Part if next.output.is_none() => {
            format!("in another round of {}", reporter.quote(next.origin))
        }
        Role::Rule | Role::Part => format!("as the start of {}", name(reporter, next)),
        Role::Operators | Role::Tighter => {
            format!("as an operator of {}", reporter.rule(next.rule))
        }
        Role::RecursionTail => {
            format!("where a left-recursive arm of {} goes on", reporter.rule(next.rule))
        }
        Role::Operand | Role::Operator(_) | Role::Suffix => return None,
    })
}
