//! Recognises a fault again in a grammar that has more attributes, and so other productions.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::plain::{Branch, BranchKind, NonterminalId, Plain};
use crate::rewrite::LeftRecursion;
use crate::table::Conflict;
use crate::util::{CollectVec, HashMap, SortedSet, sort_by_key};
use crate::written::OriginId;

/// A fault, by the places that it is about. Those stay the same when attributes are added.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    kind: FaultKind,
    places: SortedSet<OriginId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FaultKind {
    Conflict,
    Recursion,
    Dead,
}

impl Fault {
    pub fn of_conflict(analysis: &Analysis, conflict: &Conflict) -> Self {
        let branches =
            distinguishing_branches(&analysis.plain, conflict.nonterminal, &conflict.productions);
        Self {
            kind: FaultKind::Conflict,
            places: branches.iter().map(|branch| branch.origin).collect(),
        }
    }

    pub fn of_recursion(recursion: &LeftRecursion) -> Self {
        Self {
            kind: FaultKind::Recursion,
            places: recursion
                .corners
                .iter()
                .filter_map(|corner| Some(corner.branch?.origin))
                .collect(),
        }
    }

    /// Makes it also about the places of `other`.
    pub fn add(&mut self, other: &Self) {
        self.places.extend(other.places.iter().copied());
    }

    pub fn is_dead_part(&self) -> bool {
        self.kind == FaultKind::Dead
    }

    fn is_part_of(&self, whole: &Self) -> bool {
        self.kind == whole.kind && self.places.iter().all(|place| whole.places.contains(place))
    }

    pub fn all(analysis: &Analysis) -> SortedSet<Self> {
        let conflicts =
            analysis.table.conflicts.iter().map(|conflict| Self::of_conflict(analysis, conflict));
        let dead = analysis.dead.iter().chain(&analysis.starved).map(|branch| Self {
            kind: FaultKind::Dead,
            places: SortedSet::from_iter([branch.origin]),
        });
        conflicts
            .chain(analysis.left_recursions.iter().map(Self::of_recursion))
            .chain(dead)
            .collect()
    }
}

/// A set of faults. There may be thousands, so each is listed under each of its places, and all of
/// them, in order, under `None`.
pub struct Faults(HashMap<Option<OriginId>, Vec<Rc<Fault>>>);

impl Faults {
    pub fn new(faults: SortedSet<Fault>) -> Self {
        let mut by_place = HashMap::<_, Vec<_>>::default();
        for fault in faults.into_iter().map(Rc::new) {
            for place in fault.places.iter().copied().map(Some).chain([None]) {
                by_place.entry(place).or_default().push(Rc::clone(&fault));
            }
        }
        Self(by_place)
    }

    fn at(&self, place: Option<&OriginId>) -> impl Iterator<Item = &Fault> + use<'_> {
        self.0.get(&place.copied()).into_iter().flatten().map(Rc::as_ref)
    }

    /// Whether `part` is one of the faults, or is about only some of the places of one.
    pub fn has_whole_of(&self, part: &Fault) -> bool {
        self.at(part.places.first()).any(|whole| part.is_part_of(whole))
    }

    /// Whether `whole` is one of the faults, or one is about only some of its places.
    pub fn has_part_of(&self, whole: &Fault) -> bool {
        // A fault with no place is a part of any of its kind. If there is one, it is their first.
        let all = self.0.get(&None).map_or(&[][..], Vec::as_slice);
        let placeless = all.get(all.partition_point(|fault| fault.kind < whole.kind));
        let placed = whole.places.iter().flat_map(|place| self.at(Some(place)));
        placed.chain(placeless.map(Rc::as_ref)).any(|part| part.is_part_of(whole))
    }
}

/// For each of `productions`, the first choice in the written grammar in which it differs from all
/// the others.
///
/// Factoring `s → X a` with `a → Y | Y Z` inside it gives productions that all went through the arm
/// `X a`. A message has to point at the two arms of `a`.
pub fn distinguishing_branches(
    plain: &Plain,
    id: NonterminalId,
    productions: &[usize],
) -> Vec<Branch> {
    let nonterminal = &plain.nonterminals[id];
    let paths: Vec<&[Branch]> =
        productions.iter().map(|&index| &nonterminal.productions[index].branches[..]).collect_vec();
    // In sorted order, a path has its longest common prefix with one of its neighbours.
    let mut order = Vec::from_iter(0..paths.len());
    sort_by_key(&mut order, |&index| paths[index]);
    let mut depths = vec![0; paths.len()];
    for pair in order.windows(2) {
        let common = paths[pair[0]].iter().zip(paths[pair[1]]).take_while(|(a, b)| a == b).count();
        for &index in pair {
            depths[index] = depths[index].max(common);
        }
    }
    let whole =
        Branch { origin: nonterminal.origin, kind: BranchKind::Arm, rule: nonterminal.rule };
    let branch = |(path, depth): (&&[Branch], usize)| {
        path.get(depth).or(path.last()).copied().unwrap_or(whole)
    };
    paths.iter().zip(depths).map(branch).collect_vec()
}
