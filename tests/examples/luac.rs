//! The Lua grammar against the reference implementation. `.ci/lua-corpus` makes `$LL1_LUA`.

use std::fs;
use std::process::Command;

use fastrand::Rng;

use crate::lua_example::Lua;
use crate::lua_example::tree::Exp;
use crate::lua_grammar::{INVALID, VALID, is_valid};
use crate::run::{Outcome, data, run, write};

/// Parts of what `luac` says against programs that the grammar allows.
const NOT_SYNTAX: [&str; 7] = [
    "break outside loop",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "outside a vararg function",
    "attempt to assign to const",
    "multiple to-be-closed",
];

/// What mutants gain.
const WORDS: &str = r#"and break do else elseif end for function goto if in local nil not repeat
    return then until while + - // ^ # ~ << <= < > == = ( ) { } [ ] :: ; : , . .. ... <const>
    x 1 0x 1e " ' \ \z [[ ]] [=[ -- --[[ (f) é"#;

#[test]
#[ignore = "needs luac5.4, and Lua files in $LL1_LUA"]
fn agrees_on_the_corpus() {
    let (mut valid, mut invalid) = (0, 0);
    for path in data("LL1_LUA", "", "lua") {
        let verdict = luac(&fs::read(&path).unwrap()).unwrap();
        assert_eq!(run("lua", [&path], "").code, Some(i32::from(!verdict)), "{}", path.display());
        *(if verdict { &mut valid } else { &mut invalid }) += 1;
    }
    // The counts of Debian 12.
    assert_eq!((valid, invalid), (500, 6));
}

#[test]
#[ignore = "needs luac5.4, and Lua files in $LL1_LUA"]
fn agrees_on_mutants_of_the_corpus() {
    let mut random = Rng::with_seed(1);
    let (mut valid, mut invalid, mut undecided) = (0, 0, 0);
    for path in data("LL1_LUA", "", "lua") {
        let original = fs::read(&path).unwrap();
        for _ in 0..10 {
            let mutant = mutate(&original, &mut random);
            let Some(verdict) = luac(&mutant) else {
                undecided += 1;
                continue;
            };
            assert_eq!(is_valid(&mutant), verdict, "{}", write("mutant.lua", &mutant).display());
            *(if verdict { &mut valid } else { &mut invalid }) += 1;
        }
    }
    println!("{valid} valid, {invalid} invalid, {undecided} with a complaint that is not syntax");
    assert!(valid > 1000 && invalid > 1000 && undecided < 100);
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_on_the_written_cases() {
    for source in [VALID, INVALID].concat() {
        assert_eq!(luac(source), Some(is_valid(source)), "{}", source.escape_ascii());
    }
}

#[test]
#[ignore = "needs lua5.4"]
fn agrees_on_the_values_of_random_literals() {
    let digits = "0|1|9|99999999999|.|.|e|E-|e+|p|P-|a|F|x|_";
    let text = "\\|\\|\\|\\u{|\\x|}|0|25|7FFFFFF|f|n|z| |\n|\r|'|\"|]|=|é";
    let shapes = [("1", digits, ""), (".", digits, ""), ("0x", digits, "")].into_iter().chain([
        ("'", text, "'"),
        ("\"", text, "\""),
        ("[[", text, "]]"),
        ("[=[", text, "]=]"),
    ]);
    let mut script = String::from(
        "local function check(source, expected)
            local chunk = load(source)
            local value = chunk and chunk()
            assert(value == expected and tostring(value) == tostring(expected), source)
        end\n",
    );
    let mut random = Rng::with_seed(1);
    let quote = |bytes: &[u8]| {
        format!("'{}'", String::from_iter(bytes.iter().map(|byte| format!("\\{byte:03}"))))
    };
    for (open, pieces, close) in shapes.cycle().take(50_000) {
        let pieces: Vec<&str> = pieces.split('|').collect();
        let length = random.usize(..7);
        let middle: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let source = format!("return {open}{middle}{close}");
        let chunk = Lua::default().parse_chunk(source.as_bytes());
        let expected = match chunk.as_ref().map(|chunk| &chunk.expressions[..]) {
            Err(_) => "nil".to_owned(),
            Ok([(Exp::Integer(integer), _)]) => format!("{integer:#x}"),
            Ok([(Exp::Float(float), _)]) => {
                format!("(string.unpack('<d', {}))", quote(&float.to_le_bytes()))
            }
            Ok([(Exp::String(bytes), _)]) => quote(bytes),
            Ok(_) => continue,
        };
        script += &format!("check({}, {expected})\n", quote(source.as_bytes()));
    }
    Outcome::of(Command::new("lua5.4").arg(write("check.lua", script))).success();
}

/// Whether `luac` accepts `source`. `None` if it stops at something that is not syntax.
fn luac(source: &[u8]) -> Option<bool> {
    let outcome = Outcome::of(Command::new("luac5.4").arg("-p").arg(write("luac.lua", source)));
    let is_syntax = !NOT_SYNTAX.iter().any(|phrase| outcome.stderr.contains(phrase));
    is_syntax.then_some(outcome.code == Some(0))
}

/// Deletes, inserts or replaces a word or a symbol. Half the new ones touch their neighbours.
fn mutate(source: &[u8], random: &mut Rng) -> Vec<u8> {
    let in_one_word = |a: &u8, b: &u8| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric();
    let mut pieces: Vec<&[u8]> = source.chunk_by(in_one_word).collect();
    let places = (0..pieces.len()).filter(|&at| !pieces[at].trim_ascii().is_empty());
    let Some(at) = random.choice(Vec::from_iter(places)) else { return source.to_vec() };
    let word = random.choice(Vec::from_iter(WORDS.split_whitespace())).unwrap();
    let word = if random.bool() { format!(" {word} ") } else { word.to_owned() };
    match random.u8(..3) {
        0 => pieces[at] = b"",
        1 => pieces.insert(at, word.as_bytes()),
        _ => pieces[at] = word.as_bytes(),
    }
    pieces.concat()
}
