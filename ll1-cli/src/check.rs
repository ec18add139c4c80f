//! `ll1 check`: the macro's diagnostics, and a verdict on each grammar.

use crate::file::File;
use crate::layout::{BAD, GOOD, count, paint};
use crate::output::{Output, Status};

pub fn run(file: &File) -> Output {
    let mut output = Output::default();
    for call in &file.calls {
        output.messages += &file.diagnostics(call);
        let number = call.compilation.diagnostics.len();
        let verdict = match (call.compiles(), number) {
            (true, 0) => paint(GOOD, "ok"),
            (true, _) => format!("{}, with {}", paint(GOOD, "ok"), count(number, "warning")),
            (false, _) => {
                output.status = Status::Rejected;
                paint(BAD, &count(number, "error"))
            }
        };
        output.messages += &format!("{}: {verdict}\n", call.name());
    }
    output
}
