//! The types of the errors that actions return, and what rustc says of one that does not fit.

use core::marker::PhantomData;
use core::ops::Deref;

use ll1_runtime::{ActionError, Error};

/// Stands for the type `E` of the error in one `return`, from an action that fails with `Target`.
///
/// In `return Err(text.into())`, nothing says what `E` is. So after the whole action the expansion
/// calls `__settle`. If `E` is still open by then, rustc takes the method of
/// `ErrorType<Target, Target>`, which decides it. For any other `E` it goes on, through `Deref`, to
/// the method of `Settled`.
pub struct ErrorType<E, Target>(PhantomData<fn(E, Target)>);

impl<E, Target> ErrorType<E, Target> {
    pub const OPEN: Self = Self(PhantomData);

    /// Ties `E` to the error of `result`.
    #[inline(always)]
    pub fn __of<T>(&self, result: Result<T, E>) -> Result<T, E> {
        result
    }
}

impl<Target> ErrorType<Target, Target> {
    pub fn __settle(&self) {}
}

pub struct Settled;

impl Settled {
    pub fn __settle(&self) {}
}

impl<E, Target> Deref for ErrorType<E, Target> {
    type Target = Settled;

    fn deref(&self) -> &Settled {
        &Settled
    }
}

/// What `?` and `return` take in a grammar without `#[error_type]`.
#[diagnostic::on_unimplemented(
    message = "this action cannot fail with `{Self}`",
    label = "not a `Result` whose error converts to `Box<dyn Error + Send + Sync>`",
    note = "for any other error, put `#[error_type(YourError)]` on the grammar's struct",
    note = "for an `Option`, say what is wrong with `.ok_or(\"...\")`"
)]
pub trait Outcome<T> {
    fn boxed(self) -> Result<T, ActionError>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T> for Result<T, E>
where
    ActionError: From<E>,
{
    #[inline(always)]
    fn boxed(self) -> Result<T, ActionError> {
        self.map_err(From::from)
    }
}

/// `outcome` with its error in a box.
#[inline(always)]
pub fn box_error<T>(outcome: impl Outcome<T>) -> Result<T, ActionError> {
    outcome.boxed()
}

/// What `#[error_type]` takes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the `#[error_type]`: it has no way to hold a syntax error",
    label = "needs `From<ll1::Error>`",
    note = "give it a variant such as `Syntax(ll1::Error)`, and write `impl From<ll1::Error> for {Self}`"
)]
pub trait FromSyntaxError {
    fn from_syntax_error(error: Error) -> Self;
}

#[diagnostic::do_not_recommend]
impl<E: From<Error>> FromSyntaxError for E {
    fn from_syntax_error(error: Error) -> Self {
        error.into()
    }
}
