use super::Imported;

/// Its tree shows the tokens, each in a rule `a` or `b`.
fn tokens(rules: &str) -> Imported {
    Imported::antlr(&format!("s: (a | b)* EOF; a: A; b: B;\n{rules}"))
}

fn split(parser: &str, lexer: &str) -> Imported {
    let parser = format!("parser grammar P; options {{ tokenVocab = L; }} {parser}");
    Imported::new(&[("P.g4", &parser), ("L.g4", &format!("lexer grammar L; {lexer}"))], &[])
}

#[test]
fn the_earlier_rule_wins_even_against_a_literal() {
    tokens("A: [a-z]+; B: 'if';").parses("if", "s(a(if))");
    tokens("B: 'if'; A: [a-z]+;").is_exact().has(r#"rule b { "if" }"#).parses("if", "s(b(if))");
    tokens("K: 'if'; A: [a-z]+; B: '!';").is_exact().refuses("if");
}

#[test]
fn escapes_and_sets() {
    tokens(r##"A: [\]\-^&~\u0041-\u{43}] '\'"#' '\uD83D\uDE00'; B: ~([\p{L}\uD800-\uDFFF\]] | '0'..'9');"##)
        .parses("B'\"#😀]'\"#😀\n", "s(a(B'\"#😀) a(]'\"#😀) b(\n))")
        .refuses("é")
        .refuses("5");
}

#[test]
fn letter_case() {
    tokens("options { caseInsensitive = true; } A: 'ok' [a-c]; B options { caseInsensitive = false; }: 'B';")
        .parses("OkCB", "s(a(OkC) b(B))")
        .refuses("b")
        .refuses("o\u{212a}c");
    tokens("A: I F; B: F I; fragment I: [iI]; fragment F: 'f' | 'F';")
        .has("#[ignore_case]")
        .has(r#"rule a { "if" }"#)
        .parses("iFFI", "s(a(iF) b(FI))");
}

#[test]
fn a_lazy_loop_stops_where_it_does_in_antlr() {
    tokens(r#"A: '"' ~'"'* '"' | '"""' .*? '"""'; B: 'b';"#)
        .is_exact()
        .parses(r#""""a"b"""b"""#, r#"s(a("""a"b""") b(b) a(""))"#);
    tokens("A: ('a' | 'ab') 'c'?? | 'a' .*? 'b' 'c'*; B: 'x';")
        .notes("G.g4:2", "may stop elsewhere");
}

#[test]
fn a_token_is_never_empty() {
    tokens("A: 'x'? 'y'*; B: '#' ~'\\n'* ('\\n' | EOF);")
        .is_exact()
        .parses("yyx#a", "s(a(yy) a(x) b(#a))");
}

#[test]
fn recursion() {
    tokens("A: 'a' A?; B: 'b';")
        .is_exact()
        .parses(&"a".repeat(20), &format!("s(a({}))", "a".repeat(20)));
    tokens("A: '/*' (A | .)*? '*/'; B: 'b';")
        .notes("G.g4:2", "nests only")
        .parses("/*/*/**/*/b*/b", "s(a(/*/*/**/*/b*/) b(b))");
}

#[test]
fn the_command_type() {
    tokens("A: 'a'; C: [c-d] -> type(A); B: [b-c];").parses("acb", "s(a(a) a(c) b(b))");
}

#[test]
fn modes_that_the_rules_follow_are_exact() {
    split(
        "s: e EOF; e: NAME | OPEN (TEXT | INSERT e '}')* CLOSE;",
        r#"NAME: [a-z]+; OPEN: '"' -> pushMode(S); END: '}' -> popMode; WS: ' ' -> skip;
           mode S; TEXT: ~["{]+; INSERT: '{' -> pushMode(DEFAULT_MODE); CLOSE: '"' -> popMode;"#,
    )
    .is_exact()
    .parses(r#" " a{ " { b }" } " "#, r#"s(e("  a { e("   { e(b) } ") }   "))"#);
}

#[test]
fn a_mode_that_the_rules_do_not_follow_is_marked() {
    split("s: (A | B)* EOF;", "A: 'a' -> mode(M);\nmode M; B: 'b' -> mode(DEFAULT_MODE);")
        .notes("L.g4:2", "`B` is now found wherever the rules can take it");
}

#[test]
fn a_skip_that_leaves_a_mode_is_written_into_the_rules() {
    split(
        "s: line* EOF; line: KEY TEXT?;",
        r"KEY: [a-z] ':' -> mode(M); mode M; TEXT: ~'\n'+; END: '\n' -> skip, mode(DEFAULT_MODE);",
    )
    .notes("L.g4:1", "`END` is skipped in one mode only")
    .parses("a: b:\nc:\nd:\n", "s(line(a:  b:) line(\n c:) line(\n d:) \n)");
}

#[test]
fn a_skipped_word_stays_skipped_beside_another_mode() {
    split(
        "s: (NAME | AT CODE)* EOF;",
        "THE: 'the' -> skip; NAME: [a-z]+; AT: '@' -> pushMode(M); WS: ' ' -> skip;
        mode M; CODE: [a-z] [a-z] -> popMode; S: ' ' -> skip;",
    )
    .parses("the a @ en", "s(a @ en)");
}

#[test]
fn a_mode_of_skips_becomes_one() {
    split(
        "s: A* EOF;",
        "A: 'a'; OPEN: '(*' -> skip, pushMode(C);
        mode C; INNER: '(*' -> skip, pushMode(C); CLOSE: '*)' -> skip, popMode; ANY: . -> skip;",
    )
    .notes("L.g4:1", "one regex")
    .parses("a(*a(*a*)a*)a", "s(a a)");
}

#[test]
fn ignoring_case_leaves_properties_and_uneven_ranges_alone() {
    tokens(r"options { caseInsensitive = true; } A: [\p{Lu}0-Z]; B: [\p{Ll}];")
        .is_exact()
        .parses("Éa", "s(a(É) b(a))");
}

#[test]
fn a_string_of_more_keeps_the_longest_match() {
    let string = |round: &str| {
        let lexer = format!(
            "Q: '<' -> more, pushMode(S); mode S; A: '>' -> popMode; E: {round} -> more; C: . -> more;"
        );
        split("s: A* EOF;", &lexer)
    };
    string("'>>'").is_exact().parses("<a>>b><>", "s(<a>>b> <>)");
    string(r"'\\' .").is_exact().parses(r"<a\>>", r"s(<a\>>)").refuses(r"<a\>");
}

#[test]
fn no_exit_of_a_mode_is_passed_on_the_way_to_another() {
    let string = |line_break: &str| {
        let lexer = format!(
            r"WS: [ \n] -> skip; Q: '<' -> more, pushMode(S);
            mode S; A: '>' -> popMode; OPEN: {line_break} -> popMode; C: . -> more;"
        );
        let imported = split("s: (A | open)* EOF; open: OPEN;", &lexer);
        imported.parses("<a>\n<b\n<c>", "s(<a> open(<b\n) <c>)").refuses("<\na>");
        imported
    };
    string(r"'\n'").is_exact();
    string(r"('\r'? '\n' | EOF)").notes("L.g4:1", "earlier or later");
}

#[test]
fn a_token_that_ends_the_input_is_marked() {
    tokens("A: 'a'; B: 'b'; END: '!' -> type(EOF);").notes("G.g4:2", "stops reading at `END`");
}

#[test]
fn an_opener_that_can_lose_stays_a_token_of_its_own() {
    split(
        "s: (head | PI)* EOF; head: XML END;",
        "XML: '<?xml '; END: '?>'; OPEN: '<?' [a-z]+ -> more, pushMode(P);
         mode P; PI: '?>' -> popMode; ANY: . -> more;",
    )
    .is_exact()
    .parses("<?xml ?><?go ? on?>", "s(head(<?xml  ?>) <?go  ? on?>)");
}

#[test]
fn a_rule_with_another_type_gives_no_token_of_its_own_name() {
    tokens("A: 'a'; B: [b-c] -> type(A);")
        .notes("G.g4:1", "no lexer rule gives the token `B`")
        .parses("b", "s(a(b))");
}

#[test]
fn recursion_stops_before_the_regex_nests_too_deeply() {
    tokens("A: '(' ('a' | ('b' ('c' | ('d' A)? 'e')*)+ 'f')* ')'; B: '!';")
        .notes("G.g4:2", "nests only")
        .parses("(bd(a)ef)", "s(a((bd(a)ef)))");
}

#[test]
fn many_options_in_a_row_do_not_grow_with_their_square() {
    let imported = tokens(&format!("A: {}; B: '!';", "'a'? 'b'? ".repeat(32)));
    imported.parses("bab!", "s(a(bab) b(!))");
    assert!(imported.rust.len() < 2_000, "{}", imported.rust);
}

#[test]
fn recursion_through_lazy_loops_is_cut_off() {
    tokens(
        "A: ([a-y]?? | 'xy' 'xy' | 'x'? 'z'*? 'x'*?)* [a-y]+ (EOF? A+ 'xy' | 'xy' | EOF?? ~[x]? .*?)*;
         B: (A+? | 'xy'+ . | 'z' ' '+)?? .+? ~[x]*?;",
    )
    .notes("G.g4:2", "`A` is recursive")
    .notes("G.g4:3", "`B` is recursive");
}
