ll1::grammar! {
    struct Option;
    token ID = "[a-z]+";
    token NUM = "[0-9]+";
    pub rule s { d ":" NUM }
    rule d { ID (":" ID)? }
}

ll1::grammar! {
    struct DanglingElse;
    pub rule stmt { "if" stmt ("else" stmt)?, "go" }
}

ll1::grammar! {
    struct LastComma;
    token ID = "[a-z]+";
    pub rule names { "[" ID ("," ID)* ","? "]" }
}

ll1::grammar! {
    struct DeadArms;
    #[greedy]
    pub rule s { "a" s "a", "b" s "b", () }
}

fn main() {}
