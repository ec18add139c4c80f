//! A user without `std`, who has renamed the dependency.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;

parsing::grammar! {
    /// Numbers with commas between them.
    #[ll1(crate = parsing)]
    #[derive(Clone, Copy, Debug)]
    pub struct Numbers;

    skip " +";
    token NUMBER = "[0-9]+";

    pub rule all -> Vec<(u8, parsing::Span)> { list<spanned<number>, ","> }
    rule number -> u8 { digits:NUMBER => digits.parse()? }
}

/// Clashes with the handler of `std`, if any dependency brings that in.
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
