//! The grammar of EBNF, in the dialects of W3C, ISO, Wirth and plain BNF at once.

use std::collections::{HashMap, HashSet};

use super::brackets::Brackets;
use super::class::Class;
use super::long_names::{self, Joined};
use crate::draft::Note;
use crate::idioms::says_empty;
use crate::pattern::{Greed, Pattern, Repetition};
use crate::regex::Chars;
use crate::source::{Failure, Location, SourceId};

/// The most rounds of `3 * x`.
const MOST_COPIES: usize = 64;

/// What other notations write and no dialect of EBNF does.
const FOREIGN_SIGNS: [(&str, &str); 5] =
    [("<-", "PEG"), ("←", "PEG"), ("/ ", "ABNF or PEG"), ("%x", "ABNF"), ("%d", "ABNF")];

pub struct File {
    pub definitions: Vec<Definition>,
    pub comments: Vec<Location>,
    pub notes: Vec<Note>,
}

pub struct Definition {
    pub name: String,
    pub alternatives: Vec<(Expression, Location)>,
    pub at: Location,
}

pub type Expression = Pattern<(Term, Location)>;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Name(String),
    Literal(String),
    Chars(Chars),
    /// `[word]`, which is an option or a class.
    Bracketed(String),
    /// What the first matches and the second does not.
    Except(Box<[Expression; 2]>),
    /// `? any words ?`.
    Prose(String),
}

/// Reads `text`, in which the names that are `defined` may have several words.
pub fn read(source: SourceId, text: &str, defined: &HashSet<String>) -> Result<File, Failure> {
    let tree = Reader::FILE.tree(text);
    let terms = tree.root().descendants().filter(|node| node.rule() == Some("term"));
    let words = terms.filter(|term| term.children().any(|it| it.rule() == Some("name")));
    let words = Vec::from_iter(words.map(|node| node.span()));
    let Joined { text: joined, names } = long_names::join(text, &words, defined);

    let (mut definitions, notes) = parse(source, &joined, names)?;
    let mut comments: Vec<Location> = source.comments(&tree).collect();
    for definition in &mut definitions {
        describe_by_comment(definition, &mut comments, text);
    }
    Ok(File { definitions, comments, notes })
}

/// The names of the rules in `text`.
pub fn defined_names(source: SourceId, text: &str) -> Result<Vec<String>, Failure> {
    let (definitions, _) = parse(source, text, HashMap::new())?;
    Ok(definitions.into_iter().map(|it| it.name).collect())
}

fn parse(
    source: SourceId,
    text: &str,
    long_names: HashMap<usize, String>,
) -> Result<(Vec<Definition>, Vec<Note>), Failure> {
    let mut reader = Reader { source, long_names, notes: Vec::new() };
    let definitions = reader.parse_file(text).map_err(|it| failure(source, text, &it))?;
    Ok((definitions, reader.notes))
}

/// A file of no known notation is read as EBNF, so it may well be in another.
fn failure(source: SourceId, text: &str, error: &ll1::Error) -> Failure {
    let rest = &text[error.span().start..];
    match FOREIGN_SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
        Some((sign, notation)) => Failure::at(
            source.at(error.span()),
            format!("cannot read this as EBNF: `{}` looks like {notation}", sign.trim()),
        )
        .help(crate::NOTATIONS),
        None => source.unreadable("EBNF", error),
    }
}

/// In `letter = /* any letter */ .`, the comment is the definition.
fn describe_by_comment(definition: &mut Definition, comments: &mut Vec<Location>, text: &str) {
    let [(expression @ Pattern::Sequence(_), _)] = &mut definition.alternatives[..] else { return };
    let end = definition.at.after();
    let index = comments.partition_point(|comment| *comment < end);
    let Some(&at) = comments.get(index).filter(|_| *expression == Pattern::EMPTY) else { return };
    let comment = &text[at.start..at.end];
    if text[end.start..at.start].trim_matches([' ', '\t']).is_empty() && !says_empty(comment) {
        let words = comment.trim_matches(|it: char| "/*()# ".contains(it));
        *expression = Pattern::Leaf((Term::Prose(words.to_owned()), at));
        comments.remove(index);
    }
}

