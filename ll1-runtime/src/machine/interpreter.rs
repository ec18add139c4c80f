//! Carries out the steps that are too rare to be worth their code.

use super::control::Control;
use super::lookahead::Lookahead;
use super::{NO_START, Starts, span};
use crate::deferred::Deferred;
use crate::stack::Stack;
use crate::tables::{Hop, Instruction, Kind, ReduceId, StackId, Tables};
use crate::{Span, impossible};

/// What only the generated code can do, since it needs the types of the values.
#[derive(Debug)]
pub enum Work {
    /// Make this reduction, which covers this span.
    Reduce(ReduceId, Span),
    /// Put the top of this stack aside.
    Lift(StackId),
    /// Put back what was last lifted from this stack.
    Restore(StackId),
}

/// The parts of a running `parse_*` that a program changes.
pub struct Registers<'a, 'tables, const N: usize> {
    /// The stack of return states.
    pub control: &'a mut Control<N>,
    /// The stack of start offsets.
    pub starts: &'a mut Starts,
    /// `None` if the grammar defers nothing.
    pub deferred: Option<&'a mut Deferred<usize>>,
    /// `None` if it never looks ahead.
    pub lookahead: Option<&'a mut Lookahead<'tables>>,
}

impl<const N: usize> Registers<'_, '_, N> {
    /// Runs a program from `index` on, for a step that has started in `state`, when the last token
    /// has ended at `end`.
    ///
    /// It stops before an instruction that needs the input or ends the step, and returns that, with
    /// a `Return` resolved to its `Goto`. `None` means that the stack is too deep.
    ///
    /// # Errors
    /// Those of `work`.
    #[inline]
    pub fn interpret<E>(
        mut self,
        tables: &Tables,
        index: &mut usize,
        (state, end): (u16, usize),
        work: &mut impl FnMut(Work) -> Result<(), E>,
    ) -> Result<Option<Instruction>, E> {
        loop {
            match tables.instruction(*index) {
                Instruction::Push(pushed) => {
                    if let Some(lookahead) = &mut self.lookahead {
                        lookahead.protect(self.control);
                    }
                    let pushed = if pushed == Hop::CURRENT { state } else { pushed };
                    if !self.control.push(pushed, tables) {
                        return Ok(None);
                    }
                }
                Instruction::Reserve(count) => {
                    if !self.control.has_room(count.into(), tables) {
                        return Ok(None);
                    }
                }
                Instruction::Protect => self.control.protect(),
                Instruction::Reduce(id) => work(reduction(tables, self.starts, id, end))?,
                Instruction::Defer(id) => {
                    self.deferred.as_mut().unwrap_or_else(|| impossible()).defer(id.0, end);
                }
                Instruction::Replay(backlog) => {
                    let deferred = self.deferred.as_mut().unwrap_or_else(|| impossible());
                    replay(tables, self.starts, deferred, backlog, work)?;
                }
                Instruction::Return => return Ok(Some(Instruction::Goto(self.control.pop()))),
                other => return Ok(Some(other)),
            }
            *index += 1;
        }
    }
}

/// Moves `index` past an [`Instruction::Consume`], for a token that begins at `start`. Returns the
/// kind as which its value is wanted.
#[inline]
pub fn consume(
    tables: &Tables,
    index: &mut usize,
    starts: &mut Starts,
    start: usize,
) -> Option<Kind> {
    let Instruction::Consume(value, keeps_start) = tables.instruction(*index) else { impossible() };
    *index += 1;
    if keeps_start {
        starts.push(start);
    }
    value
}

/// Catches up on the reductions of the arm that has won a common prefix. It lifts the items of the
/// prefix off the stacks, and puts them back one by one with the reductions in between.
///
/// # Errors
/// Those of `work`.
pub fn replay<E>(
    tables: &Tables,
    starts: &mut Starts,
    deferred: &mut Deferred<usize>,
    backlog: u16,
    work: &mut impl FnMut(Work) -> Result<(), E>,
) -> Result<(), E> {
    let mut owed = Stack::<_, 4>::new();
    deferred.settle(backlog);
    while let Some((id, reduces, end)) = deferred.rewind(tables) {
        let passed = &tables.deferrals[id.0 as usize];
        passed.stack.map_or(Ok(()), |stack| work(Work::Lift(stack)))?;
        owed.push((passed.stack, passed.has_start.then(|| starts.pop()), reduces, end));
    }
    while let Some((stack, start, reduces, end)) = owed.try_pop() {
        for &id in reduces {
            work(reduction(tables, starts, id, end))?;
        }
        stack.map_or(Ok(()), |stack| work(Work::Restore(stack)))?;
        start.into_iter().for_each(|start| starts.push(start));
    }
    Ok(())
}

/// Combines the starts of a reduction's inputs. What is left to do is its work.
#[inline]
fn reduction(tables: &Tables, starts: &mut Starts, id: ReduceId, end: usize) -> Work {
    let info = tables.reduce(id);
    let start = (0..info.starts).fold(NO_START, |least, _| least.min(starts.pop()));
    if info.keeps_start {
        starts.push(start);
    }
    Work::Reduce(id, span(start, end))
}
