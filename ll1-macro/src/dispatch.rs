//! How the loop finds its step: the table, and the arms of the `match`.

use ll1_grammar::encode::Packed;
use ll1_grammar::machine::{Machine, Step};
use ll1_grammar::util::HashMap;
use ll1_runtime::tables::NodeId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::number;
use crate::tables::matrix;

/// So many steps that differ only in their states share their code.
const FAMILY: usize = 4;
/// Up to this size the table is padded to powers of two, where a shift and a mask find a cell.
const PADDED_CELLS: usize = 1 << 14;

pub struct Dispatch {
    /// The constant `__STEPS`.
    pub table: TokenStream,
    /// The number of the step that is due, which the arms know as `__step`.
    pub lookup: TokenStream,
    pub arms: Vec<Arm>,
}

/// The code for one or more steps.
pub struct Arm {
    pub pattern: TokenStream,
    pub step: Step,
    /// An expression for each of [`Step::states_mut`].
    pub states: Vec<TokenStream>,
}

impl Dispatch {
    pub fn new(machine: &Machine) -> Self {
        let mut numbers = vec![0; machine.steps.len()];
        let mut next = 1;
        let mut arms = Vec::new();
        for family in families(machine) {
            for members in family.chunks(if family.len() < FAMILY { 1 } else { family.len() }) {
                arms.push(arm(machine, members, next));
                for &member in members {
                    numbers[member] = next as u16;
                    next += 1;
                }
            }
        }
        let (table, lookup) = table(machine, &numbers);
        Self { table, lookup, arms }
    }
}

/// All steps but the one that fails, in groups that differ only in their states.
///
/// A large group shares its code and looks the states up. That is less to compile, and one jump
/// target in place of many is also quicker, because the processor predicts it.
fn families(machine: &Machine) -> Vec<Vec<usize>> {
    let mut families = Vec::new();
    let mut shapes = HashMap::default();
    for (index, step) in machine.steps.iter().enumerate().skip(1) {
        let mut shape = step.clone();
        shape.states_mut().for_each(|state| *state = NodeId(0));
        let family = *shapes.entry(shape).or_insert(families.len());
        families.resize(families.len().max(family + 1), Vec::new());
        families[family].push(index);
    }
    families
}

/// The arm for `members`, which are numbered from `first` on.
fn arm(machine: &Machine, members: &[usize], first: usize) -> Arm {
    let steps: &[Step] = &machine.steps;
    let states = |&member: &usize| {
        steps[member].clone().states_mut().map(|node| machine.state(*node)).collect()
    };
    let rows: Vec<Vec<u16>> = members.iter().map(states).collect();
    let states = rows[0].iter().enumerate().map(|(index, state)| {
        if rows.iter().all(|row| row[index] == *state) {
            return quote!(#state);
        }
        let column = rows.iter().map(|row| row[index]);
        let first = number(first);
        quote!((const { &[#(#column),*] })[(__step - #first) as __ll1::usize])
    });
    let numbers = (first..first + members.len()).map(number);
    Arm {
        pattern: quote!(#(#numbers)|*),
        step: steps[members[0]].clone(),
        states: states.collect(),
    }
}

fn table(machine: &Machine, numbers: &[u16]) -> (TokenStream, TokenStream) {
    let height = machine.states.len();
    let width = machine.table.len() / machine.states.len();
    let rows = height.next_power_of_two();
    let columns = width.next_power_of_two();
    let is_padded = numbers.len() <= 256 && rows * columns <= PADDED_CELLS;
    let (rows, columns) = if is_padded { (rows, columns) } else { (height, width) };
    let mut cells = vec![0; rows * columns];
    for (cells, steps) in cells.chunks_mut(columns).zip(machine.table.chunks(width)) {
        let mut kind = 0;
        // A plain loop, since this runs unoptimised over every cell.
        while kind < width {
            cells[kind] = numbers[steps[kind] as usize];
            kind += 1;
        }
    }
    let packed = Packed::new(&cells, columns);
    if is_padded {
        let bytes = Literal::byte_string(&packed.bytes);
        let count = cells.len();
        let index = quote!(__state as __ll1::usize * #columns + __kind.0 as __ll1::usize);
        return (
            quote!(const __STEPS: &[__ll1::u8; #count] = #bytes;),
            quote!(__STEPS[(#index) % #count]),
        );
    }
    let matrix = matrix(&packed);
    (quote!(const __STEPS: __ll1::Matrix = #matrix;), quote!(__STEPS.get(__state, __kind)))
}
