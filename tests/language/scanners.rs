//! Tokens that Rust code finds.

use std::rc::Rc;

use ll1::{ScanPoint, Scanned, Scanner, Terminal, grammar};

use crate::support::{in_all_modes, names};

#[derive(Clone, Default)]
struct Semicolons;

impl Scanner for Semicolons {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        let rest = point.rest();
        let ends_line = point.skipped().contains('\n') && !rest.starts_with('+');
        (ends_line || rest.is_empty() || rest.starts_with('}')).then(|| point.token("BREAK", 0))?
    }
}

grammar! {
    struct Lines;

    skip r"\s+";
    token NAME = "[a-z]+";
    scanner Semicolons { #[label = "a line break"] BREAK }

    pub rule file -> Vec<&str> { line* }
    rule line -> &str { text:text<statement> (";" | BREAK) => text }
    rule statement { list1<NAME, "+">, "{" file "}" }
}

#[test]
fn semicolons_are_inserted_only_where_one_fits() {
    let value = in_all_modes!(Lines, parse_file, recover_file, FILE, "a +\n b\n + c\n\nd; {e}\nf");
    assert_eq!(value, ["a +\n b\n + c", "d", "{e}", "f"]);
    let error = Lines.parse_file("a b").unwrap_err();
    assert_eq!((error.span(), names(error.expected())), (2..3, "+ ; BREAK".to_owned()));
}

#[derive(Clone, Default)]
struct HereDocuments {
    /// The markers whose bodies start on the next line.
    markers: Vec<String>,
}

impl Scanner for HereDocuments {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        let marker = self.markers.first()?;
        let text = [point.skipped(), point.rest()].concat();
        let len = text.find(&format!("\n{marker}\n"))? + marker.len() + 2;
        point.token_from_skipped("BODY", 0, len)
    }

    fn token_taken(&mut self, token: Terminal, text: &str) {
        match token.name() {
            "MARKER" => self.markers.extend(text.strip_prefix("<<").map(str::to_owned)),
            "BODY" if !self.markers.is_empty() => drop(self.markers.remove(0)),
            _ => {}
        }
    }
}

grammar! {
    struct Shell;

    skip " +";
    token WORD = "[a-z]+";
    token MARKER = "<<[A-Z]+";
    scanner HereDocuments { BODY }

    pub rule file -> Vec<Vec<&str>> { command* }
    rule command -> Vec<&str> { (WORD | MARKER)+ "\n" bodies:BODY* => bodies }
}

#[test]
fn here_documents_start_on_the_next_line() {
    let source = "cat <<A <<B x\n  1 ?\nA\n<<A\nB\nls\n";
    let value = in_all_modes!(Shell, parse_file, recover_file, FILE, source);
    assert_eq!(value, [vec!["  1 ?\nA\n", "<<A\nB\n"], vec![]]);
}

#[derive(Clone, Default)]
struct TypeNames {
    names: Rc<Vec<String>>,
    last_name: String,
}

impl Scanner for TypeNames {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        let word = point.rest().split(|letter: char| !letter.is_alphabetic()).next()?;
        self.names.iter().any(|name| name == word).then(|| point.token("TYPE", word.len()))?
    }

    fn token_taken(&mut self, token: Terminal, text: &str) {
        if token.name() == "NAME" {
            text.clone_into(&mut self.last_name);
        }
    }

    fn rule_completed(&mut self, rule: &'static str) {
        if rule == "typedef" {
            Rc::make_mut(&mut self.names).push(self.last_name.clone());
        }
    }
}

grammar! {
    struct C;

    skip " ";
    token NAME = "[A-Za-z]+";
    scanner TypeNames { TYPE }

    pub rule file -> Vec<&'static str> { statement* }
    rule statement -> &'static str {
        typedef => "typedef",
        TYPE "*"? NAME ";" => "declaration",
        NAME "*" NAME ";" => "product",
    }
    rule typedef { "typedef" NAME ";" }
}

#[test]
fn type_names_are_known_in_every_mode() {
    let value = in_all_modes!(C, parse_file, recover_file, FILE, "T * x; typedef T; T * x; T T;");
    assert_eq!(value, ["product", "typedef", "declaration", "declaration"]);
    let (value, errors) = C.recover_file("typedef T T * x;");
    assert_eq!((value.unwrap(), errors.len()), (vec!["typedef", "declaration"], 1));
}

#[derive(Clone, Default)]
struct Endless;

impl Scanner for Endless {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        point.token("NOTHING", usize::MAX).or(point.token("NOTHING", 0))
    }
}

grammar! {
    struct Looping;

    scanner Endless { NOTHING }

    pub rule file -> usize { tokens:(NOTHING | "a")* => tokens.len() }
}

#[test]
fn no_scanner_makes_the_parser_loop() {
    let error = Looping.parse_file("a").unwrap_err();
    assert!(
        error.message().starts_with("the scanner finds one empty token after another"),
        "{error}"
    );
    assert_eq!(Looping::FILE.check("a")[0].message(), error.message());
    assert_eq!(Looping::FILE.tree("aa").to_string(), "aa");
}
