//! Arms that are fine as arms, but would be linted if they were written as functions.

use core::num::ParseIntError;

/// A value of some size.
type Block = [u64; 100];

/// Returns early, as `bail!` of the common error crates does.
macro_rules! ensure {
    ($condition:expr_2021) => {
        if !$condition {
            return Err("not so".into());
        }
    };
}

/// Does not return early, which the grammar cannot know.
macro_rules! twice {
    ($value:expr_2021) => {
        $value * 2
    };
}

ll1::grammar! {
    /// Has a rule for each kind of signature.
    #[derive(Clone, Copy, Debug)]
    pub struct Signatures<'a>(pub &'a u8);

    token DIGIT = "[0-9]";

    /// Documents its own errors.
    ///
    /// # Errors
    /// If a digit is missing.
    pub rule many -> bool {
        one:flag two:flag three:flag four:flag five:flag six:flag seven:flag eight:flag
            => [one, two, three, four, five, six, seven, eight].contains(&true),
    }
    rule flag -> bool { "y" => true, "n" => false }

    pub rule large -> u64 { block:block => block.iter().sum() }
    rule block -> Block { "b" => [1; 100] }

    pub rule small -> u8 { byte:byte => *byte, "t" => twice!(*self.0), "u" _unread:byte => 0 }
    rule byte -> &'a u8 { "b" => self.0 }

    pub rule complex -> Vec<Option<(Vec<Box<str>>, Option<Vec<(u8, u8, Vec<u8>)>>)>> { "c" => Vec::new() }

    pub rule checked { digit:DIGIT => ensure!(digit != "0"), "!" digit:DIGIT => check(digit)? }
    pub rule kept -> Result<u8, ParseIntError> { digit:DIGIT => Ok(digit.parse::<u8>()? + 1) }
    pub rule boxed -> u8 { "e" => return Err(failure()) }
    pub rule unit -> Option<()> { ("(" ")")? }
    pub rule length -> usize { "l" inner:length => inner + 1, () => 0 }
    rule statement { "s" => { assert_ne!(*self.0, 0); } }
    pub rule statements -> usize { all:statement* => all.len() }
}

/// Fails on anything but a number.
fn check(text: &str) -> Result<(), ParseIntError> {
    text.parse::<u8>().map(drop)
}

/// An error that needs no conversion.
fn failure() -> Box<dyn core::error::Error + Send + Sync> {
    "failed".into()
}
