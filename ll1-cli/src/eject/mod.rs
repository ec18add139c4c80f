//! `ll1 eject`: the table as a recursive-descent recogniser that needs no crate.
//!
//! [`structure`] turns productions into branches and loops, and [`code`] spells those in Rust.

mod code;
mod identifiers;
mod structure;

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::table::Table;
use ll1_runtime::tables::{ForkId, Verdict};

use crate::file::File;
use crate::options::Eject;
use crate::output::{Outcome, Output};
use crate::view::View;

pub fn run(file: &File, options: &Eject) -> Outcome {
    let call = file.only_call()?;
    let (grammar, analysis) = file.analysed(call)?;
    if !call.compiles() {
        return Err(file.refusal(call, "does not compile, so there is no parser to write out"));
    }
    let view = View::rewritten(grammar, analysis);
    let table = &analysis.table;
    if let Some(id) = view.names.ids().find(|&id| needs_stack(&view, table, id)) {
        return Err(Output::trouble(format!(
            "cannot eject `{}`: its `#[lookahead]` sees past the end of the rule, where \
             `#[greedy]` or a soft keyword makes the choice depend on the caller, and a function \
             cannot see its caller",
            view.names[view.plain.nonterminals[id].rule.into()]
        )));
    }
    let code = code::module(&view, table, &structure::functions(&view, table));
    file.deliver(code, options.output.as_deref())
}

/// Whether the parser, on finding that a guess from FOLLOW does not fit its stack, might go on with
/// a production that the guess had overruled. Without overruling, the input is wrong either way.
fn needs_stack(view: &View<'_>, table: &Table, id: NonterminalId) -> bool {
    let is_soft = |token| view.grammar.terminals[token].soft.is_some();
    let is_greedy = |production: u16| {
        let production = &view.productions(id)[usize::from(production)];
        production.last_resort.attribute().is_some() && view.sets.all_nullable(&production.symbols)
    };
    table.rows[id].forks.iter().any(|&(token, root)| {
        let fork = |id: ForkId| &table.forks[usize::from(id.0)];
        let mut open = vec![(root, is_soft(token))];
        let mut seen = std::collections::HashSet::new();
        while let Some((id, after_soft)) = open.pop() {
            for &(token, verdict) in &fork(id).edges {
                let has_soft = after_soft || is_soft(token);
                let overrules = |winner| {
                    fork(root).candidates.iter().any(|&rival| rival != winner && is_greedy(rival))
                };
                match verdict {
                    Verdict::Verify(winner) if has_soft || overrules(winner) => return true,
                    Verdict::Look(next) if seen.insert((next.0, has_soft)) => {
                        open.push((next, has_soft))
                    }
                    _ => {}
                }
            }
        }
        false
    })
}
