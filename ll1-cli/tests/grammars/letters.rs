ll1::grammar! {
    struct Letters;

    pub rule s { x y }
    rule x { "a" "b" "c" | "e" x "e" }
    rule y { "c" y | "d" }
}
