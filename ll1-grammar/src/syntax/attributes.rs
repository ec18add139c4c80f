//! The attributes of a grammar, and where each may stand.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::Token;
use syn::parse::ParseStream;

use super::arguments::{crate_path, number, rust_type, text};
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, Place, nearest};
use crate::rust::tokens::{flatten, is_punct, is_word};
use crate::util::{CollectVec, PushAll};
use crate::written::{Fixity, Operator, Search};

#[derive(Default)]
pub struct Attributes {
    pub docs: Vec<TokenStream>,
    /// `allow` and its kin, for the code that is generated from the item.
    pub lints: Vec<TokenStream>,
    /// On the struct: all the attributes that are not ll1's.
    pub foreign: Vec<TokenStream>,
    pub allows_unused: bool,
    pub allows_lost_input: bool,
    pub label: Option<String>,
    pub rewrite: Option<Place>,
    pub greedy: Option<Place>,
    pub lookahead: Option<(u8, Place)>,
    /// `#[lookahead]` with no number.
    pub unbounded_lookahead: Option<Place>,
    pub prefer_first: Option<Place>,
    pub operator: Option<(Operator, Place)>,
    pub recover: Option<Place>,
    pub raw: Option<Place>,
    pub ignore_case: Option<Place>,
    pub partial: Option<Place>,
    pub error_type: Option<TokenStream>,
    pub max_depth: Option<usize>,
    pub crate_path: Option<TokenStream>,
}

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Struct,
    Rule,
    /// A `token` item.
    Regex,
    /// A token in a block.
    Token,
    /// An item that is neither a rule nor a `token`.
    OtherItem,
    Arm,
    PatternItem,
}

/// How one of ll1's attributes is used.
struct Usage {
    /// Where it may stand.
    sites: &'static [Site],
    /// The same, in words for a message.
    words: &'static str,
    example: String,
}

/// `None` if the attribute `name` is not ll1's.
fn usage(name: &str) -> Option<Usage> {
    let (sites, words, arguments): (&[Site], _, _) = match name {
        "label" => {
            (&[Site::Rule, Site::Regex, Site::Token], "a rule or a token", " = \"an expression\"")
        }
        "raw" => (&[Site::Regex], "a `token` item", ""),
        "rewrite" => (&[Site::Rule, Site::Struct], "a rule or the struct", ""),
        "greedy" => {
            (&[Site::Rule, Site::Arm, Site::PatternItem], "a rule, or a `?`, `*`, `+` or list", "")
        }
        "lookahead" => (&[Site::Rule, Site::Struct], "a rule or the struct", "(2)"),
        "prefer_first" => (&[Site::Rule, Site::Struct], "a rule or the struct", ""),
        "recover" => (&[Site::Arm], "the arm `_ => value`", ""),
        "ignore_case" => (&[Site::Struct], "the struct", ""),
        "partial" => (&[Site::Rule], "a `pub rule`", ""),
        "error_type" => (&[Site::Struct], "the struct", "(MyError)"),
        "max_depth" => (&[Site::Struct], "the struct", "(1000)"),
        "ll1" => (&[Site::Struct], "the struct", "(crate = path)"),
        _ if Fixity::named(name).is_some() => (&[Site::Arm], "an arm", "(1)"),
        _ => return None,
    };
    Some(Usage { sites, words, example: format!("#[{name}{arguments}]") })
}

/// The names that an unknown attribute may be a misspelling of.
const NAMES: [&str; 17] = [
    "raw",
    "label",
    "rewrite",
    "greedy",
    "lookahead",
    "prefer_first",
    "left",
    "right",
    "nonassoc",
    "prefix",
    "postfix",
    "recover",
    "ignore_case",
    "max_depth",
    "partial",
    "error_type",
    "allow",
];

/// The name of the warning that the parser refuses an input which the rules match.
const LOST_INPUT: &str = "lost_input";

