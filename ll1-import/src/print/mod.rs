//! Writes a draft as Rust.

mod comments;
mod patterns;
mod remarks;
mod unique;

use std::collections::{HashMap, HashSet};

use crate::draft::{Arm, Draft, Lookahead, Placement, Rule, Symbol, Token, TokenKind};
use crate::source::Sources;
use crate::{names, regex};
use remarks::{Anchor, Remarks};

/// The columns of a line, as rustfmt counts them by default.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// The whole file, with the comments and notes.
pub fn file(draft: &Draft, sources: &Sources) -> String {
    let mut printer = Printer::new(draft, Remarks::new(draft, sources));
    let files = Vec::from_iter(sources.iter().map(|(_, source)| source.name())).join(", ");
    printer.comment(0, &format!("Imported from {files} by `ll1 import`."));
    printer.blank_line();
    printer.remarks(0, Anchor::Head);
    printer.blank_line();
    printer.line(0, "ll1::grammar! {");
    printer.items();
    printer.text.trim_end().to_owned() + "\n}\n"
}

/// The inside of the `grammar!` call, without comments.
pub fn body(draft: &Draft) -> String {
    let mut printer = Printer::new(draft, Remarks::default());
    printer.items();
    printer.text
}

struct Printer<'a> {
    draft: &'a Draft,
    remarks: Remarks,
    /// How each symbol is written in a pattern.
    spellings: HashMap<Symbol, String>,
    used: HashSet<&'a Symbol>,
    text: String,
}

impl<'a> Printer<'a> {
    fn new(draft: &'a Draft, remarks: Remarks) -> Self {
        let used: HashSet<&Symbol> = draft.rules.iter().flat_map(Rule::symbols).collect();
        let mut spellings = unique::names(draft);
        spellings.insert(Symbol::Eof, "EOF".to_owned());
        for token in &draft.tokens {
            if let (TokenKind::Literal(text), true) = (&token.kind, used.contains(&token.symbol()))
            {
                spellings.insert(token.symbol(), string(text));
            }
        }
        Self { draft, remarks, spellings, used, text: String::new() }
    }

    fn items(&mut self) {
        let draft = self.draft;
        self.remarks(1, Anchor::Struct);
        if draft.ignore_case {
            self.line(1, "#[ignore_case]");
        }
        self.line(1, &format!("pub struct {};", names::grammar(&draft.name)));
        for (index, rule) in draft.rules.iter().enumerate() {
            self.blank_line();
            self.rule(index, rule);
        }
        self.blank_line();
        for (index, token) in draft.tokens.iter().enumerate() {
            self.token(index, token);
        }
        self.contextual();
        self.remarks_apart(1, Anchor::End);
    }

    fn rule(&mut self, index: usize, rule: &Rule) {
        self.remarks(1, Anchor::Rule(index));
        if let Some(purpose) = &rule.purpose {
            self.comment(1, purpose);
        }
        let lookahead = match rule.attributes.lookahead {
            Lookahead::One => None,
            Lookahead::Tokens(count) => Some(format!("lookahead({count})")),
            Lookahead::Unbounded => Some("lookahead".to_owned()),
            Lookahead::PreferFirst => Some("prefer_first".to_owned()),
        };
        let allow = rule.attributes.allows_unused.then_some("allow(unused)");
        let rewrite = rule.attributes.rewrite.then_some("rewrite");
        for attribute in [allow, rewrite, lookahead.as_deref()].into_iter().flatten() {
            self.line(1, &format!("#[{attribute}]"));
        }

        let visibility = if rule.is_start { "pub " } else { "" };
        let head = format!("{visibility}rule {} {{", self.spellings[&rule.symbol()]);
        let arms: Vec<Vec<String>> = rule.arms.iter().map(|arm| self.arm(arm)).collect();
        let is_bare = |(number, arm): (usize, &Arm)| {
            arm.label.is_none() && !self.remarks.has(Anchor::Arm(index, number))
        };
        let are_bare = rule.arms.iter().enumerate().all(is_bare);
        let are_words = rule.arms.iter().all(|arm| arm.pattern.items().len() <= 1);
        let in_a_row = Vec::from_iter(arms.iter().map(|words| words.join(" ")));
        let whole = format!("{head} {} }}", in_a_row.join(", "));
        if are_bare && (are_words || arms.len() == 1) && fits(1, &whole) {
            return self.line(1, &whole);
        }
        self.line(1, &head);
        if are_bare
            && rule.arms.iter().all(|it| it.pattern.leaf().is_some_and(|it| it.rule().is_none()))
        {
            self.wrapped([2, 2], in_a_row.into_iter().map(|arm| arm + ","));
        } else {
            for (number, (arm, mut words)) in rule.arms.iter().zip(arms).enumerate() {
                words.last_mut().into_iter().for_each(|last| last.push(','));
                self.commented(2, Anchor::Arm(index, number), arm.label.as_deref(), words);
            }
        }
        self.line(1, "}");
    }

