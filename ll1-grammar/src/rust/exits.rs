//! The ways in which an action leaves early: `?`, `return`, and macros that may hold either.
//!
//! An action that has any becomes a function that returns a `Result`. `?` converts an error by
//! itself. `return` does not, so the conversion is written in:
//!
//! ```text
//! return Err("too large")      return __error_0.__of(Err("too large")).map_err(From::from)
//! return digits.parse()        return __error_1.__of(digits.parse()).map_err(From::from)
//! ```
//!
//! `From::from` alone would not do, because rustc could no longer tell what `Err(text.into())`
//! converts to. Each `__error_n` is an `ll1::__private::ErrorType`, which settles that.
//!
//! Without `#[error_type]`, both convert through `box_error`, so that rustc names that attribute
//! when an error does not fit in the box.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::parse::Parse;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, Stmt};

use super::extent::extent;
use super::nesting::parse;
use super::tokens::{
    Neighbours, ends_in_operand, ends_with, is_group, is_punct, is_word, item_len, regroup,
    replace_tokens, starts_with, to_vec,
};
use crate::diagnostic::Place;

/// The standard macros that are known not to return from their caller, as `bail!` does.
const NEVER_RETURN: [&str; 24] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "line",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

pub struct Exits {
    /// The action, with the conversions written in.
    pub body: TokenStream,
    /// Whether it may leave early. Saying yes wrongly costs only a little speed.
    pub is_fallible: bool,
    /// How many variables of [`error_type_name`] the body uses.
    pub error_types: usize,
}

pub fn error_type_name(index: usize) -> Ident {
    format_ident!("__error_{index}")
}

/// `boxed_by` is the path of the `ll1` crate, unless the grammar has an `#[error_type]`.
pub fn exits(action: TokenStream, boxed_by: Option<&TokenStream>) -> Exits {
    // Most actions have no token that could be an exit, and need no tree.
    if !may_exit(&action) {
        return Exits { body: action, is_fallible: false, error_types: 0 };
    }
    let Some(mut tree) = parse(&action, Expr::parse) else {
        return Exits { body: convert_in_tokens(&action), is_fallible: true, error_types: 0 };
    };
    let mut search = ExitSearch { boxed_by, is_fallible: false, is_changed: false, error_types: 0 };
    search.visit_expr_mut(&mut tree);
    Exits {
        body: if search.is_changed { tree.into_token_stream() } else { action },
        is_fallible: search.is_fallible,
        error_types: search.error_types,
    }
}

struct ExitSearch<'a> {
    boxed_by: Option<&'a TokenStream>,
    is_fallible: bool,
    is_changed: bool,
    error_types: usize,
}

