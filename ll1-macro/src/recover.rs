//! The loop behind `recover_*`: the runtime repairs the input and gives orders, and this code
//! carries them out on the values.

use ll1_grammar::plain::Value;
use ll1_grammar::types::TypeId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::context::number;
use crate::lexer::input_parameter;
use crate::values::Values;

/// The method `__ll1_recover`, which gives `Some` if it has left the start rule's value on its stack.
pub fn recover(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let plain = &values.analysis.plain;
    let grammar = context.grammar;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let (generic, input) = input_parameter(context);
    let arm = |id: u32, write: &dyn Fn(&mut Block<'_>)| {
        let mut block = Block::new(values, Mode::Recover);
        write(&mut block);
        let id = number(id);
        let code = block.finish();
        quote!(#id => { #code })
    };

    let mut kept = grammar
        .terminals
        .entries()
        .filter(|(_, terminal)| values.field(terminal.ty).is_some())
        .map(|(id, _)| id);
    let take = |block: &mut Block<'_>, id| {
        block.take(
            id,
            quote!(__ll1::Option::take(&mut __tokens[__index])),
            quote!(__ll1::Evaluation::span(&__evaluation)),
        )
    };
    let takes = if context.token_type().is_some() {
        let arms = kept.map(|id| arm(id.kind().0.into(), &|block| take(block, id)));
        quote!(match __kind.0 { #(#arms)* _ => {} })
    } else {
        // All tokens declared in place have their text for a value.
        let mut block = Block::new(values, Mode::Recover);
        kept.next().into_iter().for_each(|id| take(&mut block, id));
        block.finish()
    };
    let reduces = values.automaton.reduces.iter().filter(|&&id| !plain.reduces[id].is_free());
    let reduces = reduces.map(|&id| arm(id.0, &|block| block.reduce(id)));
    let recovers = grammar
        .rules
        .entries()
        .filter(|&(id, _)| values.analysis.facts.is_used[id])
        .filter_map(|(id, rule)| {
            let value = Value::Action(rule.recover?, 0, Vec::new());
            Some(arm(id.0, &|block| {
                block.code.extend(quote!(let __span = __ll1::Evaluation::span(&__evaluation);));
                block.push(
                    Some(rule.ty).filter(|&ty| ty != TypeId::UNIT && values.field(ty).is_some()),
                    block.expression(&value, &[]),
                );
            }))
        });
    let error = context.error();
    let convert = context.error_conversion();
    let fields = (0..values.automaton.stacks.len()).map(number).collect::<Vec<_>>();
    quote! {
        #[inline]
        fn __ll1_recover<#lifetime #generic>(
            &mut self,
            __source: &'src #source,
            __input: #input,
            __start: (__ll1::NodeId, __ll1::bool),
            __values: &mut #stacks,
        ) -> (__ll1::Option<__ll1::usize>, __ll1::Vec<#error>) {
            let mut __tokens = __ll1::Vec::new();
            let mut __typed = __ll1::Vec::new();
            let __bytes = ::core::convert::AsRef::as_ref(__source);
            let mut __evaluation = __ll1::Evaluation::new(&__TABLES, __start, __bytes, __input, |__token| __ll1::Vec::push(&mut __tokens, __token));
            while let __ll1::Some(__order) = ::core::iter::Iterator::next(&mut __evaluation) {
                match __order {
                    __ll1::Order::Take(__kind, __index) => { #takes }
                    __ll1::Order::Reduce(__id) => match __id.0 { #(#reduces)* _ => {} },
                    __ll1::Order::Recover(__id) => match __id.0 { #(#recovers)* _ => {} },
                    __ll1::Order::Discard(__id) => match __id.0 {
                        #(#fields => { let _ = __ll1::Stack::pop(&mut __values.#fields); })*
                        _ => {}
                    },
                }
            }
            __ll1::Evaluation::finish(__evaluation, __typed, #convert)
        }
    }
}
