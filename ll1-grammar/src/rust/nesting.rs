//! Keeps syn from overflowing the stack.
//!
//! syn recurses on brackets, but also on `- - - x`, `|a| |b| |c| x` and `A<B<C<D>>>`. So tokens are
//! weighed before it sees them. Each adds to the weight what it could add to the stack, and the
//! weight falls back wherever all that was open has surely ended, as at a `;`.
//!
//! The weight may be too high, never too low. Tokens that are too heavy get no syntax tree.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::tokens::{ends_in_operand, ends_with, is_group, is_punct, is_word, starts_with, to_vec};

/// The most brackets inside one another, anywhere in a grammar.
pub const DEEPEST: usize = 200;

// Weights are bytes of stack in a debug build of syn, as measured and then rounded up.

/// A token that only makes the tree deeper, as each one in `a.b().c()` does.
const LINK: usize = 1024;
/// A binary operator. syn reads a chain of them in a loop, with one call for each precedence.
const BINARY: usize = 4 * 1024;
/// A keyword or another sign that may open an expression inside an expression.
const EXPRESSION: usize = 16 * 1024;
/// A bracket or a sign that may open a type inside a type.
const TYPE: usize = 40 * 1024;
/// A `<` that may open generic arguments.
const GENERICS: usize = 60 * 1024;

/// The most weight for a tree that one can do without. It fits on the stack of any thread.
const OPTIONAL_TREE: usize = 1536 * 1024;
/// The most weight for a tree without which the grammar is refused. rustc has twice the stack.
const REQUIRED_TREE: usize = 4096 * 1024;

