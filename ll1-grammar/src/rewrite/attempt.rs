//! One bounded attempt to make rival productions deterministic.
//!
//! The rivals run side by side as [`Thread`]s. While they all have the same head, that is matched
//! once, and a new nonterminal takes over with what is left of each. Where the heads differ, one of
//! them is replaced by its productions. The same threads always get the same nonterminal, which is
//! how loops close.

use super::factor::Sequels;
use super::source::Source;
use super::thread::{Reading, Thread, rivals, split_off_last_marks};
use crate::plain::{
    Backlog, Deferral, Keep, LastResort, Nonterminal, NonterminalId, Plain, Production, ReduceId,
    Role, Slot, Symbol,
};
use crate::util::{HashMap, HashSet};

/// A thread that grows by this many symbols is taken to be in a recursion that never closes.
const GROWTH: usize = 150;
/// So is a thread that is this many times inside one rule.
const RECURSION: usize = 6;
/// The most threads that may have the syntax of another.
const TWINS: usize = 4;

pub struct Attempt<'a> {
    source: &'a Source<'a>,
    result: &'a mut Plain,
    owner: NonterminalId,
    sequels: Option<&'a Sequels>,
    may_expand: bool,
    work: usize,
    longest: usize,
    suffixes: HashMap<Vec<Remainder>, NonterminalId>,
    open: Vec<(NonterminalId, Vec<Thread>)>,
    is_clean: bool,
    expanded: Vec<NonterminalId>,
}

/// All that decides how a thread goes on.
type Remainder = (Vec<Symbol>, Option<Reading>);

pub struct Outcome {
    pub productions: Vec<Production>,
    /// Whether no rivals remain in the new nonterminals.
    pub is_clean: bool,
    pub expanded: Vec<NonterminalId>,
}

impl<'a> Attempt<'a> {
    pub fn new(
        source: &'a Source<'a>,
        result: &'a mut Plain,
        owner: NonterminalId,
        sequels: Option<&'a Sequels>,
        may_expand: bool,
        work: usize,
    ) -> Self {
        let (suffixes, open, expanded) = Default::default();
        Self {
            source,
            result,
            owner,
            sequels,
            may_expand,
            work,
            longest: 0,
            suffixes,
            open,
            is_clean: true,
            expanded,
        }
    }

    /// `None` if it runs out of bounds.
    pub fn run(&mut self, threads: Vec<Thread>) -> Option<Outcome> {
        self.longest = threads.iter().map(|thread| thread.production.symbols.len()).max()? + GROWTH;
        let productions = self.productions(threads)?;
        while let Some((id, mut threads)) = self.open.pop() {
            if let [only] = &threads[..] {
                // It was cut off here for the sake of its head.
                threads = self.expand(vec![only.clone()], only.head()?.nonterminal()?)?;
            }
            self.result.nonterminals[id].productions = self.productions(threads)?;
            if !self.is_clean && self.sequels.is_some() {
                return None;
            }
        }
        Some(Outcome {
            productions,
            is_clean: self.is_clean,
            expanded: std::mem::take(&mut self.expanded),
        })
    }

    pub fn work_left(&self) -> usize {
        self.work
    }

    fn productions(&mut self, threads: Vec<Thread>) -> Option<Vec<Production>> {
        let sets = &self.source.sets;
        let (mut productions, mut groups) = (Vec::new(), rivals(threads, sets));
        groups.reverse();
        let mut empty = 0;
        while let Some(group) = groups.pop() {
            for thread in &group {
                let length = thread.production.symbols.len();
                self.work = self.work.checked_sub(length + 4).filter(|_| length <= self.longest)?;
            }
            let is_nullable = |thread: &&Thread| sets.all_nullable(&thread.production.symbols);
            let nullable = usize::from(group.iter().any(|thread| is_nullable(&thread)));
            let is_ambiguous = group.iter().all(|thread| thread.syntax().eq(group[0].syntax()));
            if is_ambiguous {
                self.is_clean &= group.len() == 1;
                productions.extend(group.into_iter().map(|thread| self.alone(thread)));
            } else if let Some(production) =
                self.shared_marks(&group).or_else(|| self.shared_head(&group))
            {
                productions.push(production);
            } else if let Some(head) = self.highest_head(&group) {
                groups.extend(rivals(self.expand(group, head)?, sets).into_iter().rev());
                continue;
            } else {
                self.is_clean = false;
                productions.extend(group.into_iter().map(|thread| self.alone(thread)));
            }
            empty += nullable;
        }
        self.is_clean &= empty <= 1;
        Some(productions)
    }

