//! What all the examples that read a file have in common.

use std::{fs, io};

use crate::run::{Outcome, command, on_file, run, write};

/// Each sample has a character that is not ASCII.
const SAMPLES: [(&str, &str); 6] = [
    ("json", include_str!("../../examples/json/sample.json")),
    ("minilang", "// Zoë\nprint \"café\";\n"),
    ("lua", include_str!("../../examples/lua/sample.lua")),
    ("indent", include_str!("../../examples/indent/sample.conf")),
    ("template", include_str!("../../examples/template/sample.txt")),
    ("toml", include_str!("../../examples/toml/sample.toml")),
];

#[test]
fn a_byte_order_mark_and_crlf_change_only_the_line_ends_of_a_template() {
    for (example, sample) in SAMPLES {
        let windows = format!("\u{feff}{}", sample.replace('\n', "\r\n"));
        let line_end = if example == "template" { "\r\n" } else { "\n" };
        let expected = on_file(example, sample).success().replace('\n', line_end);
        assert_eq!(on_file(example, windows).success(), expected);
    }
}

#[test]
fn a_lone_carriage_return_ends_a_comment() {
    for (example, sample) in SAMPLES {
        // A template has no comments, and TOML forbids the character.
        if matches!(example, "template" | "toml") {
            continue;
        }
        // Lua itself reads a `#!` line up to a line feed.
        let sample = sample.trim_start_matches("#!/usr/bin/env lua");
        let old_mac = sample.replace('\n', "\r");
        assert_eq!(on_file(example, old_mac).success(), on_file(example, sample).success());
    }
}

#[test]
fn utf16_and_utf32_are_named() {
    for (example, sample) in SAMPLES {
        for text in [sample.to_owned(), format!("\u{feff}{sample}")] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                on_file(example, bytes).fails_with("UTF-16");
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                let bytes: Vec<u8> = text.chars().map(u32::from).flat_map(order).collect();
                on_file(example, bytes).fails_with("UTF-32");
            }
        }
    }
}

#[test]
fn only_lua_takes_latin1() {
    for (example, sample) in SAMPLES {
        let bytes: Vec<u8> = sample.chars().map(|letter| letter.try_into().unwrap()).collect();
        let outcome = on_file(example, bytes);
        if example == "lua" {
            assert_eq!(outcome.success(), on_file(example, sample).success());
        } else {
            outcome.fails_with("Latin-1");
        }
    }
    on_file("json", b"[\n\"\xe9\"]").fails_with("line 2 has the byte 0xe9");
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    for (example, _) in SAMPLES {
        let cause = fs::read("no-such-file").unwrap_err();
        run(example, ["no-such-file"], "").fails_with(&format!("no-such-file: {cause}"));
        run(example, ["examples"], "").fails_with("examples is a directory");
        run(example, [""; 0], "").fails_with(&format!("usage: {example} FILE"));
    }
    run("json", ["one", "two"], "").fails_with("usage: json FILE");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let closed_pipe = || io::pipe().unwrap().1;
    for (example, sample) in SAMPLES {
        let good = write("good", sample);
        assert_eq!(Outcome::of(command(example).arg(good).stdout(closed_pipe())).success(), "");
        let bad = write("bad", "?{{");
        assert_eq!(Outcome::of(command(example).arg(bad).stderr(closed_pipe())).code, Some(1));
    }
    assert_eq!(Outcome::of(command("calc").arg("1").stdout(closed_pipe())).success(), "");
}

#[test]
fn garbage_ends_in_errors() {
    let mut random = fastrand::Rng::with_seed(1);
    for (example, sample) in SAMPLES {
        let mut characters: Vec<char> = sample.repeat(20).chars().collect();
        random.shuffle(&mut characters);
        on_file(example, format!("?{{{{{}", String::from_iter(characters))).fails_with("error: ");
    }
}
