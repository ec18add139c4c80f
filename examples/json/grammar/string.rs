//! The content of a string token.

use std::borrow::Cow;

/// Removes the quotes and decodes the escapes. It allocates only if there is an escape.
pub fn decode(quoted: &str) -> Result<Cow<'_, str>, String> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if let Some(control) = rest.bytes().find(|&byte| byte < b' ') {
        return Err(format!("a control character in a string must be written `\\u{control:04x}`"));
    }
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    // `\u` gives UTF-16 code units, of which two may make up one character.
    let mut units: Vec<u16> = Vec::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (unit, length) = escape(escaped)?;
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escaped[length..];
    }
    char::decode_utf16(units.into_iter().chain(rest.encode_utf16()))
        .collect::<Result<_, _>>()
        .map_err(|error| {
            format!("`\\u{:04x}` is half a surrogate pair", error.unpaired_surrogate())
        })
}

/// The code unit and the length of the escape that starts `text`, which follows a backslash.
fn escape(text: &str) -> Result<(u16, usize), String> {
    let byte: u8 = match text.chars().next().unwrap_or_default() {
        '"' => b'"',
        '\\' => b'\\',
        '/' => b'/',
        'b' => 0x08,
        'f' => 0x0c,
        'n' => b'\n',
        'r' => b'\r',
        't' => b'\t',
        'u' => {
            let digits = text.get(1..5).filter(|digits| !digits.starts_with('+'));
            let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
            return Ok((unit.ok_or("`\\u` needs four hexadecimal digits")?, 5));
        }
        '\'' => return Err("`'` needs no backslash".to_owned()),
        other => return Err(format!("unknown escape `\\{}`", other.escape_debug())),
    };
    Ok((byte.into(), 1))
}
