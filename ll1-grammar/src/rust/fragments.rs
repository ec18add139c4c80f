//! Keeps the `$fragment`s of a `macro_rules!` whole when they pass through `grammar!`.
//!
//! With `$sum` = `1 + 2`, `$sum * 2` is 6, because an invisible group holds the fragment together.
//! rustc ignores such a group in the output of a procedural macro, and would compute 5. So the group
//! becomes parentheses, but only where it matters: they are not allowed round every fragment.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::{Expr, Type};

use super::nesting::parse;
use super::tokens::{Neighbours, ends_with, is_group, regroup, starts_with, to_vec};

/// Puts in parentheses each fragment in `tokens` that needs them, however deep.
pub fn keep_fragments_whole(tokens: TokenStream) -> TokenStream {
    let mut tokens = to_vec(&tokens);
    for index in 0..tokens.len() {
        // The `name = value` of an attribute only looks like an expression.
        if let TokenTree::Group(group) = &tokens[index]
            && !ends_with(&tokens[..index], "#")
        {
            tokens[index] = regroup(group, keep_fragments_whole(group.stream()));
        }
    }
    keep_outer_fragments_whole(&tokens)
}

/// The same, but only for the fragments that stand in no brackets.
pub fn keep_outer_fragments_whole(tokens: &[TokenTree]) -> TokenStream {
    let keep = |(index, token): (usize, &TokenTree)| {
        let neighbours = Neighbours { before: &tokens[..index], after: &tokens[index + 1..] };
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::None
                    && would_be_torn(&group.stream(), neighbours) =>
            {
                Group::new(Delimiter::Parenthesis, group.stream()).into()
            }
            _ => token.clone(),
        }
    };
    tokens.iter().enumerate().map(keep).collect()
}

/// Whether one of its `neighbours` could take a part of `fragment` for its operand.
fn would_be_torn(fragment: &TokenStream, Neighbours { before, after }: Neighbours<'_>) -> bool {
    let separators = [",", ";", "=>"];
    let is_first = before.is_empty() || separators.iter().any(|sign| ends_with(before, sign));
    let is_last = after.is_empty() || separators.iter().any(|sign| starts_with(after, sign));
    if is_first && is_last {
        return false;
    }
    let is_called = is_group(after.first(), Delimiter::Parenthesis);
    let has_postfix = is_called
        || is_group(after.first(), Delimiter::Bracket)
        || starts_with(after, "?")
        || starts_with(after, ".") && !starts_with(after, "..");
    match parse(fragment, Expr::parse) {
        Some(Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_)) if has_postfix => true,
        Some(Expr::Field(_)) if is_called => true,
        Some(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Assign(_)) => true,
        Some(Expr::Closure(_) | Expr::Return(_) | Expr::Break(_)) => true,
        Some(expression) => starts_with_struct(&expression),
        // As in `&$object` for `dyn Read + Send`.
        None => matches!(
            parse(fragment, Type::parse),
            Some(Type::TraitObject(object)) if object.dyn_token.is_some() && object.bounds.len() > 1
        ),
    }
}

/// After `if` or `match`, the braces of such an expression would be taken for the block.
fn starts_with_struct(mut expression: &Expr) -> bool {
    loop {
        expression = match expression {
            Expr::Struct(_) => return true,
            Expr::Field(field) => &field.base,
            Expr::Group(group) => &group.expr,
            Expr::Index(index) => &index.expr,
            Expr::MethodCall(call) => &call.receiver,
            Expr::Reference(reference) => &reference.expr,
            Expr::Try(attempt) => &attempt.expr,
            Expr::Unary(unary) => &unary.expr,
            _ => return false,
        };
    }
}
