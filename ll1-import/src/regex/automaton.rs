//! Answers questions about the texts that regexes match, by running them side by side.
//!
//! The threads of a regex are kept in the order of preference, since that decides where a lazy loop
//! stops. When a thread matches, ll1 drops all later ones. ANTLR drops only those that have been
//! through a lazy loop. So for ANTLR, `'"' .*? '"' | '"""' .*? '"""'` matches all of `"""a"""`, and
//! the same regex in ll1 only `""`.

use std::collections::{HashSet, VecDeque};

use super::{Atom, Regex};
use crate::pattern::{Greed, Pattern, Repetition};

/// The threads that one search may step.
const STEPS: usize = 1_000_000;

/// Thompson's automaton of a regex.
pub struct Automaton<'a> {
    nodes: Vec<Node<'a>>,
    start: NodeId,
    /// Whether a match drops all the threads after it.
    drops_all: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeId(usize);

enum Node<'a> {
    Match,
    Read(&'a Atom, NodeId),
    /// The ways on, from the preferred one.
    Fork(Vec<NodeId>, Greed),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    node: NodeId,
    was_lazy: bool,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// One of the shortest texts that were asked for.
    Found(String),
    None,
    /// The search was given up.
    Unknown,
}

/// How far two automata have come on one text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    threads: [Vec<Thread>; 2],
    /// Whether the second has matched a shorter text.
    matched_before: bool,
}

/// A text that ANTLR matches with `original`, and ll1 does not with `translated`, or the other way.
pub fn lazy_difference(original: &Regex, translated: &Regex) -> Verdict {
    let in_ll1 = Automaton { drops_all: translated.has_lazy_part(), ..Automaton::new(translated) };
    Automaton::new(original).search(&in_ll1, false, |[first, second], _| first != second)
}

impl<'a> Automaton<'a> {
    const MATCH: NodeId = NodeId(0);

    /// With the meaning that ANTLR gives to lazy loops.
    pub fn new(regex: &'a Regex) -> Self {
        let mut automaton = Self { nodes: vec![Node::Match], start: Self::MATCH, drops_all: false };
        automaton.start = automaton.add(regex, Self::MATCH);
        automaton
    }

