//! Checks the tokens that are declared in place, and finds the shortcuts that their lexer can take.
//!
//! After this pass logos accepts every regex, and builds its automaton in reasonable time.

mod overlap;
mod regex;
mod shortcuts;

use regex_syntax::hir::Hir;

pub use shortcuts::{Shortcuts, Signs};

use crate::diagnostic::Diagnostic;
use crate::written::{Grammar, Lexer, Regex, TerminalId};
use overlap::Overlap;
use shortcuts::{LiteralToken, Tokens};

/// How the lexer tells the tokens apart.
#[derive(Default)]
pub struct Lexicon {
    pub keywords: Vec<Keyword>,
    /// The other literals.
    pub literals: Vec<TerminalId>,
    pub shortcuts: Shortcuts,
}

/// A literal that a named token also matches, as `[a-z]+` does `"while"`.
///
/// The lexer matches the token and then compares its text. That is cheaper, above all to compile,
/// than an automaton that knows both.
pub struct Keyword {
    pub literal: TerminalId,
    pub token: TerminalId,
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
            // A callback may change where a token ends, so its text proves nothing.
            let winner = overlap.winner(text, ignore_case).map(|index| &regexes[index]);
            let keyword_of =
                winner.filter(|regex| regex.extend.is_none()).and_then(|regex| regex.terminal);
            Some(LiteralToken { id, text, keyword_of })
        });
        let literals: Vec<LiteralToken<'_>> = literals.collect();
        let tokens = Tokens { regexes, parsed: &parsed, literals: &literals, ignore_case };
        let mut lexicon = Self { shortcuts: Shortcuts::new(&tokens), ..Self::default() };
        for literal in &literals {
            match literal.keyword_of {
                Some(token) => lexicon.keywords.push(Keyword { literal: literal.id, token }),
                None => lexicon.literals.push(literal.id),
            }
        }
        lexicon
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
