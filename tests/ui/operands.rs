ll1::grammar! {
    struct Shapes;
    token N = "[0-9]+";
    pub rule e {
        N,
        #[left(1)] spanned<e> "+" e,
        #[left(1)] located<e> "-" e,
        #[left(2)] e "*" factor,
        #[prefix(2)] e "/" spanned<e>,
        #[left(3)] "&"? e "^" e,
    }
    rule factor { "~" e }
    rule located<X> { X }
}

ll1::grammar! {
    struct Misplaced;
    token N = "[0-9]+";
    pub rule e {
        N,
        "(" tighter<e> ")",
        #[left(1)] e "?" tighter<N> ":" e,
        #[left(2)] e "to" tighter<e> ("by" e)?,
        #[prefix(3)] tighter<e> "@" e,
    }
}

ll1::grammar! {
    struct TighterAnd;
    token N = "[0-9]+";
    pub rule e {
        N,
        #[left(1)] e "BETWEEN" tighter<e> "AND" e,
        #[left(2)] e "AND" e,
    }
}

ll1::grammar! {
    struct Range;
    token N = "[0-9]+";
    pub rule e {
        N,
        #[left(1)] e ".." e?,
        #[left(2)] e "-" e,
        #[prefix(3)] "-" e,
    }
}

ll1::grammar! {
    struct OtherEscape;
    token N = "[0-9]+";
    pub rule query { e ("ESCAPE" "!")? }
    rule e { N, #[left(1)] e "LIKE" e ("ESCAPE" e)? }
}

fn main() {}
