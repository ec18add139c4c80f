//! Finds the names of several words in the bodies of rules.
//!
//! Only the heads of all rules tell whether `any char` is one name or two, and that decides what the `-`
//! in `any char - "a"` applies to. So a file is read a second time, with each such name as one token.

use std::collections::{HashMap, HashSet};

use ll1::Span;

/// The most words in a name that are looked for.
const MOST_WORDS: usize = 6;

pub struct Joined {
    /// The text with one word of the same length for each such name, so that all places stay the same.
    pub text: String,
    /// The names, by the offsets at which they start.
    pub names: HashMap<usize, String>,
}

/// Joins those of the `words` in `text` that have only blanks between them, and spell a `defined` name.
pub fn join(text: &str, words: &[Span], defined: &HashSet<String>) -> Joined {
    let mut joined = Joined { text: text.to_owned(), names: HashMap::new() };
    for mut run in words.chunk_by(|left, right| text[left.end..right.start].trim().is_empty()) {
        while !run.is_empty() {
            let name = |count: usize| {
                Vec::from_iter(run[..count].iter().map(|word| &text[word.clone()])).join(" ")
            };
            let count = (2..=run.len().min(MOST_WORDS)).rfind(|&it| defined.contains(&name(it)));
            if let Some(count) = count {
                let span = run[0].start..run[count - 1].end;
                joined.names.insert(span.start, name(count));
                joined.text.replace_range(span.clone(), &"x".repeat(span.len()));
            }
            run = &run[count.unwrap_or(1)..];
        }
    }
    joined
}
