//! What is known of the values that the generated code holds, or should have held.

use crate::Span;
use crate::derivation::Leaf;
use crate::map::mix;
use crate::tables::{Completes, ReduceId, ReduceInfo, StackId};

/// A matched token, or the result of a reduction.
#[derive(Clone)]
pub(super) struct Item {
    pub health: Health,
    /// Where its value is, or would be.
    pub stack: Option<StackId>,
    /// `None` if it covers no text.
    pub span: Option<Span>,
    /// Whether panic mode skipped text just before it.
    pub after_gap: bool,
    /// A hash of its derivation.
    pub shape: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Health {
    /// It has its value.
    Sound,
    /// Recovery made it up. That harms only those who want its value.
    Invented,
    /// Its value was lost, and so is that of all around it, up to a `#[recover]` arm.
    Broken,
}

impl Item {
    /// What `EOF` leaves.
    pub const EOF: Self =
        Self { health: Health::Sound, stack: None, span: None, after_gap: false, shape: 0 };

    /// The item that a reduction makes of `parts`.
    pub fn combined(parts: &[Self], id: ReduceId, info: ReduceInfo) -> Self {
        let ReduceInfo { completes, stack, .. } = info;
        let first_written = parts.iter().find(|part| part.span.is_some());
        Self {
            health: combined_health(parts, completes),
            stack,
            span: covering(parts.iter().map(|part| &part.span)),
            after_gap: first_written.is_some_and(|part| part.after_gap),
            shape: shape_of_reduction(id, parts.iter().map(|part| part.shape)),
        }
    }

    /// The stack that holds its value, if one does.
    pub fn held_on(&self) -> Option<StackId> {
        self.stack.filter(|_| self.health == Health::Sound)
    }
}

pub(super) fn shape_of_leaf(leaf: &Leaf) -> u64 {
    mix(mix(leaf.span.start as u64, leaf.span.len() as u32), leaf.kind.0.into())
}

pub(super) fn shape_of_reduction(id: ReduceId, parts: impl Iterator<Item = u64>) -> u64 {
    parts.fold(mix(0, id.0), |shape, part| mix(shape.rotate_left(1) ^ part, 0))
}

/// From the first of `spans` to the last.
pub(super) fn covering<'a>(
    spans: impl DoubleEndedIterator<Item = &'a Option<Span>>,
) -> Option<Span> {
    let mut spans = spans.flatten();
    let first = spans.next()?;
    Some(first.start..spans.next_back().unwrap_or(first).end)
}

fn combined_health(parts: &[Item], completes: Completes) -> Health {
    let any = |health: Health| parts.iter().any(|part| part.health == health);
    let mut written = parts.iter().filter(|part| part.span.is_some());
    // Text given up between the rounds of a repetition belongs to neither, and harms neither.
    let has_gap =
        completes != Completes::Round && written.clone().skip(1).any(|part| part.after_gap);
    if any(Health::Broken) || has_gap {
        Health::Broken
    } else if any(Health::Invented) && !written.any(|part| part.health == Health::Sound) {
        Health::Invented
    } else if parts.iter().any(|part| part.health == Health::Invented && part.stack.is_some()) {
        Health::Broken
    } else {
        Health::Sound
    }
}
