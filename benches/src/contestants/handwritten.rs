//! Recursive descent and Pratt parsing on logos, with no error messages: the baseline.

use super::{Job, Output};
use crate::expr::hash_all;
use crate::json::{Counter, Tree};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) => json::parse(source, &Tree).map(Output::Tree),
        Job::Count(source) => {
            Counter::run(|counter| json::parse(source, counter)).map(Output::Count)
        }
        Job::Hash(sources) => hash_all(sources, |source| expr::parse(source)).map(Output::Hash),
    }
}

mod json {
    use logos::{Lexer, Logos};

    use crate::json::{Actions, Token};

    pub fn parse<'src, A: Actions<'src>>(source: &'src str, actions: &A) -> Option<A::Value> {
        let mut parser = Parser { lexer: Token::lexer(source), actions };
        let first = parser.next()?;
        let value = parser.value(first)?;
        parser.lexer.next().is_none().then_some(value)
    }

    /// JSON never needs to put a token back, so none is stored.
    struct Parser<'src, 'a, A> {
        lexer: Lexer<'src, Token<'src>>,
        actions: &'a A,
    }

    impl<'src, A: Actions<'src>> Parser<'src, '_, A> {
        fn value(&mut self, first: Token<'src>) -> Option<A::Value> {
            let actions = self.actions;
            Some(match first {
                Token::Null => actions.null(),
                Token::True => actions.boolean(true),
                Token::False => actions.boolean(false),
                Token::Number(text) => actions.number(text),
                Token::String(text) => actions.string(text),
                Token::OpenBracket => actions
                    .array(self.list(Self::value, |token| matches!(token, Token::CloseBracket))?),
                Token::OpenBrace => actions
                    .object(self.list(Self::member, |token| matches!(token, Token::CloseBrace))?),
                _ => return None,
            })
        }

        fn member(&mut self, first: Token<'src>) -> Option<(A::Key, A::Value)> {
            let Token::String(key) = first else { return None };
            let Token::Colon = self.next()? else { return None };
            let first = self.next()?;
            Some((self.actions.key(key), self.value(first)?))
        }

        fn list<T>(
            &mut self,
            item: impl Fn(&mut Self, Token<'src>) -> Option<T>,
            closes: impl Fn(Token<'src>) -> bool,
        ) -> Option<Vec<T>> {
            let mut items = Vec::new();
            let mut first = self.next()?;
            if closes(first) {
                return Some(items);
            }
            loop {
                items.push(item(self, first)?);
                match self.next()? {
                    Token::Comma => first = self.next()?,
                    last => return closes(last).then_some(items),
                }
            }
        }

        #[inline]
        fn next(&mut self) -> Option<Token<'src>> {
            self.lexer.next()?.ok()
        }
    }
}

mod expr {
    use logos::{Lexer, Logos};

    use crate::expr::{Op, Token, leaf};

    pub fn parse(source: &str) -> Option<u64> {
        let mut lexer = Token::lexer(source);
        let mut parser = Parser { next: lexer.next(), lexer };
        let mut hash = 0;
        while parser.next.is_some() {
            hash = Op::Then.binary(hash, parser.expression(0)?);
            let Token::Semicolon = parser.peek()? else { return None };
            parser.advance();
        }
        Some(hash)
    }

    struct Parser<'src> {
        lexer: Lexer<'src, Token<'src>>,
        next: Option<Result<Token<'src>, ()>>,
    }

    impl<'src> Parser<'src> {
        fn expression(&mut self, lowest: u8) -> Option<u64> {
            let mut left = self.operand()?;
            while let Some((op, level)) = infix(self.peek()?)
                && level >= lowest
            {
                self.advance();
                let to_the_left = !matches!(op, Op::Assign);
                left = op.binary(left, self.expression(level + u8::from(to_the_left))?);
            }
            Some(left)
        }

        #[inline]
        fn operand(&mut self) -> Option<u64> {
            let hash = match self.peek()? {
                Token::Number(text) | Token::Name(text) => leaf(text),
                Token::Open => {
                    self.advance();
                    let inner = self.expression(0)?;
                    let Token::Close = self.peek()? else { return None };
                    inner
                }
                Token::Minus => return self.prefixed(Op::Neg),
                Token::Not => return self.prefixed(Op::Not),
                Token::Tilde => return self.prefixed(Op::Invert),
                _ => return None,
            };
            self.advance();
            Some(hash)
        }

        fn prefixed(&mut self, op: Op) -> Option<u64> {
            self.advance();
            Some(op.unary(self.operand()?))
        }

        #[inline]
        fn peek(&self) -> Option<Token<'src>> {
            self.next?.ok()
        }

        #[inline]
        fn advance(&mut self) {
            self.next = self.lexer.next();
        }
    }

    #[inline]
    fn infix(token: Token<'_>) -> Option<(Op, u8)> {
        Some(match token {
            Token::Assign => (Op::Assign, 1),
            Token::Or => (Op::Or, 2),
            Token::And => (Op::And, 3),
            Token::BitOr => (Op::BitOr, 4),
            Token::BitXor => (Op::BitXor, 5),
            Token::BitAnd => (Op::BitAnd, 6),
            Token::Eq => (Op::Eq, 7),
            Token::Ne => (Op::Ne, 7),
            Token::Lt => (Op::Lt, 8),
            Token::Le => (Op::Le, 8),
            Token::Gt => (Op::Gt, 8),
            Token::Ge => (Op::Ge, 8),
            Token::Shl => (Op::Shl, 9),
            Token::Shr => (Op::Shr, 9),
            Token::Plus => (Op::Add, 10),
            Token::Minus => (Op::Sub, 10),
            Token::Star => (Op::Mul, 11),
            Token::Slash => (Op::Div, 11),
            Token::Percent => (Op::Rem, 11),
            _ => return None,
        })
    }
}
