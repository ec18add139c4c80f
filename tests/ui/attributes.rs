ll1::grammar! {
    #[greedy]
    #[left(1)]
    #[label = "all"]
    struct Misplaced;

    #[rewrite]
    token NAME = "[a-z]+";

    #[ignore_case]
    #[max_depth(10)]
    #[ll1(crate = ll1)]
    #[right(1)]
    #[recover]
    pub rule on_rule { NAME }
    pub rule on_arm { #[lookahead(2)] #[label = "a name"] NAME }
    pub rule on_item { NAME #[prefix(1)] NAME #[greedy] NAME }
    pub rule after_binding { names:#[greedy] NAME* => () }
}

ll1::grammar! {
    #[max_depth(0)]
    #[ll1(path = ll1)]
    #[ignore_case(true)]
    struct Malformed;

    #[label(name)]
    #[lookahead(5)]
    #[rewrite]
    #[rewrite]
    #[gredy]
    #[rustfmt::skip]
    #[cfg(test)]
    pub rule start {
        #[left] start "+" start,
        #[left(1)] #[right(1)] start "-" start,
        "a",
    }
}

ll1::grammar! {
    struct Shapes;
    pub rule expr {
        #[left(1)] "-" expr,
        #[prefix(2)] expr "!",
        #[postfix(3)] expr "+" expr,
        #[nonassoc(4)] "(" expr ")",
        #[right(5)] expr "^" expr | "~" expr,
        "a",
    }
}

ll1::grammar! {
    struct Recover;
    pub rule pattern { "a", #[recover] "b" => () }
    pub rule no_value { "a", #[recover] _ }
    pub rule twice { "a", #[recover] _ => (), #[recover] _ => () }
    pub rule alone { #[recover] _ => () }
}

fn main() {}
