//! Checks the names in rules, once for each declaration, however many copies of it there will be.

use proc_macro2::Ident;
use syn::LitStr;

use super::built_in::BuiltIn;
use super::resolver::{DeclarationId, Meaning, Resolver};
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::{PatternForm, PatternSyntax, RuleItem, TokenName, spelling};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, HashSet, PushAll, sort_by_key};
use crate::written::{Placement, TerminalId};

/// Looking for the nearest name takes time in proportion to all names, so only this many are made.
const COMPARISONS: usize = 20_000;
/// What other tools call `EOF`.
const NAMES_FOR_THE_END: [&str; 6] = ["END", "EOI", "END_OF_INPUT", "ENDMARKER", "eof", "eoi"];

impl Resolver<'_> {
    pub(super) fn declare_rules(&mut self) {
        for (id, rule) in (0..).map(DeclarationId).zip(&self.file.items.rules) {
            self.declare(&rule.name, Meaning::Rule(id));
            for (index, parameter) in rule.parameters.iter().enumerate() {
                if rule.parameter(parameter) != Some(index) {
                    self.error(parameter.span(), format!("`{parameter}` is defined twice"));
                }
            }
        }
    }

    pub(super) fn check_names(&mut self) {
        let mut uses = Graph::<DeclarationId>::default();
        let mut used_tokens = HashSet::default();
        // One error is enough for a name that is missing in many places.
        let mut reported = HashSet::default();
        for rule in &self.file.items.rules {
            let mut used_rules = Vec::new();
            rule.walk(|pattern| match self.check_pattern(pattern, rule, &mut reported) {
                Some(Meaning::Rule(id)) => used_rules.push(id),
                Some(Meaning::Token(id)) => drop(used_tokens.insert(id)),
                None => {}
            });
            uses.push(used_rules);
        }
        self.warn_of_unused_rules(&uses);
        self.warn_of_unused_tokens(&used_tokens);
    }

    /// What `pattern` refers to, if anything.
    fn check_pattern(
        &mut self,
        pattern: &PatternSyntax,
        rule: &RuleItem,
        reported: &mut HashSet<String>,
    ) -> Option<Meaning> {
        let (name, given) = match &pattern.kind {
            PatternForm::Literal(literal) => {
                let id = self.literal(literal);
                if id.is_none() && reported.insert(format!("{:?}", literal.value())) {
                    self.missing_literal(literal);
                }
                return id.map(Meaning::Token);
            }
            PatternForm::Name(name) if rule.parameter(name).is_some() => return None,
            PatternForm::Name(name) => (name, 0),
            PatternForm::Apply(name, arguments) => (name, arguments.len()),
            _ => return None,
        };
        let built_in = self.built_in(name).filter(|_| given > 0);
        let meaning = self.meaning_in_pattern(name).filter(|_| built_in.is_none());
        let parameters: Vec<String> = match (built_in, meaning) {
            _ if rule.parameter(name).is_some() => Vec::new(),
            (Some(built_in), _) => {
                built_in.parameters().iter().map(ToString::to_string).collect_vec()
            }
            (_, Some(Meaning::Rule(id))) => {
                self.declaration(id).parameters.iter().map(spelling).collect_vec()
            }
            (_, Some(Meaning::Token(id))) => {
                if self.grammar.terminals[id].placement == Placement::Skip {
                    let message = format!("`{name}` is skipped, so no rule can see it");
                    let help = format!("to use it in rules, declare it as `token {name}`");
                    self.diagnostics.push(Diagnostic::error(name.span(), message).help(help));
                }
                Vec::new()
            }
            (None, None) => {
                if reported.insert(spelling(name)) {
                    self.undefined(name, &rule.parameters);
                }
                return None;
            }
        };
        if parameters.len() != given {
            let message = match parameters.len() {
                0 => format!("`{name}` takes no arguments"),
                1 => format!("`{name}` takes one argument, as in `{name}<{}>`", parameters[0]),
                count => format!(
                    "`{name}` takes {count} arguments, as in `{name}<{}>`",
                    parameters.join(", ")
                ),
            };
            self.error(self.file.origins[pattern.origin].place, message);
        }
        meaning
    }

    pub(super) fn undefined(&mut self, name: &Ident, parameters: &[Ident]) {
        let word = spelling(name);
        let items = &self.file.items;
        let lexer_is_broken = items.lexers.iter().any(|lexer| lexer.is_broken)
            || items.unread.iter().any(|word| word == "lexer" || word == "tokens");
        if items.unread.contains(&word) || lexer_is_broken {
            return;
        }
        let mut known: Vec<String> = Vec::new();
        if self.diagnostics.len() * self.names.len() < COMPARISONS {
            known.push_all(self.names.keys().cloned().chain(parameters.iter().map(spelling)));
            sort_by_key(&mut known, String::clone);
            known.push_all(BuiltIn::ALL.iter().map(|entry| entry.0.to_owned()));
        }
        let help = match (BuiltIn::named(&word), nearest(&word, known.iter().map(String::as_str))) {
            (Some(built_in), _) => {
                format!("the built-in is written `{word}<{}>`", built_in.parameters().join(", "))
            }
            _ if word == "EOF" => "`EOF` is no token, and can only stand in a pattern".to_owned(),
            _ if NAMES_FOR_THE_END.contains(&word.as_str()) => {
                "the end of the input is written `EOF`".to_owned()
            }
            (_, Some(other)) => format!("did you mean `{other}`?"),
            _ if word.contains(char::is_lowercase) => {
                format!(
                    "define it with `rule {name} {{ ... }}`, or write `\"{word}\"` for the text itself"
                )
            }
            _ if items.lexers.is_empty() => format!("declare it with `token {name} = r\"regex\";`"),
            _ => format!(
                "add `{name} = YourEnum::Variant` to the `{}` block",
                items.lexers[0].keyword
            ),
        };
        let error = Diagnostic::error(name.span(), format!("there is no rule or token `{name}`"));
        self.diagnostics.push(error.help(help));
    }

    pub(super) fn missing_literal(&mut self, literal: &LitStr) {
        if self.file.items.lexers.iter().all(|lexer| !lexer.is_broken) {
            let text = format!("{:?}", literal.value());
            let block = self.file.items.lexers.first().map(|lexer| lexer.keyword.to_string());
            let message = format!("`{text}` is not in the `{}` block", block.unwrap_or_default());
            let error = Diagnostic::error(literal.span(), message);
            self.diagnostics.push(error.help(format!("add `{text} = YourEnum::Variant` to it")));
        }
    }

    fn warn_of_unused_rules(&mut self, uses: &Graph<DeclarationId>) {
        let rules = &self.file.items.rules;
        let is_root = |&id: &DeclarationId| {
            let rule = self.declaration(id);
            !rule.visibility.is_empty() || rule.attributes.allows_unused
        };
        let is_used = graph::reachable(uses, uses.ids().filter(is_root));
        for (rule, _) in rules.iter().zip(is_used.iter()).filter(|(_, is_used)| !**is_used) {
            let message =
                format!("the rule `{}` is never used: no `pub rule` leads to it", rule.name);
            self.warn_unused(&rule.attributes, rule.name.span(), message);
        }
    }

    fn warn_of_unused_tokens(&mut self, used: &HashSet<TerminalId>) {
        let items = &self.file.items;
        let declared = items
            .regexes
            .iter()
            .filter(|item| !item.is_skip)
            .filter_map(|item| Some((self.meaning(item.name.as_ref()?), &item.attributes)));
        let scanned = items.scanners.iter().flat_map(|scanner| &scanner.tokens);
        let declared =
            declared.chain(scanned.map(|(attributes, name)| (self.meaning(name), attributes)));
        let mapped =
            items.lexers.iter().flat_map(|lexer| &lexer.entries).map(|entry| match &entry.key {
                TokenName::Literal(literal) => {
                    (self.literal(literal).map(Meaning::Token), &entry.attributes)
                }
                TokenName::Name(name) => (self.meaning(name), &entry.attributes),
            });
        let allowed = items.lexers.iter().any(|lexer| lexer.attributes.allows_unused);
        for (meaning, attributes) in declared.chain(mapped).collect_vec() {
            let Some(Meaning::Token(id)) = meaning else { continue };
            let terminal = &self.grammar.terminals[id];
            if !allowed && !used.contains(&id) && terminal.soft.is_none() {
                let span = terminal.span;
                let message = format!("the token `{}` is never used", terminal.name);
                self.warn_unused(attributes, span, message);
            }
        }
    }
}
