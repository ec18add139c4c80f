//! Checks the tokens that are declared in place, and finds the shortcuts that their lexer can take.
//!
//! After this pass logos accepts every regex, and builds its automaton in reasonable time.

mod overlap;
mod regex;
mod shortcuts;

use regex_syntax::hir::Hir;

pub use shortcuts::Shortcuts;

use crate::diagnostic::Diagnostic;
use crate::written::{Grammar, Lexer, Regex, TerminalId};
use overlap::Overlap;
use shortcuts::Tokens;

/// How the lexer tells the tokens apart.
#[derive(Default)]
pub struct Lexicon {
    /// Literals that a named token also matches, with that token. Comparing its text is cheaper,
    /// above all to compile, than an automaton that knows both.
    pub keywords: Vec<(TerminalId, TerminalId)>,
    /// The other literals.
    pub literals: Vec<TerminalId>,
    pub shortcuts: Shortcuts,
}

impl Lexicon {
    pub fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let &Lexer::InPlace { ref regexes, ignore_case } = &grammar.lexer else {
            return Self::default();
        };
        let parsed: Vec<Hir> =
            regexes.iter().filter_map(|regex| regex::parse(regex, diagnostics)).collect();
        if parsed.len() < regexes.len() {
            return Self::default();
        }
        let overlap = match Overlap::new(&parsed) {
            Ok(overlap) => overlap,
            Err(index) => {
                diagnostics.push(too_many_states(&regexes[index]));
                return Self::default();
            }
        };
        diagnostics.extend(overlap.shadowed(&parsed).map(|index| never_matches(&regexes[index])));

        let literals = grammar.terminals.entries().filter_map(|(id, terminal)| {
            let text = terminal.literal.as_deref()?;
            let host = overlap.winner(text, ignore_case).map(|host| &regexes[host]);
            Some((
                id,
                text,
                host.filter(|host| host.extend.is_none()).and_then(|host| host.terminal),
            ))
        });
        let literals: Vec<_> = literals.collect();
        Self {
            keywords: literals.iter().filter_map(|&(id, _, host)| Some((id, host?))).collect(),
            literals: literals
                .iter()
                .filter(|(.., host)| host.is_none())
                .map(|&(id, ..)| id)
                .collect(),
            shortcuts: Shortcuts::new(&Tokens {
                regexes,
                parsed: &parsed,
                literals: &literals,
                ignore_case,
            }),
        }
    }
}

fn too_many_states(regex: &Regex) -> Diagnostic {
    Diagnostic::too_large(regex.span, "this regex needs too many lexer states")
        .help("match only the token's start, and the rest with `extend = callback`")
}

fn never_matches(regex: &Regex) -> Diagnostic {
    let message =
        "this regex never wins: earlier ones match all that it does, so move it before them";
    Diagnostic::warning(regex.span, message)
}
