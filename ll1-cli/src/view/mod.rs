//! A grammar as the textbook writes it: named nonterminals, and productions without actions.

pub mod lookahead;
mod names;
pub mod notation;
pub mod predictions;

use ll1_grammar::analysis::Analysis;
use ll1_grammar::lower::{Purpose, lower};
use ll1_grammar::plain::{NonterminalId, Plain, Production, Role, Symbol};
use ll1_grammar::sets::{Reach, Sets};
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::util::{Idx, IndexVec, graph};
use ll1_grammar::written::{Grammar, Rule, RuleId, TerminalId};

pub struct View<'a> {
    pub grammar: &'a Grammar,
    /// The productions without the marks for actions. They and the nonterminals keep their numbers.
    pub plain: Plain,
    pub sets: Sets,
    pub names: IndexVec<NonterminalId, String>,
    /// The reachable nonterminals that stem from each rule. The rule's own comes first.
    pub members: IndexVec<RuleId, Vec<NonterminalId>>,
}

impl<'a> View<'a> {
    /// Only EBNF is removed: a rule's productions are the alternatives of its arms.
    pub fn written(grammar: &'a Grammar, analysis: &Analysis) -> Self {
        Self::new(grammar, lower(grammar, &analysis.facts, Purpose::Display))
    }

    /// The productions that the parser runs on.
    pub fn rewritten(grammar: &'a Grammar, analysis: &Analysis) -> Self {
        Self::new(grammar, analysis.plain.clone())
    }

    fn new(grammar: &'a Grammar, mut plain: Plain) -> Self {
        for nonterminal in plain.nonterminals.iter_mut() {
            for production in &mut nonterminal.productions {
                production.symbols.retain(|symbol| !symbol.is_mark());
            }
        }
        let sets = Sets::new(&plain);
        let mut members = names::members(grammar, &plain);
        let names = names::name(grammar, &plain, &sets, &members);
        for members in members.iter_mut() {
            members.retain(|&id| sets.reach[id] != Reach::Nothing);
        }
        Self { grammar, plain, sets, names, members }
    }

    pub fn productions(&self, id: NonterminalId) -> &[Production] {
        &self.plain.nonterminals[id].productions
    }

    /// The rule that `id` is, unless it was generated.
    pub fn rule(&self, id: NonterminalId) -> Option<&'a Rule> {
        self.grammar.rules.get(id.index())
    }

    pub fn is_nullable(&self, id: NonterminalId) -> bool {
        self.sets.is_nullable(Symbol::Nonterminal(id))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id, _) => self.grammar.name_in_pattern(id),
            Symbol::Nonterminal(id) => &self.names[id],
            Symbol::Reduce(_) | Symbol::Defer(_) | Symbol::Replay(_) => "",
        }
    }

    /// The names of a production's symbols, or `ε`.
    pub fn right_side(&self, id: NonterminalId, production: usize) -> Vec<&str> {
        match &self.productions(id)[production].symbols[..] {
            [] => vec!["ε"],
            symbols => symbols.iter().map(|&symbol| self.name(symbol)).collect(),
        }
    }

    /// A production as text, such as `a → b "c"`.
    pub fn production(&self, id: NonterminalId, production: usize) -> String {
        format!("{} → {}", self.names[id], self.right_side(id, production).join(" "))
    }

    /// The names of `tokens`, in the order of [`in_order`].
    pub fn tokens(&self, tokens: &TokenSet) -> Vec<&'a str> {
        in_order(tokens).map(|id| self.grammar.terminal_name(id)).collect()
    }

    /// What a generated nonterminal stands for in its rule.
    pub fn meaning(&self, id: NonterminalId) -> Option<String> {
        let nonterminal = &self.plain.nonterminals[id];
        let text = &self.grammar.origins[nonterminal.origin].text;
        let rule = &self.names[nonterminal.rule.into()];
        Some(match nonterminal.role {
            Role::Rule if self.rule(id).is_some() => return None,
            Role::Rule => {
                format!("`{rule}` at the end of an operator arm, or before a soft keyword")
            }
            Role::Part if nonterminal.output.is_none() => format!("the rounds of `{text}`"),
            Role::Part => format!("`{text}`"),
            Role::Operand => format!("the arms of `{rule}` without a left operand"),
            Role::Operator(operator) => {
                format!("`{text}` after its left operand, at level {}", operator.level)
            }
            Role::Operators => format!("any operators of `{rule}`"),
            Role::Tighter => "the operators that bind tighter than the one before".into(),
            Role::RecursionTail => format!("the rest of the left-recursive `{rule}`"),
            Role::Suffix => format!("the rest of `{rule}` after a common prefix"),
        })
    }

    /// The nonterminals that can start with themselves, in cycles.
    pub fn left_recursions(&self) -> Vec<Vec<NonterminalId>> {
        graph::cycles(&self.sets.left_corners(&self.plain))
    }
}

/// The grammar's order, with the end of the input last.
pub fn in_order(tokens: &TokenSet) -> impl Iterator<Item = TerminalId> {
    let end = tokens.contains(TerminalId::END).then_some(TerminalId::END);
    tokens.iter().filter(|&id| id != TerminalId::END).chain(end)
}
