//! The grammar of a yacc or Bison file.

use ll1::Span;

use crate::draft::Note;
use crate::embedded::{block, closing};
use crate::source::{Failure, Location, SourceId};

pub struct File {
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Definition>,
    pub comments: Vec<Location>,
    /// For its embedded code.
    pub notes: Vec<Note>,
}

/// `%token`, `%left` and all other directives.
pub struct Declaration {
    pub directive: String,
    pub arguments: Vec<(Word, Location)>,
    pub at: Location,
}

pub struct Definition {
    pub name: String,
    pub alternatives: Vec<Alternative>,
    pub at: Location,
}

pub struct Alternative {
    pub words: Vec<(Word, Location)>,
    /// The token after `%prec`.
    pub precedence: Option<Word>,
    pub at: Location,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Name(String),
    /// What stands between single quotes, with its escapes read.
    Character(String),
    /// The same for double quotes.
    String(String),
    Number(String),
}

#[derive(PartialEq)]
enum Argument {
    Word(Word, Location),
    Code,
    Other,
}

enum Part {
    Word(Word, Location),
    Precedence(Word),
    Other,
}

pub fn read(source: SourceId, text: &str) -> Result<File, Failure> {
    let mut reader = Reader { source, declarations: Vec::new(), notes: Vec::new() };
    let rules = reader.parse_file(text).map_err(|error| source.unreadable("yacc", &error))?;
    let comments = source.comments(&Reader::FILE.tree(text)).collect();
    Ok(File { declarations: reader.declarations, rules, comments, notes: reader.notes })
}

ll1::grammar! {
    struct Reader {
        source: SourceId,
        declarations: Vec<Declaration>,
        notes: Vec<Note>,
    }

    pub rule file -> Vec<Definition> {
        (declaration | prologue | ";")* "%%" rules:section_item* epilogue? =>
            rules.into_iter().flatten().collect(),
    }
    rule prologue { at @ PROLOGUE => self.code(at, "the prologue") }
    rule epilogue {
        at @ text:EPILOGUE => {
            if !text[2..].trim().is_empty() {
                self.code(at.start + 2..at.end, "the epilogue");
            }
        }
    }

    rule declaration {
        at @ directive:DIRECTIVE arguments:argument* => {
            if arguments.contains(&Argument::Code) {
                self.code(at.clone(), "this code");
            }
            let at = self.source.at(at);
            let arguments = arguments.into_iter().filter_map(Argument::word).collect();
            self.declarations.push(Declaration { directive: directive.to_owned(), arguments, at });
        }
    }
    rule argument -> Argument {
        at @ word:word | "_(" word:word ")" => Argument::Word(word, self.source.at(at)),
        at @ digits:NUMBER => Argument::Word(Word::Number(digits.to_owned()), self.source.at(at)),
        CODE => Argument::Code,
        TAG | "," | "=" => Argument::Other,
    }

    rule section_item -> Option<Definition> {
        definition:definition => Some(definition),
        declaration ";" | ";" => None,
    }
    /// The `;` may be left out, so a name can be the last symbol of this rule or the head of the next.
    #[prefer_first]
    rule definition -> Definition {
        at @ name:NAME REFERENCE? ":" alternatives:list1<alternative, ";"* "|"> ";"? =>
            Definition { name: name.to_owned(), alternatives, at: self.source.at(at) },
    }
    #[lookahead(3)]
    rule alternative -> Alternative {
        at @ parts:part* => {
            let at = self.source.at(at);
            let mut alternative = Alternative { words: Vec::new(), precedence: None, at };
            for part in parts {
                match part {
                    Part::Word(word, at) => alternative.words.push((word, at)),
                    Part::Precedence(word) => alternative.precedence = Some(word),
                    Part::Other => {}
                }
            }
            alternative
        }
    }
    rule part -> Part {
        (word, at):spanned<word> REFERENCE? => Part::Word(word, self.source.at(at)),
        "%prec" word:word => Part::Precedence(word),
        "%empty" | "%expect" NUMBER | "%expect-rr" NUMBER => Part::Other,
        (at, what):foreign => {
            self.code(at, what);
            Part::Other
        }
    }
    rule foreign -> (Span, &'static str) {
        at @ ("=" | TAG)? CODE REFERENCE? => (at, "this action"),
        at @ "%?" CODE => (at, "this predicate"),
        at @ ("%dprec" NUMBER | "%merge" TAG) => (at, "this choice between two trees"),
    }
    rule word -> Word {
        name:NAME => Word::Name(name.to_owned()),
        quoted:CHARACTER => Word::Character(unquoted(quoted)),
        quoted:STRING => Word::String(unquoted(quoted)),
    }

    skip r"\s+";
    skip COMMENT = r"//[^\n]*|/\*(?:[^*]|\*+[^*/])*\*+/";
    #[label = "a name"]
    token NAME = r"[\p{L}_.][\w.-]*";
    #[label = "a directive"]
    token DIRECTIVE = r"%[A-Za-z][\w-]*";
    #[label = "a number"]
    token NUMBER = "[0-9]+|0[xX][0-9A-Fa-f]+";
    #[label = "a character"]
    token CHARACTER = r"'(?:[^'\\\n]|\\.)+'";
    #[label = "a string"]
    token STRING = r#""(?:[^"\\\n]|\\.)*""#;
    #[label = "a name in brackets"]
    token REFERENCE = r"\[\s*[\w.-]+\s*\]";
    #[label = "a type"]
    token TAG = "<", extend = |_, rest| closing(rest, *b"<>", 1);
    #[label = "an action"]
    token CODE = r"\{", extend = block;
    #[label = "`%{`"]
    token PROLOGUE = r"%\{", extend = |_, rest| Some(rest.find("%}")? + 2);
    #[label = "`%%`"]
    token EPILOGUE = "%%", extend = |_, rest| Some(rest.len());
    contextual EPILOGUE "%expect" "%expect-rr";
}

impl Reader {
    fn code(&mut self, at: Span, what: &str) {
        self.notes.push(Note::code(self.source.at(at), what));
    }
}

impl Argument {
    fn word(self) -> Option<(Word, Location)> {
        if let Self::Word(word, at) = self { Some((word, at)) } else { None }
    }
}

/// The text of a character or string of C.
fn unquoted(quoted: &str) -> String {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        text += before;
        let (digits, radix, most) = match escape.split_at_checked(1) {
            Some(("x" | "U", digits)) => (digits, 16, 8),
            Some(("u", digits)) => (digits, 16, 4),
            _ => (escape, 8, 3),
        };
        let length = digits.chars().take(most).take_while(|it| it.is_digit(radix)).count();
        if let Ok(number) = u32::from_str_radix(&digits[..length], radix) {
            text.push(char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER));
            rest = &digits[length..];
            continue;
        }
        let mut letters = escape.chars();
        text.extend(letters.next().map(|letter| match "abfnrtv".find(letter) {
            Some(index) => char::from(b"\x07\x08\x0c\n\r\t\x0b"[index]),
            None => letter,
        }));
        rest = letters.as_str();
    }
    text + rest
}
