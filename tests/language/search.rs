//! `#[lookahead]` with no number, and `#[prefer_first]`.

use ll1::{ErrorKind, grammar};

use crate::support::{assert_fails, compile, names};

grammar! {
    #[derive(Default)]
    struct Arrows {
        calls: usize,
    }

    skip " +";
    token NAME = "[a-z]+";

    #[lookahead]
    pub rule assignment -> String {
        params:params "=>" body:assignment => self.node(format!("(fn [{params}] {body})")),
        name:NAME "=" value:assignment => self.node(format!("(set {name} {value})")),
        sum,
    }
    rule params -> String {
        name:NAME => name.into(),
        "(" all:list<param, ","> ")" => all.join(" "),
    }
    rule param -> String {
        name:NAME default:("=" assignment)? => default.map_or(name.into(), |it| format!("{name}:{it}")),
    }
    rule sum -> String {
        #[left(1)] a:sum "+" b:sum => self.node(format!("(+ {a} {b})")),
        name:NAME => name.into(),
        "(" all:list1<assignment, ","> ")" => all.join(" "),
    }
}

impl Arrows {
    /// Counts the call. A long text is cut short, so that deep inputs take linear time.
    fn node(&mut self, mut text: String) -> String {
        self.calls += 1;
        text.truncate(80);
        text
    }
}

fn arrows(source: &str) -> Result<String, ll1::Error> {
    Arrows::default().parse_assignment(source)
}

#[test]
fn a_choice_looks_as_far_as_it_needs() {
    assert_eq!(arrows("(a, b, c, d) => a + b").unwrap(), "(fn [a b c d] (+ a b))");
    assert_eq!(arrows("(a, b, c, d) + e").unwrap(), "(+ a b c d e)");
    assert_eq!(arrows("(a = (b) => (b)) => a").unwrap(), "(fn [a:(fn [b] b)] a)");
    assert_eq!(arrows("(a = (b = c) => (b))").unwrap(), "(set a (fn [b:c] b))");
}

#[test]
fn no_action_runs_while_it_looks() {
    let mut parser = Arrows::default();
    parser.parse_assignment("(a = b + c, d = e + f) => g").unwrap();
    assert_eq!(parser.calls, 3);
    let (value, errors) = parser.recover_assignment("(a = b + c, d = e + f) => g");
    assert_eq!((value.is_some(), errors.len(), parser.calls), (true, 0, 6));
}

#[test]
fn an_error_lies_where_the_last_reading_ends_and_expects_what_any_would() {
    let cases = [
        ("(a, b, c, d) e", 13..14, "$ + =>"),
        ("(a, b, c + d) =>", 14..16, "$ +"),
        ("(a, b, c, d e", 12..13, ") + , = =>"),
        ("(a, b, c, ", 10..10, "( NAME"),
    ];
    for (source, span, expected) in cases {
        assert_fails(arrows(source), span.clone(), expected);
        assert_fails(
            Err::<(), _>(Arrows::ASSIGNMENT.check(source).remove(0)),
            span.clone(),
            expected,
        );
        assert_eq!(names(Arrows::ASSIGNMENT.expected_at(source, span.start)), expected);
    }
}

#[test]
fn a_repair_can_lie_far_from_the_choice_that_it_decides() {
    let source = format!("({}a $) => c", "a, ".repeat(100));
    let tree = Arrows::ASSIGNMENT.tree(&source);
    let hints: Vec<_> = tree.errors().iter().map(ll1::Error::hint).collect();
    assert_eq!(hints, [Some("delete `$`")]);
    assert_eq!(tree.root().children().next().unwrap().rule(), Some("params"));
}

#[test]
fn deep_nests_of_open_choices_parse() {
    const DEPTH: usize = 20_000;
    let nest = |close: &str| format!("{}x{}", "(a = ".repeat(DEPTH), close.repeat(DEPTH));
    let deep = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        assert!(arrows(&nest(")")).unwrap().starts_with("(set a (set a"));
        assert!(arrows(&nest(") => y")).unwrap().starts_with("(fn [a:(fn [a:"));
        let errors = Arrows::ASSIGNMENT.check(&nest(""));
        assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::kind)), [ErrorKind::UnexpectedEnd]);
    });
    deep.unwrap().join().unwrap();
}

#[test]
fn the_earlier_arm_wins_only_if_the_rest_of_the_input_fits() {
    grammar! {
        struct C;
        skip " ";
        token NAME = "[a-z]+";
        #[prefer_first]
        pub rule statement -> &'static str {
            NAME "*"* NAME ";" => "declaration",
            product ";" => "expression",
        }
        rule product { list1<NAME, "*"> }

        // Ordered choice would commit to the first arm of `short`, and refuse `a b c`.
        pub rule whole -> u8 { short "c" }
        #[prefer_first]
        rule short -> u8 { "a" => 1, "a" "b" => 2 }
    }
    assert_eq!(C.parse_statement("x * y;").unwrap(), "declaration");
    assert_eq!(C.parse_statement("x * y * z;").unwrap(), "expression");
    assert_eq!([C.parse_whole("a c").unwrap(), C.parse_whole("a b c").unwrap()], [1, 2]);
}

