#![deny(warnings)]

ll1::grammar! {
    pub struct Unused;
    token NAME = "[a-z]+";
    token SPARE = "[0-9]+";
    token SHADOWED = "[a-c]+";
    token LAZY = "'.*?'";
    soft "as" = NAME;
    pub rule start { name:NAME SHADOWED LAZY => () }
    rule spare { "a" }
}

ll1::grammar! {
    pub struct Useless;
    #[rewrite]
    pub rule rewritten { "a" }
    #[lookahead(2)]
    pub rule ahead { "a", "b" }
    #[greedy]
    pub rule greedy { "a"? }
    pub rule item { #[greedy] "a"* "b" }
    #[lookahead(4)]
    pub rule generous { "a" "b", "a" "c" }
}

ll1::grammar! {
    pub struct Unread;
    pub rule start { first:"a" }
}

ll1::grammar! {
    pub struct Starved;
    pub rule start { #[greedy] "a"* ("a" "b")? }
}

ll1::grammar! {
    struct Loses;
    token ID = "[a-z]+";
    pub rule param { #[greedy] names? ID }
    rule names { ID ("," ID)* }
}

fn main() {}
