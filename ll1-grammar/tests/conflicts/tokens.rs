//! The warnings for tokens that the lexer cannot find where the rules want them.

use ll1_grammar::compile;

fn warnings(attributes: &str, items: &str) -> Vec<String> {
    let diagnostics =
        compile(format!("{attributes} struct G; {items}").parse().unwrap()).diagnostics;
    assert!(diagnostics.iter().all(|it| !it.is_error()), "{diagnostics:#?}");
    diagnostics.into_iter().map(|it| it.message).collect()
}

#[track_caller]
fn assert_sound(items: &str) {
    assert_eq!(warnings("", items), [""; 0], "{items}");
}

/// Asserts that `items` get one warning, with all of `words`, and none with `old` changed to `new`.
#[track_caller]
fn assert_cured(items: &str, words: &[&str], old: &str, new: &str) {
    let found = warnings("", items);
    assert_eq!(found.len(), 1, "{found:#?}");
    assert!(words.iter().all(|words| found[0].contains(words)), "{}", found[0]);
    assert_sound(&items.replacen(old, new, 1));
    assert_eq!(warnings("#[allow(lost_input)]", items), [""; 0]);
}

#[track_caller]
fn assert_cured_by_item(items: &str, example: &str, item: &str) {
    assert_cured(
        items,
        &[example, &format!("add `{item}`")],
        "pub rule",
        &format!("{item} pub rule"),
    );
}

