//! Translates a grammar for another tool into a `grammar!` call.
//!
//! **This crate is internal to the command of [`ll1`](https://docs.rs/ll1).** Nothing in it is stable.
//!
//! | Pass | Result |
//! |---|---|
//! | `antlr`, `yacc`, `ebnf` | a `draft`: rules and tokens with the meaning of the original |
//! | `repair` | a draft without the shapes that the macro refuses |
//! | `attributes` | for each rule, the attributes that the macro's analysis asks for |
//! | `print` | Rust source, with the comments of the original |
//!
//! Whatever a pass cannot carry over becomes a [`Note`].

mod antlr;
mod attributes;
mod draft;
mod ebnf;
mod embedded;
mod findings;
mod idioms;
mod names;
mod pattern;
mod print;
mod regex;
mod repair;
mod source;
mod yacc;

use std::path::Path;

pub use draft::Note;
pub use source::{Failure, Location, Source, Sources};

/// A grammar that has been translated.
pub struct Import {
    /// A Rust file with one `grammar!` call.
    pub rust: String,
    /// What has not been carried over, in the order of the files. Each is marked in `rust` too.
    pub notes: Vec<Note>,
}

/// Gives the text of a file that a grammar refers to, or says why it cannot.
pub type Load<'a> = &'a mut dyn FnMut(&Path) -> Result<String, String>;

/// Translates the grammar in `sources`, to which the files that it refers to are added.
pub fn import(
    sources: &mut Sources,
    start: Option<&str>,
    load: Load<'_>,
) -> Result<Import, Failure> {
    let notation = notation(sources)?;
    let mut draft = match notation {
        Notation::Antlr => antlr::read(sources, start, load)?,
        Notation::Yacc => yacc::read(sources, start)?,
        Notation::Ebnf => ebnf::read(sources, start)?,
    };
    repair::repair(&mut draft)?;
    attributes::choose(&mut draft);
    if notation == Notation::Antlr {
        antlr::order_operators(&mut draft);
    }
    draft.notes.sort_by(|a, b| (a.at, &a.message).cmp(&(b.at, &b.message)));
    draft.notes.dedup();
    Ok(Import { rust: print::file(&draft, sources), notes: draft.notes })
}

/// The help for a file in any other notation.
const NOTATIONS: &str = "`ll1 import` reads ANTLR 4, yacc, Bison and EBNF";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Antlr,
    Yacc,
    Ebnf,
}

/// The notation that all of `sources` are in.
fn notation(sources: &Sources) -> Result<Notation, Failure> {
    let mut files = sources.iter().map(|(_, source)| source);
    let first = files.next().ok_or_else(|| Failure::general("there is no file to import"))?;
    let notation = Notation::of(first)?;
    for other in files {
        if Notation::of(other)? != notation {
            let (first, other) = (first.path.display(), other.path.display());
            let message = format!("{first} and {other} are in different notations");
            return Err(Failure::general(message).help("import one grammar at a time"));
        }
    }
    Ok(notation)
}

impl Notation {
    /// Goes by the file's extension, and failing that, by its text.
    fn of(source: &Source) -> Result<Self, Failure> {
        let extension = source.path.extension().unwrap_or_default().to_string_lossy();
        let has_line = |is_it: fn(&str) -> bool| source.text.lines().map(str::trim).any(is_it);
        let name = source.path.display();
        match extension.to_lowercase().as_str() {
            _ if source.text.trim().is_empty() => Err(Failure::general(format!("{name} is empty"))),
            "g4" => Ok(Self::Antlr),
            "y" | "yy" | "ypp" | "yxx" | "yacc" => Ok(Self::Yacc),
            "l" | "ll" | "lex" | "flex" => {
                Err(Failure::general(format!("{name} is a lex file, which cannot be imported"))
                    .help("import the yacc file alone, then fill in the regexes of its tokens"))
            }
            // Some of these could be read as EBNF, but with another meaning: pest's braces do not repeat.
            other @ ("abnf" | "peg" | "pegjs" | "peggy" | "pest" | "lalrpop") => {
                let message = format!("{name} is a `.{other}` file, which cannot be imported");
                Err(Failure::general(message).help(NOTATIONS))
            }
            _ if has_line(|line| line.starts_with("%%")) => Ok(Self::Yacc),
            _ if has_line(antlr::is_declaration) => Ok(Self::Antlr),
            _ => Ok(Self::Ebnf),
        }
    }
}
