//! The `#[max_depth]` that the manual advises keeps a tree of `Box`es and `Vec`s within the stack.

use ll1::{ErrorKind, grammar};

const ADVISED: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
enum Expr {
    One,
    Negate(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    Call { name: String, arguments: Vec<Expr> },
}

grammar! {
    #[max_depth(1000)]
    struct Bounded;

    pub rule expr -> Expr {
        #[right(1)] a:expr "^" b:expr => Expr::Power(Box::new(a), Box::new(b)),
        #[prefix(2)] "-" a:expr => Expr::Negate(Box::new(a)),
        "f" "(" arguments:list<expr, ","> ")" => Expr::Call { name: "f".into(), arguments },
        "[" only:expr "]" => Expr::Call { name: "array".into(), arguments: vec![only] },
        "1" => Expr::One,
    }
}

/// What stands before and after the inner expression at each level.
const NESTINGS: [(&str, &str); 4] = [("-", ""), ("1^", ""), ("f(", ")"), ("[", "]")];

fn nested((before, after): (&str, &str), depth: usize) -> String {
    format!("{}1{}", before.repeat(depth), after.repeat(depth))
}

/// Runs `test` with the stack that Rust gives a new thread.
fn on_usual_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_deepest_tree_can_be_cloned_compared_printed_and_dropped() {
    on_usual_stack(|| {
        for nesting in NESTINGS {
            let depths = Vec::from_iter(0..=2 * ADVISED);
            let refused =
                depths.partition_point(|&it| Bounded.parse_expr(&nested(nesting, it)).is_ok());
            assert!((ADVISED / 4..=ADVISED + 2).contains(&refused), "{nesting:?}: {refused}");

            let source = nested(nesting, refused - 1);
            let tree = Bounded.parse_expr(&source).unwrap();
            assert!(tree.clone() == tree);
            assert!(format!("{tree:?}").len() > source.len());
            // Here the parser itself has to drop the tree.
            assert!(Bounded.parse_expr(&(source + "]")).is_err());
        }
    });
}

#[test]
fn deeper_input_is_an_error() {
    on_usual_stack(|| {
        for nesting in NESTINGS {
            let source = nested(nesting, 100_000);
            let cut_short = &source[..source.len() - 1];
            assert_eq!(Bounded.parse_expr(cut_short).unwrap_err().kind(), ErrorKind::TooDeep);
            assert_eq!(Bounded.recover_expr(cut_short).1[0].kind(), ErrorKind::TooDeep);
        }
    });
}

#[test]
fn the_manual_advises_this_limit() {
    let pages = [
        include_str!("../../README.md"),
        include_str!("../../docs/tutorial.md"),
        include_str!("../../docs/limits.md"),
    ];
    for page in pages {
        assert!(page.contains(&format!("#[max_depth({ADVISED})]")));
    }
}
