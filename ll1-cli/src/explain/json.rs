//! `--json`. Tokens are sorted by name, and rules keep the order of the grammar.

use std::collections::{BTreeMap, BTreeSet};

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::written::RuleId;
use serde_json::{Map, Value, json};

use super::subject::Subject;
use crate::call::Call;
use crate::view::lookahead::Sequences;
use crate::view::predictions::Predictions;

pub fn grammar(call: &Call, subject: &Subject<'_>) -> Value {
    let view = &subject.predictions.view;
    let rules = subject.rules.iter().map(|&id| (view.names[id.into()].clone(), rule(subject, id)));
    let mut object = object(call, subject.predictions.is_ll1(), rules.collect());
    if let Some(lookahead) = &subject.lookahead {
        object["k"] = json!(lookahead.k);
        object["strong_ll_k"] = json!(lookahead.is_strong(view));
    }
    object
}

/// For a grammar of which nothing is known.
pub fn unanalysed(call: &Call) -> Value {
    object(call, false, Map::new())
}

fn object(call: &Call, is_ll1: bool, rules: Map<String, Value>) -> Value {
    json!({ "name": call.name(), "ll1": is_ll1, "compiles": call.compiles(), "rules": rules })
}

fn rule(subject: &Subject<'_>, rule: RuleId) -> Value {
    let predictions = &subject.predictions;
    let id = NonterminalId::from(rule);
    let view = &predictions.view;
    let row = &predictions.rows[id];
    let cells = row.cells.iter().map(|(&token, productions)| {
        (view.grammar.terminal_name(token), numbers(predictions, id, productions))
    });
    let mut object = json!({
        "nullable": view.is_nullable(id),
        "first": names(predictions, &view.sets.first[id]),
        "follow": names(predictions, &view.sets.follow[id]),
        "table": cells.collect::<BTreeMap<_, _>>(),
        "left_recursive": predictions.is_left_recursive(id),
        "conflicts": conflicts(predictions, rule),
    });
    if let Some(lookahead) = &subject.lookahead {
        let sequences = |words: &Sequences| {
            json!(words.iter().map(|word| word.names(view.grammar)).collect::<BTreeSet<_>>())
        };
        object["first_k"] = sequences(&lookahead.first[id]);
        object["follow_k"] = sequences(&lookahead.follow[id]);
    }
    object
}

/// Also those inside an arm, which `table` cannot show.
fn conflicts(predictions: &Predictions<'_>, rule: RuleId) -> Vec<Value> {
    let view = &predictions.view;
    let mut conflicts = Vec::new();
    for &id in &view.members[rule] {
        let origin = &view.grammar.origins[view.plain.nonterminals[id].origin];
        for (productions, tokens) in &predictions.rows[id].clashes {
            let tokens = names(predictions, tokens);
            conflicts.push(match view.rule(id) {
                Some(_) => {
                    json!({ "arms": numbers(predictions, id, productions), "tokens": tokens })
                }
                None => json!({ "part": origin.text, "tokens": tokens }),
            });
        }
    }
    conflicts
}

fn numbers(
    predictions: &Predictions<'_>,
    id: NonterminalId,
    productions: &[usize],
) -> BTreeSet<usize> {
    productions.iter().map(|&index| predictions.rows[id].choices[index].number).collect()
}

fn names<'a>(predictions: &Predictions<'a>, tokens: &TokenSet) -> BTreeSet<&'a str> {
    predictions.view.tokens(tokens).into_iter().collect()
}
