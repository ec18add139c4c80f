//! `ll1 check`: the macro's diagnostics, with every place that they name underlined.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_grammar::diagnostic::{Diagnostic, Place};

use crate::file::{Call, File};
use crate::layout::{BAD, GOOD, count, paint};
use crate::{Output, Status};

pub fn run(file: &File) -> Output {
    let mut output = Output::default();
    for call in &file.calls {
        output.messages += &diagnostics(file, call);
        let number = call.compilation.diagnostics.len();
        let verdict = match (call.compiles(), number) {
            (true, 0) => paint(GOOD, "ok"),
            (true, _) => format!("{}, with {}", paint(GOOD, "ok"), count(number, "warning")),
            (false, _) => {
                output.status = Status::Rejected;
                paint(BAD, &count(number, "error"))
            }
        };
        output.messages += &format!("{}: {verdict}\n", call.name());
    }
    output
}

pub fn diagnostics(file: &File, call: &Call) -> String {
    let diagnostics = call.compilation.diagnostics.iter();
    diagnostics.map(|diagnostic| render(file, call, diagnostic) + "\n\n").collect()
}

fn render(file: &File, call: &Call, diagnostic: &Diagnostic) -> String {
    let primary = bytes(call, diagnostic.place);
    let labels = diagnostic.labels.iter().map(|(place, words)| (bytes(call, *place), words));
    let mut annotations: Vec<_> = labels
        .clone()
        .map(|(range, words)| {
            let kind =
                if range == primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(range).label(words)
        })
        .collect();
    if labels.clone().all(|(range, _)| range != primary) {
        annotations.push(AnnotationKind::Primary.span(primary));
    }

    let path = file.path.display().to_string();
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let group = level
        .primary_title(&diagnostic.message)
        .element(Snippet::source(&file.text).path(&path).annotations(annotations))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(help)));
    Renderer::styled().render(&[group])
}

/// A place outside the call is the call site, which the compiler would fill in.
fn bytes(call: &Call, place: Place) -> Range<usize> {
    let range = place.first.byte_range().start..place.last.byte_range().end;
    let is_inside = [call.body.start, range.start, range.end, call.body.end].is_sorted();
    if is_inside { range } else { call.keyword.byte_range() }
}
