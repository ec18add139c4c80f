//! `--rewritten`: the plain productions that the parser runs on.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::plain::{LastResort, NonterminalId, Production};
use ll1_grammar::written::{Attribute, Grammar, RuleId};

use super::sets::conflicting;
use super::subject::{Subject, heading};
use crate::layout::{FAINT, HEADING, hang, pad, paint, screen_width, width};
use crate::view::View;

pub fn describe(grammar: &Grammar, analysis: &Analysis, subject: &Subject<'_>) -> String {
    let lacks_attribute = grammar.rules.iter().any(|rule| rule.options.rewrite.is_none());
    if subject.compiles || subject.predictions.is_ll1() || !lacks_attribute {
        return heading(grammar, "its plain productions")
            + &list(grammar, analysis, &subject.rules);
    }
    // Whoever asks about a conflict wants to see what rewriting would do about it.
    let mut grammar = grammar.clone();
    let place = grammar.name.span().into();
    let rewrite =
        grammar.attributes.push(Attribute { name: "rewrite", place, may_be_unused: true });
    grammar.rules.iter_mut().for_each(|rule| rule.options.rewrite = Some(rewrite));
    heading(&grammar, "it does not compile; with `#[rewrite]` on the struct it would become")
        + &list(&grammar, &Analysis::new(&grammar), &subject.rules)
}

fn list(grammar: &Grammar, analysis: &Analysis, rules: &[RuleId]) -> String {
    let view = View::rewritten(grammar, analysis);
    let columns = screen_width();
    let mut text = String::new();
    for members in rules.iter().map(|&rule| &view.members[rule]).filter(|ids| !ids.is_empty()) {
        let widest = members.iter().map(|&id| width(&view.names[id])).max().unwrap_or(0);
        text.push('\n');
        for &id in members {
            if let Some(meaning) = view.meaning(id) {
                text += &format!("{}\n", paint(FAINT, &format!("// {meaning}")));
            }
            let mut head = format!("{} → ", pad(&paint(HEADING, &view.names[id]), widest));
            for (index, production) in view.productions(id).iter().enumerate() {
                let symbols = view.right_side(id, index).into_iter().map(String::from);
                let remarks = remark(&view, id, production)
                    .into_iter()
                    .chain(looking(&view, analysis, id, index))
                    .chain(clash(&view, analysis, id, index));
                text += &hang(&head, symbols.chain(remarks), columns);
                head = format!("{} | ", pad("", widest));
            }
        }
    }
    if view.plain.terminal_count > grammar.terminals.len() {
        text += "\n`…` stands in where the grammar has an error: see `ll1 check`.\n";
    }
    text
}

/// What the bare symbols do not tell.
fn remark(view: &View<'_>, id: NonterminalId, production: &Production) -> Option<String> {
    let has_search = view.plain.nonterminals[id].options.search.is_some();
    let text = match production.last_resort {
        _ if production.rejects => "an error: the operator is non-associative",
        LastResort::GreedyItem(_) | LastResort::GreedyRule(_) if production.symbols.is_empty() => {
            if has_search {
                "only if going on does not fit: greedy"
            } else {
                "last resort: greedy"
            }
        }
        LastResort::ByPrecedence => "last resort",
        _ => return None,
    };
    Some(paint(FAINT, &format!("  // {text}")))
}

/// The tokens on which `#[lookahead]` or `#[prefer_first]` has to look further to choose it.
fn looking(
    view: &View<'_>,
    analysis: &Analysis,
    id: NonterminalId,
    index: usize,
) -> Option<String> {
    view.plain.nonterminals[id].options.search?;
    let table = &analysis.table;
    let open = table.rows[id].forks.iter().filter(|&&(_, fork)| {
        table.fork(fork).candidates.iter().any(|candidate| usize::from(candidate.0) == index)
    });
    let tokens = view.tokens(&open.map(|&(token, _)| token).collect());
    (!tokens.is_empty()).then(|| paint(FAINT, &format!("  // looks ahead on {}", tokens.join(" "))))
}

fn clash(view: &View<'_>, analysis: &Analysis, id: NonterminalId, index: usize) -> Option<String> {
    let mut conflicts = analysis.table.conflicts.iter();
    let conflict = conflicts.find(|it| it.nonterminal == id && it.productions.contains(&index))?;
    Some(conflicting(&format!("  // conflict on {}", view.tokens(&conflict.tokens).join(" "))))
}