ll1::grammar! {
    #[max_depth(300)]
    struct Reader {
        source: SourceId,
        long_names: HashMap<usize, String>,
        notes: Vec<Note>,
    }

    pub rule file -> Vec<Definition> {
        first:definition<words> others:later_definition* =>
            [first].into_iter().chain(others.into_iter().flatten()).collect(),
    }
    /// A name of several words can only be told from the rule before it after a `;` or a `.`.
    #[prefer_first]
    rule later_definition -> Option<Definition> {
        (";" | ".") definition:definition<words>? => definition,
        definition:definition<name> => Some(definition),
    }
    rule definition<Head> -> Definition {
        at @ NUMBERING? name:Head ("::=" | "=" | ":=" | ":" | "→") alternatives:alternatives =>
            Definition { name, alternatives, at: self.source.at(at) },
    }
    rule words -> String { words:name+ => words.join(" ") }
    #[label = "a name"]
    rule name -> String {
        at @ name:NAME => self.name(at.start, name),
        name:ANGLED_NAME => name[1..name.len() - 1].to_owned(),
    }

    /// A bar before the first alternative is only for the look of it.
    #[prefer_first]
    rule alternatives -> Vec<(Expression, Location)> {
        "|"? all:list1<alternative_or_dots, "|"> => with_ranges(all)?,
    }
    rule alternative_or_dots -> Option<(Expression, Location)> {
        alternative:alternative => Some(alternative),
        "..." | "…" => None,
    }
    #[lookahead(2)]
    rule alternative -> (Expression, Location) {
        at @ items:(item ","?)* =>
            (Pattern::sequence(items.into_iter().map(|(item, _)| item)), self.source.at(at)),
    }
    rule choice -> Expression {
        all:alternatives => Pattern::choice(all.into_iter().map(|(expression, _)| expression)),
    }

    #[label = "an item"]
    #[prefer_first]
    rule item -> Expression {
        at @ item:repeated excepted:("-" repeated?)? => match excepted {
            None => item,
            // ISO's way to say "one or more" is `{ x }-`.
            Some(None) => at_least_once(item),
            Some(Some(excepted)) => self.leaf(Term::Except(Box::new([item, excepted])), at),
        },
        count:NUMBER "*" item:repeated => copies(count, item)?,
        at @ digits:NUMBER => self.leaf(Term::Literal(digits.to_owned()), at),
    }
    rule repeated -> Expression {
        item:primary suffix:suffix? => match suffix {
            Some(repetition) => item.repeat(repetition, Greed::Greedy),
            None => item,
        },
        // In `{ x }+` the braces only group.
        "{" inner:choice "}" suffix:suffix? => match suffix {
            Some(Repetition::Plus) => inner.plus(),
            _ => inner.star(),
        },
    }
    #[label = "a repetition"]
    rule suffix -> Repetition {
        "?" => Repetition::Optional,
        "*" => Repetition::Star,
        "+" => Repetition::Plus,
    }
    rule primary -> Expression {
        "(" choice ")",
        "[" inner:choice "]" => inner.optional(),
        "ε" => Pattern::EMPTY,
        at @ term:term => self.leaf(term, at),
    }
    rule term -> Term {
        name:name => Term::Name(name),
        first:literal last:((".." | "..." | "…") literal)? => match last {
            Some((_, last)) => Term::Chars(range(&first, &last)?),
            None => Term::Literal(first),
        },
        at @ text:CLASS => Term::Chars(self.class(text.trim_matches('/'), at)?),
        at @ text:BRACKETED_WORD =>
            Term::Bracketed(format!("[{}]", self.name(at.start + 1, &text[1..text.len() - 1]))),
        text:PROSE => Term::Prose(text.trim_matches(['?', '<', '>', ' ']).to_owned()),
    }
    rule literal -> String {
        quoted:STRING => unquoted(quoted),
        code:CODE_POINT => char::from_u32(u32::from_str_radix(&code[2..], 16)?)
            .ok_or("this is the number of no character")?
            .into(),
    }

    skip r"\s+";
    skip COMMENT = r"(?://|#[^xX\n])[^\n]*|#\n|/\*(?:[^*]|\*+[^*/])*\*+/|\(\*(?:[^*]|\*+[^*)])*\*+\)|<\?\w+\?>|@terminals";
    skip CONSTRAINT = r"\[ *(?i:wfc|vc):[^\]]*\]";
    #[label = "a name"]
    token NAME = r"@?[\p{L}_]\w*(?:-\w+)*";
    #[label = "a name"]
    token ANGLED_NAME = r"<\w[\w -]*>";
    #[label = "a number"]
    token NUMBER = "[0-9]+";
    #[label = "a literal"]
    token STRING = r#""[^"\n]*"|'[^'\n]*'|`[^`\n]+`|‘[^\n][^’\n]*’|“[^\n][^”\n]*”|"\\""|'\\''"#;
    #[label = "a code point"]
    token CODE_POINT = r"(?:#[xX]|U\+)[0-9A-Fa-f]+";
    scanner Brackets {
        #[label = "a set of characters"] CLASS,
        #[label = "an option"] BRACKETED_WORD,
        #[label = "a rule's number"] NUMBERING,
        #[label = "a description"] PROSE,
    }
}

