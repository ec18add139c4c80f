//! Text for a terminal: colours, columns, wrapped lists and a few phrases.

use anstyle::{AnsiColor, Style};
use ll1_grammar::diagnostic::{enumerate, nearest};
use unicode_width::UnicodeWidthStr;

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
pub const FAINT: Style = Style::new().dimmed();

/// Output that goes to no terminal is this wide.
const DEFAULT_WIDTH: usize = 100;
const NARROWEST: usize = 40;

pub fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

/// The columns that a line may fill.
pub fn screen_width() -> usize {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = || terminal_size::terminal_size_of(std::io::stdout()).map(|size| size.0.0);
    asked.or_else(measured).map_or(DEFAULT_WIDTH, usize::from).max(NARROWEST)
}

/// The columns that `text` takes, whatever its colours.
pub fn width(text: &str) -> usize {
    anstream::adapter::strip_str(text).map(UnicodeWidthStr::width).sum()
}

pub fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// Lines with `rows` in aligned columns.
pub fn grid(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(cell).max(*widest);
        }
    }
    let line = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&widths).map(|(cell, w)| pad(cell, w + 2)).collect();
        cells.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// `head`, then `words`, in lines of at most `columns` that all start where the first word does.
pub fn hang(
    head: &str,
    words: impl IntoIterator<Item = impl AsRef<str>>,
    columns: usize,
) -> String {
    let indent = width(head);
    let mut text = head.to_owned();
    let mut used = indent;
    for word in words {
        let length = width(word.as_ref());
        if used > indent && used + 1 + length > columns {
            text = format!("{}\n{}", text.trim_end(), " ".repeat(indent));
            used = indent;
        } else if used > indent {
            text.push(' ');
            used += 1;
        }
        text += word.as_ref();
        used += length;
    }
    text.trim_end().to_owned() + "\n"
}

/// As many of `words` as fit in `columns`, but at least one, with `…` for the rest.
pub fn clip<'a>(words: impl IntoIterator<Item = &'a str>, columns: usize) -> String {
    let mut text = String::new();
    let mut words = words.into_iter().peekable();
    while let Some(word) = words.next() {
        let reserve = if words.peek().is_some() { 2 } else { 0 };
        if text.is_empty() {
            text += word;
        } else if text.width() + 1 + word.width() + reserve <= columns {
            text.extend([" ", word]);
        } else {
            return text + " …";
        }
    }
    text
}

/// A number with its noun, such as `1 rule` or `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The end of a message about the unknown `name`: the nearest of `known`, or else all of them.
pub fn suggestion(name: &str, known: &[&str]) -> String {
    let quoted = |name: &str| format!("`{name}`");
    match nearest(name, known.iter().copied()) {
        Some(nearest) => format!("did you mean {}?", quoted(nearest)),
        None if known.is_empty() => "there are none".into(),
        None => format!("try {}", enumerate(known.iter().copied().map(quoted), "or")),
    }
}
