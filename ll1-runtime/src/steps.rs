//! Counts the work of the runtime, so that tests can hold it to linear growth without a clock.
//!
//! Without the feature `count-steps`, which only those tests turn on, this is nothing.

#[cfg(feature = "count-steps")]
extern crate std;

#[cfg(feature = "count-steps")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Every loop whose length depends on the input calls this.
#[inline(always)]
pub fn count_steps(_count: usize) {
    #[cfg(feature = "count-steps")]
    STEPS.set(STEPS.get() + _count);
}

/// The steps that the runtime takes while `work` runs.
#[cfg(feature = "count-steps")]
pub fn steps_of(work: impl FnOnce()) -> usize {
    let before = STEPS.get();
    work();
    STEPS.get() - before
}
