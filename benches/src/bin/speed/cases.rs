//! The eight workloads.

use anyhow::Result;
use ll1_benches::contestants::Job;
use ll1_benches::{expr, json};

pub struct Case {
    pub name: String,
    kind: Kind,
}

enum Kind {
    Tree(&'static str),
    Count(&'static str),
    Program,
    Snippets,
}

impl Case {
    pub fn all() -> Vec<Case> {
        let trees = json::FILES.map(|file| (format!("tree/{file}"), Kind::Tree(file)));
        let counts = json::FILES.map(|file| (format!("count/{file}"), Kind::Count(file)));
        let expressions =
            [("expr/large".to_owned(), Kind::Program), ("expr/small".to_owned(), Kind::Snippets)];
        let all = trees.into_iter().chain(counts).chain(expressions);
        all.map(|(name, kind)| Case { name, kind }).collect()
    }

    /// Reads or generates the input. Only selected cases do, which keeps profiles clean.
    pub fn load(&self) -> Result<Vec<String>> {
        Ok(match self.kind {
            Kind::Tree(file) | Kind::Count(file) => vec![json::read(file)?],
            Kind::Program => vec![expr::program(2_000_000)],
            Kind::Snippets => expr::snippets(20_000),
        })
    }

    pub fn job<'src>(&self, sources: &'src [String]) -> Job<'src> {
        match self.kind {
            Kind::Tree(_) => Job::Tree(&sources[0]),
            Kind::Count(_) => Job::Count(&sources[0]),
            Kind::Program | Kind::Snippets => Job::Hash(sources),
        }
    }
}