    /// The pieces of an arm, between which a line may break.
    fn arm(&self, arm: &Arm) -> Vec<String> {
        let operator = arm.operator.map(|it| format!("#[{}({})]", it.fixity.name(), it.level));
        let words = patterns::words(&arm.pattern, arm.operator.is_some(), &self.spellings);
        operator.into_iter().chain(words).collect()
    }

    fn token(&mut self, index: usize, token: &Token) {
        let symbol = token.symbol();
        let is_used = self.used.contains(&symbol);
        let name = self.spellings.get(&symbol).cloned().unwrap_or_default();
        let (head, regex) = match &token.kind {
            TokenKind::Fragment => return self.unlisted(index, &token.name),
            TokenKind::Literal(_) if is_used => return self.unlisted(index, &name),
            TokenKind::Literal(text) => {
                (format!("token {name} = "), &regex::literal(text, self.draft.ignore_case))
            }
            TokenKind::Regex(regex) => (format!("token {name} = "), regex),
            TokenKind::Skip { regex, is_named: true } => (format!("skip {name} = "), regex),
            TokenKind::Skip { regex, .. } => ("skip ".to_owned(), regex),
        };
        // A token that no rule uses still keeps its text from the others.
        let allow = if is_used || matches!(token.kind, TokenKind::Skip { .. }) {
            ""
        } else {
            "#[allow(unused)] "
        };
        let raw = if token.placement == Placement::Raw { "#[raw] " } else { "" };
        let line = format!("{allow}{raw}{head}{};", raw_string(&regex::print(regex)));
        self.commented(1, Anchor::Token(index), None, vec![line]);
    }

    /// The comments of a token that has no line of its own.
    fn unlisted(&mut self, index: usize, name: &str) {
        self.remarks_apart(1, Anchor::Token(index));
        if let Some(trailing) = self.remarks.trailing(Anchor::Token(index)) {
            self.comment(1, &format!("{name}: {trailing}"));
        }
    }

    fn contextual(&mut self) {
        let is_listed = |token: &&Token| {
            token.placement == Placement::Contextual && token.kind != TokenKind::Fragment
        };
        let names = self
            .draft
            .tokens
            .iter()
            .filter(is_listed)
            .map(|it| self.spellings[&it.symbol()].clone());
        let mut words = Vec::from_iter(["contextual".to_owned()].into_iter().chain(names));
        if let [_, .., last] = &mut words[..] {
            last.push(';');
            self.blank_line();
            self.wrapped([1, 2], words);
        }
    }

    /// Writes `words` with the remarks of `anchor`, one of which may follow them on their line.
    fn commented(&mut self, depth: usize, anchor: Anchor, label: Option<&str>, words: Vec<String>) {
        self.remarks_apart(depth, anchor);
        let trailing = self.remarks.trailing(anchor);
        let trailing = Vec::from_iter(label.into_iter().chain(trailing.as_deref())).join(": ");
        let line = format!("{} // {}", words.join(" "), comments::harmless(&trailing));
        if !trailing.is_empty() {
            if fits(depth, &line) {
                return self.line(depth, &line);
            }
            self.comment(depth, &trailing);
        }
        self.wrapped([depth, depth + 1], words);
    }

    /// The remarks of a token stand apart from the token before it.
    fn remarks_apart(&mut self, depth: usize, anchor: Anchor) {
        if depth == 1 && self.remarks.has_above(anchor) {
            self.blank_line();
        }
        self.remarks(depth, anchor);
    }

    fn remarks(&mut self, depth: usize, anchor: Anchor) {
        for line in self.remarks.above(anchor) {
            match line {
                Some(line) => self.comment(depth, &line),
                None => self.blank_line(),
            }
        }
    }

    /// Fills lines with `words`. The first line has the first depth, and the others the second.
    fn wrapped(&mut self, [mut depth, later]: [usize; 2], words: impl IntoIterator<Item = String>) {
        let mut line = String::new();
        for word in words {
            if !line.is_empty() && !fits(depth, &format!("{line} {word}")) {
                self.line(depth, &std::mem::take(&mut line));
                depth = later;
            }
            line += if line.is_empty() { "" } else { " " };
            line += &word;
        }
        self.line(depth, &line);
    }

    fn comment(&mut self, depth: usize, text: &str) {
        self.line(depth, format!("// {}", comments::harmless(text)).trim_end());
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.text += &format!("{}{text}\n", INDENT.repeat(depth));
    }

    fn blank_line(&mut self) {
        if !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }
}

fn fits(depth: usize, line: &str) -> bool {
    depth * INDENT.len() + line.chars().count() <= WIDTH
}

fn string(text: &str) -> String {
    format!("{text:?}")
}

fn raw_string(text: &str) -> String {
    let hashes_after_quotes =
        text.split('"').skip(1).map(|it| it.len() - it.trim_start_matches('#').len());
    match hashes_after_quotes.max() {
        None => format!("r\"{text}\""),
        Some(most @ ..4) => format!("r{0}\"{text}\"{0}", "#".repeat(most + 1)),
        Some(_) => string(text),
    }
}
