//! Gives the error that an action returns a type, where rustc cannot infer one.

use core::marker::PhantomData;
use core::ops::Deref;

use ll1_runtime::ActionError;

/// Stands for the type `E` of the error in one `return`.
///
/// In `return Err(text.into())`, nothing says what `E` is. So after the whole action the expansion
/// calls `__settle`. If `E` is still open by then, rustc takes the method of
/// `ErrorType<ActionError>`, which decides it. For any other `E` it goes on, through `Deref`, to the
/// method of `Settled`.
pub struct ErrorType<E>(PhantomData<fn(E)>);

impl<E> ErrorType<E> {
    pub const OPEN: Self = Self(PhantomData);

    /// Ties `E` to the error of `result`.
    #[inline(always)]
    pub fn __of<T>(&self, result: Result<T, E>) -> Result<T, E> {
        result
    }
}

impl ErrorType<ActionError> {
    pub fn __settle(&self) {}
}

pub struct Settled;

impl Settled {
    pub fn __settle(&self) {}
}

impl<E> Deref for ErrorType<E> {
    type Target = Settled;

    fn deref(&self) -> &Settled {
        &Settled
    }
}
