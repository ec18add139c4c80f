#[derive(logos::Logos)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
}

ll1::grammar! {
    #[ignore_case]
    struct Entries;
    lexer Token {
        "+" = Token::Plus,
        "+" = Token::Plus,
        PLUS = Token::Plus,
    }
    lexer Token {}
    skip " ";
    token NAME = "[a-z]+";
    pub rule start { "+" "-" PLUS NUMBER NAME }
}

ll1::grammar! {
    struct Unreadable;
    lexer Token { "+" => Token::Plus, NUMBER = Token::Number(u32) }
    pub rule start -> u32 { "+" NUMBER }
}

fn main() {}
