//! Graph searches. None recurses, since a grammar's rules can form chains of any length.

use std::collections::VecDeque;

use super::{CollectVec, HashMap, Idx, IndexVec, sort_by_key};

/// The successors of each node.
pub type Graph<N> = IndexVec<N, Vec<N>>;

/// The strongly connected components, each after all those that it reaches (Tarjan's algorithm).
/// The nodes of each are in ascending order.
pub fn components<N: Idx>(graph: &Graph<N>) -> Vec<Vec<N>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // The nodes that have been seen and are in no component yet. A node's *height* is its place
    // there, counted from 1.
    let mut open = Vec::new();
    // For each open node, the lowest height that it is known to reach.
    let mut low = IndexVec::<N, usize>::filled(UNSEEN, graph.len());
    let mut components = Vec::new();
    let mut path = Vec::new();
    for root in graph.ids() {
        if low[root] != UNSEEN {
            continue;
        }
        debug_assert!(open.is_empty());
        open.push(root);
        low[root] = 1;
        path.push(Visit { node: root, height: 1, next_edge: 0 });
        while let Some(visit) = path.last_mut() {
            let node = visit.node;
            match graph[node].get(visit.next_edge) {
                // The edge stays the next one, so that the arm below sees it after the descent.
                Some(&next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push(Visit { node: next, height: open.len(), next_edge: 0 });
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    visit.next_edge += 1;
                }
                None => {
                    // If it reaches nothing below itself, it and all above it are a component.
                    if low[node] == visit.height {
                        let mut component = open.split_off(visit.height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        if component.len() > 1 {
                            sort_by_key(&mut component, |&node| node);
                        }
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

/// What a recursive depth-first search would keep in one call.
struct Visit<N> {
    node: N,
    height: usize,
    next_edge: usize,
}

/// The components that hold a cycle, in the order of their first nodes.
pub fn cycles<N: Idx>(graph: &Graph<N>) -> Vec<Vec<N>> {
    let mut cycles = components(graph);
    cycles.retain(|nodes| nodes.len() > 1 || graph[nodes[0]].contains(&nodes[0]));
    sort_by_key(&mut cycles, |nodes| nodes[0]);
    cycles
}

/// Which nodes `roots` lead to, themselves included.
pub fn reachable<N: Idx>(
    graph: &Graph<N>,
    roots: impl IntoIterator<Item = N>,
) -> IndexVec<N, bool> {
    let mut seen = IndexVec::filled(false, graph.len());
    let mut open: Vec<N> = roots.into_iter().collect_vec();
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            open.extend_from_slice(&graph[node]);
        }
    }
    seen
}

/// The same graph with every edge turned round.
pub fn reversed<N: Idx>(graph: &Graph<N>) -> Graph<N> {
    let mut reversed = Graph::filled(Vec::new(), graph.len());
    for (node, successors) in graph.entries() {
        for &next in successors {
            if reversed[next].last() != Some(&node) {
                reversed[next].push(node);
            }
        }
    }
    reversed
}

/// A shortest path of at least one edge from `from` to `to`, both included.
pub fn path<N: Idx>(graph: &Graph<N>, from: N, to: N) -> Option<Vec<N>> {
    let mut parents = HashMap::default();
    let mut open = VecDeque::from([from]);
    while let Some(node) = open.pop_front() {
        for &next in &graph[node] {
            if next == to {
                let back = std::iter::successors(Some(node), |node| parents.get(node).copied());
                let mut path: Vec<N> = [to].into_iter().chain(back).collect_vec();
                path.reverse();
                return Some(path);
            } else if next != from && !parents.contains_key(&next) {
                parents.insert(next, node);
                open.push_back(next);
            }
        }
    }
    None
}

/// Calls `update` on every node, and again whenever it has returned `true` for a successor.
pub fn fixpoint<N: Idx>(graph: &Graph<N>, mut update: impl FnMut(N) -> bool) {
    let users = reversed(graph);
    let mut open: VecDeque<N> = components(graph).into_iter().flatten().collect();
    let mut is_open = IndexVec::<N, bool>::filled(true, graph.len());
    while let Some(node) = open.pop_front() {
        is_open[node] = false;
        if update(node) {
            open.extend(
                users[node].iter().filter(|&&user| !std::mem::replace(&mut is_open[user], true)),
            );
        }
    }
}
