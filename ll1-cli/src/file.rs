//! Finds the `grammar!` calls of a Rust file and compiles them; reads and writes other files.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::{enumerate, nearest};
use ll1_grammar::syntax::is_punct;
use ll1_grammar::written::Grammar;
use ll1_grammar::{Compilation, compile};
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::options::Source;
use crate::{Outcome, Output, Status, check};

/// The most brackets inside one another. Reading Rust recurses on each.
const NESTING: usize = 1_000;

pub struct File {
    pub path: PathBuf,
    /// As rustc sees it: without a byte-order mark, and with `\n` for `\r\n`.
    pub text: String,
    /// Those that the options pick; at least one.
    pub calls: Vec<Call>,
}

pub struct Call {
    /// Its position among all the calls of the file, from 1.
    pub number: usize,
    /// The word `grammar`.
    pub keyword: Span,
    /// The bytes of its brackets and all between them.
    pub body: Range<usize>,
    pub compilation: Compilation,
}

#[derive(Default)]
struct Search {
    calls: Vec<Call>,
    /// The line of a call that `macro_rules!` has yet to fill in.
    template: Option<usize>,
}

impl File {
    pub fn read(source: &Source) -> Outcome<Self> {
        let (path, name) = (source.file.clone(), source.file.display());
        let text = read_text(&path)?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n");
        let tokens = tokenise(&text).map_err(|cause| {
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
            return Err(Output::trouble(search.why_empty(&name.to_string(), tokens)));
        }

        let mut file = Self { path, text, calls: search.calls };
        if let Some(wanted) = &source.grammar {
            let choices = file.choices();
            file.calls.retain(|call| call.name() == *wanted || call.number.to_string() == *wanted);
            if file.calls.is_empty() {
                let message = format!("{name} has no grammar `{wanted}`; it has {choices}");
                return Err(Output::trouble(message));
            }
        }
        Ok(file)
    }

    /// The call, for the subcommands that work on one.
    pub fn only_call(&self) -> Outcome<&Call> {
        match &self.calls[..] {
            [only] => Ok(only),
            _ => Err(Output::trouble(format!(
                "{} has several grammars: pick {} with `--grammar`, by name or number",
                self.path.display(),
                self.choices().replace(" and ", " or ")
            ))),
        }
    }

    /// The grammar of `call`, unless its errors stopped the analysis.
    pub fn analysed<'a>(&self, call: &'a Call) -> Outcome<(&'a Grammar, &'a Analysis)> {
        match &call.compilation {
            Compilation { written: Some((_, grammar)), analysis: Some(analysis), .. } => {
                Ok((grammar, analysis))
            }
            _ => Err(self.refusal(call, "cannot be analysed until these errors are fixed")),
        }
    }

    /// The errors of `call`, and what follows from them.
    pub fn refusal(&self, call: &Call, consequence: &str) -> Output {
        Output { messages: check::diagnostics(self, call), ..Output::default() }
            .error(Status::Rejected, format!("`{}` {consequence}", call.name()))
    }

    /// Writes `text` to `path`, or without one to standard output.
    pub fn deliver(&self, text: String, path: Option<&Path>) -> Outcome {
        let Some(path) = path else { return Ok(Output::success(text)) };
        let name = path.display();
        if path.canonicalize().is_ok_and(|path| Some(path) == self.path.canonicalize().ok()) {
            return Err(Output::trouble(format!("writing {name} would overwrite the grammar")));
        }
        fs::write(path, text)
            .map_err(|cause| Output::trouble(format!("cannot write {name}: {cause}")))?;
        Ok(Output::default())
    }

    fn choices(&self) -> String {
        let choice = |call: &Call| format!("`{}` ({})", call.name(), call.number);
        enumerate(self.calls.iter().map(choice), "and")
    }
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

pub fn read_text(path: &Path) -> Outcome<String> {
    let name = path.display().to_string();
    let bytes =
        fs::read(path).map_err(|cause| Output::trouble(format!("cannot read {name}: {cause}")))?;
    decode(&name, bytes)
}

pub fn decode(name: &str, bytes: Vec<u8>) -> Outcome<String> {
    if let [0xff, 0xfe, ..]
    | [0xfe, 0xff, ..]
    | [1..=127, 0, 1..=127, 0, ..]
    | [0, 1..=127, 0, 1..=127, ..] = bytes[..]
    {
        return Err(Output::trouble(format!("{name} looks like UTF-16: save it as UTF-8")));
    }
    String::from_utf8(bytes).map_err(|cause| {
        let valid = &cause.as_bytes()[..cause.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        Output::trouble(format!("{name}:{line}: this is not UTF-8 text: save it as UTF-8"))
    })
}

/// The end of a message about the unknown `name`.
pub fn suggestion(name: &str, known: &[&str]) -> String {
    let quoted = |name: &str| format!("`{name}`");
    match nearest(name, known.iter().copied()) {
        Some(nearest) => format!("did you mean {}?", quoted(nearest)),
        None if known.is_empty() => "there are none".into(),
        None => format!("try {}", enumerate(known.iter().copied().map(quoted), "or")),
    }
}
