//! Reads off a tree which productions the parser has taken.
//!
//! A tree has rules and tokens, but neither arms nor groups. So the children of each rule are matched
//! against its productions. Where they fit in two ways, the order of preference is the parser's.

use std::collections::{HashMap, HashSet};

use ll1_grammar::plain::{Keep, NonterminalId, Symbol};
use ll1_grammar::written::TerminalId;
use ll1_runtime::tree::{NodeKind, Tree};

use super::productions::{Dot, ProductionId, Productions};
use crate::runner::walk::{Visit, visits};

/// The most productions that are tried for one tree.
const TRIES: usize = 20_000_000;

/// The productions of the valid `tree`, in ascending order, and how many were tried to find them.
pub fn taken(productions: &Productions, tree: &Tree) -> (Option<Vec<ProductionId>>, usize) {
    let mut matcher = Matcher { productions, tries: 0 };
    (matcher.tree(tree), matcher.tries)
}

struct Matcher<'a> {
    productions: &'a Productions,
    tries: usize,
}

/// The node of a rule, as far as it has been read.
struct Parent {
    children: Vec<Symbol>,
    /// How many of the children come before the end of the input, if that has been reached.
    end: Option<usize>,
}

/// A production that is yet to be tried.
struct Trial {
    production: ProductionId,
    rest: Option<RestId>,
    /// How many children have been matched, and how many productions that took.
    matched: usize,
    taken: usize,
}

/// What is to be matched after a part: a place in a production, and what comes after that.
type Rest = (Dot, Option<RestId>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RestId(usize);

impl Matcher<'_> {
    fn tree(&mut self, tree: &Tree) -> Option<Vec<ProductionId>> {
        let mut tokens_left =
            tree.root().descendants().filter(|it| it.kind() == NodeKind::Token).count();
        let mut open: Vec<Parent> = Vec::new();
        let mut taken = Vec::new();
        for visit in visits(tree) {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let child = match (visit, node.__rule_id()) {
                (Visit::Enter(_), Some(_)) => {
                    open.push(Parent {
                        children: Vec::new(),
                        end: (tokens_left == 0).then_some(0),
                    });
                    continue;
                }
                (Visit::Leave(_), Some(rule)) => {
                    taken.extend(self.rule(rule.into(), &open.pop()?)?);
                    Symbol::Nonterminal(rule.into())
                }
                (Visit::Leave(_), None) if node.kind() == NodeKind::Token => {
                    tokens_left -= 1;
                    Symbol::Terminal(TerminalId::of_kind(node.__token_kind()), Keep::default())
                }
                _ => continue,
            };
            if let Some(Parent { children, end }) = open.last_mut() {
                children.push(child);
                *end = end.or((tokens_left == 0).then_some(children.len()));
            }
        }
        taken.sort_unstable();
        taken.dedup();
        Some(taken)
    }

    /// The productions of the first way in which `rule` matches the children of `parent`.
    fn rule(&mut self, rule: NonterminalId, parent: &Parent) -> Option<Vec<ProductionId>> {
        let productions = self.productions;
        let trials = |id: NonterminalId, rest: Option<RestId>, matched: usize, taken: usize| {
            let ids = productions.of[id].iter().rev();
            ids.map(move |&production| Trial { production, rest, matched, taken })
        };
        let mut open = Vec::from_iter(trials(rule, None, 0, 0));
        self.tries += open.len();
        let (mut rests, mut rest_ids) = (Vec::<Rest>::new(), HashMap::<Rest, RestId>::new());
        let mut seen = HashSet::new();
        let mut path = Vec::new();
        while let Some(trial) = open.pop().filter(|_| self.tries < TRIES) {
            let Trial { production, mut rest, mut matched, taken } = trial;
            path.truncate(taken);
            path.push(production);
            let mut dot = Dot { production, index: 0 };
            loop {
                let symbols = &productions.all[dot.production].symbols;
                let symbol = symbols.get(dot.index).copied();
                dot.index += 1;
                match (symbol, rest) {
                    (None, Some(RestId(index))) => (dot, rest) = rests[index],
                    (None, None) if matched == parent.children.len() => return Some(path),
                    (Some(Symbol::Terminal(TerminalId::END, _)), _)
                        if parent.end.is_some_and(|end| matched >= end) => {}
                    (Some(Symbol::Nonterminal(part)), _) if productions.is_part(part) => {
                        // A part at the end leaves nothing to do, so the rounds of a loop share theirs.
                        if dot.index < symbols.len() {
                            rest = Some(*rest_ids.entry((dot, rest)).or_insert_with_key(|&new| {
                                rests.push(new);
                                RestId(rests.len() - 1)
                            }));
                        }
                        if seen.insert((part, rest, matched)) {
                            self.tries += productions.of[part].len();
                            open.extend(trials(part, rest, matched, path.len()));
                        }
                        break;
                    }
                    (Some(symbol), _) if parent.children.get(matched) == Some(&symbol) => {
                        matched += 1
                    }
                    _ => break,
                }
            }
        }
        None
    }
}
