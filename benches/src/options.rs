//! The command line and the environment.

use std::path::PathBuf;
use std::{env, process};

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;

/// Runs `read` on the command line, which it must use up. `--help` prints `usage` and exits.
pub fn parse<T>(usage: &str, read: impl FnOnce(&mut Arguments) -> Result<T>) -> Result<T> {
    let mut arguments = Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{usage}");
        process::exit(0);
    }
    let options = read(&mut arguments)?;
    if let Some(unknown) = arguments.finish().first() {
        bail!("unexpected argument {unknown:?}\n\n{usage}");
    }
    Ok(options)
}

/// The items whose name contains one of the values of the option `key`; all if it is absent.
pub fn select<T>(
    arguments: &mut Arguments,
    key: &'static str,
    mut items: Vec<T>,
    name: impl Fn(&T) -> &str,
) -> Result<Vec<T>> {
    let words: Vec<String> = arguments.values_from_str(key)?;
    let matches = |item: &T, word: &str| name(item).to_lowercase().contains(&word.to_lowercase());
    for word in &words {
        ensure!(
            items.iter().any(|item| matches(item, word)),
            "`{key} {word}` matches none of: {}",
            items.iter().map(&name).collect::<Vec<_>>().join(", ")
        );
    }
    items.retain(|item| words.is_empty() || words.iter().any(|word| matches(item, word)));
    Ok(items)
}

/// The value of the option `key`, a positive number.
pub fn count(arguments: &mut Arguments, key: &'static str, default: usize) -> Result<usize> {
    let count = arguments.opt_value_from_str(key)?.unwrap_or(default);
    ensure!(count > 0, "`{key}` must be at least 1");
    Ok(count)
}

/// The folder of inputs that an environment variable names.
pub fn folder(variable: &str) -> Result<PathBuf> {
    env::var_os(variable)
        .map(PathBuf::from)
        .with_context(|| format!("{variable} is not set; see benches/README.md"))
}
