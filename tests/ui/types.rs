struct Node;

ll1::grammar! {
    struct Actions;
    token NAME = "[a-z]+";
    pub rule first -> Vec<u32> { (value | "(" value ")")* }
    rule value -> u32 {
        name:NAME => name,
        "1" name:NAME => name.lenght(),
        "2" name:NAME => { name.parse::<u8>()?; "text" }
        "3" => missing,
        "5" => return Err(Node),
        "4" => self.count,
        #[recover] _ => "none",
    }
}

ll1::grammar! {
    struct Arms;
    token NAME = "[a-z]+";
    rule node -> Node { "n" => Node }
    pub rule token_for_node -> Node { NAME }
    pub rule pair_for_node -> Node { "(" node node ")" }
    pub rule nothing_for_node -> Node { "(" ")" }
    pub rule mixed_sides -> Vec<Node> { (node | NAME)* }
    pub rule forgotten_type { name:NAME => name.len() }
    pub rule forgotten_action -> usize { "(" name:NAME ")" }
}

ll1::grammar! {
    struct UnknownType;
    pub rule start -> Vec<Nod> { item* }
    rule item -> Nod { "a" => todo!() }
}

ll1::grammar! {
    struct Callback;
    token STRING = "'", extend = |_, rest| rest.len();
    pub rule start { STRING }
}

fn main() {}
