//! The verdict on a file, for people.

use std::io::{self, Write};

use ll1_runtime::tree::Tree;

use super::Verdict;
use crate::disk::Unreadable;
use crate::escape;
use crate::layout::{BAD, count, paint};
use crate::output::Output;
use crate::runner::walk::{Visit, visits};

/// Past this depth a line gives its depth as a number, as in `Tree::dump`.
const DEEPEST: usize = 64;

/// Writes a line on the file called `name`, and its tree if there is one.
pub fn write(out: &mut impl Write, name: &str, verdict: &Verdict) -> io::Result<()> {
    let name = escape::line(name);
    let Verdict::Parsed { errors, tree, .. } = verdict else {
        return writeln!(out, "{name}: not read");
    };
    match errors.len() {
        0 => writeln!(out, "{name}: ok")?,
        number => writeln!(out, "{name}: {}", count(number, "error"))?,
    }
    tree.as_ref().map_or(Ok(()), |tree| write_tree(out, tree))
}

/// The errors of the file, for standard error.
pub fn messages(name: &str, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Unreadable(Unreadable(message)) => Output::trouble(message).messages,
        Verdict::Parsed { text, errors, .. } => {
            let rendered = errors.iter().map(|error| error.render(name, text) + "\n\n");
            rendered.map(|it| it.replacen("error", &paint(BAD, "error"), 1)).collect()
        }
    }
}

/// Gives the text of `Tree::dump`, which can be a hundred times the file, without holding it.
fn write_tree(out: &mut impl Write, tree: &Tree) -> io::Result<()> {
    let mut depth = 0;
    for visit in visits(tree) {
        let Visit::Enter(node) = visit else {
            depth -= 1;
            continue;
        };
        out.write_all(&[b' '; DEEPEST * 2][..depth.min(DEEPEST) * 2])?;
        if depth > DEEPEST {
            write!(out, "[{depth}] ")?;
        }
        writeln!(out, "{node:?}")?;
        depth += 1;
    }
    Ok(())
}