impl Reader<'_> {
    pub(super) fn attributes(
        &mut self,
        input: ParseStream<'_>,
        site: Site,
    ) -> syn::Result<Attributes> {
        let mut attributes = Attributes::default();
        let mut seen = Vec::new();
        while input.peek(Token![#]) {
            let hash: Token![#] = input.parse()?;
            let group = match input.parse()? {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => group,
                _ => {
                    return Err(syn::Error::new(
                        hash.span,
                        "expected an attribute, as in `#[greedy]`",
                    ));
                }
            };
            let place = Place { first: hash.span, last: group.span() };
            let tokens = flatten(group.stream());
            let whole = quote!(#hash #group);
            if let Err(error) = attributes.add(&tokens, whole, place, site, &mut seen) {
                self.diagnostics.push(*error);
            }
        }
        Ok(attributes)
    }
}

impl Attributes {
    fn add(
        &mut self,
        tokens: &[TokenTree],
        whole: TokenStream,
        place: Place,
        site: Site,
        seen: &mut Vec<String>,
    ) -> Result<(), Box<Diagnostic>> {
        let is_path =
            |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':');
        let (path, arguments) = tokens.split_at(tokens.iter().take_while(is_path).count());
        let name: String = path.iter().map(ToString::to_string).collect();
        // Several derive macros have a `#[partial(..)]` of their own.
        let is_for_derive = name == "partial" && site == Site::Struct && !arguments.is_empty();
        let Some(Usage { sites, words, example }) = usage(&name).filter(|_| !is_for_derive) else {
            return self.add_foreign(&name, arguments, whole, place, site);
        };
        let error = |message: String| Box::new(Diagnostic::error(place, message));
        if !sites.contains(&site) {
            return Err(error(format!("`#[{name}]` cannot stand here: it belongs on {words}")));
        } else if seen.contains(&name) {
            let help = match name.as_str() {
                "lookahead" => {
                    "keep the one without a number, or else the one with the highest; a rule with \
                     `#[prefer_first]` needs none"
                }
                _ => "remove one of them",
            };
            return Err(error(format!("`#[{name}]` is given twice")).help(help).into());
        }
        seen.push(name.clone());

        let malformed =
            |wants: &str| error(format!("`#[{name}]` takes {wants}, as in `{example}`"));
        let flag = || match arguments {
            [] => Ok(Some(place)),
            _ => Err(error(format!("`#[{name}]` takes no arguments"))),
        };
        if let Some(fixity) = Fixity::named(&name) {
            if self.operator.is_some() {
                return Err(error("an arm can have only one precedence attribute".to_owned()));
            }
            let level = number(arguments, 0..=u32::MAX);
            // The arm stays an operator, so that a slip here does not bring back the conflicts.
            self.operator = Some((Operator { fixity, level: level.unwrap_or(0) }, place));
            return level.map(drop).ok_or_else(|| malformed("a level, where higher binds tighter"));
        }
        match name.as_str() {
            "rewrite" => self.rewrite = flag()?,
            "raw" => self.raw = flag()?,
            "greedy" => self.greedy = flag()?,
            "ignore_case" => self.ignore_case = flag()?,
            "recover" => self.recover = flag()?,
            "partial" => self.partial = flag()?,
            "error_type" => {
                self.error_type = Some(rust_type(arguments).ok_or_else(|| malformed("a type"))?)
            }
            "label" => {
                self.label = Some(
                    text(arguments)
                        .filter(|label| !label.is_empty())
                        .ok_or_else(|| malformed("some words"))?,
                )
            }
            "ll1" => {
                self.crate_path = Some(
                    crate_path(arguments)
                        .ok_or_else(|| malformed("the path of the `ll1` crate"))?,
                )
            }
            "prefer_first" => self.prefer_first = flag()?,
            "lookahead" if arguments.is_empty() => self.unbounded_lookahead = Some(place),
            "lookahead" if site == Site::Struct => {
                // It stays in force, so that a slip here does not bring back the conflicts.
                self.unbounded_lookahead = Some(place);
                let message = "on the struct, `#[lookahead]` takes no number".to_owned();
                return Err(error(message)
                    .help("leave it out, or move the attribute to a rule")
                    .into());
            }
            "lookahead" => {
                let tokens = number(arguments, 2..=4);
                // The most, so that a slip here does not bring back the conflicts.
                self.lookahead = Some((tokens.unwrap_or(4), place));
                tokens.ok_or_else(|| malformed("no number, or a number of tokens from 2 to 4"))?;
            }
            "max_depth" => {
                let depth = number(arguments, 1..=usize::MAX);
                self.max_depth = Some(depth.ok_or_else(|| malformed("a number above 0"))?);
            }
            _ => {
                debug_assert!(false, "`usage` knows `#[{name}]`, but nothing reads it");
            }
        }
        Ok(())
    }

    fn add_foreign(
        &mut self,
        name: &str,
        arguments: &[TokenTree],
        whole: TokenStream,
        place: Place,
        site: Site,
    ) -> Result<(), Box<Diagnostic>> {
        match (name, arguments) {
            ("doc", _) => self.docs.push(whole.clone()),
            ("allow" | "expect", [TokenTree::Group(lints)]) => {
                let lints: Vec<TokenTree> = lints.stream().into_iter().collect_vec();
                let has = |name: &str| lints.iter().any(|lint| is_word(Some(lint), name));
                self.allows_unused |= has("unused") || has("dead_code") || has("warnings");
                self.allows_lost_input |= has(LOST_INPUT) || has("warnings");
                // rustc would warn of a lint that it does not know.
                let mut others = TokenStream::new();
                for lint in lints.split_inclusive(|token| is_punct(token, ',')) {
                    if !is_word(lint.first(), LOST_INPUT) {
                        others.extend(lint.iter().cloned());
                    }
                }
                if others.is_empty() || others.to_string().starts_with("reason") {
                    return Ok(());
                }
                // Much code comes of one item, and not all of it would meet an expectation.
                self.lints.push(quote!(#[allow(#others)]));
                if has(LOST_INPUT) {
                    self.foreign.push(quote!(#[allow(#others)]));
                    return Ok(());
                }
            }
            ("warn" | "deny" | "forbid", _) => self.lints.push(whole.clone()),
            _ if site == Site::Struct => {}
            ("cfg" | "cfg_attr", _) => {
                let error =
                    Diagnostic::error(place, format!("`#[{name}]` does not work inside a grammar"));
                return Err(error.help("put it on the whole `grammar!` call").into());
            }
            _ => {
                let mut error = Diagnostic::error(place, format!("unknown attribute `#[{name}]`"));
                error.helps.push_all(
                    nearest(name, NAMES).map(|name| format!("did you mean `#[{name}]`?")),
                );
                return Err(error.into());
            }
        }
        self.foreign.push(whole);
        Ok(())
    }

    /// `#[prefer_first]` allows all that `#[lookahead]` does, so it counts if both are there.
    pub fn search(&self) -> Option<(Search, Place)> {
        let prefers = self.prefer_first.map(|place| (Search::PreferFirst, place));
        prefers.or(self.unbounded_lookahead.map(|place| (Search::Lookahead, place)))
    }

    /// The text of the doc comments.
    pub fn doc_text(&self) -> String {
        let line = |doc: &TokenStream| match doc.clone().into_iter().last()? {
            TokenTree::Group(group) => text(flatten(group.stream()).get(1..)?),
            _ => None,
        };
        let lines = self.docs.iter().filter_map(line).map(|line| line.trim().to_owned());
        lines.collect_vec().join("\n")
    }
}
