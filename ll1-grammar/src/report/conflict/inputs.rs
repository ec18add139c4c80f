//! The note with the example of a conflict: inputs or trees, and what each does at the choice.

use super::quotes::Quotes;
use crate::report::example::{Ambiguity, Example, Sentence};
use crate::report::reporter::Reporter;
use crate::table::Conflict;
use crate::util::CollectVec;

/// The room for a line of a note, in a terminal of 100 columns.
pub const WIDTH: usize = 86;
/// An example shows at most this many tokens on each side of the choice.
const SHOWN: usize = 12;
/// Longer trees would hide more than they show.
const LONGEST_TREE: usize = 6 * WIDTH;

struct Row {
    example: String,
    what_it_does: String,
}

/// The branches of `quotes` are those of the rivals of `conflict`.
pub fn note(quotes: Quotes<'_>, conflict: &Conflict, example: &Example) -> String {
    let reporter = quotes.reporter;
    let Some(Ambiguity { input, productions, trees, .. }) = &example.ambiguity else {
        let rows = example.sentences.iter().zip(quotes.rivals).map(|(sentence, &branch)| Row {
            example: marked(reporter, sentence),
            what_it_does: quotes.what_it_does(branch),
        });
        return format!("for example, with the parser at •:{}", table(rows.collect_vec()));
    };

    let input = marked(reporter, input);
    let is_clear = trees[0] != trees[1] && trees.iter().all(|tree| tree.len() <= LONGEST_TREE);
    let rows = productions.iter().zip(trees).filter_map(|(production, tree)| {
        let rival = conflict.rivals.iter().position(|rival| rival == production)?;
        Some(Row {
            example: if is_clear { tree } else { &input }.clone(),
            what_it_does: quotes.what_it_does(quotes.rivals[rival]),
        })
    });
    let head = match input.as_str() {
        "•" => "the grammar is ambiguous: the empty input has two trees:".to_owned(),
        _ => format!(
            "the grammar is ambiguous: the input `{input}` (• marks the choice) has two trees:"
        ),
    };
    let head = match width(&head) <= WIDTH {
        true => head,
        false => format!(
            "the grammar is ambiguous: this input has two trees (• marks the choice):\n`{input}`"
        ),
    };
    head + &table(rows.collect_vec())
}

/// Two columns if they fit. If not, each example stands under what it does.
fn table(rows: Vec<Row>) -> String {
    let left = rows.iter().map(|row| width(&row.example)).max().unwrap_or(0);
    let fits = rows.iter().all(|row| 2 + left + 3 + width(&row.what_it_does) <= WIDTH);
    let write = |Row { example, what_it_does }: &Row| match fits {
        true => format!("\n  {example:left$}   {what_it_does}"),
        false => format!("\n  one that {what_it_does}:{}", wrapped(example, "\n    ")),
    };
    rows.iter().map(write).collect()
}

/// `text` on as many lines as it needs, each after `line_start`.
fn wrapped(text: &str, line_start: &str) -> String {
    let mut lines = String::new();
    let mut column = WIDTH;
    for word in text.split(' ') {
        if column + 1 + width(word) > WIDTH {
            lines += line_start;
            column = line_start.len() - 1;
        } else {
            lines.push(' ');
            column += 1;
        }
        // A chain of rules has no blanks, but can be broken after a bracket.
        for part in word.split_inclusive('[') {
            if column + width(part) > WIDTH
                && !lines.ends_with(line_start)
                && !lines.ends_with("\"[")
            {
                lines += line_start;
                column = line_start.len() - 1;
            }
            lines += part;
            column += width(part);
        }
    }
    lines
}

/// `ID • ":" NUM`, on one line. The tokens that are the furthest from the choice are left out first.
fn marked(reporter: Reporter<'_>, Sentence { before, after }: &Sentence) -> String {
    let cut = |is_cut: bool| if is_cut { "…" } else { "" }.to_owned();
    let with = |shown_before: usize, shown_after: usize| {
        let parts = [
            cut(before.len() > shown_before),
            reporter.matched(&before[before.len().saturating_sub(shown_before)..]),
            "•".to_owned(),
            reporter.matched(&after[..after.len().min(shown_after)]),
            cut(after.len() > shown_after),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect_vec().join(" ")
    };
    // What comes after the choice tells the readings apart, so twice as much of it is kept.
    let mut lines = (2..=2 * SHOWN).rev().map(|count| with(count / 2, count.min(SHOWN)));
    lines.find(|line| width(line) + 4 <= WIDTH).unwrap_or_else(|| with(1, 2))
}

pub fn width(text: &str) -> usize {
    text.chars().count()
}
