//! Builds the tables for the tokens that one or two bytes decide, which then cost no branch on them.
//!
//! | Kind | Example | How it is matched |
//! |---|---|---|
//! | blank | `skip " +"` | each byte is skipped |
//! | sign | `"<"`, `"<="` | a lookup by the first two bytes |

use ll1_runtime::tables::{Kind, Shortcuts as Encoding};

use super::dfa::StateId;
use super::minimal::{Accept, Minimal, WIDE};
use crate::util::{CollectVec, PushAll};

/// The owned form of [`ll1_runtime::tables::Shortcuts`], which explains the fields.
pub struct Shortcuts {
    pub starts: [u16; 256],
    pub signs: Option<Signs>,
    /// For each byte within ASCII, whether all tokens that start with it have a shortcut.
    pub(super) is_settled: [bool; 128],
}

/// A table with a row for each first byte of a sign, and a column for each second byte.
pub struct Signs {
    pub columns: [u8; 256],
    pub cells: Vec<u16>,
}

/// The cells of one first byte: by second byte up to [`WIDE`], and then for the end of the text.
type Row = Vec<u16>;

impl Shortcuts {
    /// A token that `has_keywords` is no sign, however short, since its text has to be looked up.
    pub(super) fn new(automaton: &Minimal, has_keywords: impl Fn(Kind) -> bool) -> Self {
        let mut starts = [Encoding::UNKNOWN; 256];
        let mut is_settled = [false; 128];
        let mut rows: Vec<(usize, Row)> = Vec::new();
        for byte in 0..WIDE {
            let state = automaton.next(automaton.start, byte).unwrap_or(StateId::DEAD);
            let index = usize::from(byte);
            if is_blank(automaton, state) {
                starts[index] = Encoding::BLANK;
                is_settled[index] = true;
            } else if let Some(row) = row(automaton, state)
                && !row.iter().any(|cell| has_keywords(Kind(cell / 2)))
            {
                is_settled[index] = !row.contains(&0);
                rows.push((index, row));
            }
        }
        let is_single = |row: &Row| row.iter().all(|&cell| cell == row[0] && cell % 2 == 0);
        // A second lookup costs every sign some time, so it has to find some sign of two bytes.
        if rows.iter().all(|(_, row)| row.iter().all(|cell| cell % 2 == 0)) {
            for (byte, row) in rows.iter().filter(|(_, row)| is_single(row)) {
                starts[*byte] = row[0] / 2;
            }
            return Self { starts, signs: None, is_settled };
        }

        let mut distinct: Vec<Vec<u16>> = Vec::new();
        let mut column_of = |second: usize| {
            let column: Vec<u16> = rows.iter().map(|(_, row)| row[second]).collect_vec();
            distinct.iter().position(|it| *it == column).unwrap_or_else(|| {
                distinct.push(column);
                distinct.len() - 1
            }) as u8
        };
        let mut columns = [column_of(WIDE.into()); 256];
        columns[usize::from(Encoding::END)] = column_of(usize::from(WIDE) + 1);
        (0..usize::from(WIDE)).for_each(|second| columns[second] = column_of(second));
        // No row may start at an index that means something else.
        let mut cells = vec![0; usize::from(Encoding::BLANK) + 1];
        for (index, (byte, _)) in rows.iter().enumerate() {
            starts[*byte] = cells.len() as u16;
            cells.push_all(distinct.iter().map(|column| column[index]));
        }
        Self { starts, signs: Some(Signs { columns, cells }), is_settled }
    }
}

/// Whether the character that leads to `state` can be skipped alone: whatever would make the match
/// longer starts the same match anew.
fn is_blank(automaton: &Minimal, state: StateId) -> bool {
    let mut pairs =
        automaton.states[state].next.iter().zip(&automaton.states[automaton.start].next);
    automaton.states[state].accept == Accept::Skip
        && pairs.all(|(&next, &anew)| next == StateId::DEAD || next == state && anew == state)
}

/// The row for the first byte that leads to `state`, unless its tokens are mostly longer than signs.
fn row(automaton: &Minimal, state: StateId) -> Option<Row> {
    let alone = match automaton.states[state].accept {
        Accept::Token(kind) => kind.0.checked_mul(2)?,
        _ => 0,
    };
    let mut row = Row::new();
    let mut longer = 0;
    for second in 0..=WIDE {
        let next = automaton.next(state, second);
        let pair = next.filter(|_| second < WIDE).and_then(|next| automaton.final_token(next));
        row.push(match pair {
            Some(kind) => kind.0.checked_mul(2)? + 1,
            None if next == Some(StateId::DEAD) => alone,
            None if next == Some(state) => return None,
            None => {
                longer += 1;
                0
            }
        });
    }
    row.push(alone);
    // The digits after a `-` or a `.` are let pass, but not the letters of a name.
    (longer < 20 && row.iter().any(|&cell| cell != 0)).then_some(row)
}