    /// The production for a thread that has no rival any more.
    fn alone(&mut self, mut thread: Thread) -> Production {
        let replay = thread.reading.take().map(|reading| Symbol::Replay(reading.number));
        let mut production = thread.production.clone();
        if let Some(cut) =
            self.sequels.and_then(|sequels| self.source.clash(&production.symbols, sequels))
        {
            production.symbols.truncate(cut);
            if production.symbols.iter().all(|symbol| symbol.is_mark()) {
                thread.production.symbols.drain(..cut);
            } else {
                thread.skip(cut);
            }
            production.symbols.push(self.suffix(vec![thread]));
        }
        production.symbols.splice(..0, replay);
        production
    }

    /// Makes the reductions that all of `group` would make next, if there are any.
    fn shared_marks(&mut self, group: &[Thread]) -> Option<Production> {
        let (first, mut threads) = (&group[0], group.to_vec());
        if group.iter().any(|thread| thread.reading != first.reading) {
            return None;
        }
        let agreeing = |thread: &Thread| {
            thread.marks().iter().zip(first.marks()).take_while(|(a, b)| a == b).count()
        };
        let count = group
            .iter()
            .map(agreeing)
            .min()
            .filter(|&count| count > 0 || first.reading.is_some())?;
        let replay = first.reading.map(|reading| Symbol::Replay(reading.number));
        for thread in &mut threads {
            thread.production.symbols.drain(..count);
            thread.reading = None;
        }
        Some(self.merged(
            group,
            replay.into_iter().chain(first.marks()[..count].iter().copied()).collect(),
            threads,
        ))
    }

    /// Matches the head of `group` once, if all have the same and that changes nothing.
    fn shared_head(&mut self, group: &[Thread]) -> Option<Production> {
        let (source, mut head) = (self.source, group[0].head()?.bare());
        if group.iter().any(|thread| thread.head().map(Symbol::bare) != Some(head)) {
            return None;
        }
        let must_defer =
            group.iter().any(|thread| thread.reading.is_some() || !thread.marks().is_empty());
        let item = match &mut head {
            Symbol::Terminal(id, keep) => {
                let keeps = || group.iter().map(Thread::keep);
                *keep = Keep {
                    value: keeps().any(|keep| keep.value),
                    start: keeps().any(|keep| keep.start),
                };
                Slot::of_terminal(source.grammar, *id, *keep)
            }
            &mut Symbol::Nonterminal(id) => {
                let goes_on = |sequels: &Sequels| {
                    group.iter().any(|thread| {
                        sequels[id].overlaps(&source.sets.first_of(thread.after_head()))
                    })
                };
                // A deferred action would run after those inside the head, which come later.
                let overtakes =
                    source.runs_action[id] && group.iter().any(|thread| self.owes_action(thread));
                let output = source.plain.nonterminals[id].output;
                if self.sequels.is_some_and(goes_on) || overtakes || must_defer && output.is_none()
                {
                    return None;
                }
                output.unwrap_or_default()
            }
            _ => return None,
        };

        let mut threads = group.to_vec();
        let defer = must_defer.then(|| self.defer(&mut threads, item));
        for thread in &mut threads {
            let keep = thread.keep();
            thread.shift();
            match head {
                Symbol::Terminal(id, all) if keep != all => {
                    thread.widen(Slot::of_terminal(source.grammar, id, keep), item, self.result)
                }
                _ => {}
            }
        }
        Some(self.merged(group, defer.into_iter().chain([head]).collect(), threads))
    }

