ll1::grammar! {
    struct TwoTokens;

    pub rule s { "a" s "a", "a" t "b" "a", "c" }
    rule t { "b" s }
}
