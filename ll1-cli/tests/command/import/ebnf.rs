use super::Imported;

#[track_caller]
fn ebnf(text: &str) -> Imported {
    Imported::new(&[("g.ebnf", text)], &[])
}

#[test]
fn the_dialect_of_w3c() {
    ebnf(
        r#"[1] doc ::= (Name '=' Value)+ [ WFC: unique ]
        [2] Name ::= [a-zA-Z_] [a-z#x30-#x39]* /* no colon */
        [3a] Value ::= '"' (Char - ["\])* '"' | [+-]? [0-9]+ ([eE] [0-9]+)?
        [4] Char ::= #x9 | [#x20-#xD7FF]"#,
    )
    .notes("g.ebnf:1", "the literals and `Name` and `Value`")
    .has("// no colon")
    .parses(r#"a1 = "b c" B=-1e3"#, r#"doc(a1 = "b c" B = -1e3)"#)
    .refuses(r#"a = "\""#);
}

#[test]
fn the_dialect_of_iso() {
    ebnf("date list = { full date }-, [ ? a mark ? ]; full date = 2 * 'x', ('y' | );")
        .notes("g.ebnf:1", "what `a mark` matches")
        .parses("xxy xx a mark", "date_list(full_date(x x y) full_date(x x) a mark)")
        .refuses("");
}

#[test]
fn a_plus_needs_a_round_only_of_braces() {
    ebnf("s ::= 'k' { 'a' }+ 'z'").parses("kaz", "s(k a z)").refuses("kz");
    ebnf("s ::= 'k' ('a'*)+ ({ 'b' })+ 'z'").parses("kz", "s(k z)");
}

#[test]
fn a_name_of_several_words_is_one_operand() {
    let chars = "any char = 'a' | 'b' | '!'; first char = 'a'; any = '1'; char = '2';";
    let start = |body: &str| {
        Imported::new(&[("g.ebnf", &format!("s = '<', {body}; {chars}"))], &["--start", "s"])
    };
    start("{ any char - first\n  char }").parses("<b!", "s(< b !)").refuses("<a");
    start("2 * first char").parses("<aa", "s(< first_char(a) first_char(a))");
    start("[first char], '>'").parses("<>", "s(< >)").parses("<a>", "s(< first_char(a) >)");
    start("any, char").parses("<12", "s(< any(1) char(2))");
    ebnf("s ::= '<' b a\nb ::= <a b>\na ::= '!'\n<a b> ::= '?'")
        .parses("<?!", "s(< b(a_b(?)) a(!))");
}

#[test]
fn escapes_in_a_class() {
    let class = |text: &str| ebnf(&format!("s ::= '(' word ')'\nword ::= {text}+"));
    class(r"[\d]").parses("(12)", "s(( 12 ))").refuses("(d)");
    class(r"[\p{L}_\u{21}]").parses("(é_!)", "s(( é_! ))").refuses("({)");
    class(r"[^\W\d]").parses("(a_)", "s(( a_ ))").refuses("(1)");
    class(r"[\\n]").parses(r"(\n)", r"s(( \n ))");
    class(r"[a\-z]").parses("(a-)", "s(( a- ))").refuses("(b)");
    class(r#"[nt\"]"#).notes("g.ebnf:2", "is taken for a member").parses(r#"(\")"#, r#"s(( \" ))"#);
}

#[test]
fn a_token_that_can_hold_its_closer_is_marked() {
    let string = |class: &str| ebnf(&format!("s ::= text+\ntext ::= '`' {class}* '`'"));
    string("[^#xA]").notes("g.ebnf:2", "`text` can hold its own closer");
    assert!(!string("[^`]").messages.contains("closer"));
}

#[test]
fn plain_bnf() {
    ebnf(
        "<digit> ::= '0' | '1'\n<whole number> ::= <digit> | <whole number> <digit>\n\
          <sum> ::= <whole number> | <sum> '+' <whole number>",
    )
    .has(r#"token WHOLE_NUMBER = r"[01]+";"#)
    .parses("10 + 1", "sum(sum(10) + 1)");
}

#[test]
fn keywords_without_quotes() {
    ebnf("block ::= {stat} [last]\nstat ::= do block end | Name ‘=’ Name\nlast ::= return [‘;’]")
        .notes("g.ebnf:1", "keywords: `do`, `end`, `return`")
        .notes("g.ebnf:2", "what `Name` matches")
        .parses("do return; end", "block(stat(do block(last(return ;)) end))");
}

#[test]
fn operators_get_one_level() {
    ebnf("e = 'a' | binary | '-' e .\nbinary = e { op e } .\nop = '+' | '*' .")
        .notes("g.ebnf:1", "how the operators of `e` group")
        .parses("-a+a*a", "e(e(e(- e(a)) op(+) e(a)) op(*) e(a))");
}

#[test]
fn a_repetition_of_what_can_be_empty() {
    ebnf("s ::= { item } '.'\nitem ::= '<'? '>'? | '(' s ')'")
        .parses("<>>(.).", "s(non_empty_item(< >) non_empty_item(>) non_empty_item(( s(.) )) .)")
        .parses(".", "s(.)");
}

#[test]
fn an_exception_of_whole_words_is_marked() {
    ebnf("s ::= Name ';'\nName ::= Word - 'if'\nWord ::= [a-z]+")
        .notes("g.ebnf:2", "is matched too");
}

#[test]
fn blanks_that_the_rules_mention_are_not_skipped() {
    ebnf("s ::= '<' Name (S Name)* '>'\nName ::= [a-z]+\nS ::= (#x20 | #xA)+")
        .parses("<a b>", "s(< a   b >)")
        .refuses("< a>");
}

#[test]
fn characters_that_are_only_described() {
    ebnf("s = 'let' name gap .\nname = letter { letter } .\nletter = /* any letter */ .\ngap = /* empty */ .")
        .notes("g.ebnf:3", "`letter` is described in words")
        .has("token NAME")
        .parses("let <any letter>", "s(let <any letter> gap())")
        .refuses("let");
}

#[test]
fn options_that_look_like_classes() {
    ebnf("s ::= 'go' [item+] [2 * 'ab'] ';'\nitem ::= 'aa' | 'bb'")
        .parses("go aa ab ab;", "s(go item(aa) ab ab ;)");
}

#[test]
fn a_real_number_is_one_token() {
    ebnf("s = name ':=' real . name = 'a' | 'b' | ... | 'z' . digit = 0 | ... | 9 . digits = digit { digit } .
          real = digits '.' digits [ 'e' scale ] | digits 'e' scale . scale = [ '-' ] digits .")
    .parses("e := 1.5e-3", "s(e := 1.5e-3)")
    .refuses("x := 1 . 5");
}

#[test]
fn a_difference_keeps_the_neighbours_of_the_surrogates() {
    ebnf("s ::= C+\nC ::= [#x21-#xD7FF#xE000-#xFFFD] - '-'")
        .parses("\u{d7ff}\u{e000}", "s(\u{d7ff} \u{e000})")
        .refuses("-");
}

#[test]
fn capitals_mark_a_token_only_where_other_names_have_none() {
    ebnf("s ::= PAIR\nPAIR ::= NAME ':' NAME\nNAME ::= [a-z]+").parses("a:b", "s(a:b)");
    ebnf("TOP ::= PAIR\nPAIR ::= NAME ':' NAME\nNAME ::= [a-z]+")
        .parses("a : b", "top(pair(a : b))");
}
