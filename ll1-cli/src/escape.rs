//! Keeps the text of a grammar plain text wherever it is copied to.
//!
//! A doc comment or a regex can hold any character. Some of those are errors in a Rust comment or in
//! XML, so they are shown as the escapes that Rust has for them. Literals arrive escaped already.

/// `text` on one line, with each troublesome character as an escape such as `\r` or `\u{202e}`.
pub fn line(text: &str) -> String {
    escape_if(text, is_troublesome)
}

/// Like [`line()`], but line feeds and tabs stay as they are.
pub fn lines(text: &str) -> String {
    escape_if(text, |letter| is_troublesome(letter) && !matches!(letter, '\n' | '\t'))
}

fn escape_if(text: &str, needs_escape: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        if needs_escape(letter) {
            escaped.extend(letter.escape_debug());
        } else {
            escaped.push(letter);
        }
    }
    escaped
}

fn is_troublesome(letter: char) -> bool {
    let changes_direction = matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let separates_lines = matches!(letter, '\u{2028}' | '\u{2029}');
    let is_not_xml = matches!(letter, '\u{fffe}' | '\u{ffff}');
    letter.is_control() || changes_direction || separates_lines || is_not_xml
}
