ll1::grammar! {
    struct Regexes;
    skip r"\s*";
    token UNCLOSED = r"[a-z]+(\.[0-9]";
    token BACKREFERENCE = r"(a)\1";
    token AHEAD = r"a(?=b)";
    token IMPOSSIBLE = r"[a&&b]";
    token WORD = r"if\b";
    token ANCHORED = r"^#";
    token HUGE = r"\w{1000}";
    pub rule start { UNCLOSED BACKREFERENCE AHEAD IMPOSSIBLE WORD ANCHORED HUGE }
}

ll1::grammar! {
    struct States;
    token LATE = r"[ab]*a[ab]{20}";
    pub rule start { LATE }
}

fn main() {}
