//! How time is measured. All times are in seconds.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use fastrand::Rng;

/// The median of `measure` for each subject, over `rounds` rounds that each run all of them.
///
/// Interleaving spreads a machine's slow spells over everyone. The order changes every round, so
/// that nobody always inherits the same neighbour's cache and heap.
pub fn medians<T>(
    subjects: &[T],
    rounds: usize,
    mut measure: impl FnMut(&T) -> Result<f64>,
) -> Result<Vec<f64>> {
    let mut rng = Rng::with_seed(0);
    let mut order: Vec<usize> = (0..subjects.len()).collect();
    let mut samples = vec![Vec::with_capacity(rounds); subjects.len()];
    for _ in 0..rounds {
        rng.shuffle(&mut order);
        for &index in &order {
            samples[index].push(measure(&subjects[index])?);
        }
    }
    Ok(samples.into_iter().map(median).collect())
}

/// How long `work` takes, and its result, which is thus dropped off the clock.
pub fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// How long `work` takes, if its result is right.
pub fn time_if<T>(work: impl FnOnce() -> T, is_right: impl FnOnce(&T) -> bool) -> Option<f64> {
    let (seconds, result) = time(work);
    is_right(&result).then_some(seconds)
}

pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    ratios.product::<f64>().powf(1.0 / count)
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}
