//! A throw-away crate, and Cargo run on it.

use std::fs;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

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
        fs::create_dir(scratch.0.path().join("src"))?;
        for (name, text) in common.iter().chain(files) {
            scratch.write(name, text)?;
        }
        scratch.cargo(&["fetch"])?;
        Ok(scratch)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.0.path().join(name), text)?)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Result<Output> {
        let folder = self.0.path();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(folder)
            // A shared target folder or a compiler cache would turn clean builds into warm ones.
            .env("CARGO_TARGET_DIR", folder.join("target"))
            .env("CARGO_BUILD_BUILD_DIR", folder.join("target"))
            .env("RUSTC_WRAPPER", "")
            // Allows `-Z` for this crate alone; its dependencies still see a stable compiler.
            .env("RUSTC_BOOTSTRAP", NAME)
            .output()
            .context("cannot run cargo")?;
        ensure!(
            output.status.success(),
            "`cargo {}` failed:\n{}",
            arguments.join(" "),
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(output)
    }
}
