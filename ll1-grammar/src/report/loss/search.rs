//! The best-first search from the defeats of one production.

use super::Loss;
use super::probe::{Probe, Reply, State, Undecided, push_shortest, stack_of};
use crate::analysis::Analysis;
use crate::plain::{Keep, LastResort, NonterminalId, Symbol};
use crate::report::example::Queue;
use crate::report::reporter::Reporter;
use crate::table::Defeat;
use crate::textbook::{Move, Textbook};
use crate::token_set::TokenSet;
use crate::util::{HashSet, PushAll};
use crate::written::TerminalId;

/// The most tokens in an input.
const LONGEST: usize = 60;
/// What it costs to make a probe, and to queue it.
const STEPS_PER_PROBE: usize = 12;
/// What each step costs that the textbook's parser takes to look ahead.
const STEPS_PER_LOOK: usize = 4;

pub struct Search<'a> {
    reporter: Reporter<'a>,
    undecided: &'a Undecided,
    open: Queue<Probe<'a>>,
    /// Each with the tokens that it is yet required to take.
    seen: HashSet<(State, &'a [TerminalId])>,
}

impl<'a> Search<'a> {
    pub fn new(reporter: Reporter<'a>, undecided: &'a Undecided) -> Self {
        Self { reporter, undecided, open: Queue::default(), seen: HashSet::default() }
    }

