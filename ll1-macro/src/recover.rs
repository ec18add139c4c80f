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
/// `__failure` is that of an action, if `__ll1_run` has been tried first.
pub fn recover(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let grammar = context.grammar;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let (generic, input) = input_parameter(context);
    let failed = match context.header.error_type {
        Some(_) => {
            quote!(__ll1::Vec::push(&mut __typed, __cause); __ll1::Evaluation::fail_typed(&mut __evaluation);)
        }
        None => quote!(__ll1::Evaluation::fail(&mut __evaluation, __cause);),
    };
    let recovers =
        grammar.rules.entries().filter(|&(id, _)| values.analysis.facts.is_used[id]).filter_map(
            |(id, rule)| {
                let action = rule.recover?;
                let mut block = Block::new(values, Mode::Work);
                let mut value = block.expression(&Value::Action(action, 0, Vec::new()), &[]);
                if grammar.actions[action].is_fallible {
                    value = quote!(match #value {
                        __ll1::Ok(__value) => __value,
                        __ll1::Err(__cause) => { #failed continue; }
                    });
                }
                block.push(
                    Some(rule.ty).filter(|&ty| ty != TypeId::UNIT && values.field(ty).is_some()),
                    value,
                );
                let id = number(id.0);
                let code = block.finish();
                Some(quote!(#id => { #code }))
            },
        );
    let successes = values.successes();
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
            __failure: __ll1::Option<#error>,
        ) -> (__ll1::Option<__ll1::usize>, __ll1::Vec<#error>) {
            let mut __tokens = __ll1::Vec::new();
            let mut __typed = __ll1::Vec::new();
            let __bytes = ::core::convert::AsRef::as_ref(__source);
            let mut __evaluation = __ll1::Evaluation::new(&__TABLES, __start, __bytes, __input, |__token| __ll1::Vec::push(&mut __tokens, __token));
            if let __ll1::Some(__failure) = __failure {
                __ll1::Vec::push(&mut __typed, __failure);
                if !__ll1::Evaluation::take_over(&mut __evaluation, #successes) {
                    return (__ll1::None, __typed);
                }
            }
            while let __ll1::Some(__order) = ::core::iter::Iterator::next(&mut __evaluation) {
                let __span = __ll1::Evaluation::span(&__evaluation);
                match __order {
                    __ll1::Order::Take(__kind, __index) => {
                        Self::__ll1_take(__source, __values, __kind, __span, __ll1::Option::take(&mut __tokens[__index]));
                    }
                    __ll1::Order::Reduce(__id) => {
                        if let __ll1::Err(__cause) = self.__ll1_reduce(__source, __values, __id, __span) { #failed }
                    }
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
