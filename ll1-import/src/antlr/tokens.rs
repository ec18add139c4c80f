//! Declares the lexer's rules as the draft's tokens, and as literals wherever that means the same.

use std::collections::HashMap;

use super::lexer::{Fate, Lexer, LexerRule, Part};
use super::modes::Placements;
use crate::draft::{Draft, Placement, Symbol, Token, TokenKind};
use crate::pattern::Pattern;
use crate::regex::{self, Automaton, Chars, as_literal};

pub fn declare(lexer: &Lexer, placements: &Placements, draft: &mut Draft) {
    draft.ignore_case = ignores_case(lexer);
    let mut declared: Vec<(&LexerRule, Token)> = Vec::new();
    let mut renamed = HashMap::new();
    for rule in &lexer.rules {
        let placement = match placements.get(&rule.name) {
            _ if matches!(rule.part, Part::Rest(_)) => Placement::Raw,
            placement => placement.copied().unwrap_or(Placement::Anywhere),
        };
        let mut token =
            Token::new(&rule.name, rule.at, kind(rule, placement, &declared, draft.ignore_case));
        if rule.fate == Fate::Token {
            token.placement = placement;
        }
        if let Some((_, twin)) =
            declared.iter_mut().find(|(other, twin)| is_twin((rule, &token), (other, twin)))
        {
            if token.placement == Placement::Anywhere {
                twin.placement = Placement::Anywhere;
            }
            renamed.insert(rule.name.as_str(), twin.name.clone());
            token.kind = TokenKind::Fragment;
        }
        declared.push((rule, token));
    }

    // Fragments go to their places among the others, for the sake of their comments.
    let (mut fragments, placeholders): (Vec<Token>, Vec<Token>) =
        draft.tokens.drain(..).partition(|token| token.kind == TokenKind::Fragment);
    for (_, token) in declared {
        let is_before = |it: &mut Token| {
            it.at.zip(token.at).is_some_and(|(a, b)| a.source == b.source && a < b)
        };
        draft.tokens.extend(fragments.extract_if(.., is_before));
        draft.tokens.push(token);
    }
    draft.tokens.extend(fragments.into_iter().chain(placeholders));
    for arm in draft.rules.iter_mut().flat_map(|rule| &mut rule.arms) {
        arm.pattern = arm.pattern.rebuild(&mut |part| match part {
            Pattern::Leaf(Symbol::Token(name)) => {
                Pattern::Leaf(Symbol::Token(renamed.get(name.as_str()).cloned().unwrap_or(name)))
            }
            part => part,
        });
    }
}

/// Whether more keywords match in any letter case than in one only.
fn ignores_case(lexer: &Lexer) -> bool {
    let count = |ignore_case: bool| {
        lexer.rules.iter().filter(|rule| as_literal(&rule.regex, ignore_case).is_some()).count()
    };
    count(true) > count(false)
}

fn kind(
    rule: &LexerRule,
    placement: Placement,
    earlier: &[(&LexerRule, Token)],
    ignore_case: bool,
) -> TokenKind {
    if rule.fate != Fate::Token {
        let blanks = regex::one_of(Chars::any_of(" \t\r\n")).plus();
        let is_named = rule.fate == Fate::Hidden
            && !Automaton::new(&rule.regex).overlaps(&Automaton::new(&blanks));
        return TokenKind::Skip { regex: rule.regex.clone(), is_named };
    }
    let text = as_literal(&rule.regex, ignore_case).filter(|_| placement != Placement::Raw);
    let Some(text) = text else { return TokenKind::Regex(rule.regex.clone()) };

    // In ll1 a literal beats every regex, and in ANTLR only the later ones.
    let own = Automaton::new(&rule.regex);
    let hides_it = |(other, token): &&(&LexerRule, Token)| match token.kind {
        _ if other.mode != rule.mode || matches!(other.part, Part::Rest(_)) => false,
        TokenKind::Literal(_) => other.regex == rule.regex,
        _ => own.overlaps(&Automaton::new(&other.regex)),
    };
    match earlier.iter().find(hides_it) {
        Some(_) => TokenKind::Regex(rule.regex.clone()),
        None => TokenKind::Literal(rule.spelling.clone().unwrap_or(text)),
    }
}

/// Whether two rules, mostly of two modes, can be one token.
fn is_twin((rule, token): (&LexerRule, &Token), (other, twin): (&LexerRule, &Token)) -> bool {
    rule.regex == other.regex
        && match (&token.kind, &twin.kind) {
            (TokenKind::Literal(_), TokenKind::Literal(_))
            | (TokenKind::Skip { .. }, TokenKind::Skip { .. }) => true,
            (TokenKind::Regex(_), TokenKind::Regex(_)) => {
                let is_raw = |it: &Token| it.placement == Placement::Raw;
                rule.token_type == other.token_type && is_raw(token) == is_raw(twin)
            }
            _ => false,
        }
}
