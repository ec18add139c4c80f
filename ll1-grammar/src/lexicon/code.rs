//! Plans the automaton as structured code, in which the state is the place in the program.
//!
//! Rust has no `goto`, so a transition becomes nested code, a `break` out of the block before its
//! target, or a `continue` (after N. Ramsey, "Beyond Relooper"). For `"([^"\\]|\\.)*"`:
//!
//! ```text
//! 'body: loop {
//!     pass all but `"` and `\`
//!     match next { '"' => return STRING, '\\' => match next { '\n' => give up, _ => continue 'body } }
//! }
//! ```
//!
//! The code never goes back in the text. Wherever it would have to, or is not sure, or would grow
//! too large, it gives up, and the runtime's `Matcher` finds the token from its start.

use super::dfa::StateId;
use super::minimal::{Accept, Minimal, WIDE};
use crate::util::{CollectVec, HashMap, IndexVec, indices, sort_by_key};

/// The most steps. Those nearest to the start are kept.
const LARGEST: usize = 128;
/// The most bytes that a step compares at once.
const LONGEST_TEXT: usize = 32;

indices! {
    /// In reverse postorder, so that only a loop leads to an earlier step.
    StepId;
}

/// The first step is the start, and has neither text nor run.
pub type Code = IndexVec<StepId, Step>;

/// Reads `text`, then `run`, and then takes the edge for the next character.
pub struct Step {
    /// What has to come.
    pub text: Vec<u8>,
    /// The columns of the characters that are passed over.
    pub run: Vec<u8>,
    pub edges: Vec<Edge>,
    /// The result if there is no such edge.
    pub accept: Accept,
    /// Whether an edge leads back to it.
    pub is_loop: bool,
    /// The steps that several edges lead to, and whose code follows this one's, in their order.
    pub joins: Vec<StepId>,
}

pub struct Edge {
    /// Bytes within ASCII, and [`WIDE`] for all other characters, in ascending order.
    pub columns: Vec<u8>,
    /// `None` gives up.
    pub target: Option<StepId>,
}

/// A step whose edges still lead to states.
struct Draft {
    step: Step,
    targets: Vec<Option<StateId>>,
}

impl Step {
    /// The bytes within ASCII at which membership in `run` changes.
    pub fn bounds(&self) -> Vec<u8> {
        let has = |byte: Option<u8>| byte.is_some_and(|byte| self.run.binary_search(&byte).is_ok());
        (0..WIDE).filter(|&byte| has(Some(byte)) != has(byte.checked_sub(1))).collect_vec()
    }
}

/// `is_settled` tells the first bytes that the code is never called for.
pub(super) fn code(automaton: &Minimal, is_settled: &[bool; 128]) -> Code {
    let is_open = |&column: &u8| is_settled.get(usize::from(column)) != Some(&true);
    let start = draft(automaton, automaton.start, (0..=WIDE).filter(is_open), None);
    // The start has no key, since a token may come back to its state, which then reads differently.
    let mut drafts = vec![start];
    let mut indices = HashMap::default();
    let mut done = 0;
    while done < drafts.len() {
        for state in drafts[done].targets.clone().into_iter().flatten() {
            if drafts.len() < LARGEST && !indices.contains_key(&state) {
                indices.insert(state, drafts.len());
                let (text, state) = forced_text(automaton, state);
                drafts.push(draft(automaton, state, 0..=WIDE, Some(text)));
            }
        }
        done += 1;
    }
    let index_of = |target: &Option<StateId>| indices.get(&(*target)?).copied();
    let targets: Vec<Vec<Option<usize>>> =
        drafts.iter().map(|draft| draft.targets.iter().map(index_of).collect_vec()).collect_vec();

    let mut order = Vec::new();
    postorder(&targets, 0, &mut vec![false; drafts.len()], &mut order);
    let mut ids = vec![StepId(0); drafts.len()];
    (0..).zip(order.iter().rev()).for_each(|(id, &index)| ids[index] = StepId(id));
    let mut steps = Vec::new();
    for (index, Draft { mut step, .. }) in drafts.into_iter().enumerate() {
        for (edge, target) in step.edges.iter_mut().zip(&targets[index]) {
            edge.target = target.map(|target| ids[target]);
        }
        steps.push((ids[index], step));
    }
    sort_by_key(&mut steps, |&(id, _)| id);
    let mut code: Code = steps.into_iter().map(|(_, step)| step).collect();
    nest(&mut code);
    code
}

/// The bytes without which nothing matches from `state` on, as `ull` after `n`, and the state after them.
fn forced_text(automaton: &Minimal, mut state: StateId) -> (Vec<u8>, StateId) {
    let mut text = Vec::new();
    while automaton.states[state].accept == Accept::Nothing && text.len() < LONGEST_TEXT {
        let edges = (0..=WIDE).map(|column| (column, automaton.next(state, column)));
        let mut live = edges.filter(|&(_, next)| next != Some(StateId::DEAD));
        let (Some((byte @ ..WIDE, Some(next))), None) = (live.next(), live.next()) else { break };
        text.push(byte);
        state = next;
    }
    (text, state)
}

/// The step for these `columns` of `state`. Only the start has no `text`.
fn draft(
    automaton: &Minimal,
    state: StateId,
    columns: impl Iterator<Item = u8>,
    text: Option<Vec<u8>>,
) -> Draft {
    let mut run = Vec::new();
    let mut edges: Vec<Edge> = Vec::new();
    let mut targets = Vec::new();
    for column in columns {
        let next = automaton.next(state, column);
        if next == Some(state) && text.is_some() {
            run.push(column);
        } else if let Some(known) = targets.iter().position(|&it| it == next) {
            edges[known].columns.push(column);
        } else if next != Some(StateId::DEAD) {
            edges.push(Edge { columns: vec![column], target: None });
            targets.push(next);
        }
    }
    let accept = automaton.states[state].accept;
    let text = text.unwrap_or_default();
    Draft { step: Step { text, run, edges, accept, is_loop: false, joins: Vec::new() }, targets }
}

fn postorder(targets: &[Vec<Option<usize>>], at: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[at], true) {
        targets[at].iter().flatten().for_each(|&next| postorder(targets, next, seen, order));
        order.push(at);
    }
}

/// Finds the loops and the joins. An edge into the middle of a loop is cut, and so gives up.
fn nest(code: &mut Code) {
    // The last step that all ways to a step pass, and how many edges lead forward to it.
    let mut dominators = IndexVec::<StepId, _>::filled(StepId(0), code.len());
    let mut entries = IndexVec::<StepId, _>::filled(0, code.len());
    for id in (0..code.len() as u32).map(StepId) {
        if entries[id] > 1 {
            code[dominators[id]].joins.push(id);
        }
        for edge in 0..code[id].edges.len() {
            let Some(target) = code[id].edges[edge].target else { continue };
            if target > id {
                let other = if entries[target] == 0 { id } else { dominators[target] };
                dominators[target] = common_dominator(&dominators, id, other);
                entries[target] += 1;
            } else if common_dominator(&dominators, id, target) == target {
                code[target].is_loop = true;
            } else {
                code[id].edges[edge].target = None;
            }
        }
    }
}

fn common_dominator(dominators: &IndexVec<StepId, StepId>, mut a: StepId, mut b: StepId) -> StepId {
    while a != b {
        (a, b) = (dominators[a.max(b)], a.min(b));
    }
    a
}
