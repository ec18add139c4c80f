//! Plans the lexer of a grammar whose tokens are the same in every place.

use ll1_runtime::tables::{Keywords as Encoding, Kind, Placement};

use super::code::{Code, code};
use super::dfa::{Dfa, StateId};
use super::minimal::Minimal;
use super::patterns::{Pattern, Patterns, Text};
use super::{LexerTable, Lexicon, Shortcuts};
use crate::util::{CollectVec, PushAll, SortedSet};
use crate::written::{Grammar, Regex};

/// So many slots for each keyword let most other words find an empty one at once.
const SLOTS_PER_KEYWORD: usize = 8;

/// The ways to find a token, from the fastest to the one that always works.
pub struct Plan {
    pub shortcuts: Shortcuts,
    pub code: Code,
    /// It knows no keywords, and nor do the two above.
    pub table: LexerTable,
    pub keywords: Keywords,
}

/// The literals that a named token also matches, as `[a-z]+` does `"while"`.
///
/// The lexer matches the token and then looks its text up. That is cheaper, above all to compile,
/// than an automaton that knows both. [`ll1_runtime::tables::Keywords`] explains the fields.
pub struct Keywords {
    /// Those named tokens.
    pub hosts: SortedSet<Kind>,
    pub slots: Vec<u8>,
    pub entries: Vec<u8>,
}

impl Plan {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, regexes: &[Regex], ignore_case: bool) -> Self {
        let Lexicon { patterns, dfa } = lexicon;
        // Where a match depends on the text after it, the text of a literal proves nothing.
        let mut parsed = patterns.iter().filter_map(Pattern::regex);
        let looks_ahead = parsed.any(|it| !it.hir.properties().look_set().is_empty());
        let keyword = |pattern: &Pattern| {
            let Text::Literal(letters) = &pattern.text else { return None };
            let id = pattern.terminal?;
            let text = grammar.terminals[id].literal.as_deref()?;
            let host = host(dfa, patterns, letters)?;
            let regex = host.regex()?;
            // Nor does it if a callback may change where the token ends.
            let is_sure = !looks_ahead && regex.is_plain() && regexes[regex.index].extend.is_none();
            let fits = text.is_ascii() && text.len() <= Encoding::LONGEST;
            let host = host.terminal.filter(|_| host.placement != Placement::Skip)?;
            (is_sure && fits).then_some((text, id.kind(), host.kind()))
        };
        let keywords = patterns.map(keyword);
        let dfa = dfa.with_literals(patterns, |id| keywords[id].is_none());
        let automaton = Minimal::new(&dfa, patterns, regexes);
        let shortcuts =
            Shortcuts::new(&automaton, |kind| keywords.iter().flatten().any(|it| it.2 == kind));
        let code = code(&automaton, &shortcuts.is_settled);
        let keywords: Vec<_> = keywords.iter().flatten().copied().collect_vec();
        let keywords = Keywords::new(&keywords, ignore_case);
        Self { shortcuts, code, table: LexerTable::new(&dfa, patterns), keywords }
    }
}

impl Keywords {
    /// Each keyword comes as its text, its kind, and that of its host.
    fn new(keywords: &[(&str, Kind, Kind)], ignore_case: bool) -> Self {
        let count = (keywords.len() * SLOTS_PER_KEYWORD).next_power_of_two();
        let mut slots = vec![0_u16; count];
        let mut entries = Vec::new();
        for (number, &(text, kind, _)) in (1..).zip(keywords) {
            let key = Encoding::key(text.as_bytes(), 0..text.len(), ignore_case);
            let mut slot = Encoding::hash(key) % count;
            while slots[slot] != 0 {
                slot = (slot + 1) % count;
            }
            slots[slot] = number;
            entries.push_all(key.to_le_bytes());
            entries.push_all(kind.0.to_le_bytes());
        }
        let slots = slots.into_iter().flat_map(u16::to_le_bytes).collect_vec();
        Self { hosts: keywords.iter().map(|&(_, _, host)| host).collect(), slots, entries }
    }
}

/// The first regex that matches all of a literal, if that is the same in every letter case.
fn host<'a>(dfa: &Dfa, patterns: &'a Patterns, letters: &[Vec<char>]) -> Option<&'a Pattern> {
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
    Some(&patterns[*hosts.first().copied().filter(|_| hosts.len() == 1)??])
}
