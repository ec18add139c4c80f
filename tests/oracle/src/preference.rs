//! Which of several derivations `#[prefer_first]` means.

use crate::bnf::{Bnf, Derivation, Role, Symbol};

/// Ranks after every arm.
const STOP: usize = usize::MAX;

/// The choices of `derivation` from left to right, each by its rank. The least such list wins.
///
/// Left recursion counts as a repetition: first comes the innermost arm, then each arm that is put
/// round it, and then the choice to stop.
pub fn ranks(bnf: &Bnf, derivation: &Derivation) -> Vec<usize> {
    let mut ranks = Vec::new();
    add_ranks(bnf, derivation, &mut ranks);
    ranks
}

/// Whether [`ranks`] says all: no rule starts with itself but by the first item of an arm, and a
/// rule with operators only in those.
pub fn is_defined(bnf: &Bnf) -> bool {
    let corners = |id: usize| {
        let productions = bnf.nonterminals[id].productions.iter();
        let has_operators = productions.clone().any(|&it| bnf.productions[it].operator.is_some());
        productions.flat_map(move |&index| {
            let production = &bnf.productions[index];
            let is_round =
                is_left_recursive(bnf, index) && has_operators == production.operator.is_some();
            let symbols = &production.symbols;
            let leading = (0..symbols.len()).filter(|&count| bnf.is_nullable(&symbols[..count]));
            leading.skip(is_round.into()).filter_map(|index| match symbols[index] {
                Symbol::Nonterminal(inner) => Some(inner),
                Symbol::Token(_) => None,
            })
        })
    };
    (0..bnf.nonterminals.len()).all(|id| {
        let mut reached: Vec<usize> = corners(id).collect();
        let mut done = 0;
        while let Some(&inner) = reached.get(done) {
            let new: Vec<usize> = corners(inner).filter(|it| !reached.contains(it)).collect();
            reached.extend(new);
            done += 1;
        }
        !reached.contains(&id)
    })
}

fn add_ranks(bnf: &Bnf, mut derivation: &Derivation, ranks: &mut Vec<usize>) {
    let mut spine = Vec::new();
    while let Derivation::Production(production, children) = derivation {
        let is_round = is_left_recursive(bnf, *production);
        spine.push((*production, &children[is_round.into()..]));
        if !is_round {
            break;
        }
        derivation = &children[0];
    }
    for &(production, children) in spine.iter().rev() {
        let stops =
            children.is_empty() && matches!(bnf.productions[production].role, Role::List(_));
        ranks.push(if stops { STOP } else { production });
        children.iter().for_each(|child| add_ranks(bnf, child, ranks));
    }
    ranks.push(STOP);
}

fn is_left_recursive(bnf: &Bnf, production: usize) -> bool {
    let production = &bnf.productions[production];
    matches!(production.role, Role::Arm(_))
        && production.symbols.first() == Some(&Symbol::Nonterminal(production.left))
}
