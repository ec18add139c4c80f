//! The text of the comments in the output.

use super::WIDTH;
use crate::draft::Note;
use crate::source::Sources;

/// The text of a comment in any of the notations, without the signs that make it one.
pub fn comment_lines(comment: &str) -> Vec<String> {
    let block = [("/*", "*/"), ("(*", "*)"), ("<?", "?>")];
    let inner =
        block.iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close));
    let Some(inner) = inner else {
        let text = comment.trim_start_matches(['/', '#']);
        return vec![text.strip_prefix(' ').unwrap_or(text).to_owned()];
    };
    let mut lines: Vec<&str> = inner.trim_matches('*').lines().collect();
    let has_star = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('*');
    if lines.iter().skip(1).all(has_star) {
        lines.iter_mut().skip(1).for_each(|line| *line = line.trim_start().trim_start_matches('*'));
    }
    dedented(&lines)
}

pub fn note_lines(note: &Note, sources: &Sources) -> Vec<String> {
    let place = format!("{}:{}", sources.get(note.at.source).name(), sources.line(note.at));
    let mut lines = vec![format!("TODO({place}):")];
    for word in note.message.split(' ') {
        match lines.last_mut() {
            // The deepest indent and the signs of a comment take so many columns.
            Some(line) if line.len() + word.len() + 12 < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    if note.quotes {
        let code = dedented(&Vec::from_iter(sources.text(note.at).lines()));
        lines.extend(code.iter().map(|line| format!("  {line}")));
    }
    lines
}

/// `lines` without empty ones at their ends, and without the indent that all after the first share.
fn dedented(lines: &[&str]) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later.map(|line| indent(line)).min().unwrap_or(0);
    let cut = |(index, line): (usize, &&str)| match index {
        0 => line.trim().to_owned(),
        _ => line[shared.min(indent(line))..].trim_end().to_owned(),
    };
    let text = Vec::from_iter(lines.iter().enumerate().map(cut)).join("\n");
    text.trim_matches('\n').lines().map(String::from).collect()
}

/// `text` with escapes for the characters that rustc refuses in a comment, or that would end it.
pub fn harmless(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '\t' => "    ".to_owned(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => letter.escape_unicode().to_string(),
        _ if letter.is_control() => letter.escape_debug().to_string(),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}
