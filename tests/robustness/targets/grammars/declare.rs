//! Writes the items that declare a grammar's tokens, of every kind.

use crate::targets::dice::Dice;

const VARIANTS: &str = r#"{
    "a" = T::Word("a"), "b" = T::Word(word) if word == "b", "c" = T::C, "d" = T::D { .. },
    "(" = T::Open(Delim::Paren), ")" = T::Close(_), "+" = T::Sign('+'), "-" = T::Sign('-' | '~'),
    "," = T::Comma, ";" = T::Semi, NAME = T::Word(&'src str), NUMBER = T::Number { value: u8, .. },
}"#;

/// Items that a grammar with tokens in place may have, each with the tokens that it adds.
const OPTIONAL: [(&str, &[&str]); 9] = [
    (r#"token STRING = r"'([^'\\\n]|\\['n])*'";"#, &["STRING"]),
    (r##"skip COMMENT = "#.*";"##, &[]),
    (r#"skip r"(?s)/\*.*?\*/";"#, &[]),
    (r#"token FLOAT = r"[0-9]+,[0-9]*", not_before = "[,a]";"#, &["FLOAT"]),
    (r#"token RANGE = "-[^-]+-"; contextual RANGE;"#, &["RANGE"]),
    (r#"contextual "c" ")" NUMBER;"#, &[]),
    (r#"#[raw] token TEXT = r"[^();\n]+";"#, &["TEXT"]),
    (r#"layout NEWLINE INDENT DEDENT outside "(" ")";"#, &["NEWLINE", "INDENT", "DEDENT"]),
    ("scanner S { BREAK, BANGS }", &["BREAK", "BANGS"]),
];

/// The items, and the tokens that they declare besides `NAME`, `NUMBER` and literals.
pub fn tokens(dice: &mut Dice) -> (String, Vec<&'static str>) {
    let mut items = vec![dice.sometimes(3, r#"mistaken "!=" "plus" "--" for "+";"#)];
    let mut extras = Vec::new();
    if dice.one_in(6) {
        items.extend([dice.pick(&["tokens T", "lexer T"]), VARIANTS]);
        return (items.join("\n"), extras);
    }
    items.push(r#"token NAME = "[a-z]+"; #[label = "a numeral"] token NUMBER = "[0-9]+";"#);
    items.push(dice.pick(&[r#"skip r"\s+";"#, r#"skip BLANK = r"[ \t]+"; skip r"\r?\n";"#]));
    for (item, tokens) in OPTIONAL {
        if dice.one_in(5) {
            items.push(item);
            extras.extend(tokens);
        }
    }
    (items.join("\n"), extras)
}
