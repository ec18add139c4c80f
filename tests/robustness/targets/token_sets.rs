//! Random sets of tokens, and texts for them.

use ll1_grammar::written::Grammar;

use super::dice::Dice;

/// With the Kelvin sign and the long s, which are `k` and `s` in another letter case.
const PIECES: [&str; 30] = [
    "a",
    "b",
    "k",
    "s",
    "A",
    "K",
    "0",
    "1",
    "_",
    " ",
    "\n",
    "+",
    "-",
    "=",
    "<",
    ".",
    "/",
    "é",
    "É",
    "\u{212a}",
    "ſ",
    "\u{a0}",
    "ab",
    "         ",
    "*",
    "'",
    "\\",
    "😀",
    "abkabkabkabkabka",
    "0101010101",
];
const CLASSES: [&str; 22] = [
    "[a-z]",
    "[a-zA-Z_]",
    "[a-zA-Z0-9_]",
    "[0-9]",
    r"\s",
    " ",
    r"[ \n]",
    "a",
    "[ab]",
    "[a-zé]",
    "(?i:[a-z])",
    "[^a ]",
    "[+=<-]",
    "=",
    "/",
    "é",
    "(?-u:[a-k])",
    "(?:ab|=)",
    "(?:a*b|ba)",
    ".",
    "(?:[^=]|=[^<])",
    "(?:[0-9]_?)",
];
const COUNTS: [&str; 8] = ["+", "+", "*", "", "", "?", "{2}", "+?"];

/// Tokens of the kinds that real languages have.
const USUAL: [&str; 8] = [
    r"'([^'\\]|\\.)*'",
    "'([^']|'')*'",
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"(?s)/\*.*?\*/",
    "//.*",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([aA][+-]?[0-9]+)?",
    r"[\p{L}_]\w*",
    "[a-zA-Z_][a-zA-Z0-9_]*",
];

/// The inside of a `grammar!` call, which may be in error. Its struct is `G`.
pub fn grammar(dice: &mut Dice) -> String {
    let literal =
        |dice: &mut Dice| format!("{:?}", dice.several(3, |it| it.pick(&PIECES)).concat());
    let mut names = dice.several(12, literal);
    // These have no other case in a literal, but the reference would give them one.
    names.iter_mut().for_each(|name| *name = name.replace(['\u{212a}', 'ſ'], "é"));
    let mut lines = vec![format!("{}struct G;", dice.sometimes(3, "#[ignore_case] "))];
    for index in 0..dice.below(11) {
        let first = dice.pick(&CLASSES);
        let regex = match dice.below(5) {
            0 => format!("{first}+"),
            1 => format!("{first}{}*", dice.pick(&CLASSES)),
            2 => format!("({first}{})", dice.pick(&["", "+", "{1,2}", "+?"])),
            3 => dice.pick(&USUAL).to_owned(),
            _ => {
                let rest = dice.several(2, |it| [it.pick(&CLASSES), it.pick(&COUNTS)].concat());
                format!("{first}{}{}", rest.concat(), dice.pick(&["", "", "$", r"(?-u:\b)"]))
            }
        };
        if dice.one_in(3) {
            lines.push(format!("skip {regex:?};"));
        } else {
            lines.push(format!("token T{index} = {regex:?};"));
            names.push(format!("T{index}"));
        }
    }
    format!("{}\npub rule all {{ {} }}", lines.join("\n"), names.join(" "))
}

pub fn source(dice: &mut Dice, grammar: &Grammar) -> String {
    let literals: Vec<&str> =
        grammar.terminals.iter().flat_map(|it| it.literal.as_deref()).collect();
    let pieces = dice.several(40, |dice| match dice.below(4) {
        0 => dice.pick(&literals).to_owned(),
        1 => dice.pick(&literals).to_uppercase(),
        _ => dice.pick(&PIECES).to_owned(),
    });
    pieces.concat()
}
