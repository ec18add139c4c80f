//! Finds the tokens that a table lookup or a loop can match, and builds the tables for them.
//!
//! These tokens need no automaton, since their first byte already tells them from all others:
//!
//! | Kind | Example | How it is matched |
//! |---|---|---|
//! | blank | `skip " +"` | each byte is skipped |
//! | word | `token NAME = "[a-z][a-z0-9]*"` | a loop over the bytes of one class |
//! | sign | `"<"`, `"<="` | a lookup by the first two bytes |
//!
//! Whatever starts with any other byte is left to logos.

use ll1_runtime::tables::Shortcuts as Encoding;
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::patterns::ParsedRegex;
use super::regex::{first, first_of_literal, meet};
use crate::written::{Regex, TerminalId};

/// So many regexes are compared with all the others.
const CANDIDATES: usize = 16;

/// The owned form of [`ll1_runtime::tables::Shortcuts`], which explains the fields.
pub struct Shortcuts {
    pub starts: [u16; 256],
    pub words: Option<[[u8; 256]; 2]>,
    pub signs: Option<Signs>,
}

/// A table with a row for each first byte of a sign, and a column for each second byte.
pub struct Signs {
    pub rows: [u8; 256],
    pub columns: [u8; 256],
    /// Twice the kind of the sign, plus 1 if it takes both bytes. 0 leaves the choice to logos.
    pub cells: Vec<u16>,
}

/// The tokens of a grammar.
pub struct Tokens<'a> {
    pub regexes: &'a [Regex],
    pub parsed: &'a [&'a ParsedRegex],
    pub literals: &'a [LiteralToken<'a>],
    pub ignore_case: bool,
}

pub struct LiteralToken<'a> {
    pub id: TerminalId,
    pub text: &'a str,
    /// The named token that matches it too, and that the lexer finds in its place.
    pub keyword_of: Option<TerminalId>,
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self { starts: [Encoding::UNKNOWN; 256], words: None, signs: None }
    }
}

