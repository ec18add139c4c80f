//! The logos enum for tokens that are declared in place. Its variants carry nothing.

use ll1_grammar::lexicon::patterns::Text;
use ll1_grammar::lexicon::{Division, Keyword, Lexicon, Shortcuts, Signs};
use ll1_grammar::rust::tokens::{flatten, is_word, starts_with};
use ll1_grammar::util::Idx;
use ll1_grammar::written::{Grammar, Regex, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::context::{Context, free_names, number, option};

/// The variables in the code that logos generates.
const LOGOS_VARIABLES: [&str; 12] = [
    "action",
    "arr",
    "byte",
    "context",
    "err",
    "error",
    "lex",
    "next_state",
    "offset",
    "other",
    "state",
    "tok",
];

/// The enum `__Token`, and its `Lexicon`.
pub fn lexicon(
    context: Context<'_>,
    lexicon: &Lexicon,
    regexes: &[Regex],
    ignore_case: bool,
) -> TokenStream {
    let grammar = context.grammar;
    let mut skips = Vec::new();
    let mut variants = Vec::new();
    // The variants of `skip` items that have a callback.
    let mut skipped = Vec::new();
    let mut extends = Vec::new();
    // All priorities differ: literals first, then the regexes in their order.
    let is_for_logos = &lexicon.division.is_for_logos;
    for (id, pattern) in lexicon.patterns.entries().filter(|&(id, _)| is_for_logos[id]) {
        let priority = number(lexicon.patterns.len() - id.index());
        let index = match (&pattern.text, pattern.terminal) {
            (Text::Regex(regex), _) => regex.index,
            (Text::Literal(letters), Some(terminal)) if lexicon.literals.contains(&terminal) => {
                let (name, kind) = variant(terminal);
                let text = &grammar.terminals[terminal].literal;
                let cases = any_case(letters);
                variants.push(match ignore_case {
                    true => quote!(#[regex(#cases, priority = #priority)] #name = #kind),
                    false => quote!(#[token(#text, priority = #priority)] #name = #kind),
                });
                continue;
            }
            (Text::Literal(_), _) => continue,
        };
        let regex = &regexes[index];
        let mut pattern = Literal::string(&regex.pattern);
        pattern.set_span(regex.span);
        let definition = quote!((#pattern, priority = #priority, allow_greedy = true));
        if regex.terminal.is_none() && regex.extend.is_none() {
            skips.push(quote!(#[logos(skip #definition)]));
            continue;
        }
        let spare = TerminalId((grammar.terminals.len() + index) as u32);
        let (name, kind) = variant(regex.terminal.unwrap_or(spare));
        variants.push(quote!(#[regex #definition] #name = #kind));
        skipped.extend(regex.terminal.is_none().then(|| name.clone()));
        let id = number(id.0);
        extends.extend(
            regex.extend.is_some().then(|| quote!(Self::#name => const { __CALLBACKS[#id] },)),
        );
    }
    if variants.is_empty() && skips.is_empty() {
        // logos wants a pattern. This one has the kind of an invalid token.
        variants.push(quote!(
            #[regex("(?s:.)", priority = 1)]
            Any = 1
        ));
    }

    let fallback = fallback(&lexicon.division);
    let shortcuts = shortcuts(&lexicon.shortcuts);
    let keywords = keywords(grammar, lexicon, ignore_case);
    let definition = quote! {
        // What logos generates needs it, also where there is no prelude.
        #[allow(unused_imports)]
        use ::core::cmp::Ord as _;

        #[derive(__ll1::logos::Logos, ::core::clone::Clone, ::core::marker::Copy)]
        #[logos(crate = __ll1::logos)]
        #(#skips)*
        #[repr(u16)]
        #[allow(dead_code)]
        pub(crate) enum __Token { Never = 0, #(#variants,)* }
    };
    let definition = isolate(&context.header.ll1, definition);
    quote! {
        #definition

        #[allow(unreachable_patterns)]
        impl __ll1::Lexicon for __Token {
            #fallback
            const SHORTCUTS: __ll1::Shortcuts = #shortcuts;

            #[inline(always)]
            fn kind(self) -> __ll1::Option<__ll1::Kind> {
                match self { #(Self::#skipped => __ll1::None,)* _ => __ll1::Some(__ll1::Kind(self as __ll1::u16)) }
            }

            #[inline]
            fn keyword(__kind: __ll1::Kind, __text: &[__ll1::u8]) -> __ll1::Kind {
                __ll1::Kind(match (__kind.0, __text) { #(#keywords)* _ => __kind.0 })
            }

            #[inline(always)]
            fn extend(self) -> __ll1::Option<__ll1::Callback> {
                match self { #(#extends)* _ => __ll1::None }
            }
        }
    }
}

/// Keeps the user's items away from the `definition` of `__Token`: logos gives its variables plain
/// names, and calls methods that a trait of the user's could have too.
fn isolate(ll1: &TokenStream, definition: TokenStream) -> TokenStream {
    let path = flatten(ll1.clone());
    let is_absolute = starts_with(&path, "::")
        || is_word(path.first(), "crate")
        || is_word(path.first(), "$crate");
    if is_absolute {
        return quote! {
            mod __lexer {
                use #ll1::__private as __ll1;
                #definition
            }
            use __lexer::__Token;
        };
    }
    // Any other path may start at an item in a function, which no module can see. So the enum stays
    // in a block, and leaves it as an associated type.
    let names = free_names(LOGOS_VARIABLES);
    quote! {
        trait __Export { type Token; }
        const _: () = {
            #names
            #definition
            impl __Export for () { type Token = __Token; }
        };
        type __Token = <() as __Export>::Token;
    }
}

/// A regex for a literal in any letter case. logos's own option would fold more than the runtime does.
fn any_case(letters: &[Vec<char>]) -> String {
    let class = |cases: &Vec<char>| {
        let members = cases.iter().map(|letter| letter.escape_unicode().to_string());
        format!("[{}]", members.collect::<String>())
    };
    letters.iter().map(class).collect()
}

fn fallback(division: &Division) -> TokenStream {
    if !division.needs_table() {
        return quote!(
            type Fallback = ();
        );
    }
    let starts = Literal::byte_string(&division.table_starts.map(u8::from));
    quote! {
        type Fallback = __ll1::Option<__ll1::ByTable>;
        const TABLE: __ll1::Option<__ll1::Table> =
            __ll1::Some(__ll1::Table { tables: &__LEXER, callbacks: __CALLBACKS, starts: #starts });
    }
}

/// The name of a variant, and its number, which is its kind.
fn variant(id: TerminalId) -> (Ident, Literal) {
    (format_ident!("T{}", id.0), number(id.kind().0))
}

fn shortcuts(Shortcuts { starts, words, signs }: &Shortcuts) -> TokenStream {
    let pair = |tables: &[[u8; 256]; 2]| {
        let tables = tables.iter().map(|table| Literal::byte_string(table));
        quote!([#(#tables),*])
    };
    let signs = signs.as_ref().map(|Signs { rows, columns, cells }| {
        let tables = pair(&[*rows, *columns]);
        quote!((#tables, &[#(#cells),*]))
    });
    let words = option(words.as_ref().map(pair));
    let signs = option(signs);
    quote!(__ll1::Shortcuts { starts: &[#(#starts),*], words: #words, signs: #signs })
}

/// For each keyword, an arm that tells it by the kind of its named token and by its bytes.
fn keywords(grammar: &Grammar, lexicon: &Lexicon, ignore_case: bool) -> Vec<TokenStream> {
    let arm = |&Keyword { literal, token }: &Keyword| {
        let text = grammar.terminals[literal].literal.as_deref().unwrap_or_default();
        let keyword = literal.kind().0;
        let token = token.kind().0;
        let exact = Literal::byte_string(text.as_bytes());
        if !ignore_case {
            return quote!((#token, #exact) => #keyword,);
        }
        let letters =
            text.bytes().map(|byte| match (byte.to_ascii_lowercase(), byte.to_ascii_uppercase()) {
                (lower, upper) if lower == upper => quote!(#lower),
                (lower, upper) => quote!(#lower | #upper),
            });
        quote!((#token, [#(#letters),*]) => #keyword,)
    };
    lexicon.keywords.iter().map(arm).collect()
}