    /// Whether both may match one text.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.search(other, true, |[first, second], _| first && second) != Verdict::None
    }

    /// Whether it may match a text of which `other` matches only a part at the start.
    pub fn outruns(&self, other: &Self) -> bool {
        self.search(other, true, |[first, second], before| first && !second && before)
            != Verdict::None
    }

    /// Whether it is certain to match every text that `other` matches.
    pub fn covers(&self, other: &Self) -> bool {
        other.search(self, true, |[first, second], _| first && !second) == Verdict::None
    }

    /// Whether a lexer needs at most so many `states` for it. A lazy loop with others inside needs
    /// one for each order in which their threads can stand.
    pub fn has_at_most(&self, states: usize) -> bool {
        let mut pending = vec![self.closure([Thread { node: self.start, was_lazy: false }])];
        let mut seen = HashSet::new();
        while let Some(threads) = pending.pop().filter(|_| seen.len() <= states) {
            let successors =
                self.letters(&threads).into_iter().map(|it| self.step(&threads, Some(it)));
            pending.extend(successors.filter(|next| seen.insert(next.clone())));
        }
        seen.len() <= states
    }

    /// Looks for a text for which `is_wanted` holds, given which of the two match it, and whether
    /// `other` matches a shorter one. With `needs_self`, this one must match.
    fn search(
        &self,
        other: &Self,
        needs_self: bool,
        is_wanted: fn([bool; 2], bool) -> bool,
    ) -> Verdict {
        let both = [self, other];
        let threads = both.map(|it| it.closure([Thread { node: it.start, was_lazy: false }]));
        let mut pending =
            VecDeque::from([(Progress { threads, matched_before: false }, String::new())]);
        let mut seen = HashSet::new();
        let mut steps = 0;
        while let Some((Progress { threads, matched_before }, text)) = pending.pop_front() {
            let step = |letter: Option<char>| [0, 1].map(|it| both[it].step(&threads[it], letter));
            let matches = [0, 1].map(|it| has_match(&threads[it]));
            let at_end = step(None);
            let matches_at_end = [0, 1].map(|it| matches[it] || has_match(&at_end[it]));
            if [matches, matches_at_end].into_iter().any(|it| is_wanted(it, matched_before)) {
                return Verdict::Found(text);
            }
            let mut letters =
                Vec::from_iter([0, 1].iter().flat_map(|&it| both[it].letters(&threads[it])));
            // A text of letters that can be printed makes the better example.
            letters.sort_by_key(|&letter| (!letter.is_ascii_graphic(), letter));
            letters.dedup();
            for letter in letters {
                steps += threads[0].len() + threads[1].len();
                if steps > STEPS {
                    return Verdict::Unknown;
                }
                let matched_before = matched_before || matches[1];
                let next = Progress { threads: step(Some(letter)), matched_before };
                if !(needs_self && next.threads[0].is_empty()) && seen.insert(next.clone()) {
                    pending.push_back((next, format!("{text}{letter}")));
                }
            }
        }
        Verdict::None
    }

    /// The first character of each stretch that `threads` treat alike.
    fn letters(&self, threads: &[Thread]) -> Vec<char> {
        let mut letters = vec!['a'];
        for thread in threads {
            let Node::Read(Atom::Chars(chars), _) = self.nodes[thread.node.0] else { continue };
            for range in chars.class.iter() {
                letters.push(range.start());
                letters.extend((range.end()..=char::MAX).nth(1));
            }
        }
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// The threads after `letter`, or after the end of the text.
    fn step(&self, threads: &[Thread], letter: Option<char>) -> Vec<Thread> {
        self.closure(threads.iter().filter_map(|&thread| {
            let Node::Read(atom, node) = self.nodes[thread.node.0] else { return None };
            let fits = match atom {
                Atom::Chars(chars) => letter.is_some_and(|letter| chars.contains(letter)),
                Atom::End => letter.is_none(),
            };
            fits.then_some(Thread { node, ..thread })
        }))
    }

    fn closure(&self, threads: impl IntoIterator<Item = Thread>) -> Vec<Thread> {
        let mut pending = Vec::from_iter(threads);
        pending.reverse();
        let mut closure = Vec::new();
        let mut seen = HashSet::new();
        let mut has_matched = false;
        while let Some(thread) = pending.pop() {
            match &self.nodes[thread.node.0] {
                _ if !seen.insert(thread) => {}
                Node::Fork(ways, greed) => {
                    let was_lazy = thread.was_lazy || *greed == Greed::Lazy;
                    pending.extend(ways.iter().rev().map(|&node| Thread { node, was_lazy }));
                }
                _ if has_matched && (self.drops_all || thread.was_lazy) => {}
                node => {
                    has_matched |= matches!(node, Node::Match);
                    closure.push(thread);
                }
            }
        }
        closure
    }

    /// Adds the nodes for `regex` with `next` after them, and gives the first.
    fn add(&mut self, regex: &'a Regex, next: NodeId) -> NodeId {
        match *regex {
            Pattern::Leaf(ref atom) => self.push(Node::Read(atom, next)),
            Pattern::Sequence(ref items) => items.iter().rfold(next, |next, it| self.add(it, next)),
            Pattern::Choice(ref alternatives) => {
                let ways = alternatives.iter().map(|it| self.add(it, next)).collect();
                self.push(Node::Fork(ways, Greed::Greedy))
            }
            Pattern::Repeat(ref item, repetition, greed) => {
                let fork = self.push(Node::Match);
                let after = if repetition == Repetition::Optional { next } else { fork };
                let first = self.add(item, after);
                let ways = if greed == Greed::Lazy { [next, first] } else { [first, next] };
                self.nodes[fork.0] = Node::Fork(ways.to_vec(), greed);
                if repetition == Repetition::Plus { first } else { fork }
            }
        }
    }

    fn push(&mut self, node: Node<'a>) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }
}

fn has_match(threads: &[Thread]) -> bool {
    threads.iter().any(|thread| thread.node == Automaton::MATCH)
}