impl Shortcuts {
    pub fn new(tokens: &Tokens<'_>) -> Self {
        let mut shortcuts = Self::default();
        let firsts: Vec<ClassUnicode> = tokens.parsed.iter().map(|it| first(&it.hir)).collect();
        let is_simple = |&(index, regex): &(usize, &Regex)| {
            let parsed = tokens.parsed[index];
            regex.extend.is_none()
                && parsed.is_plain()
                && (is_run(&parsed.hir) || rest_of_word(&parsed.hir).is_some())
        };
        for (index, regex) in tokens.regexes.iter().enumerate().filter(is_simple).take(CANDIDATES) {
            // The characters with which any other token starts. Its own keywords do not count.
            let mut others = ClassUnicode::empty();
            firsts
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != index)
                .for_each(|(_, class)| others.union(class));
            let other_literals = tokens.literals.iter().filter(|literal| {
                literal.keyword_of.is_none() || literal.keyword_of != regex.terminal
            });
            let other_literals: Vec<_> = other_literals
                .flat_map(|literal| {
                    first_of_literal(literal.text, tokens.ignore_case).ranges().to_vec()
                })
                .collect();
            others.union(&ClassUnicode::new(other_literals));

            let hir = &tokens.parsed[index].hir;
            let mut own = firsts[index].clone();
            match (regex.terminal, rest_of_word(hir)) {
                // A run of blanks would swallow a token that starts with one of them.
                (None, _) if is_run(hir) && !meet(&own, &others) => {
                    ascii(&own).for_each(|byte| shortcuts.starts[byte] = Encoding::BLANK)
                }
                (Some(terminal), Some(rest)) => {
                    own.difference(&others);
                    shortcuts.add_word(terminal, &own, &rest);
                }
                _ => {}
            }
        }
        let taken: Vec<usize> = firsts.iter().flat_map(ascii).collect();
        let is_free = |byte: &u8| {
            !(taken.contains(&usize::from(*byte))
                || tokens.ignore_case && byte.is_ascii_alphabetic())
        };
        shortcuts.add_signs(tokens, (0..128).filter(is_free));
        shortcuts
    }

    fn add_word(&mut self, terminal: TerminalId, first: &ClassUnicode, rest: &ClassUnicode) {
        let [starts, continues] = self.words.get_or_insert([[0; 256]; 2]);
        // Each word has a bit of its own. When all eight are taken, this is 0 and no word is added.
        let bit =
            starts.iter().max().map_or(0, |&highest| if highest == 0 { 1 } else { highest << 1 });
        for byte in ascii(first).filter(|_| bit != 0) {
            starts[byte] = bit;
            self.starts[byte] = terminal.kind().0;
        }
        if starts.contains(&bit) {
            ascii(rest).for_each(|byte| continues[byte] |= bit);
        }
    }

    /// `free` are the bytes with which no regex starts.
    fn add_signs(&mut self, tokens: &Tokens<'_>, free: impl Iterator<Item = u8>) {
        let mut rows = [0; 256];
        let mut columns = [0; 256];
        let mut cells = Vec::new();
        // The second bytes that have a column so far. Column 0 is for any other byte.
        let mut seconds: Vec<u8> = Vec::new();
        for byte in free {
            let literals = tokens
                .literals
                .iter()
                .map(|literal| (literal.id.kind().0, literal.text.as_bytes()));
            let literals: Vec<_> =
                literals.filter(|(_, text)| text.first() == Some(&byte)).collect();
            let mut more = seconds.clone();
            for &second in literals.iter().filter_map(|(_, text)| text.get(1)) {
                more.extend((!more.contains(&second)).then_some(second));
            }
            let Some(&(some_kind, _)) = literals.first() else { continue };
            if more.len() >= Encoding::COLUMNS || !more.iter().all(u8::is_ascii_punctuation) {
                continue;
            }
            seconds = more;
            let alone =
                literals.iter().find(|(_, text)| text.len() == 1).map_or(0, |(kind, _)| kind * 2);
            let mut row = [alone; Encoding::COLUMNS];
            for (column, &second) in (1..).zip(&seconds) {
                columns[usize::from(second)] = column;
                match literals
                    .iter()
                    .filter(|(_, text)| text.get(1) == Some(&second))
                    .max_by_key(|(_, text)| text.len())
                {
                    Some((kind, [_, _])) => row[usize::from(column)] = kind * 2 + 1,
                    Some(_) => row[usize::from(column)] = 0,
                    None => {}
                }
            }
            self.starts[usize::from(byte)] = some_kind;
            rows[usize::from(byte)] = (cells.len() / Encoding::COLUMNS) as u8;
            cells.extend(row);
        }
        self.signs = (!seconds.is_empty()).then_some(Signs { rows, columns, cells });
    }
}

/// Whether `hir` is `c` or `c+` for a class of characters.
fn is_run(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Capture(capture) => is_run(&capture.sub),
        HirKind::Repetition(repetition) => repetition.min == 1 && is_run(&repetition.sub),
        _ => is_class(hir),
    }
}

/// The class `b`, if `hir` is `ab*` or `b+` for classes of characters.
fn rest_of_word(hir: &Hir) -> Option<ClassUnicode> {
    let (least, rest) = match hir.kind().subs() {
        [first, rest] if matches!(hir.kind(), HirKind::Concat(_)) && is_class(first) => (0, rest),
        _ => (1, hir),
    };
    let HirKind::Repetition(repetition) = rest.kind() else { return None };
    let is_word = (repetition.min, repetition.max) == (least, None) && is_class(&repetition.sub);
    is_word.then(|| first(&repetition.sub))
}

fn is_class(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() == 1,
        kind => matches!(kind, HirKind::Class(_)),
    }
}

fn ascii(class: &ClassUnicode) -> impl Iterator<Item = usize> {
    let ranges = class.iter().take_while(|range| range.start().is_ascii());
    ranges.flat_map(|range| range.start() as usize..=(range.end() as usize).min(127))
}
