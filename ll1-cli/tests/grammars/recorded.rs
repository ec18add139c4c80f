// Each arm writes its number down, so that the compiled parser tells which ones it has taken.

ll1::grammar! {
    #[allow(unused, lost_input)]
    pub struct Recorded(pub std::collections::BTreeSet<u32>);

    skip r"\s+";
    token NAME = "[a-c]{1,2}";
    token HIDDEN = "a";
    soft "ab" = NAME;

    pub rule program { statement* }

    #[prefer_first]
    rule statement {
        NAME "*" NAME ";" => self.note(0),
        NAME "*" "b" ";" => self.note(1),
        NAME "*" NAME ";" => self.note(2),
        expr ";" => self.note(3),
        "if" expr "then" statement #[greedy] ("else" statement)? => self.note(4),
        "ab" path ":" => self.note(5),
        "?" HIDDEN => self.note(6),
        "!" pair<NAME> => self.note(7),
        "!" pair<(NAME | "c")> => self.note(8),
    }

    #[rewrite]
    rule path {
        path "." NAME => self.note(9),
        path "." "*" => self.note(10),
        NAME => self.note(11),
    }

    rule pair<X> { X X => self.note(12) }

    rule expr {
        #[nonassoc(1)] expr "<" expr => self.note(13),
        #[left(2)] expr "*" expr => self.note(14),
        #[prefix(3)] "-" expr => self.note(15),
        NAME => self.note(16),
    }
}
