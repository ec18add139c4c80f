//! Parsing speed on real Lua files.

use anyhow::{Result, ensure};
use ll1_benches::lua::{self, example, luac};
use ll1_benches::table::Table;
use ll1_benches::{options, timing};

const USAGE: &str = "\
Usage: lua [OPTIONS]

  --rounds N  timed runs of each parser on the whole corpus (default 15)";

/// A name, and a run over the whole corpus that says whether all of it was accepted.
type Parser<'a> = (&'static str, Box<dyn Fn() -> Result<bool> + 'a>);

fn main() -> Result<()> {
    let rounds = options::parse(USAGE, |arguments| options::count(arguments, "--rounds", 15))?;
    let corpus = lua::corpus()?;
    let parsers = parsers(&corpus);
    let times = timing::medians(&parsers, rounds, |(name, run)| {
        let (seconds, accepted) = timing::time(run);
        ensure!(accepted?, "{name} rejects a valid file");
        Ok(seconds)
    })?;

    let megabytes = corpus.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let title = format!("{} files, {megabytes:.1} MB", corpus.len());
    let mut table = Table::new(&title, ["ms", "MB/s", "relative to luac"]);
    for ((name, _), time) in parsers.iter().zip(&times) {
        let cells = [
            format!("{:.1}", time * 1e3),
            format!("{:.1}", megabytes / time),
            format!("{:.2}", time / times[0]),
        ];
        table.row(name, cells);
    }
    print!("{table}");
    Ok(())
}

fn parsers(corpus: &[String]) -> Vec<Parser<'_>> {
    // A process per file would mostly measure starting up, and luac 5.4.4 crashes when it is given
    // many files.
    let chunk = lua::as_one_chunk(corpus);
    let mut parsers: Vec<Parser> =
        vec![("luac5.4 -p", Box::new(move || Ok(luac::complaint(&chunk)?.is_none())))];

    let per_file = [
        ("ll1", example::parse as fn(&str) -> bool),
        #[cfg(feature = "peers")]
        ("full_moon", |source| full_moon::parse(source).is_ok()),
    ];
    for (name, parse) in per_file {
        parsers.push((name, Box::new(move || Ok(corpus.iter().all(|source| parse(source))))));
    }
    parsers
}
