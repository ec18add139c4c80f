//! Lexer modes as tokens that depend on the place.
//!
//! ll1 has no modes, but it can try a token only where the parser can take it. That is the same if
//! the rules only ever ask for tokens of the mode that the lexer is in, which [`flow()`] tells.
//!
//! | Mode | Its tokens | Its skips |
//! |---|---|---|
//! | *main*: the first, unless only another has skips | contextual if in another mode's way | `skip` |
//! | another that skips white space | contextual | `skip` too |
//! | *raw*: any other | raw | raw tokens, which are written into the rules |

mod flow;
mod notes;

use std::collections::{BTreeSet, HashMap};

use super::lexer::{Fate, Lexer, LexerRule, ModeId};
use super::syntax::Switch;
use crate::draft::{Draft, Placement, Symbol};
use crate::pattern::Pattern;
use crate::regex::{self, Automaton};
use flow::{Flow, flow};

/// Where each of the lexer's rules is tried, by its name. One that is not here is tried anywhere.
pub type Placements = HashMap<String, Placement>;

type Modes = BTreeSet<ModeId>;

pub fn place(lexer: &mut Lexer, draft: &mut Draft) -> Placements {
    if lexer.rules.iter().all(|rule| rule.mode == ModeId::DEFAULT) {
        return Placements::new();
    }
    let flow = flow(lexer, draft).unwrap_or_else(|| {
        let message = "the lexer's modes are too involved to check that the rules follow them";
        draft.note(draft.head, message);
        Flow::new()
    });
    let main = main_mode(lexer);
    let raw =
        lexer.mode_ids().filter(|&mode| mode != main && !can_share_skips(lexer, mode)).collect();
    let mut placer = Placer { lexer, main, raw, asked_in: HashMap::new() };
    placer.adapt_rules(&flow, draft);
    let placements = placer.placements();
    notes::note_differences(&placer, &placements, draft);

    let raw = placer.raw;
    for rule in lexer.rules.iter_mut().filter(|it| raw.contains(&it.mode) && it.fate != Fate::Token)
    {
        let message = format!(
            "`{}` is skipped in one mode only, so it is now a token in the rules, and shows in trees",
            rule.token_type
        );
        draft.note(rule.at.unwrap_or(draft.head), message);
        rule.fate = Fate::Token;
    }
    placements
}

fn main_mode(lexer: &Lexer) -> ModeId {
    let has_skips = |mode: ModeId| lexer.in_mode(mode).any(|rule| rule.fate != Fate::Token);
    let rank = |&mode: &ModeId| {
        let is_default = mode == ModeId::DEFAULT;
        (is_default && has_skips(mode), can_share_skips(lexer, mode), is_default)
    };
    let best = lexer.mode_ids().map(|mode| (rank(&mode), lexer.in_mode(mode).count(), mode)).max();
    best.map_or(ModeId::DEFAULT, |(.., mode)| mode)
}

/// Whether `mode` skips blanks, and no skip of it switches the mode.
fn can_share_skips(lexer: &Lexer, mode: ModeId) -> bool {
    let blank = regex::text(" ");
    let skips = || lexer.in_mode(mode).filter(|rule| rule.fate != Fate::Token);
    skips().all(|rule| rule.switches.is_empty())
        && skips().any(|rule| Automaton::new(&rule.regex).covers(&Automaton::new(&blank)))
}

struct Placer<'a> {
    lexer: &'a Lexer,
    main: ModeId,
    raw: Modes,
    /// For each token, the modes that the lexer can be in where a rule asks for it.
    asked_in: HashMap<&'a str, Modes>,
}

impl<'a> Placer<'a> {
    /// Keeps of each token's lexer rules those of the right mode, and writes the raw skips before them.
    fn adapt_rules(&mut self, flow: &Flow, draft: &mut Draft) {
        let tokens: HashMap<&str, &LexerRule> =
            self.lexer.rules.iter().map(|it| (&*it.name, it)).collect();
        for rule in &mut draft.rules {
            let mut position = 0..;
            for arm in &mut rule.arms {
                arm.pattern = arm.pattern.map(&mut |symbol| {
                    let key = (rule.name.clone(), position.next().unwrap_or_default());
                    let before = flow.get(&key).cloned().unwrap_or_default();
                    let leaf = Pattern::Leaf(symbol.clone());
                    match symbol.token().and_then(|name| tokens.get(name)) {
                        Some(token) if self.is_other_variant(token, &before) => Pattern::NEVER,
                        Some(token) => {
                            self.asked_in.entry(&token.name).or_default().extend(&before);
                            Pattern::sequence([self.raw_skips(&before), leaf])
                        }
                        None if *symbol == Symbol::Eof => {
                            Pattern::sequence([self.raw_skips(&before), leaf])
                        }
                        None => leaf,
                    }
                });
            }
        }
    }

