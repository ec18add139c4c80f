//! The characters of a class, such as `[^a-z#x20]`.
//!
//! W3C's dialect has no escapes, and others have those of regexes. Here a backslash starts one only where
//! a regex needs it, as in `\n`, `\d` and `\-`. In `[^"\]` and `[nt\"]` it is a member.

use crate::regex::Chars;

#[derive(Default)]
pub struct Class {
    pub chars: Chars,
    /// A character after a backslash that may have been meant as its escape, as in `[^\"]`.
    pub doubtful: Option<char>,
}

impl Class {
    pub fn read(bracketed: &str) -> Result<Self, String> {
        let inner = &bracketed[1..bracketed.len() - 1];
        let negated = inner.strip_prefix('^').filter(|rest| !rest.is_empty());
        let mut rest = negated.unwrap_or(inner);
        let mut class = Self::default();
        while let Some((chars, after)) = class.member(rest)? {
            class.chars.add(&chars);
            rest = after;
        }
        if negated.is_some() {
            class.chars = class.chars.negated();
        }
        Ok(class)
    }

    /// The character, range or named set at the start of `text`, and what follows it.
    fn member<'a>(&mut self, text: &'a str) -> Result<Option<(Chars, &'a str)>, String> {
        if let Some(named) = Chars::leading_property(text)?.or_else(|| shorthand(text)) {
            return Ok(Some(named));
        }
        let Some((first, after)) = self.code_point(text) else { return Ok(None) };
        let end = after.strip_prefix('-').and_then(|end| self.code_point(end));
        let (last, after) = end.unwrap_or((first, after));
        if first > last {
            return Err("a range of this class ends before it starts".to_owned());
        }
        Ok(Some((Chars::range(first, last), after)))
    }

    fn code_point<'a>(&mut self, text: &'a str) -> Option<(u32, &'a str)> {
        for (prefix, most, closer) in
            [("#x", 6, ""), (r"\u{", 6, "}"), (r"\u", 4, ""), (r"\x", 2, "")]
        {
            let digits = text.strip_prefix(prefix).unwrap_or_default();
            let length = digits.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
            let point = u32::from_str_radix(&digits[..length], 16).ok();
            if let Some(read) = point.zip(digits[length..].strip_prefix(closer)) {
                return Some(read);
            }
        }
        let mut letters = text.chars();
        let letter = match letters.next()? {
            '\\' => match letters.next() {
                None | Some('\\') => '\\',
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some('f') => '\x0c',
                Some('v') => '\x0b',
                Some('0') => '\0',
                Some('-') => '-',
                Some(other) => {
                    self.doubtful = Some(other);
                    return Some(('\\'.into(), &text[1..]));
                }
            },
            letter => letter,
        };
        Some((letter.into(), letters.as_str()))
    }
}

/// Reads `\d`, `\w` or `\s` as its characters of ASCII, or in capitals, as all others.
fn shorthand(text: &str) -> Option<(Chars, &str)> {
    let (name, rest) = text.strip_prefix('\\')?.split_at_checked(1)?;
    let members = match name {
        "d" | "D" => "[0-9]",
        "w" | "W" => "[0-9A-Za-z_]",
        "s" | "S" => r"[ \t-\r]",
        _ => return None,
    };
    let chars = Class::read(members).ok()?.chars;
    Some((if name.contains(char::is_uppercase) { chars.negated() } else { chars }, rest))
}
