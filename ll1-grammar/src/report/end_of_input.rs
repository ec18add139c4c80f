//! Faults in the use of `EOF`.
//!
//! To the table, `EOF` is a token. But it reads nothing, so once the input has ended, a parser can
//! match it any number of times. These would all go round for ever:
//!
//! ```text
//! (W | EOF)*          a repetition
//! a → EOF a | W       a rule that starts with itself, but for `EOF`
//! a → a EOF | W       a rule that is just itself, but for `EOF`
//! ```
//!
//! The same without `EOF` are reported as empty repetitions and as left recursion.

use super::reporter::Reporter;
use crate::diagnostic::Diagnostic;
use crate::facts::can_match;
use crate::limits;
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IndexVec, PushAll};
use crate::written::{OriginId, Pattern, PatternKind, Repeat, Repetition, RuleId, TerminalId};

const NOT_USED_UP: &str = "`EOF` does not use up the end of the input, so it can match there again";

struct Checker<'a> {
    reporter: Reporter<'a>,
    /// Whether each rule can match where the input has ended.
    matches_at_end: IndexVec<RuleId, bool>,
}

/// The least that a pattern can match. A sequence needs the greatest of what its items need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    End,
    Token,
}

/// A use of a rule that can come before the first token of the rule that holds it.
#[derive(Clone, Copy)]
struct Call {
    rule: RuleId,
    origin: OriginId,
    before: Need,
    after: Need,
}

pub fn faults(reporter: Reporter<'_>) -> Vec<Diagnostic> {
    let rules = &reporter.grammar.rules;
    if !reporter.grammar.has_eof() {
        return Vec::new();
    }
    let checker = Checker::new(reporter);
    let mut faults = Vec::new();
    for rule in rules.iter() {
        rule.walk(|pattern| match &pattern.kind {
            PatternKind::Repeat(repeat) => faults.push_all(checker.endless_rounds(pattern, repeat)),
            PatternKind::Sequence(items, _) => faults.push_all(checker.token_after_end(items)),
            _ => {}
        });
    }

    let calls = rules.map(|rule| {
        let mut calls = Vec::new();
        for alternative in rule.alternatives() {
            checker.add_calls(alternative, Need::Nothing, Need::Nothing, &mut calls);
        }
        calls
    });
    let whole_calls = calls
        .map(|calls| calls.iter().copied().filter(|call| call.after < Need::Token).collect_vec());
    let mut recursions = checker.endless_recursions(&calls, |call| call.before);
    // One arm can have both faults, and is to get one error.
    if recursions.is_empty() {
        recursions = checker.endless_recursions(&whole_calls, |call| call.after);
    }
    faults.push_all(recursions);
    faults.push_all(checker.too_many_steps(&callees(&whole_calls)));
    faults
}

impl<'a> Checker<'a> {
    fn new(reporter: Reporter<'a>) -> Self {
        let rules = &reporter.grammar.rules;
        let mut checker = Self { reporter, matches_at_end: rules.map(|_| false) };
        graph::fixpoint(&reporter.grammar.uses(), |rule| {
            let is_new = !checker.matches_at_end[rule]
                && rules[rule].alternatives().any(|it| checker.can_match_at_end(it));
            checker.matches_at_end[rule] |= is_new;
            is_new
        });
        checker
    }

    fn endless_rounds(&self, pattern: &Pattern, repeat: &Repeat) -> Option<Diagnostic> {
        let round = pattern.children().map(|part| self.need(part)).max();
        if repeat.repetition == Repetition::Optional || round != Some(Need::End) {
            return None;
        }
        let whole = self.reporter.quote(pattern.origin);
        let message = format!("{whole} would repeat for ever at the end of the input");
        let help = match self.split_round(repeat) {
            Some(cure) => format!("let only a round that has read a token end in `EOF`: `{cure}`"),
            None => "let each round read a token before `EOF`, as in \
                `(line (\"\\n\" | EOF) | \"\\n\")*`, or put `EOF` after the repetition"
                .to_owned(),
        };
        let error = Diagnostic::error(self.reporter.place(pattern.origin), message);
        Some(error.note(NOT_USED_UP).help(help))
    }

    /// `(x (end | EOF) | end)*` for `(x? (end | EOF))*`.
    fn split_round(&self, repeat: &Repeat) -> Option<String> {
        let text = |it: &Pattern| self.reporter.grammar.origins[it.origin].whole.as_str();
        let [option, ending] = repeat.item.unwrapped().items() else { return None };
        let PatternKind::Repeat(option) = &option.kind else { return None };
        let PatternKind::Choice(endings) = &ending.unwrapped().kind else { return None };
        let tokens: Vec<&str> =
            endings.iter().filter(|it| self.need(it) == Need::Token).map(text).collect_vec();
        let fits = repeat.separator.is_none()
            && option.repetition == Repetition::Optional
            && self.need(&option.item) == Need::Token
            && !tokens.is_empty();
        let tokens = tokens.join(" | ");
        fits.then(|| format!("({} ({tokens} | EOF) | {tokens})*", text(&option.item)))
    }

