//! Spells functions of branches and loops as Rust source.
//!
//! It is written as text, not tokens, because people will read and edit it.

use std::collections::{BTreeMap, BTreeSet};

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::table::Table;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::TerminalId;
use ll1_runtime::tables::{self, Decision, ForkId};

use super::identifiers;
use super::structure::{Block, Case, Statement, Test, continues};
use crate::escape;
use crate::view::{View, in_order};

const COLUMNS: usize = 100;
const INDENT: &str = "    ";

struct Writer<'a> {
    view: &'a View<'a>,
    table: &'a Table,
    variants: IndexVec<TerminalId, String>,
    stems: IndexVec<NonterminalId, String>,
    /// The nonterminals that need a `predict_` function.
    predicted: BTreeSet<NonterminalId>,
    text: String,
    depth: usize,
}

pub fn module(
    view: &View<'_>,
    table: &Table,
    functions: &BTreeMap<NonterminalId, Block>,
) -> String {
    let mut writer = Writer {
        view,
        table,
        variants: identifiers::variants(view.grammar),
        stems: identifiers::stems(view),
        predicted: BTreeSet::new(),
        text: String::new(),
        depth: 0,
    };
    writer.lines(&format!(
        "// A recursive-descent recogniser for the grammar `{}`, written by `ll1 eject`.\n\
         // It runs no actions and has no lexer. Deeply nested input can overflow the call stack.",
        view.grammar.name
    ));
    view.plain.starts.iter().for_each(|&start| writer.entry_point(start));
    writer.tokens();
    writer.lines("");
    writer.lines(include_str!("support.rs.in"));
    writer.depth = 1;
    writer.expect();
    for id in view.members.iter().flatten() {
        if let Some(body) = functions.get(id) {
            writer.function(*id, body);
        }
    }
    for id in std::mem::take(&mut writer.predicted) {
        writer.predictor(id);
    }
    writer.close();
    writer.text
}

