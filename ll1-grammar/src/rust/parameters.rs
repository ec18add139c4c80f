//! Puts the types of a rule's arguments in place of its parameters.
//!
//! In `rule all<Item> -> Box<dyn Iterator<Item = Item>>` only the last `Item` is the parameter. It
//! takes two steps, so that the trees of the arguments, which may be deep, are never built: each use
//! of a parameter is renamed in the syntax tree, and then those names are replaced in the tokens.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::Parse;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, Pat, Stmt, Type};

use super::nesting::parse;
use super::tokens::{
    Neighbours, ends_with, is_group, is_punct, replace_tokens, starts_with, to_vec,
};
use crate::util::PushAll;

/// A parameter of a rule, and the type of the value of its argument.
pub struct TypeArgument {
    /// Without `r#`.
    pub parameter: String,
    pub ty: TokenStream,
    /// Whether `ty` is a type parameter of the struct. Only then can `parameter::Name` be a type.
    pub is_generic: bool,
}

pub fn substitute_in_type(ty: &TokenStream, arguments: &[TypeArgument]) -> TokenStream {
    substitute(ty, arguments, |marker| {
        let mut tree = parse(ty, Type::parse)?;
        marker.visit_type_mut(&mut tree);
        Some(tree.into_token_stream())
    })
}

pub fn substitute_in_action(action: &TokenStream, arguments: &[TypeArgument]) -> TokenStream {
    substitute(action, arguments, |marker| {
        let mut tree = parse(action, Expr::parse)?;
        marker.visit_expr_mut(&mut tree);
        Some(tree.into_token_stream())
    })
}

fn substitute(
    tokens: &TokenStream,
    arguments: &[TypeArgument],
    mark_tree: impl FnOnce(&mut Marker<'_>) -> Option<TokenStream>,
) -> TokenStream {
    if arguments.is_empty() {
        return tokens.clone();
    }
    let mut marker = Marker { arguments, hidden: Vec::new(), variables: Vec::new(), uses: 0 };
    let marked = mark_tree(&mut marker).unwrap_or_else(|| marker.mark_tokens(tokens));
    if marker.uses == 0 {
        return tokens.clone();
    }
    replace_tokens(&marked, &mut |token, neighbours| {
        let TokenTree::Ident(word) = token else { return None };
        let index: usize = word.to_string().strip_prefix(MARK)?.parse().ok()?;
        Some(spell_before(&arguments.get(index)?.ty, neighbours.after))
    })
}

/// A use of a parameter is renamed to this, followed by its position.
const MARK: &str = "__ll1_parameter_";

/// `ty` as it must be written in front of the tokens `after`.
fn spell_before(ty: &TokenStream, after: &[TokenTree]) -> TokenStream {
    if starts_with(after, "::") {
        return quote!(<#ty>);
    }
    let mut tokens = to_vec(ty);
    // A value is built with `Pair::<u8>(..)` or `Point::<u8> { .. }`.
    let may_construct = is_group(after.first(), Delimiter::Parenthesis)
        || is_group(after.first(), Delimiter::Brace);
    if may_construct
        && let Some(angle) = tokens.iter().position(|token| is_punct(token, '<'))
        && matches!(parse(ty, Type::parse), Some(Type::Path(named)) if named.qself.is_none())
        && !ends_with(&tokens[..angle], "::")
    {
        tokens.splice(angle..angle, quote!(::));
    }
    Group::new(Delimiter::None, tokens.into_iter().collect()).into_token_stream()
}

struct Marker<'a> {
    arguments: &'a [TypeArgument],
    /// The names of the items and generic parameters in scope, which hide those of the rule.
    hidden: Vec<Ident>,
    /// The variables so far. They hide a parameter only where a value is expected.
    variables: Vec<Ident>,
    uses: usize,
}

impl Marker<'_> {
    /// The position of the parameter that `name` means.
    fn parameter(&self, name: &Ident) -> Option<usize> {
        let spelling = name.unraw();
        let position = self.arguments.iter().position(|argument| spelling == argument.parameter);
        position.filter(|_| !self.hidden.contains(name))
    }

    fn mark(&mut self, name: &mut Ident) {
        if let Some(index) = self.parameter(name) {
            *name = format_ident!("{MARK}{index}", span = name.span());
            self.uses += 1;
        }
    }

    fn mark_path(&mut self, qself: Option<&syn::QSelf>, path: &mut syn::Path) {
        if qself.is_none()
            && path.leading_colon.is_none()
            && let Some(first) = path.segments.first_mut()
            && first.arguments.is_none()
        {
            self.mark(&mut first.ident);
        }
    }

    /// Whether `path`, as a type, starts with a module that is named like a parameter.
    fn starts_with_module(&self, path: &syn::Path) -> bool {
        path.segments.len() > 1
            && self.parameter(&path.segments[0].ident).is_some_and(|index| {
                let argument = &self.arguments[index];
                !argument.is_generic && !argument.parameter.starts_with(char::is_uppercase)
            })
    }

    /// Without a tree, a name is taken for a parameter unless its neighbours speak against that.
    fn mark_tokens(&mut self, tokens: &TokenStream) -> TokenStream {
        replace_tokens(tokens, &mut |token, Neighbours { before, after }| {
            let TokenTree::Ident(name) = token else { return None };
            let is_member = ends_with(before, "::")
                || ends_with(before, ".") && !ends_with(before, "..")
                || ends_with(before, "'")
                || ends_with(before, "$");
            let is_variable = self.variables.contains(name) && !starts_with(after, "::");
            if is_member || is_variable {
                return None;
            }
            let mut name = name.clone();
            self.mark(&mut name);
            Some(name.into_token_stream())
        })
    }
}

