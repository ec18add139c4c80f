//! Runs a grammar on the runtime of generated parsers, with no compiler.

mod lexer;
mod start;
pub mod walk;

pub use lexer::rust_in_lexer;
pub use start::find_start;

use ll1_grammar::Parser;
use ll1_grammar::analysis::Analysis;
use ll1_grammar::encode::Encoded;
use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::written::{Grammar, RuleId, TerminalId};
use ll1_runtime::input::Input;
use ll1_runtime::start_rule::{Classify, Lex, StartRule};
use ll1_runtime::tables::{Kind, NodeId, Tables};
use ll1_runtime::tree::Tree;
use ll1_runtime::{Error, Span};

use crate::file::File;
use crate::output::{Outcome, Output};
use lexer::Loaded;

/// One `pub rule` of a grammar, which gives the errors and trees of its generated constant.
pub struct Runner<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub lexicon: &'a Lexicon,
    pub start: RuleId,
    node: NodeId,
    rule: StartRule<Interpreted>,
    loaded: Loaded,
}

/// This type stands where a generated parser has the grammar's struct.
pub struct Interpreted;

impl<'a> Runner<'a> {
    /// Loads the only grammar of `file`, for the rule that `--start` has named.
    pub fn new(file: &'a File, wanted: Option<&str>) -> Outcome<Self> {
        let call = file.only_call()?;
        let (grammar, analysis) = file.analysed(call)?;
        let (Some((header, _)), Some(parser)) =
            (&call.compilation.written, &call.compilation.parser)
        else {
            return Err(file.refusal(call, "does not compile, so it cannot be run"));
        };
        let start = find_start(grammar, wanted)?;
        if let Some(cause) = rust_in_lexer(grammar) {
            return Err(Output::trouble(format!(
                "`{}` cannot be run without a compiler: {cause}; `ll1 trace` runs it on token names",
                grammar.name
            )));
        }
        let lexicon = parser.lexicon.as_ref().expect("tokens in place that compile have a lexicon");
        let (tables, node) = entry(grammar, analysis, parser, start);
        let loaded = Loaded::new(grammar, lexicon, tables);
        let rule = StartRule::__new(loaded.tables, node);
        let is_partial = header.starts.iter().any(|it| it.rule == start && it.is_partial);
        let rule = if is_partial { rule.__partial() } else { rule };
        Ok(Self { grammar, analysis, lexicon, start, node, rule, loaded })
    }

    pub fn check(&self, text: &str) -> Vec<Error> {
        self.loaded.make_current();
        self.rule.check(text)
    }

    pub fn tree(&self, text: &str) -> Tree {
        self.loaded.make_current();
        self.rule.tree(text)
    }

    /// The tree of `text` if the rule matches all of it, even if it is `#[partial]`. This spares the
    /// time that recovery would take.
    pub fn valid_tree(&self, text: &str) -> Option<Tree> {
        self.loaded.make_current();
        let tree = Interpreted::__is_valid(text, self.node).then(|| self.rule.tree(text));
        tree.filter(|tree| tree.errors().is_empty())
    }

    /// The tokens of `text`, with `None` for an invalid one, and then its end for ever.
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = (Option<TerminalId>, Span)> {
        self.loaded.make_current();
        let mut input = Interpreted::__lex(text, self.node);
        std::iter::repeat_with(move || {
            let item = input.advance();
            let kind = input.kind(&item);
            ((kind != Kind::INVALID).then(|| TerminalId::of_kind(kind)), input.span())
        })
    }
}

/// The runtime's tables, and the node of `start` in them. They know no lexer.
pub fn entry(
    grammar: &Grammar,
    analysis: &Analysis,
    parser: &Parser,
    start: RuleId,
) -> (&'static Tables, NodeId) {
    let tables = Encoded::new(grammar, analysis, &parser.automaton, &parser.machine)
        .expect("the same tables have been made for `parser`");
    let node = parser.automaton.starts[grammar.starts().take_while(|&id| id != start).count()];
    (tables.leak(grammar, analysis), node)
}

impl Classify<TerminalId> for Interpreted {
    fn __classify(token: &TerminalId) -> Kind {
        token.kind()
    }
}
