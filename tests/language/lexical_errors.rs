//! Mistakes in the text of a token: their words, and their repairs, under each kind of lexer.

use std::error::Error as _;
use std::fmt;

use ll1::{Error, ErrorKind, grammar};
use logos::Logos;

use crate::support::{mended, names};

/// The same language on each kind of lexer, whose tokens follow the struct.
macro_rules! calls {
    ($name:ident $($tokens:tt)*) => {
        grammar! {
            struct $name;
            $($tokens)*
            pub rule calls -> Vec<usize> { call* }
            rule call -> usize { NAME "(" values:list<value, ","> ")" ";" => values.len() }
            rule value { STRING => (), "true" => (), "-" value, "{" list<member, ","> "}" => (), #[recover] _ => () }
            rule member { STRING ":" value => () }
        }
    };
}

calls! { InPlace
    skip r"[ \n]+";
    skip r"//[^\n]*";
    skip r"/\*", extend = |_, rest| Some(rest.find("*/")? + 2);
    token NAME = "[a-z]+";
    token STRING = r#""([^"\\\n\t]|\\[nt"\\])*""#;
}

calls! { Placed
    skip r"[ \n]+";
    skip COMMENT = r"//[^\n]*";
    skip r"/\*", extend = |_, rest| Some(rest.find("*/")? + 2);
    token NAME = "[a-z]+";
    token STRING = r#""([^"\\\n\t]|\\[nt"\\])*""#;
    contextual STRING;
}

macro_rules! own_enum {
    ($name:ident $token:ident $extras:ty) => {
        #[derive(Logos)]
        #[logos(extras = $extras, skip r"[ \n]+", skip(r"//[^\n]*", allow_greedy = true))]
        #[logos(skip(r"/\*", |lexer| lexer.remainder().find("*/").map(|at| lexer.bump(at + 2)).ok_or(())))]
        #[rustfmt::skip]
        enum $token<'src> {
            #[regex("[a-z]+")] Name(&'src str),
            #[regex(r#""([^"\\\n\t]|\\[nt"\\])*""#)] String,
            #[token("true")] True, #[token("(")] Open, #[token(")")] Close, #[token("{")] Begin,
            #[token("}")] End, #[token(",")] Comma, #[token(":")] Colon, #[token(";")] Stop,
            #[token("-")] Minus,
        }

        calls! { $name
            lexer $token<'src> {
                NAME = $token::Name(&'src str), STRING = $token::String, "true" = $token::True,
                "(" = $token::Open, ")" = $token::Close, "{" = $token::Begin, "}" = $token::End,
                "," = $token::Comma, ":" = $token::Colon, ";" = $token::Stop, "-" = $token::Minus,
            }
        }
    };
}

own_enum!(Own Token ());
own_enum!(WithExtras CountingToken usize);

/// What each lexer gives in `parse_*`, in `recover_*` and as the text of a tree's leaves.
fn runs(source: &str) -> Vec<(Error, Vec<Error>, String)> {
    macro_rules! run {
        ($($grammar:ident),*) => { vec![$({
            let tree = $grammar::CALLS.tree(source);
            let leaves = tree.root().descendants().filter(|node| node.children().len() == 0);
            let errors = $grammar.recover_calls(source).1;
            assert_eq!(errors, $grammar::CALLS.check(source));
            ($grammar.parse_calls(source).unwrap_err(), errors, leaves.map(|leaf| leaf.text()).collect())
        }),*] };
    }
    run!(InPlace, Placed, Own, WithExtras)
}

/// Asserts that every lexer finds one error in `source`, with `message`, whose edits give `meant`.
#[track_caller]
fn assert_mends(source: &str, message: &str, meant: &str) {
    for (index, (first, errors, leaves)) in runs(source).into_iter().enumerate() {
        let [error] = &errors[..] else { panic!("lexer {index}: {errors:?}") };
        assert_eq!((first.span(), first.message()), (error.span(), message), "lexer {index}");
        assert_eq!(
            (error.message(), mended(source, &errors).as_str()),
            (message, meant),
            "lexer {index}"
        );
        assert!(error.hint().is_some());
        assert_eq!(leaves, source);
    }
}

const UNCLOSED: &str = "unclosed string: the closing `\"` is missing";

