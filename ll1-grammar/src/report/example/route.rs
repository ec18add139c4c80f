//! The shortest way from a start rule to a choice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fits;
use crate::plain::{NonterminalId, Position, Symbol};
use crate::report::words::Words;
use crate::sets::Reach;
use crate::util::HashMap;
use crate::written::TerminalId;

pub struct Route {
    pub root: NonterminalId,
    /// Where each nonterminal on the way holds the next, the outermost first.
    pub steps: Vec<Position>,
    /// If a token had to be able to follow: the step where it does, and the symbol that it starts.
    pub follower: Option<(usize, Symbol)>,
}

/// A nonterminal, and whether the token can follow it on this route.
type Stop = (NonterminalId, bool);

impl Route {
    /// Dijkstra's algorithm, on the tokens before `goal` and then those after it.
    pub fn new(
        words: Words<'_>,
        goal: NonterminalId,
        follower: Option<TerminalId>,
    ) -> Option<Self> {
        let (plain, sets) = (&words.analysis.plain, &words.analysis.sets);
        let starts = |&symbol: &Symbol| {
            follower.is_some_and(|token| {
                sets.first_of(&[symbol]).iter().any(|first| fits(words, first, token))
            })
        };
        let source = |symbols: &[Symbol]| sets.leading(symbols).iter().copied().find(starts);
        let roots =
            if sets.reach[goal] == Reach::StartRule { &plain.starts } else { &plain.unused };
        let mut open: BinaryHeap<_> = roots
            .iter()
            .map(|&root| Reverse(((0_usize, 0_usize), (root, follower.is_none()), None)))
            .collect();
        let mut parents = HashMap::<Stop, Option<(Stop, usize, usize)>>::default();
        while !parents.contains_key(&(goal, true)) {
            let Reverse(((before, after), stop @ (id, follows), parent)) = open.pop()?;
            if parents.contains_key(&stop) {
                continue;
            }
            parents.insert(stop, parent);
            for (number, production) in plain.nonterminals[id]
                .productions
                .iter()
                .enumerate()
                .filter(|(_, production)| !production.rejects)
            {
                let (symbols, mut passed) = (&production.symbols, 0_usize);
                let length = sets.length(symbols);
                // Whether the token can come at each place.
                let mut comes = vec![follows; symbols.len() + 1];
                for (index, symbol) in symbols.iter().enumerate().rev() {
                    comes[index] = starts(symbol) || sets.is_nullable(*symbol) && comes[index + 1];
                }
                for (index, symbol) in symbols.iter().enumerate() {
                    let own = sets.length(&[*symbol]);
                    if let Symbol::Nonterminal(inner) = *symbol {
                        let follows = follower.is_none() || comes[index + 1];
                        let cost = (
                            before.saturating_add(passed),
                            after.saturating_add(length.saturating_sub(passed).saturating_sub(own)),
                        );
                        open.push(Reverse((cost, (inner, follows), Some((stop, number, index)))));
                    }
                    passed = passed.saturating_add(own);
                }
            }
        }

        let (mut steps, mut stop) = (Vec::new(), (goal, true));
        while let Some((parent, production, index)) = parents[&stop] {
            steps.push(Position { nonterminal: parent.0, production, index });
            stop = parent;
        }
        steps.reverse();
        let rest = |&Position { nonterminal: id, production, index }: &Position| {
            &plain.nonterminals[id].productions[production].symbols[index + 1..]
        };
        let follower = steps
            .iter()
            .enumerate()
            .rev()
            .find_map(|(step, position)| Some((step, source(rest(position))?)));
        Some(Self { root: stop.0, steps, follower })
    }
}