/// The first bracket that nests past the limit. Everything after this check may recurse on groups.
pub fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(stream) = open.last_mut() {
        match stream.next() {
            Some(TokenTree::Group(group)) => {
                open.push(group.stream().into_iter());
                if open.len() > DEEPEST {
                    return Some(group.span_open());
                }
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

/// The syntax tree of `tokens`, if they are valid and light enough.
pub fn parse<T>(tokens: &TokenStream, parser: fn(ParseStream<'_>) -> syn::Result<T>) -> Option<T> {
    (weight(&to_vec(tokens)) <= OPTIONAL_TREE).then(|| parser.parse2(tokens.clone()).ok())?
}

/// Refuses tokens that are too heavy for syn.
pub fn check_nesting(tokens: &[TokenTree]) -> syn::Result<()> {
    if weight(tokens) <= REQUIRED_TREE {
        return Ok(());
    }
    Err(syn::Error::new(tokens[0].span(), "this is too long or too deeply nested to be read"))
}

/// How many of `tokens`, from their start, are light enough for syn.
pub fn readable_len(tokens: &[TokenTree]) -> usize {
    let mut scale = Scale::default();
    (0..tokens.len())
        .find(|&index| scale.add(tokens, index) > OPTIONAL_TREE)
        .unwrap_or(tokens.len())
}

fn weight(tokens: &[TokenTree]) -> usize {
    let mut scale = Scale::default();
    (0..tokens.len()).map(|index| scale.add(tokens, index)).max().unwrap_or(0)
}

/// Weighs the tokens within one pair of brackets, from left to right.
#[derive(Default)]
struct Scale {
    lists: OpenLists,
    /// The weight of the calls that syn may be in.
    calls: usize,
    /// The weight of the prefix operators since then, which the next binary operator ends.
    prefixes: usize,
    /// The weight of the chain that the tokens may form in the tree.
    chain: usize,
    /// The weight of the heaviest group so far, which may lie at the far end of that chain.
    heaviest_group: usize,
    /// What `calls` was at each `if` that has had no `else`.
    ifs: Vec<usize>,
}

impl Scale {
    /// Takes in the token at `index`, and returns the weight at that place.
    fn add(&mut self, tokens: &[TokenTree], index: usize) -> usize {
        if self.lists.is_separator(tokens, index) || starts_statement(tokens, index) {
            *self = Self::default();
        }
        // Attributes and doc comments stand side by side, however many there are.
        let is_attribute = ends_with(&tokens[..index], "#");
        let follows_operand = ends_in_operand(&tokens[..index]);
        match &tokens[index] {
            TokenTree::Group(group) => {
                self.chain += if is_attribute { 0 } else { LINK };
                let inside = TYPE + weight(&to_vec(&group.stream()));
                self.heaviest_group = self.heaviest_group.max(inside);
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '#' | ':' | ',' | ';' => {}
                '<' if self.lists.angles > 0 => self.call(GENERICS),
                '>' if ends_with(&tokens[..=index], "->") => self.call(TYPE),
                '.' | '?' if follows_operand => self.chain += LINK,
                // The second bar of `|a||b| c` opens a closure.
                '|' if self.lists.in_bars => self.call(EXPRESSION),
                _ if is_in_binary_operator(tokens, index) => {
                    self.prefixes = 0;
                    self.calls += BINARY;
                }
                '&' | '*' => self.prefixes += TYPE,
                '-' | '!' => self.prefixes += EXPRESSION,
                _ => self.call(EXPRESSION),
            },
            TokenTree::Ident(word) if word == "if" => {
                self.call(0);
                self.ifs.push(self.calls);
                self.call(2 * EXPRESSION);
            }
            // syn reads a chain of `else if` in a loop.
            TokenTree::Ident(word) if word == "else" => {
                self.calls = self.ifs.pop().unwrap_or(self.calls);
                self.chain += LINK;
            }
            _ if ends_in_operand(&tokens[..=index]) => self.chain += LINK,
            _ => self.call(EXPRESSION),
        }
        self.calls + self.prefixes + self.chain + self.heaviest_group
    }

    /// Adds a call that a binary operator need not end. The prefixes before it then stay open too.
    fn call(&mut self, weight: usize) {
        self.calls += std::mem::take(&mut self.prefixes) + weight;
    }
}

/// Whether the sign at `index` is, or is half of, a binary operator that groups to the left.
fn is_in_binary_operator(tokens: &[TokenTree], index: usize) -> bool {
    let is_at = |start: usize, signs: &[&str]| {
        ends_in_operand(&tokens[..start])
            && signs.iter().any(|sign| starts_with(&tokens[start..], sign))
    };
    let pairs = ["&&", "||", "==", "!=", "<=", ">=", "<<", ">>"];
    is_at(index, &pairs)
        || index > 0 && is_at(index - 1, &pairs)
        || is_at(index, &["+", "-", "*", "/", "%", "^", "&", "|", "<", ">"])
            && !is_at(index, &["->"])
}

/// Whether the token at `index` is a word after a block that cannot go on with it.
fn starts_statement(tokens: &[TokenTree], index: usize) -> bool {
    is_group(tokens[..index].last(), Delimiter::Brace)
        && matches!(tokens[index], TokenTree::Ident(_))
        && !["else", "as", "in"].iter().any(|word| is_word(tokens.get(index), word))
}

/// The lists that may be open although no brackets show it: `<A, B>` and a closure's `|a, b|`.
#[derive(Default)]
pub struct OpenLists {
    angles: usize,
    in_bars: bool,
    /// Whether the previous token was the first half of `||`.
    in_double_bar: bool,
}

impl OpenLists {
    /// Takes in the token at `index`, and says whether it surely ends an expression or a type.
    pub fn is_separator(&mut self, tokens: &[TokenTree], index: usize) -> bool {
        let TokenTree::Punct(punct) = &tokens[index] else { return false };
        let (before, rest) = tokens.split_at(index);
        match punct.as_char() {
            ';' => return true,
            '=' => return starts_with(rest, "=>"),
            ',' => return self.angles == 0 && !self.in_bars,
            '<' if may_open_angles(before, rest) => self.angles += 1,
            '>' if !ends_with(&tokens[..=index], "->") => {
                self.angles = self.angles.saturating_sub(1);
            }
            '|' if self.in_double_bar => self.in_double_bar = false,
            '|' if !self.in_bars && starts_with(rest, "||") => self.in_double_bar = true,
            '|' => self.in_bars = !ends_in_operand(before),
            _ => {}
        }
        false
    }

    pub fn is_any_open(&self) -> bool {
        self.angles > 0 || self.in_bars
    }
}

/// Whether the `<` at the start of `rest` may be more than a comparison or a part of a shift.
fn may_open_angles(before: &[TokenTree], rest: &[TokenTree]) -> bool {
    let is_literal = |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Literal(_)));
    if before.last().is_some_and(|last| is_punct(last, '<')) {
        // A type follows the second `<` of `Vec<<A as B>::C>`.
        !is_literal(rest.get(1))
    } else {
        !(is_literal(before.last()) || starts_with(rest, "<<") && is_literal(rest.get(2)))
    }
}
