//! Renders the macro's errors and warnings, with every place that they name underlined.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_grammar::diagnostic::{Diagnostic, Place};

use crate::call::Call;

/// The diagnostics of `call`, which stands in the file at `path` with this `text`.
pub fn render_all(path: &Path, text: &str, call: &Call) -> String {
    let diagnostics = call.compilation.diagnostics.iter();
    diagnostics.map(|diagnostic| render(path, text, call, diagnostic) + "\n\n").collect()
}

fn render(path: &Path, text: &str, call: &Call, diagnostic: &Diagnostic) -> String {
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

    let path = path.display().to_string();
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let group = level
        .primary_title(&diagnostic.message)
        .element(Snippet::source(text).path(&path).annotations(annotations))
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
