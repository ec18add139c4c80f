//! Checks the tokens that are declared in place, and plans their lexer.
//!
//! After this pass there is an exact automaton of all tokens.

pub mod alphabet;
pub mod checks;
mod code;
pub mod dfa;
mod minimal;
pub mod patterns;
mod plan;
mod regex;
mod shortcuts;
mod table;

pub use code::{Code, Edge, Step, StepId};
pub use minimal::{Accept, WIDE};
pub use plan::{Keywords, Plan};
pub use shortcuts::{Shortcuts, Signs};
pub use table::LexerTable;

use crate::diagnostic::Diagnostic;
use crate::util::CollectVec;
use crate::written::{Grammar, Lexer, Regex};
use dfa::Dfa;
use patterns::{Pattern, Patterns};

/// How the lexer tells the tokens apart.
pub struct Lexicon {
    pub patterns: Patterns,
    pub dfa: Dfa,
}

impl Lexicon {
    /// `None` if the lexer is the user's own, or in error.
    pub fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let &Lexer::InPlace { ref regexes, ignore_case } = &grammar.lexer else { return None };
        let patterns = patterns::patterns(grammar, regexes, ignore_case, diagnostics)?;
        let Some(dfa) = Dfa::new(&patterns) else {
            diagnostics.push(too_many_states(grammar, regexes, &patterns));
            return None;
        };
        Some(Self { patterns, dfa })
    }

    pub fn table(&self) -> LexerTable {
        LexerTable::new(&self.dfa, &self.patterns)
    }
}

/// Whether the grammar needs the runtime's `PlacedLexer`.
pub fn depends_on_place(grammar: &Grammar) -> bool {
    grammar.layout.is_some()
        || grammar.scanner.is_some()
        || grammar.terminals.iter().any(|terminal| terminal.placement.is_contextual())
}

/// Blames the pattern with which the automaton grows too large.
fn too_many_states(grammar: &Grammar, regexes: &[Regex], patterns: &[Pattern]) -> Diagnostic {
    let counts: Vec<usize> = (1..patterns.len()).collect_vec();
    let blamed = &patterns[counts.partition_point(|&count| Dfa::new(&patterns[..count]).is_some())];
    match (blamed.regex(), blamed.terminal) {
        (Some(regex), _) => Diagnostic::too_large(
            regexes[regex.index].span,
            "this regex needs too many lexer states",
        )
        .help("match only the token's start, and the rest with `extend = callback`"),
        (None, id) => {
            let span = id.map_or(grammar.name.span(), |id| grammar.terminals[id].span);
            Diagnostic::too_large(span, "its literals need too many lexer states")
                .help("match such text with a regex, and compare it in an action")
        }
    }
}
