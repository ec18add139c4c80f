//! Written grammar → [plain productions](crate::plain).
//!
//! After this pass there is no EBNF and no precedence. Each arm ends in a reduction that names its
//! rule, and nothing is kept or built that no action uses.

mod operators;
mod repeat;

use crate::facts::Facts;
use crate::plain::{
    Branch, BranchKind, Completes, Conversion, Keep, LastResort, Nonterminal, NonterminalId, Plain,
    Production, Reduce, Role, Slot, Symbol, Value,
};
use crate::types::TypeId;
use crate::written::{Arm, Grammar, OriginId, Pattern, PatternKind, RuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Precedence applies. Every nonterminal matches some input and every round of a loop a token;
    /// where the grammar is at fault, a stand-in terminal makes it so.
    Parsing,
    /// Rules are left as they are: a rule's productions are the sides of its arms, in their order.
    Display,
}

pub fn lower(grammar: &Grammar, facts: &Facts, purpose: Purpose) -> Plain {
    let plain = Plain {
        terminal_count: grammar.terminals.len(),
        starts: grammar.starts().map(Into::into).collect(),
        unused: grammar.rules.ids().filter(|&id| !facts.is_used[id]).map(Into::into).collect(),
        ..Plain::default()
    };
    let mut lowering = Lowering { grammar, facts, purpose, plain, rule: RuleId(0) };
    for (id, rule) in grammar.rules.entries() {
        lowering.rule = id;
        lowering.declare(rule.origin, Role::Rule, Some(lowering.rule_slot(id)));
    }
    for id in grammar.rules.ids() {
        lowering.rule = id;
        lowering.lower_rule();
    }
    lowering.plain
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    purpose: Purpose,
    plain: Plain,
    /// The rule that is being lowered.
    rule: RuleId,
}

/// The symbols before a reduction, and the items that they leave for it.
#[derive(Clone, Default)]
struct Body {
    symbols: Vec<Symbol>,
    inputs: Vec<Slot>,
    /// Whether a start offset is needed, and the next item may be the first with a token.
    wants_start: bool,
}

impl Body {
    fn new(wants_start: bool) -> Self {
        Self { wants_start, ..Self::default() }
    }

    /// Adds `symbols`, which leave one item, and returns its value.
    fn add(&mut self, symbols: impl IntoIterator<Item = Symbol>, slot: Slot) -> Value {
        self.symbols.extend(symbols);
        self.inputs.push(slot);
        slot.value.map_or(Value::Unit, |_| Value::Input(self.inputs.len() - 1))
    }
}

impl Lowering<'_> {
    fn lower_rule(&mut self) {
        let (id, rule) = (self.rule, &self.grammar.rules[self.rule]);
        let is_parsing = self.purpose == Purpose::Parsing;
        let operands = if is_parsing && rule.arms.iter().any(|arm| arm.operator.is_some()) {
            self.lower_operators()
        } else {
            for arm in &rule.arms {
                for side in 0..arm.alternatives.len() {
                    let production = self.arm(arm, side);
                    self.plain.nonterminals[id.into()].productions.push(production);
                }
            }
            id.into()
        };
        if is_parsing
            && self.facts.unproductive.iter().any(|cycle| cycle.binary_search(&id).is_ok())
        {
            let symbols = vec![self.plain.stand_in()];
            let way_out = self.production(symbols, rule.origin, BranchKind::Arm);
            self.plain.nonterminals[operands].productions.push(way_out);
        }
        for production in &mut self.plain.nonterminals[operands].productions {
            production.label = rule.label.as_ref().map(|_| id);
        }
    }

    fn arm(&mut self, arm: &Arm, side: usize) -> Production {
        let (rule, pattern, output) =
            (self.rule, &arm.alternatives[side], self.rule_slot(self.rule));
        let needs_span = arm.action.is_some_and(|id| self.grammar.actions[id].needs_span());
        let mut body = Body::new(output.start || needs_span);
        let (value, completes) = match (arm.action, &pattern.kind) {
            (Some(action), PatternKind::Sequence(items, bound)) => {
                let values = self.sequence(items, bound, &mut body);
                (Value::Action(action, side, values), Completes::Action(rule))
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
            PatternKind::Terminal(id) => {
                let keep = Keep { value: slot.value.is_some(), start: slot.start };
                body.add([Symbol::Terminal(*id, keep)], slot)
            }
            PatternKind::Rule(id) => {
                body.add([Symbol::Nonterminal((*id).into())], self.rule_slot(*id))
            }
            PatternKind::Sequence(items, valued) => {
                let mut values = self.sequence(items, if is_wanted { valued } else { &[] }, body);
                match values.len() {
                    0 => Value::Unit,
                    1 => values.remove(0),
                    _ => Value::Tuple(values),
                }
            }
            PatternKind::Choice(sides) => {
                let productions = sides.iter().map(|side| {
                    let mut body = Body::new(slot.start);
                    let value = self.pattern_as(side, is_wanted.then_some(pattern.ty), &mut body);
                    let symbols = self.reduce(body, value, slot, Completes::Part);
                    self.production(symbols, side.origin, BranchKind::Alternative)
                });
                let productions = productions.collect();
                body.add([self.part(pattern.origin, slot, productions)], slot)
            }
            PatternKind::Repeat(repeat) => {
                body.add(self.repeat(repeat, pattern.origin, slot), slot)
            }
            PatternKind::Spanned(inner) | PatternKind::Text(inner) if !is_wanted => {
                self.pattern(inner, false, body)
            }
            PatternKind::Spanned(inner) | PatternKind::Text(inner) => {
                let (mut own, is_text) =
                    (Body::new(true), matches!(pattern.kind, PatternKind::Text(_)));
                let value = self.pattern(inner, !is_text, &mut own);
                let value = if is_text { Value::Text } else { Value::Spanned(value.into()) };
                body.add(self.reduce(own, value, slot, Completes::Part), slot)
            }
        };
        body.wants_start = body.wants_start && self.facts.is_nullable(pattern);
        if is_wanted { value } else { Value::Unit }
    }

    /// Adds `items` to `body`, and returns the values of those at the positions `wanted`.
    fn sequence(&mut self, items: &[Pattern], wanted: &[usize], body: &mut Body) -> Vec<Value> {
        let values = items.iter().enumerate().filter_map(|(index, item)| {
            let is_wanted = wanted.binary_search(&index).is_ok();
            Some(self.pattern(item, is_wanted, body)).filter(|_| is_wanted)
        });
        values.collect()
    }

    /// Adds `pattern` to `body`, with its value as a `ty` if there is one.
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
        symbols.push(Symbol::Reduce(self.plain.reduces.intern(Reduce {
            inputs,
            output,
            value,
            completes,
        })));
        symbols
    }

    fn production(&self, symbols: Vec<Symbol>, origin: OriginId, kind: BranchKind) -> Production {
        let last_resort = self.grammar.rules[self.rule]
            .options
            .greedy
            .map_or(LastResort::No, LastResort::GreedyRule);
        let branches = vec![Branch { origin, kind, rule: self.rule }];
        Production { symbols, branches, last_resort, ..Production::default() }
    }

    fn part(&mut self, origin: OriginId, output: Slot, productions: Vec<Production>) -> Symbol {
        let id = self.declare(origin, Role::Part, Some(output));
        self.plain.nonterminals[id].productions = productions;
        Symbol::Nonterminal(id)
    }

    fn declare(&mut self, origin: OriginId, role: Role, output: Option<Slot>) -> NonterminalId {
        let (rule, options) = (self.rule, self.grammar.rules[self.rule].options);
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
