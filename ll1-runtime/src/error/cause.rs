//! The error behind an [`Error`](super::Error), in a form that can be cloned.

use alloc::boxed::Box;

type Foreign = dyn core::error::Error + Send + Sync;

/// What a failing action returns.
pub type ActionError = Box<Foreign>;

#[cfg(target_has_atomic = "ptr")]
#[derive(Clone)]
pub(super) struct Cause(alloc::sync::Arc<Foreign>);

/// Without atomic pointers, nothing that is `Sync` can be shared. So a clone has only the text.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) struct Cause(Box<Foreign>);

#[cfg(not(target_has_atomic = "ptr"))]
impl Clone for Cause {
    fn clone(&self) -> Self {
        Self(alloc::string::ToString::to_string(&self.0).into())
    }
}

impl Cause {
    pub fn new(error: ActionError) -> Self {
        Self(From::from(error))
    }

    pub fn get(&self) -> &(dyn core::error::Error + 'static) {
        &*self.0
    }
}
