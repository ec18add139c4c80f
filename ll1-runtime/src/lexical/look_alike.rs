//! Characters that stand for others: the wrong quotes, and what word processors make of signs.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{QUOTES, changed, character_at, escapes, line_end, quotes, text};
use super::{Change, Fault, Mend};
use crate::error::wording::quote;
use crate::source::is_word_byte;
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};
use crate::{Source, Span};

/// Quotes that can pair with each other. The first of each family is the plain one.
const FAMILIES: [&str; 3] = ["\"“”„‟«»″＂", "'‘’‚‛′´＇", "`´"];

/// Characters, and what each of them may have been meant as.
const SIGNS: [(&str, &[&str]); 18] = [
    ("\u{a0}\u{2002}\u{2003}\u{2007}\u{2009}\u{200a}\u{202f}\u{3000}", &[" "]),
    ("\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}", &[""]),
    ("‐‑‒–—―−", &["-"]),
    ("×∗", &["*"]),
    ("÷⁄∕", &["/"]),
    ("\u{37e}", &[";"]),
    ("∶꞉", &[":"]),
    ("、‚،", &[","]),
    ("。․", &["."]),
    ("…", &["..."]),
    ("≤", &["<="]),
    ("≥", &[">="]),
    ("≠", &["!=", "~=", "<>", "/="]),
    ("→", &["->"]),
    ("⇒", &["=>"]),
    ("←", &["<-"]),
    ("【", &["["]),
    ("】", &["]"]),
];

