//! The types of values.
//!
//! A macro cannot resolve types, so two are the same only if they are spelled the same. Where the
//! spellings differ, the expansion converts, and rustc checks that the conversion is none.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::syntax::{is_punct, is_word};
use crate::util::{IndexVec, Interner, indices};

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
        words.extend(brackets.next());
        spell(group.stream(), words);
        words.extend(brackets.next());
    }
}

/// Writes `'src` for each `'_` and each lifetime left out after `&`: nothing else could be meant.
pub fn name_lifetimes(ty: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    let is = |index: usize, sign| tokens.get(index).is_some_and(|token| is_punct(token, sign));
    let (mut named, mut function_end) = (TokenStream::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        // A function type has elision rules of its own.
        if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| is_word(Some(token), word)) {
            function_end = function_end.max(end_of_part(&tokens, index, &[',', '+']));
        }
        match token {
            _ if index < function_end => token.to_tokens(&mut named),
            TokenTree::Group(group) => {
                named.extend([regroup(group, name_lifetimes(&group.stream()))]);
            }
            TokenTree::Ident(word) if word == "_" && is(index.wrapping_sub(1), '\'') => {
                Ident::new("src", word.span()).to_tokens(&mut named);
            }
            _ if is(index, '&') && !is(index + 1, '\'') => named.extend(quote!(#token 'src)),
            _ => token.to_tokens(&mut named),
        }
    }
    named
}

/// Whether `'src` stands inside something that lives for `lifetime`, as in `&'arena Node<'src>` or
/// `Node<'src, 'arena>`, and not merely beside it.
pub fn holds_source(ty: &TokenStream, lifetime: &Ident) -> bool {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match (token, &tokens[..index]) {
        (TokenTree::Group(group), _) => holds_source(&group.stream(), lifetime),
        (TokenTree::Ident(name), [.., before, quote])
            if name == lifetime && is_punct(quote, '\'') =>
        {
            let held = if is_punct(before, '&') {
                index..end_of_part(&tokens, index, &[','])
            } else {
                let opener = tokens[..index].iter().rposition(|token| is_punct(token, '<'));
                opener.unwrap_or(0)..end_of_part(&tokens, index, &[])
            };
            let mut words = Vec::new();
            spell(tokens[held].iter().cloned().collect(), &mut words);
            words.windows(2).any(|pair| pair == ["'", "src"])
        }
        _ => false,
    })
}

/// Where the part of a type that goes on at `start` ends: at one of `signs`, or at the `>` round it.
fn end_of_part(tokens: &[TokenTree], start: usize, signs: &[char]) -> usize {
    let mut depth = 0;
    let is_end = |&index: &usize| {
        depth += angle_step(tokens, index);
        depth < 0 || depth == 0 && signs.iter().any(|&sign| is_punct(&tokens[index], sign))
    };
    (start..tokens.len()).find(is_end).unwrap_or(tokens.len())
}

/// How the token at `index` of a type changes the number of open angle brackets.
pub fn angle_step(tokens: &[TokenTree], index: usize) -> isize {
    match &tokens[..=index] {
        [.., before, _] if is_punct(before, '-') => 0,
        [.., last] => isize::from(is_punct(last, '<')) - isize::from(is_punct(last, '>')),
        [] => 0,
    }
}

/// `tokens` with `parser` in place of `Self`, for code that is emitted outside the struct's `impl`.
pub fn without_self(tokens: TokenStream, parser: &impl ToTokens) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(word) if word == "Self" => parser.to_token_stream(),
        TokenTree::Group(group) => regroup(&group, without_self(group.stream(), parser)).into(),
        token => TokenStream::from(token),
    };
    tokens.into_iter().map(replace).collect()
}

/// `group` with other content.
pub fn regroup(group: &Group, content: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), content);
    changed.set_span(group.span());
    changed.into()
}
