//! Lua 5.4, with the rules of section 9 of its reference manual and the precedence of 3.4.8.
//!
//! What the manual does not state as syntax is not checked: that a `goto` has a label, that a
//! `break` is in a loop, that `...` is in a variadic function, that a constant is not assigned to.

mod numeral;
mod string;
mod token;
pub mod tree;

use std::mem;

use ll1::Span;
use token::Token;
use tree::{Binary::*, Unary::*, *};

ll1::grammar! {
    // The manual's rules are left-recursive and share prefixes.
    #[rewrite]
    // Dropping nested blocks recurses. Lua itself stops at 200 levels.
    #[max_depth(2000)]
    #[derive(Default)]
    pub struct Lua<'src> {
        expressions: Vec<(Exp<'src>, Span)>,
    }

    lexer Token<'src> {
        NAME = Token::Name(&'src str),
        NUMERAL = Token::Numeral(&'src [u8]),
        STRING = Token::String(&'src [u8]),
        "and" = Token::And, "break" = Token::Break, "do" = Token::Do, "else" = Token::Else,
        "elseif" = Token::Elseif, "end" = Token::End, "false" = Token::False, "for" = Token::For,
        "function" = Token::Function, "goto" = Token::Goto, "if" = Token::If, "in" = Token::In,
        "local" = Token::Local, "nil" = Token::Nil, "not" = Token::Not, "or" = Token::Or,
        "repeat" = Token::Repeat, "return" = Token::Return, "then" = Token::Then,
        "true" = Token::True, "until" = Token::Until, "while" = Token::While,
        "+" = Token::Plus, "-" = Token::Minus, "*" = Token::Star, "/" = Token::Slash,
        "//" = Token::Slashes, "%" = Token::Percent, "^" = Token::Caret, "#" = Token::Hash,
        "&" = Token::Ampersand, "~" = Token::Tilde, "|" = Token::Bar,
        "<<" = Token::ShiftLeft, ">>" = Token::ShiftRight, "=" = Token::Assign,
        "==" = Token::Equal, "~=" = Token::NotEqual, "<" = Token::Less, "<=" = Token::LessEqual,
        ">" = Token::Greater, ">=" = Token::GreaterEqual,
        "(" = Token::OpenParen, ")" = Token::CloseParen,
        "{" = Token::OpenBrace, "}" = Token::CloseBrace,
        "[" = Token::OpenBracket, "]" = Token::CloseBracket,
        ";" = Token::Semicolon, ":" = Token::Colon, "::" = Token::Colons, "," = Token::Comma,
        "." = Token::Dot, ".." = Token::Dots, "..." = Token::Ellipsis,
    }

    // What those who come from other languages write.
    mistaken "!=" "<>" for "~=";
    mistaken "||" for "or";
    mistaken "&&" for "and";
    mistaken "!" for "not";
    mistaken "elif" "elsif" for "elseif";

    pub rule chunk -> Chunk<'src> {
        block:block => Chunk { block, expressions: mem::take(&mut self.expressions) },
    }

    rule block -> Block<'src> {
        mut stats:spanned<stat>* last:spanned<retstat>? => {
            stats.extend(last);
            stats
        },
    }

    #[label = "a statement"]
    rule stat -> Stat<'src> {
        ";"                                    => Stat::Empty,
        targets:varlist "=" values:explist     => Stat::Assign { targets, values },
        call:functioncall                      => Stat::Call(call),
        "::" name:name "::"                    => Stat::Label(name),
        "break"                                => Stat::Break,
        "goto" name:name                       => Stat::Goto(name),
        "do" body:block "end"                  => Stat::Do(body),
        "while" test:exp "do" body:block "end" => Stat::While { test, body },
        "repeat" body:block "until" test:exp   => Stat::Repeat { body, test },
        "if" branches:list1<branch, "elseif"> otherwise:("else" block)? "end"
            => Stat::If { branches, otherwise },
        "for" name:name "=" start:exp "," limit:exp step:("," exp)? "do" body:block "end"
            => Stat::For { name, start, limit, step, body },
        "for" names:namelist "in" values:explist "do" body:block "end"
            => Stat::ForIn { names, values, body },
        "function" path:list1<name, "."> method:(":" name)? function:funcbody
            => Stat::Function { path, method, function },
        "local" "function" name:name function:funcbody
            => Stat::LocalFunction { name, function },
        "local" names:attnamelist values:("=" explist)?
            => Stat::Local { names, values: values.unwrap_or_default() },
    }

    rule branch -> (ExpId, Block<'src>) { exp "then" block }

    rule attnamelist -> Vec<(Name<'src>, Option<Attrib>)> { list1<(name attrib?), ","> }

    rule attrib -> Attrib { "<" name:NAME ">" => name.parse()? }

    #[label = "a statement"]
    rule retstat -> Stat<'src> {
        "return" values:explist? ";"? => Stat::Return(values.unwrap_or_default()),
    }

    rule varlist -> Vec<ExpId> { list1<var, ","> }

    rule var -> ExpId {
        at @ name:NAME                       => self.add(at, Exp::Name(name)),
        at @ table:prefixexp "[" key:exp "]" => self.add(at, Exp::Index { table, key }),
        at @ table:prefixexp "." name:name   => self.add(at, Exp::Member { table, name }),
    }

    rule namelist -> Vec<Name<'src>> { list1<name, ","> }

    rule explist -> Vec<ExpId> { list1<exp, ","> }

    #[label = "an expression"]
    rule exp -> ExpId {
        at @ "nil"                   => self.add(at, Exp::Nil),
        at @ "false"                 => self.add(at, Exp::Bool(false)),
        at @ "true"                  => self.add(at, Exp::Bool(true)),
        at @ text:NUMERAL            => self.add(at, numeral::decode(text)?),
        at @ "..."                   => self.add(at, Exp::Varargs),
        at @ "function" body:funcbody => self.add(at, Exp::Function(Box::new(body))),
        string,
        prefixexp,
        tableconstructor,
        #[left(1)]    at @ a:exp "or" b:exp          => self.add(at, Exp::Binary(a, Or, b)),
        #[left(2)]    at @ a:exp "and" b:exp         => self.add(at, Exp::Binary(a, And, b)),
        #[left(3)]    at @ a:exp op:comparison b:exp => self.add(at, Exp::Binary(a, op, b)),
        #[left(4)]    at @ a:exp "|" b:exp           => self.add(at, Exp::Binary(a, BitOr, b)),
        #[left(5)]    at @ a:exp "~" b:exp           => self.add(at, Exp::Binary(a, BitXor, b)),
        #[left(6)]    at @ a:exp "&" b:exp           => self.add(at, Exp::Binary(a, BitAnd, b)),
        #[left(7)]    at @ a:exp op:shift b:exp      => self.add(at, Exp::Binary(a, op, b)),
        #[right(8)]   at @ a:exp ".." b:exp          => self.add(at, Exp::Binary(a, Concat, b)),
        #[left(9)]    at @ a:exp op:addop b:exp      => self.add(at, Exp::Binary(a, op, b)),
        #[left(10)]   at @ a:exp op:mulop b:exp      => self.add(at, Exp::Binary(a, op, b)),
        #[prefix(11)] at @ op:unop a:exp             => self.add(at, Exp::Unary(op, a)),
        #[right(12)]  at @ a:exp "^" b:exp           => self.add(at, Exp::Binary(a, Power, b)),
    }

    // The grammar is ambiguous, and the manual rules (3.3.1) that `a = b (f)()` calls `b`.
    #[greedy]
    rule prefixexp -> ExpId {
        var,
        functioncall,
        at @ "(" inner:exp ")" => self.add(at, Exp::Parens(inner)),
    }

    rule functioncall -> ExpId {
        at @ callee:prefixexp method:(":" name)? args:args
            => self.add(at, Exp::Call { callee, method, args }),
    }

    rule args -> Vec<ExpId> {
        "(" list<exp, ","> ")",
        only:(tableconstructor | string) => vec![only],
    }

    rule funcbody -> Function<'src> {
        "(" parameters:parlist? ")" body:block "end" => {
            let (parameters, is_variadic) = parameters.unwrap_or_default();
            Function { parameters, is_variadic, body }
        },
    }

    rule parlist -> (Vec<Name<'src>>, bool) {
        names:namelist dots:("," "...")? => (names, dots.is_some()),
        "..."                            => (Vec::new(), true),
    }

    rule tableconstructor -> ExpId {
        at @ "{" fields:list_trailing<field, ("," | ";")> "}" => self.add(at, Exp::Table(fields)),
    }

    rule field -> Field<'src> {
        "[" key:exp "]" "=" value:exp => Field::Keyed(key, value),
        name:name "=" value:exp       => Field::Named(name, value),
        value:exp                     => Field::Positional(value),
    }

    rule comparison -> Binary {
        "<" => Less, "<=" => LessEqual, ">" => Greater, ">=" => GreaterEqual,
        "==" => Equal, "~=" => NotEqual,
    }
    rule shift -> Binary { "<<" => ShiftLeft, ">>" => ShiftRight }
    rule addop -> Binary { "+" => Add, "-" => Subtract }
    rule mulop -> Binary { "*" => Multiply, "/" => Divide, "//" => FloorDivide, "%" => Modulo }
    rule unop -> Unary { "-" => Negate, "not" => Not, "#" => Length, "~" => BitNot }

    rule name -> Name<'src> { spanned<NAME> }

    rule string -> ExpId { at @ text:STRING => self.add(at, Exp::String(string::decode(text)?)) }
}

impl<'src> Lua<'src> {
    fn add(&mut self, at: Span, exp: Exp<'src>) -> ExpId {
        self.expressions.push((exp, at));
        ExpId(self.expressions.len() - 1)
    }
}
