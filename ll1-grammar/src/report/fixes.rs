//! Changes that might cure a fault: how to advise them, and how to apply them to a grammar.

use super::reporter::Reporter;
use crate::util::PushAll;
use crate::written::{
    Arm, AttributeId, Grammar, Options, OriginId, Pattern, PatternKind, Rule, RuleId, Search,
};

/// Stands for an attribute that is only on trial.
pub const TRIED: AttributeId = AttributeId(u32::MAX);

#[derive(Clone)]
pub struct Fix {
    /// What to do. Lines after the first show arms.
    pub words: String,
    /// The text that it changes. With `words`, this tells it from all other fixes.
    pub subject: Option<OriginId>,
    pub edits: Vec<Edit>,
}

#[derive(Clone)]
pub enum Edit {
    /// On a rule's declaration, and so on all copies of it; or, with `None`, on the struct.
    Attribute(Option<RuleId>, RuleAttribute),
    /// `#[greedy]` before an option or a repetition.
    GreedyItem(OriginId),
    /// These arms in place of all that a rule has.
    Arms(RuleId, Vec<Arm>),
    /// It gets the next index.
    NewRule(Box<Rule>),
}

/// Of those that look ahead, the greater settles all that the lesser does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RuleAttribute {
    Rewrite,
    Lookahead(u8),
    Search(Search),
}

impl Fix {
    /// `attribute` on `rule`, or with `None` on the struct.
    pub fn attribute(
        reporter: Reporter<'_>,
        rule: Option<RuleId>,
        attribute: RuleAttribute,
    ) -> Self {
        let place = rule.map_or("the struct".to_owned(), |rule| reporter.declaration(rule));
        let new = attribute.spelling();
        // A rule can have only one `#[lookahead]`, with a number or without.
        let old = rule.and_then(|rule| reporter.grammar.rules[rule].options.lookahead);
        let words = match (old, attribute) {
            (Some((tokens, _)), RuleAttribute::Lookahead(_) | RuleAttribute::Search(_)) => {
                format!("put {new} on {place}, in place of `#[lookahead({tokens})]`")
            }
            _ => format!("add {new} to {place}"),
        };
        let subject = rule.map(|rule| reporter.grammar.rules[rule].origin);
        Self { words, subject, edits: vec![Edit::Attribute(rule, attribute)] }
    }

    pub fn greedy_item(reporter: Reporter<'_>, item: OriginId) -> Self {
        let words = format!("add `#[greedy]` before {}", reporter.quote(item));
        Self { words, subject: Some(item), edits: vec![Edit::GreedyItem(item)] }
    }

    /// Gives `rule` these `arms`, as `words` say.
    pub fn arms(reporter: Reporter<'_>, rule: RuleId, arms: Vec<Arm>, words: String) -> Self {
        let subject = Some(reporter.grammar.rules[rule].origin);
        Self { words, subject, edits: vec![Edit::Arms(rule, arms)] }
    }

    /// Both, as one.
    pub fn and(mut self, other: Self) -> Self {
        self.words = format!("{}, and {}", self.words, other.words);
        self.edits.push_all(other.edits);
        self
    }

    /// A copy of `grammar` with the changes.
    pub fn applied(&self, grammar: &Grammar) -> Grammar {
        let mut fixed = grammar.clone();
        for edit in &self.edits {
            match edit {
                Edit::Attribute(target, attribute) => {
                    let origin = target.map(|rule| grammar.rules[rule].origin);
                    for rule in fixed.rules.iter_mut() {
                        if origin.is_none_or(|origin| origin == rule.origin) {
                            attribute.add_to(&mut rule.options);
                        }
                    }
                }
                Edit::GreedyItem(item) => {
                    for arm in fixed.rules.iter_mut().flat_map(|rule| &mut rule.arms) {
                        change_part(arm, *item, &|pattern| {
                            if let PatternKind::Repeat(repeat) = &mut pattern.kind {
                                repeat.greedy = Some(TRIED);
                            }
                        });
                    }
                }
                Edit::Arms(rule, arms) => fixed.rules[*rule].arms.clone_from(arms),
                Edit::NewRule(rule) => drop(fixed.rules.push(Rule::clone(rule))),
            }
        }
        fixed
    }
}

impl RuleAttribute {
    fn spelling(self) -> String {
        match self {
            Self::Rewrite => "`#[rewrite]`".to_owned(),
            Self::Lookahead(tokens) => format!("`#[lookahead({tokens})]`"),
            Self::Search(search) => format!("`#[{}]`", search.name()),
        }
    }

    fn add_to(self, options: &mut Options) {
        match self {
            Self::Rewrite => options.rewrite = Some(TRIED),
            Self::Lookahead(tokens) => options.lookahead = Some((tokens, TRIED)),
            Self::Search(search) => {
                options.lookahead = None;
                options.search = options.search.max(Some((search, TRIED)));
            }
        }
    }
}

/// Calls `change` on each pattern in `arm` that has this origin, the innermost first.
pub fn change_part(arm: &mut Arm, origin: OriginId, change: &dyn Fn(&mut Pattern)) {
    arm.alternatives.iter_mut().for_each(|side| change_within(side, origin, change));
}

fn change_within(pattern: &mut Pattern, origin: OriginId, change: &dyn Fn(&mut Pattern)) {
    let descend = |child: &mut Pattern| change_within(child, origin, change);
    match &mut pattern.kind {
        PatternKind::Terminal(_) | PatternKind::Rule(_) | PatternKind::Tighter(..) => {}
        PatternKind::Sequence(children, _) | PatternKind::Choice(children) => {
            children.iter_mut().for_each(descend)
        }
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => descend(inner),
        PatternKind::Repeat(repeat) => {
            descend(&mut repeat.item);
            repeat.separator.iter_mut().for_each(descend);
        }
    }
    if pattern.origin == origin {
        change(pattern);
    }
}
