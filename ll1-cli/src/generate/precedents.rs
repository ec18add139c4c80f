//! Remembers a derivation of each production that has been part of a valid text.
//!
//! Some arms work only with the right contents, as a block under a layout must not be empty. What
//! has once been found by luck need not be found again to pack it into another text.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::derivation::{Step, ends};
use super::productions::{ProductionId, Productions};
use super::workshop::Specimen;

#[derive(Default)]
pub struct Precedents(HashMap<ProductionId, (Rc<[Step]>, Range<usize>)>);

impl Precedents {
    pub fn learn(&mut self, productions: &Productions, specimen: &Specimen) {
        let steps: Rc<[Step]> = specimen.steps.as_slice().into();
        for (start, (step, end)) in steps.iter().zip(ends(productions, &steps)).enumerate() {
            if let Some(id) = step.production().filter(|&id| specimen.takes(id)) {
                self.0.entry(id).or_insert_with(|| (steps.clone(), start..end));
            }
        }
    }

    pub fn of(&self, id: ProductionId) -> Option<&[Step]> {
        self.0.get(&id).map(|(steps, range)| &steps[range.clone()])
    }
}