    fn owes_action(&self, thread: &Thread) -> bool {
        thread.reading.is_some_and(|reading| reading.owes_action)
            || thread.marks().iter().any(|&mark| self.result.is_action(mark))
    }

    /// Notes the marks before the heads of `threads` as owed, and renumbers their backlogs.
    fn defer(&mut self, threads: &mut [Thread], item: Slot) -> Symbol {
        let mut deferral =
            Deferral { is_first: threads[0].reading.is_none(), backlogs: Vec::new(), item };
        for thread in threads {
            let reduce =
                |mark: &Symbol| if let Symbol::Reduce(id) = *mark { Some(id) } else { None };
            let reduces: Vec<ReduceId> = thread.marks().iter().filter_map(reduce).collect();
            let owed =
                Backlog { previous: thread.reading.map_or(0, |reading| reading.number), reduces };
            let number =
                deferral.backlogs.iter().position(|known| *known == owed).unwrap_or_else(|| {
                    deferral.backlogs.push(owed);
                    deferral.backlogs.len() - 1
                });
            thread.reading =
                Some(Reading { number: number as u16, owes_action: self.owes_action(thread) });
        }
        Symbol::Defer(self.result.deferrals.intern(deferral))
    }

    /// The production of `symbols` for all of `group`, after which `rest` goes on.
    fn merged(
        &mut self,
        group: &[Thread],
        mut symbols: Vec<Symbol>,
        mut rest: Vec<Thread>,
    ) -> Production {
        let last_marks = split_off_last_marks(&mut rest);
        symbols.push(self.suffix(rest));
        symbols.extend(last_marks);
        let ends =
            group.iter().find(|thread| self.source.sets.all_nullable(&thread.production.symbols));
        let Production { branches, label, .. } = group[0].production.clone();
        let last_resort = ends.map_or(LastResort::No, |thread| thread.production.last_resort);
        Production { symbols, branches, is_merged: true, last_resort, label, rejects: false }
    }

    fn suffix(&mut self, threads: Vec<Thread>) -> Symbol {
        let key = threads
            .iter()
            .map(|thread| (thread.production.symbols.clone(), thread.reading))
            .collect();
        let Nonterminal { rule, origin, options, .. } = self.source.plain.nonterminals[self.owner];
        Symbol::Nonterminal(*self.suffixes.entry(key).or_insert_with(|| {
            let id = self.result.nonterminals.push(Nonterminal {
                rule,
                origin,
                role: Role::Suffix,
                options,
                output: None,
                productions: Vec::new(),
            });
            self.open.push((id, threads));
            id
        }))
    }

    /// The head to write out. No other head can start with the highest, so none is spoilt.
    fn highest_head(&self, group: &[Thread]) -> Option<NonterminalId> {
        let heads = group.iter().filter_map(|thread| thread.head()?.nonterminal());
        heads
            .filter(|&id| self.may_expand && self.source.is_expandable(id))
            .max_by_key(|&id| (self.source.height[id], id))
    }

    /// `None` if a thread is too deep in a recursion, or the threads are ambiguous.
    fn expand(&mut self, group: Vec<Thread>, head: NonterminalId) -> Option<Vec<Thread>> {
        self.expanded.push(head);
        let (mut threads, rule) = (Vec::new(), self.source.plain.nonterminals[head].rule);
        for thread in group {
            if thread.head() == Some(Symbol::Nonterminal(head)) {
                if thread.depth_in(rule, self.result) >= RECURSION {
                    return None;
                }
                threads.extend(
                    self.source.plain.nonterminals[head]
                        .productions
                        .iter()
                        .map(|inner| thread.expanded(inner)),
                );
            } else {
                threads.push(thread);
            }
        }
        // Two threads with the same syntax never part. It is worth going on only to show where
        // they meet, and only while they are few: an ambiguity in a loop doubles them each round.
        let tolerated = if self.sequels.is_some() { 0 } else { TWINS };
        let distinct: HashSet<Vec<Symbol>> =
            threads.iter().map(|thread| thread.syntax().collect()).collect();
        (threads.len() - distinct.len() <= tolerated).then_some(threads)
    }
}
