//! The grammar of a `.g4` file.

use ll1::Span;

use super::escapes;
use super::syntax::{Alternative, Atom, Command, Definition, Element, File, Item, Kind, Setting};
use crate::draft::Note;
use crate::embedded::{block, closing};
use crate::pattern::{Greed, Pattern, Repetition};
use crate::source::{Failure, Location, SourceId, Sources};

pub fn read(sources: &Sources, source: SourceId) -> Result<File, Failure> {
    let text = &sources.get(source).text;
    let mut reader = Reader { source, notes: Vec::new() };
    let (kind, name, at, items) =
        reader.parse_file(text).map_err(|error| source.unreadable("ANTLR 4", &error))?;
    let is_for_readers = |&at: &Location| !sources.text(at).starts_with("// $antlr-format");
    let comments = source.comments(&Reader::FILE.tree(text)).filter(is_for_readers).collect();
    Ok(File { kind, name, at: source.at(at), items, comments, notes: reader.notes })
}

ll1::grammar! {
    #[max_depth(300)]
    struct Reader {
        source: SourceId,
        notes: Vec<Note>,
    }

    pub rule file -> (Kind, String, Span, Vec<Item>) {
        at @ kind:kind "grammar" name:name ";" items:item* =>
            (kind, name, at, items.into_iter().flatten().collect()),
    }
    rule kind -> Kind { "lexer" => Kind::Lexer, "parser" => Kind::Parser, () => Kind::Combined }

    rule item -> Option<Item> {
        settings:options => Some(Item::Options(settings)),
        "import" names:list1<imported, ","> ";" => Some(Item::Imports(names)),
        (TOKENS | CHANNELS) list_trailing<name, ","> "}" => None,
        named_action => None,
        "mode" name:name ";" => Some(Item::Mode(name)),
        definition:(parser_rule | lexer_rule) => Some(Item::Definition(definition)),
    }
    rule imported -> (String, Span) {
        at @ name:name real:("=" name)? => (real.unwrap_or(name), at),
    }
    rule options -> Vec<Setting> { OPTIONS settings:(setting ";")* "}" => settings }
    rule setting -> Setting {
        at @ name:name "=" value:text<value> =>
            Setting { name, value: value.trim_matches('\'').to_owned(), at: self.source.at(at) },
    }
    rule value { list1<name, ".">, STRING, CODE, NUMBER }
    rule named_action {
        at @ "@" (name | "lexer" | "parser") ("::" name)? CODE => self.code(at, "this code"),
    }

    rule parser_rule -> Definition {
        at @ ("public" | "private" | "protected")? name:RULE_NAME signature settings:prequel*
            ":" alternatives:alternatives ";" handler* =>
        {
            let at = self.source.at(at);
            let settings = settings.concat();
            Definition { name: name.to_owned(), at, is_fragment: false, settings, alternatives }
        }
    }
    rule signature {
        at @ ARGUMENTS? ("returns" ARGUMENTS)? ("throws" list1<name, ",">)? ("locals" ARGUMENTS)? => {
            if !at.is_empty() {
                self.code(at, "this declaration of a rule's variables");
            }
        }
    }
    rule prequel -> Vec<Setting> { options, named_action => Vec::new() }
    rule handler {
        at @ ("catch" ARGUMENTS | "finally") CODE => self.code(at, "this exception handler"),
    }
    rule lexer_rule -> Definition {
        at @ fragment:"fragment"? name:TOKEN_NAME settings:options? ":" alternatives:alternatives ";" =>
            Definition {
                name: name.to_owned(),
                at: self.source.at(at),
                is_fragment: fragment.is_some(),
                settings: settings.unwrap_or_default(),
                alternatives,
            },
    }

    rule alternatives -> Vec<Alternative> { list1<alternative, "|"> }
    rule alternative -> Alternative {
        at @ options:element_options? elements:element* commands:("->" list1<command, ",">)?
            label:("#" name)? => Alternative
        {
            elements: elements.into_iter().flatten().collect(),
            is_right_associative: options == Some(true),
            commands: commands.unwrap_or_default(),
            label,
            at: self.source.at(at),
        }
    }
    rule command -> Command {
        name:text<name | "mode"> argument:("(" text<name | NUMBER> ")")? =>
            Command::new(name, argument)?,
    }

    #[label = "an element"]
    rule element -> Option<Element> {
        element:labelled suffix:suffix? => Some(match suffix {
            Some((repetition, greed)) => Pattern::Repeat(Box::new(element), repetition, greed),
            None => element,
        }),
        at @ CODE is_predicate:"?"? element_options? => {
            self.code(at, if is_predicate.is_some() { "this predicate" } else { "this action" });
            None
        }
    }
    #[label = "a repetition"]
    rule suffix -> (Repetition, Greed) {
        repetition:repetition lazy:"?"? => (repetition, lazy.map_or(Greed::Greedy, |_| Greed::Lazy)),
    }
    rule repetition -> Repetition {
        "?" => Repetition::Optional,
        "*" => Repetition::Star,
        "+" => Repetition::Plus,
    }
    #[lookahead(2)]
    rule labelled -> Element { name ("=" | "+=") element:primary => element, primary }
    rule primary -> Element {
        at @ atom:atom options:element_options? => {
            if options == Some(true) {
                let message = "ANTLR 4 ignores `assoc` on a token, so this operator groups to the left";
                self.notes.push(Note::new(self.source.at(at.clone()), message));
            }
            Pattern::Leaf((atom, self.source.at(at)))
        }
        at @ "~" element:primary => Pattern::Leaf((Atom::Not(Box::new(element)), self.source.at(at))),
        "(" (prequel* ":")? alternatives:alternatives ")" => Alternative::group(alternatives)?,
    }
    rule atom -> Atom {
        name:TOKEN_NAME => Atom::Name(name.to_owned()),
        name:RULE_NAME arguments:spanned<ARGUMENTS>? => {
            if let Some((_, at)) = arguments {
                self.code(at, "this argument");
            }
            Atom::Name(name.to_owned())
        }
        first:STRING last:(".." STRING)? => match last {
            Some(last) => Atom::Set(escapes::range(first, last)?),
            None => Atom::Literal(escapes::string(first)?),
        },
        set:SET => Atom::Set(escapes::set(set)?),
        "." => Atom::Any,
    }
    /// Whether `assoc = right` is among them.
    #[label = "options"]
    rule element_options -> bool {
        "<" options:list1<(list1<name, "."> ("=" text<value>)?), ","> ">" =>
            options.iter().any(|(name, value)| name[..] == ["assoc"] && *value == Some("right")),
    }
    #[label = "a name"]
    rule name -> String { name:(RULE_NAME | TOKEN_NAME) => name.to_owned() }

    skip r"\s+";
    skip COMMENT = r"//[^\n]*|/\*(?:[^*]|\*+[^*/])*\*+/";
    #[label = "`options {`"]
    token OPTIONS = r"options\s*(?://[^\n]*\n\s*)*\{";
    #[label = "`tokens {`"]
    token TOKENS = r"tokens\s*(?://[^\n]*\n\s*)*\{";
    #[label = "`channels {`"]
    token CHANNELS = r"channels\s*(?://[^\n]*\n\s*)*\{";
    #[label = "the name of a token"]
    token TOKEN_NAME = r"\p{Lu}\w*";
    #[label = "the name of a rule"]
    token RULE_NAME = r"[\p{L}--\p{Lu}]\w*";
    #[label = "a number"]
    token NUMBER = "[0-9]+";
    #[label = "a literal"]
    token STRING = r"'(?:[^'\\\n]|\\.)*'";
    #[label = "an action"]
    token CODE = r"\{", extend = block;
    #[label = "arguments"]
    token ARGUMENTS = r"\[(?:[^\]\\]|\\.)*\]", extend = nested_arguments;
    #[label = "a set of characters"]
    token SET = r"\[(?:[^\]\\\n]|\\.)*\]";
    contextual ARGUMENTS;
}

impl Reader {
    fn code(&mut self, at: Span, what: &str) {
        self.notes.push(Note::code(self.source.at(at), what));
    }
}

/// The regex stops at the first `]`, which in `[int[] sizes]` is not the last.
fn nested_arguments(matched: &str, rest: &str) -> Option<usize> {
    closing(rest, *b"[]", matched.matches('[').count() - 1)
}