impl VisitMut for ExitSearch<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        // These return for themselves.
        if matches!(expression, Expr::Closure(_) | Expr::Async(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expression);
        match expression {
            Expr::Try(exit) => {
                self.is_fallible = true;
                // Brackets round an argument would be linted.
                let operand = match &*exit.expr {
                    Expr::Paren(inner) => &inner.expr,
                    _ => &exit.expr,
                };
                if let Some(boxed) = self.boxed(&operand.to_token_stream()) {
                    // Lints pass over what starts with a macro's token, so the user's span goes round.
                    let span = Place::of(&exit.expr.to_token_stream()).first;
                    *exit.expr = Expr::Verbatim(quote_spanned!(span=> (#boxed)));
                    self.is_changed = true;
                }
            }
            Expr::Verbatim(_) => self.is_fallible = true,
            Expr::Return(exit) => {
                self.is_fallible = true;
                if let Some(value) = &mut exit.expr {
                    for_each_outcome(value, &mut |result| self.convert(result));
                }
            }
            _ => {}
        }
    }

    /// Of all items, only a `macro_rules!` can hold a `return` from the action.
    fn visit_item_mut(&mut self, item: &mut Item) {
        if let Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let segments = &call.path.segments;
        let is_standard = segments.len() == 1
            || ["std", "core", "alloc"].iter().any(|name| segments[0].ident == name);
        let name = PathEnd::of(&call.path).name;
        self.is_fallible |= !(is_standard && NEVER_RETURN.contains(&name.as_str()));
        if name != "stringify" && may_exit(&call.tokens) {
            self.is_fallible = true;
            self.is_changed = true;
            call.tokens = convert_in_tokens(&call.tokens);
        }
    }
}

impl ExitSearch<'_> {
    /// `result` with its error in a box, if that is how this grammar's actions fail.
    fn boxed(&self, result: &TokenStream) -> Option<TokenStream> {
        // The call takes the place of `result` in rustc's messages.
        let Place { first, last } = Place::of(result);
        let ll1 = self.boxed_by?.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(first));
            token
        });
        let span = Span::call_site().located_at(last);
        Some(quote_spanned!(span=> #(#ll1)*::__private::box_error(#result)))
    }

    /// Converts the error of `result`, which the action returns.
    fn convert(&mut self, result: &mut Expr) {
        let may_need_it = match result {
            Expr::Call(call) => match callee(call).name.as_str() {
                "Ok" => false,
                "Err" => !call.args.first_mut().is_some_and(may_be_coerced),
                _ => true,
            },
            Expr::Field(_) | Expr::Index(_) | Expr::MethodCall(_) | Expr::Path(_) => true,
            Expr::Try(_) | Expr::Unary(_) => true,
            // The others are no `Result`, or may never yield, as `todo!()` and `loop {}`.
            _ => false,
        };
        if may_need_it {
            // As the macro's own code, a conversion that changes nothing is not linted.
            let span = Span::call_site().located_at(Place::of(&result.to_token_stream()).last);
            let mut error_type = error_type_name(self.error_types);
            error_type.set_span(span);
            let tied = quote_spanned!(span=> #error_type.__of(#result));
            *result = Expr::Verbatim(self.boxed(&tied).unwrap_or_else(
                || quote_spanned!(span=> #tied.map_err(<_ as ::core::convert::From<_>>::from)),
            ));
            self.error_types += 1;
            self.is_changed = true;
        }
    }
}

/// Calls `visit` on each expression that can give `value`: the ends of its blocks and branches.
fn for_each_outcome(value: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    let in_block = |block: &mut syn::Block, visit: &mut dyn FnMut(&mut Expr)| {
        if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
            for_each_outcome(last, visit);
        }
    };
    match value {
        Expr::Group(inner) => for_each_outcome(&mut inner.expr, visit),
        Expr::Paren(inner) => for_each_outcome(&mut inner.expr, visit),
        Expr::Block(inner) => in_block(&mut inner.block, visit),
        Expr::Unsafe(inner) => in_block(&mut inner.block, visit),
        Expr::If(choice) => {
            in_block(&mut choice.then_branch, visit);
            if let Some((_, otherwise)) = &mut choice.else_branch {
                for_each_outcome(otherwise, visit);
            }
        }
        Expr::Match(choice) => {
            choice.arms.iter_mut().for_each(|arm| for_each_outcome(&mut arm.body, visit));
        }
        _ => visit(value),
    }
}

/// Whether `error` is a `Box::new(..)`. That is an `ActionError` as it stands, and converting it
/// would put it in a second box.
fn may_be_coerced(error: &mut Expr) -> bool {
    let mut is_boxed = false;
    for_each_outcome(error, &mut |outcome| {
        if let Expr::Call(call) = outcome {
            let PathEnd { owner, name } = callee(call);
            is_boxed |= owner == "Box" && name == "new";
        }
    });
    is_boxed
}

/// The last two names of a path: `Box` and `new` for `std::boxed::Box::new`. Either may be empty.
#[derive(Default)]
struct PathEnd {
    owner: String,
    name: String,
}

impl PathEnd {
    fn of(path: &syn::Path) -> Self {
        let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
        let name = names.next().unwrap_or_default();
        Self { owner: names.next().unwrap_or_default(), name }
    }
}

fn callee(call: &syn::ExprCall) -> PathEnd {
    match &*call.func {
        Expr::Path(function) => PathEnd::of(&function.path),
        _ => PathEnd::default(),
    }
}

/// Whether there is a `?`, a `return`, or a call of a macro that might hide one.
fn may_exit(tokens: &TokenStream) -> bool {
    let tokens = to_vec(tokens);
    tokens.iter().enumerate().any(|(index, token)| match (token, &tokens[index + 1..]) {
        (TokenTree::Group(group), _) => may_exit(&group.stream()),
        (TokenTree::Ident(word), _) if word == "return" => true,
        (TokenTree::Ident(name), [bang, TokenTree::Group(_), ..]) if is_punct(bang, '!') => {
            ends_with(&tokens[..index], "::") || !NEVER_RETURN.iter().any(|known| name == known)
        }
        _ => is_punct(token, '?'),
    })
}

/// Converts the error of each `return Err(..)` in tokens that have no tree.
///
/// A macro may use its input twice, or inside a function of its own, so no `ErrorType` serves here.
fn convert_in_tokens(tokens: &TokenStream) -> TokenStream {
    let tokens = to_vec(tokens);
    let mut converted = Vec::new();
    // Up to here, the tokens are part of something that returns for itself.
    let mut function_end = 0;
    for (index, token) in tokens.iter().enumerate() {
        let (before, rest) = tokens.split_at(index);
        if index >= function_end {
            function_end = index + function_len(before, rest);
        }
        converted.push(match token {
            TokenTree::Group(group) if index >= function_end => {
                let mut inside = convert_in_tokens(&group.stream());
                if ends_in_return_err(before) && !takes_type_from_place(group) {
                    let span = Span::call_site().located_at(group.span());
                    inside = quote_spanned!(span=> <_ as ::core::convert::From<_>>::from(#inside));
                }
                regroup(group, inside)
            }
            _ => token.clone(),
        });
    }
    converted.into_iter().collect()
}

/// The length of the closure, function or `async` block at the start of `rest`, or else 0.
fn function_len(before: &[TokenTree], rest: &[TokenTree]) -> usize {
    let is_named = matches!(rest.get(1), Some(TokenTree::Ident(_))) || starts_with(&rest[1..], "$");
    let is_async_block = is_word(rest.first(), "async")
        && rest.iter().take(3).any(|token| is_group(Some(token), Delimiter::Brace));
    let opens_closure =
        starts_with(rest, "|") && !ends_in_operand(before) && !ends_with(before, "|");
    if is_word(rest.first(), "fn") && is_named || is_async_block {
        item_len(rest)
    } else if opens_closure {
        extent(rest).len
    } else {
        0
    }
}

/// Whether `tokens` end in `return Err`, perhaps with a path.
fn ends_in_return_err(tokens: &[TokenTree]) -> bool {
    let is_path = |token: &&TokenTree| {
        is_punct(token, ':')
            || ["Result", "result", "core", "std"].iter().any(|name| is_word(Some(token), name))
    };
    let mut back = tokens.iter().rev();
    is_word(back.next(), "Err") && is_word(back.find(|token| !is_path(token)), "return")
}

/// Whether the argument of an `Err` is `x.into()` or the like, which no conversion can follow.
fn takes_type_from_place(arguments: &Group) -> bool {
    // In the definition of a macro, `$error` reads as a variable.
    let mut without_dollar =
        |token: &TokenTree, _: Neighbours<'_>| is_punct(token, '$').then(TokenStream::new);
    let mut tokens = to_vec(&replace_tokens(&arguments.stream(), &mut without_dollar));
    tokens.pop_if(|last| is_punct(last, ','));
    if is_word(tokens.iter().rev().nth(1), "into") {
        return true;
    }
    let Some(mut error) = parse(&tokens.into_iter().collect(), Expr::parse) else { return false };
    let mut all_do = true;
    for_each_outcome(&mut error, &mut |outcome| {
        all_do &= match outcome {
            Expr::MethodCall(call) => call.method == "into",
            Expr::Call(call) => ["Box", "From", "Into"].contains(&callee(call).owner.as_str()),
            _ => false,
        };
    });
    all_do
}
