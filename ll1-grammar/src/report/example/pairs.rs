//! A best-first search for two derivations that match the same tokens.
//!
//! ```text
//! stmt → "if" X stmt else | Y
//! else → "else" stmt | ε
//!
//! "else" stmt             (nothing)       the two productions of `else`
//! "else" stmt             (nothing)       out into `stmt → "if" X stmt • else`
//! "else" stmt else        else            out into `stmt → "if" X • stmt else`
//! "else" stmt else        "else" stmt     the second expands its `else`
//! else                    (nothing)       both match `"else"`, and the same `stmt`
//! (nothing)               (nothing)       the first takes its `else` to be empty
//! ```
//!
//! The two stacks advance in step: a nonterminal on top of either is expanded in every way, and
//! equal symbols on top are matched. When one stack runs out, both move out into each production
//! that uses what they are in. Once the stacks are equal, any completion is an input with two
//! derivations. Ambiguity is undecidable, so to find none proves nothing.

use super::queue::Queue;
use super::stacks::{StackId, Stacks};
use crate::budget::Budget;
use crate::plain::{NonterminalId, Position, Symbol};
use crate::report::reporter::Reporter;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, HashSet, IndexVec, Interner, indices};
use crate::written::TerminalId;

/// The search counts its work in parts of a step: so many to a step, so many to queue a pair and
/// take it up again, and so many to push a symbol.
const PARTS_PER_STEP: usize = 5;
const PARTS_PER_PAIR: usize = 9;
const PARTS_PER_PUSH: usize = 3;
/// To go into a nonterminal that both could have matched alike counts as so many more tokens.
const DETOUR: usize = 2;
/// The set of all the grammar's own tokens.
const ANY: SetId = SetId(0);

pub struct PairSearch<'a> {
    reporter: Reporter<'a>,
    stacks: Stacks<'a>,
    token_sets: Interner<SetId, TokenSet>,
    pairs: IndexVec<PairId, Pair>,
    seen: HashSet<([StackId; 2], SetId)>,
    open: Queue<PairId>,
    /// Whether two derivations count that part and meet again without matching a token.
    allows_empty: bool,
    /// The parts of steps that have been taken and not yet paid for.
    unpaid: usize,
}

indices! {
    PairId;
    SetId;
}

#[derive(Clone, Copy)]
struct Pair {
    stacks: [StackId; 2],
    /// The tokens that may come next.
    allowed: SetId,
    /// The length of the input so far, with the detours.
    cost: usize,
    has_matched: bool,
    previous: Option<PairId>,
    last_move: Move,
}

#[derive(Clone, Copy)]
pub enum Move {
    /// Each side takes its own production at the choice.
    Part([usize; 2]),
    /// One side replaces the nonterminal on top.
    Expand { side: usize, production: usize },
    /// Both match their terminal with this token.
    Match(TerminalId),
    /// This side matches `EOF`, which the other need not do, since it reads nothing.
    PassEof(usize),
    /// Both match the same nonterminal with its shortest input.
    Share,
    /// Both move out into the production that has their root at this position.
    Leave(Position),
}

impl<'a> PairSearch<'a> {
    pub fn new(reporter: Reporter<'a>, allows_empty: bool) -> Self {
        let mut token_sets = Interner::default();
        token_sets.intern(reporter.lookup.real_tokens.clone());
        Self {
            reporter,
            stacks: Stacks::new(reporter),
            token_sets,
            pairs: IndexVec::default(),
            seen: HashSet::default(),
            open: Queue::default(),
            allows_empty,
            unpaid: 0,
        }
    }

    /// Lets the search begin with two `productions` of `id`, and one of `tokens` if they are given.
    pub fn begin(&mut self, id: NonterminalId, productions: [usize; 2], tokens: Option<TokenSet>) {
        let outlines = productions.map(|it| &self.reporter.lookup.outline(id).productions[it]);
        let empty = self.stacks.empty(id);
        let stacks = outlines.map(|outline| self.stacks.with(&outline.symbols, empty));
        let allowed = tokens.map_or(ANY, |tokens| self.token_sets.intern(tokens));
        let last_move = Move::Part(productions);
        self.add(Pair { stacks, allowed, cost: 0, has_matched: false, previous: None, last_move });
    }

