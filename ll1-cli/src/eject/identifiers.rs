//! Rust names for tokens and nonterminals.

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::{Grammar, TerminalId};

use crate::unique::UniqueNames;
use crate::view::View;

const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \t\n";
/// The name of each of [`SIGNS`], in their order.
const SIGN_NAMES: &str = "Bang Quote Hash Dollar Percent Ampersand Apostrophe OpenParen CloseParen \
    Star Plus Comma Minus Dot Slash Colon Semicolon Less Equals Greater Question At OpenBracket \
    Backslash CloseBracket Caret Underscore Backtick OpenBrace Bar CloseBrace Tilde Space Tab \
    Newline";

/// The variants of the `Token` enum.
pub fn variants(grammar: &Grammar) -> IndexVec<TerminalId, String> {
    let mut names = UniqueNames::identifiers();
    let variants = grammar.terminals.entries().map(|(id, terminal)| {
        let name = match &terminal.literal {
            _ if id == TerminalId::END => "EndOfInput".into(),
            Some(text) => camel_case(text),
            None => camel_case(&terminal.name),
        };
        let is_identifier = name.starts_with(char::is_alphabetic) && name != "Self";
        names.claim(&if is_identifier { name } else { format!("Token{name}") }, "")
    });
    variants.collect()
}

/// What follows `parse_` in the name of each function.
pub fn stems(view: &View<'_>) -> IndexVec<NonterminalId, String> {
    let mut names = UniqueNames::identifiers();
    view.names.map(|name| {
        let name = with_ascii_arguments(name).to_lowercase().replace('\'', " rest ");
        let words = name.split(|letter: char| !letter.is_alphabetic() && !letter.is_ascii_digit());
        let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        match stem.as_str() {
            // No function is written for what rewriting has left behind.
            "" if name.is_empty() => stem,
            "" => names.claim("rule", "_"),
            _ => names.claim(&stem, "_"),
        }
    })
}

/// `name` with a blank for each character of its arguments that is not ASCII. The rule's own name is
/// an identifier already, but a literal can hold letters that none may, such as `Ⓐ`.
fn with_ascii_arguments(name: &str) -> String {
    let (rule, arguments) = name.split_once('<').unwrap_or((name, ""));
    let arguments = arguments.replace(|letter: char| !letter.is_ascii(), " ");
    format!("{rule} {arguments}").trim_end().to_owned()
}

fn camel_case(text: &str) -> String {
    let has_words = text.contains(|letter: char| letter.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut starts_word = true;
    for letter in text.chars() {
        match SIGNS.find(letter).and_then(|index| SIGN_NAMES.split(' ').nth(index)) {
            _ if letter.is_ascii_alphanumeric() && starts_word => {
                name.push(letter.to_ascii_uppercase())
            }
            _ if letter.is_ascii_alphanumeric() => name.push(letter.to_ascii_lowercase()),
            _ if has_words && matches!(letter, '_' | ' ') => {}
            Some(sign) => name += sign,
            None => name += &format!("U{:04x}", u32::from(letter)),
        }
        starts_word = !letter.is_ascii_alphanumeric();
    }
    name
}
