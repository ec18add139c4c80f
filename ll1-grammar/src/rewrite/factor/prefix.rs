//! One step of factoring: takes from a group of remainders what they all start with.

use super::defer;
use super::follow_last::FollowLast;
use super::original::Original;
use super::remainder::Remainder;
use crate::plain::{Completes, Keep, NonterminalId, Plain, Reduce, Role, Slot, Symbol, Value};
use crate::util::CollectVec;
use crate::written::TerminalId;

pub struct Prefix {
    pub symbols: Vec<Symbol>,
    /// What is left of each of the group after those.
    pub rest: Vec<Remainder>,
}

/// The reductions that all of `group` would make next, the deferred ones included. To make them
/// now keeps the backlog short, and so lets more heads be shared.
pub fn common_marks(group: &[Remainder]) -> Option<Prefix> {
    let first = &group[0];
    if group.iter().any(|remainder| remainder.backlog != first.backlog) {
        return None;
    }
    let marks = first.leading_marks();
    let agreeing = |remainder: &Remainder| {
        remainder.leading_marks().iter().zip(marks).take_while(|(a, b)| a == b).count()
    };
    let count = group.iter().map(agreeing).min()?;
    if count == 0 && first.backlog.is_none() {
        return None;
    }

    let mut rest = group.to_vec();
    let mut replay = None;
    for remainder in &mut rest {
        replay = defer::take_replay(remainder);
        remainder.production.symbols.drain(..count);
    }
    let symbols = replay.into_iter().chain(marks[..count].iter().copied()).collect_vec();
    Some(Prefix { symbols, rest })
}

/// The head of `group`, if all have the same and it can be matched once for all. The marks before
/// it are deferred. New reductions and deferrals go to `result`.
pub fn common_head(
    group: &[Remainder],
    follow_last: Option<&FollowLast>,
    original: &Original<'_>,
    result: &mut Plain,
) -> Option<Prefix> {
    let head = group[0].head()?.bare();
    if group.iter().any(|remainder| remainder.head().map(Symbol::bare) != Some(head)) {
        return None;
    }
    match head {
        Symbol::Terminal(id, _) => Some(common_terminal(group, id, original, result)),
        Symbol::Nonterminal(id) if may_share(group, id, follow_last, original, result) => {
            let item = original.plain.nonterminals[id].output.unwrap_or_default();
            Some(split_after_head(group, head, item, result))
        }
        _ => None,
    }
}

/// Whether the nonterminal `head` can stay whole in the prefix. If not, it has to be inlined.
fn may_share(
    group: &[Remainder],
    head: NonterminalId,
    follow_last: Option<&FollowLast>,
    original: &Original<'_>,
    result: &Plain,
) -> bool {
    let hides_conflict = follow_last.is_some_and(|follow_last| {
        group.iter().any(|remainder| {
            follow_last[head].overlaps(&original.sets.first_of(remainder.after_head()))
        })
    });
    let reorders_actions = original.runs_action[head]
        && group.iter().any(|remainder| defer::has_pending_action(remainder, result));
    // A loop or an operator works on the item before it, which is not ready while its
    // reduction is deferred.
    let lacks_input = original.plain.nonterminals[head].output.is_none() && defer::is_needed(group);
    !(hides_conflict || reorders_actions || lacks_input)
}

/// One production may need the token's value and another its start, or neither. The shared token
/// keeps all that any of them needs, and each drops what it has no use for.
fn common_terminal(
    group: &[Remainder],
    id: TerminalId,
    original: &Original<'_>,
    result: &mut Plain,
) -> Prefix {
    let keep = Keep {
        value: group.iter().any(|remainder| remainder.keep().value),
        start: group.iter().any(|remainder| remainder.keep().start),
    };
    let item = Slot::of_terminal(original.grammar, id, keep);
    let mut prefix = split_after_head(group, Symbol::Terminal(id, keep), item, result);
    for (before, after) in group.iter().zip(&mut prefix.rest) {
        if before.keep() != keep {
            let wanted = Slot::of_terminal(original.grammar, id, before.keep());
            drop_surplus(&mut after.production.symbols, item, wanted, result);
        }
    }
    prefix
}

/// `item` is what `head` leaves on the stack.
fn split_after_head(group: &[Remainder], head: Symbol, item: Slot, result: &mut Plain) -> Prefix {
    let mut rest = group.to_vec();
    let mut symbols = Vec::new();
    if defer::is_needed(group) {
        symbols.push(defer::defer_leading_marks(&mut rest, item, result));
    }
    symbols.push(head);
    rest.iter_mut().for_each(Remainder::pass_head);
    Prefix { symbols, rest }
}

/// Adapts `symbols` to finding the item `kept` on top of the stack, where they expect `wanted`.
///
/// A reduction drops the inputs that it does not use, so it is best to tell the one that consumes
/// the item. An extra mark at the front also works, but may have to be deferred at the next step.
fn drop_surplus(symbols: &mut Vec<Symbol>, kept: Slot, wanted: Slot, plain: &mut Plain) {
    // How many items lie above the one in question.
    let mut above = 0;
    for symbol in symbols.iter_mut() {
        match *symbol {
            Symbol::Terminal(..) => above += 1,
            Symbol::Nonterminal(id) if plain.nonterminals[id].output.is_some() => above += 1,
            // A loop or an operator only replaces the top item, which here is another one.
            Symbol::Nonterminal(id)
                if above > 0 && plain.nonterminals[id].role != Role::RecursionTail => {}
            Symbol::Reduce(id) if plain.reduces[id].inputs.len() <= above => {
                above = above + 1 - plain.reduces[id].inputs.len();
            }
            Symbol::Reduce(id) => {
                let mut consumer = plain.reduces[id].clone();
                let input = consumer.inputs.len() - 1 - above;
                consumer.inputs[input] = kept;
                *symbol = Symbol::Reduce(plain.reduces.intern(consumer));
                return;
            }
            // The consumer may be inside this nonterminal, which other places use too.
            _ => break,
        }
    }
    let value = wanted.value.map_or(Value::Unit, |_| Value::Input(0));
    let narrow = Reduce { inputs: vec![kept], output: wanted, value, completes: Completes::Part };
    symbols.insert(0, Symbol::Reduce(plain.reduces.intern(narrow)));
}
