ll1::grammar! {
    struct Undefined;
    token NUMBER = "[0-9]+";
    pub rule start { expresion NUMBR STRING begin list expresion }
    rule expression { NUMBER }
}

ll1::grammar! {
    struct Twice;
    token NAME = "[a-z]+";
    token NAME = "[A-Z]+";
    pub rule start { pair<NAME, NAME> }
    rule start { "b" }
    rule pair<X, X> { X X }
}

ll1::grammar! {
    struct Arguments;
    token NAME = "[a-z]+";
    pub rule start { parens list<NAME> NAME<NAME> spanned<NAME, NAME> growing<NAME> }
    rule parens<X> { "(" X ")" }
    rule growing<X> { X, "[" growing<X X> "]" }
}

ll1::grammar! {
    struct Soft;
    token NAME = "[a-z]+";
    soft "as" "as" = NAME;
    soft "from" = start;
    soft "to" = NAM;
    pub rule start { "from" NAME "to" NAME "as" NAME }
}

ll1::grammar! {
    struct Lifetime;
    pub rule name -> Option<&'input str> { "a"? }
}

fn main() {}
