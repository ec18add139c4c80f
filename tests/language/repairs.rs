//! Which repair is chosen, and how it is told: hints, edits and openers.

use ll1::{Error, grammar};

grammar! {
    /// Blocks that keywords open and close.
    struct Words;

    skip r"\s+";
    token NAME = "[a-z][a-z0-9]*";
    token NUMBER = "[0-9]+";

    pub rule block { statement* }
    rule statement {
        "let" NAME "=" e,
        "print" "(" list<e, ","> ")",
        "if" e "then" block ("elseif" e "then" block)* ("else" block)? "end",
        "while" e "do" block "end",
        "proc" NAME body,
        "repeat" block "until" e,
    }
    rule body { "(" list<NAME, ","> ")" block "end" }
    rule e {
        NAME, NUMBER, "nil", "(" e ")", "proc" body,
        #[left(1)] e ("and" | "&&") e,
        #[left(2)] e ("==" | "<=" | ">=" | "<" | ">") e,
        #[left(3)] e ("+" | "*") e,
    }
}

grammar! {
    struct Data;

    skip r"\s+";
    token KEY = "[a-z]+";
    token NUMBER = "[0-9]+";

    pub rule value { "null", NUMBER, "[" list<value, ","> "]", "{" list<(KEY ":" value), ","> "}" }
}

grammar! {
    /// Line breaks are tokens.
    struct Lines;

    skip " +";
    token WORD = "[a-z]+";
    token NEWLINE = r"\n+";

    pub rule lines { (line NEWLINE)* }
    rule line { WORD+, "for" WORD NEWLINE lines "done" }
}

/// `source` after all the edits of `errors`, with `?` where a text would have to be made up.
fn mended(source: &str, errors: &[Error]) -> String {
    let mut edits: Vec<_> = errors.iter().flat_map(Error::edits).collect();
    edits.sort_by_key(|edit| edit.span().start);
    let mut text = source.to_owned();
    for edit in edits.into_iter().rev() {
        text.replace_range(edit.span(), edit.text().unwrap_or("?"));
    }
    text
}

/// Asserts that `source` has one error, with this hint, and that its edits give `meant`.
#[track_caller]
fn assert_repair(check: fn(&str) -> Vec<Error>, source: &str, hint: Option<&str>, meant: &str) {
    let errors = check(source);
    let hints: Vec<_> = errors.iter().map(Error::hint).collect();
    assert_eq!((hints, mended(source, &errors).as_str()), (vec![hint], meant), "{source}");
    assert!(meant.contains('?') || check(meant).is_empty(), "{meant}");
}

fn words(source: &str) -> Vec<Error> {
    let errors = Words::BLOCK.check(source);
    assert_eq!(Words.parse_block(source).err().as_ref(), errors.first());
    for others in [Words::BLOCK.tree(source).errors(), &Words.recover_block(source).1] {
        assert_eq!((others, mended(source, others)), (&errors[..], mended(source, &errors)));
    }
    errors
}

fn data(source: &str) -> Vec<Error> {
    Data::VALUE.check(source)
}

fn opener<'a>(source: &'a str, error: &Error) -> (usize, &'a str) {
    let span = error.opener().unwrap();
    (source[..span.start].matches('\n').count() + 1, &source[span])
}

const PROGRAM: &str = "\
proc first(a)
  while a do
    if a then
      print(1)
    else
      print(2)
    end
    print(3)
  end
end
proc second()
  print(proc()
    print(4)
  end)
  print(5)
end
print(6)
";

#[test]
fn indentation_shows_which_closer_is_missing() {
    let lines: Vec<&str> = PROGRAM.split_inclusive('\n').collect();
    for (line, opened) in [(7, (3, "if")), (9, (2, "while")), (10, (1, "proc")), (14, (12, "proc"))]
    {
        let source = [&lines[..line - 1], &lines[line..]].concat().concat();
        let closer = lines[line - 1].trim();
        let hint = format!("insert `{closer}` at {}:{}", line - 1, lines[line - 2].len());
        assert_repair(words, &source, Some(&hint), PROGRAM);
        assert_eq!(opener(&source, &words(&source)[0]), opened);
    }
}