    pub fn run(mut self, defeats: &[&'a Defeat]) -> Option<Loss> {
        // There can be thousands, one for each sequence of tokens, and each needs some steps.
        let most = self.reporter.budget.left() / (8 * STEPS_PER_PROBE);
        for defeat in defeats.iter().take(most).rev() {
            self.push(Probe::new(self.reporter.analysis, defeat));
        }
        while self.reporter.budget.left() > 0 {
            let probe = self.open.pop()?;
            if let Some(loss) = self.step(probe) {
                return Some(loss);
            }
        }
        None
    }

    fn push(&mut self, probe: Probe<'a>) {
        self.reporter.budget.spend(STEPS_PER_PROBE + probe.state.size() / 2);
        let length = probe.least_length(self.reporter);
        if length <= LONGEST {
            self.open.push(length, probe);
        }
    }

    fn is_new(&mut self, probe: &Probe<'a>) -> bool {
        self.reporter.budget.spend(4 + probe.state.size());
        let required = probe.defeat.tokens.get(probe.tokens.len()..).unwrap_or_default();
        self.seen.insert((probe.state.clone(), required))
    }

    /// Goes on with what the rules need next.
    fn step(&mut self, probe: Probe<'a>) -> Option<Loss> {
        match (probe.state.rules.last(), probe.state.outermost) {
            (Some(&Symbol::Terminal(terminal, _)), _) => return self.shift(probe, terminal),
            (Some(&Symbol::Nonterminal(id)), _) => self.expand(probe, id),
            (_, Some(outermost)) => self.widen(&probe, outermost),
            (_, None) => return self.shift(probe, TerminalId::END),
        }
        None
    }

    /// Gives the parser a token for `terminal`.
    fn shift(&mut self, mut probe: Probe<'a>, terminal: TerminalId) -> Option<Loss> {
        let token = probe.required().unwrap_or(terminal);
        if !self.reporter.fits(terminal, token) || probe.state.barred.contains(token) {
            return None;
        }
        let after = match probe.state.reply(self.reporter, self.undecided, token)? {
            Reply::Takes(after) => after,
            Reply::Refuses => Vec::new(),
            Reply::NeedsContext => {
                self.widen(&probe, probe.state.outermost?);
                return None;
            }
        };
        probe.tokens.push_all(probe.state.rules.pop().map(|_| token));
        if after.is_empty() {
            return self.confirm(probe);
        }
        let have_met = after.contains(&probe.state.rules);
        probe.state.parser = after;
        probe.state.barred = TokenSet::default();
        if !have_met && self.is_new(&probe) {
            self.push(probe);
        }
        None
    }

    /// Replaces `id`, which is on top for the rules, by each of its productions.
    fn expand(&mut self, mut probe: Probe<'a>, id: NonterminalId) {
        let analysis = self.reporter.analysis;
        let Analysis { plain, sets, .. } = analysis;
        let top = probe.state.rules.pop();
        let required = probe.required();
        // What both need, they match alike, so the shortest input will do.
        let is_shared =
            required.is_none() && probe.state.parser.iter().all(|it| it.last() == top.as_ref());
        let shortest = sets.shortest[id].filter(|_| is_shared);
        if shortest.is_some_and(|shortest| shortest.tokens > 0) {
            let mut tokens = Vec::new();
            push_shortest(analysis, &[Symbol::Nonterminal(id)], &mut tokens);
            let terminals = tokens.iter().rev().map(|&it| Symbol::Terminal(it, Keep::default()));
            probe.state.rules.push_all(terminals);
            return self.push(probe);
        }

        let productions = &plain.nonterminals[id].productions;
        self.reporter.budget.spend(productions.len() * 2);
        for (index, production) in productions.iter().enumerate().rev() {
            if production.rejects
                || shortest.is_some_and(|shortest| shortest.production != index)
                || required.is_some_and(|token| !self.may_start(&production.symbols, token))
            {
                continue;
            }
            let mut next = probe.clone();
            next.state.rules.append(&mut stack_of(&production.symbols));
            if production.last_resort == LastResort::ByPrecedence {
                next.state.barred.add(&sets.first[id]);
            }
            self.push(next);
        }
    }

    /// Puts `probe` into each place where `outermost` is used.
    fn widen(&mut self, probe: &Probe<'a>, outermost: NonterminalId) {
        let analysis = self.reporter.analysis;
        let required = probe.required().filter(|_| probe.state.rules.is_empty());
        for &position in self.reporter.lookup.occurrences(outermost) {
            let rest = &analysis.plain.production_at(position).symbols[position.index + 1..];
            if !self.reporter.budget.spend(3) {
                return;
            } else if required.is_none_or(|token| self.may_start(rest, token)) {
                let next = probe.inside(analysis, position);
                if self.is_new(&next) {
                    self.push(next);
                }
            }
        }
        if analysis.plain.starts.contains(&outermost) {
            let mut whole = probe.clone();
            whole.state.outermost = None;
            self.push(whole);
        }
    }

    /// Whether `token` can come next where `symbols` do, as far as they tell.
    fn may_start(&self, symbols: &[Symbol], token: TerminalId) -> bool {
        let sets = &self.reporter.analysis.sets;
        let first = sets.first_of(symbols);
        let name = self.reporter.grammar.terminals.get(token.0 as usize).and_then(|it| it.soft);
        first.contains(token)
            || name.is_some_and(|name| first.contains(name))
            || sets.all_nullable(symbols)
    }

    /// Runs the real table on the whole input, which has to meet the defeat and then be refused.
    fn confirm(&self, probe: Probe<'a>) -> Option<Loss> {
        let Reporter { grammar, analysis, budget, .. } = self.reporter;
        let defeat = probe.defeat;
        let (start, input, before) = probe.shortest_input(self.reporter);
        if !input.iter().all(|&token| self.reporter.is_real(token)) {
            return None;
        }
        let mut parser = Textbook::new(grammar, &analysis.plain, &analysis.table, start, &input);
        let looks = budget.left() / STEPS_PER_LOOK;
        parser.work_left.set(looks);
        let mut has_met_defeat = false;
        let mut is_refused = false;
        while let Some(next) = parser.next() {
            budget.spend(3);
            has_met_defeat |= parser.position == before
                && next == Move::Predict(defeat.nonterminal, defeat.winner);
            is_refused = next == Move::Fail;
        }
        budget.spend((looks - parser.work_left.get()) * STEPS_PER_LOOK);

        let stuck_at = parser.stack.last().and_then(|symbol| symbol.nonterminal());
        // Another conflict keeps the parser from running, but the probe has gone every way there.
        let is_undecided = stuck_at.is_some_and(|id| self.undecided[id].contains(parser.peek(0)));
        let is_lost = is_refused && parser.work_left.get() > 0 && (has_met_defeat || is_undecided);
        let start = analysis.plain.nonterminals[start].rule;
        is_lost.then(|| Loss { defeat: defeat.clone(), start, input: input.clone() })
    }
}
