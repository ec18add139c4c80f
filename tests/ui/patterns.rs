ll1::grammar! {
    struct Patterns;
    token NAME = "[a-z]+";
    pub rule character { 'a' }
    pub rule brackets { NAME [NAME] }
    pub rule braces { NAME { 1 } }
    pub rule bare { NAME = NAME }
    pub rule keyword { if NAME }
    pub rule empty_side { NAME | }
    pub rule empty_literal { "" }
    pub rule wildcard { _ => () }
    pub rule comma_in_group { (NAME, NAME) }
    pub rule inner_binding { ("," name:NAME)* => () }
    pub rule semicolon { "1"; "2" }
    pub rule no_comma -> u8 { "1" => 1 "2" => 2 }
    pub rule no_action -> u8 { "1" => , "2" => 2 }
    pub rule thin_arrow -> u8 { "1" -> 1 }
    pub rule unclosed { list<NAME, "," }
    pub rule action_in_group -> u8 { ("1" => 1) }
    pub rule other_names -> usize { a:NAME | "-" b:NAME => a.len() }
}

fn main() {}