#[test]
fn a_closer_is_found_however_far_back_and_past_other_repairs() {
    let filler = "print(0)\n".repeat(20_000);
    let source = format!("while a do\n  print(1)\n{filler}prnit(2)\n{filler}");
    let errors = words(&source);
    let hints: Vec<_> = errors.iter().map(|error| error.hint().unwrap()).collect();
    assert_eq!(hints, ["replace `prnit` with `print`", "insert `end` at 2:11"]);
    assert_eq!(errors[1].span(), source.len()..source.len());
}

#[test]
fn closers_that_are_missing_in_two_places_are_two_errors() {
    let source = PROGRAM.replace("    end\n", "").replace("  print(5)\nend\n", "  print(5)\n");
    let errors = words(&source);
    assert_eq!((errors.len(), mended(&source, &errors).as_str()), (2, PROGRAM));
}

#[test]
fn indentation_shows_which_closer_is_too_many() {
    let source = PROGRAM.replace("    print(3)\n", "    end\n    print(3)\n");
    let meant = PROGRAM.replace("    print(3)\n", "    \n    print(3)\n");
    assert_repair(words, &source, Some("delete `end` at 8:5"), &meant);
}

#[test]
fn without_indentation_a_closer_goes_where_the_error_is() {
    let source = "while a do\nprint(1)\nprint(2)\n";
    assert_repair(words, source, Some("insert `end` at 3:9"), &format!("{source}end\n"));
    assert_repair(data, "[[[[1", Some("insert `]]]]`"), "[[[[1]]]]");
}

#[test]
fn a_closer_brings_its_separator() {
    let meant = "{\n  a: {\n    b: 1\n  },\n  c: 2\n}";
    let source = meant.replace("  },\n", "");
    assert_repair(data, &source, Some("insert `},` at 3:9"), meant);
    assert_eq!(opener(&source, &data(&source)[0]), (2, "{"));

    let meant = "for a\n  b\ndone\nc\n";
    let check = |source: &str| Lines::LINES.check(source);
    assert_repair(check, "for a\n  b\nc\n", Some("insert `done` at 3:1"), meant);
}

#[test]
fn edits_keep_the_line_breaks_of_the_file() {
    let meant = "while a do\r\n\tprint(1)\r\nend\r\nprint(2)\r\n";
    assert_repair(words, &meant.replace("end\r\n", ""), Some("insert `end` at 2:10"), meant);
}

#[test]
fn a_closer_may_have_several_tokens() {
    grammar! {
        struct Template;
        skip " ";
        token NAME = "[a-z]+";
        #[lookahead(2)]
        pub rule body { node* }
        #[lookahead(2)]
        rule node { NAME, "{%" "extends" NAME "%}", "{%" "if" NAME "%}" body "{%" "endif" "%}" }
    }
    let source = "x {% if a %} x";
    let errors = Template::BODY.check(source);
    assert_eq!(errors[0].hint(), Some("insert `{% endif %}`"));
    assert_eq!(errors[0].opener(), Some(2..4));
    assert_eq!(mended(source, &errors), "x {% if a %} x{% endif %}");
}

#[test]
fn spelling_picks_among_replacements() {
    for (source, hint, meant) in [
        ("if a = 1 then end", "replace `=` with `==`", "if a == 1 then end"),
        ("if a & b then end", "replace `&` with `&&`", "if a && b then end"),
        ("if a => b then end", "replace `=>` with `>=`", "if a >= b then end"),
        ("if a < = b then end", "replace `< =` with `<=` at 1:6", "if a <= b then end"),
        ("var a = 1", "replace `var` with `let`", "let a = 1"),
        ("let a == 1", "replace `==` with `=`", "let a = 1"),
        ("whlie a do end", "replace `whlie` with `while`", "while a do end"),
        (
            "if a then elif b then end",
            "replace `elif` with `elseif`",
            "if a then elseif b then end",
        ),
        (
            "if a then else if b then end",
            "replace `else if` with `elseif` at 1:11",
            "if a then elseif b then end",
        ),
    ] {
        assert_repair(words, source, Some(hint), meant);
    }
}

