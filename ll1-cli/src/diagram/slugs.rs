//! Names for the rules in links and on disk.

use ll1_grammar::util::IndexVec;
use ll1_grammar::written::RuleId;

use crate::unique::UniqueNames;
use crate::view::View;

/// The most characters taken from a rule's name for a file's.
const STEM: usize = 60;

/// For each rule, a name that is safe in a link and on any file system.
pub type Slugs = IndexVec<RuleId, String>;

pub fn slugs(view: &View<'_>) -> Slugs {
    let mut names = UniqueNames::default();
    let slugs = view.grammar.rules.ids().map(|rule| {
        let name: String = view.names[rule.into()].to_lowercase().chars().take(STEM).collect();
        let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        names.claim(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-"), "-")
    });
    slugs.collect()
}
