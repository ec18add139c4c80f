//! A grammar that has been through `compile`, as a parser that the oracle can judge.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::automaton::Automaton;
use ll1_grammar::machine::{Machine, Op};
use ll1_grammar::plain::{Slot, Symbol};
use ll1_grammar::textbook::{Move, Textbook};
use ll1_grammar::written::{Grammar, Lexer, TerminalId};
use ll1_grammar::{Compilation, Parser, compile};
use ll1_oracle::{Input, Parsed, Recovered, Subject, Token};
use ll1_runtime::evaluation::{Evaluation, Order};
use ll1_runtime::machine::Pulled;
use ll1_runtime::start_rule::{Classify, StartRule};
use ll1_runtime::tables::{Kind, Tables};
use ll1_runtime::tree::Tree;
use ll1_runtime::{Error, ErrorKind, Span, Terminal};

use crate::accepted::compile_if_accepted;
use crate::machine;
use crate::values::Values;

pub struct Compiled {
    pub written: Grammar,
    pub analysis: Analysis,
    pub automaton: Automaton,
    pub machine: Machine,
    pub tables: &'static Tables,
    /// By [`Token`]. `None` for one that no rule mentions.
    terminals: Vec<Option<TerminalId>>,
}

/// One of its start rules.
pub struct Start<'a> {
    pub compiled: &'a Compiled,
    /// Its place among them.
    pub index: usize,
    pub output: Slot,
}

impl Compiled {
    /// The compilation, if it has errors.
    pub fn new(grammar: &ll1_oracle::Grammar) -> Result<Self, Box<Compilation>> {
        Self::of(grammar, compile(grammar.to_string().parse().unwrap()))
    }

    pub fn if_accepted(grammar: &ll1_oracle::Grammar) -> Option<Self> {
        Self::of(grammar, compile_if_accepted(grammar)?).ok()
    }

    fn of(
        grammar: &ll1_oracle::Grammar,
        compilation: Compilation,
    ) -> Result<Self, Box<Compilation>> {
        match compilation {
            Compilation {
                written: Some((_, written)),
                analysis: Some(analysis),
                parser: Some(Parser { automaton, machine, tables, .. }),
                ..
            } => {
                let terminal =
                    |name| written.terminals.ids().find(|&id| written.terminal_name(id) == name);
                let terminals =
                    grammar.alphabet().map(|token| terminal(grammar.name(token))).collect();
                let tables = tables.leak(&written, &analysis);
                Ok(Self { written, analysis, automaton, machine, tables, terminals })
            }
            compilation => {
                assert!(compilation.analysis.is_some(), "unreadable: {:?}", messages(&compilation));
                Err(Box::new(compilation))
            }
        }
    }

    pub fn start(&self, index: usize) -> Start<'_> {
        let plain = &self.analysis.plain;
        Start {
            compiled: self,
            index,
            output: plain.nonterminals[plain.starts[index]].output.unwrap(),
        }
    }

    pub fn defers(&self) -> bool {
        self.machine.steps.iter().flat_map(|step| &step.ops).any(|op| matches!(op, Op::Defer(_)))
    }

    pub fn forks(&self) -> bool {
        !self.analysis.table.forks.is_empty()
    }

    /// What a lexer would make of `input`.
    pub fn tokens(&self, input: &Input) -> impl Iterator<Item = (Result<Kind, ()>, Span)> {
        input.tokens.iter().enumerate().map(|(position, &token)| {
            (self.terminal(token).map(TerminalId::kind).ok_or(()), input.span(position))
        })
    }

    fn terminal(&self, token: Token) -> Option<TerminalId> {
        *self.terminals.get(usize::from(token.0))?
    }
}

pub fn messages(compilation: &Compilation) -> Vec<&str> {
    compilation.diagnostics.iter().map(|diagnostic| &*diagnostic.message).collect()
}

impl Classify<Kind> for Compiled {
    fn __classify(token: &Kind) -> Kind {
        *token
    }
}

