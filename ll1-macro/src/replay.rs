//! The code for reductions that were deferred past a common prefix.

use ll1_grammar::util::SortedSet;
use ll1_runtime::tables::Node;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::values::Values;

/// The method that catches up on the reductions of the arm that has won. It lifts the items of
/// the common prefix off the stacks, and puts them back one by one with the reductions in between.
pub fn replay(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let plain = &values.analysis.plain;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let error = context.error();
    let empty = values.empty();
    let passed = values.automaton.nodes.iter().filter_map(|node| match node {
        Node::Defer(id, _) => Some(*id),
        _ => None,
    });
    let deferrals: SortedSet<_> = passed.collect();
    let moves = |(from, from_starts): (TokenStream, TokenStream),
                 (to, to_starts): (TokenStream, TokenStream)| {
        let arms = deferrals.iter().map(|&id| {
let item = plain.deferrals[id].item;
let id = id.0;
            let value = item
                .value
                .and_then(|ty| values.field(ty))
                .map(|field| quote!(__ll1::Stack::push(&mut #to.#field, __ll1::Stack::pop(&mut #from.#field));));
            let start = item.start.then(|| quote!(__ll1::Stack::push(#to_starts, __ll1::Stack::pop(#from_starts));));
            quote!(#id => { #value #start })
        });
        quote!(match __deferral.0 { #(#arms)* _ => {} })
    };
    let real = (quote!(__values), quote!(&mut *__starts));
    let lifted = (quote!(__lifted), quote!(&mut __lifted_starts));
    let lift = moves(real.clone(), lifted.clone());
    let put_back = moves(lifted, real);
    let owed: SortedSet<_> = deferrals
        .iter()
        .flat_map(|&id| &plain.deferrals[id].backlogs)
        .flat_map(|backlog| &backlog.reduces)
        .collect();
    let reduces = owed.into_iter().filter(|&&id| !plain.reduces[id].is_free()).map(|&id| {
        let mut block = Block::new(values, Mode::Parse);
        block.reduce(id);
        let id = id.0;
        let code = block.finish();
        quote!(#id => { #code })
    });
    quote! {
        fn __ll1_replay<#lifetime>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            mut __starts: &mut __ll1::Starts,
            __deferred: &mut __ll1::Deferred<__ll1::usize>,
            __backlog: __ll1::u16,
        ) -> __ll1::Result<(), #error> {
            let __bytes: &[__ll1::u8] = ::core::convert::AsRef::as_ref(__source);
            let mut __lifted = #empty;
            let mut __lifted_starts = __ll1::Starts::new();
            let mut __owed = __ll1::Stack::<_, 8>::new();
            __ll1::Deferred::settle(__deferred, __backlog);
            while let __ll1::Some((__deferral, __reduces, __end)) = __ll1::Deferred::rewind(__deferred, &__TABLES) {
                #lift
                __ll1::Stack::push(&mut __owed, (__deferral, __reduces, __end));
            }
            while let __ll1::Some((__deferral, __reduces, __end)) = __ll1::Stack::try_pop(&mut __owed) {
                for __reduce in __reduces {
                    match __reduce.0 { #(#reduces)* _ => {} }
                }
                #put_back
            }
            __ll1::Ok(())
        }
    }
}
