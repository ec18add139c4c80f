//! The parser's errors as diagnostics, and its repairs as quick fixes.

use ll1::{Edit, Error, Span};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, Range, TextEdit, WorkspaceEdit,
};

use crate::document::Document;

pub fn all(document: &Document) -> Vec<Diagnostic> {
    document.errors.iter().map(|error| diagnostic(document, error)).collect()
}

/// The fixes whose error, or one of whose edits, is on a line of `selection`.
pub fn quick_fixes(document: &Document, selection: Range) -> Vec<CodeAction> {
    let is_selected = |span: Span| {
        let range = document.range(span);
        range.start.line <= selection.end.line && selection.start.line <= range.end.line
    };
    (document.errors.iter())
        .filter(|error| error.edits().iter().map(Edit::span).chain([error.span()]).any(is_selected))
        .filter_map(|error| quick_fix(document, error))
        .collect()
}

fn diagnostic(document: &Document, error: &Error) -> Diagnostic {
    let opener = error.opener().map(|span| DiagnosticRelatedInformation {
        message: format!("this `{}` is not closed", &document.tree.source()[span.clone()]),
        location: Location::new(document.uri.clone(), document.range(span)),
    });
    Diagnostic {
        range: document.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("minilang".to_owned()),
        message: error.message().to_owned(),
        related_information: opener.map(|opener| vec![opener]),
        ..Diagnostic::default()
    }
}

/// `None` if there is no repair, or if it needs a name or a value that only the author knows.
fn quick_fix(document: &Document, error: &Error) -> Option<CodeAction> {
    let edits = (error.edits().iter())
        .map(|edit| Some(TextEdit::new(document.range(edit.span()), edit.text()?.to_owned())))
        .collect::<Option<Vec<_>>>()
        .filter(|edits| !edits.is_empty())?;
    Some(CodeAction {
        title: error.hint()?.to_owned(),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic(document, error)]),
        edit: Some(WorkspaceEdit::new([(document.uri.clone(), edits)].into())),
        ..CodeAction::default()
    })
}
