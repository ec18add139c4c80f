//! The loop behind `parse_*`: look up a step, and run it.

use ll1_grammar::machine::{Exit, Machine, Op};
use ll1_runtime::tables::NodeId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::context::number;
use crate::dispatch::{Arm, Dispatch};
use crate::lexer::input_parameter;
use crate::replay::replay;
use crate::values::Values;

/// Entries of the stack of states that need no allocation.
const INLINE_STATES: usize = 64;

/// The method `__ll1_run`, which leaves the value of the start rule on its stack.
pub fn run(values: Values<'_>, machine: &Machine) -> TokenStream {
    let (context, plain) = (values.context, &values.analysis.plain);
    let (lifetime, source, stacks) =
        (context.source_lifetime(), context.source_type(), values.ty());
    let (generic, input) = input_parameter(context);
    let peeking = if values.analysis.table.forks.is_empty() {
        quote!(__input)
    } else {
        quote!(__ll1::Peeking::new(__input))
    };
    let inline = number(INLINE_STATES.min(context.grammar.max_depth));
    let Dispatch { table, lookup, arms } = Dispatch::new(machine);

    let needs_end =
        values.automaton.reduces.iter().any(|&id| plain.reduces[id].needs_span(context.grammar));
    let writer = Writer { values, machine, needs_end, input: &input };
    let steps = arms.into_iter().map(|arm| writer.arm(arm));
    let defers =
        machine.steps.iter().flat_map(|step| &step.ops).any(|op| matches!(op, Op::Defer(_)));
    let deferred = defers.then(|| quote!(let mut __deferred = __ll1::Deferred::default();));
    let replay = defers.then(|| replay(values));
    quote! {
        #[inline]
        fn __ll1_run<#lifetime #generic>(
            &mut self,
            __source: &'src #source,
            __input: #input,
            mut __state: __ll1::u16,
            __values: &mut #stacks,
        ) -> __ll1::Result<(), __ll1::Error> {
            use __ll1::Input as _;
            #table
            let __bytes: &[__ll1::u8] = ::core::convert::AsRef::as_ref(__source);
            let mut __input = #peeking;
            let mut __control = __ll1::Control::<#inline>::new();
            let mut __starts = __ll1::Starts::new();
            let mut __end: __ll1::usize = 0;
            #deferred
            let __has_consumed: __ll1::bool = '__next: loop {
                __control.matched(__state);
                let mut __item = __input.prepare();
                let mut __kind = __input.kind(&__item);
                loop {
                    let __step = #lookup;
                    match __step {
                        #(#steps)*
                        _ => return __ll1::Err(__control.unexpected(&__TABLES, __bytes, __kind, __input.span())),
                    }
                }
            };
            if __has_consumed {
                __input.advance();
            }
            __ll1::Err(__ll1::too_deep(&__TABLES, __bytes, __input.span()))
        }

        #replay
    }
}

struct Writer<'a> {
    values: Values<'a>,
    machine: &'a Machine,
    /// Whether any span is ever asked for.
    needs_end: bool,
    input: &'a TokenStream,
}

impl Writer<'_> {
    /// Leaving the loop `'__next` means that the stack is too deep.
    fn arm(&self, Arm { pattern, step, states }: Arm) -> TokenStream {
        let mut states = states.into_iter();
        let (mut block, mut has_consumed) = (Block::new(self.values, Mode::Parse), false);
        for &op in &step.ops {
            match op {
                Op::Consume { value, start } => {
                    has_consumed = true;
                    if start {
                        block.push_start(quote!(__input.span().start));
                    }
                    if let Some(terminal) = value {
                        let input = self.input;
                        let token = quote!(<#input as __ll1::Input>::token(__item));
                        block.take(terminal, token, quote!(__input.span()));
                    }
                    block.code.extend(self.needs_end.then(|| quote!(__end = __input.span().end;)));
                }
                Op::Expect(terminal) => {
                    let kind = number(terminal.kind().0);
                    block.code.extend(quote! {
                        let __item = __input.advance();
                        let __found = __input.kind(&__item);
                        if __found.0 != #kind {
                            return __ll1::Err(__ll1::missing(&__TABLES, __bytes, #kind, __found, __input.span()));
                        }
                    });
                }
                Op::Push(node) => {
                    let state = node.and_then(|_| states.next()).unwrap_or_else(|| quote!(__state));
                    block.code.extend(quote!(if !__control.push(#state, &__TABLES) { break '__next #has_consumed; }));
                }
                Op::Reserve(count) => {
                    block.code.extend(quote!(if !__control.has_room(#count, &__TABLES) { break '__next #has_consumed; }));
                }
                Op::Protect => block.code.extend(quote!(__control.protect();)),
                Op::Reduce(id) => block.reduce(id),
                Op::Defer(id) => {
                    let id = id.0;
                    block.code.extend(quote!(__deferred.defer(#id, __end);));
                }
                Op::Replay(reading) => {
                    block.flush();
                    block.code.extend(quote! {
                        self.__ll1_replay(__source, __values, &mut __starts, &mut __deferred, #reading)?;
                    });
                }
            }
        }
        let (code, exit) = (block.finish(), self.exit(&step.exit, states.next()));
        let next = has_consumed.then(|| quote!(continue '__next;));
        quote!(#pattern => { #code #exit #next })
    }

    fn exit(&self, exit: &Exit, state: Option<TokenStream>) -> TokenStream {
        let input = self.input;
        match exit {
            Exit::Goto(_) => quote!(__state = #state;),
            Exit::Return => quote!(__state = __control.pop();),
            Exit::Decide(NodeId(node), fork, alternatives) => {
                let (fork, numbers) =
                    (fork.0, alternatives.iter().map(|alternative| alternative.0));
                let states = alternatives.iter().map(|&(_, node)| self.machine.state(node));
                quote! {
                    __state = match __control.decide(&__TABLES, __bytes, (&mut __input, __kind), (#node, #fork))? {
                        #(#numbers => #states,)*
                        _ => __ll1::impossible(),
                    };
                }
            }
            Exit::Pull => {
                quote! {
                    __item = if <#input as __ll1::Input>::LAZY { __input.advance() } else { __ll1::impossible() };
                    __kind = __input.kind(&__item);
                }
            }
            Exit::Accept => quote!(return __ll1::Ok(());),
            Exit::Fail => {
                quote!(return __ll1::Err(__control.unexpected(&__TABLES, __bytes, __kind, __input.span()));)
            }
        }
    }
}