impl Start<'_> {
    fn rule(&self) -> StartRule<Compiled> {
        StartRule::__new(self.compiled.tables, self.compiled.automaton.starts[self.index])
    }

    /// The quick pass of `tree` takes exactly the valid inputs, and builds what the other would.
    fn compare_tree_passes(&self, rule: StartRule<Compiled>, input: &Input) {
        let [quick, repairing] = [false, true].map(|repairs| {
            let tree = rule.__tree_of_pass(&input.text, self.compiled.tokens(input), repairs);
            tree.filter(|tree| tree.errors().is_empty()).map(|tree| tree.dump())
        });
        assert_eq!(quick, repairing, "the two passes of `tree`");
    }

    /// The textbook's loop runs the same actions, and stops at the same token.
    fn compare_with_textbook(&self, input: &Input, fails_from: usize, parsed: &Parsed) {
        let Compiled { written, analysis: Analysis { plain, table, .. }, .. } = self.compiled;
        let tokens = input.tokens.iter().map(|&token| self.compiled.terminal(token));
        let Some(tokens) = tokens.collect::<Option<Vec<TerminalId>>>() else { return };
        let mut textbook = Textbook::new(written, plain, table, plain.starts[self.index], &tokens);
        let kinds: Vec<Kind> = tokens.iter().map(|token| token.kind()).collect();
        textbook.choices = Some(self.rule().__choices("", &kinds).into_iter());
        let mut values = Values::new(self.compiled, input, fails_from);
        let result = loop {
            // Where there is no choice, the machine goes on without a look at the token.
            while let Some(&Symbol::Nonterminal(id)) = textbook.stack.last()
                && let [only] = &plain.nonterminals[id].productions[..]
            {
                textbook.stack.pop();
                textbook.stack.extend(only.symbols.iter().rev());
            }
            let position = textbook.position;
            let outcome = match textbook.next().unwrap() {
                Move::Accept => break Ok(values.finish(self.output)),
                Move::Fail => break Err(input.span(position)),
                Move::Predict(..) | Move::Pop(Symbol::Nonterminal(_)) => continue,
                Move::Pop(Symbol::Terminal(id, keep)) => {
                    values.consume(keep.value.then_some(id), keep.start, input.span(position));
                    continue;
                }
                Move::Pop(Symbol::Defer(id)) => {
                    values.defer(id);
                    continue;
                }
                Move::Pop(Symbol::Reduce(id)) => values.reduce(id, None),
                Move::Pop(Symbol::Replay(reading)) => values.replay(reading),
            };
            if let Err(error) = outcome {
                break Err(error.span());
            }
        };
        // Where lookahead shows a wrong token the machine stops at once, and the textbook goes on.
        if self.compiled.forks() && result.is_err() && parsed.result.is_err() {
            return;
        }
        let fused = parsed.result.as_ref().cloned().map_err(Error::span);
        assert_eq!((&parsed.calls, fused), (&values.calls, result), "the machine and the textbook");
    }
}

impl Subject for Start<'_> {
    fn parse(&self, input: &Input, fails_from: usize) -> Vec<Parsed> {
        let mut results = vec![machine::parse::<false>(self, input, fails_from)];
        if matches!(self.compiled.written.lexer, Lexer::Own(_)) {
            results.push(machine::parse::<true>(self, input, fails_from));
        }
        // The textbook has no limit on depth.
        if !results[0].result.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooDeep) {
            self.compare_with_textbook(input, fails_from, &results[0]);
        }
        results
    }

    fn recover(&self, input: &Input, fails_from: usize) -> Recovered {
        let (compiled, source) = (self.compiled, input.text.as_bytes());
        let tokens = Pulled::new(source, compiled.tokens(input), Compiled::__classify);
        let start = compiled.automaton.starts[self.index];
        let mut evaluation = Evaluation::new(compiled.tables, (start, false), source, tokens, drop);
        let mut values = Values::new(compiled, input, fails_from);
        while let Some(order) = evaluation.next() {
            match order {
                Order::Take(kind, position) => {
                    values.consume(Some(TerminalId::of_kind(kind)), false, input.span(position))
                }
                Order::Reduce(id) => {
                    if let Err(error) = values.reduce(id, Some(evaluation.span())) {
                        evaluation
                            .fail(std::error::Error::source(&error).unwrap().to_string().into());
                    }
                }
                Order::Recover(rule) => values.recover(rule, evaluation.span()),
                Order::Discard(stack) => drop(values.pop(compiled.automaton.stacks[stack])),
            }
        }
        let (end, errors) = evaluation.finish(Vec::new(), std::convert::identity);
        let has_value = end.is_some();
        let value = has_value.then(|| values.finish(Slot { start: false, ..self.output }));
        Recovered { calls: values.calls, value, errors }
    }

    fn check(&self, input: &Input) -> Vec<Error> {
        let errors = self.rule().check_tokens(&input.text, self.compiled.tokens(input));
        // A wrong no from the quick pass would only cost time, and so would not show.
        let tokens = Pulled::new(b"", self.compiled.tokens(input), Compiled::__classify);
        let start = self.compiled.automaton.starts[self.index];
        let is_valid = ll1_runtime::machine::is_valid::<true>(self.compiled.tables, start, tokens);
        assert_eq!(is_valid, errors.is_empty(), "{}", input.text);
        errors
    }

    fn tree(&self, input: &Input) -> Tree {
        self.compare_tree_passes(self.rule(), input);
        self.compare_tree_passes(self.rule().__partial(), input);
        self.rule().tree_tokens(&input.text, self.compiled.tokens(input))
    }

    fn expected_at(&self, input: &Input, offset: usize) -> Vec<Terminal> {
        self.rule().expected_at_tokens(&input.text, self.compiled.tokens(input), offset)
    }
}
