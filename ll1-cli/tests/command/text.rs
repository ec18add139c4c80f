//! Whatever text a grammar holds stays text in the files and names that are made from it.

use std::collections::BTreeSet;
use std::process::Command;

use roxmltree::Document;

use crate::support::{Project, Run, assert_has};

/// Pieces of text that mean something to rustc, XML, HTML, Markdown, a terminal or a disk.
const PIECES: [&str; 22] = [
    "\0",
    "\u{1b}[2J",
    "a\nb",
    "\u{85}",
    "\u{2028}",
    "\u{202e}",
    "\u{2066}",
    "\u{ffff}",
    "Ⓐ",
    "\u{f900}",
    "\u{8c48}",
    "*/",
    "]]>",
    "'&",
    "../../x",
    "C:/x",
    "</a><script>",
    "&#27;&#x202e;",
    "[x](javascript:y)",
    "[x <javascript:y>](https://example.com)",
    "[x <https://example.com>](javascript:y)",
    "![x](https://example.com)",
];

/// Each of these is a keyword, a device on Windows, no word, or the twin of another.
const RULES: &str = "r#type r#fn aux CON nul prn com1 Lpt9 ℘ __ twin Twin twin_2 ασ ας ß ss \
    Ά\u{345} \u{1fb4}";

/// A grammar with each of [`PIECES`] in a doc, a literal, a part and an argument, unescaped.
fn project() -> Project {
    let mut items = String::from("#[label = \"<script>\\r\"] token T = \"~\0\n\u{202e}\";\n");
    let mut uses = String::new();
    for (index, piece) in PIECES.iter().enumerate() {
        let doc = format!("a {piece} b\rc");
        items += &format!("#[doc = {doc:?}] rule r{index} {{ \"{piece}\"? wrap<\"{piece}\"> }}\n");
        uses += &format!("r{index} ");
    }
    for (index, name) in RULES.split(' ').enumerate() {
        items += &format!("rule {name} {{ \"{index}\" }}\n");
    }
    Project::of(&format!(
        "{items} pub rule all {{ {uses} {RULES} T }}
        #[lookahead(2)] rule wrap<X> {{ \"(\" X \"(\", \"(\" \")\", \"[\" (X (X X X X X X X)* \",\")* }}"
    ))
}

#[track_caller]
fn assert_is_plain(text: &str) {
    let is_control = |letter: char| letter.is_control() && letter != '\n';
    assert_eq!(text.chars().find(|&it| is_control(it) || "\u{202e}\u{2066}".contains(it)), None);
}

/// Asserts that `markup` is well formed, runs nothing and loads nothing. Returns its links.
#[track_caller]
fn links(markup: &str) -> Vec<String> {
    assert_is_plain(markup);
    let document = Document::parse(markup).unwrap();
    let mut links = Vec::new();
    for node in document.descendants() {
        assert!(!["script", "img"].contains(&node.tag_name().name()), "{node:?}");
        for attribute in node.attributes() {
            assert!(!attribute.name().starts_with("on"), "{node:?}");
            if attribute.name() == "href" {
                links.push(attribute.value().to_owned());
            }
        }
    }
    links
}

#[test]
fn the_ejected_code_compiles() {
    let project = project();
    let code = project.output(&["eject"]);
    assert_is_plain(&code);
    assert_has(&code, r"/// a \u{202e} b\rc");
    std::fs::write(project.path("ejected.rs"), code).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--out-dir"]);
    let built = Run::of(rustc.args([project.path(""), project.path("ejected.rs")]), "");
    assert_eq!(built.status, 0, "{}", built.err);
}

#[test]
fn a_start_rule_keeps_the_letters_of_its_name() {
    let code = Project::of(r#"pub rule größe { "x" }"#).output(&["eject"]);
    assert_has(&code, "pub fn recognize_größe(");
}

#[test]
fn the_page_is_well_formed_and_links_only_to_itself_and_the_web() {
    let page = project().output(&["diagram"]);
    let body = &page[page.find("<body>").unwrap()..page.rfind("</html>").unwrap()];
    let outward: BTreeSet<String> =
        links(body).into_iter().filter(|link| !link.starts_with('#')).collect();
    assert_eq!(Vec::from_iter(outward), ["https://example.com"]);
}

#[test]
fn pictures_are_well_formed_and_have_names_that_any_disk_takes() {
    let project = project();
    project.output(&["diagram", "--svg", "pictures"]);
    let files = std::fs::read_dir(project.path("pictures")).unwrap();
    let names: Vec<String> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(names.len(), project.json(&[])[0]["rules"].as_object().unwrap().len());
    for name in &names {
        let picture = std::fs::read_to_string(project.path("pictures").join(name)).unwrap();
        assert!(links(&picture).iter().all(|link| names.contains(link)), "{name}");
    }
    let has = |stem: &str| names.contains(&format!("{stem}.svg"));
    for device in ["aux", "con", "nul", "prn", "com1", "lpt9"] {
        assert!(!has(device) && has(&format!("{device}-2")), "{device}: {names:?}");
    }
    for stem in ["rule", "twin-2", "ας-2", "ss-2", "\u{1fb4}-2", "wrap-\u{8c48}-2"] {
        assert!(has(stem), "{stem}: {names:?}");
    }
}

#[test]
fn explanations_spell_literals_with_escapes() {
    let project = project();
    assert!(project.json(&[])[0]["rules"][r#"wrap<"a\nb">"#].is_object());
    for arguments in [&["explain"][..], &["explain", "--rewritten"]] {
        let text = project.output(arguments);
        assert_is_plain(&text);
        assert_has(&text, r#"wrap<"\u{1b}[2J">"#);
    }
}
