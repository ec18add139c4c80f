//! Puts a fault and its cure into words.

use proc_macro2::Span;

use super::cures::{Cure, freed_keyword};
use super::faults::{Fault, Kind};
use super::literals::raw_string;
use super::samples::Tokens;
use crate::diagnostic::{Diagnostic, enumerate, visible};
use crate::lexicon::patterns::PatternId;

/// A macro can show only the message of a warning, so that has the example and the cure.
pub fn warning(tokens: &Tokens<'_>, fault: &Fault, cure: Option<&Cure>) -> Diagnostic {
    let winner = name(tokens, fault.winner);
    let loser = name(tokens, fault.loser);
    let taker = if fault.kind == Kind::NeverWins { &winner } else { "it" };
    let example = match &fault.evidence {
        Some((_, reading)) => format!(
            "in `{}`, {taker} takes `{}`",
            visible(&reading.text),
            visible(&reading.text[reading.span.clone()])
        ),
        None => {
            let text = tokens.samples[fault.loser].as_ref().map(|sample| visible(&sample.text));
            format!("{winner} takes {}", text.map_or("its text".to_owned(), |it| format!("`{it}`")))
        }
    };
    let is_placed =
        [fault.winner, fault.loser].iter().any(|&id| tokens.patterns[id].is_contextual());
    let (blamed, problem) = match fault.kind {
        Kind::NeverWins if is_placed => {
            (fault.loser, format!("this regex never wins where {winner} is tried too: {example}"))
        }
        Kind::NeverWins => (fault.loser, format!("this regex never wins: {example}")),
        _ if tokens.is_skip(fault.winner) => {
            (fault.winner, format!("this skip can swallow {loser}: {example}"))
        }
        _ => (
            fault.winner,
            format!("{winner} wins where it does not fit, and {loser} does: {example}"),
        ),
    };
    let help = match cure {
        Some(Cure::Move) => format!("move it before {winner}"),
        Some(&Cure::Contextual(id)) => format!(
            "add `contextual {};`, so that it is tried only where it fits{}",
            tokens.patterns[id].terminal.map_or("", |it| tokens.grammar.terminal_name(it)),
            caveat(tokens, id)
        ),
        Some(Cure::Raw(ids)) => format!(
            "put `#[raw]` on {}, so that {} tried only where it fits, and nothing is skipped there",
            enumerate(ids.iter().map(|&id| name(tokens, id)), "and"),
            if ids.len() == 1 { "it is" } else { "each is" },
        ),
        Some(Cure::Skip(regex)) if tokens.patterns[fault.loser].is_contextual() => {
            format!("change its regex to `{}`", raw_string(regex))
        }
        Some(Cure::Skip(regex)) => format!(
            "change its regex to `{}`; the rules must then have {loser} wherever it may stand",
            raw_string(regex)
        ),
        None if tokens.blank.is_none() && tokens.item(fault.loser).is_none() => {
            format!("if a blank should keep {winner} and {loser} apart, add `skip r\"\\s+\";`")
        }
        None => format!(
            "no one change mends this: several tokens may need `contextual` or `#[raw]`, or {winner} \
            and {loser} need texts that tell them apart"
        ),
    };
    let site = if tokens.item(blamed).is_some() { "this item" } else { "the struct" };
    let message = format!(
        "{problem}\nhelp: {help}\nhelp: to give such inputs up, add `#[allow(lost_input)]` to {site}"
    );
    Diagnostic::warning(span(tokens, blamed), message)
}

fn caveat(tokens: &Tokens<'_>, id: PatternId) -> String {
    freed_keyword(tokens, id).map_or(String::new(), |keyword| {
        format!(
            "; it then also takes a keyword that does not fit, such as {}",
            name(tokens, keyword)
        )
    })
}

fn name(tokens: &Tokens<'_>, id: PatternId) -> String {
    match (tokens.patterns[id].terminal, tokens.item(id)) {
        (None, Some(skip)) => format!("`skip {}`", raw_string(&skip.pattern)),
        (token, _) => format!("`{}`", token.map_or("skip", |it| tokens.grammar.terminal_name(it))),
    }
}

fn span(tokens: &Tokens<'_>, id: PatternId) -> Span {
    let literal = tokens.patterns[id].terminal.map(|token| tokens.grammar.terminals[token].span);
    tokens.item(id).map(|item| item.span).or(literal).unwrap_or(tokens.grammar.name.span())
}
