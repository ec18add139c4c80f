//! Finds the texts: short ones that cover the grammar, longer ones if there must be fewer, and
//! random ones if there must be more.

use std::collections::HashSet;
use std::ops::Range;

use super::costs::TOKEN;
use super::derivation::ends;
use super::growth::Limits;
use super::productions::{ProductionId, ProductionSet};
use super::routes::Site;
use super::selection::{best_first, taken_by};
use super::spelling::fits_on_a_line;
use super::workshop::{Specimen, Workshop};

/// The work for covering, for each try at packing, and for each text beyond those.
const WORK_TO_COVER: usize = 40_000_000;
const WORK_TO_PACK: usize = 10_000_000;
const WORK_TO_ADD: usize = 20_000;

/// Every production gets its first attempts before a hopeless one can use up the work.
const ROUNDS: [Range<usize>; 3] = [0..3, 3..24, 24..300];

const SHORT: Limits = Limits { tokens: 20, failures: 2 };
const PACKED: [Limits; 2] =
    [Limits { tokens: 200, failures: 8 }, Limits { tokens: usize::MAX, failures: 64 }];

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
    /// Whether the search ended before every production had had all its attempts.
    pub was_cut_short: bool,
}

/// Exactly `count` texts, or as many as it takes; but none if no valid text is found.
pub fn corpus(workshop: &mut Workshop<'_>, count: Option<usize>) -> Corpus {
    let productions = workshop.productions;
    let mut specimens = best_first(productions, cover(workshop));
    let was_cut_short = workshop.is_exhausted();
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
    Corpus { texts, taken, found, needed, was_cut_short }
}

/// Short texts for all the productions for which one can be found.
fn cover(workshop: &mut Workshop<'_>) -> Vec<Specimen> {
    workshop.work_left = WORK_TO_COVER;
    let mut wanted = workshop.productions.reachable(workshop.runner.start);
    let mut goals = Vec::from_iter(wanted.ids());
    workshop.random.shuffle(&mut goals);
    let mut specimens = Vec::new();
    for attempts in ROUNDS {
        for &goal in &goals {
            for attempt in attempts.clone() {
                if !wanted[goal] || workshop.is_exhausted() {
                    break;
                }
                // A text that misses its goal may still be the first with something else.
                if let Some(found) =
                    aim_at(workshop, goal, attempt).filter(|it| it.gain(&wanted) > 0)
                {
                    workshop.precedents.learn(workshop.productions, &found);
                    specimens.extend(adopt(workshop, found, &mut wanted, SHORT));
                }
            }
        }
    }
    specimens
}

/// A text that is meant to take `goal`. The parser may take it only in some places or before some
/// tokens, so later attempts stray ever further from the shortest way.
fn aim_at(workshop: &mut Workshop<'_>, goal: ProductionId, attempt: usize) -> Option<Specimen> {
    let productions = workshop.productions;
    let wildness = 2 + attempt.min(24);
    let [outside, inside] = [0; 2].map(|_| workshop.random.below(wildness));
    let steps = workshop.derive(outside)?;
    let mut sites = Vec::new();
    for (start, (step, end)) in steps.iter().zip(ends(productions, &steps)).enumerate() {
        if let Some(id) = step.production().filter(|_| start == 0 || workshop.random.one_in(2)) {
            sites.push(Site { steps: start..end, nonterminal: productions.all[id].owner, cost: 0 });
        }
    }
    let noise = TOKEN << workshop.random.below(wildness.min(10));
    let grafts = workshop.plan(&sites, |id| id == goal, 1, noise);
    let steps = workshop.grafted(&steps, &grafts, inside);
    workshop.examine(steps)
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
            let steps = (!workshop.is_exhausted()).then(|| workshop.derive(spare))??;
            let new = workshop.examine(steps)?;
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
