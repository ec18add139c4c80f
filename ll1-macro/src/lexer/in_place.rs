//! Prints the lexer for tokens that are declared in place, and are the same in every place.

use ll1_grammar::lexicon::{Accept, Code, Edge, Keywords, Plan, Shortcuts, Signs, StepId, WIDE};
use ll1_runtime::tables::{Kind, Shortcuts as Encoding};
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::quote;

use crate::context::{number, option};

/// The type `__Token`, and its `Lexicon`.
pub fn lexicon(plan: &Plan, ignore_case: bool) -> TokenStream {
    let shortcuts = shortcuts(&plan.shortcuts);
    let Keywords { hosts, slots, entries } = &plan.keywords;
    let slots = Literal::byte_string(slots);
    let entries = Literal::byte_string(entries);
    let keywords = option((!hosts.is_empty()).then(
        || quote!(__ll1::Keywords { slots: #slots, entries: #entries, ignore_case: #ignore_case }),
    ));
    let hosts = hosts.iter().map(|host| number(host.0));
    let code = step(&plan.code, StepId(0));
    quote! {
        pub(crate) struct __Token;

        impl __ll1::Lexicon for __Token {
            const SHORTCUTS: __ll1::Shortcuts = #shortcuts;
            const KEYWORDS: __ll1::Option<__ll1::Keywords> = #keywords;
            const TABLES: &'static __ll1::LexerTables = &__LEXER;
            const CALLBACKS: &'static [__ll1::Option<__ll1::Callback>] = __CALLBACKS;

            #[inline(always)]
            fn has_keywords(__kind: __ll1::u16) -> __ll1::bool { false #(|| __kind == #hosts)* }

            #[inline(always)]
            fn scan(__text: &[__ll1::u8], mut __at: __ll1::usize) -> (__ll1::u16, __ll1::usize) { #code }
        }
    }
}

fn shortcuts(Shortcuts { starts, signs, .. }: &Shortcuts) -> TokenStream {
    let starts = starts.iter().map(|&start| number(start));
    let signs = option(signs.as_ref().map(|Signs { columns, cells }| {
        let columns = Literal::byte_string(columns);
        let cells = cells.iter().map(|&cell| number(cell));
        quote!((#columns, &[#(#cells),*]))
    }));
    quote!(__ll1::Shortcuts { starts: &[#(#starts),*], signs: #signs })
}

/// The code of a step, and of all those that only it leads to. It never comes to its end.
fn step(code: &Code, id: StepId) -> TokenStream {
    let this = &code[id];
    let mut body = TokenStream::new();
    if !this.text.is_empty() {
        let text = Literal::byte_string(&this.text);
        let len = number(this.text.len());
        let give_up = result(Accept::Unsure);
        body.extend(quote!(if !__ll1::has_text(__text, __at, #text) { #give_up } __at += #len;));
    }
    if !this.run.is_empty() {
        let bounds = Literal::byte_string(&this.bounds());
        let takes_wide = this.run.contains(&WIDE);
        body.extend(quote!(__at = __ll1::after_run(__text, __at, #bounds, #takes_wide);));
    }
    let otherwise = result(this.accept);
    let jumps = this.edges.iter().map(|edge| jump(code, id, edge));
    body.extend(if this.edges.is_empty() {
        otherwise
    } else if id == StepId(0) {
        // A table spares the branches between the ranges of one edge, which are hard to predict.
        let mut table = [u8::MAX; 256];
        for (index, edge) in (0..).zip(&this.edges) {
            for (first, last) in byte_ranges(&edge.columns) {
                table[first.into()..=last.into()].fill(index);
            }
        }
        let table = Literal::byte_string(&table);
        let indices = (0..this.edges.len()).map(number);
        quote!(match #table[__text[__at] as __ll1::usize] { #(#indices => #jumps,)* _ => #otherwise })
    } else {
        let patterns = this.edges.iter().map(|edge| pattern(&edge.columns));
        quote!(match __ll1::byte_at(__text, __at) { #(#patterns => #jumps,)* _ => #otherwise })
    });
    for &join in &this.joins {
        let label = label("before", join);
        let next = step(code, join);
        body = quote!(#label: { #body } #next);
    }
    let label = label("at", id);
    if this.is_loop { quote!(#label: loop { #body }) } else { body }
}

/// Passes a character of `edge`, and goes on at its target.
fn jump(code: &Code, from: StepId, edge: &Edge) -> TokenStream {
    let Some(target) = edge.target else { return result(Accept::Unsure) };
    let pass = match edge.columns.contains(&WIDE) {
        true => quote!(__at = __ll1::after_character(__text, __at);),
        false => quote!(__at += 1;),
    };
    let next = if target <= from {
        let label = label("at", target);
        quote!(continue #label)
    } else if code.iter().any(|step| step.joins.contains(&target)) {
        let label = label("before", target);
        quote!(break #label)
    } else {
        step(code, target)
    };
    quote!({ #pass #next })
}

/// See `Lexicon::scan`.
fn result(accept: Accept) -> TokenStream {
    let Kind(kind) = match accept {
        Accept::Token(kind) => kind,
        Accept::Skip => Kind::END,
        Accept::Nothing | Accept::Unsure => Kind::INVALID,
    };
    let kind = number(kind);
    quote!(return (#kind, __at))
}

fn pattern(columns: &[u8]) -> TokenStream {
    let ranges = byte_ranges(columns).into_iter().map(|(first, last)| {
        let rest = (first < last).then(|| number(last)).into_iter();
        let first = number(first);
        quote!(#first #(..= #rest)*)
    });
    quote!(#(#ranges)|*)
}

/// The first and the last of each stretch of bytes with which the characters of `columns` start.
fn byte_ranges(columns: &[u8]) -> Vec<(u8, u8)> {
    let range = |stretch: &[u8]| match stretch[stretch.len() - 1] {
        WIDE => (stretch[0], Encoding::END - 1),
        last => (stretch[0], last),
    };
    columns.chunk_by(|a, b| a + 1 == *b).map(range).collect()
}

fn label(prefix: &str, id: StepId) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = Ident::new(&format!("__{prefix}{}", id.0), Span::call_site());
    quote!(#tick #name)
}
