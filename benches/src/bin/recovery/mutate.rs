//! Seeded mutants: documents with mistakes that the judge has confirmed.

use std::ops::Range;

use anyhow::{Result, bail};
use fastrand::Rng;

use crate::document::{Document, line_number};
use crate::language::Language;
use crate::mistakes::{Kind, Mistake, Nature};

/// The mistakes of one mutant have at least this many lines from one to the next.
const LINES_APART: usize = 4;
/// Where this many tries in a row give no mutant, the documents have no place for the mistake.
const TRIES: usize = 10_000;

/// The mutants of one row of the table.
pub struct Batch<'a> {
    pub name: &'static str,
    pub can_be_restored: bool,
    pub mutants: Vec<Mutant<'a>>,
}

pub struct Mutant<'a> {
    pub original: &'a Document<'a>,
    pub text: String,
    /// In the order of the text.
    pub sites: Vec<Site>,
}

/// Where a mutant has a mistake.
pub struct Site {
    pub nature: Nature,
    /// The token of the original at which it was made.
    pub token: usize,
    /// The span of the original that is gone.
    pub before: Range<usize>,
    /// The span of the mutant that took its place.
    pub after: Range<usize>,
}

/// `count` mutants for each kind whose name is `wanted`, and for several kinds in one file.
pub fn batches<'a>(
    language: &Language,
    documents: &'a [Document<'a>],
    wanted: &str,
    count: usize,
) -> Result<Vec<Batch<'a>>> {
    let restorable: Vec<&Kind> =
        language.kinds.iter().filter(|kind| kind.can_be_restored()).collect();
    let alone = language.kinds.iter().map(|kind| (kind.name, vec![kind], 1..=1));
    let mut batches = Vec::new();
    for (name, kinds, mistakes) in alone.chain([("two to five in one file", restorable, 2..=5)]) {
        if !name.to_lowercase().contains(wanted) {
            continue;
        }
        // A seed for each row keeps its mutants the same whichever other rows are run.
        let rng = Rng::with_seed(name.bytes().map(u64::from).sum());
        let mut mutator = Mutator { language, documents, kinds: &kinds, rng };
        let mut mutants = Vec::new();
        for mistakes in mistakes.cycle().take(count) {
            let found = (0..TRIES).find_map(|_| mutator.try_mutant(mistakes).transpose());
            let Some(mutant) = found else { bail!("the documents have no place for: {name}") };
            mutants.push(mutant?);
        }
        batches.push(Batch { name, can_be_restored: kinds[0].can_be_restored(), mutants });
    }
    batches.sort_by_key(|batch| !batch.can_be_restored);
    Ok(batches)
}

struct Mutator<'a, 'b> {
    language: &'b Language,
    documents: &'a [Document<'a>],
    kinds: &'b [&'b Kind],
    rng: Rng,
}

/// A mistake, after its nature and the token at which it was made.
type Choice = (Nature, usize, Mistake);

impl<'a> Mutator<'a, '_> {
    /// Every document is equally likely, then every kind, then every place for it. Each mistake
    /// must break the text on its own, and all must do so together.
    fn try_mutant(&mut self, mistakes: usize) -> Result<Option<Mutant<'a>>> {
        let document = &self.documents[self.rng.usize(..self.documents.len())];
        let choices: Option<Vec<Choice>> = (0..mistakes).map(|_| self.choose(document)).collect();
        let Some(mut choices) = choices else { return Ok(None) };
        choices.sort_by_key(|(_, _, mistake)| mistake.span.start);
        let line = |(_, _, mistake): &Choice| line_number(document.text, mistake.span.start);
        if choices.windows(2).any(|pair| line(&pair[1]) - line(&pair[0]) < LINES_APART) {
            return Ok(None);
        }
        for part in choices.chunks(1).chain([&choices[..]]) {
            if !(self.language.is_broken)(&apply(document, part).text)? {
                return Ok(None);
            }
        }
        Ok(Some(apply(document, &choices)))
    }

    fn choose(&mut self, document: &Document<'_>) -> Option<Choice> {
        let kind = self.kinds[self.rng.usize(..self.kinds.len())];
        let mut places: Vec<usize> = (0..document.tokens.len()).collect();
        self.rng.shuffle(&mut places);
        let make = |at| Some((kind.nature, at, (kind.make)(document, at, &mut self.rng)?));
        places.into_iter().find_map(make)
    }
}

pub fn apply<'a>(original: &'a Document<'a>, choices: &[Choice]) -> Mutant<'a> {
    let (mut text, mut sites, mut copied) = (String::new(), Vec::new(), 0);
    for &(nature, token, ref mistake) in choices {
        text += &original.text[copied..mistake.span.start];
        let after = text.len()..text.len() + mistake.text.len();
        sites.push(Site { nature, token, before: mistake.span.clone(), after });
        text += &mistake.text;
        copied = mistake.span.end;
    }
    text += &original.text[copied..];
    Mutant { original, text, sites }
}