    fn token_after_end(&self, items: &[Pattern]) -> Option<Diagnostic> {
        let end = items.iter().position(Pattern::is_eof)?;
        let item = items[end..].iter().find(|item| self.need(item) == Need::Token)?;
        let message = format!(
            "{} can never match here, since no token comes after `EOF`",
            self.reporter.quote(item.origin)
        );
        Some(Diagnostic::warning(self.reporter.place(item.origin), message))
    }

    /// An error for each cycle of `calls` in which one has `EOF` on its `side`.
    fn endless_recursions(
        &self,
        calls: &IndexVec<RuleId, Vec<Call>>,
        side: impl Fn(&Call) -> Need,
    ) -> Vec<Diagnostic> {
        let error = |cycle: &Vec<RuleId>| {
            let mut inside = cycle.iter().flat_map(|&rule| &calls[rule]);
            let call = inside
                .find(|call| side(call) == Need::End && cycle.binary_search(&call.rule).is_ok())?;
            let rule = self.reporter.rule(call.rule);
            let message = format!("{rule} would recurse for ever at the end of the input");
            let help = format!(
                "let {rule} read a token before it comes back to itself, or move `EOF` out of it"
            );
            let error = Diagnostic::error(self.reporter.place(call.origin), message);
            Some(error.note(NOT_USED_UP).help(help))
        };
        graph::cycles(&callees(calls)).iter().filter_map(error).collect_vec()
    }

    /// With `a → b b | X`, `b → c c | Y` and so on down to `EOF`, each rule doubles the work.
    fn too_many_steps(&self, callees: &Graph<RuleId>) -> Option<Diagnostic> {
        let rules = &self.reporter.grammar.rules;
        let mut steps = rules.map(|_| 0);
        let culprit = graph::components(callees).into_iter().flatten().find(|&rule| {
            let alternatives = rules[rule].alternatives();
            steps[rule] = alternatives.map(|it| self.steps_at_end(it, &steps)).max().unwrap_or(0);
            steps[rule] > limits::SHORTEST_PARSE
        })?;
        let excess = format!(
            "at the end of the input, {} takes more than {} steps to parse",
            self.reporter.rule(culprit),
            limits::SHORTEST_PARSE
        );
        Some(Diagnostic::too_large(self.reporter.place(rules[culprit].origin), excess))
    }

    /// The most steps in which `pattern` matches where the input has ended.
    fn steps_at_end(&self, pattern: &Pattern, of_rules: &IndexVec<RuleId, usize>) -> usize {
        let parts = pattern.children().map(|part| self.steps_at_end(part, of_rules));
        match pattern.kind {
            _ if !self.can_match_at_end(pattern) => 0,
            PatternKind::Rule(id) => of_rules[id],
            PatternKind::Choice(_) => parts.max().unwrap_or(0),
            _ => parts.fold(1, usize::saturating_add),
        }
    }

    /// `before` and `after` are what the rule needs on either side of `pattern`.
    fn add_calls(&self, pattern: &Pattern, mut before: Need, after: Need, calls: &mut Vec<Call>) {
        match &pattern.kind {
            &PatternKind::Rule(rule) => {
                calls.push(Call { rule, origin: pattern.origin, before, after })
            }
            PatternKind::Sequence(items, _) => {
                let mut from = vec![after; items.len() + 1];
                for (index, item) in items.iter().enumerate().rev() {
                    from[index] = from[index + 1].max(self.need(item));
                }
                for (item, &after) in items.iter().zip(&from[1..]) {
                    self.add_calls(item, before, after, calls);
                    before = before.max(self.need(item));
                    if before == Need::Token {
                        break;
                    }
                }
            }
            PatternKind::Repeat(repeat) => {
                self.add_calls(&repeat.item, before, after, calls);
                let before = before.max(self.need(&repeat.item));
                if let Some(separator) = repeat.separator.as_ref().filter(|_| before < Need::Token)
                {
                    self.add_calls(separator, before, after, calls);
                }
            }
            _ => pattern.children().for_each(|part| self.add_calls(part, before, after, calls)),
        }
    }

    fn need(&self, pattern: &Pattern) -> Need {
        if self.reporter.analysis.facts.is_nullable(pattern) {
            Need::Nothing
        } else if self.can_match_at_end(pattern) {
            Need::End
        } else {
            Need::Token
        }
    }

    fn can_match_at_end(&self, pattern: &Pattern) -> bool {
        can_match(pattern, &|leaf| match *leaf {
            PatternKind::Rule(id) => self.matches_at_end[id],
            _ => matches!(leaf, PatternKind::Terminal(TerminalId::END)),
        })
    }
}

fn callees(calls: &IndexVec<RuleId, Vec<Call>>) -> Graph<RuleId> {
    calls.map(|calls| calls.iter().map(|call| call.rule).collect_vec())
}
