//! Prints the runtime's tables.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::encode::{Encoded, Packed};
use ll1_grammar::plain::Backlog;
use ll1_grammar::written::{Grammar, Terminal};
use ll1_runtime::tables::{Kind, StackId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::option;

/// The static `__TABLES`. The table of steps is also a constant, whose size the loop can rely on.
pub fn tables(grammar: &Grammar, analysis: &Analysis, encoded: &Encoded) -> TokenStream {
    let cells = matrix(&encoded.cells);
    let nodes = Literal::byte_string(&encoded.nodes);
    let targets = Literal::byte_string(&encoded.targets);
    let states = Literal::byte_string(&encoded.states);
    let forks = Literal::byte_string(&encoded.forks);
    let candidates = encoded.candidates.iter().map(|candidate| candidate.0);
    let terminals =
        grammar.terminals.entries().zip(&encoded.stacks).map(|((token, terminal), &id)| {
            let is_operator = encoded.operators.contains(token);
            let Terminal { name, label, .. } = terminal;
            let literal = option(terminal.literal.as_ref());
            let soft = option(terminal.soft.map(|name| kind(name.kind())));
            let stack = stack(id);
            let is_fault = grammar.is_fault(token);
            quote! {
                TerminalInfo {
                    terminal: Terminal::__new(#name, #label, #literal),
                    soft: #soft,
                    stack: #stack,
                    is_operator: #is_operator,
                    is_fault: #is_fault,
                }
            }
        });
    let rules = grammar.rules.iter().zip(&encoded.firsts).map(|(rule, first)| {
        let first = first.iter().map(|&token| kind(token));
        let label = option(rule.label.as_ref().map(|label| quote!((#label, &[#(#first),*]))));
        let name = &rule.name;
        let recovers = rule.recover.is_some();
        quote!(RuleInfo { name: #name, label: #label, recovers: #recovers })
    });
    let reduces = Literal::byte_string(&encoded.reduces);
    let programs = Literal::byte_string(&encoded.programs);
    let hops = Literal::byte_string(&encoded.hops);
    let deferrals = analysis.plain.deferrals.iter().zip(&encoded.passed).map(|(deferral, &id)| {
        let backlogs = deferral.backlogs.iter().map(|Backlog { previous: number, reduces }| {
            let reduces = reduces.iter().map(|id| id.0);
            quote!((#number, &[#(ReduceId(#reduces)),*]))
        });
        let is_first = deferral.is_first;
        let has_start = deferral.item.start;
        let stack = stack(id);
        quote!(DeferralInfo { is_first: #is_first, backlogs: &[#(#backlogs),*], stack: #stack, has_start: #has_start })
    });
    let fallible = encoded.fallible.iter().map(|id| id.0);
    let mistaken = grammar.mistaken.iter().map(|(spelling, right)| {
        let right = kind(right.kind());
        quote!((#spelling, #right))
    });
    let max_depth = grammar.max_depth as u64;
    let steps = matrix(&encoded.steps);
    quote! {
        const __STEPS: __ll1::Matrix = #steps;
        #[allow(unused_imports, unused_qualifications)]
        static __TABLES: __ll1::Tables = {
            use __ll1::{
                Alternative, DeferralInfo, Kind, ReduceId, RuleInfo,
                StackId, Terminal, TerminalInfo,
            };
            __ll1::Tables {
                nodes: __ll1::Words(#nodes),
                targets: __ll1::Words(#targets),
                cells: #cells,
                forks: __ll1::Words(#forks),
                candidates: &[#(Alternative(#candidates)),*],
                terminals: &[#(#terminals),*],
                rules: &[#(#rules),*],
                reduces: __ll1::Words(#reduces),
                fallible: &[#(ReduceId(#fallible)),*],
                deferrals: &[#(#deferrals),*],
                states: __ll1::Words(#states),
                steps: __STEPS,
                programs: __ll1::Words(#programs),
                hops: __ll1::Words(#hops),
                max_depth: __ll1::Tables::depth(#max_depth),
                mistaken: &[#(#mistaken),*],
                probe: __PROBE,
            }
        };
    }
}

fn matrix(Packed { bytes, blocks, width, wide }: &Packed) -> TokenStream {
    let bytes = Literal::byte_string(bytes);
    let blocks = Literal::byte_string(blocks);
    quote!(__ll1::Matrix { bytes: #bytes, blocks: #blocks, width: #width, wide: #wide })
}

fn kind(Kind(kind): Kind) -> TokenStream {
    quote!(Kind(#kind))
}

fn stack(id: Option<StackId>) -> TokenStream {
    option(id.map(|StackId(id)| quote!(StackId(#id))))
}
