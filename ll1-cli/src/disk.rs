//! Reads text, with a message for each way in which that fails.

use std::fs;
use std::path::Path;

use crate::output::{Outcome, Output};

pub fn read_text(path: &Path) -> Outcome<String> {
    let name = path.display().to_string();
    let bytes =
        fs::read(path).map_err(|cause| Output::trouble(format!("cannot read {name}: {cause}")))?;
    decode(&name, bytes)
}

/// `bytes` as UTF-8. Messages call them `name`.
pub fn decode(name: &str, bytes: Vec<u8>) -> Outcome<String> {
    if let [0xff, 0xfe, ..]
    | [0xfe, 0xff, ..]
    | [1..=127, 0, 1..=127, 0, ..]
    | [0, 1..=127, 0, 1..=127, ..] = bytes[..]
    {
        return Err(Output::trouble(format!("{name} looks like UTF-16: save it as UTF-8")));
    }
    String::from_utf8(bytes).map_err(|cause| {
        let valid = &cause.as_bytes()[..cause.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        Output::trouble(format!("{name}:{line}: this is not UTF-8 text: save it as UTF-8"))
    })
}
