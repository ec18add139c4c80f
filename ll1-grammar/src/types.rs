//! The types of values.
//!
//! A macro cannot resolve types, so two are the same only if they are spelled the same. Where the
//! spellings differ, the expansion converts, and rustc checks that the conversion is none.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::util::{IndexVec, Interner, PushAll, indices};

indices! {
    TypeId;
}

impl TypeId {
    /// `()`, which takes no room on any stack.
    pub const UNIT: Self = Self(0);
}

#[derive(Clone)]
pub struct Types {
    shapes: Interner<TypeId, Shape>,
    /// The tokens of written types, and the number of tokens of all.
    details: IndexVec<TypeId, (TokenStream, usize)>,
    /// The path of `ll1::__private`.
    private: TokenStream,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Written(String),
    Tuple(Vec<TypeId>),
    Option(TypeId),
    List(TypeId),
    Spanned(TypeId),
}

impl Types {
    pub fn new(private: TokenStream) -> Self {
        let mut types = Self { shapes: Interner::default(), details: IndexVec::default(), private };
        types.build(Shape::Tuple(Vec::new()));
        types
    }

    pub fn written(&mut self, tokens: TokenStream) -> TypeId {
        let mut words = Vec::new();
        spell(tokens.clone(), &mut words);
        if words == ["(", ")"] {
            return TypeId::UNIT;
        }
        self.intern(Shape::Written(words.join(" ")), (tokens, words.len()))
    }

    /// `&'src str`: the same type as the user's, but spelled so that no `str` of theirs hides it.
    pub fn text(&mut self) -> TypeId {
        let id = self.written(quote!(&'src str));
        self.details[id].0 = quote!(&'src ::core::primitive::str);
        id
    }

    pub fn build(&mut self, shape: Shape) -> TypeId {
        let size = match &shape {
            Shape::Written(_) => 0,
            Shape::Tuple(parts) => {
                parts.iter().fold(0_usize, |sum, &part| sum.saturating_add(self.size(part)))
            }
            Shape::Option(inner) | Shape::List(inner) | Shape::Spanned(inner) => self.size(*inner),
        };
        self.intern(shape, (TokenStream::new(), size.saturating_add(1)))
    }

    /// The type of a sequence whose values have these types.
    pub fn sequence(&mut self, parts: Vec<TypeId>) -> TypeId {
        if let [only] = parts[..] { only } else { self.build(Shape::Tuple(parts)) }
    }

    fn intern(&mut self, shape: Shape, details: (TokenStream, usize)) -> TypeId {
        let id = self.shapes.intern(shape);
        if self.details.len() < self.shapes.len() {
            self.details.push(details);
        }
        id
    }

    /// The types that the user has written.
    pub fn all_written(&self) -> impl Iterator<Item = &TokenStream> {
        self.details.iter().map(|details| &details.0).filter(|tokens| !tokens.is_empty())
    }

    pub fn size(&self, id: TypeId) -> usize {
        self.details[id].1
    }

    pub fn tokens(&self, id: TypeId) -> TokenStream {
        let private = &self.private;
        match &self.shapes[id] {
            Shape::Written(_) => self.details[id].0.clone(),
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.tokens(part));
                quote!((#(#parts,)*))
            }
            &Shape::Option(inner) | &Shape::List(inner) | &Shape::Spanned(inner) => {
                let inner = self.tokens(inner);
                match self.shapes[id] {
                    Shape::Option(_) => quote!(::core::option::Option<#inner>),
                    Shape::List(_) => quote!(#private::Vec<#inner>),
                    _ => quote!((#inner, #private::Span)),
                }
            }
        }
    }
}

/// One word for each token, whatever the spacing was and whichever macro passed it on.
fn spell(tokens: TokenStream, words: &mut Vec<String>) {
    for token in tokens {
        let TokenTree::Group(group) = token else {
            words.push(token.to_string());
            continue;
        };
        let brackets = Group::new(group.delimiter(), TokenStream::new()).to_string();
        let mut brackets = brackets.chars().filter(|bracket| *bracket != ' ').map(String::from);
        words.push_all(brackets.next());
        spell(group.stream(), words);
        words.push_all(brackets.next());
    }
}
