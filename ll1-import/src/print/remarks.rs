//! Finds the place in the output for each comment of the original, and for each note.

use std::collections::HashMap;

use super::comments::{comment_lines, note_lines};
use crate::draft::{Draft, Note};
use crate::source::{Location, Sources};

/// What a remark stands above, or beside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// The top of the file.
    Head,
    Struct,
    /// These hold indices into the draft.
    Rule(usize),
    Arm(usize, usize),
    Token(usize),
    End,
}

/// A line of a comment, or `None` for an empty line of the output.
type Line = Option<String>;

#[derive(Default)]
pub struct Remarks {
    above: HashMap<Anchor, Vec<Line>>,
    trailing: HashMap<Anchor, String>,
}

impl Remarks {
    pub fn new(draft: &Draft, sources: &Sources) -> Self {
        let map = Map::new(draft, sources);
        let mut remarks = Self::default();
        let comments = draft.comments.iter().map(|&at| (at, None));
        let mut all =
            Vec::from_iter(comments.chain(draft.notes.iter().map(|it| (it.at, Some(it)))));
        all.sort_by_key(|&(at, _)| (at.source, at.start));
        for (at, note) in all {
            match note {
                Some(note) => remarks.add(map.of_note(note), note_lines(note, sources)),
                None => remarks.add_comment(at, &map),
            }
        }
        remarks
    }

    fn add_comment(&mut self, at: Location, map: &Map<'_>) {
        let mut lines = comment_lines(map.sources.text(at));
        let beside = map.beside(at);
        if let Some(anchor) =
            beside.filter(|it| lines.len() == 1 && !self.trailing.contains_key(it))
        {
            self.trailing.insert(anchor, lines.remove(0));
            return;
        }
        let head = map.draft.head;
        let is_head = at.source == head.source && at.start < head.start;
        let anchor = if is_head { Anchor::Head } else { beside.unwrap_or(map.above(at)) };
        self.add(anchor, lines);
        if stands_apart(at, map.sources) && !matches!(anchor, Anchor::Arm(..)) {
            self.above.entry(anchor).or_default().push(None);
        }
    }

    fn add(&mut self, anchor: Anchor, lines: Vec<String>) {
        self.above.entry(anchor).or_default().extend(lines.into_iter().map(Some));
    }

    pub fn has(&self, anchor: Anchor) -> bool {
        self.has_above(anchor) || self.trailing.contains_key(&anchor)
    }

    pub fn has_above(&self, anchor: Anchor) -> bool {
        self.above.contains_key(&anchor)
    }

    pub fn above(&mut self, anchor: Anchor) -> Vec<Line> {
        self.above.remove(&anchor).unwrap_or_default()
    }

    pub fn trailing(&mut self, anchor: Anchor) -> Option<String> {
        self.trailing.remove(&anchor)
    }
}

/// Where the rules and tokens of the draft stood in the original.
struct Map<'a> {
    draft: &'a Draft,
    sources: &'a Sources,
    /// In the order of the text.
    items: Vec<(Location, Anchor)>,
}

impl<'a> Map<'a> {
    fn new(draft: &'a Draft, sources: &'a Sources) -> Self {
        let rules = draft.rules.iter().enumerate().filter(|(_, rule)| rule.purpose.is_none());
        let rules = rules.map(|(index, rule)| (rule.at, Anchor::Rule(index)));
        let tokens = draft.tokens.iter().enumerate();
        let tokens = tokens.filter_map(|(index, token)| Some((token.at?, Anchor::Token(index))));
        let asides = draft.asides.iter().map(|&at| (at, Anchor::End));
        let mut items: Vec<(Location, Anchor)> = rules.chain(tokens).chain(asides).collect();
        items.sort_by_key(|&(at, _)| at);
        items.dedup_by_key(|&mut (at, _)| at);
        Self { draft, sources, items }
    }

    /// The arm or token on whose line the comment `at` that place starts, after it.
    fn beside(&self, at: Location) -> Option<Anchor> {
        let (item, anchor) = self.before(at)?;
        let (end, anchor) = self
            .arms(anchor)
            .take_while(|(arm, _)| arm.start <= at.start)
            .last()
            .unwrap_or((item, anchor));
        let is_on_line = |it: Location| {
            it.end <= at.start && self.sources.line(it.after()) == self.sources.line(at)
        };
        (matches!(anchor, Anchor::Arm(..) | Anchor::Token(_))
            && (is_on_line(end) || is_on_line(item)))
        .then_some(anchor)
    }

    /// What holds that place, or else what comes next.
    fn above(&self, at: Location) -> Anchor {
        match self.before(at) {
            Some((item, anchor)) if item.holds(at) => {
                let next_arm = self.arms(anchor).find(|(arm, _)| at.start < arm.end);
                next_arm.filter(|_| item.start < at.start).map_or(anchor, |(_, arm)| arm)
            }
            _ => self.items.get(self.count_before(at)).map_or(Anchor::End, |&(_, anchor)| anchor),
        }
    }

    /// Code outside the rules goes to the end, so that the grammar comes first.
    fn of_note(&self, note: &Note) -> Anchor {
        let at = note.at;
        match self.before(at).filter(|(item, _)| item.holds(at)) {
            _ if at == self.draft.head => Anchor::Struct,
            Some((_, item)) if self.arms(item).all(|(arm, _)| at.start < arm.start) => item,
            Some(_) => self.above(at),
            None if note.quotes => Anchor::End,
            None if self.before(at).is_none() => Anchor::Struct,
            None => self.above(at),
        }
    }

    /// The last item of the same file that starts at or before that place.
    fn before(&self, at: Location) -> Option<(Location, Anchor)> {
        self.items[..self.count_before(at)].last().copied().filter(|(it, _)| it.source == at.source)
    }

    fn count_before(&self, at: Location) -> usize {
        self.items.partition_point(|(item, _)| (item.source, item.start) <= (at.source, at.start))
    }

    /// The arms that stood inside the item `anchor`, in the order of the text.
    fn arms(&self, anchor: Anchor) -> impl Iterator<Item = (Location, Anchor)> {
        let mut arms = Vec::new();
        if let Anchor::Rule(index) = anchor {
            let rule = &self.draft.rules[index];
            let inner = rule.arms.iter().enumerate().filter(|(_, arm)| rule.at.holds(arm.at));
            arms.extend(inner.map(|(number, arm)| (arm.at, Anchor::Arm(index, number))));
        }
        arms.sort_by_key(|&(at, _)| at);
        arms.into_iter()
    }
}

/// Whether an empty line follows that place.
fn stands_apart(at: Location, sources: &Sources) -> bool {
    let rest = &sources.get(at.source).text[at.end..];
    rest.chars().take_while(|it| it.is_whitespace()).filter(|&it| it == '\n').count() > 1
}
