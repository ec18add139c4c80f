//! Reads the struct and the items after it.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;
use syn::parse::{Parse, ParseStream, Parser};

use super::attributes::{Attributes, Site};
use super::places::token_name;
use super::reader::{Reader, expect, keyword, name, semicolon};
use super::split;
use super::tree::{
    File, Items, LexerEntry, LexerItem, MistakenItem, RegexItem, RuleItem, SoftItem, spelling,
};
use crate::diagnostic::{Diagnostic, nearest, too_large_message};
use crate::limits;
use crate::rust::{
    self,
    tokens::{is_group, is_word},
};
use crate::util::{CollectVec, PushAll};

/// The words with which the items after the struct start.
const ITEMS: [&str; 10] = [
    "rule",
    "token",
    "skip",
    "lexer",
    "tokens",
    "soft",
    "contextual",
    "layout",
    "scanner",
    "mistaken",
];

impl Reader<'_> {
    pub(super) fn file(mut self, tokens: TokenStream) -> Option<File> {
        if let Some(span) = rust::too_deep(&tokens) {
            let excess = format!("brackets nest more than {} deep", rust::DEEPEST);
            self.diagnostics.push(Diagnostic::too_large(span, excess));
            return None;
        }
        let mut chunks = split::items(tokens).into_iter();
        let first = chunks.next().unwrap_or_default();
        if !is_word(first.get(split::preamble_len(&first)), "struct") {
            let place = first.first().map_or_else(Span::call_site, TokenTree::span);
            let error = Diagnostic::error(place, "a grammar starts with a struct");
            let help = "write `pub struct Parser;` first: the parser becomes its methods";
            self.diagnostics.push(error.help(help));
            return None;
        }
        let (attributes, item) = self.parse(&first, Self::structure)?;

        let mut items = Items::default();
        for chunk in chunks {
            if self.item(&chunk, &mut items).is_none() {
                let words = chunk.iter().filter_map(|token| match token {
                    TokenTree::Ident(word) => Some(spelling(word)),
                    _ => None,
                });
                items.unread.push_all(words);
            }
        }
        Some(File { item, attributes, items, origins: self.origins })
    }

    /// Runs `read` on all of `tokens`, and reports its error.
    pub(super) fn parse<T>(
        &mut self,
        tokens: &[TokenTree],
        read: impl FnOnce(&mut Self, ParseStream<'_>) -> syn::Result<T>,
    ) -> Option<T> {
        let parser = |input: ParseStream<'_>| read(self, input);
        let error = match parser.parse2(tokens.iter().cloned().collect()) {
            Ok(value) => return Some(value),
            Err(error) => Diagnostic::from(error),
        };
        // syn would blame the whole macro call for an item that ends too early.
        let blamed = error.place.first;
        let call = Span::call_site();
        self.diagnostics.push(match tokens.last() {
            Some(last) if (blamed.start(), blamed.end()) == (call.start(), call.end()) => {
                Diagnostic::error(last.span(), format!("{} after this", error.message))
            }
            _ => error,
        });
        None
    }

    fn structure(&mut self, input: ParseStream<'_>) -> syn::Result<(Attributes, syn::ItemStruct)> {
        let attributes = self.attributes(input, Site::Struct)?;
        let foreign = &attributes.foreign;
        let rest = rust::keep_fragments_whole(input.parse()?);
        let tokens: Vec<TokenTree> = quote!(#(#foreign)* #rest).into_iter().collect_vec();
        rust::check_nesting(&tokens)?;
        Ok((attributes, syn::parse2(tokens.into_iter().collect())?))
    }

    fn item(&mut self, tokens: &[TokenTree], items: &mut Items) -> Option<()> {
        let keyword = tokens.get(split::preamble_len(tokens)).or(tokens.last())?;
        match keyword.to_string().as_str() {
            "rule" => items.rules.push(self.rule(tokens)?),
            word @ ("token" | "skip") => {
                let site = if word == "token" { Site::Regex } else { Site::OtherItem };
                items.regexes.push(self.parse(tokens, |reader, input| reader.regex(input, site))?);
            }
            "soft" => items.softs.push(self.parse(tokens, Self::soft)?),
            "mistaken" => items.mistaken.push(self.parse(tokens, Self::mistaken)?),
            "lexer" | "tokens" => items.lexers.push(self.lexer(tokens)?),
            "contextual" => items.contextual.push_all(self.parse(tokens, Self::contextual)?),
            "layout" => items.layouts.push(self.parse(tokens, Self::layout)?),
            "scanner" => items.scanners.push(self.scanner(tokens)?),
            word => {
                let message = "expected an item, such as `rule`, `token` or `skip`";
                let help = match nearest(word, ITEMS) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None if ["use", "fn", "struct", "enum", "impl", "type", "const"]
                        .contains(&word) =>
                    {
                        "Rust items other than the first struct go outside `grammar!`".to_owned()
                    }
                    None => "a rule is written `rule name -> Type { pattern => action, ... }`"
                        .to_owned(),
                };
                self.diagnostics.push(Diagnostic::error(keyword.span(), message).help(help));
                return None;
            }
        }
        Some(())
    }

    fn regex(&mut self, input: ParseStream<'_>, site: Site) -> syn::Result<RegexItem> {
        let attributes = self.attributes(input, site)?;
        let mut name = None;
        let is_skip = keyword(input)? == "skip";
        if !is_skip || input.peek(syn::Ident) && input.peek2(Token![=]) {
            name = Some(expect::<Ident>(input, "a name, as in `token NUMBER = r\"[0-9]+\";`")?);
            input.parse::<Token![=]>()?;
        }
        let regex = expect(input, "a regex in a string, such as `r\"[0-9]+\"`")?;
        let mut item =
            RegexItem { attributes, is_skip, name, regex, not_before: None, extend: None };
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.peek(Token![;]) {
            let word = input.cursor().ident().map(|(word, _)| word.to_string());
            let is_extend = match word.as_deref() {
                Some("extend") if item.extend.is_none() => true,
                Some("not_before") if item.not_before.is_none() => false,
                Some(word @ ("extend" | "not_before")) => {
                    return Err(input.error(format!("`{word}` is given twice")));
                }
                _ => {
                    return Err(
                        input.error("expected `extend = callback` or `not_before = r\"regex\"`")
                    );
                }
            };
            input.parse::<Ident>()?;
            input.parse::<Token![=]>()?;
            if is_extend {
                item.extend = Some(rust::parse_as_tokens(input, syn::Expr::parse)?);
            } else {
                item.not_before = Some(expect(input, "a regex in a string")?);
            }
        }
        semicolon(input)?;
        Ok(item)
    }

    fn soft(&mut self, input: ParseStream<'_>) -> syn::Result<SoftItem> {
        let attributes = self.attributes(input, Site::OtherItem)?;
        keyword(input)?;
        let mut keywords = vec![expect(input, "a keyword, as in `soft \"from\" \"as\" = IDENT;`")?];
        while let Some(keyword) = input.parse()? {
            keywords.push(keyword);
        }
        expect::<Token![=]>(input, "another keyword or `=`")?;
        let name = expect(input, "the name of the token that the keywords may also be")?;
        semicolon(input)?;
        Ok(SoftItem { attributes, keywords, name })
    }

    fn mistaken(&mut self, input: ParseStream<'_>) -> syn::Result<MistakenItem> {
        self.attributes(input, Site::OtherItem)?;
        keyword(input)?;
        let example = "as in `mistaken \"!=\" \"<>\" for \"~=\";`";
        let mut spellings = vec![expect(input, &format!("a wrong spelling in quotes, {example}"))?];
        while let Some(spelling) = input.parse()? {
            spellings.push(spelling);
        }
        expect::<Token![for]>(input, &format!("another spelling or `for`, {example}"))?;
        let right = expect(input, &format!("the right token in quotes, {example}"))?;
        semicolon(input)?;
        Ok(MistakenItem { spellings, right })
    }

    fn lexer(&mut self, tokens: &[TokenTree]) -> Option<LexerItem> {
        let (head, body) = self.cut_body(tokens, "the tokens, as in `{ \"+\" = Token::Plus }`")?;
        let (attributes, keyword, ty) = self.parse(head, |reader, input| {
            let attributes = reader.attributes(input, Site::OtherItem)?;
            Ok((attributes, keyword(input)?, rust::parse_as_tokens(input, syn::Type::parse)?))
        })?;
        let mut entries = Vec::new();
        let read = self.parse(body, |reader, input| {
            let content;
            syn::braced!(content in input);
            while !content.is_empty() {
                entries.push(reader.lexer_entry(&content)?);
                if !content.is_empty() {
                    content.parse::<Token![,]>()?;
                }
            }
            Ok(())
        });
        Some(LexerItem { attributes, keyword, ty, entries, is_broken: read.is_none() })
    }

    fn lexer_entry(&mut self, input: ParseStream<'_>) -> syn::Result<LexerEntry> {
        let attributes = self.attributes(input, Site::Token)?;
        let key = token_name(input, "a literal or a name, as in `\"+\" = Token::Plus`")?;
        if input.peek(Token![=>]) {
            return Err(input.error("expected `=`, as in `\"+\" = Token::Plus`"));
        }
        input.parse::<Token![=]>()?;
        Ok(LexerEntry { attributes, key, pattern: input.parse()? })
    }

    fn rule(&mut self, tokens: &[TokenTree]) -> Option<RuleItem> {
        let (head, body) = self.cut_body(tokens, "the arms, as in `rule name { \"a\" b, c }`")?;
        let mut rule = self.parse(head, Self::rule_head)?;
        let read = self.parse(body, |reader, input| {
            let content;
            syn::braced!(content in input);
            reader.arms(&content, &mut rule)
        });
        rule.is_broken |= read.is_none();
        Some(rule)
    }

    fn rule_head(&mut self, input: ParseStream<'_>) -> syn::Result<RuleItem> {
        let attributes = self.attributes(input, Site::Rule)?;
        let visibility = input.parse::<syn::Visibility>()?.into_token_stream();
        keyword(input)?;
        let name = name(input)?;
        let mut parameters = Vec::new();
        if input.parse::<Option<Token![<]>>()?.is_some() {
            while parameters.is_empty() || !input.peek(Token![>]) {
                if input.peek(syn::Lifetime) {
                    return Err(input.error("a rule declares no lifetime: `'src` is always there"));
                }
                if parameters.len() == limits::PARAMETERS {
                    let excess = format!("a rule has more than {} parameters", limits::PARAMETERS);
                    return Err(input.error(too_large_message(excess)));
                }
                parameters.push(expect(input, "the name of a parameter")?);
                if !input.peek(Token![>]) {
                    expect::<Token![,]>(input, "`,` or `>`")?;
                }
            }
            input.parse::<Token![>]>()?;
        }
        let arrow: Option<Token![->]> = input.parse()?;
        let ty = arrow.map(|_| rust::parse_as_tokens(input, syn::Type::parse)).transpose()?;
        if !input.is_empty() {
            return Err(input.error("expected `-> Type` or the arms in braces"));
        }
        let origin = self.origin(name.span().into(), name.to_string());
        Ok(RuleItem {
            attributes,
            visibility,
            name,
            origin,
            parameters,
            ty,
            arms: Vec::new(),
            is_broken: false,
        })
    }

    /// An item's head, and its braces.
    pub(super) fn cut_body<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        content: &str,
    ) -> Option<(&'t [TokenTree], &'t [TokenTree])> {
        if is_group(tokens.last(), Delimiter::Brace) {
            return Some(tokens.split_at(tokens.len() - 1));
        }
        let keyword = split::preamble_len(tokens);
        let place = tokens.get(keyword + 1).or(tokens.last())?.span();
        self.diagnostics.push(Diagnostic::error(place, format!("expected braces with {content}")));
        None
    }
}
