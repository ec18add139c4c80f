//! One reading of the input inside a common prefix.

use crate::plain::{
    Completes, Keep, LastResort, Plain, Production, Reduce, Role, Slot, Symbol, Value,
};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::sort_by_key;
use crate::written::RuleId;

#[derive(Clone)]
pub struct Thread {
    /// What it has yet to match.
    pub production: Production,
    /// `None` while no reduction has been deferred.
    pub reading: Option<Reading>,
}

/// The threads that owe the same reductions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    pub number: u16,
    /// Whether an action of the user's is among them.
    pub owes_action: bool,
}

impl From<Production> for Thread {
    fn from(production: Production) -> Self {
        Self { production, reading: None }
    }
}

impl Thread {
    /// The marks before its head.
    pub fn marks(&self) -> &[Symbol] {
        let symbols = &self.production.symbols;
        &symbols[..symbols.iter().take_while(|symbol| symbol.is_mark()).count()]
    }

    /// Its first terminal or nonterminal.
    pub fn head(&self) -> Option<Symbol> {
        self.production.symbols.get(self.marks().len()).copied()
    }

    pub fn after_head(&self) -> &[Symbol] {
        self.production.symbols.get(self.marks().len() + 1..).unwrap_or_default()
    }

    /// Its terminals and nonterminals.
    pub fn syntax(&self) -> impl Iterator<Item = Symbol> {
        self.production
            .symbols
            .iter()
            .filter(|symbol| !symbol.is_mark())
            .map(|symbol| symbol.bare())
    }

    /// How many arms of `rule` it has yet to complete.
    pub fn depth_in(&self, rule: RuleId, plain: &Plain) -> usize {
        let arms = [Completes::Arm(rule), Completes::Action(rule)];
        let completes = |symbol: &&Symbol| match **symbol {
            Symbol::Reduce(id) => arms.contains(&plain.reduces[id].completes),
            _ => false,
        };
        self.after_head().iter().filter(completes).count()
    }

    /// This thread with `inner` in place of its head.
    pub fn expanded(&self, inner: &Production) -> Self {
        let outer = &self.production;
        let production = Production {
            symbols: [self.marks(), &inner.symbols, self.after_head()].concat(),
            branches: [&outer.branches[..], &inner.branches].concat(),
            last_resort: if matches!(outer.last_resort, LastResort::GreedyRule(_))
                || inner.last_resort == LastResort::No
            {
                outer.last_resort
            } else {
                inner.last_resort
            },
            label: outer.label.or(inner.label),
            ..Production::default()
        };
        Self { production, reading: self.reading }
    }

    /// Moves past the head.
    pub fn shift(&mut self) {
        self.skip(self.marks().len() + 1);
    }

    /// Moves past `count` symbols, some of which match input.
    pub fn skip(&mut self, count: usize) {
        self.production.symbols.drain(..count);
        self.production.label = None;
        if let LastResort::GreedyItem(_) = self.production.last_resort {
            self.production.last_resort = LastResort::No;
        }
    }

    /// Copes with an item of `wide` having been left just before it, where it wanted only `own`.
    pub fn widen(&mut self, own: Slot, wide: Slot, plain: &mut Plain) {
        let mut above = 0;
        for symbol in &mut self.production.symbols {
            match *symbol {
                Symbol::Terminal(..) => above += 1,
                Symbol::Nonterminal(id) if plain.nonterminals[id].output.is_some() => above += 1,
                Symbol::Reduce(id) if plain.reduces[id].inputs.len() <= above => {
                    above = above + 1 - plain.reduces[id].inputs.len()
                }
                Symbol::Reduce(id) => {
                    let mut reduce = plain.reduces[id].clone();
                    let input = reduce.inputs.len() - 1 - above;
                    reduce.inputs[input] = wide;
                    *symbol = Symbol::Reduce(plain.reduces.intern(reduce));
                    return;
                }
                // A loop or an operator works on the item before it, which is not ours.
                Symbol::Nonterminal(id)
                    if above > 0 && plain.nonterminals[id].role != Role::RecursionTail => {}
                _ => break,
            }
        }
        let value = own.value.map_or(Value::Unit, |_| Value::Input(0));
        let narrow = Reduce { inputs: vec![wide], output: own, value, completes: Completes::Part };
        self.production.symbols.insert(0, Symbol::Reduce(plain.reduces.intern(narrow)));
    }

    /// What it keeps of its head.
    pub fn keep(&self) -> Keep {
        if let Some(Symbol::Terminal(_, keep)) = self.head() { keep } else { Keep::default() }
    }
}

/// Removes the marks that all `threads` end with, and returns them. Each round of a right recursion
/// adds to these, so with them the threads would never be the same again.
pub fn split_off_last_marks(threads: &mut [Thread]) -> Vec<Symbol> {
    let mut marks = Vec::new();
    while let Some(&mark) = threads[0].production.symbols.last().filter(|symbol| symbol.is_mark())
        && threads.iter().all(|thread| thread.production.symbols.last() == Some(&mark))
    {
        marks.push(mark);
        for thread in threads.iter_mut() {
            thread.production.symbols.pop();
        }
    }
    marks.reverse();
    marks
}

/// Groups `threads` so that those of different groups start with different tokens.
pub fn rivals(threads: Vec<Thread>, sets: &Sets) -> Vec<Vec<Thread>> {
    let mut groups: Vec<(TokenSet, Vec<(usize, Thread)>)> = Vec::new();
    let mut all = TokenSet::default();
    for (index, thread) in threads.into_iter().enumerate() {
        let mut first = sets.first_of(&thread.production.symbols);
        let mut members = vec![(index, thread)];
        if first.overlaps(&all) {
            let own = first.clone();
            for (tokens, others) in groups.extract_if(.., |(tokens, _)| tokens.overlaps(&own)) {
                first.add(&tokens);
                members.extend(others);
            }
            sort_by_key(&mut members, |member| member.0);
        }
        all.add(&first);
        groups.push((first, members));
    }
    sort_by_key(&mut groups, |(_, members)| members[0].0);
    groups
        .into_iter()
        .map(|(_, members)| members.into_iter().map(|(_, thread)| thread).collect())
        .collect()
}