impl VisitMut for Marker<'_> {
    fn visit_type_path_mut(&mut self, named: &mut syn::TypePath) {
        if !self.starts_with_module(&named.path) {
            self.mark_path(named.qself.as_ref(), &mut named.path);
        }
        visit_mut::visit_type_path_mut(self, named);
    }

    fn visit_type_array_mut(&mut self, array: &mut syn::TypeArray) {
        self.visit_type_mut(&mut array.elem);
        // No type can be a length, so a lone name is a constant.
        if !matches!(&array.len, Expr::Path(length) if length.path.get_ident().is_some()) {
            self.visit_expr_mut(&mut array.len);
        }
    }

    fn visit_expr_path_mut(&mut self, value: &mut syn::ExprPath) {
        if !value.path.get_ident().is_some_and(|name| self.variables.contains(name)) {
            self.mark_path(value.qself.as_ref(), &mut value.path);
        }
        visit_mut::visit_expr_path_mut(self, value);
    }

    fn visit_expr_struct_mut(&mut self, value: &mut syn::ExprStruct) {
        self.mark_path(value.qself.as_ref(), &mut value.path);
        visit_mut::visit_expr_struct_mut(self, value);
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(variable) => self.variables.push(variable.ident.clone()),
            Pat::Struct(fields) => self.mark_path(fields.qself.as_ref(), &mut fields.path),
            Pat::TupleStruct(fields) => self.mark_path(fields.qself.as_ref(), &mut fields.path),
            _ => {}
        }
        visit_mut::visit_pat_mut(self, pattern);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let outer = self.hidden.len();
        self.hidden.push_all(block.stmts.iter().filter_map(declared_name).cloned());
        visit_mut::visit_block_mut(self, block);
        self.hidden.truncate(outer);
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        let outer = self.hidden.len();
        visit_mut::visit_item_mut(self, item);
        self.hidden.truncate(outer);
    }

    /// syn visits the generics of an item before the parts that can use them.
    fn visit_generics_mut(&mut self, generics: &mut syn::Generics) {
        self.hidden.push_all(generics.type_params().map(|parameter| parameter.ident.clone()));
        self.hidden.push_all(generics.const_params().map(|parameter| parameter.ident.clone()));
        visit_mut::visit_generics_mut(self, generics);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        // The input of most macros reads as the inside of an array: `a, b` or `a; n`.
        let input = &call.tokens;
        let Some(mut array) = parse(&quote!([#input]), Expr::parse) else {
            call.tokens = self.mark_tokens(input);
            return;
        };
        let uses = self.uses;
        self.visit_expr_mut(&mut array);
        if self.uses > uses
            && let [TokenTree::Group(brackets)] = &to_vec(&array.into_token_stream())[..]
        {
            call.tokens = brackets.stream();
        }
    }
}

/// The name of the item that `statement` declares.
fn declared_name(statement: &Stmt) -> Option<&Ident> {
    match statement {
        Stmt::Item(Item::Const(item)) => Some(&item.ident),
        Stmt::Item(Item::Enum(item)) => Some(&item.ident),
        Stmt::Item(Item::Fn(item)) => Some(&item.sig.ident),
        Stmt::Item(Item::Mod(item)) => Some(&item.ident),
        Stmt::Item(Item::Static(item)) => Some(&item.ident),
        Stmt::Item(Item::Struct(item)) => Some(&item.ident),
        Stmt::Item(Item::Type(item)) => Some(&item.ident),
        Stmt::Item(Item::Union(item)) => Some(&item.ident),
        _ => None,
    }
}
