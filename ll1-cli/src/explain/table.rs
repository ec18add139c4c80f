//! The table, and the list of its conflicts.

use ll1_grammar::plain::NonterminalId;

use super::sets::{conflicting, sequences};
use super::subject::Subject;
use crate::layout::{FAINT, HEADING, grid, hang, pad, paint, screen_width, width};
use crate::view::lookahead::StrongLlk;
use crate::view::predictions::WrittenRow;

/// The most sequences shown for one conflict.
const WITNESSES: usize = 6;

/// A grid if that fits the screen; otherwise only the filled cells of each row.
pub fn table(subject: &Subject<'_>) -> String {
    let predictions = &subject.predictions;
    let view = &subject.predictions.view;
    let ids = rows(subject);
    let tokens = predictions.columns(&ids);
    let columns = screen_width();
    let name = |token| view.grammar.terminal_name(token);
    let mut text = format!("\n{}\n", paint(HEADING, "table"));

    if tokens.iter().map(|&token| width(name(token))).sum::<usize>() < columns {
        let header = ["  ".into()].into_iter().chain(tokens.iter().map(|&id| name(id).into()));
        let mut cells: Vec<Vec<String>> = vec![header.collect()];
        cells.extend(ids.iter().map(|&id| {
            let row = &predictions.rows[id];
            let cells = tokens.iter().map(|token| match row.cells.get(token) {
                Some(productions) => cell(row, productions),
                None => paint(FAINT, "·"),
            });
            [format!("  {}", view.names[id])].into_iter().chain(cells).collect()
        }));
        let lines = grid(&cells);
        if lines.iter().all(|line| width(line) <= columns) {
            return text + &lines.join("\n") + "\n";
        }
    }

    let widest = ids.iter().map(|&id| width(&view.names[id])).max().unwrap_or(0).min(columns / 4);
    for id in ids {
        let row = &predictions.rows[id];
        let cells = tokens.iter().filter_map(|&token| {
            let productions = row.cells.get(&token)?;
            Some(format!("{}{}{} ", name(token), paint(FAINT, "→"), cell(row, productions)))
        });
        text += &hang(&format!("  {}  ", pad(&view.names[id], widest)), cells, columns);
    }
    text
}

pub fn conflicts(subject: &Subject<'_>) -> String {
    let predictions = &subject.predictions;
    conflict_list(subject, |id| {
        let clashes = predictions.rows[id].clashes.iter().map(|(productions, tokens)| {
            let names = predictions.view.tokens(tokens).into_iter().map(String::from);
            (productions.clone(), names.collect())
        });
        clashes.collect()
    })
}

pub fn conflicts_of_sequences(subject: &Subject<'_>, lookahead: &StrongLlk) -> String {
    let grammar = subject.predictions.view.grammar;
    conflict_list(subject, |id| {
        let clashes = lookahead.clashes(id).into_iter();
        clashes.map(|(rivals, words)| (rivals, sequences(grammar, &words, WITNESSES))).collect()
    })
}

/// `clashes` gives the rival productions of a nonterminal, with what predicts them together.
fn conflict_list(
    subject: &Subject<'_>,
    clashes: impl Fn(NonterminalId) -> Vec<(Vec<usize>, Vec<String>)>,
) -> String {
    let predictions = &subject.predictions;
    let columns = screen_width();
    let mut text = String::new();
    for id in rows(subject) {
        let name = &predictions.view.names[id];
        if predictions.is_left_recursive(id) {
            text += &format!("  {name} is left-recursive\n");
        }
        let noun = if predictions.view.rule(id).is_some() { "arms" } else { "choices" };
        for (productions, lookaheads) in clashes(id) {
            let rivals = predictions.rows[id].rivals(&productions);
            let reason = if lookaheads.is_empty() { "match nothing" } else { "on" };
            let lead = format!("{noun} {rivals} {reason}");
            text += &hang(&format!("  {name}: "), [lead].into_iter().chain(lookaheads), columns);
        }
    }
    if text.is_empty() { text } else { format!("\n{}\n{text}", paint(HEADING, "conflicts")) }
}

fn rows(subject: &Subject<'_>) -> Vec<NonterminalId> {
    subject
        .rules
        .iter()
        .flat_map(|&rule| &subject.predictions.view.members[rule])
        .copied()
        .collect()
}

fn cell(row: &WrittenRow, productions: &[usize]) -> String {
    let text = row.cell(productions);
    if productions.len() > 1 { conflicting(&text) } else { text }
}
