//! ANTLR 4.
//!
//! The parser of ANTLR looks as far ahead as it must, and of two trees takes the one with the earlier
//! alternative. That is what `#[prefer_first]` does, so rules carry over as they are. Most of the work
//! is in the lexer.

mod escapes;
mod files;
mod islands;
mod lexer;
mod modes;
mod operators;
mod reader;
mod rounds;
mod rules;
mod syntax;
mod tokens;

use std::collections::HashSet;

use crate::draft::{Draft, Note, Rule, Symbol, check_size};
use crate::findings::has_lexer;
use crate::pattern::Side;
use crate::source::{Failure, Location, Sources};
use crate::{Load, repair};
use files::Files;
use lexer::Lexer;
pub use operators::order_operators;
use syntax::{Definition, File, Kind, is_token_name};

/// The states of the lexer that may go into what a regex can only come close to: recursion, and modes
/// inside modes. The states of different tokens can multiply, so the next is tried if it gets too large.
const STATES: [usize; 3] = [1_200, 150, 0];

pub fn read(sources: &mut Sources, start: Option<&str>, load: Load<'_>) -> Result<Draft, Failure> {
    let files = files::gather(sources, start, load)?;
    files.all.iter().try_for_each(refuse_duplicates)?;
    let [generous @ .., least] = STATES;
    for states in generous {
        let draft = translate(&files, start, states)?;
        if has_lexer(&draft) {
            return Ok(draft);
        }
    }
    translate(&files, start, least)
}

fn translate(files: &Files, start: Option<&str>, states: usize) -> Result<Draft, Failure> {
    let mut draft = outline(files);
    let mut names = HashSet::new();
    let definitions = files.all.iter().flat_map(|file| file.definitions());
    let (tokens, rules): (Vec<_>, Vec<_>) = definitions
        .filter(|(definition, _)| names.insert(&definition.name))
        .partition(|(definition, _)| is_token_name(&definition.name));
    let rules: Vec<&Definition> = rules.into_iter().map(|(rule, _)| rule).collect();
    check_size(names.len(), 0)?;

    let ignores_case =
        files.all[files.lexer].setting("caseInsensitive").is_some_and(|it| it.value == "true");
    let mut lexer = Lexer::new(&tokens, &rules, ignores_case, states, &mut draft)?;
    islands::fold(&mut lexer, states / 3, &mut draft);
    rules::translate(&rules, &lexer, &mut draft)?;
    choose_starts(&mut draft, start)?;
    let placements = modes::place(&mut lexer, &mut draft);
    tokens::declare(&lexer, &placements, &mut draft);
    Ok(draft)
}

/// Whether `line` is the one that declares a grammar.
pub fn is_declaration(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(4).collect();
    let declares = matches!(words[..], ["grammar", name, ..] | ["lexer" | "parser", "grammar", name, ..]
        if name.starts_with(char::is_alphabetic));
    declares && line.contains(';') && !line.contains('=')
}

/// A rule may override one of an imported file, but not one of its own.
fn refuse_duplicates(file: &File) -> Result<(), Failure> {
    let mut names = HashSet::new();
    match file.definitions().find(|(definition, _)| !names.insert(&definition.name)) {
        Some((second, _)) => {
            Err(Failure::at(second.at, format!("`{}` is defined twice", second.name)))
        }
        None => Ok(()),
    }
}

/// A draft with all but the rules and tokens.
fn outline(files: &Files) -> Draft {
    let main = &files.all[0];
    let short =
        main.name.strip_suffix("Parser").filter(|it| main.kind == Kind::Parser && !it.is_empty());
    let name = short.unwrap_or(&main.name).to_owned();
    let mut draft = Draft { name, head: main.at, ..Draft::default() };
    for file in &files.all {
        draft.comments.extend(&file.comments);
        draft.notes.extend(file.notes.iter().cloned());
        if let Some(base) = file.setting("superClass") {
            let message =
                format!("the code of the base class `{}` is not carried over", base.value);
            draft.note(base.at, message);
        }
    }
    for file in &files.ignored {
        let message = format!("`{}` is left out, since `{}` does not use it", file.name, main.name);
        draft.note(Location { end: file.at.start, ..file.at }, message);
    }
    draft
}

/// Unless one is `wanted`, the start rules are those that end in `EOF` and that no rule uses.
fn choose_starts(draft: &mut Draft, wanted: Option<&str>) -> Result<(), Failure> {
    let ends_input = |rule: &&Rule| rule.body().outer_leaves(Side::Right).contains(&&Symbol::Eof);
    let whole: Vec<&Rule> = draft.roots().into_iter().filter(ends_input).collect();
    let starts: Vec<String> = match wanted {
        Some(wanted) => vec![wanted.to_owned()],
        None if whole.is_empty() => draft.rules.iter().take(1).map(|it| it.name.clone()).collect(),
        None => whole.iter().map(|rule| rule.name.clone()).collect(),
    };
    if starts.is_empty() {
        return Err(Failure::general("the grammar has no parser rule"));
    }
    starts.iter().try_for_each(|name| draft.start_at(name))?;

    let open_ended = repair::possible_rules(&draft.rules, false);
    for start in draft.rules.iter().filter(|it| it.is_start && open_ended[&it.name]) {
        let message = format!(
            "`{}` can end without `EOF`, and then ANTLR ignores the text after its match; here it \
             must match all of the input, unless you add `#[partial]`",
            start.name
        );
        draft.notes.push(Note::new(start.at, message));
    }
    Ok(())
}
