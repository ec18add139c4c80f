#[derive(logos::Logos)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
}

ll1::grammar! {
    struct WrongPayload;
    lexer Token { "+" = Token::Plus, NUMBER = Token::Number(String) }
    pub rule start -> (String, String) { NUMBER "+" NUMBER }
}

ll1::grammar! {
    struct WrongVariant;
    lexer Token { "+" = Token::Add, NUMBER = Token::Numeral(u32) }
    pub rule start -> u32 { "+" NUMBER }
}

ll1::grammar! {
    struct NoPayload;
    lexer Token { "+" = Token::Plus(char) }
    pub rule start -> char { "+" }
}

ll1::grammar! {
    struct NoSuchEnum;
    lexer Tokn { "+" = Token::Plus }
    pub rule start { "+" }
}

fn main() {}
