//! Which steps become code, and which of those share it.
//!
//! Steps that differ only in their states, in which action they run and in which token's value they
//! take are a *family*, and share one arm of the loop's `match`. All the binary operators of an
//! expression are such a family. That is less to compile, and one jump target in place of many is
//! also quicker, because the processor predicts it.
//!
//! rustc's time grows with the code, so that has a budget. Beyond it, steps are left to the
//! runtime's interpreter.

use ll1_runtime::tables::{NodeId, ReduceId};

use super::heat::heat;
use super::states::{Machine, StepId};
use super::step::{Op, Step};
use crate::plain::{Plain, Value};
use crate::util::{CollectVec, HashMap, Idx, IndexVec, PushAll, SortedSet, sort_by_key};
use crate::written::{ActionId, Grammar, TerminalId};

/// The [`size`] of all the code. A macro has debug assertions if its user's build has them, and there
/// the wait after an edit counts for more than speed.
const CODE_BUDGET: usize = if cfg!(debug_assertions) { 200 } else { 1500 };
/// Overrides that, so that the tests can have the interpreter run small grammars too.
const BUDGET_VARIABLE: &str = "__LL1_CODE_BUDGET";
/// Fewer steps that differ only in their states are quicker each with its own code.
const SMALLEST_FAMILY: usize = 4;

#[derive(Default)]
pub struct Layout {
    /// The families that become code. Their steps are numbered from 1 on, in this order.
    pub arms: Vec<Vec<StepId>>,
    /// All steps by their numbers. The first is the one that only fails.
    pub order: Vec<StepId>,
    pub numbers: IndexVec<StepId, u16>,
}

impl Layout {
    pub fn new(grammar: &Grammar, plain: &Plain, machine: &Machine) -> Self {
        let families = families(grammar, plain, machine);
        let budget = std::env::var(BUDGET_VARIABLE).ok().and_then(|text| text.parse().ok());
        let is_hot = hottest(grammar, machine, &families, budget.unwrap_or(CODE_BUDGET));
        let mut arms = Vec::new();
        let mut cold = Vec::new();
        for (family, is_hot) in families.into_iter().zip(is_hot) {
            if is_hot { arms.push(family) } else { cold.push_all(family) }
        }
        let mut order = vec![StepId(0)];
        arms.iter().chain([&cold]).for_each(|steps| order.extend_from_slice(steps));
        let mut numbers = IndexVec::filled(0, order.len());
        order.iter().enumerate().for_each(|(number, &step)| numbers[step] = number as u16);
        Self { arms, order, numbers }
    }

    /// Whether any step is left to the interpreter.
    pub fn interprets(&self) -> bool {
        self.order.len() > 1 + self.arms.iter().map(Vec::len).sum::<usize>()
    }
}

/// All steps but the one that fails.
fn families(grammar: &Grammar, plain: &Plain, machine: &Machine) -> Vec<Vec<StepId>> {
    let models = Models::new(grammar, plain);
    let mut families: Vec<Vec<StepId>> = Vec::new();
    let mut shapes = HashMap::default();
    for (id, step) in machine.steps.entries().skip(1) {
        let family = *shapes.entry(models.shape(step)).or_insert(families.len());
        families.resize(families.len().max(family + 1), Vec::new());
        families[family].push(id);
    }
    let mut arms = Vec::new();
    for family in families {
        if family.len() >= SMALLEST_FAMILY {
            let family = set_first_apart(machine, family, &mut arms);
            arms.push(family);
            continue;
        }
        let first = arms.len();
        for member in family {
            let states =
                |id: StepId| machine.steps[id].clone().states_mut().map(|it| *it).collect_vec();
            let own: Vec<NodeId> = states(member);
            match arms[first..].iter_mut().find(|arm: &&mut Vec<StepId>| states(arm[0]) == own) {
                Some(arm) => arm.push(member),
                None => arms.push(vec![member]),
            }
        }
    }
    arms
}

/// If each member of a large `family` has an action of its own, moves the one with the first action
/// to `arms`.
///
/// Operators often differ only in a variant of an enum, and the compiler can then make a table of
/// their arms. But the first variant is zero, so its arm is folded into other code, and spoils that.
fn set_first_apart(
    machine: &Machine,
    mut family: Vec<StepId>,
    arms: &mut Vec<Vec<StepId>>,
) -> Vec<StepId> {
    let reduce = |id: StepId| {
        machine.steps[id]
            .ops
            .iter()
            .find_map(|op| if let Op::Reduce(id) = op { Some(*id) } else { None })
    };
    let distinct: SortedSet<_> = family.iter().map(|&id| reduce(id)).collect();
    if distinct.len() >= 2 * SMALLEST_FAMILY {
        arms.push(family.extract_if(.., |id| reduce(*id) == distinct[0]).collect_vec());
    }
    family
}

/// For each family, whether it is among those that run most often for their size.
fn hottest(
    grammar: &Grammar,
    machine: &Machine,
    families: &[Vec<StepId>],
    budget: usize,
) -> Vec<bool> {
    let sizes: Vec<usize> = families.iter().map(|family| size(machine, family)).collect_vec();
    if sizes.iter().sum::<usize>() <= budget {
        return vec![true; families.len()];
    }
    let heat = heat(grammar, machine, families);
    let mut ranking: Vec<usize> = (0..families.len()).collect_vec();
    sort_by_key(&mut ranking, |&index| usize::MAX - 64 * heat[index] / sizes[index]);
    let mut is_hot = vec![false; families.len()];
    let mut left = budget;
    for index in ranking {
        is_hot[index] = sizes[index] <= left;
        left -= if is_hot[index] { sizes[index] } else { 0 };
    }
    is_hot
}

/// Roughly the statements in the code of `family`.
fn size(machine: &Machine, family: &[StepId]) -> usize {
    let ops = &machine.steps[family[0]].ops;
    let weight = |(index, op): (usize, &Op)| match op {
        Op::Reduce(_) => {
            let differs = |other: &&StepId| machine.steps[**other].ops[index] != *op;
            2 + family.iter().filter(differs).count().min(64) / 2
        }
        Op::Expect(_) => 2,
        _ => 1,
    };
    1 + ops.iter().enumerate().map(weight).sum::<usize>()
}

/// For each reduction and terminal, the first that the same code would do for.
struct Models {
    reduces: IndexVec<ReduceId, ReduceId>,
    terminals: IndexVec<TerminalId, TerminalId>,
}

impl Models {
    fn new(grammar: &Grammar, plain: &Plain) -> Self {
        let mut known = HashMap::default();
        let reduces = plain.reduces.entries().map(|(id, reduce)| {
            let Value::Action(action, _, arguments) = &reduce.value else { return id };
            let action = &grammar.actions[*action];
            let arguments = Value::Action(ActionId::new(0), 0, arguments.clone());
            let signature = (action.is_fallible, action.needs_span(), arguments);
            *known.entry((reduce.inputs.clone(), reduce.output, signature)).or_insert(id)
        });
        let mut types = HashMap::default();
        let terminals =
            grammar.terminals.entries().map(|(id, it)| *types.entry(it.ty).or_insert(id));
        Self { reduces: reduces.collect(), terminals: terminals.collect() }
    }

    /// What all the steps of a family have in common.
    fn shape(&self, step: &Step) -> Step {
        let mut shape = step.clone();
        shape.states_mut().for_each(|state| *state = NodeId(0));
        for op in &mut shape.ops {
            match op {
                Op::Reduce(id) => *id = self.reduces[*id],
                Op::Consume { value: Some(terminal), .. } => *terminal = self.terminals[*terminal],
                _ => {}
            }
        }
        shape
    }
}
