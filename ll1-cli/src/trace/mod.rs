//! `ll1 trace`: a run of the pushdown parser, a row per step, and then the parse tree.

mod backtrack;
mod input;
mod predictive;
mod steps;
mod tree;

use ll1_grammar::Parser;
use ll1_grammar::analysis::Analysis;
use ll1_grammar::encode::Encoded;
use ll1_grammar::written::{Grammar, Lexer, RuleId};
use ll1_runtime::tables::{NodeId, Tables};

use crate::file::File;
use crate::layout::suggestion;
use crate::options::Trace;
use crate::output::{Outcome, Output};
use crate::view::View;
use input::Input;

pub fn run(file: &File, options: &Trace) -> Outcome {
    let call = file.only_call()?;
    let (grammar, analysis) = file.analysed(call)?;
    let parser = call.compilation.parser.as_ref();
    if options.backtrack {
        if grammar.starts().next().is_none() || has_unknown_parts(grammar) {
            return Err(file.refusal(call, "is incomplete, so it cannot be run"));
        }
        let view = View::written(grammar, analysis);
        let start = start(grammar, options)?;
        backtrack::refuse_left_recursion(&view, start)?;
        return Ok(backtrack::run(
            &view,
            start,
            &Input::read(grammar, parser.map(|it| entry(grammar, analysis, it, start)), options)?,
            options.max_steps,
        ));
    }
    let Some(parser) = parser else {
        let consequence = "does not compile, so it has no table to run; \
            `--backtrack` runs any grammar without left recursion";
        return Err(file.refusal(call, consequence));
    };
    let start = start(grammar, options)?;
    let entry = entry(grammar, analysis, parser, start);
    Ok(predictive::run(
        grammar,
        analysis,
        entry,
        start,
        &Input::read(grammar, Some(entry), options)?,
    ))
}

/// The runtime's tables, and the node of `start` in them.
fn entry(
    grammar: &Grammar,
    analysis: &Analysis,
    parser: &Parser,
    start: RuleId,
) -> (&'static Tables, NodeId) {
    let tables = Encoded::new(grammar, analysis, &parser.automaton, &parser.machine)
        .expect("the same tables have been made for `parser`");
    let node = parser.automaton.starts[grammar.starts().take_while(|&id| id != start).count()];
    (tables.leak(grammar, analysis), node)
}

/// What an error leaves unknown becomes a terminal that no input can have.
fn has_unknown_parts(grammar: &Grammar) -> bool {
    let has_regex = |id| match &grammar.lexer {
        Lexer::InPlace { regexes, .. } => regexes.iter().any(|regex| regex.terminal == Some(id)),
        Lexer::Own(_) => false,
    };
    let mut others: Vec<_> = grammar.scanner.iter().flat_map(|it| it.tokens.clone()).collect();
    others.extend(grammar.layout.iter().flat_map(|it| [it.newline, it.indent, it.dedent]));
    grammar.terminals.entries().filter(|&(id, _)| grammar.is_for_rules(id)).any(|(id, terminal)| {
        terminal.literal.is_none()
            && terminal.variant.is_none()
            && !has_regex(id)
            && !others.contains(&id)
    })
}

fn start(grammar: &Grammar, options: &Trace) -> Outcome<RuleId> {
    let name = |id: RuleId| grammar.rules[id].name.as_str();
    let wanted = options.start.as_deref();
    grammar.starts().find(|&id| wanted.is_none_or(|wanted| wanted == name(id))).ok_or_else(|| {
        let wanted = wanted.unwrap_or_default();
        let known = Vec::from_iter(grammar.starts().map(name));
        let suggestion = suggestion(wanted, &known);
        Output::trouble(format!("`{}` has no `pub rule {wanted}`; {suggestion}", grammar.name))
    })
}
