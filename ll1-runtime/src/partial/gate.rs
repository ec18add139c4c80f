//! Decides where the input of a partial rule ends.

use crate::Span;
use crate::tables::{Kind, NodeId, Tables};
use crate::walker::{Frontier, Progress, Recogniser, Stacks, Walker};

pub(super) struct Gate<'a> {
    recogniser: Recogniser<'a>,
    /// Whether the question is what can come next. Then it matters if text is left after the rule.
    pub is_unfinished: bool,
}

/// A place between two tokens.
#[derive(Clone)]
pub(super) struct Place {
    state: State,
    /// The offset after the last token that has passed.
    pub end: usize,
}

#[derive(Clone)]
enum State {
    Inside(Frontier),
    /// After a syntax error, which the parser will find for itself. All tokens pass.
    Lost,
    /// The rule has ended, and the rest of the input is none of its business.
    Stopped,
}

impl<'a> Gate<'a> {
    /// A gate, and the place before the first token of the rule at `start`.
    pub fn new(tables: &'a Tables, start: NodeId) -> (Self, Place) {
        let stacks = Stacks::new();
        let state = State::Inside(Frontier::new(stacks.at(start)));
        let recogniser = Recogniser::new(Walker::new(tables, stacks));
        (Self { recogniser, is_unfinished: false }, Place { state, end: 0 })
    }

    /// The token that the parser gets at `place`, which moves past it. `read` gives the lexer's, and
    /// is not called once the rule is sure to be over.
    pub fn next(
        &mut self,
        place: &mut Place,
        read: &mut dyn FnMut() -> (Kind, Span),
    ) -> (Kind, Span) {
        if let State::Inside(frontier) = &place.state
            && !self.is_unfinished
            && self.recogniser.is_finished(frontier)
        {
            place.state = State::Stopped;
        }
        if !place.has_stopped() {
            let (kind, span) = read();
            if matches!(kind, Kind::END | Kind::PENDING) {
                return (kind, span);
            } else if self.take(place, kind) {
                place.end = span.end;
                return (kind, span);
            }
        }
        (Kind::END, place.end..place.end)
    }

    /// Moves `place` past a token of `kind`. Returns `false` if the rule stops before it.
    pub fn take(&mut self, place: &mut Place, kind: Kind) -> bool {
        if let State::Inside(frontier) = &mut place.state
            && self.recogniser.advance(frontier, kind) == Progress::Stuck
        {
            let stops = !self.recogniser.is_exhausted && self.recogniser.can_stop(frontier);
            place.state = if stops { State::Stopped } else { State::Lost };
        }
        !place.has_stopped()
    }
}

impl Place {
    pub fn has_stopped(&self) -> bool {
        matches!(self.state, State::Stopped)
    }
}
