//! One count of work for the whole analysis of a grammar, so that the macro answers quickly.
//!
//! A *step* is about as much work as an unoptimised build does in a microsecond. No clock is read,
//! so a grammar gets the same answer on every machine.
//!
//! The passes up to the table come first. They decide whether a grammar compiles, so they keep
//! bounds of their own, and only count here. What they leave goes to the searches for examples and
//! ambiguities, and to the trials of fixes.

use std::cell::Cell;

/// The steps for one grammar. A trial cannot be stopped halfway, so the last one may pass this.
pub const STEPS: usize = 2_400_000;
/// The reports get so many steps even if the passes before them have taken all.
const LEAST_FOR_REPORTS: usize = 600_000;

/// Steps that may yet be taken.
pub struct Budget<'a> {
    left: Cell<usize>,
    /// The budget that this one is a part of, and that pays for all its steps too.
    whole: Option<&'a Budget<'a>>,
}

impl Budget<'_> {
    /// What is left for the reports once the passes have taken `steps`.
    pub fn after(steps: usize) -> Self {
        Self { left: Cell::new(STEPS.saturating_sub(steps).max(LEAST_FOR_REPORTS)), whole: None }
    }

    /// A budget of at most `steps` of these. What it does not spend stays here.
    pub fn part(&self, steps: usize) -> Budget<'_> {
        Budget { left: Cell::new(steps.min(self.left())), whole: Some(self) }
    }

    /// Counts `steps`, and says whether any are left.
    pub fn spend(&self, steps: usize) -> bool {
        let mut has_more = true;
        let mut next = Some(self);
        while let Some(budget) = next {
            let left = budget.left.get().saturating_sub(steps);
            budget.left.set(left);
            has_more &= left > 0;
            next = budget.whole;
        }
        has_more
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }
}
