//! The code through which the loop has the runtime carry out its rare steps.

use ll1_grammar::machine::Exit;
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::context::option;
use crate::values::Values;

impl Writer<'_> {
    /// The arm for all steps that have no code of their own. The runtime carries out their programs,
    /// and pauses for what concerns the input.
    pub(super) fn interpretation(&self, defers: bool) -> TokenStream {
        let input = self.input;
        let registers = registers(defers, self.looks_ahead);
        let pause = quote!(self.__ll1_interpret(__source, __values, #registers, &mut __index, (__state, __end))?);
        let check = self.expect(quote!(__wanted.0));
        let pull = self.exit(&Exit::Pull, None);
        let fail = self.fail();
        let decide = self.looks_ahead.then(|| {
            quote! {
                __ll1::Some(__ll1::Instruction::Decide(__node)) => {
                    let __ll1::Some(__taken) = __ll1::Lookahead::decide(&mut __lookahead, &__control, &mut __input, __kind, __node) else { #fail };
                    let __ll1::Some(__next) = __ll1::Tables::decided_state(&__TABLES, __index, __taken) else { #fail };
                    __state = __next;
                }
            }
        });
        quote!({
            let mut __index = __ll1::Tables::program(&__TABLES, __step);
            match #pause {
                __ll1::Some(__ll1::Instruction::Consume(..)) => {
                    let mut __item = __item;
                    loop {
                        let __span = __ll1::Input::span(&__input);
                        __end = __span.end;
                        if let __ll1::Some(__kind) = __ll1::consume(&__TABLES, &mut __index, &mut __starts, __span.start) {
                            Self::__ll1_take(__source, __values, __kind, __span, <#input as __ll1::Input>::token(__item));
                        }
                        match #pause {
                            __ll1::Some(__ll1::Instruction::Expect(__wanted)) => {
                                __item = __ll1::Input::advance(&mut __input);
                                #check
                                __index += 1;
                            }
                            __ll1::Some(__ll1::Instruction::Goto(__next)) => { __state = __next; continue '__next; }
                            __ll1::Some(_) => return __ll1::Ok(()),
                            __ll1::None => break '__next true,
                        }
                    }
                }
                __ll1::Some(__ll1::Instruction::Goto(__next)) => __state = __next,
                #decide
                __ll1::Some(__ll1::Instruction::Pull) => { #pull }
                __ll1::Some(__ll1::Instruction::Accept) => return __ll1::Ok(()),
                __ll1::Some(_) => #fail,
                __ll1::None => break '__next __kind.0 == __ll1::Kind::PENDING.0,
            }
        })
    }
}

/// `__ll1_interpret`, which runs a program up to its next pause.
pub(super) fn method(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let error = context.error();
    quote! {
        #[inline(never)]
        fn __ll1_interpret<#lifetime const __N: __ll1::usize>(
            &mut self,
            __source: &'src #source,
            __values: &mut #stacks,
            __registers: __ll1::Registers<'_, '_, __N>,
            __index: &mut __ll1::usize,
            __place: (__ll1::u16, __ll1::usize),
        ) -> __ll1::Result<__ll1::Option<__ll1::Instruction>, #error> {
            __ll1::Registers::interpret(__registers, &__TABLES, __index, __place, &mut |__work| self.__ll1_work(__source, __values, __work))
        }
    }
}

/// The interpreter's view of the locals of `__ll1_run`.
fn registers(defers: bool, looks_ahead: bool) -> TokenStream {
    let deferred = option(defers.then(|| quote!(&mut __deferred)));
    let lookahead = option(looks_ahead.then(|| quote!(&mut __lookahead)));
    quote!(__ll1::Registers { control: &mut __control, starts: &mut __starts, deferred: #deferred, lookahead: #lookahead })
}
