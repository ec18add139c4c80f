//! The content of string tokens, and the way back to text. Strings in `'` have no escapes.

use std::borrow::Cow;

/// The content of a string on one line. It allocates only if there is an escape.
pub fn decode(quoted: &str) -> Result<Cow<'_, str>, String> {
    content(quoted, &quoted[1..quoted.len() - 1])
}

/// The content of a string in three quotes. Each of its line breaks becomes `\n`.
pub fn decode_long(quoted: &str) -> Result<Cow<'_, str>, String> {
    if quoted.contains("\r\n") {
        // `\r\r\n` leaves a `\r`, which `content` refuses.
        return Ok(long_content(&quoted.replace("\r\n", "\n"))?.into_owned().into());
    }
    long_content(quoted)
}

fn long_content(quoted: &str) -> Result<Cow<'_, str>, String> {
    let inner = quoted.get(3..quoted.len() - 3).ok_or("this string is never closed")?;
    content(quoted, inner.strip_prefix('\n').unwrap_or(inner))
}

/// Checks and decodes `inner`, which is `quoted` without its quotes.
fn content<'src>(quoted: &str, inner: &'src str) -> Result<Cow<'src, str>, String> {
    let is_forbidden = |byte: &u8| byte.is_ascii_control() && !matches!(byte, b'\t' | b'\n');
    if let Some(control) = inner.bytes().find(is_forbidden) {
        return Err(format!("a control character must be written `\\u{control:04X}`, in `\"`"));
    }
    if quoted.starts_with('\'') || !inner.contains('\\') {
        return Ok(Cow::Borrowed(inner));
    }
    let mut decoded = String::with_capacity(inner.len());
    let mut rest = inner;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        decoded.push_str(plain);
        if escaped.trim_start_matches([' ', '\t']).starts_with('\n') {
            rest = escaped.trim_start_matches([' ', '\t', '\n']);
        } else {
            let (character, length) = escape(escaped)?;
            decoded.push(character);
            rest = &escaped[length..];
        }
    }
    Ok(Cow::Owned(decoded + rest))
}

/// The character and the length of the escape that starts `text`, which follows a backslash.
fn escape(text: &str) -> Result<(char, usize), String> {
    let character = match text.chars().next().unwrap_or_default() {
        'b' => '\u{8}',
        't' => '\t',
        'n' => '\n',
        'f' => '\u{c}',
        'r' => '\r',
        '"' => '"',
        '\\' => '\\',
        'u' => return code_point(text, 4),
        'U' => return code_point(text, 8),
        other => return Err(format!("unknown escape `\\{other}`; a backslash is written `\\\\`")),
    };
    Ok((character, 1))
}

/// Like `escape`, for a letter and `count` digits.
fn code_point(text: &str, count: usize) -> Result<(char, usize), String> {
    let digits = text.get(1..=count).filter(|digits| !digits.starts_with('+'));
    let Some(number) = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) else {
        return Err(format!("`\\{}` needs {count} hexadecimal digits", &text[..1]));
    };
    match char::from_u32(number) {
        Some(character) => Ok((character, 1 + count)),
        None => Err(format!("`\\{}` is not a Unicode character", &text[..=count])),
    }
}

/// A dotted key as TOML writes it, with quotes only where they are needed.
pub fn spell_key(names: &[impl AsRef<str>]) -> String {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let spell = |name: &str| match name {
        _ if !name.is_empty() && name.bytes().all(is_bare) => name.to_owned(),
        _ => spell_string(name),
    };
    names.iter().map(|name| spell(name.as_ref())).collect::<Vec<_>>().join(".")
}

/// A string as TOML writes it on one line.
pub fn spell_string(string: &str) -> String {
    let mut quoted = String::from('"');
    for character in string.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            _ if character.is_control() => quoted += &format!("\\u{:04X}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
