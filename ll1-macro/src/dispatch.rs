//! How the loop finds its step, and how one arm of its `match` serves a family of steps.

use ll1_grammar::encode::Encoded;
use ll1_grammar::machine::{Machine, Op, Step, StepId};
use ll1_grammar::util::sort_by_key;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::number;

/// The number of the step that is due, which the arms know as `__step`.
pub fn lookup(encoded: &Encoded) -> TokenStream {
    if !encoded.is_padded {
        return quote!(__STEPS.get(__state, __kind));
    }
    let columns = encoded.steps.width;
    let count = encoded.steps.bytes.len();
    let index = quote!(__state as __ll1::usize * #columns + __kind.0 as __ll1::usize);
    quote!(__STEPS.bytes[(#index) % #count] as __ll1::u16)
}

/// Steps with consecutive numbers that share their code.
#[derive(Clone, Copy)]
pub struct Family<'a> {
    pub machine: &'a Machine,
    pub members: &'a [StepId],
}

/// The forms of something that differs within a family, each with the numbers of its steps.
pub type Variants<T> = Vec<(T, Vec<u16>)>;

impl<'a> Family<'a> {
    /// The first member, whose shape they all have.
    pub fn model(self) -> &'a Step {
        &self.machine.steps[self.members[0]]
    }

    /// rustc would test ranges one by one, and not put them in the jump table.
    pub fn pattern(self) -> TokenStream {
        let numbers = (self.first_number()..).take(self.members.len()).map(number);
        quote!(#(#numbers)|*)
    }

    /// An expression for each of [`Step::states_mut`].
    pub fn states(self) -> Vec<TokenStream> {
        let states = |&member: &StepId| {
            let mut step = self.machine.steps[member].clone();
            step.states_mut().map(|node| self.machine.state(*node)).collect()
        };
        let rows: Vec<Vec<u16>> = self.members.iter().map(states).collect();
        let states = rows[0].iter().enumerate().map(|(index, state)| {
            if rows.iter().all(|row| row[index] == *state) {
                return quote!(#state);
            }
            by_step(self.first_number(), &rows.iter().map(|row| row[index]).collect::<Vec<_>>())
        });
        states.collect()
    }

    /// What `part` gives for the operation at `index` of the members.
    pub fn variants<T: Ord + Copy>(self, index: usize, part: fn(Op) -> Option<T>) -> Variants<T> {
        let mut variants = Variants::new();
        for (&member, number) in self.members.iter().zip(self.first_number()..) {
            let Some(value) = part(self.machine.steps[member].ops[index]) else { continue };
            match variants.iter_mut().find(|(known, _)| *known == value) {
                Some((_, numbers)) => numbers.push(number),
                None => variants.push((value, vec![number])),
            }
        }
        sort_by_key(&mut variants, |variant| variant.0);
        variants
    }

    fn first_number(self) -> u16 {
        self.machine.layout.numbers[self.members[0]]
    }
}

/// The `code` of the variant that the current step has.
///
/// Where the variants differ only in a constant, as the actions of operators often do, the compiler
/// makes a table of this `match`, and no jump is left to predict. For that it must not see that the
/// loop's own `match` is on the same number, or it would join the two.
pub fn select<T>(variants: &[(T, Vec<u16>)], code: &dyn Fn(&T) -> TokenStream) -> TokenStream {
    let Some(((first, _), others)) = variants.split_first() else { return TokenStream::new() };
    let first = code(first);
    if others.is_empty() {
        return first;
    }
    let steps = || variants.iter().flat_map(|(_, steps)| steps);
    let least = steps().min().copied().unwrap_or(0);
    let mut indices = vec![0_u16; steps().count()];
    for (index, (_, steps)) in (0..).zip(variants) {
        steps.iter().for_each(|step| indices[usize::from(step - least)] = index);
    }
    let arms = others.iter().zip(1..).map(|((variant, _), index)| {
        let index = number(index);
        let code = code(variant);
        quote!(#index => #code,)
    });
    let index = by_step(least, &indices);
    quote!(match #index { #(#arms)* _ => #first })
}

/// The one of `numbers` for the current step. The first is for the step `first`.
fn by_step(first: u16, numbers: &[u16]) -> TokenStream {
    // A byte string compiles far faster than an array.
    let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
    let bytes = Literal::byte_string(&bytes);
    quote!(__ll1::entry(#bytes, __step, #first))
}
