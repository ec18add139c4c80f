//! The characters that ANTLR's literals and sets stand for.

use std::str::Chars as Cursor;

use crate::regex::Chars;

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
pub fn range(first: &str, last: &str) -> Result<Chars, String> {
    match (&string(first)?[..], &string(last)?[..]) {
        (&[first], &[last]) => span(first, last),
        _ => Err("each end of a range must be one character".to_owned()),
    }
}

/// `[a-z_\p{L}]`.
pub fn set(bracketed: &str) -> Result<Chars, String> {
    let mut cursor = inside(bracketed);
    let mut all = Chars::default();
    loop {
        if let Some(chars) = property(&mut cursor)? {
            all.add(&chars);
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

fn span(first: u32, last: u32) -> Result<Chars, String> {
    match first <= last {
        true => Ok(Chars::range(first, last)),
        false => Err("this range ends before it starts".to_owned()),
    }
}

/// The text between the first and the last character, which are quotes or brackets.
fn inside(text: &str) -> Cursor<'_> {
    text[1..text.len() - 1].chars()
}

/// Reads `\p{Name}` or `\P{Name}`, if that comes next.
fn property(cursor: &mut Cursor<'_>) -> Result<Option<Chars>, String> {
    let text = cursor.as_str();
    let Some(rest) = text.strip_prefix(r"\p{").or(text.strip_prefix(r"\P{")) else {
        return Ok(None);
    };
    let (name, rest) = rest.split_once('}').ok_or(r"this `\p{` has no `}`")?;
    *cursor = rest.chars();
    let chars = Chars::property(name).ok_or_else(|| {
        format!("ll1's regexes have no Unicode property `{name}`; write its ranges in its place")
    })?;
    Ok(Some(if text.starts_with(r"\P") { chars.negated() } else { chars }))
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
