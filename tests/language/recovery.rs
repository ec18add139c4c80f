//! `recover_*`, `#[recover]` arms and `check`.

use ll1::{Error, ErrorKind, Span, grammar};

grammar! {
    struct Broken;

    skip " +";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    pub rule lets { ("let" ID ";")* }
    pub rule numbers -> Vec<u8> { (number ";")* }
    rule number -> u8 { digits:NUM => digits.parse()? }
    pub rule nested { NUM, "(" nested ")", "[" nested "]" }

    pub rule settings -> Vec<Result<(&'src str, u8), Span>> { setting* }
    rule setting -> Result<(&'src str, u8), Span> {
        "set" name:ID "=" value:number ";" => Ok((name, value)),
        #[recover] at @ _ => Err(at),
    }
    pub rule untouched -> u8 { "!" => unreachable!("no action runs"), #[recover] _ => 0 }
}

fn places(errors: &[Error]) -> Vec<(ErrorKind, Span)> {
    errors.iter().map(|error| (error.kind(), error.span())).collect()
}

#[test]
fn valid_input_gives_its_value_and_no_error() {
    let (value, errors) = Broken.recover_numbers("1; 2;");
    assert_eq!((value, errors.len()), (Some(vec![1, 2]), 0));
}

#[test]
fn recovery_ends() {
    for source in ["let", "; ; ;", "let let let"] {
        let (errors, tokens) = (Broken::LETS.check(source), source.split(' ').count());
        assert!((1..=tokens + 1).contains(&errors.len()), "{errors:?}");
        assert_eq!(errors[0].to_string(), Broken.parse_lets(source).unwrap_err().to_string());
    }
}

#[test]
fn each_mistake_is_one_error() {
    let source = "1; @ 2; 3";
    let (value, errors) = Broken.recover_numbers(source);
    assert_eq!(value, Some(vec![1, 2, 3]));
    assert_eq!(
        places(&errors),
        [(ErrorKind::InvalidToken, 3..4), (ErrorKind::UnexpectedEnd, 9..9)]
    );
    assert_eq!(places(&Broken::NUMBERS.check(source)), places(&errors));
    assert_eq!(errors[1].hint(), Some("insert `;`"));
}

#[test]
fn many_openers_before_the_end_are_one_error() {
    let errors = Broken::NESTED.check(&"([[((".repeat(10));
    assert_eq!(places(&errors), [(ErrorKind::UnexpectedEnd, 50..50)]);
}

#[test]
fn a_recover_arm_stands_for_what_has_no_value() {
    let source = "set a = 1; set b = ; set c = 300; set d = 4;";
    let (value, errors) = Broken.recover_settings(source);
    assert_eq!(value.unwrap(), [Ok(("a", 1)), Err(11..20), Err(21..33), Ok(("d", 4))]);
    assert_eq!(
        places(&errors),
        [(ErrorKind::UnexpectedToken, 19..20), (ErrorKind::Action, 29..32)]
    );
    assert_eq!(Broken.parse_settings(source).unwrap_err().span(), 19..20);
}

#[test]
fn without_a_recover_arm_no_value_is_made_up() {
    let (value, errors) = Broken.recover_numbers("1; 300;");
    assert_eq!((value, places(&errors)), (None, vec![(ErrorKind::Action, 3..6)]));
}

#[test]
fn a_recover_arm_has_no_part_in_the_language() {
    assert_eq!(Broken.parse_untouched("").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn the_calls_on_the_constant_run_no_action() {
    assert!(Broken::UNTOUCHED.check("!").is_empty());
    assert!(Broken::UNTOUCHED.tree("!").errors().is_empty());
    assert_eq!(Broken::UNTOUCHED.expected_at("!", 1).len(), 1);
}

#[test]
fn every_process_finds_the_same_errors() {
    const IS_CHILD: &str = "LL1_PRINT_ERRORS";
    let errors = Broken::SETTINGS.check("set = = 1 set ; a 2 @ set b 3; ( set");
    let hints: Vec<_> = errors.iter().map(Error::hint).collect();
    let report = format!("{errors:?} {hints:?}");
    if std::env::var_os(IS_CHILD).is_some() {
        return println!("{report}");
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["every_process_finds_the_same_errors", "--nocapture"]).env(IS_CHILD, "1");
    for _ in 0..100 {
        assert!(String::from_utf8(child.output().unwrap().stdout).unwrap().contains(&report));
    }
}

#[test]
fn no_repair_takes_away_the_action_that_fails_in_parse() {
    ll1::grammar! {
        struct G;
        skip " ";
        token N = "[0-9]+";
        pub rule s -> u8 { n:N => n.parse()?, "f" "e" => 0 }
    }
    let first = G.parse_s("999 f e").unwrap_err();
    assert_eq!(G.recover_s("999 f e").1[0].to_string(), first.to_string());
    assert_eq!(first.kind(), ll1::ErrorKind::Action);
}

#[test]
fn hints_mend_a_misspelt_keyword_and_offer_no_keyword_as_a_name() {
    ll1::grammar! {
        struct G;
        skip " ";
        token ID = "[a-z]+";
        soft "limit" = ID;
        pub rule s { "select" list1<(ID ID?), ","> ("from" ID)? ";", "limit" "!" }
    }
    let hint = |text| G::S.check(text)[0].hint().unwrap().to_owned();
    assert_eq!(hint("select ;"), "insert an id");
    assert_eq!(hint("selct a from t;"), "replace `selct` with `select`");
    assert_eq!(hint("select a form t;"), "replace `form` with `from` at 1:10");
}

#[test]
fn later_errors_have_the_right_lines_and_columns() {
    ll1::grammar! {
        struct G;
        skip r"\s+";
        token WORD = r"\w+";
        pub rule s { (WORD ";")* }
    }
    let line = format!("{}@ {}@\r\n", "é; ".repeat(40), "b; ".repeat(40));
    let errors = G::S.check(&format!("\u{feff}{}", line.repeat(3)));
    let places: Vec<_> = errors.iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(places, [(1, 121), (1, 243), (2, 121), (2, 243), (3, 121), (3, 243)]);
}

#[test]
fn whether_an_action_can_fail_has_no_say_in_a_repair() {
    macro_rules! statements {
        ($name:ident, $action:expr) => {
            grammar! {
                struct $name;
                skip " ";
                token ID = "[a-z]+";
                pub rule stmt { "let" name "=" name ";", "call" name "(" list<name, ","> ")" ";" }
                rule name { ID => $action }
            }
        };
    }
    statements!(Plain, {});
    statements!(WithMacro, assert_ne!(1, 2));
    statements!(Fallible, drop("1".parse::<u8>()?));
    let hints = |errors: &[Error]| -> Vec<String> {
        errors.iter().map(|error| error.hint().unwrap().to_owned()).collect()
    };
    let cases = [
        ("let f ( ) ;", "replace `let` with `call` at 1:1"),
        ("call f ( a , ) ;", "delete `,` at 1:12"),
    ];
    for (source, hint) in cases {
        let trees =
            [Plain::STMT.tree(source), WithMacro::STMT.tree(source), Fallible::STMT.tree(source)];
        for tree in &trees {
            assert_eq!((tree.dump(), hints(tree.errors())), (trees[0].dump(), vec![hint.into()]));
        }
        assert_eq!(hints(&Fallible::STMT.check(source)), [hint]);
        let (value, errors) = Fallible.recover_stmt(source);
        assert_eq!((value, hints(&errors)), (Some(()), vec![hint.into()]));
    }
}

#[test]
fn an_action_that_a_repair_takes_away_runs_once_and_may_fail_first() {
    grammar! {
        struct Logged(Vec<String>);
        skip " ";
        token N = "[0-9]+";
        pub rule s -> u32 {
            "byte" n:byte "." => n.into(),
            "word" n:word "!" "!" "!" => n.into(),
            "copy" n:byte "?" "?" "?" => n.into(),
            n:byte => n.into(),
            "f" "e" => 0,
        }
        rule byte -> u8 { n:N => { self.0.push(format!("byte {n}")); n.parse()? } }
        rule word -> u16 { n:N => { self.0.push(format!("word {n}")); n.parse()? } }
    }
    let (action, syntax) = (ErrorKind::Action, ErrorKind::UnexpectedToken);
    let cases = [
        // The repair deletes the number.
        ("9 f e", Some(0), vec![syntax], "byte 9"),
        ("999 f e", Some(0), vec![action, syntax], "byte 999"),
        // It gives the number to the same action.
        ("byte 9 ? ? ?", Some(9), vec![syntax], "byte 9"),
        ("byte 999 ? ? ?", None, vec![action, syntax], "byte 999"),
        // It gives the number to another action, but the first has used it up.
        ("byte 9 ! ! !", None, vec![syntax], "byte 9"),
        ("byte 999 ! ! !", None, vec![action, syntax], "byte 999"),
    ];
    for (source, value, kinds, log) in cases {
        let mut parser = Logged(Vec::new());
        let (found, errors) = parser.recover_s(source);
        let found_kinds: Vec<ErrorKind> = errors.iter().map(Error::kind).collect();
        assert_eq!(
            (found, found_kinds, parser.0.join(", ")),
            (value, kinds, log.into()),
            "{source}"
        );
        assert_eq!(errors[0].to_string(), parser.parse_s(source).unwrap_err().to_string());
    }
}

#[test]
fn after_a_failed_action_on_valid_input_no_action_runs_again() {
    grammar! {
        #[rewrite]
        struct Logged(Vec<String>);
        skip " ";
        token KEY = "[a-z]+";
        token N = "[0-9]+";
        pub rule all -> Vec<(&'src str, u8)> { list<pair, ","> }
        rule pair -> (&'src str, u8) {
            KEY "=" byte,
            // These two put an action off past a token.
            n:byte "." "!" => ("loud", n),
            n:half "." "?" => ("half", n),
            #[recover] _ => ("lost", 0),
        }
        rule byte -> u8 { n:N => { self.0.push(n.into()); n.parse()? } }
        rule half -> u8 { n:N => { self.0.push(format!("{n}/2")); n.parse::<u8>()? / 2 } }
    }
    let pairs = ["a = 1", "b = 999", "2 . !", "888 . !", "8 . ?", "777 . ?"];
    let values = [("a", 1), ("lost", 0), ("loud", 2), ("lost", 0), ("half", 4), ("lost", 0)];
    let logs = ["1", "999", "2", "888", "8/2", "777/2"];
    // Each of the failures is the first in one of the rounds.
    for first in 0..pairs.len() {
        let mut parser = Logged(Vec::new());
        let source = pairs[first..].join(", ");
        let (value, errors) = parser.recover_all(&source);
        assert_eq!(value.unwrap(), values[first..]);
        assert_eq!(parser.0, logs[first..]);
        assert_eq!(errors.len(), (pairs.len() + 1 - first) / 2);
        assert_eq!(errors[0], parser.parse_all(&source).unwrap_err());
    }
}

#[test]
fn an_action_may_fail_while_a_reduction_is_put_off() {
    grammar! {
        #[rewrite]
        struct G;
        skip " ";
        token N = "[0-9]+";
        pub rule all -> Vec<String> { item* }
        rule item -> String {
            pair:(N N) n:byte "!" => format!("{pair:?} {n}"),
            a:N b:N n:byte "?" => format!("{a} {b} {n}"),
            #[recover] _ => "lost".into(),
        }
        rule byte -> u8 { n:N => n.parse()? }
    }
    let (value, errors) = G.recover_all("1 2 999 ! 3 4 5 ! 6 7 8 ?");
    assert_eq!(
        (value.unwrap().join("; "), errors.len()),
        (r#"lost; ("3", "4") 5; 6 7 8"#.into(), 1)
    );
}
