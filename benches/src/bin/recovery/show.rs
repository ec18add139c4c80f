//! A mutant that went badly, for a person to read.

use std::ops::Range;

use crate::contestant::{Report, SOME_OTHER_TOKEN, SOME_STRING};
use crate::document::line_number;
use crate::mutate::Mutant;

/// The lines shown on either side of a mistake.
const CONTEXT: usize = 2;
const MOST_ERRORS: usize = 8;

pub fn failure(title: &str, mutant: &Mutant<'_>, reports: &[Report]) {
    println!("=== {title}");
    for site in &mutant.sites {
        excerpt("before", mutant.original.text, &site.before);
        excerpt("after", &mutant.text, &site.after);
    }
    let line = |offset| line_number(&mutant.text, offset);
    for report in reports.iter().take(MOST_ERRORS) {
        println!("error on line {}: {}", line(report.offset), report.message);
        if let Some(hint) = &report.hint {
            println!("  hint: {hint}");
        }
        if let Some(opener) = report.opener {
            println!("  opener on line {}", line(opener));
        }
        for edit in &report.edits {
            let old = String::from_utf8_lossy(&mutant.text.as_bytes()[edit.span.clone()]);
            let new = match edit.text.as_str() {
                SOME_STRING => "some string".to_owned(),
                SOME_OTHER_TOKEN => "some name or value".to_owned(),
                text => format!("{text:?}"),
            };
            println!("  edit on line {}: {old:?} to {new}", line(edit.span.start));
        }
    }
    println!("errors in all: {}\n", reports.len());
}

fn excerpt(label: &str, text: &str, span: &Range<usize>) {
    println!("{label}:");
    let (first, last) = (line_number(text, span.start), line_number(text, span.end));
    let shown = first.saturating_sub(CONTEXT)..=last + CONTEXT;
    for (number, line) in (1..).zip(text.lines()).filter(|(number, _)| shown.contains(number)) {
        let mark = if number == first { '>' } else { ' ' };
        println!("{mark}{number:5} | {line:.140}");
    }
}
