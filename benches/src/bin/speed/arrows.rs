//! What `#[lookahead]` costs: JavaScript's arrow functions, against the same language written with a
//! cover grammar.

use anyhow::{Result, ensure};
use ll1_benches::arrows::{self, Cover, Looking};
use ll1_benches::table::Table;
use ll1_benches::timing;

const BYTES: usize = 2_000_000;

/// A hash of the tree.
type Parse = fn(&str) -> Result<u64, ll1::Error>;

pub fn table(rounds: usize) -> Result<Table> {
    let parsers: [Parse; 2] =
        [|source| Cover.parse_program(source), |source| Looking.parse_program(source)];
    let inputs = [
        ("a mix of expressions", arrows::mixed(BYTES)),
        ("mostly arrow functions", arrows::functions(BYTES)),
        ("20,000 open at once", arrows::nested(20_000)),
    ];
    let mut table =
        Table::new("arrow functions", ["cover grammar, ms", "`#[lookahead]`, relative"]);
    for (name, source) in inputs {
        let [cover, looking] = parsers.map(|parse| parse(&source));
        ensure!(cover? == looking?, "the two grammars disagree on {name}");
        let times =
            timing::medians(&parsers, rounds, |parse| Ok(timing::time(|| parse(&source)).0))?;
        table.row(name, [format!("{:.2}", times[0] * 1e3), format!("{:.2}", times[1] / times[0])]);
    }
    Ok(table)
}
