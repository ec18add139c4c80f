//! The loop behind `parse_*`: look up a step, and run it.

mod interpreter;

use ll1_grammar::Parser;
use ll1_grammar::machine::{Exit, Machine, Op};
use ll1_runtime::tables::NodeId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::block::{Block, Mode};
use crate::context::number;
use crate::dispatch::{Family, lookup};
use crate::lexer::input_parameter;
use crate::values::Values;
use crate::work;

/// Entries of the stack of states that need no allocation.
const INLINE_STATES: usize = 64;

/// The method `__ll1_run`, which leaves the value of the start rule on its stack.
pub fn run(values: Values<'_>, parser: &Parser) -> TokenStream {
    let machine = &parser.machine;
    let context = values.context;
    let lifetime = context.source_lifetime();
    let source = context.source_type();
    let stacks = values.ty();
    let (generic, input) = input_parameter(context);
    let looks_ahead = !values.analysis.table.forks.is_empty();
    let lookahead = looks_ahead.then(|| {
        quote! {
            let mut __input = __ll1::Cursor::new(__input);
            let mut __lookahead = __ll1::Lookahead::new(&__TABLES, __bytes);
        }
    });
    let inline = number(INLINE_STATES.min(context.grammar.max_depth));
    let lookup = lookup(&parser.tables);

    let error = context.error();
    let convert = context.error_conversion();
    let writer = Writer { values, machine, looks_ahead, input: &input };
    let steps = machine.layout.arms.iter().map(|members| writer.arm(Family { machine, members }));
    let defers =
        machine.steps.iter().flat_map(|step| &step.ops).any(|op| matches!(op, Op::Defer(_)));
    let deferred = defers.then(|| quote!(let mut __deferred = __ll1::Deferred::default();));
    let interprets = machine.layout.interprets();
    let otherwise = if interprets { writer.interpretation(defers) } else { writer.fail() };
    let interpret = interprets.then(|| interpreter::method(values));
    let replay = defers.then(|| work::replay(values));
    let work = (defers || interprets).then(|| work::work(values));
    let successes = values.successes();
    let guard = context.guard();
    quote! {
        #[inline]
        fn __ll1_run<#lifetime #generic>(
            &mut self,
            __source: &'src #source,
            mut __input: #input,
            mut __state: __ll1::u16,
            __values: &mut #stacks,
        ) -> __ll1::Result<(), #error> {
            #guard
            let __bytes: &[__ll1::u8] = ::core::convert::AsRef::as_ref(__source);
            #lookahead
            let mut __control = __ll1::Control::<#inline>::new();
            let mut __starts = __ll1::Starts::new();
            let mut __end: __ll1::usize = 0;
            #deferred
            let __error = '__fail: {
                let __lacks_token: __ll1::bool = '__next: loop {
                    __ll1::Control::matched(&mut __control, __state);
                    let mut __item = __ll1::Input::prepare(&mut __input);
                    let mut __kind = __ll1::Input::kind(&__input, &__item);
                    loop {
                        let __step = #lookup;
                        match __step {
                            #(#steps)*
                            _ => #otherwise,
                        }
                    }
                };
                if __lacks_token {
                    __ll1::Input::advance(&mut __input);
                }
                __ll1::too_deep(&__TABLES, __bytes, __ll1::Input::span(&__input))
            };
            // No action has failed, so `recover_*` has nothing to take over.
            #successes = __ll1::usize::MAX;
            __ll1::Err(#convert(__ll1::stopped(__error, __end)))
        }

        #interpret
        #replay
        #work
    }
}

struct Writer<'a> {
    values: Values<'a>,
    machine: &'a Machine,
    /// Whether any choice needs more than one token, so that there is a `__lookahead`.
    looks_ahead: bool,
    input: &'a TokenStream,
}

