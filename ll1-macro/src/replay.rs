//! The code for reductions that were deferred past a common prefix.

use ll1_grammar::util::SortedSet;
use ll1_runtime::tables::Node;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::values::Values;

/// The method that catches up on the reductions of the reading that has won. It lifts the items of
/// the common prefix off the stacks, and puts them back one by one with the reductions in between.
pub fn replay(values: Values<'_>) -> TokenStream {
    let (context, plain) = (values.context, &values.analysis.plain);
    let (lifetime, source, stacks, empty) =
        (context.source_lifetime(), context.source_type(), values.ty(), values.empty());
    let passed = values.automaton.nodes.iter().filter_map(|node| match node {
        Node::Defer(id, _) => Some(*id),
        _ => None,
    });
    let deferrals: SortedSet<_> = passed.collect();
    let moves = |(from, from_starts): (TokenStream, TokenStream),
                 (to, to_starts): (TokenStream, TokenStream)| {
        let arms = deferrals.iter().map(|&id| {
            let (item, id) = (plain.deferrals[id].item, id.0);
            let value = item
                .value
                .and_then(|ty| values.field(ty))
                .map(|field| quote!(#to.#field.push(#from.#field.pop());));
            let start = item.start.then(|| quote!(#to_starts.push(#from_starts.pop());));
            quote!(#id => { #value #start })
        });
        quote!(match __deferral.0 { #(#arms)* _ => {} })
    };
    let (real, lifted) =
        ((quote!(__values), quote!(__starts)), (quote!(__lifted), quote!(__lifted_starts)));
    let (lift, put_back) = (moves(real.clone(), lifted.clone()), moves(lifted, real));
    let owed: SortedSet<_> = deferrals
        .iter()
        .flat_map(|&id| &plain.deferrals[id].backlogs)
        .flat_map(|backlog| &backlog.reduces)
        .collect();
    let reduces = owed.into_iter().filter(|&&id| !plain.reduces[id].is_free()).map(|&id| {
        let mut block = Block::new(values, Mode::Parse);
        block.reduce(id);
        let (id, code) = (id.0, block.finish());
        quote!(#id => { #code })
    });
    quote! {
        fn __ll1_replay<#lifetime>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            __starts: &mut __ll1::Starts,
            __deferred: &mut __ll1::Deferred<__ll1::usize>,
            __reading: __ll1::u16,
        ) -> __ll1::Result<(), __ll1::Error> {
            let __bytes: &[__ll1::u8] = ::core::convert::AsRef::as_ref(__source);
            let mut __lifted = #empty;
            let mut __lifted_starts = __ll1::Starts::new();
            let mut __owed = __ll1::Stack::<_, 8>::new();
            __deferred.settle(__reading);
            while let __ll1::Some((__deferral, __reduces, __end)) = __deferred.rewind(&__TABLES) {
                #lift
                __owed.push((__deferral, __reduces, __end));
            }
            while let __ll1::Some((__deferral, __reduces, __end)) = __owed.try_pop() {
                for __reduce in __reduces {
                    match __reduce.0 { #(#reduces)* _ => {} }
                }
                #put_back
            }
            __ll1::Ok(())
        }
    }
}
