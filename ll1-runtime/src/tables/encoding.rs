//! The large tables as byte strings, which compile far faster than arrays of expressions.

use super::{
    Alternative, Choice, Completes, DeferralId, Keep, Kind, Node, NodeId, Precedence, ReduceId,
    ReduceInfo, RowId, RuleId, StackId,
};

/// A table with a column for each [`Kind`].
#[derive(Clone, Copy, Debug)]
pub struct Matrix {
    /// The entries: row by row, or block by block if there are `blocks`.
    pub bytes: &'static [u8],
    /// For a large table, row by row, the number of each block of entries, in two bytes.
    pub blocks: &'static [u8],
    /// The entries, or the blocks, in a row.
    pub width: usize,
    /// Whether an entry takes two bytes (little-endian) rather than one.
    pub wide: bool,
}

impl Matrix {
    /// The entries in a block.
    pub const BLOCK: usize = 16;
    pub(super) const EMPTY: Self = Self { bytes: &[], blocks: &[], width: 0, wide: false };

    /// The entry for `kind` in `row`.
    #[inline(always)]
    #[must_use]
    pub fn get(&self, row: u16, kind: Kind) -> u16 {
        let pair = |bytes: &[u8], index: usize| {
            u16::from_le_bytes([bytes[index * 2], bytes[index * 2 + 1]])
        };
        let start = usize::from(row) * self.width;
        let kind = usize::from(kind.0);
        let index = match self.blocks {
            [] => start + kind,
            blocks => {
                usize::from(pair(blocks, start + kind / Self::BLOCK)) * Self::BLOCK
                    + kind % Self::BLOCK
            }
        };
        if self.wide { pair(self.bytes, index) } else { u16::from(self.bytes[index]) }
    }
}

/// Little-endian `u32`s.
#[derive(Clone, Copy, Debug)]
pub struct Words(pub &'static [u8]);

impl Words {
    /// Entry `index`, where each entry has `N` words.
    #[inline(always)]
    pub(super) fn get<const N: usize>(self, index: usize) -> [u32; N] {
        let bytes = &self.0[index * N * 4..][..N * 4];
        let mut words = [0; N];
        let mut word = 0;
        while word < N {
            let at = word * 4;
            words[word] =
                u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
            word += 1;
        }
        words
    }
}

impl Node {
    /// Its entry in [`Tables::nodes`](super::Tables::nodes).
    #[must_use]
    pub fn encode(self) -> [u32; 3] {
        let pair = |low: u16, high: u16| u32::from(low) | u32::from(high) << 16;
        match self {
            Self::Match(kind, keep, next) => {
                [pair(0, kind.0), pair(keep.value.into(), keep.start.into()), next.0]
            }
            Self::Choose(choice) => {
                [pair(1, choice.row.0), choice.shortest.0.into(), choice.targets]
            }
            Self::Call(entry, next) => [2, entry.0, next.0],
            Self::TailCall(entry, next) => [3, entry.0, next.0],
            Self::Label(rule, next) => [4, rule.0, next.0],
            Self::Reduce(id, next) => [5, id.0, next.0],
            Self::Defer(id, next) => [6, id.0, next.0],
            Self::Replay(backlog, next) => [pair(7, backlog), 0, next.0],
            Self::Return => [8, 0, 0],
            Self::Accept => [9, 0, 0],
            Self::Precedence(rule, precedence, next) => {
                let head = match precedence {
                    Precedence::Operator(strength) => pair(10, strength),
                    Precedence::EndOfOperand(strength) => pair(11, strength),
                    Precedence::EndOfRule => 12,
                    Precedence::EndOfNonassoc(strength) => pair(13, strength),
                };
                [head, rule.0, next.0]
            }
        }
    }

    #[inline(always)]
    pub(super) fn decode([head, operand, last]: [u32; 3]) -> Self {
        let small = (head >> 16) as u16;
        let next = NodeId(last);
        match head as u16 {
            0 => {
                Self::Match(Kind(small), Keep { value: operand & 1 != 0, start: operand > 1 }, next)
            }
            1 => Self::Choose(Choice {
                row: RowId(small),
                targets: last,
                shortest: Alternative(operand as u16),
            }),
            2 => Self::Call(NodeId(operand), next),
            3 => Self::TailCall(NodeId(operand), next),
            4 => Self::Label(RuleId(operand), next),
            5 => Self::Reduce(ReduceId(operand), next),
            6 => Self::Defer(DeferralId(operand), next),
            7 => Self::Replay(small, next),
            8 => Self::Return,
            9 => Self::Accept,
            10 => Self::Precedence(RuleId(operand), Precedence::Operator(small), next),
            11 => Self::Precedence(RuleId(operand), Precedence::EndOfOperand(small), next),
            12 => Self::Precedence(RuleId(operand), Precedence::EndOfRule, next),
            _ => Self::Precedence(RuleId(operand), Precedence::EndOfNonassoc(small), next),
        }
    }
}

impl ReduceInfo {
    /// Its entry in [`Tables::reduces`](super::Tables::reduces).
    #[must_use]
    pub fn encode(self) -> [u32; 3] {
        let completes = match self.completes {
            Completes::Action(rule) => rule.0 << 2,
            Completes::Arm(rule) => rule.0 << 2 | 1,
            Completes::Round => 2,
            Completes::Part => 3,
        };
        let stack = self.stack.map_or(0, |stack| stack.0 + 1);
        let counts = u32::from(self.arity) | u32::from(self.starts) << 16;
        [counts, completes, stack << 1 | u32::from(self.keeps_start)]
    }

    #[inline(always)]
    pub(super) fn decode([counts, completes, output]: [u32; 3]) -> Self {
        let rule = RuleId(completes >> 2);
        Self {
            arity: counts as u16,
            starts: (counts >> 16) as u16,
            completes: match completes & 3 {
                0 => Completes::Action(rule),
                1 => Completes::Arm(rule),
                2 => Completes::Round,
                _ => Completes::Part,
            },
            stack: (output >> 1).checked_sub(1).map(StackId),
            keeps_start: output & 1 != 0,
        }
    }
}
