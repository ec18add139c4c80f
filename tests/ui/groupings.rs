#![deny(deprecated)]

ll1::grammar! {
    struct OpenPostfix;
    token N = "[0-9]+";
    #[greedy]
    pub rule e {
        N,
        #[left(1)] e "OR" e,
        #[postfix(2)] e "LIKE" e ("ESCAPE" e)?,
        #[postfix(1)] e "/" spanned<e>,
        #[allow(unused)]
        #[postfix(3)] e "=>" text<e>,
    }
}

ll1::grammar! {
    struct Mixed;
    token N = "[0-9]+";
    pub rule e {
        N,
        #[left(1)] e "+" e,
        #[nonassoc(1)] e "<" e,
        #[right(2)] e "^" e,
        #[left(2)] e times e,
        #[nonassoc(3)] e ".." e?,
        #[right(3)] e "?" e ":" e,
        #[left(4)] e "&" e,
        #[allow(unused)]
        #[right(4)] e "=" e,
    }
    rule times { "*", "/" }
}

ll1::grammar! {
    struct Starved;
    token N = "[0-9]+";
    pub rule e {
        N,
        #[left(1)] e "@" e #[greedy] ("+" "!")?,
        #[left(2)] e "+" e,
    }
}

fn main() {}
