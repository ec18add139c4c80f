use super::Imported;

#[track_caller]
fn yacc(text: &str) -> Imported {
    Imported::new(&[("g.y", text)], &[])
}

#[test]
fn a_prefix_operator_on_the_level_of_an_infix_one() {
    yacc("%left '-' %% e: e '-' e | '-' e | 'a';").parses("-a-a", "e(e(- e(a)) - e(a))");
    yacc("%right '-' %% e: e '-' e | '-' e | 'a';").parses("-a-a", "e(- e(e(a) - e(a)))");
}

#[test]
fn without_a_precedence_yacc_shifts() {
    yacc("%% e: e '+' e | e '*' e | '-' e | e '!' | 'a';")
        .parses("-a*a+a!", "e(- e(e(a) * e(e(a) + e(e(a) !))))");
    yacc("%% s: a b; a: %empty | 'x'; b: | 'x';")
        .notes("g.y:1", "two trees in `a`")
        .parses("x", "s(a(x) b())");
}

#[test]
fn a_conditional_has_two_tokens() {
    let imported = yacc("%right '?' ':' %left '+' %% e: e '?' e ':' e | e '+' e | 'a';");
    imported.parses("a?a:a?a:a+a", "e(e(a) ? e(a) : e(e(a) ? e(a) : e(e(a) + e(a))))");
    assert_eq!(imported.messages.matches("warning").count(), 1, "{}", imported.messages);
}

#[test]
fn precedence_that_one_level_cannot_express_is_marked() {
    yacc("%left '+' %left '*' %left TOP %%\ne: e '+' e %prec TOP\n| e '*' e | 'a';")
        .notes("g.y:2", "different strength");
    yacc("%nonassoc '<' %% e: e '<' e\n| '<' e | 'a';").notes("g.y:2", "`%nonassoc` forbids");
    yacc("%left A %% s: 'a'\n| 'b' %prec A;").notes("g.y:2", "`%prec` is not carried over");
}

#[test]
fn an_operator_that_also_ends_an_inner_operand_is_marked() {
    for arm in ["e '?' e ':' e", "e '?' e ':'", "'?' e ':' e"] {
        yacc(&format!("%right '?' ':' %% e: 'a' | e ':' e\n| {arm};"))
            .notes("g.y:2", "ends the inner operand");
    }
}

#[test]
fn without_default_precedence_only_prec_gives_an_arm_one() {
    let rules = "%left '+' %left '*' %% e: e '+' e %prec '+' | e '*' e | 'a';";
    yacc(&format!("%no-default-prec {rules}")).notes("g.y:1", "different strength");
    yacc("%no-default-prec %left '-' %% e: e '-' e | 'a';")
        .parses("a-a-a", "e(e(a) - e(e(a) - e(a)))");
}

#[test]
fn recursion_that_spells_a_list() {
    yacc("%% s: a b c d; a: | a 'a'; b: 'b' b | 'b'; c: 'c' ',' c | 'c'; d: d '-' 'd' | 'd';")
        .has(r#"rule a { "a"* }"#)
        .has(r#"rule b { "b"+ }"#)
        .has(r#"rule c { list1<"c", ","> }"#)
        .parses("abbc,cd-d-d", "s(a(a) b(b b) c(c , c) d(d(d(d) - d) - d))");
}

#[test]
fn the_syntax_of_bison() {
    yacc(
        r#"%define api.value.type {struct a}
        %name-prefix = "x" %expect 0
        %token <std::map<a, b>> NUM 300 _("number") END 0 "end of file" ARROW "->";
        %start top
        %%
        item[out]: NUM[n] <int>{ $$ = '}'; } "->" '\x41' '\101' '\'' %dprec 1
        top: item "end of file" ; | ARROW %?{ ok } // last
        top: "number" NUM
        %% int x = '{';"#,
    )
    .notes("g.y:3", "what `NUM` matches")
    .notes("g.y:6", "action")
    .notes("g.y:7", "predicate")
    .notes("g.y:9", "epilogue")
    .parses("number -> AA'", "top(item(number -> A A '))")
    .parses("->", "top(->)")
    .parses("number number", "top(number number)");
}

#[test]
fn a_rule_that_is_a_level_of_its_own_stays_one() {
    yacc("%left '+' %precedence 't' %%\ne: e '+' e | t;\nt: 'n' | t '.' | 't' e;")
        .notes("g.y:3", "stands outside an operator")
        .parses("tn.", "e(t(t e(t(t(n) .))))");
}

#[test]
fn keywords_come_before_the_token_for_names() {
    let imported = yacc(r#"%token IDENT T_IF "if" ELSE %% s: T_IF IDENT ELSE typo;"#);
    imported
        .notes("g.y:1", "taken for keywords: `if`")
        .notes("g.y:1", "`typo` is neither a rule nor declared");
    imported.has(r#"{ "if" IDENT ELSE TYPO }"#);
    assert!(imported.rust.find("token ELSE").unwrap() < imported.rust.find("token IDENT").unwrap());
}
