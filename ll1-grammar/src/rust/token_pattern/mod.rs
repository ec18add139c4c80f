//! What stands after the `=` in a `lexer` or `tokens` block: a Rust pattern, in which a type may
//! take the place of a field, to make that field the token's value.
//!
//! ```text
//! Tok::Plus                    any `Plus`, whatever its fields
//! Tok::Number(u64)             any `Number`; the value is its field
//! Tok::Open(Delim::Paren)      only this `Open`
//! Tok::Lit(Base::Hex, u64)     only this `Lit`; the value is its second field
//! ```

mod read;

use proc_macro2::TokenStream;
use syn::{LitStr, Path, Type};

use super::tokens::mentions;
use crate::util::CollectVec;

#[derive(Clone)]
pub struct TokenPattern {
    pub shape: Shape,
    /// The condition after `if`.
    pub guard: Option<TokenStream>,
}

#[derive(Clone)]
pub enum Shape {
    /// A field of this type, which is the token's value or a part of it.
    Value(TokenStream),
    /// `_`, or a name for the guard to use.
    Any(TokenStream),
    /// A string, which also matches a `String` or bytes with that text.
    Text(LitStr),
    Variant(Variant),
    Or(Vec<Self>),
    /// Any other pattern. Only rustc looks into it.
    Other(Quoted),
}

#[derive(Clone)]
pub struct Variant {
    pub path: Quoted,
    /// Each after its name or number.
    pub fields: Vec<(Quoted, Shape)>,
    /// Whether it may have more fields than those.
    pub is_open: bool,
}

/// Tokens, with a text by which to compare them.
#[derive(Clone)]
pub struct Quoted {
    pub tokens: TokenStream,
    pub text: String,
}

impl TokenPattern {
    /// Turns the fields that were read as types into patterns, where that is what they are.
    ///
    /// `Delim::Paren` could be either. It is a pattern if the capital letter of `Delim` shows that
    /// it is no module, unless `is_type` knows better.
    pub fn settle(&mut self, is_type: &dyn Fn(&Path) -> bool) {
        let guard = self.guard.clone().unwrap_or_default();
        self.shape.walk_mut(&mut |shape| {
            let Shape::Value(tokens) = shape else { return };
            match syn::parse2(tokens.clone()) {
                Ok(Type::Infer(_)) => *shape = Shape::Any(tokens.clone()),
                Ok(ty) if is_binding(&ty, &guard) => *shape = Shape::Any(tokens.clone()),
                Ok(ty) if is_pattern(&ty, is_type) => *shape = Shape::Other(tokens.clone().into()),
                _ => {}
            }
        });
    }

    /// Whether it matches every token that `other` does. In doubt, the answer is no.
    pub fn covers(&self, other: &Self) -> bool {
        self.guard.is_none() && self.shape.covers(&other.shape)
    }

    /// The variant, if that is all that it asks of a token.
    pub fn whole_variant(&self) -> Option<&Quoted> {
        match &self.shape {
            Shape::Variant(variant) if self.guard.is_none() && variant.takes_any_fields() => {
                Some(&variant.path)
            }
            _ => None,
        }
    }

    /// The same with `text` for its value. `None` unless that is a single field.
    pub fn with_text(&self, text: &LitStr) -> Option<Self> {
        let mut pattern = self.clone();
        pattern.shape.walk_mut(&mut |shape| {
            if let Shape::Value(_) = shape {
                *shape = Shape::Text(text.clone());
            }
        });
        (self.shape.values().len() == 1).then_some(pattern)
    }

    /// For the user to read.
    pub fn text(&self) -> String {
        match (self.whole_variant(), &self.guard) {
            (Some(path), _) => path.text.clone(),
            (None, Some(guard)) => format!("{} if {guard}", self.shape.text()),
            (None, None) => self.shape.text(),
        }
    }
}

impl Shape {
    /// The types of the fields that make up the token's value.
    pub fn values(&self) -> Vec<&TokenStream> {
        match self {
            Self::Value(ty) => vec![ty],
            _ => self.parts().into_iter().flat_map(Self::values).collect_vec(),
        }
    }

