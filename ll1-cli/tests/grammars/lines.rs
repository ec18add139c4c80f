ll1::grammar! {
    struct Lines;

    skip " ";
    token W = "[a-z]+";

    pub rule file { line* EOF }
    rule line { W (";" | EOF), "{" line* "}" }
}
