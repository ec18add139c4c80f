//! Actions are still linted: an expectation that is not met fails the build.

/// A module whose grammar has one arm, which must set off `$lint`.
macro_rules! expect_lint {
    ($module:ident, $lint:meta, $($arm:tt)*) => {
        /// A grammar with one lint in its action.
        #[expect($lint, reason = "the action has it on purpose")]
        pub mod $module {
            ll1::grammar! {
                /// The parser.
                #[derive(Clone, Copy, Debug)]
                pub struct Parser;
                pub rule start -> bool { $($arm)* }
            }
        }
    };
}

expect_lint!(binding, unused_variables, text:"a" => true);
expect_lint!(mutable, unused_mut, mut text:"a" => text.is_empty());
expect_lint!(style, clippy::len_zero, all:"a"* => all.len() == 0);
expect_lint!(pedantic, clippy::if_not_else, text:"a" => if !text.is_empty() { text == "a" } else { false });
expect_lint!(fallible, clippy::unwrap_used, text:"a" => text.parse::<u8>()?.checked_add(1).unwrap() > 1);
