//! `ll1 diagram`: railroad diagrams of the grammar as written.

mod page;
mod rails;

use std::path::Path;

use ll1_grammar::util::IndexVec;
use ll1_grammar::written::RuleId;

use crate::file::File;
use crate::layout::Names;
use crate::options::Diagram;
use crate::view::View;
use crate::view::predictions::Predictions;
use crate::{Outcome, Output};

/// The most characters taken from a rule's name for a file's.
const STEM: usize = 60;

/// For each rule, a name that is safe in a link and on any file system.
type Slugs = IndexVec<RuleId, String>;

pub fn run(file: &File, options: &Diagram) -> Outcome {
    let call = file.only_call()?;
    let (grammar, analysis) = file.analysed(call)?;
    let view = View::written(grammar, analysis);
    let slugs = slugs(&view);
    match &options.svg {
        Some(directory) => write_pictures(file, &view, &slugs, directory),
        None => {
            let page = page::page(&Predictions::new(view), &slugs, call.compiles());
            file.deliver(page, options.output.as_deref())
        }
    }
}

fn write_pictures(file: &File, view: &View<'_>, slugs: &Slugs, directory: &Path) -> Outcome {
    std::fs::create_dir_all(directory).map_err(|cause| {
        Output::trouble(format!("cannot create {}: {cause}", directory.display()))
    })?;
    let links = slugs.map(|slug| format!("{slug}.svg"));
    for (rule, name) in links.entries() {
        let mut picture = rails::diagram(view, rule, &links);
        picture.add_css(rails::STYLE);
        file.deliver(format!("{picture}\n"), Some(&directory.join(name)))?;
    }
    Ok(Output::default())
}

fn slugs(view: &View<'_>) -> Slugs {
    let mut names = Names::default();
    let slugs = view.grammar.rules.ids().map(|rule| {
        let name: String = view.names[rule.into()].to_lowercase().chars().take(STEM).collect();
        let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        names.claim(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-"), "-")
    });
    slugs.collect()
}
