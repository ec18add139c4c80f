//! How many errors are reported for a file with one wrong token. One is ideal.

mod json;
mod language;
#[cfg(feature = "peers")]
mod lrpar;
mod lua;
mod mutate;

use anyhow::{Result, ensure};
use ll1_benches::table::Table;
use ll1_benches::{options, timing};

use language::{Contestant, Language};

const USAGE: &str = "\
Usage: recovery [OPTIONS]

  --language TEXT    only `json` or `lua`
  --contestant TEXT  only contestants whose name contains TEXT
  --mutants N        broken mutants per language (default 3000)";

type Load = fn() -> Result<Language>;

fn main() -> Result<()> {
    let (languages, wanted, count) = options::parse(USAGE, |arguments| {
        let all: Vec<(&str, Load)> = vec![("JSON", json::language), ("Lua", lua::language)];
        Ok((
            options::select(arguments, "--language", all, |language| language.0)?,
            arguments.opt_value_from_str::<_, String>("--contestant")?.unwrap_or_default(),
            options::count(arguments, "--mutants", 3000)?,
        ))
    })?;
    for (name, load) in languages {
        let language = load()?;
        let mutants = mutate::broken_mutants(&language, count)?;
        let title = format!("{name}: {count} mutants of {} documents", language.documents.len());
        let columns = ["exactly one error", "errors per mutant", "ms per mutant"];
        let mut table = Table::new(&title, columns);
        for contestant in &language.contestants {
            if contestant.name.contains(&wanted) {
                table.row(contestant.name, score(contestant, &language.documents, &mutants)?);
            }
        }
        println!("{table}");
    }
    Ok(())
}

fn score(contestant: &Contestant, documents: &[String], mutants: &[String]) -> Result<[String; 3]> {
    let Contestant { name, count_errors } = contestant;
    ensure!(
        documents.iter().all(|text| count_errors(text) == 0),
        "{name} rejects a valid document"
    );
    let (seconds, counts) =
        timing::time(|| mutants.iter().map(|text| count_errors(text)).collect::<Vec<_>>());
    ensure!(!counts.contains(&0), "{name} accepts a broken mutant");

    let single = counts.iter().filter(|&&count| count == 1).count();
    let errors: usize = counts.iter().sum();
    let per_mutant = |total: f64| total / mutants.len() as f64;
    Ok([
        format!("{:.1}%", per_mutant(single as f64) * 100.0),
        format!("{:.3}", per_mutant(errors as f64)),
        format!("{:.2}", per_mutant(seconds) * 1e3),
    ])
}
