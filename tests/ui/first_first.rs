ll1::grammar! {
    struct Prefix;
    token NAME = "[a-z]+";
    token NUMBER = "[0-9]+";
    pub rule block { "{" stmt* "}" }
    rule stmt {
        assign,
        call,
    }
    rule assign { NAME "=" NUMBER }
    rule call { NAME "(" ")" }
}

ll1::grammar! {
    struct SixFirstTokens;
    pub rule s { e ";", e "=" e ";" }
    rule e { "a", "b", "c", "d", "e", "(" e ")" }
}

ll1::grammar! {
    struct Ambiguous;
    token NAME = "[a-z]+";
    pub rule value { variable, constant }
    rule variable { NAME }
    rule constant { NAME }
}

ll1::grammar! {
    struct Operators;
    pub rule e {
        #[left(1)] e "+" e,
        #[postfix(2)] e "+" "+",
        "n",
    }
}

ll1::grammar! {
    struct Unbounded;
    #[rewrite]
    pub rule s { a, b }
    rule a { "(" a ")", "x" }
    rule b { "(" b "]", "y" }
}

ll1::grammar! {
    struct TooNear;
    #[lookahead(2)]
    pub rule s { "a" "b" "c", "a" "b" "d" }
}

// Rewriting must not merge these: only one of them is refused after `=`.
ll1::grammar! {
    struct Comparisons;
    #[rewrite]
    pub rule e {
        #[nonassoc(1)] e "=" e,
        #[postfix(1)] e "not" "null",
        #[nonassoc(1)] e "not" "like" e,
        "x",
    }
}

fn main() {}
