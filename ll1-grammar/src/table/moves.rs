//! Runs productions on any tokens that they could match: the automaton that tries are made from.
//!
//! A state is a stack of positions. At its bottom lies "whatever can follow this nonterminal
//! anywhere", which is what makes the lookahead *strong* LL(k).

use std::rc::Rc;

use crate::plain::{BranchKind, LastResort, NonterminalId, Plain, Position, Symbol};
use crate::sets::Sets;
use crate::util::{HashMap, HashSet, IndexVec, Interner, indices};
use crate::written::TerminalId;

pub struct Moves<'a> {
    plain: &'a Plain,
    sets: &'a Sets,
    /// Where each nonterminal is used. It is filled when first needed.
    occurrences: IndexVec<NonterminalId, Vec<Position>>,
    states: Interner<StateId, State>,
    known: HashMap<(StateId, Option<PassedOver>), Rc<[Transition]>>,
    /// The steps that may yet be taken. Once there are none, the answers are incomplete.
    pub work_left: usize,
}

indices! {
    StateId;
}

/// What remains to be matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    /// The rest of a production, and then another state.
    At(Position, StateId),
    /// Anything that can follow the nonterminal anywhere.
    After(NonterminalId),
}

/// The productions that a nonterminal has passed over in order to end. The next token does not start
/// one of them, since the nonterminal would have taken that itself: in `a + b * c`, the `*` cannot
/// follow `a + b`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PassedOver {
    pub nonterminal: NonterminalId,
    /// The production with which it has ended.
    pub ending: usize,
    /// It has passed over the others whose index is less than this.
    pub before: usize,
}

/// A terminal that can come next, and the state after it.
#[derive(Clone, Copy)]
pub struct Transition {
    pub terminal: TerminalId,
    pub next: StateId,
    /// Whether the terminal may not fit where the parser really is: it comes from FOLLOW, or after
    /// a place where greed or a non-associative operator may keep the parser from ending.
    pub is_guess: bool,
}

impl<'a> Moves<'a> {
    pub fn new(plain: &'a Plain, sets: &'a Sets, work: usize) -> Self {
        Self {
            plain,
            sets,
            occurrences: IndexVec::default(),
            states: Interner::default(),
            known: HashMap::default(),
            work_left: work,
        }
    }

    /// The state in which a production is about to start.
    pub fn start(&mut self, nonterminal: NonterminalId, production: usize) -> StateId {
        let after = self.states.intern(State::After(nonterminal));
        self.states.intern(State::At(Position { nonterminal, production, index: 0 }, after))
    }

    /// The moves from `start`.
    pub fn from(&mut self, start: StateId, passed: Option<PassedOver>) -> Rc<[Transition]> {
        if let Some(moves) = self.known.get(&(start, passed)) {
            return moves.clone();
        }
        let mut moves = Vec::new();
        let mut seen = HashSet::default();
        let mut open = vec![(start, false)];
        while let Some((state, is_guess)) = open.pop()
            && self.spend(1)
        {
            if !seen.insert((state, is_guess)) {
                continue;
            }
            let (position, below) = match self.states[state] {
                State::At(position, below) => (position, below),
                State::After(id) => {
                    if self.plain.starts.contains(&id) {
                        moves.push(Transition {
                            terminal: TerminalId::END,
                            next: state,
                            is_guess: true,
                        });
                    }
                    for position in self.occurrences_of(id) {
                        let after = self.states.intern(State::After(position.nonterminal));
                        open.push((self.past(position, after), true));
                    }
                    continue;
                }
            };
            let next = self.past(position, below);
            match self.symbols(position).first() {
                Some(&Symbol::Terminal(terminal, _)) => {
                    moves.push(Transition { terminal, next, is_guess })
                }
                Some(&Symbol::Nonterminal(inner)) => {
                    let productions = &self.plain.nonterminals[inner].productions;
                    let can_reject = productions.iter().any(|production| production.rejects);
                    for (index, production) in productions.iter().enumerate() {
                        if !production.rejects
                            && !passed.is_some_and(|it| it.holds(self.plain, inner, index))
                        {
                            let may_lose = (can_reject || is_greedy(production.last_resort))
                                && self.sets.all_nullable(&production.symbols);
                            let first =
                                Position { nonterminal: inner, production: index, index: 0 };
                            open.push((self.at(first, next), is_guess || may_lose));
                        }
                    }
                }
                _ => open.push((next, is_guess)),
            }
        }
        self.known.entry((start, passed)).or_insert(moves.into()).clone()
    }

    /// Counts so many steps, and says whether there are more.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(steps);
        self.work_left > 0
    }

    /// The state after the symbol at `position`.
    fn past(&mut self, position: Position, below: StateId) -> StateId {
        self.at(Position { index: position.index + 1, ..position }, below)
    }

    /// The state for `position`, past any marks; `below` if the production ends there.
    fn at(&mut self, position: Position, below: StateId) -> StateId {
        let Some(marks) = self.symbols(position).iter().position(|symbol| !symbol.is_mark()) else {
            return below;
        };
        self.states.intern(State::At(Position { index: position.index + marks, ..position }, below))
    }

    /// The symbols from `position` on.
    fn symbols(&self, position: Position) -> &'a [Symbol] {
        let production =
            &self.plain.nonterminals[position.nonterminal].productions[position.production];
        production.symbols.get(position.index..).unwrap_or_default()
    }

    fn occurrences_of(&mut self, id: NonterminalId) -> Vec<Position> {
        if self.occurrences.is_empty() {
            self.occurrences = self.sets.occurrences(self.plain);
        }
        self.occurrences[id].clone()
    }
}

impl PassedOver {
    /// Whether it holds this production of `id`.
    fn holds(self, plain: &Plain, id: NonterminalId, production: usize) -> bool {
        if id == self.nonterminal {
            return production != self.ending && production < self.before;
        }
        // Each level of precedence has its own production for the same operator.
        let own = &plain.nonterminals[self.nonterminal].productions;
        let arm = plain.nonterminals[id].productions[production].branches.first();
        own[self.ending].last_resort == LastResort::ByPrecedence
            && arm.is_some_and(|arm| arm.kind == BranchKind::Arm)
            && own.iter().any(|other| other.branches.first() == arm)
    }
}

fn is_greedy(last_resort: LastResort) -> bool {
    last_resort.attribute().is_some()
}
