//! `ll1 explain`: the sets and the table.

mod json;
mod rewritten;
mod sets;
mod table;

use ll1_grammar::written::{Grammar, RuleId};

use crate::file::{Call, File, suggestion};
use crate::layout::{HEADING, paint};
use crate::options::Explain;
use crate::view::View;
use crate::view::lookahead::Lookahead;
use crate::view::predictions::Predictions;
use crate::{Outcome, Output};

/// What is explained of one grammar.
struct Subject<'a> {
    predictions: Predictions<'a>,
    /// With `-k`.
    lookahead: Option<Lookahead>,
    /// Those that `--rule` picks.
    rules: Vec<RuleId>,
    compiles: bool,
}

pub fn run(file: &File, options: &Explain) -> Outcome {
    check_rule_names(file, &options.rules)?;
    let (mut output, mut objects, mut sections) = (Output::default(), Vec::new(), Vec::new());
    for call in &file.calls {
        match Subject::new(file, call, options) {
            Ok(subject) if options.json => objects.push(json::grammar(call, &subject)),
            Ok(subject) if subject.rules.is_empty() && !options.rules.is_empty() => {}
            Ok(subject) => sections.push(if options.rewritten {
                let (grammar, analysis) = file.analysed(call)?;
                rewritten::describe(grammar, analysis, &subject)
            } else {
                subject.describe(!options.rules.is_empty())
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

impl<'a> Subject<'a> {
    fn new(file: &File, call: &'a Call, options: &Explain) -> Outcome<Self> {
        let (grammar, analysis) = file.analysed(call)?;
        let view = View::written(grammar, analysis);
        let lookahead = options.k.map(|k| {
            Lookahead::new(&view, k.into()).ok_or_else(|| {
                Output::trouble(format!(
                    "FIRST_{k} and FOLLOW_{k} of `{}` have too many sequences: try a lower `-k`",
                    grammar.name
                ))
            })
        });
        let is_picked = |&id: &RuleId| {
            let rule = &grammar.rules[id];
            options.rules.is_empty()
                || options.rules.iter().any(|name| *name == rule.name || *name == rule.title)
        };
        Ok(Self {
            lookahead: lookahead.transpose()?,
            predictions: Predictions::new(view),
            rules: grammar.rules.ids().filter(is_picked).collect(),
            compiles: call.compiles(),
        })
    }

    fn describe(&self, in_full: bool) -> String {
        let (predictions, view) = (&self.predictions, &self.predictions.view);
        let (verdict, body) = match &self.lookahead {
            None => (
                predictions.verdict(self.compiles).to_owned(),
                sets::one_token(self) + &table::table(self) + &table::conflicts(self),
            ),
            Some(lookahead) => {
                let not = if lookahead.is_strong(view) { "" } else { "not " };
                (
                    format!("{not}strong LL({}) as written", lookahead.k),
                    sets::several_tokens(self, lookahead, in_full)
                        + &table::conflicts_of_sequences(self, lookahead),
                )
            }
        };
        heading(view.grammar, &verdict) + &body
    }
}

fn heading(grammar: &Grammar, remark: &str) -> String {
    format!("{}: {remark}\n", paint(HEADING, &format!("grammar {}", grammar.name)))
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
