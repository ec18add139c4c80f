//! Lua 5.4: the corpus, the reference compiler, and ll1's parser.

pub mod example;
pub mod luac;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::options;

/// The text of every `.lua` file under `LL1_LUA` that is UTF-8 and that `luac` accepts.
pub fn corpus() -> Result<Vec<String>> {
    let folder = options::folder("LL1_LUA")?;
    let mut paths = Vec::new();
    find(&folder, &mut paths).with_context(|| format!("cannot list {}", folder.display()))?;
    paths.sort();
    let mut sources = Vec::new();
    for path in paths {
        let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        if let Ok(source) = String::from_utf8(bytes)
            && luac::verdict(&source)? == luac::Verdict::Valid
        {
            sources.push(source);
        }
    }
    ensure!(!sources.is_empty(), "no valid Lua file under {}", folder.display());
    Ok(sources)
}

/// A chunk in which each file is the body of a function.
pub fn as_one_chunk(files: &[String]) -> String {
    let function = |source: &String| {
        let hide_shebang = if source.starts_with('#') { "--" } else { "" };
        format!("_ = function(...) {hide_shebang}{source}\nend\n")
    };
    files.iter().map(function).collect()
}

/// Ignores symbolic links: Debian links each module once per Lua version.
fn find(folder: &Path, paths: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let kind = entry.file_type()?;
        let path = entry.path();
        if kind.is_dir() {
            find(&path, paths)?;
        } else if kind.is_file() && path.extension().is_some_and(|extension| extension == "lua") {
            paths.push(path);
        }
    }
    Ok(())
}
