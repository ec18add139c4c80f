//! The value stacks of a parser, one for each type.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::automaton::Automaton;
use ll1_grammar::rust::without_self;
use ll1_grammar::types::TypeId;
use ll1_grammar::util::SortedSet;
use ll1_runtime::tables::Node;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::context::{Context, number};

/// In generated code the stacks are the fields of `__values`. After them come the count of
/// [`successes`](Self::successes), and a stack for each type that is ever [`lifted`](Self::lifted).
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub context: Context<'a>,
    pub analysis: &'a Analysis,
    pub automaton: &'a Automaton,
}

impl Values<'_> {
    /// The struct `__Values`. A tuple would do, but rustc would go through all its parts at every use.
    pub fn definition(self) -> TokenStream {
        // Entries that need no allocation. All are initialised for each parse, used or not.
        let inline = number(if self.automaton.stacks.len() <= 8 { 16 } else { 8 });
        let types = self.automaton.stacks.iter().map(|&ty| self.context.ty(ty));
        let stacks = self.automaton.stacks.iter().map(|_| quote!(__ll1::Stack::new()));
        let lifted = self.lifted();
        let aside = lifted.iter().map(|&ty| self.context.ty(ty));
        let stacks_aside = lifted.iter().map(|_| quote!(__ll1::Stack::new()));
        let item = &self.context.header.item;
        let generics = self.context.generics_with_source();
        let (parameters, arguments, clause) = generics.split_for_impl();
        let name = &item.ident;
        let own_arguments = item.generics.split_for_impl().1;
        let parser = quote!(#name #own_arguments);
        let fields = quote!(#(__ll1::Stack<#types, #inline>,)* __ll1::usize, #(__ll1::Stack<#aside, 4>,)* ::core::marker::PhantomData<(&'src (), *const #parser)>);
        let fields = without_self(fields, &parser);
        let clause = without_self(quote!(#clause), &parser);
        let parameters = without_self(quote!(#parameters), &parser);
        quote! {
            #[allow(dead_code)]
            struct __Values #parameters (#fields) #clause;

            #[allow(dead_code)]
            impl #parameters __Values #arguments #clause {
                #[inline]
                fn new() -> Self {
                    Self(#(#stacks,)* 0, #(#stacks_aside,)* ::core::marker::PhantomData)
                }
            }
        }
    }

    /// The type of `__values`.
    pub fn ty(self) -> TokenStream {
        let generics = self.context.generics_with_source();
        let arguments = generics.split_for_impl().1;
        quote!(__Values #arguments)
    }

    pub fn empty(self) -> TokenStream {
        let ty = self.ty();
        quote!(<#ty>::new())
    }

    /// The place that counts how often an action that can fail has not.
    pub fn successes(self) -> TokenStream {
        let field = number(self.automaton.stacks.len());
        quote!(__values.#field)
    }

    /// The types of the values that are put aside while deferred reductions are made.
    pub fn lifted(self) -> SortedSet<TypeId> {
        let passed = self.automaton.nodes.iter().filter_map(|node| match node {
            Node::Defer(id, _) => self.analysis.plain.deferrals[*id].item.value,
            _ => None,
        });
        passed.filter(|&ty| self.field(ty).is_some()).collect()
    }

    /// The field of `__values` for `ty`, if any value of it is ever kept.
    pub fn field(self, ty: TypeId) -> Option<Literal> {
        self.automaton.stacks.find(&ty).map(|stack| number(stack.0))
    }
}
