//! What the macro says of a draft as it stands.

use std::collections::BTreeSet;

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::plain::NonterminalId;
use ll1_grammar::util::Idx;
use ll1_grammar::written::{AttributeId, Grammar, Options};
use ll1_grammar::{compile, resolve, syntax};

use crate::draft::Draft;
use crate::print;

/// Indices into the draft's rules, which are in the order of the analysed ones.
pub type Rules = BTreeSet<usize>;

/// The results of the analysis alone, which is much quicker than the reports.
pub struct Findings {
    /// One rule of each cycle.
    pub left_recursive: Rules,
    pub in_conflict: Rules,
    /// The rules with a `#[rewrite]` that settles nothing.
    pub idle_rewrite: Rules,
    pub idle_lookahead: Rules,
}

pub enum Reports {
    /// The rules that the errors point at.
    Refused(Rules),
    /// The rules with a warning that `#[allow(unused)]` would silence.
    Accepted(Rules),
}

/// `None` if the grammar is too large to be analysed.
pub fn analyse(draft: &Draft) -> Option<Findings> {
    let grammar = resolved(draft)?;
    let analysis = Analysis::new(&grammar);
    let rule = |id: NonterminalId| analysis.plain.nonterminals[id].rule.index();
    let idle = |attribute: fn(Options) -> Option<AttributeId>| -> Rules {
        let is_idle =
            |options: Options| attribute(options).is_some_and(|it| !analysis.used.contains(&it));
        grammar
            .rules
            .entries()
            .filter(|(_, it)| is_idle(it.options))
            .map(|(id, _)| id.index())
            .collect()
    };
    let cycles = analysis.left_recursions.iter();
    Some(Findings {
        left_recursive: cycles
            .filter_map(|it| it.corners.iter().map(|it| rule(it.nonterminal)).min())
            .collect(),
        in_conflict: analysis.table.conflicts.iter().map(|it| rule(it.nonterminal)).collect(),
        idle_rewrite: idle(|options| options.rewrite),
        idle_lookahead: idle(|it| it.lookahead.map(|it| it.1).or(it.search.map(|it| it.1))),
    })
}

pub fn report(draft: &Draft) -> Option<Reports> {
    let compilation = compile(print::body(draft).parse().ok()?);
    let (_, grammar) = compilation.written.as_ref()?;
    let pointed_at = |is_it: fn(&&Diagnostic) -> bool| -> Rules {
        let found = compilation.diagnostics.iter().filter(is_it);
        let places = found.flat_map(|it| it.labels.iter().map(|it| it.0).chain([it.place]));
        places.filter_map(|place| rule_at(grammar, place.line())).collect()
    };
    Some(match compilation.parser {
        Some(_) => Reports::Accepted(pointed_at(|it| it.message.contains("#[allow(unused)]"))),
        None => Reports::Refused(pointed_at(|it| it.is_error())),
    })
}

/// Whether the macro can build the lexer.
pub fn has_lexer(draft: &Draft) -> bool {
    resolved(draft).is_none_or(|grammar| Lexicon::new(&grammar, &mut Vec::new()).is_some())
}

fn resolved(draft: &Draft) -> Option<Grammar> {
    let mut diagnostics = Vec::new();
    let file = syntax::read(print::body(draft).parse().ok()?, &mut diagnostics)?;
    let (_, grammar, is_complete) = resolve::resolve(&file, &mut diagnostics);
    is_complete.then_some(grammar)
}

/// The index of the last rule that starts on or before `line`.
fn rule_at(grammar: &Grammar, line: usize) -> Option<usize> {
    grammar
        .rules
        .iter()
        .take_while(|it| grammar.origins[it.origin].place.line() <= line)
        .count()
        .checked_sub(1)
}
