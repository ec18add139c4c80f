//! A throw-away crate, and Cargo run on it.

use std::fs;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use ll1_benches::timing;
use tempfile::TempDir;

pub const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The manifest line that depends on the ll1 of this checkout.
pub const LL1: &str = concat!("ll1 = { path = '", env!("CARGO_MANIFEST_DIR"), "/..' }");

pub const NAME: &str = "scratch";

pub struct Scratch(TempDir);

impl Scratch {
    /// Writes the crate and fetches its dependencies, so that no build waits for the network.
    pub fn new(dependencies: &str, files: &[(&str, &str)]) -> Result<Scratch> {
        let manifest = format!(
            "[package]\nname = '{NAME}'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}\n"
        );
        // The lock file keeps the versions that the other benchmarks use.
        let common =
            [("Cargo.toml", &*manifest), ("Cargo.lock", include_str!("../../../Cargo.lock"))];
        let scratch = Scratch(TempDir::new()?);
        fs::create_dir_all(scratch.0.path().join("src/grammar"))?;
        for (name, text) in common.iter().chain(files) {
            scratch.write(name, text)?;
        }
        scratch.cargo(&["fetch"])?;
        Ok(scratch)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.0.path().join(name), text)?)
    }

    /// The crate with its macros expanded, and without indentation, which says nothing about the
    /// amount of code. It includes logos's derive, since users pay for that too.
    pub fn expand(&self) -> Result<String> {
        let arguments = ["rustc", "--offline", "--profile", "check", "--", "-Zunpretty=expanded"];
        let expanded = String::from_utf8(self.cargo(&arguments)?.stdout)?;
        Ok(expanded.lines().flat_map(|line| [line.trim(), "\n"]).collect())
    }

    /// The seconds that a command of Cargo takes.
    pub fn time(&self, arguments: &[&str]) -> Result<f64> {
        let (seconds, output) = timing::time(|| self.cargo(arguments));
        output.map(|_| seconds)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Result<Output> {
        let folder = self.0.path();
        run(Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(folder)
            // A shared target folder or a compiler cache would turn clean builds into warm ones.
            .env("CARGO_TARGET_DIR", folder.join("target"))
            .env("CARGO_BUILD_BUILD_DIR", folder.join("target"))
            .env("RUSTC_WRAPPER", "")
            // This would turn the check after an edit into a full one.
            .env_remove("CARGO_INCREMENTAL")
            // Allows `-Z` for this crate alone; its dependencies still see a stable compiler.
            .env("RUSTC_BOOTSTRAP", NAME))
    }
}

/// Fails, with the command's messages, unless it succeeds.
pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{messages}");
    Ok(output)
}
