//! `ll1 eject`: the table as a recursive-descent recogniser that needs no crate.
//!
//! [`structure`] turns productions into branches and loops, and [`code`] spells those in Rust.

mod code;
mod identifiers;
mod structure;

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::table::{Fork, Table};
use ll1_runtime::tables::{Decision, ForkId, Test};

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
    if let Some(id) = view.names.ids().find(|&id| needs_stack(table, id)) {
        let nonterminal = &view.plain.nonterminals[id];
        let reason = match nonterminal.options.search {
            Some((search, _)) => {
                format!("its `#[{}]` searches on the parser's stack", search.name())
            }
            None => {
                "its `#[lookahead]` sees past the end of the rule, where `#[greedy]` or a soft \
                keyword makes the choice depend on the caller"
                    .to_owned()
            }
        };
        let rule = &view.names[nonterminal.rule.into()];
        return Err(Output::trouble(format!(
            "cannot eject `{rule}`: {reason}, and a function cannot see its caller"
        )));
    }
    let code = code::module(&view, table, &structure::functions(&view, table));
    file.deliver(code, options.output.as_deref())
}

/// Whether some tokens leave a choice of `id` to a test that needs the stack, or to a search.
fn needs_stack(table: &Table, id: NonterminalId) -> bool {
    let mut open: Vec<ForkId> = table.rows[id].forks.iter().map(|&(_, root)| root).collect();
    let mut seen = std::collections::HashSet::new();
    while let Some(fork) = open.pop() {
        let Fork { test: Test::NextToken(edges), overrules: true, .. } = table.fork(fork) else {
            return true;
        };
        open.extend(edges.iter().filter_map(|&(_, decision)| match decision {
            Decision::Fork(next) if seen.insert(next) => Some(next),
            _ => None,
        }));
    }
    false
}
