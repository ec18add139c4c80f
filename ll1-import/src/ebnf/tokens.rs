//! Makes a lexer of the tokens of an EBNF grammar, which has none in mind.

use ll1_grammar::diagnostic::enumerate;

use crate::draft::{Draft, Note, Placement, Token, TokenKind};
use crate::pattern::{Pattern, Repetition};
use crate::regex::{self, Automaton, Regex};

/// Of more regexes than this, all are taken to overlap with some other.
const MOST_COMPARED: usize = 200;

pub fn arrange(draft: &mut Draft) {
    draft.tokens.sort_by_key(|token| token.at);
    draft.notes.extend(draft.tokens.iter().filter_map(passed_closer));
    let regexes: Vec<Option<Regex>> = draft.tokens.iter().map(regex_of).collect();
    let automata: Vec<Option<Automaton<'_>>> =
        regexes.iter().map(|it| it.as_ref().map(Automaton::new)).collect();
    let blank = regex::text(" ");
    let spells_blanks = automata.iter().flatten().any(|it| it.covers(&Automaton::new(&blank)));

    // The rules tell apart the tokens that match one text, so each is tried only where it fits. A
    // keyword is different: references mean it to be reserved.
    let is_regex = |index: usize| matches!(draft.tokens[index].kind, TokenKind::Regex(_));
    let is_spelled = |index: usize| {
        regexes[index].as_ref().is_some_and(|it| regex::as_literal(it, false).is_some())
    };
    let classes = Vec::from_iter((0..automata.len()).filter(|&it| is_regex(it) && !is_spelled(it)));
    let overlap = |a: usize, b: usize| {
        automata[a].as_ref().zip(automata[b].as_ref()).is_some_and(|(a, b)| a.overlaps(b))
    };
    let has_rival = |&index: &usize| {
        classes.len() > MOST_COMPARED
            || classes.iter().any(|&other| other != index && overlap(index, other))
    };
    let contextual: Vec<usize> = match spells_blanks {
        true => (0..automata.len()).collect(),
        false => classes.iter().copied().filter(has_rival).collect(),
    };
    let names = enumerate(classes.iter().map(|&index| description(&draft.tokens[index])), "and");
    contextual.into_iter().for_each(|index| draft.tokens[index].placement = Placement::Contextual);
    // At equal length the earlier regex wins, and one that spells a word is a keyword.
    let is_keyword = |token: &Token| match &token.kind {
        TokenKind::Regex(regex) => regex::as_literal(regex, false).is_some(),
        _ => false,
    };
    draft.tokens.sort_by_key(|token| !is_keyword(token));

    let mut message = "EBNF does not say what a token is: ".to_owned();
    if !names.is_empty() {
        message += &format!("the longest match now wins among the literals and {names}; ");
    }
    if spells_blanks {
        message += "nothing is skipped, since the rules mention blanks";
    } else {
        message += "white space is skipped between tokens, and comments are not";
        draft.skip_white_space();
    }
    draft.note(draft.head, message);
}

/// References leave it to prose that a string or comment ends at the first closer.
fn passed_closer(token: &Token) -> Option<Note> {
    let TokenKind::Regex(whole) = &token.kind else { return None };
    let passed = |from_loop: &[Regex]| {
        let [Pattern::Repeat(round, Repetition::Star | Repetition::Plus, _), after @ ..] =
            from_loop
        else {
            return None;
        };
        let closer: String = after.iter().map_while(|it| regex::as_literal(it, false)).collect();
        let inside = regex::single_characters(round);
        // Without a blank it is more likely a word, whose last letter is no closer.
        let passes = closer.chars().chain([' ']).all(|it| inside.contains(it));
        (passes && !closer.is_empty()).then_some(closer)
    };
    let mut sequences = whole.descendants().map(Pattern::items);
    let closer = sequences.find_map(|it| (1..it.len()).find_map(|index| passed(&it[index..])))?;
    let message = format!(
        "`{}` can hold its own closer {closer:?}, so it runs on to the last one that it can reach; if \
         it should end at the first, keep the closer out of what it repeats",
        token.name
    );
    Some(Note::new(token.at?, message))
}

/// A class that stood in a rule has no name of the original's.
fn description(token: &Token) -> String {
    match (&token.kind, token.at) {
        (TokenKind::Regex(regex), None) => format!("`{}`", regex::print(regex)),
        _ => format!("`{}`", token.name),
    }
}

fn regex_of(token: &Token) -> Option<Regex> {
    match &token.kind {
        TokenKind::Literal(text) => Some(regex::text(text)),
        TokenKind::Regex(regex) => Some(regex.clone()),
        _ => None,
    }
}
