//! Makes one regex of a mode that the parser never sees the inside of.
//!
//! ```text
//! OPEN : '"' -> more, pushMode(TEXT);
//! mode TEXT;                                 token STRING = r#""(?:\\(?s:.)|[^"\\])*""#;
//! STRING : '"' -> popMode;
//! PART : ('\\' . | .) -> more;
//! ```
//!
//! Such an *island* is entered by a rule that gives no token, and gives one only as it is left.

use std::ops::RangeFrom;

use super::lexer::{Fate, Lexer, LexerRule, ModeId, Part};
use super::rounds;
use super::syntax::Switch;
use crate::draft::{Draft, Token, TokenKind};
use crate::names;
use crate::pattern::Pattern;
use crate::regex::{self, Atom, Automaton, Chars, Regex};

/// The most islands inside one another that are written out.
const NESTING: usize = 4;
/// The most leaves that are written out for one opener.
const LARGEST: usize = 400;

/// Removes the islands from `lexer`, and with them all rules with `more`. Each regex is cut off
/// before it needs more than so many `states`.
pub fn fold(lexer: &mut Lexer, states: usize, draft: &mut Draft) {
    let islands = islands(lexer);
    let mut rules = Vec::new();
    for rule in &lexer.rules {
        let (name, at) = (&rule.name, rule.at.unwrap_or(draft.head));
        if islands.contains(&rule.mode) {
            draft.tokens.push(Token::new(name, Some(at), TokenKind::Fragment));
        } else if islands.iter().any(|&mode| rule.opens(mode)) {
            let rests = rests(rule, Folder::new(lexer, &islands, rules.len()), states, draft);
            rules.extend(with_opener(rule, rests, lexer, draft));
        } else if rule.fate == Fate::More {
            draft.note(
                at,
                format!("the text of `{name}` is skipped, and not added to the next token"),
            );
            rules.push(LexerRule { fate: Fate::Skipped, ..rule.clone() });
        } else {
            rules.push(rule.clone());
        }
    }
    lexer.rules = rules;
}

/// A rule for each way in which the island of `opener` can end.
fn rests<'a>(
    opener: &'a LexerRule,
    fresh: Folder<'a>,
    states: usize,
    draft: &mut Draft,
) -> Vec<LexerRule> {
    let attempt = |nesting: usize, is_coarse: bool| {
        let mut folder = Folder { is_coarse, ..fresh.clone() };
        let rules = folder.through(opener, nesting);
        (folder, rules, nesting)
    };
    let is_small = |(folder, rules, _): &(Folder<'_>, Vec<LexerRule>, usize)| {
        (folder.is_exact && !folder.is_cut)
            || folder.size <= LARGEST && rules.iter().all(|it| regex::is_small(&it.regex, states))
    };
    let mut attempts = (1..=NESTING).rev().map(|nesting| attempt(nesting, false));
    let (folder, rules, nesting) = attempts.find(is_small).unwrap_or_else(|| attempt(1, true));
    if folder.is_cut || !folder.is_exact {
        let mut message = format!(
            "the mode that `{}` opens is now one regex, which only comes close: it may end \
             earlier or later than in ANTLR",
            opener.name
        );
        if folder.is_cut {
            let changes = if nesting == 1 { "change" } else { "changes" };
            message += &format!("; it follows only {nesting} {changes} of mode");
        }
        draft.note(opener.at.unwrap_or(draft.head), message);
    }
    rules
}

/// Puts `opener` before each of `rests`. It stays a token of its own if its text is no part of theirs,
/// or if it can lose to a longer match, as the whole would not.
fn with_opener(
    opener: &LexerRule,
    mut rests: Vec<LexerRule>,
    lexer: &Lexer,
    draft: &mut Draft,
) -> Vec<LexerRule> {
    let own = Automaton::new(&opener.regex);
    let beats_it = |(index, other): &(usize, &LexerRule)| {
        let rival = Automaton::new(&other.regex);
        let is_earlier =
            lexer.in_mode(opener.mode).skip(index + 1).any(|it| it.name == opener.name);
        rival.outruns(&own) || is_earlier && rival.overlaps(&own)
    };
    let rival = lexer.in_mode(opener.mode).enumerate().find(beats_it).map(|(_, rule)| rule);
    if rests.iter().all(|it| it.fate == Fate::Token)
        && (rival.is_some() || opener.fate != Fate::More)
    {
        rests.iter_mut().for_each(|rest| rest.part = Part::Rest(opener.name.clone()));
        let opener = LexerRule {
            fate: Fate::Token,
            switches: Vec::new(),
            part: Part::Opener,
            ..opener.clone()
        };
        return [vec![opener], rests].concat();
    }
    if let Some(rival) = rival {
        let message = format!(
            "`{}` now matches all of the mode that it opens, and so may win where `{}` did",
            opener.name, rival.name
        );
        draft.note(opener.at.unwrap_or(draft.head), message);
    }
    for rest in &mut rests {
        rest.regex = Pattern::sequence([opener.regex.clone(), rest.regex.clone()]);
    }
    rests
}

fn islands(lexer: &Lexer) -> Vec<ModeId> {
    let is_island = |&mode: &ModeId| {
        let mut openers = lexer.rules.iter().filter(|rule| rule.opens(mode)).peekable();
        openers.peek().is_some()
            && openers.all(|rule| rule.fate != Fate::Token)
            && lexer.in_mode(mode).all(|rule| rule.fate != Fate::Token || !rule.switches.is_empty())
    };
    lexer.mode_ids().skip(1).filter(is_island).collect()
}

