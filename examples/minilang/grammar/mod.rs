//! The syntax of minilang. Its only values are 64-bit integers, and all but 0 are true.

pub mod tree;

use tree::{Binary::*, Unary::*, *};

ll1::grammar! {
    // Running and dropping nested statements recurse, so their depth needs a bound. This one fits a
    // debug build in a stack of 1 MB, which is what Windows gives.
    #[max_depth(500)]
    pub struct Minilang;

    skip r"\s+";
    skip COMMENT = r"//[^\r\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";
    token STRING = r#""[^"\r\n]*""#;

    pub rule program -> Vec<Statement<'src>> { (declaration | statement)* }

    #[label = "a statement"]
    rule declaration -> Statement<'src> {
        "var" name:spanned<NAME> value:("=" expr)? ";" => Statement::Declare(name, value),
    }

    #[label = "a statement"]
    rule statement -> Statement<'src> {
        name:spanned<NAME> "=" value:expr ";" => Statement::Assign(name, value),
        "scan" name:spanned<NAME> ";"         => Statement::Scan(name),
        "print" items:list<item, ","> ";"     => Statement::Print(items),
        "{" statements:program "}"            => Statement::Block(statements),
        "while" "(" test:expr ")" body:statement => Statement::While(test, Box::new(body)),
        // An `else` belongs to the nearest `if`.
        "if" "(" test:expr ")" then:statement #[greedy] otherwise:("else" statement)?
            => Statement::If(test, Box::new(then), otherwise.map(Box::new)),
    }

    rule item -> Item<'src> {
        quoted:STRING => Item::Text(quoted.trim_matches('"')),
        value:expr    => Item::Value(value),
    }

    #[label = "an expression"]
    rule expr -> Expr<'src> {
        #[left(1)]     a:expr "||" b:expr               => a.short_circuit(true, b),
        #[left(2)]     a:expr "&&" b:expr               => a.short_circuit(false, b),
        #[nonassoc(3)] at @ a:expr op:comparison b:expr => a.binary(op, b, at),
        #[left(4)]     at @ a:expr op:sum b:expr        => a.binary(op, b, at),
        #[left(5)]     at @ a:expr op:product b:expr    => a.binary(op, b, at),
        #[prefix(6)]   at @ op:sign a:expr              => a.unary(op, at),
        number:number      => Expr(vec![Step::Number(number)]),
        name:spanned<NAME> => Expr(vec![Step::Variable(name)]),
        "(" expr ")",
    }

    rule number -> i64 {
        digits:NUMBER => digits.parse().map_err(|_| "this number does not fit in 64 bits")?,
    }

    rule comparison -> Binary {
        "<" => Less, "<=" => LessEqual, ">" => Greater, ">=" => GreaterEqual,
        "==" => Equal, "!=" => NotEqual,
    }
    rule sum -> Binary { "+" => Add, "-" => Subtract }
    rule product -> Binary { "*" => Multiply, "/" => Divide, "%" => Remainder }
    rule sign -> Unary { "-" => Negate, "!" => Not }
}
