ll1::grammar! {
    pub struct Expression;

    skip r"\s+";
    token IC = "[0-9]+";

    pub rule e { t e2 }
    rule e2 { "+" t e2 | () }
    rule t { f t2 }
    rule t2 { "*" f t2 | () }
    rule f { "(" e ")" | IC }
}
