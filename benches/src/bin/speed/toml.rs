//! The TOML example against the crate `toml`. Dropping the values is not timed.

use anyhow::{Result, ensure};
use ll1_benches::table::Table;
use ll1_benches::timing::{self, time};
use ll1_benches::toml::{convert, inputs, parse};
use toml::de::DeTable;

const BYTES: usize = 1_000_000;

/// Parses a text, and gives the seconds that it took.
type Timed = fn(&str) -> f64;

pub fn table(rounds: usize) -> Result<Table> {
    let parsers: [Timed; 3] = [
        |source| time(|| parse(source)).0,
        |source| time(|| source.parse::<toml::Table>()).0,
        // This form borrows its strings from the source, as the example does.
        |source| time(|| DeTable::parse(source)).0,
    ];
    let inputs = [
        ("a lock file", inputs::lock_file(BYTES)),
        ("settings", inputs::settings(BYTES)),
        ("arrays of numbers", inputs::numbers(BYTES)),
    ];
    let mut table =
        Table::new("TOML", ["ll1, MB/s", "time relative to `toml::Table`", "to `DeTable`"]);
    for (name, source) in inputs {
        let expected: toml::Table = source.parse()?;
        ensure!(convert(&parse(&source)?) == expected, "the two parsers disagree on {name}");
        let times = timing::medians(&parsers, rounds, |parse| Ok(parse(&source)))?;
        let speed = format!("{:.0}", source.len() as f64 / 1e6 / times[0]);
        let relative_to = |peer: f64| format!("{:.2}", times[0] / peer);
        table.row(name, [speed, relative_to(times[1]), relative_to(times[2])]);
    }
    Ok(table)
}
