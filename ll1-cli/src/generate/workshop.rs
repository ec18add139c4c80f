//! What every search needs, and the one way from a derivation to a text that may be printed.

use ll1_grammar::written::TerminalId;

use super::coverage;
use super::derivation::{Deriver, LONGEST, Route, Step};
use super::precedents::Precedents;
use super::productions::{ProductionId, ProductionSet, Productions};
use super::random::Random;
use super::vocabulary::Vocabulary;
use crate::runner::Runner;

/// What it takes to set up the lexer and the parser for a text.
const WORK_TO_START: usize = 200;

pub struct Workshop<'a> {
    pub runner: &'a Runner<'a>,
    pub productions: &'a Productions,
    pub deriver: &'a Deriver<'a>,
    pub vocabulary: Vocabulary<'a>,
    pub precedents: Precedents,
    pub random: Random,
    /// What the current search may yet do. A unit is about one step of a derivation.
    pub work_left: usize,
}

/// A text that the parser accepts.
#[derive(Clone)]
pub struct Specimen {
    pub text: String,
    /// What the parser takes on it, in ascending order. That need not be what `steps` have.
    pub taken: Vec<ProductionId>,
    pub steps: Vec<Step>,
    pub token_count: usize,
}

impl<'a> Workshop<'a> {
    pub fn new(
        runner: &'a Runner<'a>,
        deriver: &'a Deriver<'a>,
        vocabulary: Vocabulary<'a>,
        seed: u64,
    ) -> Self {
        let productions = deriver.productions;
        Self {
            runner,
            productions,
            deriver,
            vocabulary,
            precedents: Precedents::default(),
            random: Random::new(seed),
            work_left: 0,
        }
    }

    /// A random text that is meant to follow `route`, with about `spare` tokens more than it needs.
    pub fn attempt(&mut self, route: Option<&Route>, spare: usize) -> Option<Specimen> {
        let steps = self.deriver.derive(self.runner.start.into(), route, spare, &mut self.random);
        self.examine(steps)
    }

    /// The text of `steps`, if it has one that the parser accepts.
    pub fn examine(&mut self, mut steps: Vec<Step>) -> Option<Specimen> {
        self.spend(WORK_TO_START + steps.len());
        if steps.len() > LONGEST {
            return None;
        }
        let leaves = steps.iter_mut().filter_map(|step| match step {
            Step::Leaf(leaf) if leaf.terminal != TerminalId::END => Some(leaf),
            _ => None,
        });
        let mut leaves = Vec::from_iter(leaves);
        let (text, token_count) = (self.spell(&mut leaves)?, leaves.len());
        let (taken, tries) = coverage::taken(self.productions, &self.runner.valid_tree(&text)?);
        self.spend(tries / 16);
        Some(Specimen { text, taken: taken?, steps, token_count })
    }

    pub fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    pub fn is_exhausted(&self) -> bool {
        self.work_left == 0
    }
}

impl Specimen {
    pub fn takes(&self, id: ProductionId) -> bool {
        self.taken.binary_search(&id).is_ok()
    }

    /// How many of the `wanted` productions it takes.
    pub fn gain(&self, wanted: &ProductionSet) -> usize {
        self.taken.iter().filter(|&&id| wanted[id]).count()
    }

    /// Takes its productions out of `wanted`.
    pub fn strike_off(&self, wanted: &mut ProductionSet) {
        self.taken.iter().for_each(|&id| wanted[id] = false);
    }
}
