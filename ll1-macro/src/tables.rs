//! Prints the runtime's tables.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::automaton::{Encoded, Packed};
use ll1_grammar::plain::Backlog;
use ll1_grammar::written::Grammar;
use ll1_runtime::tables::{Completes, ForkId, Kind, ReduceInfo, RuleId, StackId, Verdict};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::option;

/// The static `__TABLES`.
pub fn tables(grammar: &Grammar, analysis: &Analysis, encoded: &Encoded) -> TokenStream {
    let (lookahead, cells) = (encoded.lookahead, matrix(&encoded.cells));
    let [nodes, targets, states] = [&encoded.nodes, &encoded.targets, &encoded.states]
        .map(|bytes| Literal::byte_string(bytes));
    let branches = encoded.branches.iter().map(|&(fork, token, outcome)| {
        let (fork, token, outcome) = (fork.0, kind(token), verdict(outcome));
        quote!((ForkId(#fork), #token, #outcome))
    });
    let candidates = encoded.candidates.iter().map(|&(fork, alternative)| {
        let fork = fork.0;
        quote!((ForkId(#fork), #alternative))
    });
    let terminals =
        grammar.terminals.entries().zip(&encoded.stacks).map(|((token, terminal), &id)| {
            let is_operator = encoded.operators.contains(token);
            let (name, label, literal) =
                (&terminal.name, &terminal.label, option(terminal.literal.as_ref()));
            let (soft, stack) = (option(terminal.soft.map(|name| kind(name.kind()))), stack(id));
            quote! {
                TerminalInfo {
                    terminal: Terminal::__new(#name, #label, #literal),
                    soft: #soft,
                    stack: #stack,
                    is_operator: #is_operator,
                }
            }
        });
    let rules = grammar.rules.iter().zip(&encoded.firsts).map(|(rule, first)| {
        let first = first.iter().map(|&token| kind(token));
        let label = option(rule.label.as_ref().map(|label| quote!((#label, &[#(#first),*]))));
        let (name, recovers) = (&rule.name, rule.recover.is_some());
        quote!(RuleInfo { name: #name, label: #label, recovers: #recovers })
    });
    let reduces = encoded.reduces.iter().map(|&ReduceInfo(arity, what, id)| {
        let (what, stack) = (completes(what), stack(id));
        quote!(ReduceInfo(#arity, Completes::#what, #stack))
    });
    let deferrals = analysis.plain.deferrals.iter().map(|deferral| {
        let readings = deferral.backlogs.iter().map(|Backlog { previous: number, reduces }| {
            let reduces = reduces.iter().map(|id| id.0);
            quote!((#number, &[#(ReduceId(#reduces)),*]))
        });
        let is_first = deferral.is_first;
        quote!(DeferralInfo { is_first: #is_first, readings: &[#(#readings),*] })
    });
    let fallible = encoded.fallible.iter().map(|id| id.0);
    let max_depth = grammar.max_depth as u64;
    quote! {
        #[allow(unused_imports, unused_qualifications)]
        static __TABLES: __ll1::Tables = {
            use __ll1::{
                Completes, DeferralInfo, ForkId, Kind, ReduceId, ReduceInfo, RuleId, RuleInfo,
                StackId, Terminal, TerminalInfo, Verdict,
            };
            __ll1::Tables {
                nodes: __ll1::Words(#nodes),
                targets: __ll1::Words(#targets),
                cells: #cells,
                branches: &[#(#branches),*],
                candidates: &[#(#candidates),*],
                lookahead: #lookahead,
                terminals: &[#(#terminals),*],
                rules: &[#(#rules),*],
                reduces: &[#(#reduces),*],
                fallible: &[#(ReduceId(#fallible)),*],
                deferrals: &[#(#deferrals),*],
                states: __ll1::Words(#states),
                max_depth: __ll1::Tables::depth(#max_depth),
            }
        };
    }
}

pub fn matrix(Packed { bytes, blocks, width, wide }: &Packed) -> TokenStream {
    let (bytes, blocks) = (Literal::byte_string(bytes), Literal::byte_string(blocks));
    quote!(__ll1::Matrix { bytes: #bytes, blocks: #blocks, width: #width, wide: #wide })
}

fn kind(Kind(kind): Kind) -> TokenStream {
    quote!(Kind(#kind))
}

fn stack(id: Option<StackId>) -> TokenStream {
    option(id.map(|StackId(id)| quote!(StackId(#id))))
}

fn verdict(verdict: Verdict) -> TokenStream {
    match verdict {
        Verdict::Take(alternative) => quote!(Verdict::Take(#alternative)),
        Verdict::Verify(alternative) => quote!(Verdict::Verify(#alternative)),
        Verdict::Look(ForkId(fork)) => quote!(Verdict::Look(ForkId(#fork))),
        Verdict::Reject(alternative) => quote!(Verdict::Reject(#alternative)),
    }
}

fn completes(completes: Completes) -> TokenStream {
    match completes {
        Completes::Action(RuleId(rule)) => quote!(Action(RuleId(#rule))),
        Completes::Arm(RuleId(rule)) => quote!(Arm(RuleId(#rule))),
        Completes::Round => quote!(Round),
        Completes::Part => quote!(Part),
    }
}