#[test]
fn going_on_beats_stopping_but_loses_no_input() {
    grammar! {
        #[rewrite]
        #[prefer_first]
        struct G;
        pub rule split -> (usize, usize) { a:"x"* b:"x"+ => (a.len(), b.len()) }
        pub rule twice -> Option<Option<&'src str>> { ("x"?)? }
        pub rule sum -> String { a:sum "+" b:sum => format!("({a}+{b})"), "x" => "x".into() }
        pub rule first -> u8 { xs "x" "!" => 1, xs "!" => 2 }
        rule xs { "x"* }
    }
    assert_eq!(G.parse_split("xxxx").unwrap(), (3, 1));
    assert_eq!(G.parse_twice("").unwrap(), Some(None));
    assert_eq!(G.parse_sum("x+x+x").unwrap(), "(x+(x+x))");
    assert_eq!([G.parse_first("xx!").unwrap(), G.parse_first("!").unwrap()], [1, 2]);
}

#[test]
fn what_needs_no_search_stays_in_the_table() {
    let forks = |rules: &str| {
        let compilation = compile(&format!("#[rewrite] #[prefer_first] struct G; {rules}"));
        assert!(compilation.parser.is_some(), "{:?}", compilation.diagnostics);
        compilation.analysis.unwrap().table.forks.len()
    };
    assert_eq!(forks(r#"pub rule s { "a" "b"* "c", "a" "b"* "d" }"#), 0);
    assert_eq!(forks(r#"pub rule s { "if" s ("else" s)?, "x" }"#), 0);
    assert_eq!(
        forks(r#"pub rule e { #[nonassoc(1)] e "<" e, #[left(2)] e "+" e, "fn" e "." , "x" }"#),
        0
    );
}

#[test]
fn a_soft_keyword_keeps_both_readings() {
    grammar! {
        struct Proto;
        skip " ";
        token ID = "[a-z]+";
        soft "map" = ID;
        #[lookahead]
        pub rule field -> &'static str { "map" ID* "!" => "keyword", ID+ ";" => "name" }
    }
    assert_eq!(Proto.parse_field("map a b c d e!").unwrap(), "keyword");
    assert_eq!(Proto.parse_field("map a b c d e;").unwrap(), "name");
}

#[test]
fn greed_only_breaks_ties() {
    grammar! {
        #[lookahead]
        struct G;
        pub rule s -> String {
            "i" a:s #[greedy] b:("e" s)? => format!("({a}{})", b.unwrap_or_default()),
            "d" s "e" "!" => "do".into(),
            "x" => "x".into(),
        }
    }
    assert_eq!(G.parse_s("iixex").unwrap(), "((xx))");
    assert_eq!(G.parse_s("dixe!").unwrap(), "do");
}

#[test]
fn a_search_does_not_get_round_precedence() {
    grammar! {
        #[allow(unused)]
        #[prefer_first]
        struct G;
        pub rule all -> String { e, a:e "+" "!" => a + "!", a:e "<" "!" => a + "!" }
        rule e -> String {
            #[nonassoc(1)] a:e "<" b:e => format!("({a}<{b})"),
            #[left(2)] a:e "+" b:e => format!("({a}+{b})"),
            "f" a:e => format!("f[{a}]"),
            "x" => "x".into(),
        }
    }
    assert_eq!(G.parse_all("x<x+x+x+!").unwrap(), "(x<((x+x)+x))!");
    assert_fails(G.parse_all("x<x<x"), 4..5, "!");
    assert_fails(G.parse_all("x<x+x<x"), 6..7, "!");
    assert_eq!(G.parse_all("fx<x<x").unwrap(), "(f[(x<x)]<x)");
}

#[test]
fn a_search_pulls_no_more_tokens_than_it_needs() {
    #[derive(Clone, Debug, PartialEq, logos::Logos)]
    enum Token {
        #[regex("[a-z]", |lexer| lexer.slice().to_owned())]
        Name(String),
        #[token("!")]
        Bang,
        #[token("?")]
        Query,
    }
    grammar! {
        struct Lines<'a>(&'a std::cell::Cell<usize>);
        lexer Token { NAME = Token::Name(String), "!" = Token::Bang, "?" = Token::Query }
        pub rule lines -> Vec<(String, usize)> { line* }
        #[lookahead]
        rule line -> (String, usize) {
            names:NAME+ "!" => (names.concat(), self.0.get()),
            names:NAME+ "?" => (names.concat().to_uppercase(), self.0.get()),
        }
    }
    let source = "abcdef?ghijkl!";
    let pulled = std::cell::Cell::new(0);
    let tokens = <Token as logos::Logos>::lexer(source).spanned();
    let tokens = tokens.inspect(|_| pulled.set(pulled.get() + 1));
    let lines = Lines(&pulled).parse_lines_tokens(source, tokens).unwrap();
    assert_eq!(lines, [("ABCDEF".into(), 7), ("ghijkl".into(), 14)]);
}

#[test]
fn an_input_with_too_many_readings_ends_with_an_error_of_its_own() {
    grammar! {
        #[prefer_first]
        struct G;
        pub rule s { "x" s s "x", "x" s "x", "x" }
    }
    assert!(G.parse_s(&"x".repeat(41)).is_ok());
    let source = "x".repeat(2001);
    let error = G.parse_s(&source).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooAmbiguous, 0..1));
    let tree = G::S.tree(&source);
    assert_eq!(format!("{:?}", tree.errors()), format!("[{error:?}]"));
    assert_eq!(tree.to_string(), source);
}

#[test]
fn too_many_readings_are_no_syntax_error_where_tokens_depend_on_the_place() {
    grammar! {
        #[prefer_first]
        struct G;
        #[raw] token X = "x";
        pub rule s { X s s X, X s X, X }
    }
    assert!(G.parse_s(&"x".repeat(41)).is_ok());
    assert_eq!(G.parse_s(&"x".repeat(2001)).unwrap_err().kind(), ErrorKind::TooAmbiguous);
}
