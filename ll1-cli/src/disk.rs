//! Reads and writes text and makes directories, with a message for each way in which that fails.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use tempfile::NamedTempFile;

use crate::output::{Outcome, Output};

/// An encoding is told from at most this many bytes.
const SAMPLE: usize = 1 << 16;

/// Why there is no text, in words that name the file.
pub struct Unreadable(pub String);

pub fn read_text(path: &Path) -> Outcome<String> {
    Ok(read_file(path)?)
}

pub fn read_file(path: &Path) -> Result<String, Unreadable> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|cause| match path.is_dir() {
        true => Unreadable(format!("cannot read {name}: it is a directory")),
        false => Unreadable(format!("cannot read {name}: {cause}")),
    })?;
    decode(&name, bytes)
}

pub fn read_standard_input() -> Result<String, Unreadable> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| Unreadable(format!("cannot read standard input: {cause}")))?;
    decode("standard input", bytes)
}

/// Replaces a file only once all of `text` is on the disk, so a failure leaves it as it was.
pub fn write_text(path: &Path, text: &str) -> Outcome<()> {
    let old = path.canonicalize().ok().filter(|real| real.is_file());
    let written =
        match old.and_then(|real| Some((NamedTempFile::new_in(real.parent()?).ok()?, real))) {
            Some((new, real)) => replace(&real, new, text),
            None => fs::write(path, text),
        };
    written.map_err(|cause| Output::trouble(format!("cannot write {}: {cause}", path.display())))
}

fn replace(path: &Path, mut new: NamedTempFile, text: &str) -> io::Result<()> {
    // A file that may not be written to may not be replaced either.
    let old = fs::OpenOptions::new().write(true).open(path)?;
    new.as_file().set_permissions(old.metadata()?.permissions())?;
    drop(old);
    new.write_all(text.as_bytes())?;
    new.persist(path)?;
    Ok(())
}

pub fn refuse_to_overwrite(grammar: &Path, output: &Path) -> Outcome<()> {
    match is_same_file(grammar, output) {
        true => Err(Output::trouble(format!(
            "writing {} would overwrite the grammar",
            output.display()
        ))),
        false => Ok(()),
    }
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| Some(first) == second.canonicalize().ok())
}

pub fn create_directory(path: &Path) -> Outcome<()> {
    fs::create_dir_all(path)
        .map_err(|cause| Output::trouble(format!("cannot create {}: {cause}", path.display())))
}

/// `bytes` as UTF-8. Messages call them `name`.
fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Unreadable> {
    if let Some(encoding) = marked_encoding(&bytes) {
        return Err(Unreadable(format!("{name} is {encoding}: save it as UTF-8")));
    }
    if let Some(encoding) = wide_encoding(&bytes) {
        return Err(Unreadable(format!("{name} looks like {encoding}: save it as UTF-8")));
    }
    String::from_utf8(bytes).map_err(|cause| {
        let (valid, rest) = cause.as_bytes().split_at(cause.utf8_error().valid_up_to());
        let line = valid.split(|&byte| byte == b'\n').count();
        let guess = guess(valid, rest);
        Unreadable(format!("{name}:{line}: this is not UTF-8 text ({guess}): save it as UTF-8"))
    })
}

fn marked_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some("UTF-32 LE"),
        [0, 0, 0xfe, 0xff, ..] => Some("UTF-32 BE"),
        [0xff, 0xfe, ..] => Some("UTF-16 LE"),
        [0xfe, 0xff, ..] => Some("UTF-16 BE"),
        _ => None,
    }
}

/// Without a mark, the zero bytes of ASCII give these away. Such a text may even be valid UTF-8.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    // Text in other scripts has little ASCII, but it is no UTF-8 either.
    let share = if str::from_utf8(bytes).is_ok() { 2 } else { 16 };
    let fits = |width: usize, low: usize| {
        let units = sample.chunks_exact(width);
        let is_ascii = |unit: &&[u8]| {
            unit[low].is_ascii() && (0..width).all(|at| (unit[at] == 0) == (at != low))
        };
        let is_character = |unit: &[u8]| {
            let shifted = (0..width).map(|at| u32::from(unit[at]) << (8 * at.abs_diff(low)));
            (1..=u32::from(char::MAX)).contains(&shifted.sum())
        };
        units.clone().all(is_character)
            && units.clone().filter(is_ascii).count() * share > units.len()
    };
    let encodings =
        [("UTF-32 LE", 4, 0), ("UTF-32 BE", 4, 3), ("UTF-16 LE", 2, 0), ("UTF-16 BE", 2, 1)];
    // Two bytes are as likely to be a character and a null.
    let found = encodings.into_iter().find(|&(_, width, low)| {
        bytes.len() >= 4 && bytes.len().is_multiple_of(width) && fits(width, low)
    });
    found.map(|(name, ..)| name)
}

/// What a text may be that is UTF-8 in its `valid` part, and not at the start of the `rest`.
fn guess(valid: &[u8], rest: &[u8]) -> String {
    let start = &rest[..rest.len().min(SAMPLE)];
    if valid.contains(&0) || start.contains(&0) {
        return "it may be no text at all".into();
    } else if !valid.is_ascii() && valid.len() >= rest.len().min(SAMPLE) {
        return format!("the byte 0x{:02X} may be from another encoding, or damaged", rest[0]);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&valid[valid.len().saturating_sub(SAMPLE)..], false);
    detector.feed(start, start.len() == rest.len());
    match detector.guess(None, Utf8Detection::Deny).name() {
        "windows-1252" => "it may be Latin-1 or Windows-1252".into(),
        name => format!("it may be {}", name.replace("windows", "Windows")),
    }
}

impl From<Unreadable> for Output {
    fn from(Unreadable(message): Unreadable) -> Self {
        Self::trouble(message)
    }
}