#[test]
fn a_skip_that_swallows_line_breaks_is_shown_without_them() {
    let skips = [
        (r"\s+", r"[^\S\n]+"),
        (r"[ \t\n]+", r"[ \t]+"),
        (r"( |\n)+", r"( )+"),
        (r"[\s,]+", r"[[\s,]--\n]+"),
        (r"\s+|//[^\n]*|/\*[\s\S]*?\*/", r"[^\S\n]+|//[^\n]*|/\*[\s\S]*?\*/"),
    ];
    for (old, new) in skips {
        let items = format!(r#"skip r"{old}"; token W = "[a-z]+"; pub rule file {{ W "\n" W }}"#);
        let words = [r#"can swallow `"\n"`: in `a \na`"#, &format!("`r\"{new}\"`")];
        assert_cured(&items, &words, old, new);
    }
}

#[test]
fn moving_a_line_break_before_the_skip_is_no_cure() {
    for tokens in [r#"skip r"\s+"; token NL = r"\r?\n";"#, r#"token NL = r"\r?\n"; skip r"\s+";"#] {
        let items = format!(r#"{tokens} token W = "[a-z]+"; pub rule file {{ list1<W*, NL> }}"#);
        assert_cured(&items, &["can swallow `NL`", r"[^\S\n]+"], r"\s+", r"[^\S\n]+");
    }
}

#[test]
fn a_comment_that_takes_its_line_break_joins_two_lines() {
    for old in [r"//.*\n", r"//.*\r?\n", r"//.*\s*"] {
        let items = format!(r#"skip " "; skip r"{old}"; pub rule file {{ "x" "\n" "y" }}"#);
        assert_cured(&items, &[r"in `x//a\ny`, it takes `//a\n`", r#"`r"//.*"`"#], old, "//.*");
    }
}

#[test]
fn a_contextual_line_break_is_still_skipped_elsewhere() {
    let items = r#"skip r"\s+"; contextual "\n"; pub rule file { "a" "\n" "b" }"#;
    assert_cured(items, &[r#"`r"\s"`"#], r"\s+", r"\s");
}

#[test]
fn a_comment_that_starts_like_a_token_swallows_it() {
    let found = warnings("", r##"skip "#.*"; token N = "[a-z]+"; pub rule color { "#" N }"##);
    assert_eq!(found.len(), 1);
    assert!(found[0].starts_with("this skip can swallow `\"#\"`: in `#a`, it takes `#a`"));
}

#[test]
fn the_rest_of_a_line_beats_what_comes_before_it() {
    let rule = r#"pub rule file { KEY "=" VALUE }"#;
    let key = r#"token KEY = "[a-z]+";"#;
    let value = r#"token VALUE = r"[^\n]+";"#;
    assert_cured_by_item(&format!("{key} {value} {rule}"), "`a=a`", "contextual VALUE;");
    assert_cured_by_item(&format!("{value} {key} {rule}"), "`a=a`", "contextual VALUE;");
    let items = format!(r#"skip " +"; {key} {value} {rule}"#);
    assert_cured(&items, &["put `#[raw]` on `VALUE`"], "token VALUE", "#[raw] token VALUE");
}

#[test]
fn equal_regexes_are_not_sent_back_and_forth() {
    let items = r#"token KEY = "[a-z]+"; token VALUE = "[a-z]+"; pub rule file { KEY "=" VALUE }"#;
    assert_cured_by_item(items, "never wins: in `a=a`", "contextual KEY;");
    let found = warnings("", r#"token A = "[a-z]+"; token B = "[a-z]+"; pub rule file { A, B }"#);
    assert_eq!(found.len(), 1);
    assert!(found[0].contains("or `A` and `B` need texts that tell them apart"), "{found:?}");
}

#[test]
fn a_shift_beats_the_ends_of_two_generics() {
    let items = r#"skip " "; token N = "[a-z]+";
        pub rule item { "let" ty "=" N (">>" N)* } rule ty { N ("<" ty ">")? }"#;
    assert_cured_by_item(items, "in `let a<a<a>> =a`", r#"contextual ">>";"#);
}

#[test]
fn double_brackets_beat_nested_ones() {
    let items = r#"token N = "[0-9]+";
        pub rule file { "[[" N "]]", N "=" value } rule value { N, "[" value "]" }"#;
    let found = warnings("", items);
    assert_eq!(found.len(), 2);
    assert!(found[0].contains("in `1=[[1]]`") && found[0].contains(r#"`contextual "[[";`"#));
    assert!(found[1].contains(r#"`contextual "]]";`"#));
    assert_sound(&format!(r#"contextual "[[" "]]"; {items}"#));
}

#[test]
fn a_regex_beats_a_division() {
    let items = r#"skip " "; token N = "[a-z]+"; token REGEX = "/[^/]+/";
        pub rule file { list1<(N | REGEX), "/"> }"#;
    assert_cured_by_item(items, "`REGEX` wins where it does not fit", "contextual REGEX;");
}

#[test]
fn a_sign_beats_a_subtraction() {
    let items = r#"skip " "; token N = "-?[0-9]+"; pub rule sum { "-"? N ("-" N)* }"#;
    assert_cured_by_item(items, "in `1-1`, it takes `-1`", "contextual N;");
}

#[test]
fn the_text_of_a_template_beats_its_tags() {
    let items =
        r#"token N = "[a-z]+"; token TEXT = "[^{]+"; pub rule file { (TEXT | "{{" N "}}")* }"#;
    assert_cured_by_item(items, "in `{{a}}a`", "contextual TEXT;");
}

#[test]
fn a_cure_that_frees_keywords_says_so() {
    let items = r#"token V = "[a-z]+"; token K = "[a-z]+"; pub rule file { K "=" V, "(" "if" }"#;
    assert_cured_by_item(items, r#"a keyword that does not fit, such as `"if"`"#, "contextual V;");
}

#[test]
fn a_keyword_that_runs_into_a_name_needs_a_skip() {
    let items = r#"token N = "[a-z]+"; pub rule file { "if" N }"#;
    assert_cured_by_item(items, "in `ifa`", r#"skip r"\s+";"#);
}

#[test]
fn a_regex_with_unicode_classes_can_be_dead() {
    let pairs = [
        (r#"token A = r"\w+";"#, r#"token B = r"\d+";"#, "A, B"),
        (r#"token A = ".+";"#, r#"token B = r"\p{Greek}+";"#, "A, B"),
        (r#"skip r"//[^\n]*";"#, r#"token B = r"///[^\n]*";"#, "B"),
    ];
    for (first, second, arms) in pairs {
        let items = format!("{first} {second} pub rule file {{ {arms} }}");
        let words = ["this regex never wins", "help: move it before"];
        assert_cured(&items, &words, &format!("{first} {second}"), &format!("{second} {first}"));
    }
}

#[test]
fn a_literal_can_look_like_a_regex() {
    for regex in ["[0-9]+", "[a-z]", r"\d+", r"\w*x", "[^,]+", "0x[0-9a-f]{2}"] {
        let literal = format!("r\"{regex}\"");
        let item = format!("token NAME = {literal};");
        let rule = format!("pub rule file {{ {literal} }}");
        assert_cured(&rule, &[&item], &rule, &format!("{item} pub rule file {{ NAME }}"));
    }
    assert_sound(
        r#"pub rule file { ".*", "[]", "[*]", r"\d", "++", "[no-cache]", "(?:", "[^", "a|b" }"#,
    );
}

#[test]
fn the_warning_can_be_allowed_on_an_item_or_a_rule() {
    assert_sound(r#"#[allow(lost_input)] skip r"\s+"; pub rule file { "a" "\n" }"#);
    assert_sound(r#"skip r"\s+"; #[allow(lost_input)] pub rule file { "a" "\n" }"#);
    assert_sound(r#"#[allow(lost_input)] pub rule file { "[0-9]+" }"#);
}

#[test]
fn sound_grammars_get_no_warning() {
    assert_sound(
        r#"skip r"\s+"; skip r"//[^\n]*"; skip r"/\*(?s:.)*?\*/";
        token BOOL = "true|false"; token NAME = r"[a-z_]\w*"; token INT = "[0-9]+";
        token FLOAT = r"[0-9]*\.[0-9]+"; token STRING = "'[^']*'";
        pub rule file { statement* }
        rule statement { "let" NAME NAME "=" e ";", "return" e ";", "a" INT ";" }
        rule e {
            #[left(1)] e ("<" | "<=" | ">" | ">=" | "==" | "in") e,
            #[left(2)] e ("-" | "+" | "/" | "*" | "&" | "&&" | "<<" | ">>") e,
            #[prefix(3)] ("-" | "--" | "*" | "&" | "!" | "not") e,
            #[postfix(4)] e ("." NAME | "[" e "]" | "++"),
            "(" e ")", NAME, INT, FLOAT, STRING, BOOL,
        }"#,
    );
    assert_sound(
        r##"skip r"[ \t]+"; skip r"#[^\n]*"; skip r"\\\n"; token NL = r"\r?\n"; token W = "[a-z]+";
        pub rule file { list1<W*, NL> }"##,
    );
    assert_sound(r#"token S = " +"; token N = "[a-z]+"; pub rule file { "let" S? N }"#);
    assert_sound(r#"token N = "[0-9]+"; token W = r"\w+"; pub rule file { W "=" N }"#);
    assert_sound(
        r#"skip r"\s+"; token N = "[a-z]+"; #[raw] token CHARS = r"[^'$]+";
        pub rule string { "'" (CHARS | "${" (N | string) "}")* "'" }"#,
    );
}

#[test]
fn two_tokens_for_text_are_made_raw_together() {
    let items = r#"skip r"\s+"; token NAME = "[a-z]+"; token TEXT = "[^`{}]+"; token SPEC = "[^`{}:]+";
        pub rule file { "let" NAME "=" e }
        rule e { NAME, "`" (TEXT | "{" e (":" SPEC)? "}")* "`" }"#;
    let found = warnings("", items).concat();
    assert!(
        found.contains("put `#[raw]` on `TEXT` and `SPEC`") && !found.contains("contextual NAME"),
        "{found}"
    );
    assert_sound(
        &items
            .replace("token TEXT", "#[raw] token TEXT")
            .replace("token SPEC", "#[raw] token SPEC"),
    );
}

#[test]
fn a_placed_token_hides_no_other_fault() {
    let items = r#"skip " "; token NAME = "[a-z]+"; token REGEX = "/[^/]+/"; #[raw] token CHARS = "[^`]+";
        pub rule e { "`" CHARS "`", #[left(1)] e "/" e, NAME | REGEX }"#;
    assert_cured_by_item(items, "`REGEX` wins", "contextual REGEX;");
    let items = r#"token N = "[a-z]+"; contextual ">>";
        pub rule file { "(" ty ")", N (">>" | ">>>") N } rule ty { N ("<" ty ">")? }"#;
    assert_cured_by_item(items, ">>>", "contextual \">>>\";");
}

#[test]
fn a_layout_must_see_the_line_breaks() {
    let with =
        |skips: &str| format!(r#"{skips} layout A B C; pub rule file {{ ("a" A | B | C)* }}"#);
    assert!(warnings("", &with(r#"skip " ";"#)).concat().contains("`layout` sees no lines"));
    for skips in [r##"skip r"\s+"; skip r"#.*\n?";"##, r##"skip r"(\s|//.*)+";"##] {
        assert!(warnings("", &with(skips)).concat().contains("joins the two lines"), "{skips}");
    }
    assert_sound(&with(r##"skip r"\s+"; skip "#.*"; skip r"\\ *\n"; skip r"(?s)/\*.*?\*/";"##));
}

#[test]
fn in_a_tie_with_a_contextual_token_the_first_that_fits_wins() {
    // After `:`, all three match `a`. `KEY` does not fit, so `WORD` wins, and not `PATH`.
    assert_sound(
        r#"token KEY = "[a-z]+"; token WORD = "[a-z]+"; token PATH = "[a-z/]+"; contextual PATH;
           pub rule line { KEY ":" (WORD | PATH) }"#,
    );
}
