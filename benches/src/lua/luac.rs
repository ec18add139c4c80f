//! The reference compiler, run as `luac5.4 -p`.

use std::collections::BTreeMap;
use std::env;
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Valid,
    /// It breaks the grammar, or has a malformed token.
    SyntaxError,
    /// It breaks a rule such as "no `break` outside a loop".
    OtherError,
}

/// What `luac` says of `source`.
///
/// Thousands of processes take longer than the benchmark itself, so the verdicts are kept, by the
/// hash of the text, in a file beside the program.
pub fn verdict(source: &str) -> Result<Verdict> {
    static KNOWN: Mutex<BTreeMap<u64, Verdict>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().expect("nothing panics while it holds the lock");
    let path = env::current_exe()?.with_file_name("luac-verdicts.txt");
    if known.is_empty() {
        known.extend(fs::read_to_string(&path).unwrap_or_default().lines().filter_map(read_entry));
    }
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(source);
    if let Some(&verdict) = known.get(&hash) {
        return Ok(verdict);
    }
    let verdict = complaint(source)?.map_or(Verdict::Valid, |message| classify(&message));
    known.insert(hash, verdict);
    let entry = format!("{hash} {}\n", verdict as usize);
    File::options().create(true).append(true).open(path)?.write_all(entry.as_bytes())?;
    Ok(verdict)
}

fn read_entry(line: &str) -> Option<(u64, Verdict)> {
    let (hash, number) = line.split_once(' ')?;
    let verdicts = [Verdict::Valid, Verdict::SyntaxError, Verdict::OtherError];
    Some((hash.parse().ok()?, *verdicts.get(number.parse::<usize>().ok()?)?))
}

/// What `luac` has against `source`, if anything. This always runs it.
pub fn complaint(source: &str) -> Result<Option<String>> {
    let mut luac = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .context("cannot run luac5.4")?;
    let written = luac.stdin.take().expect("piped above").write_all(source.as_bytes());
    // It stops reading at the first error.
    if let Err(error) = written
        && error.kind() != ErrorKind::BrokenPipe
    {
        return Err(error).context("cannot write to luac5.4");
    }
    let output = luac.wait_with_output()?;
    Ok((!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned()))
}

fn classify(message: &str) -> Verdict {
    let (reason, _) = message.split_once(" near ").unwrap_or_default();
    let is_syntax = ["expected", "syntax error", "unfinished", "escape", "malformed"]
        .iter()
        .any(|word| reason.contains(word));
    if is_syntax { Verdict::SyntaxError } else { Verdict::OtherError }
}
