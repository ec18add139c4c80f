//! The input of a trace as tokens: lexed by the macro's rules, or given by their names.

use std::io::{IsTerminal, Read};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_grammar::written::{Grammar, Lexer, TerminalId};
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, MatchKind};

use crate::disk::{decode, read_text};
use crate::layout::suggestion;
use crate::options::Trace;
use crate::output::{Outcome, Output, Status};

pub struct Input {
    /// What messages call the input.
    pub name: String,
    pub text: String,
    /// The end of the input is not among them.
    pub tokens: Vec<TerminalId>,
    /// The bytes of each token.
    pub spans: Vec<Range<usize>>,
}

/// A literal, a `token` or a `skip`.
struct Matcher {
    /// A `skip` has no terminal.
    terminal: Option<TerminalId>,
    regex: PikeVM,
    cache: Cache,
}

impl Input {
    pub fn read(grammar: &Grammar, options: &Trace) -> Outcome<Self> {
        let (name, text) = match (&options.input, &options.input_file) {
            (Some(text), _) if text != "-" => ("input".into(), text.clone()),
            (_, Some(path)) => (path.display().to_string(), read_text(path)?),
            _ => ("input".into(), standard_input(options.input.is_some())?),
        };
        let mut input = Self { name, text, tokens: Vec::new(), spans: Vec::new() };
        match &grammar.lexer {
            _ if options.tokens => input.read_names(grammar, "`--tokens` is given")?,
            Lexer::Own(_) => input.read_names(grammar, "the grammar's `lexer` is Rust code")?,
            Lexer::InPlace { regexes, .. } if regexes.iter().any(|it| it.extend.is_some()) => {
                input.read_names(grammar, "the grammar's `extend` callbacks are Rust code")?;
            }
            Lexer::InPlace { regexes, ignore_case } => {
                let literals = grammar.terminals.entries().filter_map(|(id, terminal)| {
                    let pattern = regex_syntax::escape(terminal.literal.as_ref()?);
                    Some(Matcher::new(Some(id), &pattern, *ignore_case))
                });
                let patterns =
                    regexes.iter().map(|it| Matcher::new(it.terminal, &it.pattern, false));
                input.lex(literals.chain(patterns).collect::<Outcome<_>>()?)?;
            }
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

    /// The longest match wins, and of equally long ones the first of `matchers`.
    fn lex(&mut self, mut matchers: Vec<Matcher>) -> Outcome<()> {
        let mut at = self.start();
        while let Some(next) = self.text[at..].chars().next() {
            let mut end = at;
            let mut terminal = None;
            for matcher in &mut matchers {
                let input =
                    regex_automata::Input::new(&self.text).range(at..).anchored(Anchored::Yes);
                match matcher.regex.find(&mut matcher.cache, input) {
                    Some(found) if found.end() > end => {
                        end = found.end();
                        terminal = matcher.terminal;
                    }
                    _ => {}
                }
            }
            if end == at {
                let note = next.is_whitespace().then_some("no `skip` of the grammar matches it");
                let message = format!("no token starts with {next:?} here");
                return Err(self.rejection(at..at + next.len_utf8(), &message, note));
            }
            if let Some(terminal) = terminal {
                self.push(terminal, at..end);
            }
            at = end;
        }
        Ok(())
    }

    /// Reads names with blanks between them. A literal needs no quotes.
    fn read_names(&mut self, grammar: &Grammar, reason: &str) -> Outcome<()> {
        let terminals = || grammar.terminals.entries().filter(|&(id, _)| id != TerminalId::END);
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

impl Matcher {
    fn new(terminal: Option<TerminalId>, pattern: &str, ignore_case: bool) -> Outcome<Self> {
        let regex = PikeVM::builder()
            // Goes on to the longest match, where a regex would stop at the first side that fits.
            .configure(PikeVM::config().match_kind(MatchKind::All))
            .thompson(regex_automata::nfa::thompson::Config::new().nfa_size_limit(Some(1 << 26)))
            .syntax(syntax::Config::new().case_insensitive(ignore_case))
            .build(pattern)
            .map_err(|_| {
                Output::trouble(format!("cannot use the regex `{pattern}`: see `ll1 check`"))
            })?;
        Ok(Self { terminal, cache: regex.create_cache(), regex })
    }
}

/// A terminal is read only on request: it would look as if the command hung.
fn standard_input(is_requested: bool) -> Outcome<String> {
    let mut stream = std::io::stdin();
    let mut bytes = Vec::new();
    if stream.is_terminal() && !is_requested {
        let message = "no input: give it after the file, with `--input-file`, or through a pipe";
        return Err(Output::trouble(message));
    }
    stream
        .read_to_end(&mut bytes)
        .map_err(|cause| Output::trouble(format!("cannot read standard input: {cause}")))?;
    decode("standard input", bytes)
}
