//! The methods through which the runtime has work done on the values.
//!
//! Each reduction has its code here once. The interpreter of rare steps, deferred reductions and
//! `recover_*` all use that.

use ll1_grammar::plain::{Reduce, ReduceId};
use ll1_grammar::types::TypeId;
use ll1_grammar::util::HashMap;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::context::number;
use crate::values::Values;

/// `__ll1_take`, which pushes the value of a token, and `__ll1_reduce`.
pub fn take_and_reduce(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let plain = &values.analysis.plain;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let token = context.token_type().cloned().unwrap_or_else(|| quote!(()));
    let cause = context.action_error();
    let guard = context.guard();

    let terminals = context.grammar.terminals.entries();
    let mut takes = terminals.filter(|(_, it)| values.field(it.ty).is_some()).map(|(id, _)| {
        let mut block = Block::new(values, Mode::Work);
        block.take(&[(id, Vec::new())], quote!(__token), quote!(__span));
        (number(id.kind().0), block.finish())
    });
    let take = if context.token_type().is_some() {
        let arms = takes.map(|(kind, code)| quote!(#kind => { #code }));
        quote!(match __kind.0 { #(#arms)* _ => {} })
    } else {
        // All tokens declared in place have their text for a value.
        takes.next().map(|(_, code)| code).unwrap_or_default()
    };
    // Reductions that differ only in what a tree sees of them share their code.
    let mut alike: Vec<Vec<ReduceId>> = Vec::new();
    let mut known = HashMap::default();
    for &id in values.automaton.reduces.iter().filter(|&&id| !plain.reduces[id].keeps_values()) {
        let Reduce { inputs, output, value, .. } = &plain.reduces[id];
        let types: Vec<Option<TypeId>> = inputs.iter().map(|slot| slot.value).collect();
        let index = *known.entry((types, output.value, value)).or_insert(alike.len());
        alike.resize(alike.len().max(index + 1), Vec::new());
        alike[index].push(id);
    }
    let reduces = alike.iter().map(|ids| {
        let mut block = Block::new(values, Mode::Work);
        block.reduce(&[(ids[0], Vec::new())]);
        let ids = ids.iter().map(|id| number(id.0));
        let code = block.finish();
        quote!(#(#ids)|* => { #code })
    });
    quote! {
        #[inline]
        fn __ll1_take<#lifetime>(
            __source: &'src #source,
            __values: &mut #stacks,
            __kind: __ll1::Kind,
            __span: __ll1::Span,
            __token: __ll1::Option<#token>,
        ) { #take }

        #[inline]
        fn __ll1_reduce<#lifetime>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            __id: __ll1::ReduceId,
            __span: __ll1::Span,
        ) -> __ll1::Result<(), #cause> {
            #guard
            match __id.0 { #(#reduces)* _ => {} }
            __ll1::Ok(())
        }
    }
}

/// `__ll1_work`, which does one `Work` for `parse_*`.
pub fn work(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let error = context.error();
    let failure = context.action_failure();
    let lifted = values.lifted();
    let moves = lifted.iter().zip(values.automaton.stacks.len() + 1..).map(|(&ty, aside)| {
        let stack = values.field(ty);
        let aside = number(aside);
        quote! {
            __ll1::Work::Lift(__ll1::StackId(#stack)) => __ll1::Stack::push(&mut __values.#aside, __ll1::Stack::pop(&mut __values.#stack)),
            __ll1::Work::Restore(__ll1::StackId(#stack)) => __ll1::Stack::push(&mut __values.#stack, __ll1::Stack::pop(&mut __values.#aside)),
        }
    });
    quote! {
        #[inline(always)]
        fn __ll1_work<#lifetime>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            __work: __ll1::Work,
        ) -> __ll1::Result<(), #error> {
            match __work {
                __ll1::Work::Reduce(__id, __span) => {
                    if let __ll1::Err(__cause) = self.__ll1_reduce(__source, __values, __id, __span.start..__span.end) {
                        return __ll1::Err(#failure);
                    }
                }
                #(#moves)*
                _ => {}
            }
            __ll1::Ok(())
        }
    }
}

/// `__ll1_replay`, which makes the deferred reductions of a backlog.
pub fn replay(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let error = context.error();
    quote! {
        #[inline]
        fn __ll1_replay<#lifetime>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            __starts: &mut __ll1::Starts,
            __deferred: &mut __ll1::Deferred<__ll1::usize>,
            __backlog: __ll1::u16,
        ) -> __ll1::Result<(), #error> {
            __ll1::replay(&__TABLES, __starts, __deferred, __backlog, &mut |__work| self.__ll1_work(__source, __values, __work))
        }
    }
}
