//! Reads the arms of a rule and their patterns.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Ident, LitStr, Token};

use super::attributes::Site;
use super::reader::{QUOTED, Reader, expect, name};
use super::tree::{ArmSyntax, PatternForm, PatternSyntax, RuleItem};
use crate::diagnostic::{Place, too_large_message};
use crate::limits;
use crate::rust::{self, tokens::is_punct};
use crate::util::CollectVec;
use crate::written::{Origin, OriginId, Repetition};

impl Reader<'_> {
    /// Reads on after an arm that is in error, so that the others are checked and can be edited.
    pub(super) fn arms(&mut self, input: ParseStream<'_>, rule: &mut RuleItem) -> syn::Result<()> {
        while !input.is_empty() {
            let fork = input.fork();
            let read = self.arm(&fork).and_then(|(arm, is_block)| {
                rule.arms.push(arm);
                input.advance_to(&fork);
                if input.peek(Token![,]) || !(is_block || input.is_empty()) {
                    expect::<Token![,]>(input, "`,` between arms")?;
                }
                Ok(())
            });
            if let Err(error) = read {
                rule.is_broken = true;
                self.diagnostics.push(error.into());
                skip_arm(input)?;
            }
        }
        Ok(())
    }

    /// An arm, and whether its action is a block, so that no comma need follow.
    fn arm(&mut self, input: ParseStream<'_>) -> syn::Result<(ArmSyntax, bool)> {
        let mut attributes = self.attributes(input, Site::Arm)?;
        let span_binding = binding(input, '@')?;
        if input.peek(Token![_]) && !input.peek2(Token![:]) {
            let place = Place::from(input.parse::<Token![_]>()?.span);
            if attributes.recover.is_none() {
                let message =
                    "`_` is only for the arm `#[recover] _ => value`; `()` matches nothing";
                return Err(syn::Error::new(place.first, message));
            }
            expect::<Token![=>]>(input, "`=>` and the value for text that recovery gave up on")?;
            let origin = self.origin(place, "_".to_owned());
            let rust::Expression { tokens: action, is_block } = rust::expression(input)?;
            let arm = ArmSyntax {
                attributes,
                origin,
                span_binding,
                alternatives: Vec::new(),
                action: Some(action),
            };
            return Ok((arm, is_block));
        } else if attributes.recover.is_some() {
            return Err(input.error("the pattern of a `#[recover]` arm is `_`"));
        }

        let mut alternatives = self.alternatives(input, 0)?;
        // In front of the first item, `#[greedy]` looks like an attribute of the arm.
        if let PatternForm::Sequence(items) = &mut alternatives[0].kind {
            items[0].greedy = items[0].greedy.or(attributes.greedy.take());
        }
        let origin = self.joined(&alternatives, " | ");
        let arrow: Option<Token![=>]> = input.parse()?;
        let action = arrow.map(|_| rust::expression(input)).transpose()?;
        let is_block = action.as_ref().is_some_and(|action| action.is_block);
        let action = action.map(|action| action.tokens);
        Ok((ArmSyntax { attributes, origin, span_binding, alternatives, action }, is_block))
    }

    /// `a b | c`: sequences, none of them empty.
    fn alternatives(
        &mut self,
        input: ParseStream<'_>,
        depth: usize,
    ) -> syn::Result<Vec<PatternSyntax>> {
        let mut alternatives = Vec::new();
        input.parse::<Option<Token![|]>>()?;
        loop {
            let mut items = vec![self.bound_item(input, depth)?];
            while !ends_sequence(input) {
                items.push(self.bound_item(input, depth)?);
            }
            let origin = self.joined(&items, " ");
            alternatives.push(unbound(PatternForm::Sequence(items), origin));
            if input.parse::<Option<Token![|]>>()?.is_none() {
                return Ok(alternatives);
            }
        }
    }

    /// The inside of a group, or an argument.
    fn inner(&mut self, input: ParseStream<'_>, depth: usize) -> syn::Result<PatternSyntax> {
        let mut alternatives = self.alternatives(input, deeper(input, depth)?)?;
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        let origin = self.joined(&alternatives, " | ");
        Ok(unbound(PatternForm::Choice(alternatives), origin))
    }

    fn bound_item(
        &mut self,
        input: ParseStream<'_>,
        mut depth: usize,
    ) -> syn::Result<PatternSyntax> {
        let greedy = self.attributes(input, Site::PatternItem)?.greedy;
        let binding = binding(input, ':')?;
        if let Some(binding) = binding.as_ref().filter(|_| depth > 0) {
            let message = "only an item at the top level of an arm can be bound: bind the whole \
                group, as in `pairs:(key \"=\" value)*`, or make it a rule";
            return Err(syn::Error::new_spanned(binding, message));
        } else if binding.is_some() && input.peek(Token![#]) {
            return Err(input.error("an attribute goes before the binding: `#[greedy] name:item?`"));
        }
        let mut item = self.atom(input, depth)?;
        while let Some((repetition, sign, last)) = repetition(input)? {
            depth = deeper(input, depth.max(height(&item)))?;
            let Origin { place, whole, .. } = &self.origins[item.origin];
            let origin = self.origin(Place { last, ..*place }, format!("{whole}{sign}"));
            item = unbound(PatternForm::Repeat(repetition, Box::new(item)), origin);
        }
        Ok(PatternSyntax { binding, greedy, ..item })
    }

    fn atom(&mut self, input: ParseStream<'_>, depth: usize) -> syn::Result<PatternSyntax> {
        let (kind, place, text) = if let Some(literal) = input.parse::<Option<LitStr>>()? {
            let place = literal.span().into();
            let text = format!("{:?}", literal.value());
            (PatternForm::Literal(literal), place, text)
        } else if input.peek(syn::token::Paren) {
            let content;
            let place = syn::parenthesized!(content in input).span.join().into();
            if content.is_empty() {
                (PatternForm::Sequence(Vec::new()), place, "()".to_owned())
            } else {
                let inner = self.inner(&content, depth)?;
                if content.peek(Token![=>]) {
                    return Err(content.error("a group has no action: make it a rule of its own"));
                } else if !content.is_empty() {
                    return Err(
                        content.error("expected `)`; in a group, `|` separates alternatives")
                    );
                }
                (inner.kind, place, format!("({})", self.origins[inner.origin].whole))
            }
        } else if input.peek(Ident::peek_any) {
            self.named(input, depth)?
        } else {
            return Err(no_pattern(input));
        };
        Ok(unbound(kind, self.origin(place, text)))
    }

    /// `name` or `name<arguments>`.
    fn named(
        &mut self,
        input: ParseStream<'_>,
        depth: usize,
    ) -> syn::Result<(PatternForm, Place, String)> {
        let name = name(input)?;
        if input.parse::<Option<Token![<]>>()?.is_none() {
            let place = name.span().into();
            let text = name.to_string();
            return Ok((PatternForm::Name(name), place, text));
        }
        let mut arguments = Vec::new();
        while arguments.is_empty() || !input.peek(Token![>]) {
            arguments.push(self.inner(input, depth)?);
            if !input.peek(Token![>]) {
                expect::<Token![,]>(input, "`,` or `>`")?;
            }
        }
        let place = Place { first: name.span(), last: input.parse::<Token![>]>()?.span };
        let text = format!("{name}<{}>", self.texts(&arguments, ", "));
        Ok((PatternForm::Apply(name, arguments), place, text))
    }

    /// A new origin that covers `parts`.
    fn joined(&mut self, parts: &[PatternSyntax], separator: &str) -> OriginId {
        let first = &parts[0];
        let last = &parts[parts.len() - 1];
        let mut place = Place {
            last: self.origins[last.origin].place.last,
            ..self.origins[first.origin].place
        };
        if let Some(binding) = &first.binding {
            place.first = Place::of(binding).first;
        }
        self.origin(place, self.texts(parts, separator))
    }

    fn texts(&self, parts: &[PatternSyntax], separator: &str) -> String {
        let texts = parts.iter().take(QUOTED).map(|part| self.origins[part.origin].whole.as_str());
        texts.collect_vec().join(separator)
    }
}