    /// Whether the lexer cannot try `token` after those modes, but can try another rule of its type.
    fn is_other_variant(&self, token: &LexerRule, before: &Modes) -> bool {
        let modes = self.after_silence(before);
        let is_tried = |rule: &LexerRule| rule.fate == Fate::Token && modes.contains(&rule.mode);
        !is_tried(token)
            && self.lexer.rules.iter().any(|it| it.token_type == token.token_type && is_tried(it))
    }

    /// `modes`, and those that skipped text can lead to from them.
    fn after_silence(&self, modes: &Modes) -> Modes {
        let mut all = Modes::new();
        let mut pending = Vec::from_iter(modes.iter().copied());
        while let Some(mode) = pending.pop() {
            if !all.insert(mode) {
                continue;
            }
            for skip in self.lexer.in_mode(mode).filter(|rule| rule.fate != Fate::Token) {
                match skip.switches.last() {
                    Some(&(Switch::Push(next) | Switch::Replace(next))) => pending.push(next),
                    Some(Switch::Pop) => {
                        pending.extend(
                            self.lexer.rules.iter().filter(|it| it.opens(mode)).map(|it| it.mode),
                        );
                    }
                    None => {}
                }
            }
        }
        all
    }

    /// What the lexer passes over in and after those modes, if one of them is raw.
    fn raw_skips(&mut self, before: &Modes) -> Pattern<Symbol> {
        let modes = &self.after_silence(before) & &self.raw;
        let skips =
            self.lexer.rules.iter().filter(|it| it.fate != Fate::Token && modes.contains(&it.mode));
        let mut any = Vec::new();
        for skip in skips {
            self.asked_in.entry(&skip.name).or_default().extend(before);
            any.push(Pattern::Leaf(Symbol::Token(skip.name.clone())));
        }
        Pattern::choice(any).star()
    }

    fn placements(&self) -> Placements {
        let is_rival = |rule: &&LexerRule| rule.mode != self.main && !self.is_raw(rule);
        let rivals: Vec<&LexerRule> = self.lexer.rules.iter().filter(is_rival).collect();
        let placement = |rule: &LexerRule| match rule.fate {
            _ if self.is_raw(rule) => Placement::Raw,
            _ if rule.mode != self.main => Placement::Contextual,
            Fate::Token if self.gets_in_way(rule, &rivals) && !self.loses_to_skip(rule) => {
                Placement::Contextual
            }
            _ => Placement::Anywhere,
        };
        self.lexer.rules.iter().map(|rule| (rule.name.clone(), placement(rule))).collect()
    }

    /// Where a raw token fits nothing is skipped, so it must fit only where that is so in ANTLR too.
    fn is_raw(&self, rule: &LexerRule) -> bool {
        let has_no_skips =
            |mode: &ModeId| self.lexer.in_mode(*mode).all(|it| it.fate == Fate::Token);
        let mut asked_in = self.asked_in.get(rule.name.as_str()).into_iter().flatten();
        let switches_silently = rule.fate != Fate::Token && !rule.switches.is_empty();
        self.raw.contains(&rule.mode)
            && !switches_silently
            && asked_in.all(|mode| self.raw.contains(mode) || has_no_skips(mode))
    }

    /// Whether an earlier skip takes a text of `rule`, which it could not from a contextual token.
    fn loses_to_skip(&self, rule: &LexerRule) -> bool {
        let earlier = self.lexer.in_mode(rule.mode).take_while(|other| other.name != rule.name);
        let mut skips = earlier.filter(|other| other.fate != Fate::Token);
        skips.any(|skip| Automaton::new(&skip.regex).overlaps(&Automaton::new(&rule.regex)))
    }

    /// Whether `rule`, tried in the modes of the `rivals`, could take text from them.
    fn gets_in_way(&self, rule: &LexerRule, rivals: &[&LexerRule]) -> bool {
        let own = Automaton::new(&rule.regex);
        let modes: Modes = rivals.iter().map(|rival| rival.mode).collect();
        modes.into_iter().any(|mode| {
            let in_mode = || rivals.iter().filter(|rival| rival.mode == mode);
            let all = Pattern::choice(in_mode().map(|rival| rival.regex.clone()));
            own.outruns(&Automaton::new(&all))
                || in_mode()
                    .any(|it| it.fate != Fate::Token && own.overlaps(&Automaton::new(&it.regex)))
        })
    }
}
