//! Parsing speed, lexing included, relative to a hand-written parser.

mod arrows;
mod cases;
mod chart;
mod toml;
#[cfg(feature = "serde_json")]
mod validation;

use std::fs;
use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use ll1_benches::contestants::{self, BASELINE, Contestant};
use ll1_benches::table::Table;
use ll1_benches::{options, timing};
use pico_args::Arguments;

use cases::Case;

const USAGE: &str = "\
Usage: speed [OPTIONS]

  --contestant TEXT  only contestants whose name contains TEXT; may repeat
  --case TEXT        only cases whose name contains TEXT; may repeat
  --rounds N         timed runs of each contestant on each case (default 31)
  --arrows           only the table on arrow functions, which a full run includes
  --toml             only the table on TOML, which a full run includes
  --validation       only the table on validating JSON, likewise; it needs the feature `serde_json`
  --chart FILE       also draw the geometric means as SVG
  --untimed N        only run one contestant on one case N times, for a profiler;
                     0 gives the cost of setting up";

struct Options {
    contestants: Vec<Contestant>,
    cases: Vec<Case>,
    rounds: usize,
    only_arrows: bool,
    only_toml: bool,
    only_validation: bool,
    chart: Option<PathBuf>,
    untimed: Option<usize>,
}

fn main() -> Result<()> {
    let options = options::parse(USAGE, read_options)?;
    if let Some(runs) = options.untimed {
        return repeat(&options, runs);
    }
    let rounds = options.rounds;
    let wants_comparison = !options.only_arrows && !options.only_toml && !options.only_validation;
    let is_full_run = wants_comparison && options.cases.len() == Case::all().len();
    let wants_arrows = options.only_arrows || is_full_run;
    let wants_toml = options.only_toml || is_full_run;
    #[cfg(feature = "serde_json")]
    let wants_validation = options.only_validation || is_full_run;
    if wants_comparison {
        compare(options)?;
    }
    #[cfg(feature = "serde_json")]
    if wants_validation {
        print!("\n{}", validation::table(rounds)?);
    }
    if wants_arrows {
        print!("\n{}", arrows::table(rounds)?);
    }
    if wants_toml {
        print!("\n{}", toml::table(rounds)?);
    }
    Ok(())
}

fn read_options(arguments: &mut Arguments) -> Result<Options> {
    let all = contestants::ALL.to_vec();
    Ok(Options {
        contestants: options::select(arguments, "--contestant", all, |contestant| contestant.name)?,
        cases: options::select(arguments, "--case", Case::all(), |case| &case.name)?,
        rounds: options::count(arguments, "--rounds", 31)?,
        only_arrows: arguments.contains("--arrows"),
        only_toml: arguments.contains("--toml"),
        only_validation: cfg!(feature = "serde_json") && arguments.contains("--validation"),
        chart: arguments.opt_value_from_str("--chart")?,
        untimed: arguments.opt_value_from_str("--untimed")?,
    })
}

fn compare(options: Options) -> Result<()> {
    let Options { mut contestants, cases, rounds, chart, .. } = options;
    // The baseline runs even when it was not asked for.
    contestants.retain(|contestant| contestant.name != BASELINE.name);
    contestants.insert(0, BASELINE);
    let times: Vec<Vec<f64>> =
        cases.iter().map(|case| measure(case, &contestants, rounds)).collect::<Result<_>>()?;

    let names = cases.iter().map(|case| case.name.as_str());
    let mut table = Table::new("time relative to hand-written", names.chain(["geometric mean"]));
    let mut means = Vec::new();
    for (index, contestant) in contestants.iter().enumerate() {
        let ratios: Vec<f64> = times.iter().map(|case| case[index] / case[0]).collect();
        let mean = timing::geometric_mean(ratios.iter().copied());
        table.row(contestant.name, ratios.iter().chain([&mean]).map(|ratio| format!("{ratio:.2}")));
        means.push((contestant.name, mean));
    }
    let milliseconds = times.iter().map(|case| format!("{:.2}", case[0] * 1e3));
    table.row("hand-written, in ms", milliseconds.chain([String::new()]));
    print!("{table}");

    if let Some(path) = chart {
        fs::write(&path, chart::draw(means))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// Each contestant's median time on `case`.
fn measure(case: &Case, contestants: &[Contestant], rounds: usize) -> Result<Vec<f64>> {
    let sources = case.load()?;
    let job = case.job(&sources);
    for contestant in contestants {
        contestant.verify(job).with_context(|| format!("in the case `{}`", case.name))?;
    }
    timing::medians(contestants, rounds, |contestant| {
        Ok(timing::time(|| (contestant.run)(black_box(job))).0)
    })
}

fn repeat(options: &Options, runs: usize) -> Result<()> {
    let ([contestant], [case]) = (&options.contestants[..], &options.cases[..]) else {
        bail!("`--untimed` needs `--contestant` and `--case` to select exactly one each");
    };
    let sources = case.load()?;
    for _ in 0..runs {
        black_box((contestant.run)(black_box(case.job(&sources))))
            .context("the input was rejected")?;
    }
    Ok(())
}
