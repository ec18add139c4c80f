//! An interpreter of the fused machine: the loop that the macro writes out, on the same runtime.

use std::cell::Cell;

use ll1_grammar::machine::{Exit, Op, StepId};
use ll1_oracle::{Input, Parsed};
use ll1_runtime::Error;
use ll1_runtime::machine::{Control, Cursor, Input as _, Lookahead, Pulled, missing, too_deep};
use ll1_runtime::tables::Kind;

use crate::compiled::{Compiled, Start};
use crate::values::Values;

pub fn parse<const LAZY: bool>(start: &Start<'_>, input: &Input, fails_from: usize) -> Parsed {
    let mut values = Values::new(start.compiled, input, fails_from);
    let result = run::<LAZY>(start, input, &mut values).map(|()| values.finish(start.output));
    Parsed { calls: values.calls, result }
}

fn run<const LAZY: bool>(
    start: &Start<'_>,
    input: &Input,
    values: &mut Values<'_>,
) -> Result<(), Error> {
    let Compiled { written, machine, tables, .. } = start.compiled;
    let (source, width) = (input.text.as_bytes(), machine.table.len() / machine.states.len());
    let (pulled, mut consumed) = (Cell::new(0), 0);
    let tokens = start.compiled.tokens(input).inspect(|_| pulled.set(pulled.get() + 1));
    let mut input = Cursor::new(Pulled::new(source, tokens, |&kind: &Kind| kind));
    let mut lookahead = start.compiled.forks().then(|| Lookahead::new(tables, source));
    let depths = written.rules.iter().filter_map(|rule| rule.options.lookahead);
    let searches = written.rules.iter().any(|rule| rule.options.search.is_some());
    let depth = depths.map(|(tokens, _)| usize::from(tokens)).max().unwrap_or(1);
    // One inline entry is within every `max_depth`, and makes most inputs spill.
    let (mut control, mut state) = (Control::<1>::new(), start.index as u16);
    loop {
        control.matched(state);
        let item = if LAZY { input.prepare() } else { input.advance() };
        let (mut kind, before) = (input.kind(&item), consumed);
        while consumed == before {
            let step = &machine.steps
                [StepId(machine.table[usize::from(state) * width + usize::from(kind.0)].into())];
            for &op in &step.ops {
                let mut has_room = true;
                match op {
                    Op::Consume { value, start } => {
                        consumed += 1;
                        values.consume(value, start, input.span());
                    }
                    Op::Expect(terminal) => {
                        let item = input.advance();
                        let (wanted, found) = (terminal.kind(), input.kind(&item));
                        if found != wanted {
                            return Err(match &lookahead {
                                Some(it) => {
                                    it.unexpected(&control, &mut input, found, Some(wanted))
                                }
                                None => missing(tables, source, wanted.0, found, input.span()),
                            });
                        }
                    }
                    Op::Push(node) => {
                        lookahead.iter_mut().for_each(|it| it.protect(&control));
                        has_room =
                            control.push(node.map_or(state, |node| machine.state(node)), tables)
                    }
                    Op::Reserve(count) => has_room = control.has_room(count, tables),
                    Op::Protect => control.protect(),
                    Op::Reduce(id) => values.reduce(id, None)?,
                    Op::Defer(id) => values.defer(id),
                    Op::Replay(reading) => values.replay(reading)?,
                }
                if !has_room {
                    if consumed > before || kind == Kind::PENDING {
                        input.advance().ok();
                    }
                    return Err(too_deep(tables, source, input.span()));
                }
            }
            assert!(searches || pulled.get() <= consumed + depth, "a token was pulled early");
            match &step.exit {
                Exit::Goto(node) => state = machine.state(*node),
                Exit::Return => state = control.pop(),
                Exit::Decide { node, targets } => {
                    let lookahead = lookahead.as_mut().unwrap();
                    let Some(winner) = lookahead.decide(&control, &mut input, kind, *node) else {
                        return Err(lookahead.unexpected(&control, &mut input, kind, None));
                    };
                    state = machine.state(targets.iter().find(|it| it.0 == winner).unwrap().1);
                }
                Exit::Pull => {
                    assert_eq!(kind, Kind::PENDING);
                    let item = input.advance();
                    kind = input.kind(&item);
                }
                Exit::Accept => return Ok(()),
                Exit::Fail => {
                    return Err(match &lookahead {
                        Some(it) => it.unexpected(&control, &mut input, kind, None),
                        None => control.unexpected(tables, source, kind, input.span()),
                    });
                }
            }
        }
    }
}