/// Skips the rest of an arm that is in error. A comma inside `name<..>` does not end it.
fn skip_arm(input: ParseStream<'_>) -> syn::Result<()> {
    let mut angles = 0_usize;
    while !(input.is_empty() || angles == 0 && input.peek(Token![,])) {
        if input.parse::<Option<Token![=>]>>()?.is_some() {
            let is_block = rust::expression(input).is_ok_and(|action| action.is_block);
            angles = 0;
            if is_block {
                break;
            }
        } else {
            let token = input.parse()?;
            angles += usize::from(is_punct(&token, '<'));
            angles = angles.saturating_sub(is_punct(&token, '>').into());
        }
    }
    input.parse::<Option<Token![,]>>().map(drop)
}

fn unbound(kind: PatternForm, origin: OriginId) -> PatternSyntax {
    PatternSyntax { kind, origin, binding: None, greedy: None }
}

/// A Rust pattern of one word or group, perhaps after `mut`, if `sign` follows it.
fn binding(input: ParseStream<'_>, sign: char) -> syn::Result<Option<TokenStream>> {
    let start = input.cursor();
    let after_mut = start.ident().filter(|(word, _)| word == "mut").map_or(start, |(_, next)| next);
    let is_binding = after_mut.token_tree().is_some_and(|(token, next)| {
        matches!(token, TokenTree::Ident(_) | TokenTree::Group(_))
            && next.punct().is_some_and(|(punct, _)| punct.as_char() == sign)
    });
    if !is_binding {
        return Ok(None);
    }
    let mutable = input.parse::<Option<Token![mut]>>()?;
    let token: TokenTree = input.parse()?;
    input.parse::<TokenTree>()?;
    rust::check_nesting(std::slice::from_ref(&token))?;
    let tokens = quote::quote!(#mutable #token);
    syn::parse::Parser::parse2(syn::Pat::parse_single, tokens.clone())?;
    Ok(Some(tokens))
}

fn repetition(input: ParseStream<'_>) -> syn::Result<Option<(Repetition, char, Span)>> {
    let Some((punct, _)) = input.cursor().punct() else { return Ok(None) };
    let repetition = match punct.as_char() {
        '?' => Repetition::Optional,
        '*' => Repetition::Star,
        '+' => Repetition::Plus,
        _ => return Ok(None),
    };
    input.parse::<proc_macro2::Punct>()?;
    Ok(Some((repetition, punct.as_char(), punct.span())))
}

fn ends_sequence(input: ParseStream<'_>) -> bool {
    let is_closer =
        |(punct, _): (proc_macro2::Punct, _)| matches!(punct.as_char(), '|' | ',' | '>' | ';');
    input.is_empty() || input.peek(Token![=>]) || input.cursor().punct().is_some_and(is_closer)
}

/// One more than `depth`, if patterns may nest so deep.
fn deeper(input: ParseStream<'_>, depth: usize) -> syn::Result<usize> {
    if depth < limits::NESTING {
        return Ok(depth + 1);
    }
    let limit = limits::NESTING;
    let message = too_large_message(format!("a pattern nests more than {limit} deep"));
    Err(syn::Error::new(input.span(), message))
}

/// How many repetitions lie inside one another in `pattern`.
fn height(pattern: &PatternSyntax) -> usize {
    let below = pattern.children().iter().map(height).max().unwrap_or(0);
    below + usize::from(matches!(pattern.kind, PatternForm::Repeat(..)))
}

/// The error for something that is no pattern, with advice for the habits of other tools.
fn no_pattern(input: ParseStream<'_>) -> syn::Error {
    let advice = match input.cursor().token_tree().map(|(token, _)| token) {
        _ if ends_sequence(input) => "; `()` matches nothing".to_owned(),
        _ if input.peek(Token![->]) => "; an action comes after `=>`".to_owned(),
        Some(TokenTree::Literal(literal)) => {
            format!(
                "; a literal token is a string, as in `\"{}\"`",
                literal.to_string().trim_start_matches('b').trim_matches(['\'', '"'])
            )
        }
        Some(TokenTree::Group(group)) if group.delimiter() == proc_macro2::Delimiter::Bracket => {
            "; something optional is written `(a b)?`".to_owned()
        }
        Some(TokenTree::Group(_)) => {
            "; an action comes after `=>`, and a repetition is written `(a b)*`".to_owned()
        }
        Some(TokenTree::Punct(punct)) => {
            format!("; a literal token needs quotes, as in `\"{punct}\"`")
        }
        _ => String::new(),
    };
    input.error(format!("expected a token, a rule or a group{advice}"))
}
