//! Inputs that would overflow the stack of a recursive parser, and values that an error strands.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use ll1::{ErrorKind, grammar};

const MILLION: usize = 1_000_000;

macro_rules! nesting {
    ($(#[$limit:meta])* $name:ident) => {
        grammar! {
            $(#[$limit])*
            struct $name;
            pub rule depth -> usize { "(" inner:depth ")" => inner + 1, "x" => 0 }
        }
    };
}
nesting!(
    #[max_depth(3_000_000)]
    Raised
);
nesting!(
    #[max_depth(10)]
    Lowered
);
nesting!(Usual);

fn nested(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_million_parentheses_give_a_value_or_an_error() {
    on_small_stack(|| {
        let source = nested(MILLION);
        assert_eq!(Raised.parse_depth(&source).unwrap(), MILLION);
        let error = Raised.parse_depth(&source[..source.len() - 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
    });
}

#[test]
fn recovery_and_trees_do_not_recurse() {
    on_small_stack(|| {
        let source = nested(50_000);
        assert_eq!(Usual.recover_depth(&source).0, Some(50_000));
        let tree = Usual::DEPTH.tree(&source[..source.len() - 1]);
        assert_eq!((tree.errors().len(), tree.root().descendants().count()), (1, 150_002));
    });
}

#[test]
fn past_the_limit_the_error_names_the_attribute() {
    on_small_stack(|| {
        let error = Usual.parse_depth(&nested(MILLION + 1)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!(error.message().contains("#[max_depth(1000000)]"), "{error}");
    });
}

#[test]
fn every_call_keeps_to_the_limit() {
    assert_eq!(Lowered.parse_depth(&nested(8)).unwrap(), 8);
    let source = nested(1000);
    let error = Lowered.parse_depth(&source).unwrap_err();
    assert!(error.kind() == ErrorKind::TooDeep && error.span().end <= 12, "{error:?}");
    assert_eq!(Lowered.recover_depth(&source).1[0].kind(), ErrorKind::TooDeep);
    assert_eq!(Lowered::DEPTH.check(&source)[0].kind(), ErrorKind::TooDeep);
    assert_eq!(Lowered::DEPTH.tree(&source).to_string(), source);
}

#[test]
#[cfg(feature = "stack-safe-lexer")]
fn the_lexer_does_not_recurse() {
    grammar! {
        struct Text;
        skip r"\s+";
        skip r"//[^\n]*";
        token STRING = r#""([^"\\]|\\.)*""#;
        pub rule string -> &'src str { STRING }
    }
    on_small_stack(|| {
        let string = format!("\"{}\"", r#"\n日本é\""#.repeat(MILLION / 12));
        let source = "// é\n".repeat(MILLION) + &string;
        assert!(Text.parse_string(&source).unwrap() == string);
    });
}

#[test]
fn values_are_dropped_once_after_an_error_or_a_panic() {
    grammar! {
        struct Counted(Rc<()>);
        pub rule all -> Vec<Rc<()>> { item* }
        rule item -> Rc<()> {
            "x" => Rc::clone(&self.0),
            "(" first:item _rest:all ")" => first,
            "e" => return Err("failed"),
            "p" => std::panic::resume_unwind(Box::new(())),
        }
    }
    let mut parser = Counted(Rc::default());
    for (last, panics) in [("", false), ("e", false), ("?", false), ("p", true)] {
        let source = "x(xx".repeat(100) + last;
        let parsed = catch_unwind(AssertUnwindSafe(|| parser.parse_all(&source).is_ok()));
        assert_eq!(parsed.ok(), (!panics).then_some(false));
        let recovered = catch_unwind(AssertUnwindSafe(|| parser.recover_all(&source).1.is_empty()));
        assert_eq!(recovered.ok(), (!panics).then_some(false));
        assert_eq!(Rc::strong_count(&parser.0), 1);
    }
}
