//! The loop over the input.
//!
//! A repair may lie far before its error, and choices may have looked at its tokens from further
//! back still. So the newest marks wait in a log, with a checkpoint at each token. An edit
//! takes the walk back to the last checkpoint that knew nothing of the edited tokens. What no edit
//! can reach any more goes to the sink, and its memory is used again.

use alloc::vec::Vec;

use super::event::{Event, Sink};
use super::in_order::InOrder;
use crate::cursor::Kinds;
use crate::input::TokenFeed;
use crate::lexical::syntax_error;
use crate::recovery::{Checkpoint, Edit, EditedInput, ErrorSite, Outline, Past, Provenance, Trail};
use crate::source::Locator;
use crate::tables::{Choice, Decision, ForkId, Kind, NodeId, Tables};
use crate::walker::{
    Config, Halt, Mark, Recogniser, Searches, Settled, Stacks, Unsettled, Walker, decide,
};
use crate::{Error, Terminal};

/// Recovery reports this many errors, then stops.
pub(crate) const ERROR_LIMIT: usize = 100;
/// The log is emptied, as far as it can be, after about so many tokens.
const BATCH: usize = 256;
/// The most tokens that a repair can go back, and so the most that the log has to keep.
const WINDOW: usize = 1 << 20;

/// What to parse, and how.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub tables: &'a Tables,
    pub start: NodeId,
    /// Whether the rule has `#[partial]`.
    pub is_partial: bool,
    pub source: &'a [u8],
    /// Whether more text may follow, and the question is what can come next.
    pub is_unfinished: bool,
}

/// What a walk has found, besides its events.
#[derive(Default)]
pub(crate) struct Derived {
    pub errors: Vec<SyntaxError>,
    /// Whether the rest of the input was dropped, as too deep or too broken.
    pub is_cut_short: bool,
    /// What can come in the place of the last token, if the text is unfinished.
    pub completions: Vec<Terminal>,
    /// The offset after the last token of a partial rule.
    pub prefix_end: usize,
}

pub(crate) struct SyntaxError {
    pub error: Error,
    /// Where the wrong token came from.
    pub provenance: Provenance,
}

struct Walk<'a, 'lex> {
    request: Request<'a>,
    recogniser: Recogniser<'a>,
    searches: Searches,
    input: EditedInput<'lex>,
    sink: &'a mut dyn Sink,
    /// The marks that have not gone to the sink yet.
    log: Vec<Mark>,
    /// It covers the same tokens as `log`.
    trail: Trail,
    in_order: InOrder,
    outline: Outline,
    past: Past,
    locator: Locator<'a>,
    derived: Derived,
}

/// Why the walk has not consumed a token.
enum Stop {
    Accepted,
    Stuck,
    TooDeep,
    TooAmbiguous,
}

/// Parses all that `lexer` gives, and repairs it where it must.
pub(crate) fn derive(
    request: Request<'_>,
    lexer: &mut dyn TokenFeed,
    sink: &mut dyn Sink,
) -> Derived {
    let stacks = Stacks::new();
    let trail = Trail::new(stacks.at(request.start));
    let walk = Walk {
        request,
        recogniser: Recogniser::new(Walker::new(request.tables, stacks)),
        searches: Searches::new(),
        input: EditedInput::new(request.source, lexer, request.is_unfinished),
        sink,
        log: Vec::new(),
        trail,
        in_order: InOrder::default(),
        outline: Outline::new(0),
        past: Past::default(),
        locator: Locator::new(request.source),
        derived: Derived::default(),
    };
    walk.run()
}

