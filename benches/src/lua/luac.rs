//! The reference compiler, run as `luac5.4 -p`.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

/// What `luac` has against `source`, if anything.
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

/// Whether `source` breaks the grammar, rather than a rule such as "no `break` outside a loop".
pub fn has_syntax_error(source: &str) -> Result<bool> {
    Ok(complaint(source)?.is_some_and(|message| {
        let (reason, _) = message.split_once(" near ").unwrap_or_default();
        reason.contains("expected") || reason.contains("syntax error")
    }))
}
