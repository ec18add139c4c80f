//! `ll1 generate`: random valid texts that between them take every arm.
//!
//! Derivations of the rules as written are only proposals, since they know nothing of precedence,
//! greed or the lexer. Each is spelled out and parsed, and what it covers is read off its tree.

mod approaches;
mod costs;
mod coverage;
mod derivation;
mod grafts;
mod growth;
mod precedents;
mod productions;
mod random;
mod report;
mod samples;
mod search;
mod selection;
mod spelling;
mod vocabulary;
mod ways;
mod workshop;

use std::path::Path;

use serde_json::Value;

use crate::disk::create_directory;
use crate::file::File;
use crate::options::Generate;
use crate::output::{Outcome, Output, Status};
use crate::runner::Runner;
use derivation::Deriver;
use productions::Productions;
use report::Report;
use vocabulary::Vocabulary;
use workshop::Workshop;

pub fn run(file: &File, options: &Generate) -> Outcome {
    let runner = Runner::new(file, options.start.as_deref())?;
    let productions = Productions::new(runner.grammar, runner.analysis);
    let mut vocabulary = Vocabulary::new(runner.grammar, runner.lexicon);
    let deriver = Deriver::new(&productions, &vocabulary.costs());
    let mut workshop = Workshop::new(&runner, &deriver, vocabulary, options.seed);
    let corpus = search::corpus(&mut workshop, options.count.map(|count| count as usize));
    let report = Report::new(&file.path, &runner, &productions, &corpus);
    if corpus.texts.is_empty() {
        let start = &runner.grammar.rules[runner.start].name;
        let message = format!("no text was found that `{start}` accepts; see `ll1 check`");
        return Err(Output::default().error(Status::Trouble, message));
    }

    let mut messages = report.omissions();
    let texts = &corpus.texts;
    let result = if let Some(directory) = &options.output {
        write_files(file, directory, texts)?;
        String::new()
    } else if options.json {
        format!("[\n  {}\n]\n", Vec::from_iter(texts.iter().map(|it| quoted(it))).join(",\n  "))
    } else if texts.iter().all(|text| spelling::fits_on_a_line(text)) {
        texts.iter().map(|text| format!("{text}\n")).collect()
    } else {
        messages += "note: some texts hold line breaks or control characters, so each is printed \
            as a JSON string; `-o DIRECTORY` writes them as they are\n";
        texts.iter().map(|text| quoted(text) + "\n").collect()
    };
    Ok(Output { result, messages: messages + &report.summary(), status: Status::Success })
}

fn write_files(file: &File, directory: &Path, texts: &[String]) -> Outcome<()> {
    create_directory(directory)?;
    let digits = texts.len().to_string().len().max(4);
    for (number, text) in (1..).zip(texts) {
        file.deliver(text.clone(), Some(&directory.join(format!("{number:0digits$}.txt"))))?;
    }
    Ok(())
}

/// `text` as a JSON string. JSON allows some characters that a terminal or a reader of lines does not.
fn quoted(text: &str) -> String {
    let escape = |letter: char| match spelling::is_unprintable(letter) {
        true => format!("\\u{:04x}", u32::from(letter)),
        false => letter.into(),
    };
    Value::from(text).to_string().chars().map(escape).collect()
}
