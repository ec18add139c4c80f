//! Checks that each operator arm has the shape that its attribute needs.
//!
//! This comes after all rules have their arms, since what can end an arm depends on which of them
//! can be empty. An arm at fault is replaced by a terminal of its own.

use super::resolver::{OperatorArm, Resolver, Scope};
use crate::diagnostic::Diagnostic;
use crate::facts::Facts;
use crate::operands::Ending;
use crate::util::{PushAll, SortedSet};
use crate::written::{Arm, Fixity, Operator, OriginId, Pattern, PatternKind, Rule, RuleId};

impl Resolver<'_> {
    pub(super) fn check_operators(&mut self) {
        self.count_tighter_copies();
        if self.operator_arms.is_empty() || self.is_too_large {
            return;
        }
        let facts = Facts::new(&self.grammar);
        let mut sound = Vec::new();
        for site in std::mem::take(&mut self.operator_arms) {
            if !self.count_instance_copies(site, &facts) {
                return;
            }
            let sides = &self.arm_at(site).alternatives;
            let error = sides.iter().find_map(|side| {
                self.misplaced_tighter(site, side, &facts)
                    .or_else(|| self.shape_error(site, side, &facts))
            });
            match error {
                Some(error) => {
                    self.diagnostics.push(error);
                    let stand_in = self.unknown_arm(self.arm_at(site).origin);
                    self.grammar.rules[site.rule].arms[site.index] = stand_in;
                }
                None => sound.push(site),
            }
        }
        self.warn_of_groupings(&sound, &facts);
    }

    /// `tighter<argument>`, at `origin`. `None` where an error has been reported.
    pub(super) fn tighter(
        &mut self,
        argument: Pattern,
        origin: OriginId,
        scope: &Scope<'_>,
    ) -> Option<PatternKind> {
        let name = &self.grammar.rules[scope.rule].title;
        let place = self.file.origins[origin].place;
        let mut arms = scope.declaration.arms.iter().map(|arm| &arm.attributes);
        let error = match scope.level {
            _ if !self.is_known(&argument) => return None,
            None => Diagnostic::error(place, "`tighter` needs an arm with a precedence attribute")
                .note("it holds the operators that bind tighter than its arm, and this arm has no level")
                .help(format!(
                    "use it as in `#[left(2)] {name} \"BETWEEN\" tighter<{name}> \"AND\" {name}`"
                )),
            Some(_) if !argument.is_rule(scope.rule) => {
                Diagnostic::error(place, format!("`tighter` takes only its own rule, `{name}`"))
                    .note("the levels of one rule mean nothing in another")
                    .help(format!("write `tighter<{name}>`, or leave out `tighter`"))
            }
            Some(_) if !arms.any(|arm| arm.operator.is_none() && arm.recover.is_none()) => {
                Diagnostic::error(place, format!("`tighter<{name}>` has no operand to start with"))
                    .help(format!("give `{name}` an arm without a precedence attribute"))
            }
            Some(level) => {
                self.tighter_levels.insert((scope.rule, level));
                return Some(PatternKind::Tighter(argument.unwrapped().clone().into(), level));
            }
        };
        self.diagnostics.push(error);
        None
    }

    pub(super) fn arm_at(&self, site: OperatorArm) -> &Arm {
        &self.grammar.rules[site.rule].arms[site.index]
    }

    /// Counts the copy of its rule that lowering makes for each level with a `tighter<..>`.
    fn count_tighter_copies(&mut self) {
        for (id, _) in self.tighter_levels.clone() {
            let rule = &self.grammar.rules[id];
            let operators = rule.arms.iter().filter(|arm| arm.operator.is_some());
            let operators: usize = operators.map(|arm| arm.alternatives.len()).sum();
            self.count_items(size(rule) + operators * operators / 2, rule.origin);
        }
    }

    /// Counts the copies of the parameterised rules that end an arm, and says whether there is room.
    fn count_instance_copies(&mut self, site: OperatorArm, facts: &Facts) -> bool {
        let arm = self.arm_at(site);
        let mut count = 0;
        for side in &arm.alternatives {
            let instances = Ending::new(side, site.rule, &self.grammar, facts).instances;
            count += match site.operator.fixity {
                // These are not copied, but it takes time to look through them.
                Fixity::Postfix => instances.len(),
                _ => instances.iter().map(|&id| size(&self.grammar.rules[id])).sum(),
            };
        }
        let copies = 1 + self.tighter_levels.iter().filter(|(id, _)| *id == site.rule).count();
        self.count_items(copies * count, arm.origin)
    }

    fn misplaced_tighter(
        &self,
        site: OperatorArm,
        side: &Pattern,
        facts: &Facts,
    ) -> Option<Diagnostic> {
        let first = side.first_item(&|item| matches!(item.kind, PatternKind::Tighter(..)));
        let last = Ending::new(side, site.rule, &self.grammar, facts).tighter;
        let place = self.file.origins[first.or(last)?.origin].place;
        let name = &self.grammar.rules[site.rule].title;
        let end = if first.is_some() { "start" } else { "end" };
        let help = match site.operator.fixity {
            Fixity::Postfix if first.is_none() => {
                format!("write `{name}`, and make the arm `#[left({})]`", site.operator.level)
            }
            _ => format!("write `{name}`: an operand at the {end} of an arm has the arm's level"),
        };
        let message = format!("`tighter<{name}>` is for an inner operand, but can {end} this arm");
        Some(Diagnostic::error(place, message).help(help))
    }

    /// The error for a `side` that lacks the operands of its attribute, or has others.
    fn shape_error(&self, site: OperatorArm, side: &Pattern, facts: &Facts) -> Option<Diagnostic> {
        let Operator { fixity, level } = site.operator;
        let has_left = side.has_left_operand(site.rule);
        let ends_bare = matches!(side.items(), [_, .., last] if last.is_rule(site.rule));
        let found = side.operands(site.rule, &self.grammar, facts);
        let fits = match fixity {
            Fixity::Postfix => has_left && !ends_bare,
            Fixity::Prefix => !has_left && (ends_bare || found.1),
            _ => found == (true, true),
        };
        if fits {
            return None;
        }

        let name = &self.grammar.rules[site.rule].title;
        let shape = match fixity {
            Fixity::Prefix => {
                format!("ends with `{name}` and starts with something else, as in `\"-\" {name}`")
            }
            Fixity::Postfix => {
                format!("starts with `{name}` and ends with something else, as in `{name} \"!\"`")
            }
            _ => format!("starts and ends with `{name}`, as in `{name} \"+\" {name}`"),
        };
        let message = format!("`#[{}]` needs an arm that {shape}", fixity.name());
        let error = Diagnostic::error(site.place, message);
        if !has_left
            && !side.is_rule(site.rule)
            && side.can_start_with(site.rule, &self.grammar, facts)
        {
            let note = "a left operand must be the arm's first item, with nothing round it";
            return Some(error.note(note).help(format!(
                "start the arm with a plain `{name}`. For a span, write `at @` before the arm, which \
                 covers all of it, or let each arm of `{name}` put its own span in its value"
            )));
        }
        // As a postfix or plain arm, this one would take in every operator after it.
        if let Some(last) = self.hiding_rule(side, site.rule, facts).filter(|_| !found.1) {
            let last = &self.grammar.rules[last].title;
            let note = format!("`{last}` can end with `{name}`, but an operand there has no level");
            return Some(
                error.note(note).help(format!("write the pattern of `{last}` in the arm")),
            );
        }
        let sides = &self.arm_at(site).alternatives;
        let differs = |other: &Pattern| other.operands(site.rule, &self.grammar, facts) != found;
        Some(error.help(match Fixity::with_operands(found) {
            _ if sides.iter().any(differs) => "give each side of the `|` an arm of its own".into(),
            Some(fixity) => format!("this arm has the shape of `#[{}({level})]`", fixity.name()),
            None => format!("an arm with no `{name}` at either end needs no precedence"),
        }))
    }

    /// Another rule that can end `side`, and can itself end with `rule`.
    fn hiding_rule(&self, side: &Pattern, rule: RuleId, facts: &Facts) -> Option<RuleId> {
        let mut seen = SortedSet::from_iter([rule]);
        for outer in side.last_rules(rule, facts) {
            let mut open = vec![outer];
            while let Some(id) = open.pop() {
                if id == rule && outer != rule {
                    return Some(outer);
                } else if seen.insert(id) {
                    let sides = self.grammar.rules[id].alternatives();
                    open.push_all(sides.flat_map(|side| side.last_rules(rule, facts)));
                }
            }
        }
        None
    }
}

/// How many patterns `rule` has.
fn size(rule: &Rule) -> usize {
    let mut size = 0;
    rule.walk(|_| size += 1);
    size
}
