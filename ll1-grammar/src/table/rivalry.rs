//! Which production wins when several fit the same tokens.

use crate::plain::{LastResort, Production};
use crate::util::SortedSet;
use crate::written::AttributeId;

/// A production that fits the tokens ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Candidate {
    pub production: usize,
    /// Which of the tokens are soft keywords that it takes for names. The first is the highest bit.
    pub as_names: u8,
    /// Whether it matches nothing, and leaves the first token to what follows.
    pub ends: bool,
}

/// The winner, or those that remain rivals. A keyword beats a name; then going on beats ending,
/// where the production that would end yields.
pub fn settle(
    candidates: &[Candidate],
    productions: &[Production],
    used: &mut SortedSet<AttributeId>,
) -> Result<Candidate, Vec<Candidate>> {
    let fewest_names = candidates.iter().map(|candidate| candidate.as_names).min();
    let mut rivals: Vec<Candidate> = candidates
        .iter()
        .copied()
        .filter(|candidate| Some(candidate.as_names) == fewest_names)
        .collect();
    if rivals.iter().any(|rival| !rival.ends) {
        let yields = |rival: &mut Candidate| {
            rival.ends && productions[rival.production].last_resort != LastResort::No
        };
        used.extend(
            rivals
                .extract_if(.., yields)
                .filter_map(|loser| productions[loser.production].last_resort.attribute()),
        );
    }
    // Whichever of these is meant, it is an error.
    let all_reject = rivals.iter().all(|rival| productions[rival.production].rejects);
    if rivals.len() == 1 || all_reject { Ok(rivals[0]) } else { Err(rivals) }
}
