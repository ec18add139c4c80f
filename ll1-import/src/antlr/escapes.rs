//! The characters that ANTLR's literals and sets stand for.

use std::str::Chars as Cursor;

use crate::regex::Chars;

/// A set of characters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Set {
    pub as_written: Chars,
    /// What it is under `caseInsensitive`. That affects neither a property nor a range such as `[0-Z]`,
    /// whose ends are not as far apart in the other case.
    pub in_any_case: Chars,
}

/// The code points of a literal in quotes. A pair of surrogates is one.
pub fn string(quoted: &str) -> Result<Vec<u32>, String> {
    let mut cursor = inside(quoted);
    let mut points: Vec<u32> = Vec::new();
    while let Some(point) = next(&mut cursor)? {
        match (points.last_mut(), point) {
            (Some(high @ 0xd800..0xdc00), 0xdc00..0xe000) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + (point - 0xdc00);
            }
            _ => points.push(point),
        }
    }
    Ok(points)
}

/// `'a'..'z'`.
pub fn range(first: &str, last: &str) -> Result<Set, String> {
    match (&string(first)?[..], &string(last)?[..]) {
        (&[first], &[last]) => span(first, last),
        _ => Err("each end of a range must be one character".to_owned()),
    }
}

/// `[a-z_\p{L}]`.
pub fn set(bracketed: &str) -> Result<Set, String> {
    let mut cursor = inside(bracketed);
    let mut all = Set::default();
    loop {
        if let Some((chars, rest)) = Chars::leading_property(cursor.as_str())? {
            cursor = rest.chars();
            all.add(&Set { as_written: chars.clone(), in_any_case: chars });
            continue;
        }
        let Some(first) = next(&mut cursor)? else { return Ok(all) };
        let mut last = first;
        if let Some(rest) = cursor.as_str().strip_prefix('-').filter(|rest| !rest.is_empty()) {
            cursor = rest.chars();
            last = next(&mut cursor)?.unwrap_or(first);
        }
        all.add(&span(first, last)?);
    }
}

fn span(first: u32, last: u32) -> Result<Set, String> {
    if first > last {
        return Err("this range ends before it starts".to_owned());
    }
    let as_written = Chars::range(first, last);
    let mut in_any_case = as_written.clone();
    let (lower, upper) = ([first, last].map(lower_case), [first, last].map(upper_case));
    let has_one_case = (lower[0] == first) == (lower[1] == last);
    if first == last {
        in_any_case = as_written.in_any_case();
    } else if has_one_case && lower[1].wrapping_sub(lower[0]) == upper[1].wrapping_sub(upper[0]) {
        in_any_case = Chars::range(lower[0], lower[1]);
        in_any_case.add(&Chars::range(upper[0], upper[1]));
    }
    Ok(Set { as_written, in_any_case })
}

fn lower_case(point: u32) -> u32 {
    char::from_u32(point).and_then(|it| it.to_lowercase().next()).map_or(point, u32::from)
}

/// A letter whose upper case is several stays as it is.
fn upper_case(point: u32) -> u32 {
    let letters = char::from_u32(point).map(char::to_uppercase).filter(|it| it.len() == 1);
    letters.and_then(|mut it| it.next()).map_or(point, u32::from)
}

impl Set {
    fn add(&mut self, other: &Self) {
        self.as_written.add(&other.as_written);
        self.in_any_case.add(&other.in_any_case);
    }
}

/// The text between the first and the last character, which are quotes or brackets.
fn inside(text: &str) -> Cursor<'_> {
    text[1..text.len() - 1].chars()
}

/// Reads one character or escape.
fn next(cursor: &mut Cursor<'_>) -> Result<Option<u32>, String> {
    let letter = match cursor.next() {
        Some('\\') => match cursor.next().unwrap_or('\\') {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\u{8}',
            'f' => '\u{c}',
            'u' => return code_point(cursor).map(Some),
            sign if sign.is_ascii_punctuation() => sign,
            other => return Err(format!("`\\{}` is not an escape", other.escape_debug())),
        },
        Some(letter) => letter,
        None => return Ok(None),
    };
    Ok(Some(letter.into()))
}

/// Reads what follows `\u`.
fn code_point(cursor: &mut Cursor<'_>) -> Result<u32, String> {
    let text = cursor.as_str();
    let parts = match text.strip_prefix('{') {
        Some(rest) => rest.split_once('}'),
        None => text.split_at_checked(4),
    };
    let read = parts.and_then(|(digits, rest)| Some((u32::from_str_radix(digits, 16).ok()?, rest)));
    let (point, rest) = read
        .filter(|&(point, _)| point <= char::MAX.into())
        .ok_or(r"`\u` must be followed by a code point: four hex digits, or some in braces")?;
    *cursor = rest.chars();
    Ok(point)
}
