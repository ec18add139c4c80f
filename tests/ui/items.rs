ll1::grammar! {}

ll1::grammar! {
    pub rule start { "a" }
}

ll1::grammar! {
    struct BrokenStruct { count usize }
    pub rule start { "a" }
}

ll1::grammar! {
    struct NoStart;
    rule start { "a" }
}

ll1::grammar! {
    struct NoRule;
}

ll1::grammar! {
    struct Items;
    use std::fmt;
    tokn NAME = "[a-z]+";
    token = "[a-z]+";
    token NUMBER = [0-9];
    token STRING = "'", callback = string;
    token UNENDED = "u"
    pub skip " ";
    soft = NAME;
    pub rule start { NAME NUMBER STRING UNENDED }
    statement = "a";
    rule yacc: "a" | "b";
    rule type { "a" }
    rule borrowed<'a> -> &'a str { "a" }
    rule untyped u8 { "a" }
    rule empty {}
}

ll1::grammar! {
    struct Starts;
    pub rule parens<X> { "(" X ")" }
    pub rule value { "a" }
    pub rule Value { "b" }
}

fn main() {}
