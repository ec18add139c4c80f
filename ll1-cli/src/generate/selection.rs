//! Picks few specimens that take many productions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::productions::{ProductionSet, Productions};
use super::workshop::Specimen;

/// Those of `specimens` that are needed for all that they take, the one that adds most first.
pub fn best_first(productions: &Productions, specimens: Vec<Specimen>) -> Vec<Specimen> {
    let mut wanted: ProductionSet = productions.all.map(|_| true);
    let gains = specimens.iter().enumerate().map(|(index, it)| (it.taken.len(), Reverse(index)));
    let mut open = BinaryHeap::from_iter(gains);
    let mut specimens = Vec::from_iter(specimens.into_iter().map(Some));
    let mut chosen = Vec::new();
    // A gain only ever shrinks, so one that is still right when it comes up is the greatest.
    while let Some((promised, Reverse(index))) = open.pop() {
        let gain = specimens[index].as_ref().map_or(0, |it| it.gain(&wanted));
        if gain == promised {
            chosen.extend(specimens[index].take().inspect(|it| it.strike_off(&mut wanted)));
        } else if gain > 0 {
            open.push((gain, Reverse(index)));
        }
    }
    chosen
}

pub fn taken_by(productions: &Productions, specimens: &[Specimen]) -> ProductionSet {
    let mut taken = productions.all.map(|_| false);
    specimens.iter().flat_map(|it| &it.taken).for_each(|&id| taken[id] = true);
    taken
}
