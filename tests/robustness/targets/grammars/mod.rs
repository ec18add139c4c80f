//! Any well-formed grammar, and then its tables on any tokens with any spans, and on any text.

mod declare;
mod text;
pub mod write;

use ll1::{Span, StartRule, Terminal};
use ll1_grammar::Compilation;
use ll1_runtime::evaluation::{Evaluation, Order};
use ll1_runtime::machine::Pulled;
use ll1_runtime::start_rule::Classify;
use ll1_runtime::tables::{Completes, Kind, NodeId, ReduceId, Tables};

use super::dice::Dice;
use super::invariants::{describe, is_lossless, is_syntax_error};
use super::{Case, compile, forget_spans};

/// What the spans point into. Many offsets are inside a character.
const SOURCE: &str = "\u{feff}ab é\r\n\tc 🦀 d\n\nefghijklmnopqrstuvwxyz 0123456789 €€€€ \n";

type Token = (Result<Kind, ()>, Span);

/// Where a start rule begins, and whether it is partial.
type Start = (NodeId, bool);

/// The grammar whose tokens are their own kinds.
struct Kinds;

impl Classify<Kind> for Kinds {
    fn __classify(&kind: &Kind) -> Kind {
        kind
    }
}

/// Whether the grammar had no error.
pub fn run(bytes: &[u8]) -> bool {
    forget_spans();
    let mut dice = Dice::new(bytes);
    let text = write::grammar(&mut dice);
    let compile = || compile(&text).expect("its brackets match");
    let first = compile();
    // Compiling takes most of the time, so only some grammars are checked for the same output.
    let second = dice.one_in(8).then(compile);
    let _case = Case(&text);
    if let Some(second) = second {
        assert_eq!(output(&first), output(&second));
    }
    let (Some((header, grammar)), Some(analysis), Some(parser)) =
        (first.written, first.analysis, first.parser)
    else {
        return false;
    };
    let tables = parser.tables.leak(&grammar, &analysis);
    let lexer = parser.lexicon.map(|lexicon| lexicon.table().leak(&grammar));
    for _ in 0..4 {
        // The last start rule is the same in all grammars.
        let index = dice.below(header.starts.len() - 1);
        let start = (parser.automaton.starts[index], header.starts[index].is_partial);
        match lexer {
            Some(lexer) if dice.one_in(2) => text::test((tables, lexer), start, &mut dice),
            _ => test_input(tables, start, &tokens(tables, start.0, &mut dice), &mut dice),
        }
    }
    true
}

/// All that a user gets from a compilation.
fn output(compilation: &Compilation) -> String {
    let diagnostics = compilation.diagnostics.iter();
    let words: Vec<_> = diagnostics.map(|it| (&it.message, &it.notes, &it.helps)).collect();
    let tables = compilation.parser.as_ref().map(|parser| &parser.tables);
    let tables = tables.map(|it| (&it.nodes, &it.targets, &it.states, &it.firsts, &it.forks));
    format!("{words:?} {tables:?}")
}

/// The start of a valid input with a few mistakes in it, or tokens at random.
fn tokens(tables: &'static Tables, start: NodeId, dice: &mut Dice) -> Vec<Token> {
    let rule = StartRule::<Kinds>::__new(tables, start);
    let kind = |index: usize| Kind(Kind::END.0 + index as u16);
    let any = |dice: &mut Dice| match dice.below(tables.terminals.len() + 1) {
        0 => Err(()),
        index if index == tables.terminals.len() => Ok(Kind::STRAY),
        index => Ok(kind(index)),
    };
    let kind_of = |terminal: Terminal| {
        tables.terminals.iter().position(|info| info.terminal == terminal).map(kind)
    };
    let mut kinds: Vec<Result<Kind, ()>> = Vec::new();
    for _ in 0..dice.below(16) {
        let expected = rule.expected_at_tokens("", kinds.iter().map(|&kind| (kind, 0..0)), 0);
        let next = expected.get(dice.below(expected.len())).copied().and_then(kind_of);
        kinds.extend(next.filter(|&kind| kind != Kind::END).map(Ok));
    }
    if dice.one_in(8) {
        kinds = dice.several(40, any);
    }
    dice.mutate(&mut kinds, any);
    if dice.one_in(32) {
        kinds = kinds.repeat(40);
    }

    let is_sane = !dice.one_in(3);
    let offset = |dice: &mut Dice| match dice.below(SOURCE.len() + 8) {
        offset if offset > SOURCE.len() + 4 => usize::MAX,
        offset => offset,
    };
    let span = |index: usize| if is_sane { index..index + 1 } else { offset(dice)..offset(dice) };
    let spans: Vec<Span> = (0..kinds.len()).map(span).collect();
    kinds.into_iter().zip(spans).collect()
}

fn start_rule<G>(tables: &'static Tables, (node, is_partial): Start) -> StartRule<G> {
    let rule = StartRule::__new(tables, node);
    if is_partial { rule.__partial() } else { rule }
}

fn test_input(tables: &'static Tables, start: Start, tokens: &[Token], dice: &mut Dice) {
    let (rule, source) = (start_rule::<Kinds>(tables, start), SOURCE.as_bytes());
    let errors = rule.check_tokens(SOURCE, tokens.to_vec());
    let tree = rule.tree_tokens(SOURCE, tokens.to_vec());
    is_lossless(&tree, source);
    assert_eq!(describe(tree.errors(), source), describe(&errors, source), "{tokens:?}");
    assert_eq!(tree.dump(), rule.tree_tokens(SOURCE, tokens.to_vec()).dump());
    let expected = rule.expected_at_tokens(SOURCE, tokens.to_vec(), usize::MAX);
    if errors.is_empty() && !start.1 {
        assert!(expected.iter().any(|terminal| terminal.name() == "$"), "{tokens:?}");
    }

    let input = Pulled::new(source, tokens.iter().cloned(), Kinds::__classify);
    let mut evaluation = Evaluation::new(tables, start, source, input, drop);
    let (mut failures, actions_fail) = (0, dice.one_in(4));
    while let Some(order) = evaluation.next() {
        let is_action = |id: ReduceId| matches!(tables.reduce(id).completes, Completes::Action(_));
        if matches!(order, Order::Reduce(id) if is_action(id)) && actions_fail && dice.one_in(3) {
            evaluation.fail("failed".into());
            failures += 1;
        }
    }
    let (end, all) = evaluation.finish(Vec::new(), std::convert::identity);
    let has_value = end.is_some();
    assert!(has_value || !all.is_empty(), "{tokens:?}");
    if describe(&all, source).len() < 100 && errors.iter().all(is_syntax_error) {
        assert_eq!(all.len(), errors.len() + failures, "{tokens:?}");
    }
}
