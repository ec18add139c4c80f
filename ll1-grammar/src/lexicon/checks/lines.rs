//! Checks that a `layout` gets to see the line breaks, which only a skip of white space shows it.

use super::samples::Tokens;
use crate::diagnostic::Diagnostic;
use crate::lexicon::dfa::StateId;
use crate::lexicon::patterns::PatternId;

/// A mark that continues a line takes the break too, but has no words after it as a comment does.
const WORDS: &str = "a a\n";

pub fn warnings(tokens: &Tokens<'_>) -> Vec<Diagnostic> {
    let Some(layout) = &tokens.grammar.layout else { return Vec::new() };
    let mut warnings = Vec::new();
    if !tokens.is_skipped("\n") && !tokens.is_skipped("\r\n") {
        let message = "no `skip` matches a line break, so `layout` sees no lines\n\
            help: add `skip r\"\\r?\\n\";`";
        warnings.push(Diagnostic::warning(tokens.grammar.terminals[layout.misfit].span, message));
    }
    for id in tokens.patterns.ids().filter(|&id| tokens.is_skip(id)) {
        if let Some(item) = tokens.item(id).filter(|item| !item.allows_lost_input)
            && let Some(comment) = comment_with_break(tokens, id)
        {
            let message = format!(
                "this skip takes a comment along with its line break, as in {comment:?}, so `layout` \
                joins the two lines\nhelp: give comments a `skip` of their own that stops before the break"
            );
            warnings.push(Diagnostic::warning(item.span, message));
        }
    }
    warnings
}

/// A match of `skip` that is an opener of up to three characters, and then [`WORDS`].
fn comment_with_break(tokens: &Tokens<'_>, skip: PatternId) -> Option<String> {
    let dfa = tokens.dfa;
    let run = |text: &str| {
        text.chars().fold(StateId::START, |state, it| dfa.next(state, dfa.alphabet.symbol(it)))
    };
    let signs = ('!'..='~').filter(char::is_ascii_punctuation);
    let openers = signs.flat_map(|sign| (1..=3).map(move |count| sign.to_string().repeat(count)));
    openers.map(|opener| opener + WORDS).find(|text| dfa.matches_at_end(run(text)).contains(&skip))
}
