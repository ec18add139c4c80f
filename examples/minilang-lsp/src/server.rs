//! Keeps the open documents, and hands each message to the feature that answers it.

use std::collections::HashMap;

use lsp_server::{ErrorCode, Notification, Request, Response, ResponseError};
use lsp_types::{
    CodeActionParams, CompletionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, FoldingRangeParams, PublishDiagnosticsParams, SemanticTokensParams,
    TextDocumentIdentifier, TextDocumentSyncKind, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::document::Document;
use crate::{completion, diagnostics, folding, highlighting};

#[derive(Default)]
pub struct Server {
    phase: Phase,
    /// By their URIs.
    documents: HashMap<String, Document>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

impl Server {
    pub fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let response_result = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                Ok(json!({ "capabilities": capabilities() }))
            }
            (Phase::Starting, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.answer(&method, params),
            (Phase::ShutDown, _) => Err(refusal(ErrorCode::InvalidRequest, "the server shut down")),
        };
        Response { id, response_result }
    }

    /// Follows a change to the open documents, and gives the diagnostics to publish for it.
    pub fn take_note(&mut self, note: Notification) -> Result<Option<Notification>, ResponseError> {
        let published = match note.method.as_str() {
            _ if self.phase != Phase::Running => return Ok(None),
            "textDocument/didOpen" => {
                let item = read::<DidOpenTextDocumentParams>(note.params)?.text_document;
                self.store(item.uri, item.version, &item.text)
            }
            "textDocument/didChange" => {
                let mut params: DidChangeTextDocumentParams = read(note.params)?;
                let change = (params.content_changes.pop())
                    .filter(|change| change.range.is_none())
                    .ok_or_else(|| refusal(ErrorCode::InvalidParams, "expected the whole text"))?;
                self.store(params.text_document.uri, params.text_document.version, &change.text)
            }
            "textDocument/didClose" => {
                let uri = read::<DidCloseTextDocumentParams>(note.params)?.text_document.uri;
                self.documents.remove(uri.as_str());
                PublishDiagnosticsParams::new(uri, Vec::new(), None)
            }
            _ => return Ok(None),
        };
        Ok(Some(Notification::new("textDocument/publishDiagnostics".to_owned(), published)))
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, ResponseError> {
        Ok(match method {
            "textDocument/codeAction" => {
                let params: CodeActionParams = read(params)?;
                json!(diagnostics::quick_fixes(self.document(&params.text_document)?, params.range))
            }
            "textDocument/completion" => {
                let place = read::<CompletionParams>(params)?.text_document_position;
                json!(completion::items(self.document(&place.text_document)?, place.position))
            }
            "textDocument/foldingRange" => {
                let params: FoldingRangeParams = read(params)?;
                json!(folding::ranges(self.document(&params.text_document)?))
            }
            "textDocument/semanticTokens/full" => {
                let params: SemanticTokensParams = read(params)?;
                json!(highlighting::tokens(self.document(&params.text_document)?))
            }
            _ => return Err(refusal(ErrorCode::MethodNotFound, format!("no method `{method}`"))),
        })
    }

    fn store(&mut self, uri: Uri, version: i32, text: &str) -> PublishDiagnosticsParams {
        let document = Document::new(uri.clone(), text);
        let diagnostics = diagnostics::all(&document);
        self.documents.insert(uri.as_str().to_owned(), document);
        PublishDiagnosticsParams::new(uri, diagnostics, Some(version))
    }

    fn document(&self, name: &TextDocumentIdentifier) -> Result<&Document, ResponseError> {
        let uri = name.uri.as_str();
        (self.documents.get(uri))
            .ok_or_else(|| refusal(ErrorCode::InvalidParams, format!("`{uri}` is not open")))
    }
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
        "codeActionProvider": true,
        "completionProvider": {},
        "foldingRangeProvider": true,
        "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
    })
}

fn read<T: DeserializeOwned>(params: Value) -> Result<T, ResponseError> {
    serde_json::from_value(params).map_err(|error| refusal(ErrorCode::InvalidParams, error))
}

fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
