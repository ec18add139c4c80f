//! `ll1 trace`: a run of the pushdown parser, a row per step, and then the parse tree.

mod backtrack;
mod input;
mod predictive;
mod steps;
mod tree;

use ll1_grammar::written::{Grammar, Lexer};

use crate::file::File;
use crate::options::Trace;
use crate::output::Outcome;
use crate::runner::{entry, find_start};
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
        let start = find_start(grammar, options.start.as_deref())?;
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
    let start = find_start(grammar, options.start.as_deref())?;
    let entry = entry(grammar, analysis, parser, start);
    Ok(predictive::run(
        grammar,
        analysis,
        entry,
        start,
        &Input::read(grammar, Some(entry), options)?,
    ))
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
