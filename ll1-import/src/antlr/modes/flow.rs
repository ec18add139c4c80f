//! Finds the modes that ANTLR's lexer can be in at each token of the rules.
//!
//! Each rule is run on stacks of modes in the place of text, until nothing new turns up. A rule sees
//! only the top of its caller's stack, so there are finitely many runs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::antlr::lexer::{Fate, Lexer, LexerRule, ModeId};
use crate::antlr::syntax::Switch;
use crate::draft::{Draft, Rule, Symbol};
use crate::pattern::{Pattern, Repetition};

/// The modes at the top of a stack that a rule sees.
const VISIBLE: usize = 2;
/// A stack that grows past this forgets its lowest modes.
const DEEPEST: usize = 4;
/// The stacks that may be taken past a symbol, in all.
const STEPS: usize = 3_000_000;

/// The modes before each symbol: by the name of its rule, and its position among that rule's symbols.
pub type Flow = HashMap<(String, usize), BTreeSet<ModeId>>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stack {
    /// The last is the current one.
    modes: Vec<ModeId>,
    /// Whether what lies below `modes` is no longer the caller's part of the stack.
    is_adrift: bool,
}

type Stacks = BTreeSet<Stack>;

/// `None` if it takes too long.
pub fn flow(lexer: &Lexer, draft: &Draft) -> Option<Flow> {
    let start = Stack { modes: vec![ModeId::DEFAULT], is_adrift: false };
    let pushes = |rule: &&LexerRule| rule.switches.iter().any(|it| matches!(it, Switch::Push(_)));
    let mut runner = Runner {
        tokens: lexer.rules.iter().map(|rule| (rule.name.as_str(), rule)).collect(),
        silent_switches: lexer
            .rules
            .iter()
            .filter(|it| it.fate != Fate::Token && !it.switches.is_empty())
            .collect(),
        pushers: lexer.rules.iter().filter(pushes).map(|rule| rule.mode).collect(),
        exits: draft
            .starts()
            .map(|rule| ((rule.name.as_str(), start.clone()), Stacks::new()))
            .collect(),
        flow: Flow::new(),
        steps: 0,
    };
    let rules = draft.rules_by_name();
    loop {
        let before = runner.exits.clone();
        for (name, entry) in before.keys() {
            let exits = runner.rule(rules[name], entry)?;
            runner.exits.entry((name, entry.clone())).or_default().extend(exits);
        }
        if runner.exits == before {
            return Some(runner.flow);
        }
    }
}

struct Runner<'a> {
    tokens: HashMap<&'a str, &'a LexerRule>,
    /// The rules that switch the mode and give no token.
    silent_switches: Vec<&'a LexerRule>,
    /// The modes that can lie below the top of a stack.
    pushers: BTreeSet<ModeId>,
    /// The stacks with which a rule can end, for each that it can start with.
    exits: BTreeMap<(&'a str, Stack), Stacks>,
    flow: Flow,
    steps: usize,
}

impl<'a> Runner<'a> {
    fn rule(&mut self, rule: &'a Rule, entry: &Stack) -> Option<Stacks> {
        let entries = Stacks::from([entry.clone()]);
        let mut position = 0;
        let mut exits = Stacks::new();
        for arm in &rule.arms {
            exits.extend(self.pattern(&arm.pattern, &entries, rule, &mut position)?);
        }
        Some(exits)
    }

    /// The stacks after `pattern`, whose first symbol has that `position` in `rule`.
    fn pattern(
        &mut self,
        pattern: &'a Pattern<Symbol>,
        before: &Stacks,
        rule: &Rule,
        position: &mut usize,
    ) -> Option<Stacks> {
        let mut after = Stacks::new();
        match pattern {
            Pattern::Leaf(symbol) => {
                self.steps += before.len() + 1;
                let modes = self.flow.entry((rule.name.clone(), *position)).or_default();
                modes.extend(before.iter().filter_map(|stack| stack.modes.last()));
                *position += 1;
                after = self.symbol(symbol, before);
            }
            Pattern::Sequence(items) => {
                after = before.clone();
                for item in items {
                    after = self.pattern(item, &after, rule, position)?;
                }
            }
            Pattern::Choice(alternatives) => {
                for alternative in alternatives {
                    after.extend(self.pattern(alternative, before, rule, position)?);
                }
            }
            Pattern::Repeat(item, repetition, _) => {
                let first = *position;
                let mut new = self.pattern(item, before, rule, position)?;
                while !new.is_subset(&after) {
                    after.append(&mut new);
                    if *repetition != Repetition::Optional {
                        new = self.pattern(item, &after, rule, &mut first.clone())?;
                    }
                }
                if *repetition != Repetition::Plus {
                    after.extend(before.iter().cloned());
                }
            }
        }
        (self.steps < STEPS).then_some(after)
    }

    fn symbol(&mut self, symbol: &'a Symbol, before: &Stacks) -> Stacks {
        match symbol {
            Symbol::Eof => before.clone(),
            Symbol::Rule(name) => before.iter().flat_map(|stack| self.call(name, stack)).collect(),
            Symbol::Token(name) => {
                let Some(token) = self.tokens.get(name.as_str()) else { return Stacks::new() };
                self.after_silence(before)
                    .iter()
                    .flat_map(|stack| self.matched(token, stack))
                    .collect()
            }
        }
    }

    fn call(&mut self, name: &'a str, stack: &Stack) -> Vec<Stack> {
        let (below, visible) = stack.modes.split_at(stack.modes.len().saturating_sub(VISIBLE));
        let entry = Stack { modes: visible.to_vec(), is_adrift: false };
        let exits = self.exits.entry((name, entry)).or_default().iter();
        let resume = |exit: &Stack| match exit.is_adrift {
            true => exit.clone(),
            false => Stack { modes: [below, &exit.modes].concat(), ..*stack }.bounded(),
        };
        exits.map(resume).collect()
    }

    /// `stacks`, and all that skipped text can make of them.
    fn after_silence(&self, stacks: &Stacks) -> Stacks {
        let mut all = Stacks::new();
        let mut pending = Vec::from_iter(stacks.iter().cloned());
        while let Some(stack) = pending.pop() {
            if all.insert(stack.clone()) {
                pending.extend(self.silent_switches.iter().flat_map(|it| self.matched(it, &stack)));
            }
        }
        all
    }

    /// The stacks after `rule` has matched. There are none if the lexer does not try it.
    fn matched(&self, rule: &LexerRule, stack: &Stack) -> Vec<Stack> {
        if stack.modes.last() != Some(&rule.mode) {
            return Vec::new();
        }
        let mut stack = stack.clone();
        for &switch in &rule.switches {
            if !matches!(switch, Switch::Push(_)) {
                stack.modes.pop();
            }
            if let Switch::Push(mode) | Switch::Replace(mode) = switch {
                stack.modes.push(mode);
            }
        }
        match stack.modes.is_empty() {
            true => {
                self.pushers.iter().map(|&it| Stack { modes: vec![it], is_adrift: true }).collect()
            }
            false => vec![stack.bounded()],
        }
    }
}

impl Stack {
    fn bounded(mut self) -> Self {
        let excess = self.modes.len().saturating_sub(DEEPEST);
        self.modes.drain(..excess);
        Self { is_adrift: self.is_adrift || excess > 0, ..self }
    }
}
