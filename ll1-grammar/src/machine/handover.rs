//! Whether `recover_*` may use the machine on valid input.
//!
//! If an action then fails, the evaluation goes on from the values that the machine has left. So at
//! each action that can fail, those must be the values of the grammar as written. They are not while
//! a reduction is deferred past the symbol that holds the action.

use crate::plain::{NonterminalId, Plain, ReduceId, Symbol};
use crate::util::{CollectVec, PushAll};
use crate::written::Grammar;

pub fn can_hand_over(grammar: &Grammar, plain: &Plain) -> bool {
    let can_fail = |id: &ReduceId| plain.reduces[*id].can_fail(grammar);
    let productions = plain.nonterminals.iter().flat_map(|it| &it.productions);
    let pairs = productions.flat_map(|production| production.symbols.windows(2));
    let passed = pairs.filter(|pair| matches!(pair[0], Symbol::Defer(_)));
    let mut open: Vec<NonterminalId> =
        passed.filter_map(|pair| pair[1].nonterminal()).collect_vec();
    let mut is_seen = plain.nonterminals.map(|_| false);
    while let Some(id) = open.pop() {
        if std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        for symbol in plain.nonterminals[id].productions.iter().flat_map(|it| &it.symbols) {
            let fails = match symbol {
                Symbol::Reduce(id) => can_fail(id),
                Symbol::Defer(id) => {
                    plain.deferrals[*id].backlogs.iter().flat_map(|it| &it.reduces).any(can_fail)
                }
                _ => false,
            };
            if fails {
                return false;
            }
            open.push_all(symbol.nonterminal());
        }
    }
    true
}