#[test]
fn a_string_is_closed_where_the_rest_of_the_line_parses() {
    assert_mends("f(\"a, b);\ng();", UNCLOSED, "f(\"a, b\");\ng();");
    assert_mends("f({\"a\": \"b,\n\"c\": true});", UNCLOSED, "f({\"a\": \"b\",\n\"c\": true});");
    assert_mends("f(\"a (b)\n);", UNCLOSED, "f(\"a (b)\"\n);");
    let errors = InPlace::CALLS.check("f(\"bob);\ng(\"x\");");
    assert_eq!(errors[0].hint(), Some("insert `\"` at 1:7"));
}

#[test]
fn a_string_is_closed_before_what_looks_like_code() {
    assert_mends("f(\"a b, true);", UNCLOSED, "f(\"a b\", true);");
    grammar! {
        struct Names;
        skip r"\s+";
        token NAME = "[a-z]+";
        token STRING = r#""[^"\n]*""#;
        pub rule calls { (NAME "(" list<(NAME | STRING), ","> ")")* }
    }
    let meant = |source: &str| mended(source, &Names::CALLS.check(source));
    assert_eq!(meant("f(world)\ng(\"hello, world)"), "f(world)\ng(\"hello\", world)");
    assert_eq!(meant("f(other)\ng(\"hello, world)"), "f(other)\ng(\"hello, world\")");
}

#[test]
fn a_string_that_takes_the_next_quote_for_its_end_is_unclosed() {
    let message = "unclosed string: a `\"` is missing on this line";
    assert_mends("f(\"a, \"b\", \"c\");\ng();", message, "f(\"a\", \"b\", \"c\");\ng();");
    assert_mends("f({\"key: \"v\"});", message, "f({\"key\": \"v\"});");
}

#[test]
fn a_string_over_several_lines_is_closed_on_its_first() {
    grammar! {
        struct Long;
        skip r"\s+";
        token NAME = "[a-z]+";
        token STRING = r#""[^"]*""#;
        pub rule pairs { (NAME "=" STRING ";")* }
    }
    let source = "a = \"x;\nb = \"y\";\nc = \"z\";";
    let errors = Long::PAIRS.check(source);
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].message(), "unclosed string: a `\"` is missing on an earlier line");
    assert_eq!(mended(source, &errors), "a = \"x\";\nb = \"y\";\nc = \"z\";");
    assert!(Long.parse_pairs("a = \"x\ny\n").unwrap_err().is_incomplete());
}

#[test]
fn a_comment_is_closed() {
    let message = "unclosed comment: the closing `*/` is missing";
    assert_mends("f(); /* one\ng();", message, "f(); /* one*/\ng();");
    assert_mends("/* one\nand two\ng();", message, "/* one\nand two*/\ng();");
}

#[test]
fn a_comment_is_found_where_its_opener_passes_for_other_tokens() {
    grammar! {
        struct Product;
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token NAME = "[a-z]+";
        pub rule product { NAME (("*" | "/") NAME)* }
    }
    let error = Product.parse_product("a /* b c").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 3..4));
    assert_eq!(error.message(), "unclosed comment: the closing `*/` is missing");
    assert!(error.is_incomplete());
    assert_eq!(Product::PRODUCT.expected_at("a /* b ", 7), []);
    assert!(!Product.parse_product("a / * b").unwrap_err().is_incomplete());
}

