//! Validating JSON: no value is built, and nothing is counted.

use std::hint::black_box;

use anyhow::{Result, ensure};
use ll1_benches::contestants::JsonSyntax;
use ll1_benches::table::Table;
use ll1_benches::{json, timing};
use serde_core::de::IgnoredAny;

/// A name, and whether a text is JSON.
type Validator = (&'static str, fn(&str) -> bool);

/// The first is the baseline.
const VALIDATORS: &[Validator] = &[
    ("serde_json, `IgnoredAny`", |source| serde_json::from_str::<IgnoredAny>(source).is_ok()),
    ("ll1 (in place)", |source| JsonSyntax.parse_value(source).is_ok()),
    #[cfg(feature = "sonic-rs")]
    ("sonic-rs, `IgnoredAny`", |source| sonic_rs::from_str::<IgnoredAny>(source).is_ok()),
];

/// A validator that passes one of these has only skipped the text.
const INVALID: [&str; 6] = ["[1,]", "[1}", "[01]", "[nul]", r#"["\x"]"#, "[] 1"];

pub fn table(rounds: usize) -> Result<Table> {
    for (name, is_valid) in VALIDATORS {
        for source in INVALID {
            ensure!(!is_valid(source), "{name} accepts `{source}`");
        }
    }
    let mut times = Vec::new();
    for file in json::FILES {
        let source = json::read(file)?;
        times.push(timing::medians(VALIDATORS, rounds, |(name, is_valid)| {
            let (seconds, accepted) = timing::time(|| is_valid(black_box(&source)));
            ensure!(accepted, "{name} rejects {file}");
            Ok(seconds)
        })?);
    }
    let columns = json::FILES.into_iter().chain(["geometric mean"]);
    let mut table = Table::new("validating JSON, relative to serde_json", columns);
    for (index, (name, _)) in VALIDATORS.iter().enumerate() {
        let ratios = times.iter().map(|file| file[index] / file[0]);
        let mean = timing::geometric_mean(ratios.clone());
        table.row(name, ratios.chain([mean]).map(|ratio| format!("{ratio:.2}")));
    }
    Ok(table)
}
