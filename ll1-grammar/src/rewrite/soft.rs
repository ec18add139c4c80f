//! Copies nonterminals so that a soft keyword wins only where it really can come.
//!
//! In `name?` before `"from"`, the word `from` ends the option. FOLLOW does not tell that place
//! from others where the option is used, and there `from` has to be a name.

use crate::plain::{NonterminalId, Plain, Symbol};
use crate::sets::{Endings, Sets};
use crate::token_set::TokenSet;
use crate::util::{CollectVec, HashMap};
use crate::written::Grammar;

/// Past this many copies, further places share the original, where the keyword wins more often.
const COPIES: usize = 20_000;

pub fn split_by_soft_keywords(grammar: &Grammar, plain: &mut Plain) {
    let keywords = grammar.soft_keywords();
    if keywords.is_empty() {
        return;
    }
    let sets = Sets::only_first(plain);
    let source = plain.nonterminals.clone();
    // The keywords that each nonterminal could take for names where it could also have ended.
    // A search asks the real stack, so it needs no copies.
    let contested = Endings::new(plain, &sets)
        .follow_last(&|inner, _| inner.options.search.is_none())
        .map(|follow_last| {
            keywords
                .iter()
                .filter(|(_, name)| follow_last.contains(*name))
                .map(|&(keyword, _)| keyword)
                .collect::<TokenSet>()
        });

    let mut copies: HashMap<(NonterminalId, TokenSet), NonterminalId> = HashMap::default();
    // The originals serve the places where no contested keyword follows.
    let mut open = source.ids().map(|id| (id, TokenSet::default())).collect_vec();
    while let Some((id, following)) = open.pop() {
        let mut productions = std::mem::take(&mut plain.nonterminals[id].productions);
        for production in &mut productions {
            let mut after = following.clone();
            for symbol in production.symbols.iter_mut().rev() {
                let original = *symbol;
                if let Symbol::Nonterminal(inner) = symbol
                    && contested[*inner].overlaps(&after)
                    && copies.len() < COPIES
                {
                    let key = (*inner, after.intersection(&contested[*inner]));
                    *inner = *copies.entry(key).or_insert_with_key(|(inner, keywords)| {
                        let copy = plain.nonterminals.push(source[*inner].clone());
                        open.push((copy, keywords.clone()));
                        copy
                    });
                }
                sets.prepend_to_first(original, &mut after);
            }
        }
        plain.nonterminals[id].productions = productions;
    }
}
