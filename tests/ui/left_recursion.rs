ll1::grammar! {
    struct Direct;
    pub rule e { e "-" t, t }
    rule t { "n" }
}

ll1::grammar! {
    struct Hidden;
    pub rule a { b "x", "y" }
    rule b { "m"? a }
}

ll1::grammar! {
    struct NoPrecedence;
    pub rule e { e "+" e, e "*" e, "n" }
}

ll1::grammar! {
    #[rewrite]
    struct Cycle;
    pub rule a { b, "x" }
    rule b { a }
}

fn main() {}
