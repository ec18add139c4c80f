//! `ll1 trace`: a run of the pushdown parser, a row per step, and then the parse tree.

mod backtrack;
mod input;
mod predictive;
mod steps;
mod tree;

use ll1_grammar::written::{Grammar, Lexer, RuleId};

use crate::file::File;
use crate::layout::suggestion;
use crate::options::Trace;
use crate::output::{Outcome, Output};
use crate::view::View;
use input::Input;

pub fn run(file: &File, options: &Trace) -> Outcome {
    let call = file.only_call()?;
    let (grammar, analysis) = file.analysed(call)?;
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
            &Input::read(grammar, options)?,
            options.max_steps,
        ));
    }
    let Some(parser) = &call.compilation.parser else {
        let consequence = "does not compile, so it has no table to run; \
            `--backtrack` runs any grammar without left recursion";
        return Err(file.refusal(call, consequence));
    };
    let start = start(grammar, options)?;
    Ok(predictive::run(grammar, analysis, parser, start, &Input::read(grammar, options)?))
}

/// What an error leaves unknown becomes a terminal that no input can have.
fn has_unknown_parts(grammar: &Grammar) -> bool {
    let has_regex = |id| match &grammar.lexer {
        Lexer::InPlace { regexes, .. } => regexes.iter().any(|regex| regex.terminal == Some(id)),
        Lexer::Own(_) => false,
    };
    grammar.terminals.entries().skip(1).any(|(id, terminal)| {
        terminal.literal.is_none() && terminal.variant.is_none() && !has_regex(id)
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
