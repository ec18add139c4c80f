use crate::support::{Project, Run};

const TEXT: &str = "größe = café\n";

fn parse(bytes: impl AsRef<[u8]>) -> Run {
    let project = Project::of(r#"skip r"\s+"; token W = r"[\w\x00]+"; pub rule r { W "=" W }"#);
    std::fs::write(project.path("input"), bytes).unwrap();
    project.run(&["parse", "input"])
}

#[test]
fn a_mark_crlf_and_a_null_are_text() {
    for text in [TEXT, "\u{feff}größe =\r\ncafé\r\n", "a\0bc = defg\n"] {
        assert_eq!(parse(text).out, "input: ok\n");
    }
}

#[test]
fn wide_encodings_are_named() {
    for (mark, verb) in [("\u{feff}", "is"), ("", "looks like")] {
        for text in [TEXT, "a = b", "名前 = 値段です"].map(|text| format!("{mark}{text}")) {
            let (short, long) = (|| text.encode_utf16(), || text.chars().map(u32::from));
            let cases: [(&str, Vec<u8>); 4] = [
                ("UTF-16 LE", short().flat_map(u16::to_le_bytes).collect()),
                ("UTF-16 BE", short().flat_map(u16::to_be_bytes).collect()),
                ("UTF-32 LE", long().flat_map(u32::to_le_bytes).collect()),
                ("UTF-32 BE", long().flat_map(u32::to_be_bytes).collect()),
            ];
            for (name, bytes) in cases {
                parse(bytes).assert_fails(2, &format!("input {verb} {name}: save it as UTF-8"));
            }
        }
    }
}

#[test]
fn other_encodings_are_guessed() {
    let cases: [(&[u8], &str); 4] = [
        (
            b"\ngr\xf6\xdfe = caf\xe9",
            "input:2: this is not UTF-8 text (it may be Latin-1 or Windows-1252)",
        ),
        (b"a = \x82\xb1\x82\xf1\x82\xc9\x82\xbf\x82\xcd", "(it may be Shift_JIS)"),
        (
            b"gr\xc3\xb6\xc3\x9fe = caf\xc3",
            "(the byte 0xC3 may be from another encoding, or damaged)",
        ),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10", "(it may be no text at all)"),
    ];
    for (bytes, guess) in cases {
        parse(bytes).assert_fails(2, guess);
    }
}