impl Reader {
    fn leaf(&self, term: Term, at: ll1::Span) -> Expression {
        Pattern::Leaf((term, self.source.at(at)))
    }

    fn name(&self, start: usize, word: &str) -> String {
        self.long_names.get(&start).map_or(word, String::as_str).to_owned()
    }

    fn class(&mut self, text: &str, at: ll1::Span) -> Result<Chars, String> {
        let Class { chars, doubtful } = Class::read(text)?;
        if let Some(letter) = doubtful {
            let message = format!(
                "the backslash before `{letter}` is taken for a member of this class; if it starts an \
                 escape, give that character by its number, as in `\\u{{41}}`, and import again"
            );
            self.notes.push(Note::new(self.source.at(at), message));
        }
        Ok(chars)
    }
}

fn at_least_once(item: Expression) -> Expression {
    match item {
        Pattern::Repeat(inner, Repetition::Star, _) => inner.plus(),
        item => item.plus(),
    }
}

fn copies(count: &str, item: Expression) -> Result<Expression, String> {
    let fits = |&count: &usize| {
        count <= MOST_COPIES && count * item.descendants().count() <= MOST_COPIES * 16
    };
    let count = count.parse().ok().filter(fits).ok_or("this repeats too much to be written out")?;
    Ok(Pattern::sequence(vec![item; count]))
}

/// Makes a range of `"a" | ... | "z"`, where `None` stands for the dots.
fn with_ranges(
    all: Vec<Option<(Expression, Location)>>,
) -> Result<Vec<(Expression, Location)>, &'static str> {
    let literal = |alternative: Option<&(Expression, Location)>| match alternative
        .and_then(|it| it.0.leaf())
    {
        Some((Term::Literal(text), at)) => Ok((text.clone(), *at)),
        _ => Err("the dots must stand between two characters"),
    };
    let mut alternatives = Vec::new();
    for (index, alternative) in all.iter().enumerate() {
        alternatives.push(match alternative {
            Some(alternative) => alternative.clone(),
            None => {
                let (first, at) = literal(alternatives.last())?;
                let (last, _) = literal(all.get(index + 1).and_then(Option::as_ref))?;
                (Pattern::Leaf((Term::Chars(range(&first, &last)?), at)), at)
            }
        });
    }
    Ok(alternatives)
}

fn range(first: &str, last: &str) -> Result<Chars, &'static str> {
    match (first.parse::<char>(), last.parse::<char>()) {
        (Ok(first), Ok(last)) if first <= last => Ok(Chars::range(first.into(), last.into())),
        _ => Err("a range must go from one character to a later one"),
    }
}

/// Most dialects have no escapes, so a backslash only starts one in a literal that is nothing else.
fn unquoted(quoted: &str) -> String {
    let mut letters = quoted.chars();
    letters.next();
    letters.next_back();
    let text = letters.as_str();
    let escape = |pair: &[u8]| match pair {
        br"\n" => Some('\n'),
        br"\r" => Some('\r'),
        br"\t" => Some('\t'),
        &[b'\\', sign @ (b'\\' | b'"' | b'\'')] => Some(sign.into()),
        _ => None,
    };
    let escapes: Option<String> = text.as_bytes().chunks(2).map(escape).collect();
    escapes.filter(|_| !quoted.starts_with('`')).unwrap_or_else(|| text.to_owned())
}
