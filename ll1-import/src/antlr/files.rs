//! Puts a grammar together from its files: the parser, its lexer, and what they import.

use std::collections::HashSet;

use super::reader;
use super::syntax::{File, Kind, is_token_name};
use crate::source::{Failure, Location, Sources};
use crate::{Load, names};

/// The files of one grammar. Of two rules with one name, that of the earlier file counts.
pub struct Files {
    pub all: Vec<File>,
    /// The index of the file whose options are the lexer's.
    pub lexer: usize,
    /// The files that were given, but are no part of this grammar.
    pub ignored: Vec<File>,
}

pub fn gather(
    sources: &mut Sources,
    start: Option<&str>,
    load: Load<'_>,
) -> Result<Files, Failure> {
    let given = sources.iter().map(|(id, _)| reader::read(sources, id));
    let mut shelf =
        Shelf { unused: given.collect::<Result<_, _>>()?, taken: Vec::new(), sources, load };
    let parser = shelf.main_parser(start)?;
    let vocabulary = parser.setting("tokenVocab").cloned();
    let (kind, at) = (parser.kind, parser.at);
    shelf.take(parser)?;

    let mut lexer = 0;
    if kind == Kind::Parser {
        let file = match vocabulary {
            Some(setting) => shelf.find(&setting.value, setting.at)?,
            None => Some(shelf.only_lexer(at)?),
        };
        if let Some(file) = file {
            lexer = shelf.taken.len();
            shelf.take(file)?;
        }
    }
    Ok(Files { all: shelf.taken, lexer, ignored: shelf.unused })
}

struct Shelf<'a> {
    sources: &'a mut Sources,
    load: Load<'a>,
    unused: Vec<File>,
    taken: Vec<File>,
}

impl Shelf<'_> {
    /// The first file with parser rules that no other imports, and if there is one, with `start`.
    fn main_parser(&mut self, start: Option<&str>) -> Result<File, Failure> {
        let mut parsers =
            self.roots(|file| rule_names(file).next().is_some() || file.kind != Kind::Lexer);
        if let Some(start) = start.map(names::rule) {
            let has_start =
                |&it: &usize| rule_names(&self.unused[it]).any(|it| names::rule(it) == start);
            let with_start: Vec<usize> = parsers.iter().copied().filter(has_start).collect();
            parsers = if with_start.is_empty() { parsers } else { with_start };
        }
        let first = parsers.first().ok_or_else(|| {
            Failure::general("there are only lexer rules here, and no rule to parse with")
                .help("give the `parser grammar` that goes with this lexer too")
        })?;
        Ok(self.unused.remove(*first))
    }

    fn only_lexer(&mut self, parser: Location) -> Result<File, Failure> {
        match self.roots(|file| file.kind == Kind::Lexer)[..] {
            [only] => Ok(self.unused.remove(only)),
            _ => Err(Failure::at(
                Location { end: parser.start, ..parser },
                "this parser grammar does not name its lexer",
            )
            .help("give the file of its `lexer grammar` too, and no other")),
        }
    }

    /// The unused files of a kind that none of the others imports; all, if they import in a circle.
    fn roots(&self, is_of_kind: impl Fn(&File) -> bool) -> Vec<usize> {
        let imports =
            self.unused.iter().flat_map(|file| file.imports().filter(|it| it.0 != file.name));
        let imported: HashSet<&str> = imports.map(|(name, _)| name).collect();
        let is_root = |file: &File| is_of_kind(file) && !imported.contains(file.name.as_str());
        let those = |is_it: &dyn Fn(&File) -> bool| {
            Vec::from_iter((0..self.unused.len()).filter(|&it| is_it(&self.unused[it])))
        };
        Some(those(&is_root))
            .filter(|roots| !roots.is_empty())
            .unwrap_or_else(|| those(&is_of_kind))
    }

    /// Takes `file`, and then, depth first, all that it imports.
    fn take(&mut self, file: File) -> Result<(), Failure> {
        let mut pending: Vec<(String, Location)> = Vec::new();
        let mut next = Some(file);
        loop {
            if let Some(file) = next {
                let imports =
                    Vec::from_iter(file.imports().map(|(name, at)| (name.to_owned(), at)));
                pending.extend(imports.into_iter().rev());
                self.taken.push(file);
            }
            let Some((name, at)) = pending.pop() else { return Ok(()) };
            next = self.find(&name, at)?;
        }
    }

    /// The grammar that is named `at` that place: a given file, or one beside the file that names it.
    /// `None` if it has been taken.
    fn find(&mut self, name: &str, at: Location) -> Result<Option<File>, Failure> {
        let is_it =
            |file: &File| file.name == name || self.sources.get(file.at.source).stem() == name;
        if self.taken.iter().any(is_it) {
            return Ok(None);
        }
        if let Some(index) = self.unused.iter().position(is_it) {
            return Ok(Some(self.unused.remove(index)));
        }
        let path = self.sources.get(at.source).path.with_file_name(format!("{name}.g4"));
        let text = (self.load)(&path).map_err(|cause| {
            Failure::at(at, format!("the grammar `{name}` is needed here: {cause}"))
                .help("give its file on the command line too")
        })?;
        let source = self.sources.add(path, &text);
        let file = reader::read(self.sources, source)?;
        Ok(Some(File { name: name.to_owned(), ..file }))
    }
}

fn rule_names(file: &File) -> impl Iterator<Item = &str> {
    file.definitions().map(|(it, _)| it.name.as_str()).filter(|name| !is_token_name(name))
}
