//! How well the errors for a real file with a real mistake say what was meant.

mod contestant;
mod document;
mod json;
mod language;
#[cfg(feature = "recovery-peers")]
mod lrpar;
mod lua;
mod mistakes;
mod mutate;
mod score;
mod show;
#[cfg(feature = "recovery-peers")]
mod tree_sitter;

use std::array;

use anyhow::{Result, ensure};
use ll1_benches::table::Table;
use ll1_benches::{options, timing};

use contestant::{Actions, Contestant};
use document::Document;
use language::{Language, Lex};
use mistakes::Nature;
use mutate::Batch;
use score::{MEASURES, Score};

const USAGE: &str = "\
Usage: recovery [OPTIONS]

  --language TEXT    only `json` or `lua`
  --contestant TEXT  only contestants whose name contains TEXT
  --kind TEXT        only kinds of mistake whose name contains TEXT
  --mutants N        mutants per kind (default 200)
  --show N           print N failures per kind, with their errors, hints and edits";

struct Options {
    contestant: String,
    kind: String,
    mutants: usize,
    show: usize,
}

type Load = fn() -> Result<Language>;

fn main() -> Result<()> {
    let (languages, options) = options::parse(USAGE, |arguments| {
        let all: Vec<(&str, Load)> = vec![("JSON", json::language), ("Lua", lua::language)];
        let mut text = |key| -> Result<String> {
            Ok(arguments.opt_value_from_str::<_, String>(key)?.unwrap_or_default().to_lowercase())
        };
        let options = Options {
            contestant: text("--contestant")?,
            kind: text("--kind")?,
            mutants: options::count(arguments, "--mutants", 200)?,
            show: arguments.opt_value_from_str("--show")?.unwrap_or(0),
        };
        Ok((options::select(arguments, "--language", all, |language| language.0)?, options))
    })?;
    let mut tables = 0;
    for (name, load) in languages {
        tables += run(name, &load()?, &options)?;
    }
    ensure!(tables > 0, "`--kind` or `--contestant` matches nothing");
    Ok(())
}

/// Prints a table for each contestant, and returns how many.
fn run(name: &str, language: &Language, options: &Options) -> Result<usize> {
    let documents: Vec<Document<'_>> =
        language.texts.iter().map(|text| Document::new(text, language.lex)).collect();
    let batches = mutate::batches(language, &documents, &options.kind, options.mutants)?;
    if batches.is_empty() {
        return Ok(0);
    }
    println!("{name}: {} documents, {} mutants per kind\n", documents.len(), options.mutants);
    let is_wanted = |it: &&Contestant| it.name.to_lowercase().contains(&options.contestant);
    let contestants: Vec<&Contestant> = language.contestants.iter().filter(is_wanted).collect();
    for contestant in &contestants {
        let is_rejected = |text: &&String| !(contestant.run)(text, Actions::Needed).is_empty();
        let rejected = language.texts.iter().filter(is_rejected).count();
        if rejected > 0 {
            println!("{} rejects {rejected} of the valid documents.\n", contestant.name);
        }
        println!("{}", table(name, contestant, &batches, language.lex, options.show));
    }
    Ok(contestants.len())
}

fn table(name: &str, contestant: &Contestant, batches: &[Batch], lex: Lex, show: usize) -> Table {
    let title = format!("{name}, {}", contestant.name);
    let mut table = Table::new(&title, MEASURES.into_iter().chain(["ms per mutant"]));
    let (restorable, others) = batches.split_at(batches.partition_point(|it| it.can_be_restored));
    let rows: Vec<Row> = restorable.iter().map(|it| measure(contestant, it, lex, show)).collect();
    for (batch, row) in restorable.iter().zip(&rows) {
        table.row(batch.name, row.cells());
    }
    if rows.len() > 1 {
        table.row("**mean**", Row::mean(&rows).cells());
    }
    for batch in others {
        let name = format!("{} (cannot be restored)", batch.name);
        table.row(&name, measure(contestant, batch, lex, show).cells());
    }
    table
}

fn measure(contestant: &Contestant, batch: &Batch<'_>, lex: Lex, mut to_show: usize) -> Row {
    let mut rows = Vec::new();
    for mutant in &batch.mutants {
        let has_escape = mutant.sites.iter().any(|site| site.nature == Nature::Escape);
        let actions = if has_escape { Actions::Needed } else { Actions::NotNeeded };
        let (seconds, reports) = timing::time(|| (contestant.run)(&mutant.text, actions));
        let score = Score::new(mutant, &reports, contestant.offers, lex);
        let faults = score.faults(batch.can_be_restored).join(", ");
        if to_show > 0 && !faults.is_empty() {
            to_show -= 1;
            let title = format!("{}, {}: {faults}", contestant.name, batch.name);
            show::failure(&title, mutant, &reports);
        }
        rows.push(Row { shares: score.0.map(|answer| answer.map(f64::from)), seconds });
    }
    Row::mean(&rows)
}

/// The figures for a mutant, or their means.
struct Row {
    shares: [Option<f64>; MEASURES.len()],
    seconds: f64,
}

impl Row {
    fn mean(rows: &[Row]) -> Row {
        let shares = array::from_fn(|measure| {
            let shares: Vec<f64> = rows.iter().filter_map(|row| row.shares[measure]).collect();
            (!shares.is_empty()).then(|| shares.iter().sum::<f64>() / shares.len() as f64)
        });
        Row { shares, seconds: rows.iter().map(|row| row.seconds).sum::<f64>() / rows.len() as f64 }
    }

    fn cells(&self) -> impl Iterator<Item = String> {
        let percent = |share: f64| format!("{:.1}%", share * 100.0);
        let shares = self.shares.map(|share| share.map(percent).unwrap_or_default());
        shares.into_iter().chain([format!("{:.2}", self.seconds * 1e3)])
    }
}
