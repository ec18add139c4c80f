//! FOLLOW-LAST: for each nonterminal, the tokens with which it can go on where it could also have
//! ended. For `path → NAME ("." NAME)*`, that is `"."`.
//!
//! Such tokens come from a choice between an empty production and others, in the nonterminal or in
//! one that it can end with.

use super::{Sets, empty_sets};
use crate::plain::{Nonterminal, NonterminalId, Plain, Production};
use crate::token_set::{TokenSet, propagate_over};
use crate::util::IndexVec;
use crate::util::graph::{self, Graph};

/// What the FOLLOW-LAST sets of a grammar have in common, whichever choices count.
pub struct Endings<'a> {
    pub plain: &'a Plain,
    choices: Vec<Choice<'a>>,
    /// The nonterminals that each one can end with.
    right_corners: Graph<NonterminalId>,
    components: Vec<Vec<NonterminalId>>,
}

struct Choice<'a> {
    owner: NonterminalId,
    empty: &'a Production,
    /// FIRST of the other productions.
    others: TokenSet,
}

impl<'a> Endings<'a> {
    pub fn new(plain: &'a Plain, sets: &Sets) -> Self {
        let mut choices = Vec::new();
        for (owner, Nonterminal { productions, .. }) in plain.nonterminals.entries() {
            let is_nullable = |production: &Production| sets.all_nullable(&production.symbols);
            let Some(empty) = productions.iter().position(is_nullable) else { continue };
            let mut others = TokenSet::default();
            for (index, production) in productions.iter().enumerate() {
                if index != empty {
                    others.add(&sets.first_of(&production.symbols));
                }
            }
            choices.push(Choice { owner, empty: &productions[empty], others });
        }
        let right_corners = plain.graph(&|symbols| sets.trailing(symbols));
        Self { plain, choices, components: graph::components(&right_corners), right_corners }
    }

    /// `counts` is given the nonterminal of each choice and its empty production, and can leave the
    /// choice out.
    pub fn follow_last(
        &self,
        counts: &dyn Fn(&Nonterminal, &Production) -> bool,
    ) -> IndexVec<NonterminalId, TokenSet> {
        let mut follow_last = empty_sets(self.plain);
        for Choice { owner, empty, others } in &self.choices {
            if counts(&self.plain.nonterminals[*owner], empty) {
                follow_last[*owner].add(others);
            }
        }
        propagate_over(&self.components, &mut follow_last, &self.right_corners);
        follow_last
    }
}
