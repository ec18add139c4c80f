// Each mistake gives one error, and the callers give none.

#![deny(warnings)]

use std::collections::HashMap;

#[derive(logos::Logos)]
enum Token {
    #[token("a")]
    A,
}

ll1::grammar! {
    #[derive(Default)]
    struct Several { names: HashMap<String, u8> }

    token NUMBER = "[0-9";
    token NAME = "[a-z]+";

    pub rule value -> u8 {
        digits:NUMBER => digits.parse()?,
        name:NAME => self.names[name],
        "(" inner:valeu ")" => double(inner),
        "[" inner:broken "]" => inner,
        "{" clash "}" => 0,
    }
    rule broken -> u8 { 'x' => 1, "y" => 2, list<[NAME], ","> => { 3 } "z" lost => 4 }
    rule clash { "a" "b", "a" "c" }
}

ll1::grammar! {
    struct Own;
    lexer Token { "a" = Token::A }
    pub rule start -> u8 { "a" "b" => 1 }
    pub rule headless -> Vec<u8 { "a" => Vec::new() }
}

fn double(value: u8) -> u8 {
    value * 2
}

fn main() -> Result<(), ll1::Error> {
    let _: u8 = Several::default().parse_value("")?;
    let _: (Option<u8>, Vec<ll1::Error>) = Several::default().recover_value("");
    let _: Vec<ll1::Error> = Several::VALUE.check("");
    let _: ll1::Tree = Several::VALUE.tree("");
    let _: u8 = Own.parse_start_tokens("", [(Ok::<_, ()>(Token::A), 0..0)])?;
    let _ = Own::START.check_tokens("", [(Ok::<_, ()>(Token::A), 0..0)]);
    Ok(())
}
