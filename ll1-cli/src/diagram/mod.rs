//! `ll1 diagram`: railroad diagrams of the grammar as written.

mod page;
mod rails;
mod slugs;

use std::path::Path;

use crate::disk::create_directory;
use crate::file::File;
use crate::options::Diagram;
use crate::output::{Outcome, Output};
use crate::unique::UniqueNames;
use crate::view::View;
use crate::view::predictions::Predictions;
use slugs::slugs;

pub fn run(file: &File, options: &Diagram) -> Outcome {
    let call = file.only_call()?;
    let (grammar, analysis) = file.analysed(call)?;
    let view = View::written(grammar, analysis);
    match &options.svg {
        Some(directory) => write_pictures(file, &view, directory),
        None => {
            let slugs = slugs(&view, UniqueNames::exact());
            let page = page::page(&Predictions::new(view), &slugs, call.compiles());
            file.deliver(page, options.output.as_deref())
        }
    }
}

fn write_pictures(file: &File, view: &View<'_>, directory: &Path) -> Outcome {
    create_directory(directory)?;
    let links = slugs(view, UniqueNames::file_stems()).map(|slug| format!("{slug}.svg"));
    for (rule, name) in links.entries() {
        let mut picture = rails::diagram(view, rule, &links);
        picture.add_css(rails::STYLE);
        file.deliver(format!("{picture}\n"), Some(&directory.join(name)))?;
    }
    Ok(Output::default())
}
