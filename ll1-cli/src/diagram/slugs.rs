//! Names for the rules in links and on disk.

use ll1_grammar::util::IndexVec;
use ll1_grammar::written::RuleId;

use crate::unique::UniqueNames;
use crate::view::View;

/// The most characters taken from a rule's name for a file's.
const STEM: usize = 60;

/// For each rule, a word or words with hyphens between them, safe in a link and in a path.
pub type Slugs = IndexVec<RuleId, String>;

/// `names` says which slugs count as the same, and which are not to be had.
pub fn slugs(view: &View<'_>, mut names: UniqueNames) -> Slugs {
    let slugs = view.grammar.rules.ids().map(|rule| {
        let name = view.names[rule.into()].to_lowercase();
        let name: String = name.chars().take(STEM).collect();
        let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let slug = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        names.claim(if slug.is_empty() { "rule" } else { &slug }, "-")
    });
    slugs.collect()
}
