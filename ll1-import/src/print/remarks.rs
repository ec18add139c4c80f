//! Finds the place in the output for each comment of the original, and for each note.

use std::collections::HashMap;

use super::WIDTH;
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

/// The text of a comment in any of the notations, without the signs that make it one.
fn comment_lines(comment: &str) -> Vec<String> {
    let block = [("/*", "*/"), ("(*", "*)"), ("<?", "?>")];
    let inner =
        block.iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close));
    let Some(inner) = inner else {
        let text = comment.trim_start_matches(['/', '#']);
        return vec![text.strip_prefix(' ').unwrap_or(text).to_owned()];
    };
    let mut lines: Vec<&str> = inner.trim_matches('*').lines().collect();
    let has_star = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('*');
    if lines.iter().skip(1).all(has_star) {
        lines.iter_mut().skip(1).for_each(|line| *line = line.trim_start().trim_start_matches('*'));
    }
    dedented(&lines)
}

fn note_lines(note: &Note, sources: &Sources) -> Vec<String> {
    let place = format!("{}:{}", sources.get(note.at.source).name(), sources.line(note.at));
    let mut lines = vec![format!("TODO({place}):")];
    for word in note.message.split(' ') {
        match lines.last_mut() {
            // The deepest indent and the signs of a comment take so many columns.
            Some(line) if line.len() + word.len() + 12 < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    if note.quotes {
        let code = dedented(&Vec::from_iter(sources.text(note.at).lines()));
        lines.extend(code.iter().map(|line| format!("  {line}")));
    }
    lines
}

/// `lines` without empty ones at their ends, and without the indent that all after the first share.
fn dedented(lines: &[&str]) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later.map(|line| indent(line)).min().unwrap_or(0);
    let cut = |(index, line): (usize, &&str)| match index {
        0 => line.trim().to_owned(),
        _ => line[shared.min(indent(line))..].trim_end().to_owned(),
    };
    let text = Vec::from_iter(lines.iter().enumerate().map(cut)).join("\n");
    text.trim_matches('\n').lines().map(String::from).collect()
}

/// `text` with escapes for the characters that rustc refuses in a comment, or that would end it.
pub fn harmless(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '\t' => "    ".to_owned(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => letter.escape_unicode().to_string(),
        _ if letter.is_control() => letter.escape_debug().to_string(),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}
