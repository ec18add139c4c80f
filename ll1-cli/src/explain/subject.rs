//! What all the forms of `ll1 explain` start from.

use ll1_grammar::written::{Grammar, RuleId};

use crate::call::Call;
use crate::file::File;
use crate::layout::{HEADING, paint};
use crate::options::Explain;
use crate::output::{Outcome, Output};
use crate::view::View;
use crate::view::lookahead::StrongLlk;
use crate::view::predictions::Predictions;

/// What is explained of one grammar.
pub struct Subject<'a> {
    pub predictions: Predictions<'a>,
    /// The sets of several tokens, if `-k` asks for them.
    pub lookahead: Option<StrongLlk>,
    /// The rules that `--rule` picks, or else all.
    pub rules: Vec<RuleId>,
    pub compiles: bool,
}

impl<'a> Subject<'a> {
    pub fn new(file: &File, call: &'a Call, options: &Explain) -> Outcome<Self> {
        let (grammar, analysis) = file.analysed(call)?;
        let view = View::written(grammar, analysis);
        let lookahead = options.k.map(|k| {
            StrongLlk::new(&view, k.into()).ok_or_else(|| {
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
}

/// The first line about a grammar.
pub fn heading(grammar: &Grammar, remark: &str) -> String {
    format!("{}: {remark}\n", paint(HEADING, &format!("grammar {}", grammar.name)))
}
