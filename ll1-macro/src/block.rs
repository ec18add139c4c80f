//! Straight-line code that moves values between locals and their stacks.

use ll1_grammar::plain::{Reduce, ReduceId, Value};
use ll1_grammar::types::TypeId;
use ll1_grammar::util::SortedMap;
use ll1_grammar::written::TerminalId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::context::option;
use crate::dispatch::select;
use crate::values::Values;
use crate::{actions, lexer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A step of `parse_*`. Spans come from the stack `__starts` and from `__end`.
    Step,
    /// The runtime has asked for one piece of work, and has given its `__span`.
    Work,
}

/// What it pushes stays in locals until it ends.
pub struct Block<'a> {
    values: Values<'a>,
    mode: Mode,
    pub code: TokenStream,
    /// For each type, the locals that lie on top of its stack.
    held: SortedMap<TypeId, Vec<Ident>>,
    starts: Vec<Ident>,
    locals: usize,
}

impl<'a> Block<'a> {
    pub fn new(values: Values<'a>, mode: Mode) -> Self {
        let (code, held, starts) = Default::default();
        Self { values, mode, code, held, starts, locals: 0 }
    }

    /// Pushes the value of `token`, which has `span`, as that of one of `terminals`.
    pub fn take(
        &mut self,
        terminals: &[(TerminalId, Vec<u16>)],
        token: TokenStream,
        span: TokenStream,
    ) {
        let context = self.values.context;
        // All tokens declared in place have their text for a value.
        let distinct = if context.token_type().is_some() { terminals } else { &terminals[..1] };
        let value =
            select(distinct, &|&id| lexer::payload(context, id, token.clone(), span.clone()));
        self.push(Some(context.grammar.terminals[terminals[0].0].ty), value);
    }

    pub fn push_start(&mut self, start: TokenStream) {
        let local = self.local(start);
        self.starts.push(local);
    }

