//! Recovery on large hostile inputs. Work that grew with the square of their size would not end.

use ll1::{Error, ErrorKind};

use crate::targets::examples::{calc::Calc, lua::Lua, minilang::Minilang};

const SIZE: usize = 100_000;

fn last_kind(errors: &[Error]) -> Option<ErrorKind> {
    assert!(errors.len() <= 101);
    errors.last().map(Error::kind)
}

#[test]
fn garbage_is_given_up() {
    let mut bytes = vec![0; SIZE];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    assert!(last_kind(&Lua::CHUNK.check(&bytes)).is_some());
    assert!(last_kind(&Minilang::PROGRAM.check(&String::from_utf8_lossy(&bytes))).is_some());
}

#[test]
fn openers_end_at_the_depth_limit_or_are_closed() {
    assert_eq!(last_kind(&Minilang::PROGRAM.check(&"{".repeat(SIZE))), Some(ErrorKind::TooDeep));
    let (_, errors) = Calc::default().recover_line(&"(".repeat(SIZE));
    assert_eq!((errors.len(), last_kind(&errors)), (1, Some(ErrorKind::UnexpectedEnd)));
}

#[test]
fn unterminated_strings_and_comments() {
    for opener in ["x = [==[ ", "--[[ ", "x = \"\\", "'a\n"] {
        let source = opener.repeat(SIZE / opener.len());
        assert!(last_kind(&Lua::CHUNK.check(source.as_bytes())).is_some(), "{opener}");
    }
}

#[test]
fn an_error_every_few_tokens_in_a_deep_nest() {
    for mistake in ["1 + + 2 * (", "1 1 1 1 1 = = = = + ("] {
        let source = "(".repeat(SIZE / 50) + &mistake.repeat(SIZE / 50);
        assert_eq!(last_kind(&Calc::LINE.check(&source)), Some(ErrorKind::TooManyErrors));
    }
}
