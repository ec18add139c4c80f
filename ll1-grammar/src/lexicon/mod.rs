//! Checks the tokens that are declared in place, and plans their lexer.
//!
//! After this pass there is an exact automaton of all tokens. logos accepts every regex that is left
//! to it, and builds its own in reasonable time.

pub mod alphabet;
pub mod checks;
pub mod dfa;
mod division;
pub mod patterns;
mod regex;
mod shortcuts;
mod table;

use ll1_runtime::tables::Placement;

pub use division::Division;
pub use shortcuts::{Shortcuts, Signs};
pub use table::LexerTable;

use crate::diagnostic::Diagnostic;
use crate::util::SortedSet;
use crate::written::{Grammar, Lexer, Regex, TerminalId};
use dfa::{Dfa, StateId};
use patterns::{ParsedRegex, Pattern, Patterns, Text};
use shortcuts::{LiteralToken, Tokens};

/// How the lexer tells the tokens apart.
pub struct Lexicon {
    pub patterns: Patterns,
    pub dfa: Dfa,
    pub division: Division,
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
    /// `None` if the lexer is the user's own, or in error.
    pub fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let &Lexer::InPlace { ref regexes, ignore_case } = &grammar.lexer else { return None };
        let patterns = patterns::patterns(grammar, regexes, ignore_case, diagnostics)?;
        let Some(dfa) = Dfa::new(&patterns) else {
            diagnostics.push(too_many_states(grammar, regexes, &patterns));
            return None;
        };
        let parsed: Vec<&ParsedRegex> = patterns.iter().filter_map(Pattern::regex).collect();
        // Where a match depends on the text after it, the text of a literal proves nothing.
        let looks_ahead = parsed.iter().any(|it| !it.hir.properties().look_set().is_empty());
        let literals = patterns.iter().filter_map(|pattern| {
            let Text::Literal(letters) = &pattern.text else { return None };
            let id = pattern.terminal?;
            let text = grammar.terminals[id].literal.as_deref()?;
            let host = host(&dfa, &patterns, letters)
                .filter(|host| text.is_ascii() && !looks_ahead && host.is_plain());
            // Nor does it if a callback may change where the token ends.
            let host = host.map(|host| &regexes[host.index]).filter(|host| host.extend.is_none());
            Some(LiteralToken { id, text, keyword_of: host.and_then(|host| host.terminal) })
        });
        let literals: Vec<LiteralToken<'_>> = literals.collect();
        let tokens = Tokens { regexes, parsed: &parsed, literals: &literals, ignore_case };
        let shortcuts = Shortcuts::new(&tokens);
        let others = || literals.iter().filter(|literal| literal.keyword_of.is_none());
        let division = match depends_on_place(grammar) {
            true => Division::all_by_table(&patterns),
            false => {
                Division::new(&dfa, &patterns, regexes, others().map(|it| it.text.len()).sum())
            }
        };
        let keyword =
            |it: &LiteralToken<'_>| Some(Keyword { literal: it.id, token: it.keyword_of? });
        let keywords = literals.iter().filter_map(keyword).collect();
        let literals = others().map(|literal| literal.id).collect();
        Some(Self { patterns, dfa, division, keywords, literals, shortcuts })
    }

    pub fn table(&self) -> LexerTable {
        LexerTable::new(&self.dfa, &self.patterns)
    }
}

/// Whether the grammar needs the runtime's `PlacedLexer`.
pub fn depends_on_place(grammar: &Grammar) -> bool {
    grammar.layout.is_some()
        || grammar.scanner.is_some()
        || grammar.terminals.iter().any(|terminal| terminal.placement != Placement::Anywhere)
}

/// The first regex that matches all of a literal, if that is the same in every letter case.
fn host<'a>(dfa: &Dfa, patterns: &'a Patterns, letters: &[Vec<char>]) -> Option<&'a ParsedRegex> {
    let mut states = SortedSet::from_iter([StateId::START]);
    for cases in letters {
        let after = |&state: &StateId| {
            cases.iter().map(move |&it| dfa.next(state, dfa.alphabet.symbol(it)))
        };
        states = states.iter().flat_map(after).collect();
    }
    let first =
        |state| dfa.matches_at_end(state).iter().find(|&&id| patterns[id].regex().is_some());
    let hosts: SortedSet<_> = states.into_iter().map(first).collect();
    patterns[*hosts.first().copied().filter(|_| hosts.len() == 1)??].regex()
}

/// Blames the pattern with which the automaton grows too large.
fn too_many_states(grammar: &Grammar, regexes: &[Regex], patterns: &[Pattern]) -> Diagnostic {
    let counts: Vec<usize> = (1..patterns.len()).collect();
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
