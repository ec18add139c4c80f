//! FIRST_k, FOLLOW_k and the test for strong LL(k), on the grammar as written.

use std::collections::{BTreeMap, BTreeSet};

use ll1_grammar::plain::{NonterminalId, Position, Symbol};
use ll1_grammar::util::{Idx, IndexVec, graph};
use ll1_grammar::written::{Grammar, TerminalId};

use super::View;

/// The highest k.
pub const LONGEST: usize = 8;
/// The most sequences that are built, counting each time. The sets grow exponentially with k.
const WORK: usize = 30_000_000;

pub struct StrongLlk {
    pub k: usize,
    /// A sequence of fewer than k tokens is a whole match.
    pub first: IndexVec<NonterminalId, Sequences>,
    /// A sequence of fewer than k tokens ends in `$`, unless no start rule leads here.
    pub follow: IndexVec<NonterminalId, Sequences>,
    /// For each production, the sequences that predict it.
    pub predicts: IndexVec<NonterminalId, Vec<Sequences>>,
}

pub type Sequences = BTreeSet<Word>;

/// Up to [`LONGEST`] tokens, the first in the highest bits. Each is stored plus one, so that unused
/// places are zero and words sort as in a dictionary.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(u128);

const BITS: usize = 16;

struct Builder {
    k: usize,
    first: IndexVec<NonterminalId, Sequences>,
    work: usize,
}

impl StrongLlk {
    /// `None` if the sets are too large.
    pub fn new(view: &View<'_>, k: usize) -> Option<Self> {
        let mut builder = Builder { k, first: view.names.map(|_| Sequences::new()), work: 0 };
        builder.find_first(view);
        let follow = builder.find_follow(view);
        let predicts = view.names.ids().map(|id| {
            let productions = view.productions(id).iter();
            let predict = productions.map(|production| {
                let first = builder.first_of(&production.symbols);
                builder.join(&first, &follow[id])
            });
            predict.collect()
        });
        let predicts = predicts.collect();
        (builder.work <= WORK).then_some(Self { k, first: builder.first, follow, predicts })
    }

    /// The productions of `id` that sequences predict together, with those sequences.
    pub fn clashes(&self, id: NonterminalId) -> BTreeMap<Vec<usize>, Sequences> {
        let mut cells = BTreeMap::<Word, Vec<usize>>::new();
        for (production, words) in self.predicts[id].iter().enumerate() {
            words.iter().for_each(|&word| cells.entry(word).or_default().push(production));
        }
        let mut clashes = BTreeMap::<Vec<usize>, Sequences>::new();
        for (word, productions) in cells.into_iter().filter(|cell| cell.1.len() > 1) {
            clashes.entry(productions).or_default().insert(word);
        }
        clashes
    }

    pub fn is_strong(&self, view: &View<'_>) -> bool {
        view.left_recursions().is_empty() && self.first.ids().all(|id| self.clashes(id).is_empty())
    }
}

impl Builder {
    fn find_first(&mut self, view: &View<'_>) {
        // With each nonterminal after those that it can start with, a few rounds are enough.
        let order = graph::components(&view.sets.left_corners(&view.plain)).concat();
        let size = |first: &[Sequences]| first.iter().map(Sequences::len).sum::<usize>();
        loop {
            let before = size(&self.first);
            for &id in &order {
                for production in view.productions(id) {
                    let words = self.first_of(&production.symbols);
                    self.first[id].extend(words);
                }
            }
            if size(&self.first) == before {
                return;
            }
        }
    }

    /// Passes on only what is new, so that each sequence crosses each use of a nonterminal once.
    fn find_follow(&mut self, view: &View<'_>) -> IndexVec<NonterminalId, Sequences> {
        let mut news = BTreeMap::<NonterminalId, Sequences>::new();
        for &start in &view.plain.starts {
            news.entry(start).or_default().insert(Word::of(TerminalId::END));
        }
        for &unused in &view.plain.unused {
            news.entry(unused).or_default().insert(Word::default());
        }
        // For each nonterminal: those in it, with what can come between their ends and its own.
        let mut inners = view.names.map(|_| Vec::new());
        for (inner, places) in view.sets.occurrences(&view.plain).entries() {
            for &Position { nonterminal: outer, production, index } in places {
                let rest = self.first_of(&view.productions(outer)[production].symbols[index + 1..]);
                let (full, short): (Sequences, Sequences) =
                    rest.iter().partition(|it| it.len() == self.k);
                news.entry(inner).or_default().extend(full);
                inners[outer].push((inner, short));
            }
        }

        let mut follow = view.names.map(|_| Sequences::new());
        while let Some((outer, mut words)) = news.pop_first() {
            words.retain(|&word| follow[outer].insert(word));
            for (inner, rest) in inners[outer].iter().filter(|_| !words.is_empty()) {
                news.entry(*inner).or_default().extend(self.join(rest, &words));
            }
        }
        follow
    }

    fn first_of(&mut self, symbols: &[Symbol]) -> Sequences {
        let first = std::mem::take(&mut self.first);
        let words =
            symbols.iter().fold(
                Sequences::from([Word::default()]),
                |words, symbol| match *symbol {
                    Symbol::Terminal(id, _) => self.join(&words, &Sequences::from([Word::of(id)])),
                    Symbol::Nonterminal(id) => self.join(&words, &first[id]),
                    _ => words,
                },
            );
        self.first = first;
        words
    }

    /// Each of `heads` followed by each of `tails`, cut to k tokens. Empty once out of work.
    fn join(&mut self, heads: &Sequences, tails: &Sequences) -> Sequences {
        let mut words = Vec::new();
        // The distinct starts of `tails`, by their length.
        let mut starts = BTreeMap::<usize, Vec<Word>>::new();
        for &head in heads {
            if self.work + words.len() > WORK {
                break;
            }
            let room = self.k - head.len();
            if room == 0 || head.reaches_the_end() {
                words.push(head);
                continue;
            }
            let starts = starts.entry(room).or_insert_with(|| {
                self.work += tails.len();
                let mut starts: Vec<Word> = tails.iter().map(|tail| tail.cut(room)).collect();
                starts.dedup();
                starts
            });
            words.extend(starts.iter().map(|&start| head.then(start)));
        }
        self.work += words.len();
        if self.work > WORK { Sequences::new() } else { words.into_iter().collect() }
    }
}

impl Word {
    pub fn names(self, grammar: &Grammar) -> Vec<&str> {
        let token = |place: usize| usize::from((self.0 >> ((LONGEST - 1 - place) * BITS)) as u16);
        (0..self.len()).map(|at| grammar.terminal_name(TerminalId::new(token(at) - 1))).collect()
    }

    fn of(token: TerminalId) -> Self {
        Self((u128::from(token.0) + 1) << ((LONGEST - 1) * BITS))
    }

    fn len(self) -> usize {
        LONGEST - self.0.trailing_zeros() as usize / BITS
    }

    /// Whether its last token is `$`, after which nothing comes.
    fn reaches_the_end(self) -> bool {
        self.len() > 0 && Self(self.0 << ((self.len() - 1) * BITS)) == Self::of(TerminalId::END)
    }

    /// `length` is at least 1.
    fn cut(self, length: usize) -> Self {
        Self(self.0 & (u128::MAX << ((LONGEST - length) * BITS)))
    }

    /// `self` must have room for `tail`, and for at least one token.
    fn then(self, tail: Self) -> Self {
        Self(self.0 | tail.0 >> (self.len() * BITS))
    }
}
