//! winnow as its performance notes advise: bytes, `dispatch!`, `simd`, and small return types.

use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::take_while;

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

type Parsed<T> = Result<T, EmptyError>;

#[inline]
fn blanks(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., (b' ', b'\t', b'\r', b'\n')).void().parse_next(input)
}

mod json {
    use winnow::ascii::{digit0, digit1};
    use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, separated};
    use winnow::prelude::*;
    use winnow::stream::AsChar;
    use winnow::token::{any, one_of, take_till, take_while};

    use super::{Parsed, blanks};
    use crate::json::Actions;

    pub fn parse<'src, A: Actions<'src>>(source: &'src str, actions: &A) -> Option<A::Value> {
        let json = Json { source, actions };
        let value = |input: &mut &'src [u8]| json.value(input);
        delimited(blanks, value, blanks).parse(source.as_bytes()).ok()
    }

    struct Json<'src, 'a, A> {
        source: &'src str,
        actions: &'a A,
    }

    impl<'src, A: Actions<'src>> Json<'src, '_, A> {
        fn value(&self, input: &mut &'src [u8]) -> Parsed<A::Value> {
            let actions = self.actions;
            Ok(match peek(any).parse_next(input)? {
                b'"' => actions.string(self.text(string, input)?),
                b'-' | b'0'..=b'9' => actions.number(self.text(number, input)?),
                b'[' => actions.array(self.list(b'[', Self::value, b']', input)?),
                b'{' => actions.object(self.list(b'{', Self::member, b'}', input)?),
                b'n' => b"null".map(|_| actions.null()).parse_next(input)?,
                b't' => b"true".map(|_| actions.boolean(true)).parse_next(input)?,
                _ => b"false".map(|_| actions.boolean(false)).parse_next(input)?,
            })
        }

        fn member(&self, input: &mut &'src [u8]) -> Parsed<(A::Key, A::Value)> {
            let key = self.text(string, input)?;
            (blanks, b':', blanks).parse_next(input)?;
            Ok((self.actions.key(key), self.value(input)?))
        }

        fn list<T>(
            &self,
            open: u8,
            item: impl Fn(&Self, &mut &'src [u8]) -> Parsed<T>,
            close: u8,
            input: &mut &'src [u8],
        ) -> Parsed<Vec<T>> {
            let item = |input: &mut &'src [u8]| item(self, input);
            let items = separated(0.., item, (blanks, b',', blanks));
            delimited((open, blanks), items, (blanks, close)).parse_next(input)
        }

        /// What `token` matches, cut from the source so that its UTF-8 is not checked again.
        fn text(
            &self,
            token: impl Fn(&mut &[u8]) -> Parsed<()>,
            input: &mut &'src [u8],
        ) -> Parsed<&'src str> {
            let start = self.source.len() - input.len();
            token(input)?;
            Ok(&self.source[start..self.source.len() - input.len()])
        }
    }

    fn string(input: &mut &[u8]) -> Parsed<()> {
        b'"'.parse_next(input)?;
        loop {
            take_till(0.., (b'"', b'\\', ..0x20)).parse_next(input)?;
            match any.parse_next(input)? {
                b'"' => return Ok(()),
                b'\\' => escape(input)?,
                _ => return fail.parse_next(input),
            }
        }
    }

    fn escape(input: &mut &[u8]) -> Parsed<()> {
        dispatch! { any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, AsChar::is_hex_digit).void(),
            _ => fail,
        }
        .parse_next(input)
    }

    fn number(input: &mut &[u8]) -> Parsed<()> {
        let whole = alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void()));
        let fraction = (b'.', digit1).void();
        let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1).void();
        (opt(b'-'), whole, opt(fraction), opt(exponent)).void().parse_next(input)
    }
}

mod expr {
    use winnow::ascii::digit1;
    use winnow::combinator::{
        Infix, Prefix, delimited, dispatch, expression, fail, peek, preceded, repeat, terminated,
    };
    use winnow::error::EmptyError;
    use winnow::prelude::*;
    use winnow::token::{any, take_while};

    use super::{Parsed, blanks};
    use crate::expr::{Op, leaf};

