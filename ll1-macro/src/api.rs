//! The public methods and constants of each start rule.

use ll1_grammar::machine::can_hand_over;
use ll1_grammar::resolve::Start;
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::{Context, require_lifetimes};
use crate::lexer;
use crate::values::Values;

/// Without `values`, they are stubs.
pub fn api(context: Context<'_>, values: Option<Values<'_>>) -> TokenStream {
    let starts = context.header.starts.iter().enumerate();
    let items = context.implement(
        starts.map(|(index, start)| Api { context, values, index, start }.items()).collect(),
    );
    quote!(#[allow(dead_code, unused, non_snake_case, unreachable_pub)] #items)
}

struct Api<'a> {
    context: Context<'a>,
    values: Option<Values<'a>>,
    /// Its place among the start rules, which is also its state.
    index: usize,
    start: &'a Start,
}

/// Where a method gets its tokens.
struct Feed {
    suffix: &'static str,
    generics: TokenStream,
    parameters: TokenStream,
    bounds: Option<TokenStream>,
    input: TokenStream,
    /// Whether the tokens can be had more than once.
    can_repeat: bool,
    /// For the documentation.
    words: &'static str,
}

impl Api<'_> {
    fn items(&self) -> TokenStream {
        let ll1 = &self.context.header.ll1;
        let Start { visibility, docs, is_partial, .. } = self.start;
        let own = Feed {
            suffix: "",
            can_repeat: true,
            generics: TokenStream::new(),
            parameters: TokenStream::new(),
            bounds: self.context.default_extras(),
            input: lexer::input(self.context, quote!(source), self.node()),
            words: if *is_partial { "`source`" } else { "all of `source`" },
        };
        let given = self.context.token_type().map(|token| Feed {
            suffix: "_tokens",
            can_repeat: false,
            generics: quote!(__Error),
            parameters: quote! {
                tokens: impl ::core::iter::IntoIterator<
                    Item = (::core::result::Result<#token, __Error>, #ll1::Span),
                >
            },
            bounds: None,
            input: quote! {
                __ll1::Pulled::new(
                    ::core::convert::AsRef::as_ref(source),
                    ::core::iter::IntoIterator::into_iter(tokens),
                    Self::__ll1_classify,
                )
            },
            words: "`tokens`, whose spans point into `source`,",
        });
        let methods = self
            .context
            .can_lex()
            .then_some(own)
            .into_iter()
            .chain(given)
            .map(|feed| self.methods(&feed));
        let constant = self.start.constant();
        let source = self.context.source_type();
        let node = self.node();
        let partial = is_partial.then(|| quote!(.__partial()));
        let summary = format!(
            "The rule `{}`, for `check`, `tree` and `expected_at`, which run no action.",
            self.name()
        );
        quote! {
            #[doc = #summary]
            ///
            #(#docs)*
            #visibility const #constant: #ll1::StartRule<Self, #source> = #ll1::StartRule::__new(&__TABLES, #node) #partial;
            #(#methods)*
        }
    }

    fn methods(&self, feed: &Feed) -> TokenStream {
        let Feed { generics, parameters, bounds, input, words, .. } = feed;
        let context = self.context;
        let Start { visibility, docs, is_partial, .. } = self.start;
        let lifetime = context.source_lifetime();
        let source = context.source_type();
        let outlives = context.outlives();
        let ty = context.grammar.rules[self.start.rule].ty;
        let (parse, recover) = match self.values {
            Some(values) => {
                let empty = values.empty();
                let state = self.index as u16;
                let node = self.node();
                let value = values.field(ty).map_or_else(
                    || quote!(()),
                    |field| quote!(__ll1::Stack::pop(&mut __values.#field)),
                );
                let (end, prefix, value) = match is_partial {
                    true => (
                        Some(quote!(let mut __end = 0;)),
                        &quote!(__ll1::Prefix::new(&__TABLES, #node, #input, &mut __end)),
                        quote!((#value, __end)),
                    ),
                    false => (None, input, value),
                };
                let parse = quote! {
                    let mut __values = #empty;
                    #end
                    self.__ll1_run(source, #prefix, #state, &mut __values)?;
                    __ll1::Ok(#value)
                };
                // Valid input needs no repair, and so goes through the machine.
                let is_quick = feed.can_repeat
                    && !is_partial
                    && can_hand_over(context.grammar, &values.analysis.plain);
                let is_valid = lexer::is_valid(values, quote!(source), node.clone());
                let failure = match is_quick {
                    true => quote! {
                        if #is_valid {
                            match self.__ll1_run(source, #input, #state, &mut __values) {
                                __ll1::Ok(()) => return (__ll1::Some(#value), __ll1::Vec::new()),
                                __ll1::Err(__error) => __ll1::Some(__error),
                            }
                        } else { __ll1::None }
                    },
                    false => quote!(__ll1::None),
                };
                let recover = quote! {
                    let mut __values = #empty;
                    let __failure = #failure;
                    let (__end, __errors) = self.__ll1_recover(source, #input, (#node, #is_partial), &mut __values, __failure);
                    (if let __ll1::Some(__end) = __end { __ll1::Some(#value) } else { __ll1::None }, __errors)
                };
                (parse, recover)
            }
            None => (quote!(__ll1::impossible()), quote!(__ll1::impossible())),
        };
        let name = self.name();
        let ty = context.ty(ty);
        let guard = require_lifetimes([ty.clone()].into_iter().chain(context.own_error()));
        let error = context.error();
        let (ty, words, offset) = match is_partial {
            true => (
                quote!((#ty, ::core::primitive::usize)),
                format!("the start of {words}"),
                " With the value comes the offset after its last token.",
            ),
            false => (ty, (*words).to_owned(), ""),
        };
        let parse_doc = format!("Parses {words} as the rule `{name}`.{offset}");
        let recover_doc = format!(
            "Parses {words} as the rule `{name}`, going on after errors. Returns a value \
             if one can be built, and every error.{offset}"
        );
        let parse_name = self.start.method("parse", feed.suffix);
        let recover_name = self.start.method("recover", feed.suffix);
        quote! {
            #[doc = #parse_doc]
            ///
            #(#docs)*
            ///
            /// # Errors
            /// The first syntax error, or the error of the first action that fails.
            #[inline]
            #visibility fn #parse_name<#lifetime #generics>(&mut self, source: &'src #source, #parameters)
                -> ::core::result::Result<#ty, #error>
            where #outlives #bounds
            { #guard #parse }

            #[doc = #recover_doc]
            #[inline]
            #visibility fn #recover_name<#lifetime #generics>(&mut self, source: &'src #source, #parameters)
                -> (::core::option::Option<#ty>, __ll1::Vec<#error>)
            where #outlives #bounds
            { #guard #recover }
        }
    }

    fn name(&self) -> &str {
        &self.context.grammar.rules[self.start.rule].name
    }

    fn node(&self) -> TokenStream {
        let node = self.values.map_or(0, |values| values.automaton.starts[self.index].0);
        quote!(__ll1::NodeId(#node))
    }
}
