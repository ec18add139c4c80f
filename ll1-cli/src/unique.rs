//! Hands out names that differ from one another.

use std::collections::HashSet;

#[derive(Default)]
pub struct UniqueNames(HashSet<String>);

impl UniqueNames {
    /// Returns `wanted`, or if that is taken, `wanted` with `joint` and a number after it.
    pub fn claim(&mut self, wanted: &str, joint: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{joint}{number}");
        }
        name
    }
}