    /// The moves to the next pair of equal stacks. After `None`, more budget lets it go on.
    pub fn next(&mut self, budget: &Budget<'_>) -> Option<Vec<Move>> {
        while budget.spend(self.take_unpaid()) {
            let id = self.open.pop()?;
            let pair = self.pairs[id];
            self.go_on_from(Pair { previous: Some(id), ..pair });
            if pair.stacks[0] == pair.stacks[1] && (pair.has_matched || self.allows_empty) {
                let back = std::iter::successors(Some(pair), |it| Some(self.pairs[it.previous?]));
                let mut moves: Vec<Move> = back.map(|pair| pair.last_move).collect_vec();
                moves.reverse();
                return Some(moves);
            }
        }
        None
    }

    fn take_unpaid(&mut self) -> usize {
        let parts = self.unpaid + PARTS_PER_PUSH * std::mem::take(&mut self.stacks.pushes);
        self.unpaid = parts % PARTS_PER_STEP;
        parts / PARTS_PER_STEP
    }

    /// Adds the pairs that one move leads to. Each starts as a copy of `pair`.
    fn go_on_from(&mut self, pair: Pair) {
        let lookup = self.reporter.lookup;
        match (self.stacks.all[pair.stacks[0]].top, self.stacks.all[pair.stacks[1]].top) {
            (Some((Symbol::Terminal(TerminalId::END, _), below)), _) => {
                self.pass_eof(pair, 0, below)
            }
            (_, Some((Symbol::Terminal(TerminalId::END, _), below))) => {
                self.pass_eof(pair, 1, below)
            }
            (None, _) => self.leave(pair, 0),
            (_, None) => self.leave(pair, 1),
            (Some((Symbol::Nonterminal(a), below_a)), Some((Symbol::Nonterminal(b), below_b))) => {
                if a != b {
                    // The higher may turn out to start with the lower, which both can then share.
                    return self.expand(pair, usize::from(lookup.rank(a) < lookup.rank(b)), false);
                } else if !self.can_share(a, pair.allowed) {
                    return self.expand(pair, 0, false);
                }
                self.expand(Pair { cost: pair.cost + DETOUR, ..pair }, 0, false);
                let length = self.reporter.analysis.sets.length_of(Symbol::Nonterminal(a));
                self.add_match(pair, [below_a, below_b], length, Move::Share);
            }
            (Some((Symbol::Terminal(a, _), below_a)), Some((Symbol::Terminal(b, _), below_b))) => {
                let [first_a, first_b] = pair.stacks.map(|stack| &self.stacks.all[stack].first);
                let allowed = &self.token_sets[pair.allowed];
                let fits = |&token: &TerminalId| {
                    first_a.contains(token) && first_b.contains(token) && allowed.contains(token)
                };
                let token = [a, b].into_iter().chain(first_a.iter()).find(fits);
                if let Some(token) = token {
                    self.add_match(pair, [below_a, below_b], 1, Move::Match(token));
                }
            }
            (Some((Symbol::Nonterminal(_), _)), _) => self.expand(pair, 0, false),
            _ => self.expand(pair, 1, false),
        }
    }

    /// Takes `EOF` off the stack of `side`, which leaves `below`. No token can come after that.
    fn pass_eof(&mut self, mut pair: Pair, side: usize, below: StackId) {
        pair.stacks[side] = below;
        let allowed = self.token_sets.intern(TokenSet::from_iter([TerminalId::END]));
        self.add(Pair { allowed, has_matched: true, last_move: Move::PassEof(side), ..pair });
    }

    /// Replaces the nonterminal on top of one side by each of its productions that may fit.
    fn expand(&mut self, pair: Pair, side: usize, must_be_nullable: bool) {
        let Some((Symbol::Nonterminal(id), below)) = self.stacks.all[pair.stacks[side]].top else {
            return;
        };
        let productions = &self.reporter.lookup.outline(id).productions;
        let other_first = self.stacks.all[pair.stacks[1 - side]].first.clone();
        self.unpaid += 1 + productions.len() / 4;
        // Of equals, the queue gives out the newest, and that should be the earliest production.
        let mut production = productions.len();
        while production > 0 {
            production -= 1;
            let outline = &productions[production];
            let may_fit =
                outline.is_nullable || !must_be_nullable && outline.first.overlaps(&other_first);
            if outline.rejects || !may_fit {
                continue;
            }
            let mut next = Pair { last_move: Move::Expand { side, production }, ..pair };
            next.stacks[side] = self.stacks.with(&outline.symbols, below);
            if !outline.yields_on.is_empty() {
                let banned = outline.yields_on.without(&outline.first);
                next.allowed =
                    self.token_sets.intern(self.token_sets[pair.allowed].without(&banned));
                self.unpaid += PARTS_PER_PAIR;
            }
            self.add(next);
        }
    }

