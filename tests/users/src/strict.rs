//! Every feature, in grammars whose own code meets all the lints.

use std::collections::HashMap;

use ll1::logos::{self, Logos};

ll1::grammar! {
    /// Statements over integers.
    #[derive(Debug, Default)]
    #[ignore_case]
    pub struct Calculator<'src> {
        /// The values of the variables.
        variables: HashMap<&'src str, u32>,
    }

    skip r"\s+";
    skip "#", extend = |_, rest| rest.find('#').map(|end| end + 1);
    token NUMBER = "[0-9]+";
    token NAME = "[a-z]+";
    soft "let" = NAME;

    /// The value of each statement.
    pub rule r#type -> Vec<u32> { list_trailing<labelled, ";"> }

    #[lookahead(2)]
    rule labelled -> u32 { (NAME ":")? value:statement => value }

    #[rewrite]
    #[allow(lost_input)]
    rule statement -> u32 {
        "let" name:NAME "=" value:r#gen => *self.variables.entry(name).or_insert(value),
        "if" then:statement #[greedy] other:("else" statement)? => then + other.unwrap_or(0),
        "!" value:plain "!" | "!" value:doubled "?" => value,
        "{" nothing "}" => 0,
        r#gen,
        #[recover] _ => 0,
    }
    rule plain -> u32 { parens<r#gen> }
    rule doubled -> u32 { value:parens<r#gen> => value * 2 }
    rule nothing { () => self.variables.clear(), "." unit:nothing => unit, "," => {} }

    pub rule r#gen -> u32 {
        #[left(1)] a:r#gen "+" b:r#gen => a + b,
        #[left(2)] a:r#gen "*" b:r#gen => a * b,
        digits:NUMBER => digits.parse()?,
        at @ name:NAME => match self.variables.get(name) {
            Some(&value) => value,
            None => return Err(format!("no variable at {at:?}")),
        },
        "@" => return Err("reserved"),
        parens<r#gen>,
    }
    rule parens<X> -> X { "(" X ")" }
}

/// The tokens of [`Pairs`].
#[derive(Clone, Copy, Debug, Logos)]
#[logos(crate = logos)]
pub enum Token<'src> {
    /// `=`.
    #[token("=")]
    Equals,
    /// A soft keyword.
    #[token("to")]
    To,
    /// A name.
    #[regex("[a-z]+")]
    Name(&'src str),
}

ll1::grammar! {
    /// Names with a value from a table.
    #[derive(Debug)]
    pub struct Pairs<'table, T>(pub &'table [T]);

    lexer Token<'src> { "=" = Token::Equals, "to" = Token::To, NAME = Token::Name(&'src str) }
    soft "to" = NAME;

    pub rule pairs -> Vec<(&'src str, &'table T)> { (NAME "=" value)* }
    rule value -> &'table T { NAME => self.0.first().ok_or("the table is empty")? }
}
