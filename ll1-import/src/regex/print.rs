//! Writes a regex in the syntax of the `regex` crate.

use regex_syntax::hir::ClassUnicode;

use super::{Atom, Chars, Regex, as_literal};
use crate::pattern::{Greed, Pattern, suffix};

pub fn print(regex: &Regex) -> String {
    match regex {
        Pattern::Choice(alternatives) => Vec::from_iter(alternatives.iter().map(print)).join("|"),
        _ => sequence(regex.items()),
    }
}

fn sequence(mut items: &[Regex]) -> String {
    let mut text = String::new();
    while let [first, rest @ ..] = items {
        let word = items.iter().map_while(letter_in_any_case).collect::<String>();
        let copies = items.iter().take_while(|&item| item == first).count();
        if word.len() > 2 {
            text += &format!("(?i-u:{word})");
            items = &items[word.len()..];
        } else if copies > 2 && as_literal(first, false).is_none() {
            text += &format!("{}{{{copies}}}", operand(first));
            items = &items[copies..];
        } else {
            text += &item(first);
            items = rest;
        }
    }
    text
}

/// The letter of ASCII that `item` matches in both cases.
fn letter_in_any_case(item: &Regex) -> Option<char> {
    let Atom::Chars(chars) = item.leaf()? else { return None };
    chars.as_letter(true).filter(char::is_ascii_alphabetic)
}

fn item(regex: &Regex) -> String {
    let Pattern::Repeat(inner, repetition, greed) = regex else { return operand(regex) };
    let inner = operand(inner);
    format!("{inner}{}{}", suffix(*repetition), if *greed == Greed::Lazy { "?" } else { "" })
}

/// `regex` so that a repetition can follow it.
fn operand(regex: &Regex) -> String {
    match regex {
        Pattern::Leaf(Atom::End) => "$".to_owned(),
        Pattern::Leaf(Atom::Chars(chars)) => class(chars),
        _ => format!("(?:{})", print(regex)),
    }
}

fn class(chars: &Chars) -> String {
    if let Some(letter) = chars.as_letter(false) {
        return character(letter, r"\.+*?()|[]{}^$");
    }
    let outside = chars.clone().negated();
    if outside.is_empty() {
        return "(?s:.)".to_owned();
    }
    let (positive, negative) = (members(chars), members(&outside));
    match chars.properties.iter().any(|(spelling, _)| *spelling == positive) {
        true => positive,
        false if negative.len() < positive.len() => format!("[^{negative}]"),
        false => format!("[{positive}]"),
    }
}

/// What stands between the brackets of a class.
fn members(chars: &Chars) -> String {
    let mut text = String::new();
    let mut rest = chars.class.clone();
    for (spelling, class) in &chars.properties {
        if is_subset(class, &chars.class) {
            text += spelling;
            rest.difference(class);
        }
    }
    let member = |letter: char| character(letter, r"\[]^-&~");
    for range in rest.iter() {
        text += &match range.len() {
            1 => member(range.start()),
            2 => member(range.start()) + &member(range.end()),
            _ => format!("{}-{}", member(range.start()), member(range.end())),
        };
    }
    text
}

fn is_subset(part: &ClassUnicode, whole: &ClassUnicode) -> bool {
    let mut beyond = part.clone();
    beyond.difference(whole);
    beyond.ranges().is_empty()
}

/// `letter`, with a backslash if it is one of `special`, or by its number if it is hard to read.
fn character(letter: char, special: &str) -> String {
    match letter {
        '\n' | '\r' | '\t' => letter.escape_default().to_string(),
        _ if special.contains(letter) => format!(r"\{letter}"),
        ' '..='~' => letter.to_string(),
        // Latin, Greek and Cyrillic letters are in every font, and do not combine with a bracket.
        '\u{c0}'..='\u{52f}' if letter.is_lowercase() || letter.is_uppercase() => {
            letter.to_string()
        }
        '\0'..='\u{ff}' => format!(r"\x{:02X}", u32::from(letter)),
        _ => format!(r"\u{{{:X}}}", u32::from(letter)),
    }
}
