//! Tries changes to the tokens, until one mends the example and brings no new fault.

use super::faults::{self, Fault, Kind};
use super::samples::Tokens;
use super::sentences::Sentences;
use super::skips;
use crate::budget::Budget;
use crate::lexicon::dfa::{Dfa, StateId};
use crate::lexicon::patterns::{self, PatternId};
use crate::util::{CollectVec, PushAll};
use crate::written::{Grammar, Lexer, Placement};

pub enum Cure {
    /// Declare the loser before the winner.
    Move,
    Contextual(PatternId),
    /// Several tokens for text may hide one another, and then all need it.
    Raw(Vec<PatternId>),
    /// Give the winner, which is a skip, this regex.
    Skip(String),
}

/// What one warning says.
pub struct Advice<'a> {
    pub fault: &'a Fault,
    pub cure: Option<Cure>,
    /// All the faults that the cure removes.
    mended: Vec<&'a Fault>,
}

/// Leaves out each fault that the cure for another removes too.
pub fn advise<'a>(
    tokens: &Tokens<'_>,
    faults: &'a [Fault],
    sentences: &mut Sentences<'_>,
    budget: &Budget<'_>,
) -> Vec<Advice<'a>> {
    let cells = tokens.dfa.states.len() * tokens.dfa.alphabet.symbols.len();
    let steps = cells + 200 * tokens.patterns.len() + 10 * tokens.grammar.origins.len();
    let mut kept: Vec<Advice<'a>> = Vec::new();
    for fault in faults.iter().filter(|fault| !fault.is_implied_by(faults)) {
        if kept.iter().any(|advice| advice.mends(fault)) {
            continue;
        }
        let mut affordable = candidates(tokens, fault).into_iter().filter(|_| budget.spend(steps));
        let tried = affordable.find_map(|cure| {
            let mended = trial(&cure, tokens, fault, faults, sentences, budget)?;
            Some(Advice { fault, cure: Some(cure), mended })
        });
        let advice = tried.unwrap_or(Advice { fault, cure: None, mended: Vec::new() });
        kept.retain(|earlier| !advice.mends(earlier.fault));
        kept.push(advice);
    }
    kept
}

impl Advice<'_> {
    fn mends(&self, fault: &Fault) -> bool {
        self.mended.iter().any(|&mended| std::ptr::eq(mended, fault))
    }
}

fn candidates(tokens: &Tokens<'_>, fault: &Fault) -> Vec<Cure> {
    let &Fault { kind, winner, loser, .. } = fault;
    let is_regex = |id: PatternId| tokens.patterns[id].regex().is_some();
    let mut cures = Vec::new();
    if kind == Kind::Swallowed {
        let (Some(skip), Some(sample)) = (tokens.item(winner), &tokens.samples[loser]) else {
            return cures;
        };
        // Where a contextual token does not fit, its text is meant to be skipped still.
        if tokens.patterns[loser].is_contextual() {
            cures.push_all(skip.pattern.strip_suffix('+').map(|once| Cure::Skip(once.to_owned())));
        }
        cures.push_all(skips::without_end(&skip.pattern).map(Cure::Skip));
        let letters: Vec<char> = sample.text.chars().collect_vec();
        cures.push_all(skips::without(&skip.pattern, &letters).map(Cure::Skip));
        return cures;
    }
    if kind == Kind::NeverWins && is_regex(winner) && winner < loser {
        cures.push(Cure::Move);
    }
    // A skip would take a part of such a token's text, and no error would show that.
    let is_text =
        |id: PatternId| is_regex(id) && !tokens.is_skip(id) && matches_skipped_text(tokens, id);
    // To free the keywords is too high a price, if the trouble is with one of them or with a text.
    let may_be_contextual = |id: PatternId, other: PatternId| {
        is_text(id) || freed_keyword(tokens, id).is_none() || is_regex(other) && !is_text(other)
    };
    if tokens.is_skip(loser) {
        return cures;
    } else if is_text(winner) {
        cures.push(Cure::Raw(vec![winner]));
        let texts = tokens.patterns.ids().filter(|&id| !tokens.patterns[id].is_contextual());
        let texts: Vec<PatternId> = texts.filter(|&id| is_text(id)).collect_vec();
        cures.push_all((texts.len() > 1).then_some(Cure::Raw(texts)));
    }
    if !tokens.is_skip(winner) && may_be_contextual(winner, loser) {
        cures.push(Cure::Contextual(winner));
    }
    cures.push_all(is_text(loser).then(|| Cure::Raw(vec![loser])));
    cures.push_all(may_be_contextual(loser, winner).then_some(Cure::Contextual(loser)));
    cures
}

