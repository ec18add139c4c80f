//! Sorts all characters into *symbols*: groups whose members no pattern tells apart.
//!
//! `\w+` beside `"if"` needs six: `i`, `f`, and the other word characters and the rest, each within
//! ASCII and beyond it. An automaton over these is exact, and hundreds of times smaller than one
//! over the bytes of UTF-8.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use crate::util::{CollectVec, HashMap, HashSet, IndexVec, PushAll, indices, sort_by_key};

indices! {
    /// A column of the automaton.
    SymbolId;
}

/// The most symbols. Each beyond ASCII must have a [code](Symbol::code).
const MOST: usize = 8_000;
const FIRST_WIDE: u32 = 0x80;

#[derive(Clone)]
pub struct Alphabet {
    pub symbols: IndexVec<SymbolId, Symbol>,
    /// The first code point of each run of characters with one symbol, in ascending order.
    pub runs: Vec<(u32, SymbolId)>,
}

#[derive(Clone)]
pub struct Symbol {
    /// A member that reads well in an example.
    pub example: char,
    /// What stands for it in a [reduced](Alphabet::reduce) regex. ASCII stands for itself, so that
    /// assertions keep their meaning.
    pub code: char,
}

impl Alphabet {
    /// `None` if there are too many symbols.
    pub fn new<'a>(regexes: impl Iterator<Item = &'a Hir>, letters: &[char]) -> Option<Self> {
        let mut classes = Classes::default();
        classes.add(vec![(0, FIRST_WIDE)]);
        letters.iter().for_each(|&letter| classes.add_letter(letter));
        regexes.for_each(|hir| classes.add_all(hir));
        let mut starts: Vec<u32> = Vec::new();
        classes.list.iter().flatten().for_each(|&(start, end)| starts.push_all([start, end]));
        sort_by_key(&mut starts, |&start| start);
        starts.dedup();
        starts.retain(|&start| char::from_u32(start).is_some());

        // Each class splits the groups that it cuts across.
        let mut groups = vec![0; starts.len()];
        let mut successors: Vec<(usize, usize)> = vec![(usize::MAX, 0)];
        for (class, ranges) in classes.list.iter().enumerate() {
            for &(start, end) in ranges {
                let first = starts.partition_point(|&other| other < start);
                for run in (first..starts.len()).take_while(|&run| starts[run] < end) {
                    if successors[groups[run]].0 != class {
                        successors[groups[run]] = (class, successors.len());
                        successors.push((usize::MAX, 0));
                    }
                    groups[run] = successors[groups[run]].1;
                }
            }
        }

        let mut alphabet = Self { symbols: IndexVec::default(), runs: Vec::new() };
        let mut ids = HashMap::default();
        for (run, &start) in starts.iter().enumerate() {
            let end = starts.get(run + 1).map_or(u32::from(char::MAX) + 1, |&end| end);
            let first = char::from_u32(start)?;
            let wide = char::from_u32(FIRST_WIDE + alphabet.symbols.len() as u32)?;
            let code = if first.is_ascii() { first } else { wide };
            let is_new = !ids.contains_key(&groups[run]);
            let new = || alphabet.symbols.push(Symbol { example: first, code });
            let id = *ids.entry(groups[run]).or_insert_with(new);
            let symbol = &mut alphabet.symbols[id];
            if first.is_ascii() || is_new {
                let members = (start..end).take(128).filter_map(char::from_u32);
                symbol.example =
                    members.chain([symbol.example]).min_by_key(|&it| (oddness(it), it))?;
            }
            alphabet.runs.push((start, id));
        }
        (alphabet.symbols.len() <= MOST).then_some(alphabet)
    }

    pub fn symbol(&self, letter: char) -> SymbolId {
        self.runs[self.run(letter)].1
    }

    /// `hir` with the codes of the symbols for its characters.
    pub fn reduce(&self, hir: &Hir) -> Hir {
        let parts = || hir.kind().subs().iter().map(|part| self.reduce(part)).collect_vec();
        match hir.kind() {
            HirKind::Literal(literal) if !literal.0.is_ascii() => {
                let code = |letter: char| match letter.is_ascii() {
                    true => letter,
                    false => self.symbols[self.symbol(letter)].code,
                };
                let text: String = String::from_utf8_lossy(&literal.0).chars().map(code).collect();
                Hir::literal(text.into_bytes())
            }
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
                Hir::class(Class::Unicode(self.reduce_class(class)))
            }
            HirKind::Repetition(repetition) => {
                let sub = Box::new(self.reduce(&repetition.sub));
                Hir::repetition(Repetition { sub, ..*repetition })
            }
            HirKind::Capture(capture) => self.reduce(&capture.sub),
            HirKind::Concat(_) => Hir::concat(parts()),
            HirKind::Alternation(_) => Hir::alternation(parts()),
            _ => hir.clone(),
        }
    }

    fn reduce_class(&self, class: &ClassUnicode) -> ClassUnicode {
        let mut ranges = Vec::new();
        let mut is_member = IndexVec::<SymbolId, bool>::filled(false, self.symbols.len());
        for range in class.iter() {
            if range.start().is_ascii() {
                ranges.push(ClassUnicodeRange::new(range.start(), range.end().min('\x7f')));
            }
            let runs = &self.runs[self.run(range.start())..=self.run(range.end())];
            runs.iter().for_each(|&(_, id)| is_member[id] = true);
        }
        let codes = self.symbols.entries().filter(|&(id, _)| is_member[id]).map(|(_, it)| it.code);
        ranges.push_all(codes.map(|code| ClassUnicodeRange::new(code, code)));
        ClassUnicode::new(ranges)
    }

    fn run(&self, letter: char) -> usize {
        self.runs.partition_point(|&(start, _)| start <= letter.into()) - 1
    }
}

/// Examples prefer the characters for which this is low.
pub fn oddness(letter: char) -> u8 {
    match letter {
        'a'..='z' => 0,
        '1'..='9' => 1,
        'A'..='Z' | '0' | ' ' => 2,
        '!'..='~' | '\n' => 3,
        _ if letter.is_alphanumeric() || letter == '\t' => 4,
        _ => 5,
    }
}

/// Distinct sets of characters, as half-open ranges of code points.
#[derive(Default)]
struct Classes {
    list: Vec<Vec<(u32, u32)>>,
    seen: HashSet<Vec<(u32, u32)>>,
}

impl Classes {
    fn add_all(&mut self, hir: &Hir) {
        let range = |first: char, last: char| (u32::from(first), after(last));
        match hir.kind() {
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().for_each(|it| self.add_letter(it));
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.add(class.iter().map(|it| range(it.start(), it.end())).collect_vec());
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.add(
                    class.iter().map(|it| range(it.start().into(), it.end().into())).collect_vec(),
                );
            }
            HirKind::Look(_) => {
                self.add_letter('\n');
                self.add_letter('\r');
                self.add(vec![range('0', '9'), range('A', 'Z'), range('_', '_'), range('a', 'z')]);
            }
            kind => kind.subs().iter().for_each(|part| self.add_all(part)),
        }
    }

    fn add_letter(&mut self, letter: char) {
        self.add(vec![(letter.into(), after(letter))]);
    }

    fn add(&mut self, ranges: Vec<(u32, u32)>) {
        if self.seen.insert(ranges.clone()) {
            self.list.push(ranges);
        }
    }
}

/// The next code point that is no surrogate.
fn after(letter: char) -> u32 {
    if letter == '\u{d7ff}' { 0xe000 } else { u32::from(letter) + 1 }
}
