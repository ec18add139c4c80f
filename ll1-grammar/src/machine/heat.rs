//! Guesses how often each step runs, by a random walk on the machine.
//!
//! It assumes only what holds for most languages: names and numbers are commoner than brackets and
//! separators, those than other signs, and those than any one keyword.

use ll1_runtime::tables::Kind;

use super::states::{Machine, StepId};
use super::step::{Exit, Op, Step};
use crate::util::{CollectVec, HashMap, Idx, IndexVec};
use crate::written::{Grammar, Lexer, TerminalId};

/// The steps of the walk.
const LENGTH: usize = 12_000;
/// From this height of the stack on, the walk leaves rules wherever it can. Real text is not deep.
const DEEP: usize = 14;

/// A step that a state can take, and its weight among the others.
type Options = Vec<(StepId, u32)>;

/// How often the walk has taken a step of each of `families`.
pub fn heat(grammar: &Grammar, machine: &Machine, families: &[Vec<StepId>]) -> Vec<usize> {
    let mut family_of = IndexVec::<StepId, usize>::filled(0, machine.steps.len());
    for (index, family) in families.iter().enumerate() {
        family.iter().for_each(|&step| family_of[step] = index);
    }
    let weights: Vec<u32> = grammar.terminals.ids().map(|id| weight(grammar, id)).collect_vec();
    let mut options: Vec<Option<Options>> = vec![None; machine.states.len()];
    let mut heat = vec![0; families.len()];
    let mut dice = Dice(1);
    let mut stack: Vec<u16> = Vec::new();
    let mut state = None;
    // Without a lexer of its own, the parser pulls each token only when it has to.
    let is_lazy = matches!(&grammar.lexer, Lexer::Own(own) if !own.is_logos);
    let mut is_pending = false;
    for _ in 0..LENGTH {
        let current = state.unwrap_or_else(|| {
            stack.clear();
            dice.below(grammar.starts().count().max(1) as u32) as u16
        });
        let known = options[usize::from(current)]
            .get_or_insert_with(|| options_of(machine, current, &weights, &family_of));
        let id = match is_pending {
            true => Some(StepId(machine.row(current)[usize::from(Kind::PENDING.0)].into())),
            false => pick(machine, known, stack.len() >= DEEP, &mut dice),
        };
        let Some(id) = id else {
            state = None;
            continue;
        };
        heat[family_of[id]] += 1;
        let step = &machine.steps[id];
        is_pending =
            is_lazy && (step.consumes() || is_pending && step.exit != Exit::Pull && id.0 > 0);
        for op in &step.ops {
            if let Op::Push(node) = op {
                stack.push(node.map_or(current, |node| machine.state(node)));
            }
        }
        state = match &step.exit {
            Exit::Goto(node) => Some(machine.state(*node)),
            Exit::Return => stack.pop(),
            Exit::Decide { targets, .. } => {
                let target = targets.get(dice.below(targets.len().max(1) as u32) as usize);
                target.map(|&(_, node)| machine.state(node))
            }
            Exit::Pull => Some(current),
            Exit::Accept | Exit::Fail => None,
        };
    }
    // Any grammar with a `lexer` block may be given a lazy input.
    if let Some(pull) = machine.steps.find(&Step { ops: Vec::new(), exit: Exit::Pull }) {
        heat[family_of[pull]] = LENGTH;
    }
    heat
}

fn weight(grammar: &Grammar, id: TerminalId) -> u32 {
    match grammar.terminals[id].literal.as_deref() {
        None if id == TerminalId::END => 1,
        None => 48,
        Some("(" | ")" | "," | "." | ";" | "=" | "\n") => 24,
        Some("[" | "]" | "{" | "}" | ":") => 10,
        Some(text) if text.starts_with(char::is_alphabetic) => 16,
        Some(_) => 6,
    }
}

/// A step weighs as much as its commonest token, and less in a large family: thirty operators are
/// not thirty times as common as one.
fn options_of(
    machine: &Machine,
    state: u16,
    weights: &[u32],
    family_of: &IndexVec<StepId, usize>,
) -> Options {
    let row = &machine.row(state)[usize::from(TerminalId::END.kind().0)..];
    let mut options = Options::new();
    for (&step, &weight) in row.iter().zip(weights) {
        let id = StepId::new(step.into());
        if step == 0 || machine.steps[id].exit == Exit::Fail {
            continue;
        }
        match options.iter_mut().find(|(other, _)| *other == id) {
            Some(option) if option.1 < weight => *option = (id, weight),
            Some(_) => {}
            None => options.push((id, weight)),
        }
    }
    let mut sizes = HashMap::default();
    options.iter().for_each(|&(id, _)| *sizes.entry(family_of[id]).or_insert(0_u32) += 1);
    for (id, weight) in &mut options {
        *weight = (*weight * 4 / (sizes[&family_of[*id]] + 3)).max(1);
    }
    options
}

fn pick(machine: &Machine, options: &Options, is_deep: bool, dice: &mut Dice) -> Option<StepId> {
    let weight = |&(id, weight): &(StepId, u32)| {
        if is_deep && machine.steps[id].exit == Exit::Return { weight * 16 } else { weight }
    };
    let mut left = dice.below(options.iter().map(weight).sum::<u32>().max(1));
    for option in options {
        match left.checked_sub(weight(option)) {
            Some(rest) => left = rest,
            None => return Some(option.0),
        }
    }
    None
}

/// A linear congruential generator, so that each build makes the same walk.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as u32 % limit
    }
}