#[derive(Clone)]
struct Folder<'a> {
    lexer: &'a Lexer,
    islands: &'a [ModeId],
    size: usize,
    is_cut: bool,
    is_exact: bool,
    /// Whether to let any text stand for what an island matches, if no loop is exact.
    is_coarse: bool,
    /// Numbers for the names of new rules.
    made: RangeFrom<usize>,
}

/// A way from an opener to the end of its island.
struct Passage<'a> {
    regex: Regex,
    last: &'a LexerRule,
    /// What all its switches come to.
    switches: Vec<Switch<ModeId>>,
}

impl<'a> Folder<'a> {
    /// The names of its rules get numbers from `first` on.
    fn new(lexer: &'a Lexer, islands: &'a [ModeId], first: usize) -> Self {
        Self {
            lexer,
            islands,
            size: 0,
            is_cut: false,
            is_exact: true,
            is_coarse: false,
            made: first..,
        }
    }

    /// The rules for what comes after `opener`.
    fn through(&mut self, opener: &'a LexerRule, nesting: usize) -> Vec<LexerRule> {
        let mut rules: Vec<LexerRule> = Vec::new();
        for Passage { regex, last, mut switches } in self.after(opener, &[], nesting) {
            switches.retain(|&switch| switch != Switch::Replace(opener.mode));
            let gives_token = last.fate == Fate::Token;
            let named = if gives_token { last } else { opener };
            let fate = if last.fate == Fate::More { Fate::Skipped } else { last.fate };
            let is_alike = |rule: &&mut LexerRule| {
                rule.token_type == named.token_type && rule.switches == switches
            };
            if let Some(alike) = rules.iter_mut().find(is_alike) {
                alike.regex = Pattern::choice([alike.regex.clone(), regex]);
                continue;
            }
            let name = names::made_up(&named.token_type, self.made.next().unwrap_or_default());
            let token_type = named.token_type.clone();
            rules.push(LexerRule {
                name,
                regex,
                token_type,
                fate,
                switches,
                spelling: None,
                ..opener.clone()
            });
        }
        rules.iter_mut().for_each(|rule| rule.regex = regex::simplified(&rule.regex));
        rules
    }

    /// The ways on after `rule` has matched, which came after the `earlier` switches.
    fn after(
        &mut self,
        rule: &'a LexerRule,
        earlier: &[Switch<ModeId>],
        nesting: usize,
    ) -> Vec<Passage<'a>> {
        let switches = combined(earlier, &rule.switches);
        let mode = match switches.last() {
            Some(&(Switch::Push(mode) | Switch::Replace(mode))) if self.islands.contains(&mode) => {
                mode
            }
            _ => return vec![Passage { regex: Pattern::EMPTY, last: rule, switches }],
        };
        if nesting == 0 || self.size > LARGEST {
            self.is_cut = true;
            return vec![Passage { regex: Pattern::EMPTY, last: rule, switches: Vec::new() }];
        }
        self.size += self.lexer.in_mode(mode).map(|it| it.regex.leaves().count()).sum::<usize>();
        let rules = Vec::from_iter(self.lexer.in_mode(mode));
        let mut nested_rounds = Vec::new();
        let mut passages = Vec::new();
        for &exit in rules.iter().filter(|it| !it.switches.is_empty()) {
            if exit.switches == [Switch::Push(mode)] {
                // What it opens is closed again before this island is.
                let nested = self.after(exit, &[], nesting - 1).into_iter().map(|it| it.regex);
                nested_rounds
                    .push(Pattern::sequence([exit.regex.clone(), Pattern::choice(nested)]));
                continue;
            }
            for passage in self.after(exit, &switches, nesting - 1) {
                let regex = Pattern::sequence([exit.regex.clone(), passage.regex]);
                passages.push(Passage { regex, ..passage });
            }
        }
        // ANTLR's lexer does not mind if the text ends in a mode, such as that of a line comment.
        if let Some(passage) = passages.iter_mut().find(|it| it.last.fate != Fate::Token) {
            passage.regex = Pattern::choice([passage.regex.clone(), Pattern::Leaf(Atom::End)]);
        }
        let exact = rounds::exact(&rules).filter(|_| nested_rounds.is_empty());
        self.is_exact &= exact.is_some();
        let rounds = match exact {
            Some(exact) => exact,
            None if self.is_coarse => rounds::lazy(vec![regex::one_of(Chars::all())], &[]),
            None => rounds::lazy(nested_rounds, &rules),
        };
        for passage in &mut passages {
            passage.regex = Pattern::sequence([rounds.clone(), passage.regex.clone()]);
        }
        passages
    }
}

/// The switches that do what `earlier` and then `later` do.
fn combined(earlier: &[Switch<ModeId>], later: &[Switch<ModeId>]) -> Vec<Switch<ModeId>> {
    let mut all = earlier.to_vec();
    for &switch in later {
        match (all.last_mut(), switch) {
            (Some(Switch::Push(top) | Switch::Replace(top)), Switch::Replace(mode)) => *top = mode,
            (Some(Switch::Push(_)), Switch::Pop) => drop(all.pop()),
            (Some(last @ Switch::Replace(_)), Switch::Pop) => *last = Switch::Pop,
            _ => all.push(switch),
        }
    }
    all
}