    /// Goes on where the stack of `side` is empty: in each use of the root, or by emptying the other.
    fn leave(&mut self, pair: Pair, side: usize) {
        let analysis = self.reporter.analysis;
        let other = pair.stacks[1 - side];
        let symbols = self.stacks.symbols(other);
        let root = self.stacks.all[other].root;
        let lookup = self.reporter.lookup;
        let tokens_before =
            |id: NonterminalId| lookup.entrance(id).map_or(0, |entrance| entrance.distance.before);
        for &position in lookup.occurrences(root).iter().rev() {
            let outer = &analysis.plain.production_at(position).symbols;
            let empty = self.stacks.empty(position.nonterminal);
            let rest = self.stacks.with(&outer[position.index + 1..], empty);
            self.unpaid += PARTS_PER_PUSH;
            if self.can_agree([rest, other], pair.allowed) {
                // The shortest way to the root is free, since the example has to take one anyway.
                let before = analysis.sets.length(&outer[..position.index]);
                let way = tokens_before(position.nonterminal).saturating_add(before);
                let cost = pair.cost.saturating_add(way.saturating_sub(tokens_before(root)));
                let mut stacks = [rest; 2];
                stacks[1 - side] = self.stacks.with(&symbols, rest);
                self.add(Pair { stacks, cost, last_move: Move::Leave(position), ..pair });
            }
        }
        if self.stacks.all[other].length == 0 {
            self.expand(pair, 1 - side, true);
        }
    }

    /// Whether the shortest input of `id` starts with a token, and with one of `allowed`.
    fn can_share(&mut self, mut id: NonterminalId, allowed: SetId) -> bool {
        let sets = &self.reporter.analysis.sets;
        while let Some(shortest) = sets.shortest[id].filter(|shortest| shortest.tokens > 0) {
            if allowed == ANY {
                return true;
            }
            self.unpaid += 1;
            let symbols =
                &self.reporter.lookup.outline(id).productions[shortest.production].symbols;
            match sets.leading(symbols).last() {
                Some(&Symbol::Nonterminal(inner)) => id = inner,
                Some(&Symbol::Terminal(token, _)) => {
                    return self.token_sets[allowed].contains(token);
                }
                _ => break,
            }
        }
        false
    }

    fn can_agree(&self, stacks: [StackId; 2], allowed: SetId) -> bool {
        let a = &self.stacks.all[stacks[0]];
        let b = &self.stacks.all[stacks[1]];
        // Nothing follows an unused rule, not even the end of the input.
        let may_end = a.length == 0 && b.length == 0 && allowed == ANY;
        may_end || a.first.overlaps_within(&b.first, &self.token_sets[allowed])
    }

    /// Adds the pair after both sides have matched `length` tokens.
    fn add_match(&mut self, pair: Pair, stacks: [StackId; 2], length: usize, last_move: Move) {
        let cost = pair.cost.saturating_add(length);
        self.add(Pair { stacks, allowed: ANY, cost, has_matched: true, last_move, ..pair });
    }

    fn add(&mut self, pair: Pair) {
        self.unpaid += 1;
        if self.can_agree(pair.stacks, pair.allowed)
            && self.seen.insert((pair.stacks, pair.allowed))
        {
            self.unpaid += PARTS_PER_PAIR;
            // What is left counts on both sides, so a pair that has matched more comes sooner.
            let left = self.stacks.all[pair.stacks[0]].length;
            let left = left.saturating_add(self.stacks.all[pair.stacks[1]].length);
            self.open.push(pair.cost.saturating_add(left), self.pairs.push(pair));
        }
    }
}
