struct Name<'a>(&'a str);

#[derive(logos::Logos)]
enum Token<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
}

ll1::grammar! {
    struct InRule;
    token NAME = "[a-z]+";
    pub rule names -> usize { all:name* => all.len() }
    pub rule name -> Name { text:NAME => Name(text) }
}

ll1::grammar! {
    struct InLexer;
    lexer Token { NAME = Token::Name(&'src str) }
    pub rule name -> &'src str { NAME }
}

fn main() {}
