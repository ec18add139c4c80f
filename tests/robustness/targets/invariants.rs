//! What holds of every tree and every error, whatever the input.

use ll1::{Error, ErrorKind, NodeKind, Tree};
use ll1_runtime::Source;

/// The most errors that recovery reports, with the one that says so.
const ERRORS: usize = 101;

/// The children of each rule cover it without gap or overlap, so the leaves spell the source.
pub fn is_lossless<S: Source + ?Sized>(tree: &Tree<S>, source: &[u8]) {
    assert_eq!(tree.to_string(), String::from_utf8_lossy(source));
    assert_eq!((tree.root().kind(), tree.root().span()), (NodeKind::Rule, 0..source.len()));
    let mut spelled = Vec::new();
    for node in tree.root().descendants() {
        if node.kind() != NodeKind::Rule {
            spelled.extend_from_slice(node.text().as_ref());
            continue;
        }
        let mut offset = node.span().start;
        for child in node.children() {
            assert_eq!((child.span().start, child.parent()), (offset, Some(node)), "{tree:?}");
            offset = child.span().end;
        }
        assert_eq!(offset, node.span().end, "{tree:?}");
    }
    assert_eq!(spelled, source, "{tree:?}");
    assert_eq!(tree.leaf_at(source.len() / 2).is_some(), !source.is_empty());
}

/// All that `errors` say, after checking that each can be shown.
pub fn describe(errors: &[Error], source: &[u8]) -> Vec<String> {
    assert!(errors.len() <= ERRORS);
    let describe = |error: &Error| {
        assert!(!error.to_string().contains('\n'), "{error:?}");
        assert!(error.render("input", source).starts_with("error: "));
        // Whoever renders it may pass the wrong text.
        assert!(error.render("input", &source[..source.len() / 2]).starts_with("error: "));
        let spans: Vec<_> = error.edits().iter().map(ll1::Edit::span).collect();
        assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{spans:?}");
        assert!(!error.is_incomplete() || is_syntax_error(error), "{error:?}");
        assert_eq!(&error.clone(), error);
        format!("{} {:?} {:?} {:?}", essence(error), error.hint(), error.opener(), error.edits())
    };
    errors.iter().map(describe).collect()
}

/// What is the same about an error in every mode.
pub fn essence(error: &Error) -> String {
    format!("{error:?} {:?} {}", error.expected().collect::<Vec<_>>(), error.is_incomplete())
}

/// A user can apply each edit to `source`, the text that the errors were found in.
pub fn edits_fit<S: Source + ?Sized>(errors: &[Error], source: &S) {
    for span in errors.iter().flat_map(Error::edits).map(ll1::Edit::span) {
        let cut = source.floor(span.start)..source.floor(span.end);
        assert!(span == cut && span.start <= span.end, "{span:?} in {errors:?}");
    }
}

pub fn is_syntax_error(error: &Error) -> bool {
    use ErrorKind::{InvalidToken, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), InvalidToken | UnexpectedEnd | UnexpectedToken)
}
