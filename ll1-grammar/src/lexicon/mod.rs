//! Checks the tokens that are declared in place, and finds the shortcuts that their lexer can take.
//!
//! After this pass logos accepts every regex, and builds its automaton in reasonable time.

mod overlap;
mod regex;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::diagnostic::Diagnostic;
use crate::written::{Grammar, Lexer, Regex, TerminalId};
use overlap::Overlap;

/// How the lexer tells the tokens apart.
#[derive(Default)]
pub struct Lexicon {
    /// ASCII bytes that are skipped wherever a token could start.
    pub blanks: Vec<u8>,
    /// ASCII bytes that are a whole token wherever one starts with them.
    pub singles: Vec<(u8, TerminalId)>,
    /// Named tokens that a loop over two classes of bytes can match. There are at most eight.
    pub words: Vec<Word>,
    /// Literals that a named token also matches, with that token. Comparing its text is cheaper,
    /// above all to compile, than an automaton that knows both.
    pub keywords: Vec<(TerminalId, TerminalId)>,
    /// The other literals.
    pub literals: Vec<TerminalId>,
}

/// A token such as `[a-z][a-z0-9]*`.
pub struct Word {
    pub terminal: TerminalId,
    /// The ASCII bytes with which it starts and nothing else does, but for its keywords.
    pub first: Vec<u8>,
    /// The ASCII bytes with which it goes on.
    pub rest: Vec<u8>,
}

impl Lexicon {
    pub fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let Lexer::InPlace { regexes, ignore_case } = &grammar.lexer else {
            return Self::default();
        };
        let parsed: Vec<Hir> =
            regexes.iter().filter_map(|regex| regex::parse(regex, diagnostics)).collect();
        if parsed.len() < regexes.len() {
            return Self::default();
        }
        let overlap =
            match Overlap::new(&parsed) {
                Ok(overlap) => overlap,
                Err(index) => {
                    let error = Diagnostic::too_large(
                        regexes[index].span,
                        "this regex needs too many lexer states",
                    );
                    diagnostics.push(error.help(
                        "match only the token's start, and the rest with `extend = callback`",
                    ));
                    return Self::default();
                }
            };
        diagnostics.extend(overlap.shadowed(&parsed).map(|index| never_matches(&regexes[index])));

        let literals: Vec<(TerminalId, &str)> = grammar
            .terminals
            .entries()
            .filter_map(|(id, terminal)| Some((id, terminal.literal.as_deref()?)))
            .collect();
        let literal_firsts =
            literals.iter().map(|(_, text)| regex::first_of_literal(text, *ignore_case));
        let firsts: Vec<ClassUnicode> =
            parsed.iter().map(regex::first).chain(literal_firsts).collect();
        let stands_alone = |index: usize| {
            firsts
                .iter()
                .enumerate()
                .all(|(other, class)| other == index || !regex::meet(class, &firsts[index]))
        };

        let mut lexicon = Self::default();
        for (index, hir) in parsed.iter().enumerate() {
            if regexes[index].terminal.is_none()
                && regexes[index].extend.is_none()
                && is_run(hir)
                && stands_alone(index)
            {
                lexicon.blanks.extend(ascii(&firsts[index]));
            }
        }
        for (index, &(id, text)) in (parsed.len()..).zip(&literals) {
            let host =
                overlap.winner(text, *ignore_case).filter(|&host| regexes[host].extend.is_none());
            if text.len() == 1 && stands_alone(index) {
                lexicon.singles.extend(ascii(&firsts[index]).map(|byte| (byte, id)));
            }
            match host.and_then(|host| regexes[host].terminal) {
                Some(host) => lexicon.keywords.push((id, host)),
                None => lexicon.literals.push(id),
            }
        }
        for (index, regex) in regexes.iter().enumerate().filter(|(_, regex)| regex.extend.is_none())
        {
            let (Some(terminal), Some(rest)) =
                (regex.terminal, regex::rest_of_word(&parsed[index]))
            else {
                continue;
            };
            let is_rival = |other: usize| match other.checked_sub(parsed.len()) {
                Some(literal) => !lexicon.keywords.contains(&(literals[literal].0, terminal)),
                None => other != index,
            };
            let mut first = firsts[index].clone();
            (0..firsts.len())
                .filter(|&other| is_rival(other))
                .for_each(|other| first.difference(&firsts[other]));
            lexicon.words.push(Word {
                terminal,
                first: ascii(&first).collect(),
                rest: ascii(&rest).collect(),
            });
        }
        lexicon.words.retain(|word| !word.first.is_empty());
        lexicon.words.truncate(8);
        lexicon
    }
}

fn never_matches(regex: &Regex) -> Diagnostic {
    let message =
        "this regex never wins: earlier ones match all that it does, so move it before them";
    Diagnostic::warning(regex.span, message)
}

/// Whether `hir` is `c` or `c+` for a class of characters.
fn is_run(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(literal) => literal.0.len() == 1,
        HirKind::Capture(capture) => is_run(&capture.sub),
        HirKind::Repetition(repetition) => repetition.min == 1 && is_run(&repetition.sub),
        _ => false,
    }
}

fn ascii(class: &ClassUnicode) -> impl Iterator<Item = u8> {
    let holds = |range: &ClassUnicodeRange, byte: u8| {
        (range.start()..=range.end()).contains(&char::from(byte))
    };
    (0..128).filter(move |&byte| {
        class.iter().take_while(|range| range.start().is_ascii()).any(|range| holds(range, byte))
    })
}
