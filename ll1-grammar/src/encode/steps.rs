//! The machine's table, and its steps as programs and as hops.

use ll1_runtime::tables::{Hop, Instruction, Kind, Landing};

use super::matrix::Packed;
use crate::machine::{Exit, Machine, Op, Step, StepId};
use crate::util::{CollectVec, PushAll};

/// Up to this size the table is padded to powers of two, where a shift and a mask find a cell.
const PADDED_CELLS: usize = 1 << 14;

/// The words of [`Tables::programs`](ll1_runtime::tables::Tables::programs) and of `hops`.
pub(super) fn programs_and_hops(machine: &Machine) -> (Vec<u32>, Vec<u32>) {
    let layout = &machine.layout;
    let mut programs = vec![0; layout.order.len()];
    let mut hops = vec![Hop::default(); layout.order.len()];
    for (number, &id) in layout.order.iter().enumerate() {
        let program = program(machine, &machine.steps[id]);
        programs[number] = programs.len() as u32;
        add_hops(&program, programs.len(), number, &mut hops);
        programs.push_all(program.into_iter().map(Instruction::encode));
    }
    (programs, hops.into_iter().flat_map(Hop::encode).collect_vec())
}

/// The number of the step for each state and kind, and whether the table is padded.
pub(super) fn table(machine: &Machine) -> (Packed, bool) {
    let layout = &machine.layout;
    let height = machine.states.len();
    let width = machine.row(0).len();
    let rows = height.next_power_of_two();
    let columns = width.next_power_of_two();
    let is_padded = layout.order.len() <= 256 && rows * columns <= PADDED_CELLS;
    let (rows, columns) = if is_padded { (rows, columns) } else { (height, width) };
    let mut cells = vec![0; rows * columns];
    for (cells, steps) in cells.chunks_mut(columns).zip(machine.table.chunks(width)) {
        let mut kind = 0;
        // A plain loop, since this runs unoptimised over every cell.
        while kind < width {
            if steps[kind] != 0 {
                cells[kind] = layout.numbers[StepId(steps[kind] as u32)];
            }
            kind += 1;
        }
    }
    (Packed::new(&cells, columns), is_padded)
}

fn program(machine: &Machine, step: &Step) -> Vec<Instruction> {
    let instruction = |op: &Op| match *op {
        Op::Consume { value, start } => Instruction::Consume(value.map(|id| id.kind()), start),
        Op::Expect(terminal) => Instruction::Expect(terminal.kind()),
        Op::Push(node) => Instruction::Push(node.map_or(Hop::CURRENT, |node| machine.state(node))),
        Op::Reserve(count) => Instruction::Reserve(u16::try_from(count).unwrap_or(u16::MAX)),
        Op::Protect => Instruction::Protect,
        Op::Reduce(id) => Instruction::Reduce(id),
        Op::Defer(id) => Instruction::Defer(id),
        Op::Replay(backlog) => Instruction::Replay(backlog),
    };
    let mut program: Vec<Instruction> = step.ops.iter().map(instruction).collect_vec();
    let last = match &step.exit {
        Exit::Goto(node) => Instruction::Goto(machine.state(*node)),
        Exit::Return => Instruction::Return,
        Exit::Decide { node, targets } => {
            program.push(Instruction::Decide(*node));
            for &(alternative, target) in targets {
                program.push(Instruction::When(alternative));
                program.push(Instruction::Goto(machine.state(target)));
            }
            Instruction::Fail
        }
        Exit::Pull => Instruction::Pull,
        Exit::Accept => Instruction::Accept,
        Exit::Fail => Instruction::Fail,
    };
    program.push(last);
    program
}

/// Writes the hops of `program`, which lies at `start` of the programs. The first has the index
/// `current`, and the others are added.
fn add_hops(program: &[Instruction], start: usize, mut current: usize, hops: &mut Vec<Hop>) {
    for (offset, &instruction) in program.iter().enumerate() {
        let is_full = matches!(instruction, Instruction::Push(_)) && hops[current].push_count == 2;
        if is_full || matches!(instruction, Instruction::Expect(_)) {
            let wanted =
                if let Instruction::Expect(kind) = instruction { kind } else { Kind::PENDING };
            hops[current].landing = Landing::Then(wanted, hops.len() as u32);
            current = hops.len();
            hops.push(Hop::default());
        }
        let hop = &mut hops[current];
        hop.landing = match instruction {
            Instruction::Goto(state) => Landing::Goto(state),
            Instruction::Return => Landing::Return,
            Instruction::Decide(_) => Landing::Decide((start + offset) as u32),
            Instruction::Accept => {
                // Nothing comes after the end of the input.
                hop.consumes = false;
                Landing::Accept
            }
            // Without actions, a lazy input may be read at once, so no token is ever pending.
            Instruction::Fail | Instruction::Pull => Landing::Fail,
            Instruction::Consume(..) => {
                hop.consumes = true;
                continue;
            }
            Instruction::Push(state) => {
                hop.pushes[usize::from(hop.push_count)] = state;
                hop.push_count += 1;
                hop.room = hop.room.max(hop.push_count);
                continue;
            }
            Instruction::Reserve(count) => {
                hop.room = hop.room.max(count.saturating_add(hop.push_count));
                continue;
            }
            _ => continue,
        };
        return;
    }
}
