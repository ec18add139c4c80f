//! `ll1 import`: a grammar for ANTLR, for yacc or in EBNF, as a Rust file.

use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_import::{Failure, Note, Sources, import};

use crate::call;
use crate::disk::{
    Unreadable, is_same_file, read_file, read_text, refuse_to_overwrite, write_text,
};
use crate::file::File;
use crate::layout::{CAUTION, count, paint};
use crate::options::Import;
use crate::output::{Outcome, Output, Status};

pub fn run(options: &Import) -> Outcome {
    let mut sources = Sources::default();
    for path in &options.files {
        if sources.iter().all(|(_, source)| !is_same_file(&source.path, path)) {
            sources.add(path.clone(), &read_text(path)?);
        }
    }
    let mut load = |path: &Path| read_file(path).map_err(|Unreadable(cause)| cause);
    let imported = import(&mut sources, options.start.as_deref(), &mut load)
        .map_err(|failure| refusal(&failure, &sources))?;
    let destination = options.output.as_deref().filter(|&path| path != Path::new("-"));
    if let Some(path) = destination {
        sources.iter().try_for_each(|(_, source)| refuse_to_overwrite(&source.path, path))?;
    }

    let path = destination.unwrap_or(Path::new("output")).to_owned();
    let calls = call::find_all(&path.display().to_string(), &imported.rust)?;
    let file = File { path, text: imported.rust, calls };
    let call = file.only_call()?;
    let mut output = Output::default();
    output.messages.extend(imported.notes.iter().map(|note| warning(note, &sources)));
    if !call.compiles() {
        output.messages += &file.diagnostics(call);
        let problem =
            format!("`{}` has been translated, but has errors that need your hand", call.name());
        if destination.is_some_and(Path::exists) {
            let path = file.path.display();
            return Err(output.error(
                Status::Rejected,
                format!("{problem}; {path} is left as it was, so pick a new file to see it"),
            ));
        }
        output = output.error(Status::Rejected, problem);
    } else {
        output.messages += &summary(&file, imported.notes.len())?;
    }
    match destination {
        Some(path) => write_text(path, &file.text)?,
        None => output.result = file.text,
    }
    Ok(output)
}

fn summary(file: &File, notes: usize) -> Outcome<String> {
    let call = file.only_call()?;
    let (grammar, _) = file.analysed(call)?;
    let starts = Vec::from_iter(grammar.starts().map(|id| format!("`{}`", grammar.rules[id].name)));
    let mut text = format!(
        "{}: {}, starting at {}",
        call.name(),
        count(grammar.rules.len(), "rule"),
        starts.join(" or ")
    );
    if notes > 0 {
        text += &format!("; {} marked `TODO`", count(notes, "place"));
    }
    if let warnings @ 1.. = call.compilation.diagnostics.len() {
        text += &format!("; `ll1 check` has {}", count(warnings, "warning"));
    }
    Ok(text + "\n")
}

fn warning(note: &Note, sources: &Sources) -> String {
    let path = sources.get(note.at.source).path.display();
    let message = crate::escape::line(&note.message);
    format!("{}: {path}:{}: {message}\n", paint(CAUTION, "warning"), sources.line(note.at))
}

fn refusal(failure: &Failure, sources: &Sources) -> Output {
    let snippet = failure.at.map(|at| {
        let source = sources.get(at.source);
        let annotation = AnnotationKind::Primary.span(at.start..at.end);
        Snippet::source(&source.text).path(source.path.display().to_string()).annotation(annotation)
    });
    let title = Level::ERROR.primary_title(&failure.message);
    let group =
        title.elements(snippet).elements(failure.help.iter().map(|it| Level::HELP.message(it)));
    let messages = Renderer::styled().render(&[group]) + "\n";
    Output { result: String::new(), messages, status: Status::Trouble }
}
