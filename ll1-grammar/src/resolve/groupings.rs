//! Warns of precedence attributes that are allowed, but seldom group as they were meant to.

use super::resolver::{OperatorArm, Resolver};
use crate::diagnostic::Diagnostic;
use crate::facts::Facts;
use crate::operands::Ending;
use crate::util::PushAll;
use crate::written::{Fixity, Grammar, Pattern, PatternKind, Repetition, RuleId};

/// The most patterns that the example of one operator is made from. Past it, rules stay names.
const EXAMPLE_WORK: usize = 40;

impl Resolver<'_> {
    /// `arms` are those of all rules, in their order.
    pub(super) fn warn_of_groupings(&mut self, arms: &[OperatorArm], facts: &Facts) {
        for arms in arms.chunk_by(|one, other| one.rule == other.rule) {
            for &arm in arms.iter().filter(|arm| !arm.is_allowed) {
                let warning = match arm.operator.fixity {
                    Fixity::Prefix => None,
                    Fixity::Postfix => self.open_postfix(arm, arms, facts),
                    _ => self.mixed_level(arm, arms, facts),
                };
                self.diagnostics.push_all(warning);
            }
        }
    }

    /// The warning for a postfix arm that can end with its own rule.
    fn open_postfix(
        &self,
        arm: OperatorArm,
        all: &[OperatorArm],
        facts: &Facts,
    ) -> Option<Diagnostic> {
        let own = self.infix_example(arm, facts)?;
        let level = arm.operator.level;
        let looser = all.iter().filter(|other| other.operator.level < level && is_infix(other));
        let next = looser.filter_map(|&other| self.infix_example(other, facts)).next();
        let next = next.as_ref().unwrap_or(&own);
        let name = &self.grammar.rules[arm.rule].title;
        let message = format!(
            "this `#[postfix]` arm can end with `{name}`, which takes in every operator after it"
        );
        let warning = Diagnostic::warning(arm.place, message)
            .note(format!("`a{own}b{next}c` is read as `a{own}(b{next}c)`"))
            .help(format!("write `#[left({level})]`, which reads it as `(a{own}b){next}c`"))
            .help(ALLOW);
        Some(warning)
    }

    /// The warning for `arm`, if it is the first on its level whose associativity is another.
    fn mixed_level(
        &self,
        arm: OperatorArm,
        all: &[OperatorArm],
        facts: &Facts,
    ) -> Option<Diagnostic> {
        let level = arm.operator.level;
        let mut peers = all.iter().filter(|other| other.operator.level == level && is_infix(other));
        let first = *peers.next().filter(|first| !first.is_allowed)?;
        peers
            .find(|other| other.operator != first.operator && !other.is_allowed)
            .filter(|other| other.index == arm.index)?;

        let mut pair = [first, arm];
        if arm.operator.fixity == Fixity::Nonassoc || first.operator.fixity == Fixity::Right {
            pair.reverse();
        }
        let one = self.infix_example(pair[0], facts)?;
        let other = self.infix_example(pair[1], facts)?;
        let example = match pair.map(|arm| arm.operator.fixity) {
            [Fixity::Nonassoc, Fixity::Left] => {
                format!("`a{one}b{other}c{one}d` is accepted, as `((a{one}b){other}c){one}d`")
            }
            [Fixity::Nonassoc, _] => {
                format!("`a{one}b{other}c{one}d` is accepted, as `(a{one}b){other}(c{one}d)`")
            }
            _ => format!(
                "`a{one}b{other}c` is read as `(a{one}b){other}c`, \
                 but `a{other}b{one}c` as `a{other}(b{one}c)`"
            ),
        };
        let [earlier, later] = [first, arm].map(|arm| arm.operator.fixity.name());
        let name = &self.grammar.rules[arm.rule].title;
        let message = format!("level {level} of `{name}` mixes `#[{earlier}]` and `#[{later}]`");
        let warning = Diagnostic::warning(arm.place, message)
            .label(first.place, format!("`#[{earlier}]` on the same level"))
            .note(example)
            .help("give the two arms different levels, or the same attribute")
            .help(ALLOW);
        Some(warning)
    }

    /// What can stand between the left operand of `arm` and a right one, with blanks round it.
    fn infix_example(&self, arm: OperatorArm, facts: &Facts) -> Option<String> {
        self.arm_at(arm).alternatives.iter().find_map(|side| {
            let ending = Ending::new(side, arm.rule, &self.grammar, facts);
            let mut example = Example {
                grammar: &self.grammar,
                rule: arm.rule,
                ending: &ending,
                text: " ".to_owned(),
                work: 0,
            };
            example.sequence(&side.items()[1..], true);
            ending.has_operand().then_some(example.text)
        })
    }
}

const ALLOW: &str = "if that is meant, put `#[allow(unused)]` on the arm";

fn is_infix(arm: &OperatorArm) -> bool {
    arm.operator.fixity.operands() == (true, true)
}

/// Spells a short input for an operator.
struct Example<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    ending: &'a Ending<'a>,
    text: String,
    work: usize,
}

impl Example<'_> {
    /// If `is_last`, it makes for a right operand in `pattern`, and stops before that.
    fn pattern(&mut self, pattern: &Pattern, is_last: bool) {
        self.work += 1;
        match &pattern.kind {
            _ if pattern.is_eof() => {}
            PatternKind::Terminal(id) => {
                let terminal = &self.grammar.terminals[*id];
                self.word(terminal.literal.as_ref().unwrap_or(&terminal.name));
            }
            PatternKind::Rule(id) if *id == self.rule && is_last => {}
            PatternKind::Rule(id) if *id == self.rule => self.word("x"),
            PatternKind::Rule(id) if self.work > EXAMPLE_WORK => {
                self.word(&self.grammar.rules[*id].title)
            }
            PatternKind::Rule(id) => self.choice(self.grammar.rules[*id].alternatives(), is_last),
            PatternKind::Sequence(items, _) => self.sequence(items, is_last),
            PatternKind::Repeat(repeat) if !is_last && repeat.repetition != Repetition::Plus => {}
            _ => self.choice(pattern.children(), is_last),
        }
    }

    fn sequence(&mut self, items: &[Pattern], is_last: bool) {
        for item in items {
            if is_last && self.ending.has_operand_in(item) {
                return self.pattern(item, true);
            }
            self.pattern(item, false);
        }
    }

    fn choice<'p>(&mut self, mut sides: impl Iterator<Item = &'p Pattern>, is_last: bool) {
        if let Some(side) = sides.find(|side| !is_last || self.ending.has_operand_in(side)) {
            self.pattern(side, is_last);
        }
    }

    fn word(&mut self, word: &str) {
        self.text.push_str(word);
        self.text.push(' ');
    }
}