#[test]
fn a_misspelling_may_be_several_tokens() {
    grammar! {
        struct Flags;
        pub rule flags { list<("true" | "false"), ","> }
    }
    let check = |source: &str| Flags::FLAGS.check(source);
    assert_repair(check, "truee,false", Some("replace `truee` with `true` at 1:1"), "true,false");
}

#[test]
fn spelling_counts_for_soft_keywords_under_lookahead() {
    grammar! {
        #[lookahead]
        struct Query;
        skip " ";
        token NAME = "[a-z]+";
        soft "select" "from" "order" = NAME;
        pub rule query { "select" list1<NAME, ","> "from" NAME ("order" NAME)?, NAME "=" NAME }
    }
    let check = |source: &str| Query::QUERY.check(source);
    assert_repair(
        check,
        "selct a from t",
        Some("replace `selct` with `select` at 1:1"),
        "select a from t",
    );
    assert_repair(check, "select a from", Some("insert a name"), "select a from?");
}

#[test]
fn deleting_comes_before_inventing() {
    assert_repair(data, "{a: 1,}", Some("delete `,` at 1:6"), "{a: 1}");
    assert_repair(data, "[\n  1,\n]", Some("delete `,` at 2:4"), "[\n  1\n]");
    assert_repair(data, "[1,, 2]", Some("delete `,`"), "[1, 2]");
    assert_repair(words, "let a = 1 2", Some("delete `2`"), "let a = 1 ");
    assert_repair(words, "print(1 2)", Some("insert `,`"), "print(1, 2)");
}

#[test]
fn no_hint_makes_up_an_operator_or_a_value() {
    assert_repair(data, "{a: , b: 1}", None, "{a:? , b: 1}");
    assert_repair(words, "repeat\n  print(1)\nprint(2)", None, "repeat\n  print(1)?\nprint(2)");
    for operator in ["!=", "<>", "**", "+=", "%", "xor"] {
        let errors = words(&format!("if a {operator} 401 then end"));
        assert_eq!((errors.len(), errors[0].hint()), (1, None), "{operator}");
        assert!(errors[0].edits().iter().all(|edit| edit.text().is_none()));
    }
}

#[test]
fn an_insertion_stands_after_the_token_before_it() {
    let meant = "if a then\n\n  print(1)\nend";
    assert_repair(words, &meant.replace(" then", ""), Some("insert `then` at 1:5"), meant);
    assert_repair(words, "print 1)", Some("insert `(`"), "print (1)");
    assert_repair(data, "{a: 1, b: 2, 3]}", Some("insert `[` at 1:11"), "{a: 1, b: [2, 3]}");
    assert_eq!(words("if a print(1) end")[0].opener(), None);
}

#[test]
fn two_plain_mistakes_side_by_side_are_two_errors() {
    let errors = data("[1 2");
    assert_eq!((errors.len(), mended("[1 2", &errors).as_str()), (2, "[1, 2]"));
}

#[test]
fn an_edit_joins_no_tokens() {
    assert_repair(words, "while(a)do)print(1)end", Some("delete `)`"), "while(a)do print(1)end");
}

#[test]
fn a_foreign_comment_is_one_error() {
    assert_repair(data, "[1, // one, 2\n 2]", Some("delete `// one, 2`"), "[1, \n 2]");
    assert_repair(data, "[1, /* a\nb */ 2]", Some("delete `/* a\\nb */`"), "[1,  2]");
}

#[test]
fn a_half_typed_line_leaves_the_next_alone() {
    assert_repair(data, "{\n  a:\n  b: 1\n}", None, "{\n  a:?\n  b: 1\n}");
    assert_repair(data, "{\n  a\n  b: 1\n}", None, "{\n  a?\n  b: 1\n}");
}

