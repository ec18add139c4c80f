//! Allocations on a small input, how heap and time grow with the input, and the heap of each mode.

use std::hint::black_box;

use allocation_counter::AllocationInfo;
use anyhow::Result;
use ll1_benches::contestants::{self, Contestant, Job};
use ll1_benches::modes::{Case, Mode};
use ll1_benches::table::Table;
use ll1_benches::{expr, json, options, timing};

const USAGE: &str = "\
Usage: memory [OPTIONS]

  --part TEXT        only `contestants` (when no value is kept) or `modes` (of ll1)
  --contestant TEXT  only contestants whose name contains TEXT; may repeat
  --case TEXT        only the cases of `modes` whose name contains TEXT; may repeat
  --rounds N         timed runs on each size (default 11)";

const SMALL_JSON: &str = r#"{"id": 7, "tags": ["a", {"b": [null]}]}"#;

fn main() -> Result<()> {
    let (parts, contestants, cases, rounds) = options::parse(USAGE, |arguments| {
        let all = contestants::ALL.to_vec();
        Ok((
            options::select(arguments, "--part", vec!["contestants", "modes"], |part| part)?,
            options::select(arguments, "--contestant", all, |contestant| contestant.name)?,
            options::select(arguments, "--case", Case::all(), |case| &case.name)?,
            options::count(arguments, "--rounds", 11)?,
        ))
    })?;
    if parts.contains(&"contestants") {
        compare(&contestants, rounds)?;
    }
    if parts.contains(&"modes") {
        print!("{}", modes(&cases)?);
    }
    Ok(())
}

fn compare(contestants: &[Contestant], rounds: usize) -> Result<()> {
    let twitter = json::read("twitter")?;
    let [once, tenfold] = [1, 10].map(|copies| format!("[{}]", vec![&*twitter; copies].join(",")));
    let jobs = [SMALL_JSON, &once, &tenfold].map(Job::Count);
    println!("{}", report("JSON, counting", jobs, contestants, rounds)?);

    let program = expr::program(200_000);
    let sources = [expr::snippets(1), vec![program.clone()], vec![program.repeat(10)]];
    let jobs = sources.each_ref().map(|sources| Job::Hash(sources));
    println!("{}", report("expressions", jobs, contestants, rounds)?);
    Ok(())
}

fn report(
    title: &str,
    [small, once, tenfold]: [Job<'_>; 3],
    contestants: &[Contestant],
    rounds: usize,
) -> Result<Table> {
    let columns =
        ["allocations, small input", "peak bytes, 1x", "peak bytes, 10x", "time, 10x / 1x"];
    let mut table = Table::new(title, columns);
    for contestant in contestants {
        for job in [small, once, tenfold] {
            contestant.verify(job)?;
        }
        let times = timing::medians(&[once, tenfold], rounds, |&job| {
            Ok(timing::time(|| (contestant.run)(black_box(job))).0)
        })?;
        let cells = [
            heap(contestant, small).count_total.to_string(),
            heap(contestant, once).bytes_max.to_string(),
            heap(contestant, tenfold).bytes_max.to_string(),
            format!("{:.1}", times[1] / times[0]),
        ];
        table.row(contestant.name, cells);
    }
    Ok(table)
}

/// The peak includes the result. A heap that does not grow with the input shows as a quarter at 4x.
fn modes(cases: &[Case]) -> Result<Table> {
    const SCALES: [usize; 2] = [1, 4];
    let columns = Mode::ALL.map(|mode| SCALES.map(|scale| format!("{}, {scale}x", mode.name())));
    let mut table = Table::new("peak bytes per byte of input", columns.as_flattened());
    for case in cases {
        let sources = [case.load(SCALES[0])?, case.load(SCALES[1])?];
        let mut cells = Vec::new();
        for mode in Mode::ALL {
            for source in &sources {
                let mut outcome = Ok(0.0);
                let heap = allocation_counter::measure(|| outcome = case.run(mode, source));
                outcome?;
                cells.push(format!("{:.3}", heap.bytes_max as f64 / source.len() as f64));
            }
        }
        table.row(&case.name, cells);
    }
    Ok(table)
}

/// `allocation_counter` replaces the allocator of any program that names it, so only this one does.
fn heap(contestant: &Contestant, job: Job<'_>) -> AllocationInfo {
    allocation_counter::measure(|| drop(black_box((contestant.run)(black_box(job)))))
}