    /// Makes one of `reduces`, which differ only in their actions.
    pub fn reduce(&mut self, reduces: &[(ReduceId, Vec<u16>)]) {
        let plain = &self.values.analysis.plain;
        let reduce = &plain.reduces[reduces[0].0];
        self.span(reduce);
        if reduce.keeps_values() {
            return;
        }
        let mut used = Vec::new();
        mentioned(&reduce.value, &mut used);
        let mut inputs = vec![TokenStream::new(); reduce.inputs.len()];
        for (index, ty) in reduce
            .inputs
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(index, slot)| Some((index, slot.value?)))
        {
            let local = self.held.get_or(ty, Vec::new).pop();
            let field = self.values.field(ty);
            match (&reduce.value, local) {
                // A finished value goes straight into the list that waits for it.
                (Value::Push(element), None) if index == 0 => {
                    let element = self.expression(element, &inputs);
                    return self.code.extend(quote!(__ll1::Vec::push(__ll1::Stack::top(&mut __values.#field), #element);));
                }
                (_, Some(local)) if used.contains(&index) => inputs[index] = quote!(#local),
                (_, Some(local)) => self.code.extend(quote!(let _ = { #local };)),
                (_, None) if used.contains(&index) => {
                    let local = self.local(quote!(__ll1::Stack::pop(&mut __values.#field)));
                    inputs[index] = quote!(#local);
                }
                (_, None) => {
                    self.code.extend(quote!(let _ = __ll1::Stack::pop(&mut __values.#field);))
                }
            }
        }
        let mut value = select(reduces, &|&id| self.expression(&plain.reduces[id].value, &inputs));
        if reduce.can_fail(self.values.context.grammar) {
            value = self.attempt(value);
        }
        self.push(reduce.output.value, value);
    }

    /// Combines the starts of the inputs, and defines `__span` if the value needs it.
    fn span(&mut self, reduce: &Reduce) {
        let needs_span = reduce.needs_span(self.values.context.grammar);
        let count = reduce.inputs.iter().filter(|slot| slot.start).count();
        if self.mode == Mode::Work {
            return;
        } else if count == 1 && reduce.output.start && self.starts.is_empty() {
            return self.code.extend(needs_span.then(
                || quote!(let __span = __ll1::span(*__ll1::Stack::top(&mut __starts), __end);),
            ));
        } else if count == 0 && !reduce.output.start && !needs_span {
            return;
        }
        let starts = (0..count).map(|_| {
            self.starts
                .pop()
                .map_or_else(|| quote!(__ll1::Stack::pop(&mut __starts)), |local| quote!(#local))
        });
        let least = starts
            .reduce(|a, b| quote!(__ll1::usize::min(#a, #b)))
            .unwrap_or_else(|| quote!(__ll1::NO_START));
        let start = self.local(least);
        self.code.extend(needs_span.then(|| quote!(let __span = __ll1::span(#start, __end);)));
        self.starts.extend(reduce.output.start.then_some(start));
    }

    /// Pushes `value`, if it has a type that takes room.
    pub fn push(&mut self, ty: Option<TypeId>, value: TokenStream) {
        let local = self.local(value);
        if let Some(ty) = ty {
            self.held.get_or(ty, Vec::new).push(local);
        }
    }

    pub fn expression(&self, value: &Value, inputs: &[TokenStream]) -> TokenStream {
        let inner = |value: &Value| self.expression(value, inputs);
        match value {
            Value::Unit => quote!(()),
            Value::Input(index) => inputs[*index].clone(),
            Value::Tuple(parts) => {
                let parts = parts.iter().map(inner);
                quote!((#(#parts,)*))
            }
            Value::Option(content) => option(content.as_deref().map(inner)),
            Value::List(None) => quote!(__ll1::Vec::new()),
            Value::List(Some(element)) | Value::Push(element) => {
                let list = if let Value::Push(_) = value {
                    inputs[0].clone()
                } else {
                    quote!(__ll1::Vec::new())
                };
                let element = inner(element);
                quote!(__ll1::pushed(#list, #element))
            }
            Value::Spanned(content) => {
                let content = inner(content);
                quote!((#content, __span))
            }
            Value::Text => quote!(__ll1::Source::cut(__source, __span)),
            Value::Convert(id, content) => {
                let name = actions::conversion_name(*id);
                let content = inner(content);
                quote!(Self::#name((#content,)))
            }
            Value::Action(id, side, values) => {
                let action = &self.values.context.grammar.actions[*id];
                actions::call(*id, action, *side, &values.iter().map(inner).collect::<Vec<_>>())
            }
        }
    }

    /// The value of `call`, which is that of an action that can fail.
    ///
    /// After a failure, `recover_*` goes on from the stacks. So they get what is held in locals.
    pub fn attempt(&self, call: TokenStream) -> TokenStream {
        let successes = self.values.successes();
        let pushes = self.pushes();
        let error = match self.mode {
            Mode::Step => self.values.context.action_failure(),
            Mode::Work => quote!(__cause),
        };
        quote!(match #call {
            __ll1::Ok(__value) => { #successes += 1; __value }
            __ll1::Err(__cause) => { #pushes return __ll1::Err(#error) }
        })
    }

    fn pushes(&self) -> TokenStream {
        let mut code = TokenStream::new();
        for (ty, locals) in self.held.iter() {
            let field = self.values.field(*ty);
            code.extend(quote!(#(__ll1::Stack::push(&mut __values.#field, #locals);)*));
        }
        code
    }

    /// Moves the locals to their stacks.
    pub fn flush(&mut self) {
        self.code.extend(self.pushes());
        self.held = SortedMap::default();
        self.code.extend(
            self.starts.drain(..).map(|local| quote!(__ll1::Stack::push(&mut __starts, #local);)),
        );
    }

    pub fn finish(mut self) -> TokenStream {
        self.flush();
        self.code
    }

    fn local(&mut self, value: TokenStream) -> Ident {
        let local = format_ident!("__v{}", self.locals);
        self.locals += 1;
        self.code.extend(quote!(let #local = #value;));
        local
    }
}

/// Adds the inputs that `value` uses.
fn mentioned(value: &Value, inputs: &mut Vec<usize>) {
    match value {
        Value::Unit | Value::Text | Value::Option(None) | Value::List(None) => {}
        Value::Input(index) => inputs.push(*index),
        Value::Tuple(parts) | Value::Action(.., parts) => {
            parts.iter().for_each(|part| mentioned(part, inputs))
        }
        Value::Push(element) => {
            inputs.push(0);
            mentioned(element, inputs);
        }
        Value::Option(Some(inner))
        | Value::List(Some(inner))
        | Value::Spanned(inner)
        | Value::Convert(_, inner) => mentioned(inner, inputs),
    }
}
