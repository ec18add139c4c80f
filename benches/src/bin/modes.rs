//! What `recover_*`, `check` and `tree` cost on valid input, relative to `parse_*`.

use anyhow::{Result, bail};
use ll1_benches::modes::{Case, Mode};
use ll1_benches::table::Table;
use ll1_benches::{options, timing};

const USAGE: &str = "\
Usage: modes [OPTIONS]

  --case TEXT  only cases whose name contains TEXT; may repeat
  --mode TEXT  only modes whose name contains TEXT, beside `parse_*`; may repeat
  --rounds N   timed runs of each mode on each case (default 15)
  --untimed N  only run one mode on one case N times, for a profiler;
               0 gives the cost of setting up";

fn main() -> Result<()> {
    let (cases, mut modes, rounds, untimed) = options::parse(USAGE, |arguments| {
        Ok((
            options::select(arguments, "--case", Case::all(), |case| &case.name)?,
            options::select(arguments, "--mode", Mode::ALL.to_vec(), |mode| mode.name())?,
            options::count(arguments, "--rounds", 15)?,
            arguments.opt_value_from_str("--untimed")?,
        ))
    })?;
    if let Some(runs) = untimed {
        return repeat(&cases, &modes, runs);
    }
    modes.retain(|&mode| mode != Mode::Parse);
    print!("{}", compare(&cases, &modes, rounds)?);
    Ok(())
}

fn compare(cases: &[Case], modes: &[Mode], rounds: usize) -> Result<Table> {
    let columns = modes.iter().map(Mode::name).chain(["parse_*, MB/s"]);
    let mut table = Table::new("time relative to parse_*", columns);
    let with_parse = [&[Mode::Parse], modes].concat();
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for case in cases {
        let source = case.load(1)?;
        let times = timing::medians(&with_parse, rounds, |&mode| case.run(mode, &source))?;
        let ratios = times[1..].iter().map(|time| time / times[0]);
        let row: Vec<f64> = ratios.chain([source.len() as f64 / 1e6 / times[0]]).collect();
        table.row(&case.name, row.iter().map(|figure| format!("{figure:.2}")));
        rows.push(row);
    }
    let mean = |column: usize| timing::geometric_mean(rows.iter().map(|row| row[column]));
    table.row("geometric mean", (0..=modes.len()).map(|column| format!("{:.2}", mean(column))));
    Ok(table)
}

fn repeat(cases: &[Case], modes: &[Mode], runs: usize) -> Result<()> {
    let ([case], &[mode]) = (cases, modes) else {
        bail!("`--untimed` needs `--case` and `--mode` to select exactly one each");
    };
    let source = case.load(1)?;
    (0..runs).try_for_each(|_| case.run(mode, &source).map(drop))
}
