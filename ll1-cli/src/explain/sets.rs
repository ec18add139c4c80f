//! A paragraph per rule: nullable, FIRST, FOLLOW, and what predicts each of its choices.

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::written::{Grammar, TerminalId};

use super::subject::Subject;
use crate::layout::{BAD, FAINT, HEADING, hang, pad, paint, screen_width, width};
use crate::view::in_order;
use crate::view::lookahead::{Sequences, StrongLlk};

/// The most sequences shown of one set, unless `--rule` asks for it.
const SEQUENCES: usize = 24;
/// A longer arm has its predict set on the next line.
const ARM_COLUMNS: usize = 36;

/// The members of a set, as they are shown.
type Set = Vec<String>;

pub fn one_token(subject: &Subject<'_>) -> String {
    let rows = &subject.predictions.rows;
    let view = &subject.predictions.view;
    let name = |token: TerminalId| view.grammar.terminal_name(token);
    let set = |tokens: &TokenSet| in_order(tokens).map(|token| name(token).into()).collect();
    let predict = |id: NonterminalId, production: usize| {
        let marked = in_order(&rows[id].predicts[production]).map(|token| {
            if rows[id].is_contested(token) { conflicting(name(token)) } else { name(token).into() }
        });
        marked.collect()
    };
    paragraphs(subject, "", |id| [&view.sets.first[id], &view.sets.follow[id]].map(set), predict)
}

pub fn several_tokens(subject: &Subject<'_>, lookahead: &StrongLlk, in_full: bool) -> String {
    let limit = if in_full { usize::MAX } else { SEQUENCES };
    let set = |words: &Sequences| sequences(subject.predictions.view.grammar, words, limit);
    paragraphs(
        subject,
        &format!("_{}", lookahead.k),
        |id| [&lookahead.first[id], &lookahead.follow[id]].map(set),
        |id, production| set(&lookahead.predicts[id][production]),
    )
}

/// At most `limit` of `words`, with commas between them.
pub fn sequences(grammar: &Grammar, words: &Sequences, limit: usize) -> Set {
    let spelled = words.iter().take(limit).map(|word| word.names(grammar).join(" "));
    let mut set: Set =
        spelled.map(|text| if text.is_empty() { "ε".into() } else { text }).collect();
    if words.len() > limit {
        set.push(format!("… {} more", words.len() - limit));
    }
    set.iter_mut().rev().skip(1).for_each(|text| text.push(','));
    set
}

/// Marked so that it stands out without colour too.
pub fn conflicting(text: &str) -> String {
    paint(BAD, &format!("{text}!"))
}

fn paragraphs(
    subject: &Subject<'_>,
    subscript: &str,
    first_and_follow: impl Fn(NonterminalId) -> [Set; 2],
    predict: impl Fn(NonterminalId, usize) -> Set,
) -> String {
    let predictions = &subject.predictions;
    let view = &subject.predictions.view;
    let mut text = String::new();
    let columns = screen_width();
    let line = |head: &str, set: Set| {
        hang(head, if set.is_empty() { vec![paint(FAINT, "nothing")] } else { set }, columns)
    };
    for &rule in &subject.rules {
        let id = NonterminalId::from(rule);
        let keyword = if view.grammar.rules[rule].is_start { "pub rule" } else { "rule" };
        let remark = if predictions.is_left_recursive(id) { " (left-recursive)" } else { "" };
        text += &format!("\n{keyword} {}{remark}\n", paint(HEADING, &view.names[id]));
        text += &format!("  nullable  {}\n", if view.is_nullable(id) { "yes" } else { "no" });
        for (title, set) in ["FIRST", "FOLLOW"].into_iter().zip(first_and_follow(id)) {
            text += &line(&pad(&format!("  {title}{subscript}"), 12), set);
        }

        for &id in &view.members[rule] {
            let mut indent = "  arm ";
            if let Some(meaning) = view.meaning(id) {
                text += &format!("  {}: {meaning}\n", view.names[id]);
                indent = "      ";
            }
            let choices = &predictions.rows[id].choices;
            let labels = choices.iter().map(|choice| choice.label.len()).max().unwrap_or(0);
            let room = ARM_COLUMNS.min(columns / 3);
            let widths = choices.iter().map(|choice| width(&choice.text));
            let widest = widths.filter(|&width| width <= room).max().unwrap_or(0);
            for (production, choice) in choices.iter().enumerate() {
                let mut head = format!("{indent}{}  ", pad(&choice.label, labels.max(4)));
                if width(&choice.text) > widest {
                    text += &hang(&head, choice.text.split(' '), columns);
                    head = " ".repeat(head.len() + widest);
                } else {
                    head += &pad(&choice.text, widest);
                }
                text += &line(&format!("{head}  {} ", paint(FAINT, "on")), predict(id, production));
            }
        }
    }
    text
}
