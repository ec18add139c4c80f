//! The grammar of EBNF, in the dialects of W3C, ISO, Wirth and plain BNF at once.

use super::brackets::{Brackets, class};
use crate::idioms::says_empty;
use crate::pattern::{Greed, Pattern, Repetition};
use crate::regex::Chars;
use crate::source::{Failure, Location, SourceId};

/// The most rounds of `3 * x`.
const MOST_COPIES: usize = 64;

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

/// The definitions of a file, and the places of its comments.
pub fn read(source: SourceId, text: &str) -> Result<(Vec<Definition>, Vec<Location>), Failure> {
    let mut definitions =
        Reader { source }.parse_file(text).map_err(|it| source.unreadable("EBNF", &it))?;
    let mut comments: Vec<Location> = source.comments(&Reader::FILE.tree(text)).collect();
    for definition in &mut definitions {
        describe_by_comment(definition, &mut comments, text);
    }
    Ok((definitions, comments))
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
        name:NAME => name.to_owned(),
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
            Some(None) => with_repetition(item, Repetition::Plus),
            Some(Some(excepted)) => self.leaf(Term::Except(Box::new([item, excepted])), at),
        },
        count:NUMBER "*" item:primary => copies(count, item)?,
        at @ digits:NUMBER => self.leaf(Term::Literal(digits.to_owned()), at),
    }
    rule repeated -> Expression {
        item:primary suffix:suffix? => match suffix {
            Some(repetition) => with_repetition(item, repetition),
            None => item,
        }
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
        "{" inner:choice "}" => inner.star(),
        "ε" => Pattern::EMPTY,
        at @ term:term => self.leaf(term, at),
    }
    rule term -> Term {
        name:name => Term::Name(name),
        first:literal last:((".." | "..." | "…") literal)? => match last {
            Some((_, last)) => Term::Chars(range(&first, &last)?),
            None => Term::Literal(first),
        },
        text:CLASS => Term::Chars(class(text.trim_matches('/'))?),
        text:BRACKETED_WORD => Term::Bracketed(text.to_owned()),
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
}

/// In `{ x }+` the braces only group.
fn with_repetition(item: Expression, repetition: Repetition) -> Expression {
    match item {
        Pattern::Repeat(inner, Repetition::Star, _) if repetition == Repetition::Plus => {
            inner.plus()
        }
        item => item.repeat(repetition, Greed::Greedy),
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
