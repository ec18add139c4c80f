use super::Imported;

#[test]
fn an_earlier_operator_binds_tighter() {
    Imported::antlr(
        "s: e EOF; e: e '!' | <assoc=right> e '?' e ':' e | '-' e | e '+' e | e '.' | 'a';",
    )
    .is_exact()
    .parses("-a+a!.", "s(e(e(e(- e(a)) + e(e(a) !)) .))")
    .parses("a?a+a:a?a:a", "s(e(e(a) ? e(e(a) + e(a)) : e(e(a) ? e(a) : e(a))))");
}

#[test]
fn an_operand_that_is_not_last_or_not_bare_takes_every_operator() {
    Imported::antlr("s: e EOF; e: e 'L' e ('E' e)? | '-' (e) | e '+' e | 'a';")
        .is_exact()
        .parses("aLa+a", "s(e(e(a) L e(e(a) + e(a))))")
        .parses("-a+a", "s(e(- e(e(a) + e(a))))");
}

#[test]
fn an_infix_operator_beats_an_earlier_postfix_one() {
    Imported::antlr("s: e EOF; e: e arg | e '-' e | 'a'; arg: '-' 'a';")
        .parses("a-a", "s(e(e(a) - e(a)))");
}

#[test]
fn assoc_on_a_token_is_ignored_as_by_antlr() {
    Imported::antlr("s: e EOF; e: e '^'<assoc=right> e | 'a';")
        .notes("G.g4:1", "ignores `assoc`")
        .parses("a^a^a", "s(e(e(e(a) ^ e(a)) ^ e(a)))");
}

#[test]
fn each_rule_gets_the_cheapest_attribute() {
    Imported::antlr(
        "s: (plain | shared | far | twice) EOF; plain: 'p' | 'q'; shared: 's' 'a' | 's' 'b';
         far: 'f' (x '!' | y '?'); x: '(' x ')' | 'x'; y: '(' y ']' | 'y'; twice: one | other;
         one: 't'; other: 't'; path: path '.' 'a' | 'a';",
    )
    .is_exact()
    .has("\n\n    rule plain")
    .has("\n\n    #[rewrite]\n    rule shared")
    .has("\n\n    #[lookahead]\n    rule far")
    .has("\n\n    #[prefer_first]\n    rule twice")
    .has("\n\n    #[allow(unused)]\n    #[rewrite]\n    rule path")
    .parses("t", "s(twice(one(t)))");
}

#[test]
fn a_shared_prefix_does_not_choose_before_the_arm() {
    Imported::antlr(
        "s: date EOF; date: long | short; long: year 'd' 'd'; short: year 'd'; year: 'd'+;",
    )
    .parses("dddd", "s(date(long(year(d d) d d)))");
}

#[test]
fn lazy_loops_stop_early() {
    Imported::antlr("s: a b EOF; a: 'x'+? c??; b: 'x'*; c: 'y'?;")
        .is_exact()
        .parses("xxx", "s(a(x a_items()) b(x x))")
        .parses("xxy", "s(a(x a_items(x a_items()) c(y)) b())");
    Imported::antlr("s: 'x'*? 'y' EOF;").has(r#"{ "x"* "y" EOF }"#);
}

#[test]
fn sets_of_tokens() {
    Imported::antlr("s: ~('a' | B) . EOF; A: 'a'; B: 'b'; C: 'c'; S: ' ' -> skip;")
        .parses("c a", "s(c a)")
        .refuses("b a")
        .refuses("c ");
}

#[test]
fn lists_and_conventional_names() {
    Imported::antlr(
        "callArgs: (type (',' type)*)? list 'x' (';' 'x')* ';'? call_args EOF; type: TypeName;
        list: '['; call_args: ']'; TypeName: [A-Z]+;",
    )
    .has(
        r#"pub rule call_args { list<type_, ","> list_ list1_trailing<"x", ";"> call_args_2 EOF }"#,
    )
    .has("token TYPE_NAME");
}

#[test]
fn code_is_listed_and_kept_as_a_comment() {
    Imported::antlr(
        "options { superClass = Base; }
         s returns [int[] n] @init { a('}'); }
           : {ok()}?<fail='no'> t[1] EOF { /* } */ b(\"}\"); } ;
           finally { c(); }
         t[int n]: T; T: 't' {d();};",
    )
    .notes("G.g4:1", "base class `Base`")
    .notes("G.g4:2", "a rule's variables")
    .notes("G.g4:3", "predicate")
    .notes("G.g4:3", "argument")
    .notes("G.g4:4", "exception handler")
    .notes("G.g4:5", "action")
    .has(r#"//   { /* } */ b("}"); }"#)
    .parses("t", "s(t(t))");
}

#[test]
fn tokens_that_never_reach_the_parser() {
    Imported::antlr("s: 'a' WS? (note | INDENT)? EOF;\nnote: WS;\nWS: ' ' -> skip;")
        .notes("G.g4:1", "`WS` never reaches the parser")
        .notes("G.g4:1", "no lexer rule gives the token `INDENT`")
        .notes("G.g4:2", "`note` can match no input")
        .parses("a ", "s(a)")
        .refuses("aINDENT");
}

#[test]
fn start_rules() {
    let rules = "grammar G; part: 'p'; one: part EOF; otherWay: part part EOF;";
    Imported::new(&[("G.g4", rules)], &[]).is_exact().has("pub rule one").has("pub rule other_way");
    Imported::new(&[("G.g4", rules)], &["--start", "otherWay"])
        .parses("pp", "other_way(part(p) part(p))");
    Imported::new(&[("G.g4", rules)], &["--start", "part"])
        .notes("G.g4:1", "can end without `EOF`");
    Imported::antlr("s: 'a' EOF | 'b';").notes("G.g4:1", "can end without `EOF`");
}

#[test]
fn comments_cannot_break_the_output() {
    Imported::antlr("/**/ /*!a*/ s: /* \u{202e}\u{0} */ 'a' ///b\n EOF; /** ```\n * c\n */")
        .has("// !a\n")
        .has(r"// \u{202e}\0")
        .has("// b\n")
        .has("// c\n");
}
