//! The railroad diagram of one rule.

use ll1_grammar::util::IndexVec;
use ll1_grammar::written::{Arm, Pattern, PatternKind, Repeat, Repetition, RuleId};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use crate::view::View;

pub const STYLE: &str = include_str!("rails.css");

/// A sequence of more pixels goes on in the next row.
const ROW_WIDTH: i64 = 760;

type Track = Box<dyn Node>;

struct Drawing<'a> {
    view: &'a View<'a>,
    links: &'a IndexVec<RuleId, String>,
}

/// `links` has the address of each rule's diagram.
pub fn diagram(view: &View<'_>, rule: RuleId, links: &IndexVec<RuleId, String>) -> Diagram<Track> {
    let drawing = Drawing { view, links };
    let arms = view.grammar.rules[rule].arms.iter().flat_map(|arm| drawing.arm(arm));
    let tracks: Vec<Track> =
        vec![Box::new(SimpleStart), choice(arms.collect()), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Box::new(Sequence::new(tracks)) as Track);
    let width = diagram.width().to_string();
    let height = diagram.height().to_string();
    diagram.attr("width".into()).or_insert(width);
    diagram.attr("height".into()).or_insert(height);
    diagram
}

impl Drawing<'_> {
    /// A track for each alternative.
    fn arm(&self, arm: &Arm) -> Vec<Track> {
        let alternatives = arm.alternatives.iter().map(|alternative| {
            let precedence = arm.operator.map(|operator| {
                Box::new(Comment::new(format!("{} {}", operator.fixity.name(), operator.level)))
                    as Track
            });
            sequence(alternative.items().iter().map(|item| self.track(item)).chain(precedence))
        });
        alternatives.collect()
    }

    fn track(&self, pattern: &Pattern) -> Track {
        match &pattern.kind {
            PatternKind::Terminal(id) => {
                Box::new(Terminal::new(self.view.grammar.name_in_pattern(*id).into()))
            }
            PatternKind::Rule(id) => {
                let name = NonTerminal::new(self.view.names[(*id).into()].clone());
                Box::new(Link::new(name, self.links[*id].clone()))
            }
            PatternKind::Sequence(items, _) => sequence(items.iter().map(|item| self.track(item))),
            PatternKind::Choice(alternatives) => {
                choice(alternatives.iter().map(|alternative| self.track(alternative)).collect())
            }
            PatternKind::Repeat(repeat) => self.repeat(repeat),
            PatternKind::Spanned(inner) | PatternKind::Text(inner) => self.track(inner),
            PatternKind::Tighter(inner, level) => {
                sequence([self.track(inner), Box::new(Comment::new(format!("above {level}")))])
            }
        }
    }

    fn repeat(&self, repeat: &Repeat) -> Track {
        let mut track = self.track(&repeat.item);
        if repeat.repetition != Repetition::Optional {
            let back = repeat.separator.as_ref().map_or(sequence([]), |it| self.track(it));
            track = Box::new(railroad::Repeat::new(track, back));
        }
        if let Some(separator) = repeat.separator.as_ref().filter(|_| repeat.trailing) {
            track = sequence([track, Box::new(Optional::new(self.track(separator)))]);
        }
        if repeat.repetition == Repetition::Plus { track } else { Box::new(Optional::new(track)) }
    }
}

fn choice(mut alternatives: Vec<Track>) -> Track {
    if alternatives.len() == 1 {
        alternatives.remove(0)
    } else {
        Box::new(Choice::new(alternatives))
    }
}

fn sequence(items: impl IntoIterator<Item = Track>) -> Track {
    let mut rows = Vec::<Sequence<Track>>::new();
    let mut used = 0;
    for item in items {
        let width = item.width();
        match rows.last_mut() {
            Some(row) if used + width <= ROW_WIDTH => {
                row.push(item);
                used += width;
            }
            _ => {
                rows.push(Sequence::new(vec![item]));
                used = width;
            }
        }
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}
