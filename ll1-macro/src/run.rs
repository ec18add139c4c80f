//! The loop behind `parse_*`: look up a step, and run it.

use std::collections::BTreeSet;

use ll1_grammar::automaton::matrix;
use ll1_grammar::machine::{Exit, Machine, Op, Step};
use ll1_runtime::tables::NodeId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::number;
use crate::lexer::input_parameter;
use crate::values::{Mode, Values};

/// Entries of the stack of states that need no allocation.
const INLINE_STATES: usize = 64;
/// Up to this size the table is padded to powers of two, where a shift and a mask find a cell.
const PADDED_CELLS: usize = 1 << 14;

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
    let (table, lookup) = step_table(machine);

    let needs_end =
        values.automaton.reduces.iter().any(|&id| plain.reduces[id].needs_span(context.grammar));
    let writer = Writer { values, machine, needs_end, input: &input };
    let steps = machine.steps.entries().skip(1).map(|(id, step)| {
        let (id, code) = (number(id.0), writer.step(step));
        quote!(#id => { #code })
    });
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
                    match #lookup {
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

/// The constant `__STEPS`, and the expression for the step that is due.
fn step_table(machine: &Machine) -> (TokenStream, TokenStream) {
    let (height, width) = (machine.states.len(), machine.table.len() / machine.states.len());
    let (rows, columns) = (height.next_power_of_two(), width.next_power_of_two());
    if machine.steps.len() > 256 || rows * columns > PADDED_CELLS {
        let (bytes, wide) = matrix(&machine.table);
        let bytes = Literal::byte_string(&bytes);
        let table = quote!(const __STEPS: __ll1::Matrix = __ll1::Matrix { bytes: #bytes, width: #width, wide: #wide };);
        return (table, quote!(__STEPS.get(__state, __kind)));
    }
    let mut bytes = vec![0; rows * columns];
    for (padded, row) in bytes.chunks_mut(columns).zip(machine.table.chunks(width)) {
        padded.iter_mut().zip(row).for_each(|(byte, &step)| *byte = step as u8);
    }
    let (cells, bytes) = (bytes.len(), Literal::byte_string(&bytes));
    let lookup =
        quote!(__STEPS[(__state as __ll1::usize * #columns + __kind.0 as __ll1::usize) % #cells]);
    (quote!(const __STEPS: &[__ll1::u8; #cells] = #bytes;), lookup)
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
    fn step(&self, step: &Step) -> TokenStream {
        let (mut block, mut has_consumed) = (self.values.block(Mode::Parse), false);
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
                    let state = node.map_or_else(|| quote!(__state), |node| self.state(node));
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
                    block.code.extend(quote!(self.__ll1_replay(__source, __values, &mut __starts, &mut __deferred, #reading)?;));
                }
            }
        }
        let (code, exit) = (block.finish(), self.exit(&step.exit));
        let next = has_consumed.then(|| quote!(continue '__next;));
        quote!(#code #exit #next)
    }

    fn exit(&self, exit: &Exit) -> TokenStream {
        let input = self.input;
        match exit {
            Exit::Goto(node) => {
                let state = self.state(*node);
                quote!(__state = #state;)
            }
            Exit::Return => quote!(__state = __control.pop();),
            Exit::Decide(NodeId(node), fork, alternatives) => {
                let (fork, numbers) =
                    (fork.0, alternatives.iter().map(|alternative| alternative.0));
                let states = alternatives.iter().map(|&(_, node)| self.state(node));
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

    fn state(&self, node: NodeId) -> TokenStream {
        let state = self.machine.state(node);
        quote!(#state)
    }
}

/// The method that catches up on the reductions of the reading that has won. It lifts the items of
/// the common prefix off the stacks, and puts them back one by one with the reductions in between.
fn replay(values: Values<'_>) -> TokenStream {
    let (context, plain) = (values.context, &values.analysis.plain);
    let (lifetime, source, stacks, empty) =
        (context.source_lifetime(), context.source_type(), values.ty(), values.empty());
    let passed = values.automaton.nodes.iter().filter_map(|node| match node {
        ll1_runtime::tables::Node::Defer(id, _) => Some(*id),
        _ => None,
    });
    let deferrals: BTreeSet<_> = passed.collect();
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
    let owed: BTreeSet<_> = deferrals
        .iter()
        .flat_map(|&id| &plain.deferrals[id].readings)
        .flat_map(|reading| &reading.1)
        .collect();
    let reduces = owed.into_iter().filter(|&&id| !plain.reduces[id].is_free()).map(|&id| {
        let mut block = values.block(Mode::Parse);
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
            let mut __lifted: #stacks = #empty;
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
