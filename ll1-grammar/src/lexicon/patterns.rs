//! The literals, `token`s and `skip`s of a grammar, in the order in which they win at equal length.

use ll1_runtime::tables::Placement;
use regex_syntax::hir::Hir;

use super::regex;
use crate::diagnostic::Diagnostic;
use crate::util::{CollectVec, IndexVec, indices};
use crate::written::{Grammar, Regex, TerminalId};

indices! {
    /// The literals come first, and then the regexes in their order.
    PatternId;
}

pub type Patterns = IndexVec<PatternId, Pattern>;

pub struct Pattern {
    /// `None` for a `skip` without a name.
    pub terminal: Option<TerminalId>,
    pub placement: Placement,
    pub text: Text,
}

pub enum Text {
    /// For each of its characters, all that may stand for it.
    Literal(Vec<Vec<char>>),
    Regex(Box<ParsedRegex>),
}

pub struct ParsedRegex {
    /// Among the grammar's regexes.
    pub index: usize,
    pub hir: Hir,
    pub not_before: Option<Hir>,
}

/// `None` if some regex is in error.
pub fn patterns(
    grammar: &Grammar,
    regexes: &[Regex],
    ignore_case: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Patterns> {
    let mut patterns = Patterns::default();
    for (id, terminal) in grammar.terminals.entries() {
        let Some(literal) = &terminal.literal else { continue };
        let letters = literal.chars().map(|letter| regex::cases(letter, ignore_case));
        let text = Text::Literal(letters.collect_vec());
        patterns.push(Pattern { terminal: Some(id), placement: terminal.placement, text });
    }
    let earlier_errors = diagnostics.len();
    for (index, item) in regexes.iter().enumerate() {
        let hir = regex::parse(item, diagnostics);
        let not_before = regex::parse_not_before(item, diagnostics);
        let Some(hir) = hir else { continue };
        let placement = item.terminal.map_or(Placement::Skip, |id| grammar.terminals[id].placement);
        let text = Text::Regex(Box::new(ParsedRegex { index, hir, not_before }));
        patterns.push(Pattern { terminal: item.terminal.or(item.leaf), placement, text });
    }
    (diagnostics.len() == earlier_errors).then_some(patterns)
}

impl Pattern {
    pub fn regex(&self) -> Option<&ParsedRegex> {
        match &self.text {
            Text::Regex(regex) => Some(regex),
            Text::Literal(_) => None,
        }
    }

    /// Whether it is tried only where it fits.
    pub fn is_contextual(&self) -> bool {
        self.placement.is_contextual()
    }
}

impl ParsedRegex {
    /// Whether its match is the longest, whatever follows.
    pub fn is_plain(&self) -> bool {
        self.not_before.is_none() && !regex::is_lazy(&self.hir)
    }
}
