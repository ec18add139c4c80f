//! Finds the end of the code that a grammar embeds, in whatever language that is.

/// The length of `rest` up to and with the bracket that closes `depth` open ones.
///
/// Brackets in comments and quotes do not count. A quote that its line does not close is taken for an
/// apostrophe, as in a comment of a kind that is not known here.
pub fn closing(rest: &str, [open, close]: [u8; 2], mut depth: usize) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 0;
    // If one quote is not closed on its line, no later one of its kind there is either.
    let mut plain_until = [0, 0];
    while depth > 0 {
        let after = |ending: &str| Some(rest[at + 2..].find(ending)? + 2 + ending.len());
        at += match *bytes.get(at..)? {
            [] => return None,
            [b'\\', ..] => 2,
            [b'/', b'/', ..] => line_comment(&rest[at..], close),
            [b'/', b'*', ..] => after("*/")?,
            [quote @ (b'"' | b'\''), ..] if at >= plain_until[usize::from(quote == b'"')] => {
                quoted(&bytes[at..]).unwrap_or_else(|line| {
                    plain_until[usize::from(quote == b'"')] = at + line;
                    1
                })
            }
            [byte, ..] => {
                depth = depth + usize::from(byte == open) - usize::from(byte == close);
                1
            }
        };
    }
    Some(at)
}

/// For the `extend` of a token that is an opening brace.
pub fn block(_brace: &str, rest: &str) -> Option<usize> {
    closing(rest, *b"{}", 1)
}

/// The length of the comment that starts `text`. Only code in braces has such comments.
fn line_comment(text: &str, close: u8) -> usize {
    if close == b'}' { text.find('\n').unwrap_or(text.len()) } else { 2 }
}

/// The length of the quotation that starts `bytes`, or else that of its line.
fn quoted(bytes: &[u8]) -> Result<usize, usize> {
    let mut at = 1;
    loop {
        match bytes.get(at) {
            None | Some(b'\n') => return Err(at),
            Some(b'\\') => at += 2,
            Some(&byte) if byte == bytes[0] => return Ok(at + 1),
            Some(_) => at += 1,
        }
    }
}