impl Prober<'_> {
    /// The fault if the text at `start`, whose token is of `kind`, is a string in the wrong quotes.
    pub(super) fn wrong_quotes(&self, kind: Kind, start: usize) -> Option<Fault> {
        let opener = character_at(self.source, start)?;
        let family = FAMILIES.iter().find(|family| family.contains(opener))?;
        let from = start + opener.len_utf8();
        // Prose in quotes may be far longer than code.
        let end = (0..16).fold(from, |end, _| line_end(self.source, end));
        let rest = text(self.source, from..end);
        let is_closer = |&(at, letter): &(usize, char)| {
            let is_apostrophe = family.starts_with('\'')
                && rest[at + letter.len_utf8()..].starts_with(char::is_alphanumeric);
            family.contains(letter) && !escapes(&rest.as_bytes()[..at]) && !is_apostrophe
        };
        let (len, closer) = rest.char_indices().find(is_closer)?;
        // If the opener is right, only a closer can be wrong; and `“` or `‘` is hardly one.
        let encloses = |body: &str| self.whole(format!("{opener}{body}{opener}").into()).is_some();
        let is_right = encloses("ab") || (rest[..len].contains(opener) && encloses("a"));
        if is_right
            && (kind != Kind::INVALID || !"”’″′".contains(closer) || rest[len..].contains(opener))
        {
            return None;
        }
        let wrong = if is_right { closer } else { opener };
        let span = start..from + len + closer.len_utf8();
        let mut plain = [family.as_bytes()[0]].into_iter().chain(QUOTES).map(char::from);
        plain.find_map(|right| {
            let mut changes = vec![(start..from, right.to_string())];
            changes.push_all(self.escapes_for(from..from + len, opener, right));
            changes.push((from + len..span.end, right.to_string()));
            changes.retain(|(old, new)| self.source.cut(old.clone()) != new.as_bytes());
            let [wrong, right] = [wrong, right].map(|it| quote(it.to_string().as_bytes()));
            let mended = changed(self.source, span.clone(), &changes);
            let hint =
                format!("replace {} with {}", quote(self.source.cut(span.clone())), quote(&mended));
            let mend =
                self.mend(span.clone(), changes, hint).filter(|it| !it.changes.is_empty())?;
            let noun = self.noun(mend.reading).filter(|_| mend.reading != Reading::Skip)?;
            let message = format!("wrong quote {wrong}: this {noun} needs {right}");
            let is_meant = kind < Kind::END || self.fits(mend.reading);
            is_meant.then(|| Fault { message, mends: vec![mend], ..Fault::default() })
        })
    }

    /// The fault if the invalid text at `start` is two quotes that need something between them.
    pub(super) fn empty(&self, start: usize) -> Option<Fault> {
        let &[sign, next] = self.source.get(start..start + 2)? else { return None };
        let is_pair =
            sign == next && QUOTES.contains(&sign) && self.source.get(start + 2) != Some(&sign);
        if !is_pair || self.whole(vec![sign, sign]).is_some() {
            return None;
        }
        let reading = self.whole(vec![sign, b'a', sign])?;
        let mends = vec![Mend::unchanged(start..start + 2, reading)];
        Some(Fault { message: format!("empty {}", self.noun(reading)?), mends, ..Fault::default() })
    }

    /// The fault if the invalid character at `start` looks like one that would fit.
    pub(super) fn look_alike(&self, start: usize) -> Option<Fault> {
        let letter = character_at(self.source, start)?;
        let old = start..start + letter.len_utf8();
        let is_wide = ('！'..='～').contains(&letter);
        let narrow = is_wide.then(|| char::from((u32::from(letter) - 0xfee0) as u8).to_string());
        let listed = SIGNS.iter().filter(|(signs, _)| signs.contains(letter));
        let mut meant =
            listed.flat_map(|(_, meant)| meant.iter().copied()).chain(narrow.as_deref());
        meant.find_map(|new| {
            let changes = vec![(old.clone(), String::from(new))];
            let (reading, end) = if self.whole(new.into()) == Some(Reading::Skip) {
                (Reading::Skip, old.end)
            } else {
                let (kind, end) =
                    self.token_after(start..line_end(self.source, old.end), &changes)?;
                (Reading::Token(kind), end)
            };
            let code = format!("U+{:04X}", u32::from(letter));
            let (shown, plain) = (quote(self.source.cut(old.clone())), quote(new.as_bytes()));
            let (message, hint) = match new {
                "" => (format!("invisible character {code}"), "delete it".into()),
                " " => {
                    (format!("{code} only looks like a space"), "replace it with a space".into())
                }
                _ => (
                    format!("{shown} ({code}) only looks like {plain}"),
                    format!("replace {shown} with {plain}"),
                ),
            };
            let mends = vec![Mend { span: start..end, reading, changes, hint }];
            self.fits(reading).then(|| Fault { message, mends, ..Fault::default() })
        })
    }

    /// The ways to make a string of the word at `start`, alone or with the words after it.
    pub fn quotings(&self, start: usize) -> Vec<Mend> {
        let line = self.source.cut(start..line_end(self.source, start));
        let len = |signs: &[u8]| {
            let len =
                line.iter().take_while(|&byte| is_word_byte(byte) || signs.contains(byte)).count();
            line[..len].trim_ascii_end().len()
        };
        let mut ends = vec![len(b""), len(b"-.$/@"), len(b"-.$/@ ")];
        ends.dedup();
        let quoted = |end: usize| {
            QUOTES.into_iter().find_map(|sign| {
                let (right, word) = (char::from(sign), text(line, 0..end));
                let mut changes = vec![(start..start, right.to_string())];
                let mut span = start..start + end;
                let hint = if line.get(end) == Some(&sign) {
                    span.end += 1;
                    format!("insert `{right}`")
                } else {
                    changes.push((span.end..span.end, right.to_string()));
                    let new = format!("{right}{word}{right}");
                    format!("replace {} with {}", quote(word.as_bytes()), quote(new.as_bytes()))
                };
                self.mend(span, changes, hint).filter(|mend| mend.reading != Reading::Skip)
            })
        };
        ends.into_iter().filter(|&end| end > 0).filter_map(quoted).collect_vec()
    }

    /// The changes that keep the meaning of `content` when its quotes go from `old` to `new`.
    fn escapes_for(&self, content: Span, old: char, new: char) -> Vec<Change> {
        let bytes = self.source.cut(content.clone());
        let bare: Vec<usize> = quotes(bytes, new as u8).collect_vec();
        let change = |index: usize| {
            let at = content.start + index;
            if bare.contains(&index) {
                return Some((at..at, "\\".into()));
            }
            let is_needless =
                old != new && char::from(bytes[index]) == old && escapes(&bytes[..index]);
            is_needless.then(|| (at - 1..at, String::new()))
        };
        (0..bytes.len()).filter_map(change).collect_vec()
    }
}