#[test]
fn a_merge_conflict_is_one_error() {
    let source =
        "let a = 1\n<<<<<<< HEAD\nlet b = 2\n=======\nlet b = 3\n>>>>>>> topic\nlet c = 4\n";
    let hint = "resolve this merge conflict; the parse went on with its first version";
    assert_repair(words, source, Some(hint), "let a = 1\nlet b = 2\nlet c = 4\n");
    assert_repair(data, "[\n=======\n]", Some("delete this marker of a merge conflict"), "[\n]");
}

#[test]
fn the_value_is_that_of_the_repaired_text() {
    grammar! {
        struct Nest;
        skip r"\s+";
        token NAME = "[a-z]";
        pub rule items -> String { items:item* => items.concat() }
        rule item -> String { name:NAME => name.into(), "do" inner:items "end" => format!("({inner})") }
    }
    assert_eq!(Nest.recover_items("do\n  do\n    a\n  b\nend\nc").0.unwrap(), "((a)b)c");
}

grammar! {
    struct Braces;

    skip r"\s+";
    token NAME = "[a-z_][a-z0-9_]*";
    token NUMBER = "[0-9]+";

    pub rule statement {
        "{" statement* "}",
        "if" "(" e ")" statement #[greedy] ("else" statement)?,
        e ("=" e)? ";",
    }
    rule e { NAME, NUMBER, #[left(1)] e ("||" | "+") e, #[postfix(2)] e "(" list<e, ","> ")" }
}

fn braces(source: &str) -> Vec<Error> {
    Braces::STATEMENT.check(source)
}

#[test]
fn indentation_shows_a_missing_opener() {
    let meant = "{\n  if (a) {\n    f();\n    g();\n  }\n}";
    assert_repair(braces, &meant.replace(") {", ")"), Some("insert `{` at 2:9"), meant);
}

#[test]
fn one_word_may_stand_for_two() {
    let hint = "replace `elif` with `else if`";
    assert_repair(braces, "if (a) {} elif (b) {}", Some(hint), "if (a) {} else if (b) {}");
}

#[test]
fn what_the_language_lacks_is_one_error_with_no_hint() {
    for line in [
        "a = .5;",
        "a = 1_000;",
        "a = 1e5;",
        "größe = 0;",
        "if (!a) {}",
        "if (a or b) f();",
        "long a = 0;",
    ] {
        let errors = braces(&format!("{{\n  {line}\n}}"));
        assert_eq!((errors.len(), errors[0].hint()), (1, None), "{line}");
    }
}

#[test]
fn no_hint_turns_a_mistake_into_raw_text() {
    grammar! {
        struct Page;
        skip " +";
        #[raw] token TEXT = "[^{]+";
        token NAME = "[a-z]+";
        #[lookahead(2)]
        pub rule body { node* }
        #[lookahead(2)]
        rule node {
            TEXT,
            "{{" NAME ("==" NAME)? "}}",
            "{%" "if" NAME "%}" body "{%" "endif" "%}",
            "{%" "for" NAME "%}" body "{%" "endfor" "%}",
        }
    }
    let check = |source: &str| Page::BODY.check(source);
    assert_repair(check, "{{ a } b", Some("replace `}` with `}}`"), "{{ a }} b");
    assert_repair(check, "{{ a = b }} c", Some("replace `=` with `==`"), "{{ a == b }} c");
    assert_repair(check, "{{ a b c", Some("insert `}}`"), "{{ a}} b c");
    let meant = "{% if a %}x{% endif %}";
    assert_repair(check, "{% if a }}x{% endif %}", Some("replace `}}` with `%}`"), meant);
    let meant = "{% for a %}x{% endfor %}";
    assert_repair(check, "{% for a %}x{% endif %}", Some("replace `endif` with `endfor`"), meant);
    assert_eq!(check("x{% endif %}y")[0].hint(), None);
}
