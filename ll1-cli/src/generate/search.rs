//! Finds the texts: short ones that cover the grammar, longer ones if there must be fewer, and
//! random ones if there must be more.

use std::collections::HashSet;

use super::approaches::Approaches;
use super::growth::Limits;
use super::productions::ProductionSet;
use super::selection::{best_first, taken_by};
use super::spelling::fits_on_a_line;
use super::workshop::{Specimen, Workshop};

/// The work for a first attempt at every production, and for all further attempts together.
const WORK_TO_COVER: usize = 40_000_000;
const WORK_TO_RETRY: usize = 2_000_000;
/// The work for each try at packing, and for each text beyond the cover.
const WORK_TO_PACK: usize = 4_000_000;
const WORK_TO_ADD: usize = 20_000;

/// The most attempts at a production, and how many make a fair search.
const ATTEMPTS: usize = 400;
const FAIR_ATTEMPTS: usize = 24;

const SHORT: Limits = Limits { tokens: 20, failures: 2, reach: 64 };
const PACKED: [Limits; 2] = [
    Limits { tokens: 200, failures: 8, reach: 256 },
    Limits { tokens: usize::MAX, failures: 64, reach: usize::MAX },
];

/// A text beyond the cover has up to about so many tokens more than the shortest.
const SPARE_TOKENS: usize = 48;
const ATTEMPTS_AT_A_NEW_TEXT: usize = 16;

pub struct Corpus {
    pub texts: Vec<String>,
    /// What the parser takes on them.
    pub taken: ProductionSet,
    /// What it takes on any text that was found, and how many texts it takes to show all that.
    pub found: ProductionSet,
    pub needed: usize,
    /// Whether the search ended before every production had a fair number of attempts.
    pub was_cut_short: bool,
}

/// Exactly `count` texts, or as many as it takes; but none if no valid text is found.
pub fn corpus(workshop: &mut Workshop<'_>, count: Option<usize>) -> Corpus {
    let productions = workshop.productions;
    let (specimens, attempts) = cover(workshop);
    let mut specimens = best_first(productions, specimens);
    for limits in PACKED {
        if count.is_some_and(|count| specimens.len() > count) {
            specimens = best_first(productions, pack(workshop, specimens, limits));
        }
    }
    let (mut found, needed) = (taken_by(productions, &specimens), specimens.len());
    let count = count.unwrap_or(needed);
    specimens.truncate(count);
    let mut taken = taken_by(productions, &specimens);
    let mut texts = Vec::from_iter(specimens.into_iter().map(|it| it.text));
    fill_up(workshop, &mut texts, count, &mut taken);
    taken.entries().for_each(|(id, &is_taken)| found[id] |= is_taken);
    Corpus { texts, taken, found, needed, was_cut_short: attempts < FAIR_ATTEMPTS }
}

/// Short texts for all the productions for which one is found, and how often the others were tried.
fn cover(workshop: &mut Workshop<'_>) -> (Vec<Specimen>, usize) {
    let Workshop { productions, deriver, runner, .. } = *workshop;
    let approaches = Approaches::new(productions, &deriver.costs, runner.start.into());
    let mut wanted = productions.reachable(runner.start);
    let mut goals = Vec::from_iter(wanted.ids());
    workshop.random.shuffle(&mut goals);
    let mut specimens = Vec::new();
    workshop.work_left = WORK_TO_COVER;
    // All productions take turns, so that a hopeless one cannot use up the work of the others.
    for attempt in 0..ATTEMPTS {
        goals.retain(|&goal| wanted[goal]);
        if attempt == 1 {
            workshop.work_left = WORK_TO_RETRY;
        }
        for &goal in &goals {
            if workshop.is_exhausted() {
                return (specimens, attempt);
            } else if !wanted[goal] {
                continue;
            }
            // The parser may take a production only in some places or before some tokens, so later
            // attempts stray ever further from the shortest text.
            let detours = workshop.random.below(1 + attempt.min(3));
            let spare = workshop.random.below(2 + attempt.min(16));
            let route = approaches.route(goal, detours, &mut workshop.random);
            let found = route.and_then(|route| workshop.attempt(Some(&route), spare));
            // A text that misses its goal may still be the first with something else.
            if let Some(found) = found.filter(|it| it.gain(&wanted) > 0) {
                workshop.precedents.learn(productions, &found);
                specimens.extend(adopt(workshop, found, &mut wanted, SHORT));
            }
        }
    }
    (specimens, ATTEMPTS)
}

/// Grows each of `specimens` that the ones before it have not made needless.
fn pack(workshop: &mut Workshop<'_>, specimens: Vec<Specimen>, limits: Limits) -> Vec<Specimen> {
    workshop.work_left = WORK_TO_PACK;
    let mut wanted = taken_by(workshop.productions, &specimens);
    let mut packed = Vec::new();
    for specimen in specimens {
        if specimen.gain(&wanted) > 0 {
            packed.extend(adopt(workshop, specimen, &mut wanted, limits));
        }
    }
    packed
}

/// Grows `specimen`, and gives texts that take all that it does, which is then no longer `wanted`.
fn adopt(
    workshop: &mut Workshop<'_>,
    specimen: Specimen,
    wanted: &mut ProductionSet,
    limits: Limits,
) -> Vec<Specimen> {
    let grown = workshop.grow(specimen.clone(), wanted, limits);
    workshop.precedents.learn(workshop.productions, &grown);
    grown.strike_off(wanted);
    // Growing may trade one production for two, and this may be the only text with the one.
    let original = (specimen.gain(wanted) > 0).then_some(specimen);
    [grown].into_iter().chain(original.inspect(|it| it.strike_off(wanted))).collect()
}

/// Adds random texts up to `count`. It repeats one only if it finds no new one.
fn fill_up(
    workshop: &mut Workshop<'_>,
    texts: &mut Vec<String>,
    count: usize,
    taken: &mut ProductionSet,
) {
    // The form of the output should not depend on the count.
    let needs_one_line = texts.iter().all(|text| fits_on_a_line(text));
    let mut seen: HashSet<String> = texts.iter().cloned().collect();
    let mut repeats_in_a_row = 0;
    while !texts.is_empty() && texts.len() < count {
        workshop.work_left = WORK_TO_ADD;
        // A small language runs out of texts, and then each attempt is wasted.
        let attempts =
            if repeats_in_a_row < ATTEMPTS_AT_A_NEW_TEXT { ATTEMPTS_AT_A_NEW_TEXT } else { 1 };
        let new = (0..attempts).find_map(|attempt| {
            let spare = workshop.random.below(SPARE_TOKENS >> (attempt / 6));
            let new = (!workshop.is_exhausted()).then(|| workshop.attempt(None, spare))??;
            (!seen.contains(&new.text) && (!needs_one_line || fits_on_a_line(&new.text)))
                .then_some(new)
        });
        repeats_in_a_row = if new.is_some() { 0 } else { repeats_in_a_row + 1 };
        if let Some(new) = &new {
            new.taken.iter().for_each(|&id| taken[id] = true);
            seen.insert(new.text.clone());
        }
        let text = new.map(|it| it.text).or_else(|| workshop.random.pick(texts));
        texts.extend(text);
    }
}
