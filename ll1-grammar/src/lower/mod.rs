//! Written grammar → [plain productions](crate::plain).
//!
//! ```text
//! rule call -> Call { name:NAME "(" argument:expr? ")" => Call(name, argument) }
//!
//! call   → NAME "(" option ")" {call}
//! option → expr {some} | {none}
//! ```
//!
//! On `f(x)`, the parser goes through `f ( x {some} ) {call}`. `{call}` takes four items, of which
//! the brackets keep nothing, and passes the values of the first and the third to the action.
//!
//! After this pass there is no EBNF and no precedence. Each arm ends in a reduction that names its
//! rule, and nothing is kept or built that no action uses.

mod body;
mod operators;
mod repeat;

use crate::facts::Facts;
use crate::plain::{
    Branch, BranchKind, Completes, Conversion, Keep, LastResort, Nonterminal, NonterminalId, Plain,
    Production, Reduce, Role, Slot, Symbol, Value,
};
use crate::types::TypeId;
use crate::util::{CollectVec, HashMap};
use crate::written::{Arm, Grammar, OriginId, Pattern, PatternKind, RuleId, TerminalId};
use body::Body;
use operators::{Expression, Pending, RightOperands};

/// What the productions are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Precedence applies. Every nonterminal matches some input and every round of a loop a token;
    /// where the grammar is at fault, a stand-in terminal makes it so.
    Parsing,
    /// Rules are left as they are: a rule's productions are the alternatives of its arms, in
    /// their order.
    Display,
}

pub fn lower(grammar: &Grammar, facts: &Facts, purpose: Purpose) -> Plain {
    let plain = Plain {
        terminal_count: grammar.terminals.len(),
        starts: grammar.starts().map(Into::into).collect_vec(),
        unused: grammar.rules.ids().filter(|&id| !facts.is_used[id]).map(Into::into).collect_vec(),
        ..Plain::default()
    };
    let mut lowering = Lowering {
        grammar,
        facts,
        purpose,
        plain,
        rule: RuleId(0),
        right_operands: None,
        tighter_copies: HashMap::default(),
        instance_copies: HashMap::default(),
        pending: Vec::new(),
    };
    // The rules are declared before any of their parts, so that they get the first indices.
    for (id, rule) in grammar.rules.entries() {
        lowering.rule = id;
        let nonterminal = lowering.declare(rule.origin, Role::Rule, Some(lowering.rule_slot(id)));
        debug_assert!(nonterminal == id.into());
    }
    for id in grammar.rules.ids() {
        lowering.rule = id;
        lowering.lower_rule();
    }
    lowering.define_copies();
    lowering.plain
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    purpose: Purpose,
    plain: Plain,
    /// The rule that is being lowered.
    rule: RuleId,
    right_operands: Option<RightOperands<'a>>,
    /// For a rule and a level, what `tighter<rule>` becomes.
    tighter_copies: HashMap<(RuleId, u32), Expression>,
    /// For a parameterised rule and what its right operands become, its copy.
    instance_copies: HashMap<(RuleId, Expression), NonterminalId>,
    pending: Vec<Pending<'a>>,
}