impl Writer<'_> {
    fn entry_point(&mut self, id: NonterminalId) {
        let name = &self.view.names[id];
        let stem = &self.stems[id];
        self.lines(&format!(
            "
/// Checks that all of `tokens` are one `{name}`.
pub fn recognize_{stem}(tokens: &[Token]) -> Result<(), Error> {{
    let mut parser = Parser {{ tokens, position: 0 }};
    parser.parse_{stem}()?;
    if parser.position == tokens.len() {{ Ok(()) }} else {{ Err(parser.error(0)) }}
}}"
        ));
    }

    fn tokens(&mut self) {
        let grammar = self.view.grammar;
        self.lines("\n/// The grammar's tokens.\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]");
        self.open("pub enum Token");
        let is_seen = |&id: &TerminalId| id == TerminalId::END || grammar.is_for_rules(id);
        for id in in_order(&grammar.terminals.ids().filter(is_seen).collect()) {
            let doc = match id {
                TerminalId::END => "What the parser sees past the last token.".into(),
                _ => format!("`{}`", grammar.terminals[id].name),
            };
            self.lines(&format!("/// {doc}\n{},", self.variants[id]));
        }
        self.close();
        self.lines("");
        self.open("impl Token");
        self.lines("/// The token that the grammar spells as `name`, a literal with its quotes.");
        self.open("pub fn from_name(name: &str) -> Option<Self>");
        self.open("match name");
        for (id, terminal) in
            grammar.terminals.entries().filter(|&(id, _)| grammar.is_for_rules(id))
        {
            self.lines(&format!("{:?} => Some(Self::{}),", terminal.name, self.variants[id]));
        }
        self.lines("_ => None,");
        (0..3).for_each(|_| self.close());
    }

    /// Writes the method that matches one token.
    fn expect(&mut self) {
        let mut names = BTreeMap::<TerminalId, TokenSet>::new();
        for (keyword, name) in self.view.grammar.soft_keywords() {
            names.entry(name).or_default().insert(keyword);
        }
        self.lines("");
        self.open("fn expect(&mut self, wanted: Token) -> Result<(), Error>");
        let mut fits = "found == wanted";
        self.lines("let found = self.peek(0);");
        if !names.is_empty() {
            self.lines("// A soft keyword is also a name.");
            self.open("let name = match found");
            for (name, keywords) in names {
                self.pattern(&keywords, &format!(" => Token::{},", self.variants[name]));
            }
            self.lines("_ => found,");
            self.depth -= 1;
            self.lines("};");
            fits = "found == wanted || name == wanted";
        }
        self.open(&format!("if {fits}"));
        self.lines(match self.view.grammar.has_eof() {
            true => "self.position += usize::from(found != Token::EndOfInput);",
            false => "self.position += 1;",
        });
        self.lines("return Ok(());");
        self.close();
        self.lines("Err(self.error(0))");
        self.close();
    }

    fn function(&mut self, id: NonterminalId, body: &[Statement]) {
        self.lines("");
        let doc = self.view.rule(id).map(|rule| rule.doc.clone());
        let doc = doc.or_else(|| self.view.meaning(id).map(|meaning| format!("Reads {meaning}.")));
        for line in escape::lines(&doc.unwrap_or_default().replace("\r\n", "\n")).lines() {
            self.lines(format!("/// {line}").trim_end());
        }
        self.open(&format!("fn parse_{}(&mut self) -> Result<(), Error>", self.stems[id]));
        self.block(body);
        self.lines("Ok(())");
        self.close();
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block {
            match statement {
                Statement::Branch { cases, otherwise } => self.branch(cases, otherwise),
                Statement::Loop { id, body } => self.repeat(*id, body),
                _ => self.lines(&format!("{};", self.expression(statement).unwrap_or_default())),
            }
        }
    }

    /// The statement as an expression on one line, or `None` if it takes several.
    fn expression(&self, statement: &Statement) -> Option<String> {
        Some(match *statement {
            Statement::Expect(id) => format!("self.expect(Token::{})?", self.variants[id]),
            Statement::Call(id) => format!("self.parse_{}()?", self.stems[id]),
            Statement::Break => "break".into(),
            Statement::Continue(id) => format!("continue 'in_{}", self.stems[id]),
            Statement::Fail => "return Err(self.error(0))".into(),
            Statement::Branch { .. } | Statement::Loop { .. } => return None,
        })
    }

    fn repeat(&mut self, id: NonterminalId, mut body: &[Statement]) {
        let label =
            if continues(body, id) { format!("'in_{}: ", self.stems[id]) } else { String::new() };
        if let [Statement::Branch { cases, otherwise }] = body
            && let [Case { test, block: round }] = &cases[..]
            && let [Statement::Break] = otherwise[..]
        {
            self.condition(&format!("{label}while"), test);
            body = round;
        } else {
            self.open(&format!("{label}loop"));
        }
        self.block(body);
        self.close();
    }

    fn branch(&mut self, cases: &[Case], otherwise: &[Statement]) {
        if let [Case { test, block }] = cases {
            self.condition("if", test);
            self.block(block);
            if !otherwise.is_empty() {
                self.depth -= 1;
                self.open("} else");
                self.block(otherwise);
            }
            return self.close();
        }
        let subject = self.subject(&cases[0].test);
        self.open(&format!("match {subject}"));
        for Case { test, block } in cases {
            self.case(Some(test), block);
        }
        self.case(None, otherwise);
        self.close();
    }

    fn case(&mut self, test: Option<&Test>, block: &[Statement]) {
        let short = match block {
            [] => Some(" => {}".to_owned()),
            [only] => self.expression(only).map(|expression| format!(" => {expression},")),
            _ => None,
        };
        let end = short.as_deref().unwrap_or(" => {");
        match test {
            Some(Test::Next(tokens)) => self.pattern(tokens, end),
            Some(Test::Picks { production, .. }) => self.lines(&format!("{production}{end}")),
            None => self.lines(&format!("_{end}")),
        }
        if short.is_none() {
            self.depth += 1;
            self.block(block);
            self.close();
        }
    }

    /// Opens an `if` or a `while`.
    fn condition(&mut self, keyword: &str, test: &Test) {
        let subject = self.subject(test);
        let tokens = match test {
            Test::Next(tokens) => tokens,
            Test::Picks { production, .. } => {
                return self.open(&format!("{keyword} {subject} == {production}"));
            }
        };
        let line = match &self.paths(tokens)[..] {
            [only] => format!("{keyword} {subject} == {only}"),
            paths => format!("{keyword} matches!({subject}, {})", paths.join(" | ")),
        };
        if self.fits(&line, " {") {
            return self.open(&line);
        }
        self.lines(&format!("{keyword} matches!(\n{INDENT}{subject},"));
        self.depth += 1;
        self.pattern(tokens, "");
        self.depth -= 1;
        self.open(")");
    }

    /// The expression whose value `test` looks at.
    fn subject(&mut self, test: &Test) -> String {
        let Test::Picks { id, .. } = *test else { return "self.peek(0)".into() };
        self.predicted.insert(id);
        format!("self.predict_{}()?", self.stems[id])
    }

    /// The row of `id`, with its lookahead tries, as a function.
    fn predictor(&mut self, id: NonterminalId) {
        let row = &self.table.rows[id];
        self.lines(&format!("\n/// Looks ahead to pick a choice of `{}`.", self.view.names[id]));
        self.open(&format!("fn predict_{}(&self) -> Result<usize, Error>", self.stems[id]));
        self.open("match self.peek(0)");
        self.decisions(&row.edges().collect::<Vec<_>>(), 0);
        self.close();
    }

    /// The arms of a `match` on the token so many places ahead, and its end.
    fn decisions(&mut self, edges: &[(TerminalId, Decision)], ahead: usize) {
        let mut groups = Vec::<(Decision, TokenSet)>::new();
        let edges_of = |fork: ForkId| match &self.table.fork(fork).test {
            tables::Test::NextToken(edges) => edges,
            _ => unreachable!("a choice that needs the stack is not ejected"),
        };
        let are_alike = |a: Decision, b: Decision| match (a, b) {
            (Decision::Fork(a), Decision::Fork(b)) => edges_of(a) == edges_of(b),
            _ => a == b,
        };
        for &(token, decision) in edges {
            match groups.iter_mut().find(|group| are_alike(group.0, decision)) {
                Some(group) => group.1.insert(token),
                None => groups.push((decision, [token].into_iter().collect())),
            }
        }
        for (decision, tokens) in groups {
            match decision {
                Decision::Take(production) => {
                    self.pattern(&tokens, &format!(" => Ok({}),", production.0));
                }
                Decision::Refuse => self.pattern(&tokens, " => Err(self.error(0)),"),
                Decision::Fork(fork) => {
                    self.pattern(&tokens, &format!(" => match self.peek({}) {{", ahead + 1));
                    self.depth += 1;
                    self.decisions(edges_of(fork), ahead + 1);
                }
            }
        }
        if edges.len() < self.variants.len() {
            self.lines(&format!("_ => Err(self.error({ahead})),"));
        }
        self.close();
    }

    /// Writes `A | B` and then `end`. Each token gets a line if they do not all fit on one.
    fn pattern(&mut self, tokens: &TokenSet, end: &str) {
        let paths = self.paths(tokens);
        let joint = if self.fits(&paths.join(" | "), end) { " | " } else { "\n| " };
        self.lines(&(paths.join(joint) + end));
    }

    fn paths(&self, tokens: &TokenSet) -> Vec<String> {
        in_order(tokens).map(|id| format!("Token::{}", self.variants[id])).collect()
    }

    fn fits(&self, line: &str, end: &str) -> bool {
        self.depth * INDENT.len() + line.len() + end.len() <= COLUMNS
    }

    fn open(&mut self, head: &str) {
        self.lines(&format!("{head} {{"));
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.lines("}");
    }

    fn lines(&mut self, text: &str) {
        for line in text.trim_end().split('\n') {
            let depth = if line.is_empty() { 0 } else { self.depth };
            self.text.extend([&INDENT.repeat(depth), line.trim_end(), "\n"]);
        }
    }
}