impl Walk<'_, '_> {
    fn run(mut self) -> Derived {
        let mut batch = 2 * WINDOW + BATCH;
        let mut frames = BATCH;
        loop {
            match self.shift() {
                Ok(()) => {}
                Err(Stop::Accepted) => return self.finish(),
                Err(Stop::TooDeep)
                    if self.input.kind_at(self.trail.position()) != Kind::PENDING =>
                {
                    let span = self.input.span(self.trail.position());
                    self.stop(Error::too_deep(self.request.tables, self.request.source, span));
                }
                Err(Stop::TooAmbiguous) => self.stop_too_ambiguous(),
                Err(_) if self.recover() => {}
                Err(_) => return self.derived,
            }
            // Each of these waits until it has twice as much to look at as it left last time, so
            // its work stays in proportion to the input.
            if self.trail.checkpoints.len() >= batch {
                self.flush();
                batch = 2 * self.trail.checkpoints.len() + BATCH;
            }
            let walker = &mut self.recogniser.walker;
            if walker.stacks.newest().0 >= frames {
                let roots =
                    self.trail.checkpoints.iter_mut().map(|checkpoint| &mut checkpoint.config);
                walker.collect_garbage(&mut roots.collect::<Vec<_>>());
                frames = 2 * walker.stacks.newest().0 + self.trail.checkpoints.len() + BATCH;
            }
        }
    }

    /// Consumes the current token as `parse_*` would.
    fn shift(&mut self) -> Result<(), Stop> {
        let tables = self.request.tables;
        let position = self.trail.position();
        let kind = self.input.kind_at(position);
        let Checkpoint { mut config, horizon, .. } = self.trail.at(position);
        let mut horizon = horizon.max(position + 1);
        loop {
            config = match self.recogniser.walker.run(config, kind, tables.max_depth, &mut self.log)
            {
                Halt::Shifted(config) => {
                    self.trail.checkpoints.push(Checkpoint {
                        config,
                        marks: self.log.len(),
                        horizon,
                    });
                    return Ok(());
                }
                Halt::Forked(at, choice, fork) => {
                    let settled = self.choose((at, choice, fork), position)?;
                    horizon = horizon.max(settled.horizon);
                    #[cfg(feature = "choices")]
                    if self.derived.errors.is_empty() {
                        self.sink.choice(settled.winner);
                    }
                    Config { node: tables.target(choice, settled.winner), ..at }
                }
                Halt::Accepted => return Err(Stop::Accepted),
                Halt::Stuck => return Err(Stop::Stuck),
                Halt::TooDeep => return Err(Stop::TooDeep),
            };
        }
    }

    fn choose(
        &mut self,
        (at, choice, fork): (Config, Choice, ForkId),
        position: usize,
    ) -> Result<Settled, Stop> {
        if let Some(winner) = self.searches.next_verdict() {
            return Ok(Settled { winner, horizon: position + 1 });
        }
        let (decision, horizon) = decide(self.request.tables, fork, &mut self.input, position);
        let fork = match decision {
            Decision::Take(winner) => return Ok(Settled { winner, horizon }),
            Decision::Fork(fork) => fork,
            Decision::Refuse => return Err(Stop::Stuck),
        };
        let seen = position..horizon;
        let outcome =
            self.searches.settle(&mut self.recogniser, (at, choice, fork), &mut self.input, seen);
        outcome.map_err(|reason| match reason {
            Unsettled::NoReading => Stop::Stuck,
            Unsettled::TooAmbiguous => Stop::TooAmbiguous,
        })
    }

    /// Reports the error that the walk is stuck on, and edits the input to get past it. Returns
    /// `false` if it is no error, but the place for which completions were asked.
    fn recover(&mut self) -> bool {
        let stuck = self.trail.position();
        if self.derived.is_cut_short {
            self.give_up_rest(stuck);
            return true;
        }
        self.note_first_attempt();
        let trail = (&self.trail, &mut self.outline);
        let mut site =
            ErrorSite::find(&mut self.recogniser, &mut self.input, trail, &mut self.past);

        let position = site.position;
        let kind = site.input().kind_at(position);
        let span = site.input().span(position);
        let provenance = site.input().provenance(position);
        if site.is_too_ambiguous() {
            self.stop_too_ambiguous();
            return true;
        } else if kind == Kind::PENDING {
            let expected = site.expected().into_iter();
            self.derived.completions = expected.map(|it| it.info.terminal).collect();
            return false;
        } else if let Some(edit) = site.rest_of_conflict() {
            self.apply(&edit, self.trail.anchor(edit.from));
            return true;
        } else if self.derived.errors.len() == ERROR_LIMIT {
            let error = Error::too_many(self.request.source, span, ERROR_LIMIT);
            self.derived.errors.push(SyntaxError { error, provenance });
            self.give_up_rest(stuck);
            return true;
        }

        // A hint may name a place some tokens before the error.
        let earliest = site.earliest;
        self.locator.advance(site.input().span(earliest).start);
        let expected = site.expected();
        let mut error = syntax_error(self.request.tables, self.locator, (kind, span), &expected);
        if position > earliest {
            error.offer_last_end(site.input().span(position - 1).end);
        }
        let edit = site.repair(&mut error, self.locator);
        self.derived.errors.push(SyntaxError { error, provenance });
        self.apply(&edit, self.trail.anchor(edit.from));
        true
    }

