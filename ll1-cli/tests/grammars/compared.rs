// The tests run these both through the macro and through `ll1 parse`.

ll1::grammar! {
    pub struct Plain;

    skip r"\s+";
    skip COMMENT = r"(?s)/\*.*?\*/";
    skip r"//[^\n]*";
    token NAME = r"[\p{L}_]\w*";
    token FLOAT = r"[0-9]+\.[0-9]*", not_before = r"\.";
    token INT = "[0-9]+";
    #[label = "a string"]
    token STRING = r#""([^"\\\n]|\\[nt"\\])*""#;
    soft "from" = NAME;
    mistaken "<>" "=/=" for "!=";

    pub rule program { statement* }

    #[lookahead(2)]
    rule statement {
        "if" expr "then" statement #[greedy] ("else" statement)?,
        "use" list1<NAME, ","> ("from" STRING)? ";",
        "{" statement* "}",
        NAME "=" expr ";",
        expr (";" | EOF),
    }

    #[label = "an expression"]
    #[partial]
    pub rule expr {
        #[nonassoc(1)] expr ("!=" | "..") expr,
        #[left(2)] expr ("+" | "/") expr,
        #[prefix(3)] "!" expr,
        "(" list_trailing<expr, ","> ")",
        NAME | INT | FLOAT | STRING,
    }
}

ll1::grammar! {
    pub struct Placed;

    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NAME = "[a-z]+";
    token REGEX = "/[^/\n]+/";
    token STRING = r#""[^"\n]*""#;
    #[raw] token CHARS = r"[^'{]+";
    contextual REGEX;
    layout NEWLINE INDENT DEDENT outside "(" ")";

    pub rule file { line* }
    rule line { expr (NEWLINE | ":" NEWLINE INDENT line+ DEDENT) }
    rule expr {
        #[left(1)] expr "/" expr,
        NAME | REGEX | STRING,
        "(" expr ")",
        "'" (CHARS | "{" expr "}")* "'",
    }
}

ll1::grammar! {
    #[ignore_case]
    #[max_depth(12)]
    pub struct Shallow;

    skip " +";
    token NAME = "(?i)[a-z]+";

    pub rule nest { "begin" nest* "end", "(" nest ")", NAME }
}

ll1::grammar! {
    #[prefer_first]
    pub struct Ambiguous;

    pub rule s { "i" s, "i" s "e" s, "x" }
}
