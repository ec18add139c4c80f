//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, Eq)]
pub struct Chars {
    pub class: ClassUnicode,
    /// The Unicode properties that went into it. They only serve to print it shortly.
    pub properties: Vec<(String, ClassUnicode)>,
}

impl Chars {
    pub fn single(letter: char) -> Self {
        Self::range(letter.into(), letter.into())
    }

    pub fn any_of(letters: &str) -> Self {
        Self::of(letters.chars().map(|letter| ClassUnicodeRange::new(letter, letter)))
    }

    pub fn all() -> Self {
        Self::default().negated()
    }

    /// The code points from `first` to `last`, but for surrogates, which no Rust text holds.
    pub fn range(first: u32, last: u32) -> Self {
        let parts = [(first, last.min(0xd7ff)), (first.max(0xe000), last.min(char::MAX.into()))];
        Self::of(parts.into_iter().filter(|(first, last)| first <= last).filter_map(|(a, b)| {
            Some(ClassUnicodeRange::new(char::from_u32(a)?, char::from_u32(b)?))
        }))
    }

    /// Reads `\p{Name}` or `\P{Name}` if `text` starts with that, and gives what follows it too.
    pub fn leading_property(text: &str) -> Result<Option<(Self, &str)>, String> {
        let Some(rest) = text.strip_prefix(r"\p{").or(text.strip_prefix(r"\P{")) else {
            return Ok(None);
        };
        let (name, rest) = rest.split_once('}').ok_or(r"this `\p{` has no `}`")?;
        let chars = Self::property(name).ok_or_else(|| {
            format!(
                "ll1's regexes have no Unicode property `{name}`; write its ranges in its place"
            )
        })?;
        Ok(Some((if text.starts_with(r"\P") { chars.negated() } else { chars }, rest)))
    }

    /// The characters of `\p{name}`, if the regex crate knows that.
    fn property(name: &str) -> Option<Self> {
        let spelling = format!(r"\p{{{name}}}");
        match regex_syntax::parse(&spelling).ok()?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self {
                properties: vec![(spelling, class.clone())],
                ..Self::of(class.iter().copied())
            }),
            HirKind::Literal(only) => Some(Self::any_of(str::from_utf8(&only.0).ok()?)),
            _ => None,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.class.union(&other.class);
        self.close_gap();
        for property in &other.properties {
            if self.properties.iter().all(|known| known.0 != property.0) {
                self.properties.push(property.clone());
            }
        }
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut outside = self.clone().negated();
        outside.add(other);
        outside.negated()
    }

    pub fn negated(mut self) -> Self {
        self.class.negate();
        self
    }

    /// With the other case of each letter. As in a literal under `#[ignore_case]`, a letter of ASCII
    /// stands for none beyond it.
    pub fn in_any_case(&self) -> Self {
        let ascii = Self::range(0, 0x7f);
        let mut all = self.clone();
        for half in [ascii.clone().negated().class, ascii.class] {
            let mut folded = self.class.clone();
            folded.intersect(&half);
            folded.case_fold_simple();
            folded.intersect(&half);
            all.class.union(&folded);
        }
        all
    }

    pub fn is_empty(&self) -> bool {
        self.class.ranges().is_empty()
    }

    pub fn len(&self) -> usize {
        self.class.iter().map(ClassUnicodeRange::len).sum()
    }

    pub fn contains(&self, letter: char) -> bool {
        let ranges = self.class.ranges();
        let candidate = ranges.get(ranges.partition_point(|range| range.end() < letter));
        candidate.is_some_and(|range| range.start() <= letter)
    }

    /// Its only character; or with `ignore_case`, the lower case of the one that it has all cases of.
    pub fn as_letter(&self, ignore_case: bool) -> Option<char> {
        let last = self.class.ranges().last()?.end();
        let alone = Self::single(last);
        (*self == if ignore_case { alone.in_any_case() } else { alone }).then_some(last)
    }

    fn of(ranges: impl IntoIterator<Item = ClassUnicodeRange>) -> Self {
        let mut chars = Self { class: ClassUnicode::new(ranges), properties: Vec::new() };
        chars.close_gap();
        chars
    }

    /// No character lies between the two sides of the surrogates. If they stayed two ranges, the regex
    /// crate would negate the gap into a range that holds both.
    fn close_gap(&mut self) {
        let gap = ClassUnicodeRange::new('\u{d7ff}', '\u{e000}');
        if self.contains(gap.start()) && self.contains(gap.end()) {
            self.class.push(gap);
        }
    }
}

impl Default for Chars {
    fn default() -> Self {
        Self::of([])
    }
}

impl PartialEq for Chars {
    fn eq(&self, other: &Self) -> bool {
        self.class.ranges() == other.class.ranges()
    }
}
