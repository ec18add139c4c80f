//! The steps of the machine as data.
//!
//! Only the steps that are likely to run often become code. Each also has a *program*, which
//! [`interpret`](crate::machine) carries out, and a chain of *hops*: all that the step does but to values.

use super::{Alternative, DeferralId, Kind, NodeId, ReduceId, Tables};

/// One word of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Takes the current token: its value as this kind, and perhaps its start.
    Consume(Option<Kind>, bool),
    /// Moves on to the next token, which must be this one. A `Consume` follows.
    Expect(Kind),
    /// Pushes a return state, which may be [`Hop::CURRENT`].
    Push(u16),
    /// Checks that the stack has room for so many entries.
    Reserve(u16),
    /// Saves the part of the stack that a syntax error would need.
    Protect,
    /// Makes a reduction.
    Reduce(ReduceId),
    /// Logs a deferral.
    Defer(DeferralId),
    /// Makes the deferred reductions of the backlog with this number.
    Replay(u16),
    /// Ends the step in this state.
    Goto(u16),
    /// Ends the step in the state on top of the stack.
    Return,
    /// Ends the step with the choice at this node. Pairs of `When` and `Goto` follow, then `Fail`.
    Decide(NodeId),
    /// The `Goto` after it is for this alternative.
    When(Alternative),
    /// Pulls the pending token from a lazy input.
    Pull,
    /// Ends the parse.
    Accept,
    /// The current token is wrong.
    Fail,
}

/// What a step does to the stack of states and to the input, up to its next token.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hop {
    /// How many more entries the stack must have room for.
    pub room: u16,
    /// How many of `pushes` are meant.
    pub push_count: u16,
    /// The states that it pushes.
    pub pushes: [u16; 2],
    /// Whether it moves on to the next token.
    pub consumes: bool,
    /// What comes then.
    pub landing: Landing,
}

/// Where a [`Hop`] leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Landing {
    /// To this state.
    Goto(u16),
    /// To the state on top of the stack.
    Return,
    /// To the hop with this index, if the token is of this kind. [`Kind::PENDING`] stands for any.
    Then(Kind, u32),
    /// To the [`Instruction::Decide`] at this index of the programs.
    Decide(u32),
    /// The input is valid.
    Accept,
    /// It is not.
    #[default]
    Fail,
}

impl Instruction {
    /// Its entry in [`Tables::programs`].
    #[must_use]
    pub fn encode(self) -> u32 {
        let (code, operand): (u32, u32) = match self {
            Self::Consume(value, start) => {
                (0, u32::from(value.map_or(0, |kind| kind.0)) << 1 | u32::from(start))
            }
            Self::Expect(kind) => (1, kind.0.into()),
            Self::Push(state) => (2, state.into()),
            Self::Reserve(count) => (3, count.into()),
            Self::Protect => (4, 0),
            Self::Reduce(id) => (5, id.0),
            Self::Defer(id) => (6, id.0),
            Self::Replay(backlog) => (7, backlog.into()),
            Self::Goto(state) => (8, state.into()),
            Self::Return => (9, 0),
            Self::Decide(node) => (10, node.0),
            Self::When(alternative) => (11, alternative.0.into()),
            Self::Pull => (12, 0),
            Self::Accept => (13, 0),
            Self::Fail => (14, 0),
        };
        operand << 4 | code
    }

    #[inline(always)]
    fn decode(word: u32) -> Self {
        let operand = word >> 4;
        let small = operand as u16;
        match word & 15 {
            0 => Self::Consume(
                (operand > 1).then_some(Kind((operand >> 1) as u16)),
                operand & 1 != 0,
            ),
            1 => Self::Expect(Kind(small)),
            2 => Self::Push(small),
            3 => Self::Reserve(small),
            4 => Self::Protect,
            5 => Self::Reduce(ReduceId(operand)),
            6 => Self::Defer(DeferralId(operand)),
            7 => Self::Replay(small),
            8 => Self::Goto(small),
            9 => Self::Return,
            10 => Self::Decide(NodeId(operand)),
            11 => Self::When(Alternative(small)),
            12 => Self::Pull,
            13 => Self::Accept,
            _ => Self::Fail,
        }
    }
}

impl Hop {
    /// In the place of a state to push: the one that the step starts in.
    pub const CURRENT: u16 = u16::MAX;

    /// Its entry in [`Tables::hops`].
    #[must_use]
    pub fn encode(self) -> [u32; 4] {
        let pair = |low: u16, high: u16| u32::from(low) | u32::from(high) << 16;
        let (code, small, operand) = match self.landing {
            Landing::Goto(state) => (0, state, 0),
            Landing::Return => (1, 0, 0),
            Landing::Then(kind, hop) => (2, kind.0, hop),
            Landing::Decide(index) => (3, 0, index),
            Landing::Accept => (4, 0, 0),
            Landing::Fail => (5, 0, 0),
        };
        [
            pair(u16::from(self.consumes) << 8 | code, small),
            operand,
            pair(self.room, self.push_count),
            pair(self.pushes[0], self.pushes[1]),
        ]
    }

    #[inline(always)]
    fn decode([head, operand, counts, pushes]: [u32; 4]) -> Self {
        let small = (head >> 16) as u16;
        Self {
            room: counts as u16,
            push_count: (counts >> 16) as u16,
            pushes: [pushes as u16, (pushes >> 16) as u16],
            consumes: head & 0x100 != 0,
            landing: match head as u8 {
                0 => Landing::Goto(small),
                1 => Landing::Return,
                2 => Landing::Then(Kind(small), operand),
                3 => Landing::Decide(operand),
                4 => Landing::Accept,
                _ => Landing::Fail,
            },
        }
    }
}

impl Tables {
    /// The index at which the program of `step` starts.
    #[inline(always)]
    #[must_use]
    pub fn program(&self, step: u16) -> usize {
        let [index] = self.programs.get(usize::from(step));
        index as usize
    }

    /// The word at `index` of the programs.
    #[inline(always)]
    #[must_use]
    pub fn instruction(&self, index: usize) -> Instruction {
        let [word] = self.programs.get(index);
        Instruction::decode(word)
    }

    /// The state that `taken` leads to, at the [`Instruction::Decide`] with this index.
    #[inline]
    #[must_use]
    pub fn decided_state(&self, mut index: usize, taken: Alternative) -> Option<u16> {
        while let (Instruction::When(alternative), index_of_goto) =
            (self.instruction(index + 1), index + 2)
        {
            match self.instruction(index_of_goto) {
                Instruction::Goto(state) if alternative == taken => return Some(state),
                _ => index = index_of_goto,
            }
        }
        None
    }

    /// The first hop of each step has the number of that step.
    #[inline(always)]
    pub(crate) fn hop(&self, index: usize) -> Hop {
        Hop::decode(self.hops.get(index))
    }
}