    pub fn parse(source: &str) -> Option<u64> {
        let statements = repeat(0.., terminated(expr, (b';', blanks)))
            .fold(|| 0, |hash, next| Op::Then.binary(hash, next));
        preceded(blanks, statements).parse(source.as_bytes()).ok()
    }

    fn expr(input: &mut &[u8]) -> Parsed<u64> {
        expression(terminated(operand, blanks))
            .prefix(terminated(prefix, blanks))
            .infix(terminated(infix, blanks))
            .parse_next(input)
    }

    #[inline]
    fn operand(input: &mut &[u8]) -> Parsed<u64> {
        dispatch! { peek(any);
            b'0'..=b'9' => digit1.map(leaf),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                take_while(1.., (b'a'..=b'z', b'A'..=b'Z', b'0'..=b'9', b'_')).map(leaf)
            },
            _ => delimited((b'(', blanks), expr, b')'),
        }
        .parse_next(input)
    }

    #[inline]
    fn prefix<'src>(input: &mut &'src [u8]) -> Parsed<Prefix<&'src [u8], u64, EmptyError>> {
        match any.parse_next(input)? {
            b'-' => Ok(Prefix(12, |_, a| Ok(Op::Neg.unary(a)))),
            b'!' => Ok(Prefix(12, |_, a| Ok(Op::Not.unary(a)))),
            b'~' => Ok(Prefix(12, |_, a| Ok(Op::Invert.unary(a)))),
            _ => fail.parse_next(input),
        }
    }

    #[inline]
    fn infix<'src>(input: &mut &'src [u8]) -> Parsed<Infix<&'src [u8], u64, EmptyError>> {
        use Infix::{Left, Right};
        let (length, operator): (usize, Infix<_, _, _>) = match input {
            [b'|', b'|', ..] => (2, Left(2, |_, a, b| Ok(Op::Or.binary(a, b)))),
            [b'&', b'&', ..] => (2, Left(3, |_, a, b| Ok(Op::And.binary(a, b)))),
            [b'=', b'=', ..] => (2, Left(7, |_, a, b| Ok(Op::Eq.binary(a, b)))),
            [b'!', b'=', ..] => (2, Left(7, |_, a, b| Ok(Op::Ne.binary(a, b)))),
            [b'<', b'=', ..] => (2, Left(8, |_, a, b| Ok(Op::Le.binary(a, b)))),
            [b'>', b'=', ..] => (2, Left(8, |_, a, b| Ok(Op::Ge.binary(a, b)))),
            [b'<', b'<', ..] => (2, Left(9, |_, a, b| Ok(Op::Shl.binary(a, b)))),
            [b'>', b'>', ..] => (2, Left(9, |_, a, b| Ok(Op::Shr.binary(a, b)))),
            [b'=', ..] => (1, Right(1, |_, a, b| Ok(Op::Assign.binary(a, b)))),
            [b'|', ..] => (1, Left(4, |_, a, b| Ok(Op::BitOr.binary(a, b)))),
            [b'^', ..] => (1, Left(5, |_, a, b| Ok(Op::BitXor.binary(a, b)))),
            [b'&', ..] => (1, Left(6, |_, a, b| Ok(Op::BitAnd.binary(a, b)))),
            [b'<', ..] => (1, Left(8, |_, a, b| Ok(Op::Lt.binary(a, b)))),
            [b'>', ..] => (1, Left(8, |_, a, b| Ok(Op::Gt.binary(a, b)))),
            [b'+', ..] => (1, Left(10, |_, a, b| Ok(Op::Add.binary(a, b)))),
            [b'-', ..] => (1, Left(10, |_, a, b| Ok(Op::Sub.binary(a, b)))),
            [b'*', ..] => (1, Left(11, |_, a, b| Ok(Op::Mul.binary(a, b)))),
            [b'/', ..] => (1, Left(11, |_, a, b| Ok(Op::Div.binary(a, b)))),
            [b'%', ..] => (1, Left(11, |_, a, b| Ok(Op::Rem.binary(a, b)))),
            _ => return fail.parse_next(input),
        };
        input.next_slice(length);
        Ok(operator)
    }
}