#[test]
fn the_bad_character_in_a_token_is_named() {
    let escape = r"invalid escape `\q` in string";
    assert_mends(r#"f("x\qy", "z");"#, escape, r#"f("x\\qy", "z");"#);
    assert_mends(r#"f("\q // \w\n");"#, escape, r#"f("\\q // \\w\n");"#);
    assert_mends(r#"f("it\'s");"#, r"invalid escape `\'` in string", r#"f("it's");"#);
    assert_mends("f(\"a\tb\");", r"invalid character `\t` in string", r#"f("a\tb");"#);
}

#[test]
fn other_delimiters_are_found_by_trial() {
    grammar! {
        struct Literals;
        skip r"\s+";
        skip "(?s)<!--.*?-->";
        token RAW = r##"r#+""##, extend = |opener, rest| {
            let closer = format!("\"{}", &opener[1..opener.len() - 1]);
            Some(rest.find(&closer)? + closer.len())
        };
        #[label = "a character"]
        token CHARACTER = "'[a-z]'";
        token HEX = "0x[0-9a-f]+";
        token STRING = r#""([a-z]|\\u[0-9]{2})*""#;
        pub rule literals { ((RAW | CHARACTER | HEX | STRING) ";")* }
    }
    for (source, message, meant) in [
        ("r##\"a\"#;\n0x1;", "unclosed raw: the closing `\"##` is missing", "r##\"a\"#\"##;\n0x1;"),
        ("<!-- a\n0x1;", "unclosed comment: the closing `-->` is missing", "<!-- a-->\n0x1;"),
        ("'a; 0x1;", "unclosed character: the closing `'` is missing", "'a'; 0x1;"),
        ("0xg1;", "invalid character `g` in hex", "0x1;"),
        (r#""a\b";"#, r"invalid escape `\b` in string", r#""ab";"#),
    ] {
        let errors = Literals::LITERALS.check(source);
        assert_eq!((errors.len(), errors[0].message()), (1, message));
        assert_eq!(mended(source, &errors), meant);
    }
    let error = Literals.parse_literals(r#""\u1x;"#).unwrap_err();
    assert_eq!(error.message(), r"invalid escape `\u1x` in string");
}

#[test]
fn wrong_quotes_are_swapped() {
    let needs = |wrong: char| format!("wrong quote `{wrong}`: this string needs `\"`");
    let long = "a ".repeat(1000);
    assert_mends(&format!("f(“{long}”);"), &needs('“'), &format!("f(\"{long}\");"));
    assert_mends("f(“a b”);", &needs('“'), "f(\"a b\");");
    assert_mends("f(\"a b”);", &needs('”'), "f(\"a b\");");
    assert_mends("f(‘it’s’);", &needs('‘'), "f(\"it’s\");");
    assert_mends(r#"f('a "b" \'c\'');"#, &needs('\''), r#"f("a \"b\" 'c'");"#);
}

#[test]
fn a_look_alike_is_replaced() {
    assert_mends("f(−true);", "`−` (U+2212) only looks like `-`", "f(-true);");
    assert_mends("f()；", "`；` (U+FF1B) only looks like `;`", "f();");
    assert_mends("f(\u{a0});", "U+00A0 only looks like a space", "f( );");
    assert_mends("f(\u{200b});", "invisible character U+200B", "f();");
}

#[test]
fn a_bare_word_is_quoted_unless_it_misspells_a_keyword() {
    let message = "expected `}` or string, found name `key`";
    assert_mends("f({key: true});", message, "f({\"key\": true});");
    for (_, errors, _) in runs("f(ture);") {
        assert_eq!(errors[0].hint(), Some("replace `ture` with `true`"));
    }
}

grammar! {
    struct C;
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token NAME = "[a-z]+";
    token STRING = r#""([^"\\\n]|\\[n\\"])*""#;
    token CHARACTER = r"'([^'\\\n]|\\[n\\'])'";
    pub rule block { "{" (value ";")* "}" }
    rule value { operand (("=" | "/") operand)* }
    rule operand { NAME ("(" list<value, ","> ")")?, STRING, CHARACTER, "*" operand }
}

/// The messages of `errors`, and what their edits make of `source`.
fn outcome(source: &str, check: impl Fn(&str) -> Vec<Error>) -> [String; 2] {
    let errors = check(source);
    [errors.iter().map(Error::message).collect::<Vec<_>>().join("\n"), mended(source, &errors)]
}

fn in_c(source: &str) -> [String; 2] {
    outcome(source, |source| C::BLOCK.check(source))
}

#[test]
fn a_quote_inside_a_string_is_escaped_as_the_token_allows() {
    assert_mends(r#"f("say "hi" now");"#, "unescaped `\"` in string", r#"f("say \"hi\" now");"#);
    grammar! {
        struct Quotes;
        skip r"\s+";
        token NAME = "[a-z]+";
        token TEXT = r"'([^'\n]|'')*'";
        token PLAIN = r#""[^"\n]*""#;
        pub rule call { NAME "(" list<(NAME | TEXT | PLAIN), ","> ")" }
    }
    let run = |source| outcome(source, |source| Quotes::CALL.check(source));
    assert_eq!(run("f('It's a nice day')"), ["unescaped `'` in text", "f('It''s a nice day')"]);
    assert_eq!(run("f('It's Al's', 'b')")[1], "f('It''s Al''s', 'b')");
    assert_eq!(run("f('a'b, 'c')")[1], "f('a',b, 'c')");
    let source = r#"f("say "hi" to me")"#;
    assert_eq!(run(source), ["unescaped `\"` in plain", source]);
}

#[test]
fn a_quote_that_cannot_be_placed_is_one_error_without_a_hint() {
    let source = r#"{ f("a 5"x y z w"); }"#;
    assert_eq!(in_c(source), ["unclosed string: a `\"` is missing on this line", source]);
    assert_eq!(C::BLOCK.check(source)[0].hint(), None);
}

#[test]
fn a_missing_opening_quote_is_inserted() {
    let message = "the opening `\"` of this string is missing";
    assert_eq!(in_c("{ f(too many lines\"); }"), [message, "{ f(\"too many lines\"); }"]);
    assert_eq!(in_c("{ f(a, one\"); }"), [message, "{ f(a, \"one\"); }"]);
}

#[test]
fn a_word_is_not_quoted_where_a_name_fits() {
    let message = "expected `(`, `/`, `;` or `=`, found invalid token `ï`";
    assert_eq!(in_c("{ naïve = a; }"), [message, "{ naïve = a; }"]);
}

#[test]
fn a_mistake_on_a_later_line_does_not_move_the_quote() {
    let [messages, text] = in_c("{\n  f(\"a);\n  /* x\n  g();\n}");
    assert_eq!(messages, format!("{UNCLOSED}\nunclosed comment: the closing `*/` is missing"));
    assert_eq!(text, "{\n  f(\"a\");\n  /* x*/\n  g();\n}");
}

#[test]
fn a_character_has_faults_of_its_own() {
    let unclosed = "unclosed character: the closing `'` is missing";
    assert_eq!(in_c(r"{ c = '\'; }"), [unclosed, r"{ c = '\''; }"]);
    assert_eq!(in_c("{ c = 'a; d = 'b'; }"), [unclosed, "{ c = 'a'; d = 'b'; }"]);
    assert_eq!(in_c("{ c = ''; }"), ["empty character", "{ c = ''; }"]);
    assert_eq!(C::BLOCK.expected_at("{ c = 'a'; }", 7), []);
    assert!(C.parse_block("{ c = '").unwrap_err().is_incomplete());
}

#[test]
fn a_rule_for_the_start_of_the_source_applies_only_there() {
    fn hash(lexer: &mut logos::Lexer<'_, Script>) -> logos::Filter<()> {
        if lexer.span().start > 0 {
            return logos::Filter::Emit(());
        }
        lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
        logos::Filter::Skip
    }
    #[derive(Logos)]
    #[logos(skip r"\s+")]
    enum Script {
        #[token("#", hash)]
        Hash,
        #[token("a")]
        A,
        #[token(",")]
        Comma,
    }
    grammar! {
        struct Lengths;
        lexer Script { "#" = Script::Hash, "a" = Script::A, "," = Script::Comma }
        pub rule all { list1<("#"? "a"), ","> }
    }
    let run = outcome("a #a, a\n", |source| Lengths::ALL.check(source));
    assert_eq!(run, ["expected `,` or end of input, found `#`", "a, #a, a\n"]);
    assert_eq!(names(Lengths::ALL.expected_at("a, #", 4)), "a");
    assert_eq!(Lengths::ALL.expected_at("#! ", 3), []);
}

#[test]
fn no_action_sees_a_mended_token() {
    grammar! {
        struct Strings;
        skip " ";
        token STRING = r#""[a-z]*""#;
        pub rule strings -> Vec<&'src str> { list<string, ","> }
        rule string -> &'src str { STRING, #[recover] _ => "?" }
    }
    assert_eq!(Strings.recover_strings("\"a\", 'b', \"c\"").0.unwrap(), ["\"a\"", "?", "\"c\""]);
    assert_eq!(Own.recover_calls("f(\"a, \"b\");\ng(true);").0, Some(vec![2, 1]));
}

#[test]
fn only_what_more_text_could_close_is_incomplete() {
    for source in ["f(", "f(\"a", "f(\"a\\", "f(/* a", "f(); /* a\nb\n"] {
        assert!(runs(source).iter().all(|run| run.0.is_incomplete()), "{source:?}");
    }
    for source in ["f(\"a\n", "f(\"a\\q", "f(true \"a", "f(@", "f(\"a, \"b\")"] {
        assert!(runs(source).iter().all(|run| !run.0.is_incomplete()), "{source:?}");
    }
    assert_eq!(InPlace.parse_calls("f(\"a").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn nothing_is_offered_inside_a_string_or_a_comment() {
    let offered = |marked: &str| {
        let (offset, source) = (marked.find('|').unwrap(), marked.replace('|', ""));
        let given = Own::CALLS.expected_at_tokens(&source, Token::lexer(&source).spanned(), offset);
        let all = [
            InPlace::CALLS.expected_at(&source, offset),
            Placed::CALLS.expected_at(&source, offset),
            Own::CALLS.expected_at(&source, offset),
        ];
        let given = names(given);
        assert_eq!(all.map(names), [&given[..]; 3], "{marked:?}");
        given
    };
    for inside in ["f(\"a |b\");", "f(\"|", "f(// a |", "f(//|\n);", "f(/* a | */);", "f(/* a\n|"] {
        assert_eq!(offered(inside), "", "{inside:?}");
    }
    for outside in ["f(\"a\"|", "f(true // a\n|", "f(true /* a */|", "f(\"a);\ng(true |"] {
        assert_eq!(offered(outside), ") ,", "{outside:?}");
    }
}

#[test]
fn nothing_is_offered_inside_a_comment_that_is_a_token() {
    grammar! {
        struct Documented;
        skip r"\s+";
        token DOC = r"##[^\n]*";
        pub rule items { (DOC* "item")* }
    }
    assert_eq!(Documented::ITEMS.expected_at("## an ", 6), []);
    assert_eq!(names(Documented::ITEMS.expected_at("## an\n", 6)), "DOC item");
}

#[test]
fn given_tokens_are_mended_too() {
    let source = "f(\"a, \"b\");\ng(\"c);";
    let errors = Own::CALLS.check_tokens(source, Token::lexer(source).spanned());
    assert_eq!(mended(source, &errors), "f(\"a\", \"b\");\ng(\"c\");");
}

#[test]
fn without_a_lexer_the_span_shows_an_unclosed_string() {
    enum Given {
        String,
    }
    grammar! {
        struct Spans;
        tokens Given { STRING = Given::String }
        pub rule strings { STRING* }
    }
    let tokens = [(Ok(Given::String), 0..3), (Err(()), 4..6)];
    let error = Spans.parse_strings_tokens("\"a\" \"b", tokens).unwrap_err();
    assert_eq!((error.message(), error.is_incomplete()), (UNCLOSED, true));
}

#[test]
fn a_lexer_over_bytes_rejects_whole_characters() {
    #[derive(Logos)]
    #[logos(utf8 = false)]
    enum Byte {
        #[token("a")]
        A,
    }
    grammar! {
        struct Bytes;
        lexer Byte { "a" = Byte::A }
        pub rule a { "a" }
    }
    let error = Bytes.parse_a("€".as_bytes()).unwrap_err();
    assert_eq!((error.span(), error.message()), (0..3, "expected `a`, found invalid token `€`"));
    assert_eq!(Bytes.parse_a(b"\xe2a").unwrap_err().span(), 0..1);
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Reason<T> {
    #[default]
    Other,
    TooBig(T),
}

impl<T: fmt::Display> fmt::Display for Reason<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Other => f.write_str("bad text"),
            Self::TooBig(digits) => write!(f, "{digits} is too big"),
        }
    }
}

impl<T: fmt::Debug + fmt::Display> std::error::Error for Reason<T> {}

#[test]
fn the_error_of_an_enum_reaches_the_caller() {
    #[derive(Logos)]
    #[logos(error = Reason<String>)]
    enum Number<'src> {
        #[regex("[0-9]+", |it| it.slice().parse::<u8>().map(|_| it.slice()).map_err(|_| Reason::TooBig(it.slice().into())))]
        Byte(&'src str),
    }
    grammar! {
        struct Owned;
        lexer Number<'src> { BYTE = Number::Byte(&'src str) }
        pub rule byte -> &'src str { BYTE }
    }
    let error = Owned.parse_byte("999").unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::InvalidToken, "999 is too big"));
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&Reason::TooBig("999".to_owned())));
    assert_eq!(Owned::BYTE.check("999")[0].message(), "999 is too big");

    let error = Owned.parse_byte("x").unwrap_err();
    assert_eq!(error.message(), "expected byte, found invalid token `x`");
    assert_eq!(error.source().unwrap().to_string(), "bad text");
    assert!(Own.parse_calls("@").unwrap_err().source().is_none());
}

#[test]
fn an_error_that_borrows_reaches_the_caller_as_text() {
    #[derive(Logos)]
    #[logos(error = Reason<&'s str>)]
    enum Number<'src> {
        #[regex("[0-9]+", |it| it.slice().parse::<u8>().map(|_| it.slice()).map_err(|_| Reason::TooBig(it.slice())))]
        Byte(&'src str),
    }
    grammar! {
        struct Borrowed;
        lexer Number<'src> { BYTE = Number::Byte(&'src str) }
        pub rule byte -> &'src str { BYTE }
    }
    let error = Borrowed.parse_byte("999").unwrap_err();
    assert_eq!(error.message(), "999 is too big");
    assert_eq!(error.source().unwrap().to_string(), "999 is too big");
}
