//! Makes one regex of a mode that the parser never sees the inside of.
//!
//! ```text
//! OPEN : '"' -> more, pushMode(TEXT);
//! mode TEXT;                                 token STRING = r#""(?:\\(?s:.)|(?s:.))*?""#;
//! STRING : '"' -> popMode;
//! PART : ('\\' . | .) -> more;
//! ```
//!
//! Such an *island* is entered by a rule that gives no token, and gives one only as it is left.

use std::ops::RangeFrom;

use super::lexer::{Fate, Lexer, LexerRule, ModeId};
use super::syntax::Switch;
use crate::draft::{Draft, Token, TokenKind};
use crate::names;
use crate::pattern::{Greed, Pattern, Repetition};
use crate::regex::{self, Atom, Automaton, Regex};

/// The most islands inside one another that are written out.
const NESTING: usize = 4;
/// The most leaves that are written out for one opener.
const LARGEST: usize = 400;
/// The most states that the lexer may need for one of the regexes.
const STATES: usize = 400;

/// Removes the islands from `lexer`, and with them all rules with `more`.
pub fn fold(lexer: &mut Lexer, draft: &mut Draft) {
    let islands = islands(lexer);
    let mut rules = Vec::new();
    for rule in &lexer.rules {
        let Some(at) = rule.at.filter(|_| islands.contains(&rule.mode) || rule.fate != Fate::Token)
        else {
            rules.push(rule.clone());
            continue;
        };
        let name = &rule.name;
        if islands.contains(&rule.mode) {
            draft.tokens.push(Token::new(name, Some(at), TokenKind::Fragment));
        } else if let Some(island) = islands.iter().find(|&&mode| rule.opens(mode)) {
            let (folded, nesting) = fold_opener(rule, lexer, &islands, rules.len());
            rules.extend(folded);
            let mut message = format!(
                "`{name}` and all that the mode `{}` matches after it are now one regex, which \
                 competes with the other tokens as a whole, and ends as early as it can",
                lexer.modes[island.0]
            );
            message.extend(nesting.map(|it| format!("; it follows only {it} changes of mode")));
            draft.note(at, message);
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

/// The rules that take the place of `opener`, with numbers from `first` on, and the depth at which
/// they had to be cut off.
fn fold_opener(
    opener: &LexerRule,
    lexer: &Lexer,
    islands: &[ModeId],
    first: usize,
) -> (Vec<LexerRule>, Option<usize>) {
    let mut nesting = NESTING;
    loop {
        let mut folder = Folder { lexer, islands, size: 0, is_cut: false, made: first.. };
        let rules = folder.through(opener, nesting);
        let is_small = |rule: &LexerRule| Automaton::new(&rule.regex).is_small(STATES);
        if nesting == 1 || folder.size <= LARGEST && rules.iter().all(is_small) {
            return (rules, folder.is_cut.then_some(nesting));
        }
        nesting -= 1;
    }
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

struct Folder<'a> {
    lexer: &'a Lexer,
    islands: &'a [ModeId],
    size: usize,
    is_cut: bool,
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
    /// The rules that take the place of `opener`: one for each way in which its island can end.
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
        // Only the opener had to be the longest match, and the whole would beat far more.
        let own = Automaton::new(&opener.regex);
        let is_outrun =
            self.lexer.in_mode(opener.mode).any(|it| Automaton::new(&it.regex).outruns(&own));
        for rule in &mut rules {
            rule.regex = Pattern::sequence([opener.regex.clone(), regex::simplified(&rule.regex)]);
            rule.is_contextual = is_outrun;
        }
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
        let (mut inner, exits): (Vec<_>, Vec<_>) =
            self.lexer.in_mode(mode).partition(|it| it.switches.is_empty());
        longest_first(&mut inner);
        let mut rounds = Vec::new();
        let mut passages = Vec::new();
        for exit in exits {
            if exit.switches == [Switch::Push(mode)] {
                // What it opens is closed again before this island is.
                let nested = self.after(exit, &[], nesting - 1).into_iter().map(|it| it.regex);
                rounds.push(Pattern::sequence([exit.regex.clone(), Pattern::choice(nested)]));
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
        rounds.extend(inner.iter().map(|rule| rule.regex.clone()));
        let rounds = Pattern::choice(rounds).repeat(Repetition::Star, Greed::Lazy);
        for passage in &mut passages {
            passage.regex = Pattern::sequence([rounds.clone(), passage.regex.clone()]);
        }
        passages
    }
}

/// A lazy regex tries its alternatives in order, where a lexer takes the longest match.
fn longest_first(rules: &mut [&LexerRule]) {
    let all: Vec<&LexerRule> = rules.to_vec();
    rules.sort_by_cached_key(|rule| {
        let own = Automaton::new(&rule.regex);
        all.iter().filter(|other| Automaton::new(&other.regex).outruns(&own)).count()
    });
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
