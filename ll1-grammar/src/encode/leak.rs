//! Makes the runtime's tables without a compiler, for those who run a grammar that they have read.

use ll1_runtime::Terminal;
use ll1_runtime::tables::{DeferralInfo, Matrix, RuleInfo, Tables, TerminalInfo, Words};

use super::encoded::Encoded;
use super::matrix::Packed;
use crate::analysis::Analysis;
use crate::util::CollectVec;
use crate::written::{Grammar, TerminalId};

impl Encoded {
    /// The runtime's tables, which live for ever as generated ones do.
    pub fn leak(self, grammar: &Grammar, analysis: &Analysis) -> &'static Tables {
        let text = |text: &String| &*text.clone().leak();
        let terminals =
            grammar.terminals.entries().zip(self.stacks).map(|((id, terminal), stack)| {
                TerminalInfo {
                    terminal: Terminal::__new(
                        text(&terminal.name),
                        text(&terminal.label),
                        terminal.literal.as_ref().map(text),
                    ),
                    soft: terminal.soft.map(TerminalId::kind),
                    stack,
                    is_fault: grammar.is_fault(id),
                    is_operator: self.operators.contains(id),
                }
            });
        let rules = grammar.rules.iter().zip(self.firsts).map(|(rule, first)| RuleInfo {
            name: text(&rule.name),
            label: rule.label.as_ref().map(|label| (text(label), &*first.leak())),
            recovers: rule.recover.is_some(),
        });
        let deferrals =
            analysis.plain.deferrals.iter().zip(self.passed).map(|(deferral, stack)| {
                let backlogs = deferral
                    .backlogs
                    .iter()
                    .map(|backlog| (backlog.previous, &*backlog.reduces.clone().leak()));
                DeferralInfo {
                    is_first: deferral.is_first,
                    stack,
                    has_start: deferral.item.start,
                    backlogs: backlogs.collect_vec().leak(),
                }
            });
        let mistaken = grammar.mistaken.iter().map(|(wrong, right)| (text(wrong), right.kind()));
        Box::leak(Box::new(Tables {
            nodes: Words(self.nodes.leak()),
            targets: Words(self.targets.leak()),
            cells: matrix(self.cells),
            steps: matrix(self.steps),
            programs: Words(self.programs.leak()),
            hops: Words(self.hops.leak()),
            forks: Words(self.forks.leak()),
            candidates: self.candidates.leak(),
            terminals: terminals.collect_vec().leak(),
            rules: rules.collect_vec().leak(),
            reduces: Words(self.reduces.leak()),
            fallible: self.fallible.leak(),
            deferrals: deferrals.collect_vec().leak(),
            states: Words(self.states.leak()),
            max_depth: grammar.max_depth,
            mistaken: mistaken.collect_vec().leak(),
            probe: None,
        }))
    }
}

fn matrix(Packed { bytes, blocks, width, wide }: Packed) -> Matrix {
    Matrix { bytes: bytes.leak(), blocks: blocks.leak(), width, wide }
}
