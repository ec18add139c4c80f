//! The mistakes that people make, as edits of the text.

use std::ops::Range;

use fastrand::Rng;

use crate::document::Document;

pub struct Kind {
    pub name: &'static str,
    pub nature: Nature,
    pub make: Make,
}

/// Makes the mistake at a token, if it can be made there.
pub type Make = fn(&Document<'_>, usize, &mut Rng) -> Option<Mistake>;

/// What can be asked of a parser that meets the mistake.
#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// The very tokens can be restored.
    Plain,
    /// So can they, and the opener can be named.
    MissingCloser,
    /// A string can be restored, though not which quotes it had.
    Quotes,
    /// A string can be restored, though not its content.
    Escape,
    /// Nothing shows what the rest of the line would have been.
    HalfTyped,
    /// Nothing shows which side is wanted. One error is right, and so is one for each marker.
    Conflict,
}

/// Text to put in place of a span of the document.
pub struct Mistake {
    pub span: Range<usize>,
    pub text: String,
}

impl Kind {
    pub const fn new(name: &'static str, nature: Nature, make: Make) -> Kind {
        Kind { name, nature, make }
    }

    pub fn can_be_restored(&self) -> bool {
        !matches!(self.nature, Nature::HalfTyped | Nature::Conflict)
    }
}

fn put(span: Range<usize>, text: impl Into<String>) -> Option<Mistake> {
    Some(Mistake { span, text: text.into() })
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// One of `closers` on a line of its own goes, and takes its line with it.
pub fn missing_line(document: &Document<'_>, at: usize, closers: &[&str]) -> Option<Mistake> {
    require(closers.contains(&document.terminal(at)) && document.is_alone(at, ""))?;
    put(document.line(at), "")
}

/// A line `},` goes, or only its closer.
pub fn missing_before_comma(document: &Document<'_>, at: usize, rng: &mut Rng) -> Option<Mistake> {
    require(matches!(document.terminal(at), "}" | "]") && document.is_alone(at, ","))?;
    put(if rng.bool() { document.line(at) } else { document.span(at) }, "")
}

/// A closer is typed twice, or is left over, further in, from a block that was removed.
pub fn extra_closer(document: &Document<'_>, at: usize, rng: &mut Rng) -> Option<Mistake> {
    let closer = document.terminal(at);
    require(matches!(closer, "}" | "]" | "end"))?;
    require(document.is_alone(at, "") || document.is_alone(at, ","))?;
    let indentation = document.indentation(at - rng.usize(..2));
    let start = document.line(at).start;
    put(start..start, format!("{indentation}{closer}\n"))
}

/// The token `terminal` is left out. A blank keeps two words from fusing.
pub fn missing(document: &Document<'_>, at: usize, terminal: &str) -> Option<Mistake> {
    require(document.terminal(at) == terminal)?;
    let span = document.span(at);
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let fuses = document.text[..span.start].ends_with(is_word)
        && document.text[span.end..].starts_with(is_word);
    put(span, if fuses { " " } else { "" })
}

pub fn mistaken(document: &Document<'_>, at: usize, right: &str, wrong: &str) -> Option<Mistake> {
    require(document.terminal(at) == right)?;
    put(document.span(at), wrong)
}

/// A comma follows the last item before one of `closers`.
pub fn trailing_comma(document: &Document<'_>, at: usize, closers: &[&str]) -> Option<Mistake> {
    require(closers.contains(&document.terminal(at + 1)))?;
    require(!matches!(document.terminal(at), "(" | "[" | "{"))?;
    let end = document.span(at).end;
    put(end..end, ",")
}

pub fn unclosed_string(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    document.quoted(at)?;
    let end = document.span(at).end;
    put(end - 1..end, "")
}

/// A backslash as in a regex or a Windows path.
pub fn bad_escape(document: &Document<'_>, at: usize, rng: &mut Rng) -> Option<Mistake> {
    let content = document.quoted(at).filter(|content| !content.contains('\\'))?;
    let (offset, _) = rng.choice(content.char_indices().collect::<Vec<_>>())?;
    let place = document.span(at).start + 1 + offset;
    put(place..place, rng.choice([r"\d", r"\s", r"\.", r"\(", r"\-", r"\U"])?)
}

/// A word processor has curled both quotes.
pub fn smart_quotes(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    let content = document.quoted(at)?;
    let is_double = document.tokens[at].text.starts_with('"');
    put(document.span(at), if is_double { format!("“{content}”") } else { format!("‘{content}’") })
}

pub fn single_quotes(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    let content = document.quoted(at).filter(|content| !content.contains(['\'', '"']))?;
    put(document.span(at), format!("'{content}'"))
}

pub fn bare_key(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    require(document.terminal(at + 1) == ":")?;
    put(document.span(at), document.quoted(at).filter(|key| key.starts_with(char::is_alphabetic))?)
}

/// Two letters are swapped, one is dropped or doubled, or the first is a capital.
pub fn misspelt_keyword(document: &Document<'_>, at: usize, rng: &mut Rng) -> Option<Mistake> {
    let keyword = document.terminal(at);
    require(keyword.len() > 2 && keyword.bytes().all(|byte| byte.is_ascii_lowercase()))?;
    let mut letters: Vec<char> = keyword.chars().collect();
    let place = rng.usize(1..letters.len());
    match rng.usize(..4) {
        0 => letters.swap(place - 1, place),
        1 => drop(letters.remove(place)),
        2 => letters.insert(place, letters[place]),
        _ => letters[0].make_ascii_uppercase(),
    }
    put(document.span(at), String::from_iter(letters))
}

/// A comment as in JavaScript, at the end of a line or on the next.
pub fn comment(document: &Document<'_>, at: usize, rng: &mut Rng) -> Option<Mistake> {
    require(at + 1 < document.tokens.len() && document.ends_line(at))?;
    let words = rng.choice(["optional", "TODO: check this", "in seconds, 0 for none"])?;
    let comment =
        if rng.usize(..4) == 0 { format!("/* {words} */") } else { format!("// {words}") };
    let gap = if rng.bool() { " " } else { &format!("\n{}", document.indentation(at + 1)) };
    let end = document.span(at).end;
    put(end..end, format!("{gap}{comment}"))
}

/// The line stops after a token, and lacks more than a comma, which is a kind of its own.
pub fn half_typed_line(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    let last = (at..).find(|&last| document.ends_line(last)).filter(|&last| last > at)?;
    require(last > at + 1 || document.terminal(last) != ",")?;
    put(document.span(at).end..document.span(last).end, "")
}

/// Two branches have changed a name or a value on one line.
pub fn merge_conflict(document: &Document<'_>, at: usize, _: &mut Rng) -> Option<Mistake> {
    let other = match document.terminal(at) {
        "NAME" => "other",
        "NUMBER" => "42",
        _ => document.quoted(at).and(Some("\"other\""))?,
    };
    let (text, line, span) = (document.text, document.line(at), document.span(at));
    let ours = Some(&text[line.clone()]).filter(|ours| ours.ends_with('\n'))?;
    let theirs = [&text[line.start..span.start], other, &text[span.end..line.end]].concat();
    put(line, format!("<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> feature\n"))
}
