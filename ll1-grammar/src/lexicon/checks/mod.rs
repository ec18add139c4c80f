//! Warns of tokens that the lexer cannot find where the rules want them.

use super::Lexicon;
use super::dfa::StateId;
use crate::diagnostic::Diagnostic;
use crate::util::{IndexVec, graph};
use crate::written::{Grammar, Lexer};

pub fn check(grammar: &Grammar, lexicon: &Lexicon) -> Vec<Diagnostic> {
    let Lexer::InPlace { regexes, .. } = &grammar.lexer else { return Vec::new() };
    let Lexicon { dfa, patterns, .. } = lexicon;
    let is_reached = graph::reachable(&dfa.graph(), [StateId::START]);
    let mut wins = IndexVec::filled(false, patterns.len());
    for (_, state) in dfa.states.entries().filter(|&(id, _)| is_reached[id]) {
        // Literals are meant to beat regexes.
        for &id in state.matches.iter().filter(|&&id| patterns[id].regex().is_some()) {
            wins[id] = true;
            if !patterns[id].is_contextual() && dfa.not_before[id].is_none() {
                break;
            }
        }
    }
    let losers = patterns.entries().filter(|&(id, pattern)| !wins[id] && !pattern.is_contextual());
    let message =
        "this regex never wins: earlier ones match all that it does, so move it before them";
    losers
        .filter_map(|(_, pattern)| pattern.regex())
        .map(|regex| Diagnostic::warning(regexes[regex.index].span, message))
        .collect()
}
