//! Finds the `grammar!` calls in the text of a Rust file, and compiles each.

use std::ops::Range;

use ll1_grammar::rust::tokens::is_punct;
use ll1_grammar::{Compilation, compile};
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::output::{Outcome, Output};

/// The most brackets inside one another. Reading Rust recurses on each.
const NESTING: usize = 1_000;

/// One `grammar!` call.
pub struct Call {
    /// Its position among all the calls of the file, from 1.
    pub number: usize,
    /// The word `grammar`.
    pub keyword: Span,
    /// The bytes of its brackets and all between them.
    pub body: Range<usize>,
    pub compilation: Compilation,
}

impl Call {
    pub fn name(&self) -> String {
        let written = self.compilation.written.as_ref();
        written.map_or("grammar!".into(), |(_, grammar)| grammar.name.to_string())
    }

    pub fn compiles(&self) -> bool {
        self.compilation.parser.is_some()
    }
}

/// All the calls in `text`, of which there must be at least one. Messages call the file `name`.
pub fn find_all(name: &str, text: &str) -> Outcome<Vec<Call>> {
    let tokens = tokenise(text).map_err(|cause| {
        let start = cause.span().start();
        Output::trouble(format!(
            "{name}:{}:{}: this is not Rust source: a bracket, quote or comment is not \
                 paired, or a character is not allowed",
            start.line,
            start.column + 1
        ))
    })?;
    if let Some(line) = line_nested_too_deeply(&tokens) {
        let message = format!("{name}:{line}: brackets nest more than {NESTING} deep");
        return Err(Output::trouble(message));
    }
    let mut search = Search::default();
    search.visit(tokens.clone(), false);
    if search.calls.is_empty() {
        return Err(Output::trouble(search.why_empty(name, tokens)));
    }

    Ok(search.calls)
}

#[derive(Default)]
struct Search {
    calls: Vec<Call>,
    /// The line of a call that `macro_rules!` has yet to fill in.
    template: Option<usize>,
}

impl Search {
    fn why_empty(&self, name: &str, tokens: TokenStream) -> String {
        match (self.template, syn::parse2::<syn::File>(tokens)) {
            (Some(line), _) => format!(
                "{name}:{line}: this `grammar!` call is a `macro_rules!` template, which only the \
                 compiler can fill in"
            ),
            (None, Ok(_)) => format!("{name} has no `grammar!` call"),
            (None, Err(cause)) => format!(
                "{name} has no `grammar!` call, and is not Rust source (line {}: {cause})",
                cause.span().start().line
            ),
        }
    }

    fn visit(&mut self, tokens: TokenStream, is_in_macro: bool) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            // What stands before a `!` that is `distance` tokens before the group.
            let called = |distance: usize| match &tokens[index.checked_sub(distance + 1)?..] {
                [TokenTree::Ident(name), bang, ..] if is_punct(bang, '!') => Some(name),
                _ => None,
            };
            match called(1).filter(|name| *name == "grammar") {
                Some(name) if is_in_macro && has_dollar(group.stream()) => {
                    self.template.get_or_insert(name.span().start().line);
                    continue;
                }
                Some(name) => self.calls.push(Call {
                    number: self.calls.len() + 1,
                    keyword: name.span(),
                    body: group.span().byte_range(),
                    compilation: compile(group.stream()),
                }),
                None => {}
            }
            let defines_macro = called(2).is_some_and(|name| name == "macro_rules");
            self.visit(group.stream(), is_in_macro || defines_macro);
        }
    }
}

fn has_dollar(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => has_dollar(group.stream()),
        _ => is_punct(&token, '$'),
    })
}

fn line_nested_too_deeply(tokens: &TokenStream) -> Option<usize> {
    let mut open = vec![tokens.clone().into_iter()];
    loop {
        match open.last_mut()?.next() {
            Some(token) if open.len() > NESTING => return Some(token.span().start().line),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
}

fn tokenise(text: &str) -> Result<TokenStream, proc_macro2::LexError> {
    match text.strip_prefix("#!") {
        // A shebang line becomes a comment of the same length.
        Some(rest) if !rest.trim_start().starts_with('[') => format!("//{rest}").parse(),
        _ => text.parse(),
    }
}