impl Lowering<'_> {
    fn lower_rule(&mut self) {
        let id = self.rule;
        let rule = &self.grammar.rules[id];
        let is_parsing = self.purpose == Purpose::Parsing;
        if is_parsing && rule.arms.iter().any(|arm| arm.operator.is_some()) {
            let expression = self.declare_expression();
            self.define_expression(expression, None);
            self.plain.nonterminals[id.into()].productions =
                vec![Production { symbols: expression.symbols(), ..Production::default() }];
            self.finish_rule(expression.operand);
        } else {
            self.define_arms(id.into());
            self.finish_rule(id.into());
        }
    }

    /// Gives `id` a production for each alternative of the current rule.
    fn define_arms(&mut self, id: NonterminalId) {
        for arm in &self.grammar.rules[self.rule].arms {
            for index in 0..arm.alternatives.len() {
                let production = self.arm(arm, index);
                self.plain.nonterminals[id].productions.push(production);
            }
        }
    }

    /// `start` is the nonterminal whose productions match the first token of the current rule.
    fn finish_rule(&mut self, start: NonterminalId) {
        let id = self.rule;
        let rule = &self.grammar.rules[id];
        let is_parsing = self.purpose == Purpose::Parsing;
        // An unproductive rule is reported. A made-up arm lets the rules that use it be checked.
        let is_member = |cycle: &Vec<RuleId>| cycle.binary_search(&id).is_ok();
        if is_parsing && self.facts.unproductive.iter().any(is_member) {
            let symbols = vec![self.plain.stand_in()];
            let way_out = self.production(symbols, rule.origin, BranchKind::Arm);
            self.plain.nonterminals[start].productions.push(way_out);
        }
        for production in &mut self.plain.nonterminals[start].productions {
            production.label = rule.label.as_ref().map(|_| id);
        }
    }

    /// The production for the alternative of `arm` with this index.
    fn arm(&mut self, arm: &Arm, index: usize) -> Production {
        let rule = self.rule;
        let pattern = &arm.alternatives[index];
        let output = self.rule_slot(rule);
        let needs_span = arm.action.is_some_and(|id| self.grammar.actions[id].needs_span());
        let mut body = Body::new(output.start || needs_span);
        let (value, completes) = match (arm.action, &pattern.kind) {
            (Some(action), PatternKind::Sequence(items, bound)) => {
                let values = self.sequence(items, bound, &mut body);
                (Value::Action(action, index, values), Completes::Action(rule))
            }
            _ => (self.pattern_as(pattern, output.value, &mut body), Completes::Arm(rule)),
        };
        let symbols = self.reduce(body, value, output, completes);
        self.production(symbols, pattern.origin, BranchKind::Arm)
    }

    /// Adds `pattern` to `body`. The result is its value if `is_wanted`, and `()` if not.
    fn pattern(&mut self, pattern: &Pattern, is_wanted: bool, body: &mut Body) -> Value {
        let slot = Slot::new(pattern.ty, Keep { value: is_wanted, start: body.wants_start });
        let value = match &pattern.kind {
            // It covers no text, so no span starts with it.
            PatternKind::Terminal(TerminalId::END) => {
                body.add([Symbol::Terminal(TerminalId::END, Keep::default())], Slot::default())
            }
            PatternKind::Terminal(id) => {
                let keep = Keep { value: slot.value.is_some(), start: slot.start };
                body.add([Symbol::Terminal(*id, keep)], slot)
            }
            PatternKind::Rule(id) => body.add(self.use_of_rule(pattern, *id), self.rule_slot(*id)),
            PatternKind::Tighter(inner, level) => match inner.kind {
                PatternKind::Rule(id) if self.purpose == Purpose::Parsing => {
                    body.add(self.tighter(id, *level), self.rule_slot(id))
                }
                _ => self.pattern(inner, is_wanted, body),
            },
            PatternKind::Sequence(items, valued) => {
                let mut values = self.sequence(items, if is_wanted { valued } else { &[] }, body);
                match values.len() {
                    0 => Value::Unit,
                    1 => values.remove(0),
                    _ => Value::Tuple(values),
                }
            }
            PatternKind::Choice(alternatives) => {
                // `"\n" | EOF` has the value `()`, whichever matches.
                let has_value = is_wanted && !alternatives.iter().any(Pattern::is_eof);
                let ty = has_value.then_some(pattern.ty);
                let productions = alternatives
                    .iter()
                    .map(|inner| self.alternative(inner, ty, slot))
                    .collect_vec();
                body.add([self.part(pattern.origin, slot, productions)], slot)
            }
            PatternKind::Repeat(repeat) => {
                body.add(self.repeat(repeat, pattern.origin, slot), slot)
            }
            PatternKind::Spanned(inner) | PatternKind::Text(inner) if !is_wanted => {
                self.pattern(inner, false, body)
            }
            // These two get a reduction of their own, because a span is that of a reduction.
            PatternKind::Spanned(inner) => {
                let mut own = Body::new(true);
                let value = Value::Spanned(self.pattern(inner, true, &mut own).into());
                body.add(self.reduce(own, value, slot, Completes::Part), slot)
            }
            PatternKind::Text(inner) => {
                let mut own = Body::new(true);
                self.pattern(inner, false, &mut own);
                body.add(self.reduce(own, Value::Text, slot, Completes::Part), slot)
            }
        };
        // Past something that always has a token, no item can be the first with one.
        body.wants_start = body.wants_start && self.facts.is_nullable(pattern);
        if is_wanted { value } else { Value::Unit }
    }

    /// The production for one alternative of a group, which leaves `output` with a value of `ty`.
    fn alternative(&mut self, pattern: &Pattern, ty: Option<TypeId>, output: Slot) -> Production {
        let mut body = Body::new(output.start);
        let value = self.pattern_as(pattern, ty, &mut body);
        let symbols = self.reduce(body, value, output, Completes::Part);
        self.production(symbols, pattern.origin, BranchKind::Alternative)
    }

    /// Adds `patterns` to `body`, and returns the values of those with the indices `wanted`.
    fn sequence(&mut self, patterns: &[Pattern], wanted: &[usize], body: &mut Body) -> Vec<Value> {
        debug_assert!(wanted.is_sorted());
        let mut values = Vec::new();
        // Where the symbols after the first right operand begin.
        let mut continuation = None;
        for (index, pattern) in patterns.iter().enumerate() {
            let is_wanted = wanted.binary_search(&index).is_ok();
            let value = self.pattern(pattern, is_wanted, body);
            if is_wanted {
                values.push(value);
            }
            if continuation.is_none() && self.has_right_operand(pattern) {
                continuation = Some(body.symbols.len());
            }
        }
        let rest = continuation.map_or(&[][..], |start| &body.symbols[start..]);
        rest.iter().filter_map(|it| it.nonterminal()).for_each(|id| self.add_continuation(id));
        values
    }

    /// Adds `pattern` to `body`, with its value as a `ty`, or without its value if that is `None`.
    fn pattern_as(&mut self, pattern: &Pattern, ty: Option<TypeId>, body: &mut Body) -> Value {
        let value = self.pattern(pattern, ty.is_some(), body);
        match ty.filter(|&ty| ty != pattern.ty) {
            Some(to) => {
                let conversion = Conversion { from: pattern.ty, to, origin: pattern.origin };
                Value::Convert(self.plain.conversions.intern(conversion), value.into())
            }
            None => value,
        }
    }

    /// What the item of `rule` keeps. That is the same wherever the rule is used.
    fn rule_slot(&self, rule: RuleId) -> Slot {
        Slot::new(
            self.grammar.rules[rule].ty,
            Keep { value: true, start: self.facts.needs_start[rule] },
        )
    }

    /// The symbols of `body`, and a reduction of its items.
    fn reduce(
        &mut self,
        body: Body,
        value: Value,
        output: Slot,
        completes: Completes,
    ) -> Vec<Symbol> {
        let Body { mut symbols, inputs, .. } = body;
        let reduce = self.plain.reduces.intern(Reduce { inputs, output, value, completes });
        symbols.push(Symbol::Reduce(reduce));
        symbols
    }

    /// A production that stands for one branch in the current rule.
    fn production(&self, symbols: Vec<Symbol>, origin: OriginId, kind: BranchKind) -> Production {
        let last_resort = self.grammar.rules[self.rule]
            .options
            .greedy
            .map_or(LastResort::No, LastResort::GreedyRule);
        let branches = vec![Branch { origin, kind, rule: self.rule }];
        Production { symbols, branches, last_resort, ..Production::default() }
    }

    /// A new nonterminal for a group, an option or a list.
    fn part(&mut self, origin: OriginId, output: Slot, productions: Vec<Production>) -> Symbol {
        let id = self.declare(origin, Role::Part, Some(output));
        self.plain.nonterminals[id].productions = productions;
        Symbol::Nonterminal(id)
    }

    /// A new nonterminal in the current rule, as yet without productions.
    fn declare(&mut self, origin: OriginId, role: Role, output: Option<Slot>) -> NonterminalId {
        let rule = self.rule;
        let options = self.grammar.rules[rule].options;
        self.plain.nonterminals.push(Nonterminal {
            rule,
            origin,
            role,
            options,
            output,
            productions: Vec::new(),
        })
    }
}
