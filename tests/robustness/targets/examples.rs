//! The example parsers, in every mode, on any bytes.

#![allow(dead_code, unused_imports, reason = "the examples' programs use what this does not")]

#[path = "../../../examples/calc/grammar.rs"]
pub mod calc;
#[path = "../../../examples/indent/grammar.rs"]
pub mod indent;
#[path = "../../../examples/json/grammar/mod.rs"]
pub mod json;
#[path = "../../../examples/lua/grammar/mod.rs"]
pub mod lua;
#[path = "../../../examples/minilang/grammar/mod.rs"]
pub mod minilang;
#[path = "../../../examples/template/grammar/mod.rs"]
pub mod template;
#[path = "../../../examples/toml/grammar/mod.rs"]
pub mod toml;

use ll1::{Error, ErrorKind, Terminal, Tree};
use ll1_runtime::Source;

use super::dice::Dice;
use super::invariants::{describe, edits_fit, essence, is_lossless, is_syntax_error};
use calc::Calc;
use indent::Settings;
use json::Json;
use lua::Lua;
use minilang::Minilang;
use template::Template;
use toml::Toml;

/// Takes a text, and an offset for `expected_at`.
type Test = fn(&[u8], usize);

/// Each language, as a valid text and the test of any text.
const LANGUAGES: [(&str, Test); 7] = [
    ("x = -(1.5 + 2e3) * 4 ^ -2 / (3 - 1)", calc),
    (include_str!("../../../examples/json/sample.json"), json),
    (include_str!("../../../examples/minilang/primes.mini"), minilang),
    (include_str!("../../../examples/lua/sample.lua"), lua),
    (include_str!("../../../examples/indent/sample.conf"), indent),
    (include_str!("../../../examples/template/sample.txt"), template),
    (include_str!("../../../examples/toml/sample.toml"), toml),
];

/// What lexers and messages may trip over.
const ODDITIES: [&[u8]; 22] = [
    b"\"",
    b"\\",
    b"\r\n",
    b"\t",
    b"\0",
    b"\xff",
    b"\xe2\x82",
    b"\xef\xbb\xbf",
    b"\xc3\xa9",
    b"\xf0\x9f\xa6\x80",
    b"--[==[",
    b"(",
    b"[",
    b"{",
    b"\\u{d800}",
    b"99999999999999999999",
    b"!=",
    b"'",
    b"/*",
    b"\n  ",
    b"\xe2\x80\x9c",
    b"\n<<<<<<< a\nb\n=======\nc\n>>>>>>> d\n",
];

pub fn run(bytes: &[u8]) {
    let mut dice = Dice::new(bytes);
    let (sample, test) = dice.pick(&LANGUAGES);
    if dice.below(4) == 0 {
        let offset = dice.below(256);
        return test(dice.rest(), offset);
    }
    let is_word = |a: &u8, b: &u8| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric();
    let mut words: Vec<&[u8]> = sample.as_bytes().chunk_by(is_word).collect();
    for _ in 0..=dice.below(4) {
        dice.mutate(&mut words, |dice| dice.pick(&ODDITIES));
    }
    let source = words.concat();
    test(&source, dice.below(source.len() + 2));
}

/// Tests a parser whose lexer reads `$source`.
macro_rules! test_modes {
    ($parser:expr, $parse:ident, $recover:ident, $rule:expr, $source:expr, $offset:expr) => {{
        let source = $source;
        let (value, errors) = $parser.$recover(source);
        Modes {
            parsed: $parser.$parse(source).map(drop),
            recovered: (value.is_some(), errors),
            checked: $rule.check(source),
            tree: $rule.tree(source),
            expected_at: &|offset| $rule.expected_at(source, offset),
        }
        .agree($offset)
    }};
}

fn calc(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Calc::default(), parse_line, recover_line, Calc::LINE, &*text, offset);
}

fn json(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Json, parse_value, recover_value, Json::VALUE, &*text, offset);
}

fn minilang(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Minilang, parse_program, recover_program, Minilang::PROGRAM, &*text, offset);
}

fn lua(bytes: &[u8], offset: usize) {
    test_modes!(Lua::default(), parse_chunk, recover_chunk, Lua::CHUNK, bytes, offset);
}

fn indent(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Settings, parse_file, recover_file, Settings::FILE, &*text, offset);
}

fn template(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Template, parse_parts, recover_parts, Template::PARTS, &*text, offset);
}

fn toml(bytes: &[u8], offset: usize) {
    let text = String::from_utf8_lossy(bytes);
    test_modes!(Toml::default(), parse_file, recover_file, Toml::FILE, &*text, offset);
}

/// The outcomes of one parser on one text.
struct Modes<'a, S: ?Sized> {
    parsed: Result<(), Error>,
    /// Whether there is a value, and the errors.
    recovered: (bool, Vec<Error>),
    checked: Vec<Error>,
    tree: Tree<S>,
    expected_at: &'a dyn Fn(usize) -> Vec<Terminal>,
}

impl<S: Source + ?Sized> Modes<'_, S> {
    fn agree(self, offset: usize) {
        let Self { parsed, recovered: (has_value, recovered), checked, tree, expected_at } = self;
        let source = tree.source().as_ref();
        let shown = source.escape_ascii();
        is_lossless(&tree, source);
        edits_fit(&checked, tree.source());
        let syntax = describe(&checked, source);
        assert_eq!(describe(tree.errors(), source), syntax, "{shown}");

        let first = parsed.as_ref().err();
        assert_eq!(recovered.first().map(essence), first.map(essence), "{shown}");
        assert!(has_value || first.is_some(), "{shown}");
        let all = describe(&recovered, source);
        if recovered.iter().all(|error| error.kind() != ErrorKind::Action) {
            assert_eq!(all, syntax, "{shown}");
        }

        // Something can always come next, unless recovery has given up, or a string or comment is open.
        let gave_up = !checked.iter().all(is_syntax_error);
        let may_give_up = gave_up || checked.len() > 50;
        let may_be_none = may_give_up || may_be_open(&source[..offset.min(source.len())]);
        assert!(!expected_at(offset).is_empty() || may_be_none, "{shown} at {offset}");
    }
}

/// Whether `text` could end inside a string or a comment of one of the examples.
fn may_be_open(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(text);
    let line = text.rsplit('\n').next().unwrap_or_default();
    ["\"", "'", "#", "//", "--"].iter().any(|opener| line.contains(opener))
        || ["/*", "{#", "[[", "[=", "\"\"\"", "'''", "\\"]
            .iter()
            .any(|opener| text.contains(opener))
}