    /// Whether a value stands on one side of a `|`, where a token need not have it.
    pub fn has_uncertain_value(&self) -> bool {
        match self {
            Self::Or(_) => !self.values().is_empty(),
            _ => self.parts().into_iter().any(Self::has_uncertain_value),
        }
    }

    pub fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(own), Self::Variant(other)) => {
                own.path.text == other.path.text && own.covers_fields_of(other)
            }
            (Self::Value(_) | Self::Any(_), _) => true,
            (_, Self::Or(sides)) => sides.iter().all(|side| self.covers(side)),
            (Self::Or(sides), _) => sides.iter().any(|side| side.covers(other)),
            (Self::Text(own), Self::Text(other)) => {
                own.token().to_string() == other.token().to_string()
            }
            (Self::Other(own), Self::Other(other)) => own.text == other.text,
            _ => false,
        }
    }

    fn matches_anything(&self) -> bool {
        matches!(self, Self::Value(_) | Self::Any(_))
    }

    fn text(&self) -> String {
        let parts: Vec<String> = self.parts().into_iter().map(Self::text).collect_vec();
        match self {
            Self::Value(_) => "_".to_owned(),
            Self::Any(name) => name.to_string(),
            Self::Text(text) => text.token().to_string(),
            Self::Variant(variant) if parts.is_empty() => variant.path.text.clone(),
            Self::Variant(variant) => format!("{}({})", variant.path.text, parts.join(", ")),
            Self::Or(_) => parts.join(" | "),
            Self::Other(pattern) => pattern.text.clone(),
        }
    }

    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Variant(variant) => variant.fields.iter().map(|(_, field)| field).collect_vec(),
            Self::Or(sides) => sides.iter().collect_vec(),
            _ => Vec::new(),
        }
    }

    fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match self {
            Self::Variant(variant) => variant.fields.iter_mut().for_each(|it| it.1.walk_mut(visit)),
            Self::Or(sides) => sides.iter_mut().for_each(|side| side.walk_mut(visit)),
            _ => {}
        }
    }
}

impl Variant {
    fn takes_any_fields(&self) -> bool {
        self.fields.iter().all(|(_, field)| field.matches_anything())
    }

    fn covers_fields_of(&self, other: &Self) -> bool {
        self.fields.iter().all(|(name, own)| {
            let same = other.fields.iter().find(|(other, _)| other.text == name.text);
            own.matches_anything() || same.is_some_and(|(_, other)| own.covers(other))
        })
    }
}

impl From<TokenStream> for Quoted {
    fn from(tokens: TokenStream) -> Self {
        Self { text: tokens.to_string().replace(' ', ""), tokens }
    }
}

/// Whether `ty` is a variable that `guard` uses.
fn is_binding(ty: &Type, guard: &TokenStream) -> bool {
    let Type::Path(ty) = ty else { return false };
    let name = ty.path.get_ident().map(ToString::to_string);
    name.is_some_and(|name| !name.starts_with(char::is_uppercase) && mentions(guard, &name))
}

/// Whether `ty` has a part that only a pattern can have.
fn is_pattern(ty: &Type, is_type: &dyn Fn(&Path) -> bool) -> bool {
    match ty {
        Type::Infer(_) => true,
        Type::Group(group) => is_pattern(&group.elem, is_type),
        Type::Paren(paren) => is_pattern(&paren.elem, is_type),
        Type::Reference(reference) => is_pattern(&reference.elem, is_type),
        Type::Slice(slice) => is_pattern(&slice.elem, is_type),
        Type::Tuple(tuple) => tuple.elems.iter().any(|part| is_pattern(part, is_type)),
        Type::Path(ty) if ty.qself.is_none() => looks_like_a_value(&ty.path) && !is_type(&ty.path),
        _ => false,
    }
}

fn looks_like_a_value(path: &Path) -> bool {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    let is_plain = path.segments.iter().all(|segment| segment.arguments.is_none());
    is_plain
        && match (names.next(), names.next()) {
            (Some(last), None) => last == "None",
            (_, Some(owner)) => owner.starts_with(char::is_uppercase),
            (None, None) => false,
        }
}