/// A contextual token wins a tie with one that does not fit, so it frees the words that are reserved.
pub fn freed_keyword(tokens: &Tokens<'_>, id: PatternId) -> Option<PatternId> {
    let is_keyword = |&first: &PatternId| {
        let token = tokens.patterns[first].terminal.map(|token| &tokens.grammar.terminals[token]);
        let text = token.filter(|it| it.soft.is_none()).and_then(|it| it.literal.as_ref());
        first != id && text.is_some_and(|text| text.starts_with(char::is_alphabetic))
    };
    tokens.ties.iter().filter(|tie| tie.contains(&id)).map(|tie| tie[0]).find(is_keyword)
}

/// Whether `id` matches a text that is skipped.
fn matches_skipped_text(tokens: &Tokens<'_>, id: PatternId) -> bool {
    let dfa = tokens.dfa;
    let mut skipped = tokens.samples.entries().filter(|&(skip, _)| tokens.is_skip(skip));
    skipped.any(|(_, sample)| {
        let symbols = sample.iter().flat_map(|sample| &sample.symbols);
        let end = symbols.fold(StateId::START, |state, &symbol| dfa.next(state, symbol));
        dfa.matches_at_end(end).contains(&id)
    })
}

/// The faults that `cure` removes. `None` if `fault` stays, or a new one comes.
fn trial<'a>(
    cure: &Cure,
    old: &Tokens<'_>,
    fault: &Fault,
    faults: &'a [Fault],
    sentences: &mut Sentences<'_>,
    budget: &Budget<'_>,
) -> Option<Vec<&'a Fault>> {
    // The pattern of the old grammar for each of the new one.
    let mut origins: Vec<PatternId> = old.patterns.ids().collect_vec();
    let grammar = apply(cure, old, fault, &mut origins)?;
    let &Lexer::InPlace { ref regexes, ignore_case } = &grammar.lexer else { return None };
    let patterns = patterns::patterns(&grammar, regexes, ignore_case, &mut Vec::new())?;
    let dfa = Dfa::new(&patterns)?;
    let new = Tokens::new(&grammar, &patterns, &dfa);
    let origin = |id: PatternId| origins[id.0 as usize];
    if let Some((example, _)) = &fault.evidence
        && origin(example.read(&new)?.winner) != fault.loser
    {
        return None;
    }
    let is_same = |left: &Fault, old: &Fault| {
        left.kind == old.kind
            && match left.kind {
                Kind::Beaten => origin(left.winner) == old.winner,
                Kind::Swallowed | Kind::NeverWins => origin(left.loser) == old.loser,
            }
    };
    let is_other = |left: &Fault| {
        // One pattern can hide that a second beats the same token.
        let was_hidden = left.kind == Kind::Beaten
            && origin(left.winner) != fault.loser
            && faults.iter().any(|old| old.loser == origin(left.loser));
        !is_same(left, fault) && (was_hidden || faults.iter().any(|old| is_same(left, old)))
    };
    let remaining = faults::find(&new, sentences, budget);
    let mended = faults.iter().filter(|old| !remaining.iter().any(|left| is_same(left, old)));
    (budget.left() > 0 && remaining.iter().all(is_other)).then(|| mended.collect_vec())
}

fn apply(
    cure: &Cure,
    tokens: &Tokens<'_>,
    fault: &Fault,
    origins: &mut [PatternId],
) -> Option<Grammar> {
    let mut grammar = tokens.grammar.clone();
    let Lexer::InPlace { regexes, .. } = &mut grammar.lexer else { return None };
    let index = |id: PatternId| tokens.patterns[id].regex().map(|regex| regex.index);
    let plain = |id: PatternId| {
        tokens.patterns[id].terminal.filter(|_| !tokens.patterns[id].is_contextual())
    };
    match *cure {
        Cure::Move => {
            regexes[index(fault.winner)?..=index(fault.loser)?].rotate_right(1);
            origins[fault.winner.0 as usize..=fault.loser.0 as usize].rotate_right(1);
        }
        Cure::Skip(ref regex) => regexes[index(fault.winner)?].pattern.clone_from(regex),
        Cure::Contextual(id) => grammar.terminals[plain(id)?].placement = Placement::Contextual,
        Cure::Raw(ref ids) => {
            for &id in ids {
                grammar.terminals[plain(id)?].placement = Placement::Raw;
            }
        }
    }
    Some(grammar)
}
