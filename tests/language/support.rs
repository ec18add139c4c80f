//! What the tests of several features share.

use std::fmt::{self, Debug};

use ll1::{Error, Span, Terminal};

/// An error of a user's own, for actions to fail with.
#[derive(Debug, PartialEq)]
pub struct Refused;

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("refused")
    }
}

impl std::error::Error for Refused {}

/// The names of `terminals`, sorted, without quotes, and with spaces between them.
pub fn names(terminals: impl IntoIterator<Item = Terminal>) -> String {
    let mut names: Vec<&str> =
        terminals.into_iter().map(|terminal| terminal.name().trim_matches('"')).collect();
    names.sort_unstable();
    names.join(" ")
}

/// Asserts that a parse fails at `span`, where exactly the tokens in `expected` could have stood.
#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T, Error>, span: Span, expected: &str) {
    let error = result.unwrap_err();
    assert_eq!((error.span(), names(error.expected()).as_str()), (span, expected), "{error}");
}

/// `source` after the edits of all `errors`, each of which must have its text.
pub fn mended(source: &str, errors: &[Error]) -> String {
    let mut text = source.to_owned();
    for edit in errors.iter().flat_map(Error::edits).rev() {
        text.replace_range(edit.span(), edit.text().unwrap());
    }
    text
}

/// Compiles the inside of a `grammar!` call.
pub fn compile(text: &str) -> ll1_grammar::Compilation {
    ll1_grammar::compile(text.parse().unwrap())
}

/// The messages of the errors in a grammar.
pub fn compile_errors(text: &str) -> Vec<String> {
    let errors = compile(text).diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error());
    errors.map(|error| error.message).collect()
}

/// The value of a valid `$source`, on which all the modes of the start rule must agree.
macro_rules! in_all_modes {
    ($grammar:ident, $parse:ident, $recover:ident, $rule:ident, $source:expr) => {{
        let source: &str = $source;
        let value = $grammar.$parse(source).unwrap_or_else(|error| panic!("{source:?}: {error}"));
        let (recovered, errors) = $grammar.$recover(source);
        assert_eq!((recovered.as_ref(), errors.len()), (Some(&value), 0), "{source:?}");
        assert_eq!($grammar::$rule.check(source).len(), 0, "{source:?}");
        let tree = $grammar::$rule.tree(source);
        let leaves = tree.root().descendants().filter(|node| node.children().len() == 0);
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), source);
        assert_eq!(tree.errors().len(), 0, "{source:?}");
        value
    }};
}
pub(crate) use in_all_modes;
