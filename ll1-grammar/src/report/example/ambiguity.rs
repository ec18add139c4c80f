//! Finds, for each of some conflicts, an input with two trees that part there.

use super::derivation::Derivation;
use super::form::{Form, Sentence};
use super::pairs::{Move, PairSearch};
use super::route::Route;
use super::tree;
use crate::budget::Budget;
use crate::plain::{Branch, Position};
use crate::report::reporter::Reporter;
use crate::table::{Conflict, ConflictKind};
use crate::util::{CollectVec, PushAll};
use crate::written::TerminalId;

/// The steps that each search gets in each round. Most ambiguities take few, so a conflict that
/// has none must not use up the budget before the others have had their turn.
const ROUNDS: [usize; 5] = [500, 1_500, 5_000, 13_000, 30_000];
/// The most steps for pairing the productions of one conflict.
const STEPS_TO_BEGIN: usize = 10_000;
/// What it costs to check one choice of a derivation.
const STEPS_PER_CHOICE: usize = 2;

/// One input with two trees, both of which the attributes allow.
#[derive(Clone)]
pub struct Ambiguity {
    pub input: Sentence,
    pub route: Route,
    /// The productions at which the trees part. If one of them ends there, it is the second.
    pub productions: [usize; 2],
    /// What each of those stands for in this input.
    pub branches: [Vec<Branch>; 2],
    pub trees: [String; 2],
}

impl Ambiguity {
    /// One for each of `conflicts` for which the `budget` is enough to find one.
    pub fn find_all(
        reporter: Reporter<'_>,
        conflicts: &[&Conflict],
        budget: &Budget<'_>,
    ) -> Vec<Option<Self>> {
        let mut found: Vec<Option<Self>> = vec![None; conflicts.len()];
        let mut searches: Vec<PairSearch<'_>> = Vec::new();
        for steps in ROUNDS {
            for (index, &conflict) in conflicts.iter().enumerate() {
                if budget.left() == 0 {
                    return found;
                } else if index == searches.len() {
                    searches.push(begin(reporter, conflict, &budget.part(STEPS_TO_BEGIN)));
                }
                let search = &mut searches[index];
                let turn = budget.part(steps);
                while found[index].is_none()
                    && let Some(moves) = search.next(&turn)
                {
                    found[index] = Self::of_moves(reporter, conflict, &moves, &turn);
                }
            }
        }
        found
    }

    /// The token at which the trees part.
    pub fn token(&self) -> TerminalId {
        self.input.after.first().copied().unwrap_or(TerminalId::END)
    }

    /// Makes `moves` in a whole input. `None` if an attribute overrules one of the derivations.
    fn of_moves(
        reporter: Reporter<'_>,
        conflict: &Conflict,
        moves: &[Move],
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let plain = &reporter.analysis.plain;
        let sets = &reporter.analysis.sets;
        let &Move::Part(productions) = moves.first()? else { return None };
        let left = |it: &Move| if let Move::Leave(position) = *it { Some(position) } else { None };
        let last_steps: Vec<Position> = moves.iter().rev().filter_map(left).collect_vec();
        let route = Route::ending_with(reporter, &last_steps, conflict.nonterminal, None)?;
        let start = Form::at_end_of(plain, sets, &route);
        let forms = [0, 1].map(|own_side| {
            let mut form = start.clone();
            for &next in moves {
                match next {
                    Move::Part(productions) => form.expand(plain, productions[own_side]),
                    Move::Expand { side, production } if side == own_side => {
                        form.expand(plain, production)
                    }
                    Move::Match(token) => form.shift_as(token),
                    Move::Share => form.finish_symbols(plain, sets, 1),
                    Move::PassEof(side) if side == own_side => form.shift_as(TerminalId::END),
                    Move::Expand { .. } | Move::PassEof(_) | Move::Leave(_) => {}
                }
            }
            form.finish_symbols(plain, sets, usize::MAX);
            budget.spend(STEPS_PER_CHOICE * form.choices.len());
            form
        });
        debug_assert!(forms[0].input().eq(forms[1].input()));
        let derivations = forms.each_ref().map(|form| Derivation::new(reporter, route.root, form));
        if !derivations.iter().all(Derivation::is_allowed) {
            return None;
        }

        let mut input = forms[0].sentence(&start);
        input.before.retain(|&token| token != TerminalId::END);
        input.after.retain(|&token| token != TerminalId::END);
        let following = input.after.first().filter(|_| conflict.kind == ConflictKind::FirstFollow);
        budget.spend(2 * STEPS_PER_CHOICE * (forms[0].choices.len() + forms[1].choices.len()));
        Some(Self {
            productions,
            branches: derivations.map(|it| it.branches(start.choices.len()).to_vec()),
            trees: tree::contrast(reporter, route.root, forms.each_ref()),
            route: Route::ending_with(
                reporter,
                &last_steps,
                conflict.nonterminal,
                following.copied(),
            )?,
            input,
        })
    }
}

/// A search from each two productions that clash in `conflict`, as far as the `budget` goes.
fn begin<'a>(reporter: Reporter<'a>, conflict: &Conflict, budget: &Budget<'_>) -> PairSearch<'a> {
    let id = conflict.nonterminal;
    let outlines = &reporter.lookup.outline(id).productions;
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    if let (ConflictKind::FirstFollow, Some(&ending)) = (conflict.kind, conflict.rivals.last()) {
        // The conflict lists only the first production that goes on with each token.
        pairs.push_all((0..outlines.len()).filter(|&it| it != ending).map(|going| [going, ending]));
    } else {
        for (count, &second) in conflict.productions.iter().enumerate() {
            if budget.spend(count) {
                pairs.push_all(conflict.productions[..count].iter().map(|&first| [first, second]));
            }
        }
    }

    let mut search = PairSearch::new(reporter, conflict.kind == ConflictKind::Empty);
    // Of equals, the search takes up the newest, and that should be the earliest pair.
    for pair in pairs.into_iter().rev() {
        let [first, second] = pair.map(|production| &outlines[production]);
        let tokens = match conflict.kind {
            _ if first.rejects || second.rejects => continue,
            ConflictKind::Empty => None,
            ConflictKind::FirstFirst if !first.first.overlaps(&second.first) => continue,
            ConflictKind::FirstFirst => Some(first.first.intersection(&second.first)),
            ConflictKind::FirstFollow => Some(first.first.without(&second.yields_on)),
        };
        search.begin(id, pair, tokens.map(|tokens| tokens.intersection(&conflict.tokens)));
    }
    search
}