impl Writer<'_> {
    /// Leaving the loop `'__next` means that the stack is too deep.
    fn arm(&self, family: Family<'_>) -> TokenStream {
        let step = family.model();
        let mut states = family.states().into_iter();
        let mut block = Block::new(self.values, Mode::Step);
        let mut has_consumed = false;
        for (index, &op) in step.ops.iter().enumerate() {
            // The error for too deep a stack is at the next token, which may have to be fetched.
            let lacks_token = if has_consumed {
                quote!(true)
            } else if self.values.context.token_type().is_none() {
                quote!(false)
            } else {
                quote!(__kind.0 == __ll1::Kind::PENDING.0)
            };
            match op {
                Op::Consume { value, start } => {
                    has_consumed = true;
                    if start {
                        block.push_start(quote!(__ll1::Input::span(&__input).start));
                    }
                    if value.is_some() {
                        let input = self.input;
                        let token = quote!(<#input as __ll1::Input>::token(__item));
                        let terminals = family.variants(index, |op| {
                            if let Op::Consume { value, .. } = op { value } else { None }
                        });
                        block.take(&terminals, token, quote!(__ll1::Input::span(&__input)));
                    }
                    block.code.extend(quote!(__end = __ll1::Input::span(&__input).end;));
                }
                Op::Expect(terminal) => {
                    let kind = number(terminal.kind().0);
                    let check = self.expect(quote!(#kind));
                    block
                        .code
                        .extend(quote!(let __item = __ll1::Input::advance(&mut __input); #check));
                }
                Op::Push(node) => {
                    let state = node.and_then(|_| states.next()).unwrap_or_else(|| quote!(__state));
                    block.code.extend(
                        self.looks_ahead.then(
                            || quote!(__ll1::Lookahead::protect(&mut __lookahead, &__control);),
                        ),
                    );
                    block.code.extend(quote!(if !__ll1::Control::push(&mut __control, #state, &__TABLES) { break '__next #lacks_token; }));
                }
                Op::Reserve(count) => {
                    block.code.extend(quote!(if !__ll1::Control::has_room(&__control, #count, &__TABLES) { break '__next #lacks_token; }));
                }
                Op::Protect => block.code.extend(quote!(__ll1::Control::protect(&mut __control);)),
                Op::Reduce(_) => {
                    block.reduce(&family.variants(index, |op| {
                        if let Op::Reduce(id) = op { Some(id) } else { None }
                    }))
                }
                Op::Defer(id) => {
                    let id = id.0;
                    block.code.extend(quote!(__ll1::Deferred::defer(&mut __deferred, #id, __end);));
                }
                Op::Replay(backlog) => {
                    block.flush();
                    block.code.extend(quote! {
                        self.__ll1_replay(__source, __values, &mut __starts, &mut __deferred, #backlog)?;
                    });
                }
            }
        }
        let code = block.finish();
        let exit = self.exit(&step.exit, states.next());
        let next = has_consumed.then(|| quote!(continue '__next;));
        let pattern = family.pattern();
        quote!(#pattern => { #code #exit #next })
    }

    /// Ends the parse unless `__item` is of the kind with this number.
    fn expect(&self, kind: TokenStream) -> TokenStream {
        let error = match self.looks_ahead {
            true => {
                quote!(__ll1::Lookahead::unexpected(&__lookahead, &__control, &mut __input, __found, __ll1::Some(__ll1::Kind(#kind))))
            }
            false => {
                quote!(__ll1::missing(&__TABLES, __bytes, #kind, __found, __ll1::Input::span(&__input)))
            }
        };
        quote! {
            let __found = __ll1::Input::kind(&__input, &__item);
            if __found.0 != #kind {
                break '__fail #error;
            }
        }
    }

    fn exit(&self, exit: &Exit, state: Option<TokenStream>) -> TokenStream {
        let input = self.input;
        match exit {
            Exit::Goto(_) => quote!(__state = #state;),
            Exit::Return => quote!(__state = __ll1::Control::pop(&mut __control);),
            Exit::Decide { node: NodeId(node), targets } => {
                let numbers = targets.iter().map(|(alternative, _)| alternative.0);
                let states = targets.iter().map(|&(_, node)| self.machine.state(node));
                let fail = self.fail();
                quote! {
                    __state = match __ll1::Lookahead::decide(&mut __lookahead, &__control, &mut __input, __kind, __ll1::NodeId(#node)) {
                        #(__ll1::Some(__ll1::Alternative(#numbers)) => #states,)*
                        _ => #fail,
                    };
                }
            }
            Exit::Pull => {
                quote! {
                    __item = if <#input as __ll1::Input>::LAZY { __ll1::Input::advance(&mut __input) } else { __ll1::impossible() };
                    __kind = __ll1::Input::kind(&__input, &__item);
                }
            }
            Exit::Accept => quote!(return __ll1::Ok(());),
            Exit::Fail => {
                let fail = self.fail();
                quote!(#fail;)
            }
        }
    }

    /// Ends the parse with the syntax error for the current token.
    fn fail(&self) -> TokenStream {
        let error = match self.looks_ahead {
            true => quote!(__ll1::Lookahead::unexpected(
                &__lookahead,
                &__control,
                &mut __input,
                __kind,
                __ll1::None
            )),
            false => quote!(__ll1::Control::unexpected(
                &__control,
                &__TABLES,
                __bytes,
                __kind,
                __ll1::Input::span(&__input)
            )),
        };
        quote!(break '__fail #error)
    }
}
