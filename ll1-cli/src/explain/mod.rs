//! `ll1 explain`: the sets and the table.

mod json;
mod rewritten;
mod sets;
mod subject;
mod table;

use crate::file::File;
use crate::layout::suggestion;
use crate::options::Explain;
use crate::output::{Outcome, Output};
use subject::{Subject, heading};

pub fn run(file: &File, options: &Explain) -> Outcome {
    check_rule_names(file, &options.rules)?;
    let mut output = Output::default();
    let mut objects = Vec::new();
    let mut sections = Vec::new();
    for call in &file.calls {
        match Subject::new(file, call, options) {
            Ok(subject) if options.json => objects.push(json::grammar(call, &subject)),
            Ok(subject) if subject.rules.is_empty() && !options.rules.is_empty() => {}
            Ok(subject) => sections.push(if options.rewritten {
                let (grammar, analysis) = file.analysed(call)?;
                rewritten::describe(grammar, analysis, &subject)
            } else {
                describe(&subject, !options.rules.is_empty())
            }),
            Err(failure) => {
                objects.push(json::unanalysed(call));
                output.messages += &failure.messages;
                output.status = failure.status;
            }
        }
    }
    output.result = if options.json {
        format!("{:#}\n", serde_json::Value::Array(objects))
    } else {
        sections.join("\n")
    };
    Ok(output)
}

/// The verdict, the sets and the table. Long sets are cut short unless `in_full`.
fn describe(subject: &Subject<'_>, in_full: bool) -> String {
    let view = &subject.predictions.view;
    let Some(lookahead) = &subject.lookahead else {
        return heading(view.grammar, subject.predictions.verdict(subject.compiles))
            + &sets::one_token(subject)
            + &table::table(subject)
            + &table::conflicts(subject);
    };
    let not = if lookahead.is_strong(view) { "" } else { "not " };
    heading(view.grammar, &format!("{not}strong LL({}) as written", lookahead.k))
        + &sets::several_tokens(subject, lookahead, in_full)
        + &table::conflicts_of_sequences(subject, lookahead)
}

fn check_rule_names(file: &File, names: &[String]) -> Outcome<()> {
    let grammars = file.calls.iter().filter_map(|call| call.compilation.written.as_ref());
    let rules = || grammars.clone().flat_map(|(_, grammar)| grammar.rules.iter());
    match names.iter().find(|&name| !rules().any(|rule| [&rule.name, &rule.title].contains(&name)))
    {
        Some(name) => {
            let known: Vec<&str> = rules().map(|rule| rule.title.as_str()).collect();
            Err(Output::trouble(format!("there is no rule `{name}`; {}", suggestion(name, &known))))
        }
        None => Ok(()),
    }
}