    fn stop_too_ambiguous(&mut self) {
        let span = self.input.span(self.trail.position());
        self.stop(Error::too_ambiguous(self.request.source, span));
    }

    /// Ends the parse with `error`, which is at the current token.
    fn stop(&mut self, error: Error) {
        let position = self.trail.position();
        if !self.derived.is_cut_short {
            self.note_first_attempt();
            self.derived
                .errors
                .push(SyntaxError { error, provenance: self.input.provenance(position) });
        }
        self.give_up_rest(position);
    }

    /// Drops the input from the current token on. Made-up tokens can finish a parse from anywhere,
    /// so there is no need to go back, and no further error.
    fn give_up_rest(&mut self, position: usize) {
        self.derived.is_cut_short = true;
        let edit = self.input.giving_up_rest(position);
        self.apply(&edit, position);
    }

    /// Makes `edit` on behalf of the newest error, and goes back to before the token at `position`.
    fn apply(&mut self, edit: &Edit, position: usize) {
        self.input.apply(edit, self.derived.errors.len() - 1);
        self.searches.forget_verdicts();
        self.past.note(edit);
        self.trail.checkpoints.truncate(position - self.trail.first + 1);
        self.outline.cut(position);
        self.log.truncate(self.trail.at(position).marks);
    }

    fn note_first_attempt(&mut self) {
        if self.derived.errors.is_empty() && self.sink.runs_actions() {
            let mut events = Vec::new();
            let mut in_order = self.in_order.clone();
            let emit = &mut |event: Event| events.push(event);
            in_order.feed(self.request.tables, &self.log, &mut self.input, emit);
            in_order.finish(&mut self.input, emit);
            self.sink.first_attempt(events);
        }
    }

    /// Gives the sink what lies more than [`WINDOW`] tokens back.
    fn flush(&mut self) {
        self.name_openers();
        let anchor = self.trail.anchor(self.trail.position().saturating_sub(WINDOW));
        let marks = self.trail.at(anchor).marks;
        self.emit(marks);
        self.trail.checkpoints.drain(..anchor - self.trail.first);
        self.trail.checkpoints.iter_mut().for_each(|checkpoint| checkpoint.marks -= marks);
        self.trail.first = anchor;
        self.outline = Outline::new(anchor);
        self.input.release(anchor);
    }

    fn finish(mut self) -> Derived {
        self.name_openers();
        self.emit(self.log.len());
        self.in_order.finish(&mut self.input, &mut |event| self.sink.event(event));
        self.derived
    }

    /// Tells the errors whose repairs have closed something what that was.
    fn name_openers(&mut self) {
        if !self.derived.errors.is_empty() {
            self.outline.catch_up(&self.trail, &mut self.recogniser.walker, &mut self.input);
            for (index, opener) in self.outline.unclosed(self.request.tables, &mut self.input) {
                self.derived.errors[index].error.offer_opener(opener);
            }
        }
    }

    /// Moves the first `count` marks of the log to the sink.
    fn emit(&mut self, count: usize) {
        let emit = &mut |event: Event| self.sink.event(event);
        self.in_order.feed(self.request.tables, &self.log[..count], &mut self.input, emit);
        self.log.drain(..count);
    }
}

impl Derived {
    pub fn into_errors(self) -> Vec<Error> {
        self.errors.into_iter().map(|found| found.error).collect()
    }
}
