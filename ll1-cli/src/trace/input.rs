//! The input of a trace as tokens: lexed by the macro's rules, or given by their names.

use std::io::IsTerminal;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::written::{Grammar, Terminal, TerminalId};
use ll1_runtime::ErrorKind;
use ll1_runtime::input::Input as _;
use ll1_runtime::lexer::{NoScanner, PlacedLexer};
use ll1_runtime::start_rule::StartRule;
use ll1_runtime::tables::{Kind, NodeId, Tables};

use crate::disk::{read_standard_input, read_text};
use crate::layout::suggestion;
use crate::options::Trace;
use crate::output::{Outcome, Output, Status};
use crate::runner::{Interpreted, rust_in_lexer};

pub struct Input {
    /// What messages call the input.
    pub name: String,
    pub text: String,
    /// The end of the input is not among them.
    pub tokens: Vec<TerminalId>,
    /// The bytes of each token.
    pub spans: Vec<Range<usize>>,
}

impl Input {
    /// `start` is the start rule in the runtime's tables, if the grammar compiles.
    pub fn read(
        grammar: &Grammar,
        start: Option<(&'static Tables, NodeId)>,
        options: &Trace,
    ) -> Outcome<Self> {
        let (name, text) = match (&options.input, &options.input_file) {
            (Some(text), _) if text != "-" => ("input".into(), text.clone()),
            (_, Some(path)) => (path.display().to_string(), read_text(path)?),
            _ => ("input".into(), standard_input(options.input.is_some())?),
        };
        let mut input = Self { name, text, tokens: Vec::new(), spans: Vec::new() };
        match rust_in_lexer(grammar) {
            _ if options.tokens => input.read_names(grammar, "`--tokens` is given")?,
            Some(cause) => input.read_names(grammar, cause)?,
            _ if start.is_none() && grammar.terminals.iter().any(is_contextual) => {
                let reason =
                    "contextual tokens cannot be found for a grammar that does not compile";
                input.read_names(grammar, reason)?;
            }
            _ => input.lex(grammar, start.unwrap_or((&Tables::EMPTY, NodeId(0))))?,
        }
        Ok(input)
    }

    /// The text of the token at `position`; empty at the end of the input.
    pub fn span(&self, position: usize) -> Range<usize> {
        self.spans.get(position).cloned().unwrap_or(self.text.len()..self.text.len())
    }

    /// An error at `span`, with its line of the input.
    pub fn rejection(&self, span: Range<usize>, message: &str, note: Option<&str>) -> Output {
        let snippet = Snippet::source(&self.text).path(&self.name);
        let group = Level::ERROR
            .primary_title(message)
            .element(snippet.annotation(AnnotationKind::Primary.span(span)))
            .elements(note.map(|note| Level::NOTE.message(note)))
            .elements(Path::new(&self.text).is_file().then(|| {
                Level::HELP.message("to parse the file of this name, put `--input-file` before it")
            }));
        let messages = Renderer::styled().render(&[group]) + "\n";
        Output { result: String::new(), messages, status: Status::Rejected }
    }

    /// Runs the runtime's lexer.
    fn lex(
        &mut self,
        grammar: &Grammar,
        (tables, start): (&'static Tables, NodeId),
    ) -> Outcome<()> {
        let lexicon = Lexicon::new(grammar, &mut Vec::new())
            .ok_or_else(|| Output::trouble("cannot use the grammar's regexes: see `ll1 check`"))?;
        let tables = (tables, lexicon.table().leak(grammar));
        let text = self.text.clone();
        let mut lexer = PlacedLexer::<NoScanner>::new(tables, &[], start, &text);
        loop {
            match lexer.advance() {
                Kind::END => return Ok(()),
                Kind::INVALID => break,
                kind => self.push(TerminalId::of_kind(kind), lexer.span()),
            }
        }
        // After a wrong token it is unknown which tokens fit, so that one is the fault to report.
        if grammar.terminals.iter().any(is_contextual) && self.has_wrong_token(tables.0, start) {
            return Ok(());
        }
        let at = lexer.span().start;
        let next = text[at..].chars().next().unwrap_or_default();
        let note = next.is_whitespace().then_some("no `skip` of the grammar matches it");
        let message = format!("no token starts with {next:?} here");
        Err(self.rejection(at..at + next.len_utf8(), &message, note))
    }

    fn has_wrong_token(&self, tables: &'static Tables, start: NodeId) -> bool {
        let errors =
            StartRule::<Interpreted>::__new(tables, start).check_tokens(&self.text, self.spanned());
        errors.first().is_some_and(|error| error.kind() == ErrorKind::UnexpectedToken)
    }

    /// The tokens as the runtime takes them.
    pub fn spanned(&self) -> impl Iterator<Item = (Result<TerminalId, ()>, Range<usize>)> {
        self.tokens.iter().copied().map(Ok).zip(self.spans.iter().cloned())
    }

    /// Reads names with blanks between them. A literal needs no quotes.
    fn read_names(&mut self, grammar: &Grammar, reason: &str) -> Outcome<()> {
        let terminals = || grammar.terminals.entries().filter(|&(id, _)| grammar.is_for_rules(id));
        let names: Vec<&str> = terminals().map(|(_, terminal)| terminal.name.as_str()).collect();
        let bare =
            terminals().filter_map(|(id, terminal)| Some((id, terminal.literal.as_deref()?)));
        let spellings: Vec<(TerminalId, &str)> =
            terminals().map(|(id, _)| id).zip(names.iter().copied()).chain(bare).collect();
        let mut at = self.start();
        while let Some(word) = self.text[at..].split_whitespace().next() {
            let rest = self.text[at..].trim_start();
            at = self.text.len() - rest.len();
            let found = spellings.iter().find(|(_, spelling)| {
                let after = rest.strip_prefix(spelling);
                after.is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace))
            });
            let Some(&(terminal, spelling)) = found else {
                let message =
                    format!("`{word}` is not a token's name; {}", suggestion(word, &names));
                let note =
                    format!("{reason}, so the input is token names with blanks between them");
                let rejection = self.rejection(at..at + word.len(), &message, Some(&note));
                return Err(Output { status: Status::Trouble, ..rejection });
            };
            self.push(terminal, at..at + spelling.len());
            at += spelling.len();
        }
        Ok(())
    }

    /// The offset at which the text starts, after any byte-order mark.
    fn start(&self) -> usize {
        self.text.len() - self.text.strip_prefix('\u{feff}').unwrap_or(&self.text).len()
    }

    fn push(&mut self, terminal: TerminalId, span: Range<usize>) {
        self.tokens.push(terminal);
        self.spans.push(span);
    }
}

fn is_contextual(terminal: &Terminal) -> bool {
    terminal.placement.is_contextual()
}

/// A terminal is read only on request: it would look as if the command hung.
fn standard_input(is_requested: bool) -> Outcome<String> {
    if std::io::stdin().is_terminal() && !is_requested {
        let message = "no input: give it after the file, with `--input-file`, or through a pipe";
        return Err(Output::trouble(message));
    }
    Ok(read_standard_input()?)
}
