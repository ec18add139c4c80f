//! Reads a `grammar!`, analyses it and builds its tables.
//!
//! **This crate is internal to [`ll1`](https://docs.rs/ll1).** Nothing in it is stable.
//!
//! Data moves one way, and the header of each pass says what holds after it:
//!
//! | Pass | Result |
//! |---|---|
//! | [`syntax`] | the syntax tree |
//! | [`resolve`] | the [`written`] grammar |
//! | [`lexicon`] | the plan for its lexer |
//! | [`lower`] | [`plain`] productions |
//! | [`rewrite`] | plain productions without left recursion or common prefixes |
//! | [`sets`], [`table`] | the prediction table, and its conflicts |
//! | [`report`] | errors and warnings in the user's terms |
//! | [`automaton`] | a graph of nodes |
//! | [`machine`] | the fused steps of `parse_*` |
//! | [`encode`] | the runtime's tables |

pub mod analysis;
pub mod automaton;
pub mod budget;
pub mod diagnostic;
pub mod encode;
pub mod facts;
pub mod lexicon;
pub mod limits;
pub mod lower;
pub mod machine;
pub mod operands;
pub mod plain;
pub mod report;
pub mod resolve;
pub mod rewrite;
pub mod rust;
pub mod sets;
pub mod syntax;
pub mod table;
pub mod textbook;
pub mod token_set;
pub mod types;
pub mod util;
pub mod written;

use proc_macro2::TokenStream;

use analysis::Analysis;
use automaton::Automaton;
use budget::Budget;
use diagnostic::Diagnostic;
use encode::Encoded;
use lexicon::Lexicon;
use machine::Machine;
use resolve::Header;
use util::{HashSet, sort_by_key};
use written::Grammar;

use crate::util::PushAll;

/// The results of the passes, as far as they got.
#[derive(Default)]
pub struct Compilation {
    /// All errors; or, if there are none, all warnings. In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if not even the struct could be read.
    pub written: Option<(Header, Grammar)>,
    /// `None` if the grammar is too large, too.
    pub analysis: Option<Analysis>,
    /// `None` if there is any error.
    pub parser: Option<Parser>,
    /// What the analysis and the reports have taken of the [`budget`].
    pub steps: usize,
}

/// What a parser is generated from.
pub struct Parser {
    /// `None` if the lexer is the user's own.
    pub lexicon: Option<Lexicon>,
    pub automaton: Automaton,
    pub machine: Machine,
    pub tables: Encoded,
}

/// Runs all passes on the inside of a `grammar!` call.
pub fn compile(tokens: TokenStream) -> Compilation {
    let mut compilation = Compilation::default();
    compilation.parser = compilation.run(tokens);
    let diagnostics = &mut compilation.diagnostics;
    // An error can make something seem unused that is not.
    if diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.retain(Diagnostic::is_error);
    }
    // Each copy of a parameterised rule has the faults of its declaration.
    let mut seen = HashSet::default();
    diagnostics.retain(|diagnostic| {
        seen.insert((diagnostic.place.first.start(), diagnostic.message.clone()))
    });
    sort_by_key(diagnostics, |diagnostic| diagnostic.place.first.start());
    compilation
}

impl Compilation {
    fn run(&mut self, tokens: TokenStream) -> Option<Parser> {
        let diagnostics = &mut self.diagnostics;
        let file = syntax::read(tokens, diagnostics)?;
        let (header, grammar, is_complete) = resolve::resolve(&file, diagnostics);
        let (_, grammar) = self.written.insert((header, grammar));
        if !is_complete {
            return None;
        }
        let lexicon = Lexicon::new(grammar, diagnostics);
        let analysis = self.analysis.insert(Analysis::new(grammar));
        let budget = Budget::after(analysis.steps);
        let steps_for_reports = budget.left();
        diagnostics.push_all(report::report(grammar, analysis, &budget));
        self.steps = analysis.steps + steps_for_reports - budget.left();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        if let Some(lexicon) = &lexicon {
            diagnostics.push_all(lexicon::checks::check(grammar, analysis, lexicon));
        }

        let parser = Automaton::new(analysis).and_then(|automaton| {
            let machine = Machine::new(grammar, analysis, &automaton)?;
            let tables = Encoded::new(grammar, analysis, &automaton, &machine)?;
            Some(Parser { lexicon, automaton, machine, tables })
        });
        if parser.is_none() {
            diagnostics.push(Diagnostic::too_large(
                grammar.name.span(),
                "its parser's table would have too many states",
            ));
        }
        parser
    }
}
