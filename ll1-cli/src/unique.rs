//! Hands out names that differ from one another, in the eyes of whoever will read them.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

pub struct UniqueNames {
    /// Two names count as the same if this function gives the same key for both.
    key: fn(&str) -> String,
    taken: HashSet<String>,
}

impl UniqueNames {
    /// Names that differ in at least one character.
    pub fn exact() -> Self {
        Self { key: str::to_owned, taken: HashSet::new() }
    }

    /// Names for rustc, which takes two encodings of one letter for the same.
    pub fn identifiers() -> Self {
        Self { key: |name| name.nfc().collect(), taken: HashSet::new() }
    }

    /// Stems of file names. Many disks ignore both case and the encoding of a letter, and Windows
    /// keeps the names of its devices for itself, whatever extension follows them.
    pub fn file_stems() -> Self {
        let devices = ["CON", "PRN", "AUX", "NUL"].map(String::from);
        let ports = (0..=9).flat_map(|digit| [format!("COM{digit}"), format!("LPT{digit}")]);
        Self {
            // Lower case alone would keep `σ` and `ς` apart, and upper case alone `ß` and `ẞ`.
            key: |name| {
                String::from_iter(name.nfkd()).to_lowercase().to_uppercase().nfd().collect()
            },
            taken: devices.into_iter().chain(ports).collect(),
        }
    }

    /// Returns `wanted`, or if that is taken, `wanted` with `joint` and a number after it.
    pub fn claim(&mut self, wanted: &str, joint: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.taken.insert((self.key)(&name)) {
            number += 1;
            name = format!("{wanted}{joint}{number}");
        }
        name
    }
}
