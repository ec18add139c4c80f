//! The parsers that compete on JSON and expressions, one to a file.

#[cfg(feature = "peers")]
mod chumsky;
mod handwritten;
#[cfg(feature = "peers")]
mod lalrpop;
pub(crate) mod ll1_in_place;
pub(crate) mod ll1_own_enum;
mod logos_alone;
#[cfg(feature = "peers")]
mod peg;
#[cfg(feature = "peers")]
mod pest;
#[cfg(feature = "peers")]
mod token_buffer;
#[cfg(feature = "peers")]
mod winnow;

use anyhow::{Result, bail};

use crate::json::Value;
pub use ll1_in_place::{JsonSyntax, JsonTree};

#[derive(Clone, Copy)]
pub struct Contestant {
    pub name: &'static str,
    /// Lexes and parses; `None` rejects the input.
    pub run: for<'src> fn(Job<'src>) -> Option<Output<'src>>,
}

#[derive(Clone, Copy)]
pub enum Job<'src> {
    /// JSON to a borrowed tree.
    Tree(&'src str),
    /// JSON with actions that only count.
    Count(&'src str),
    /// Programs of expression statements, each parsed on its own. They come as a batch so that a
    /// parser that is built at run time is built once.
    Hash(&'src [String]),
}

#[derive(Debug, PartialEq)]
pub enum Output<'src> {
    Tree(Value<'src>),
    Count(usize),
    Hash(u64),
    /// The input was only lexed.
    Lexed,
}

/// What all times are relative to.
pub const BASELINE: Contestant = Contestant::new("hand-written", handwritten::run);

pub const ALL: &[Contestant] = &[
    Contestant::new("logos alone", logos_alone::run),
    BASELINE,
    Contestant::new("ll1 (in place)", ll1_in_place::run),
    Contestant::new("ll1 (own enum)", ll1_own_enum::run),
    #[cfg(feature = "peers")]
    Contestant::new("winnow", winnow::run),
    #[cfg(feature = "peers")]
    Contestant::new("rust-peg", peg::run),
    #[cfg(feature = "peers")]
    Contestant::new("chumsky", chumsky::run),
    #[cfg(feature = "peers")]
    Contestant::new("LALRPOP (ascent)", lalrpop::ascent::run),
    #[cfg(feature = "peers")]
    Contestant::new("LALRPOP (tables)", lalrpop::tables::run),
    #[cfg(feature = "peers")]
    Contestant::new("pest", pest::run),
];

impl Contestant {
    const fn new(name: &'static str, run: fn(Job<'_>) -> Option<Output<'_>>) -> Contestant {
        Contestant { name, run }
    }

    /// Fails unless this contestant accepts the input, with the baseline's result.
    pub fn verify(&self, job: Job<'_>) -> Result<()> {
        match (self.run)(job) {
            None => bail!("{} rejects the input", self.name),
            Some(Output::Lexed) => Ok(()),
            output if output == (BASELINE.run)(job) => Ok(()),
            _ => bail!("{} disagrees with {}", self.name, BASELINE.name),
        }
    }
}
