ll1::grammar! {
    struct TwoEmptyArms;
    pub rule s { a, b }
    rule a { "x"? }
    rule b { "y"? }
}

ll1::grammar! {
    struct EmptyRepetition;
    pub rule s { m* "k" }
    rule m { "p"? }
}

ll1::grammar! {
    struct Endless;
    pub rule s { "(" s ")" }
}

fn main() {}
