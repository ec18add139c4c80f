//! Follows the advice of errors and warnings blindly, and asks the oracle whether any input is lost.

use ll1_grammar::Compilation;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::textbook::{Move, Textbook};
use ll1_oracle::{Grammar, Input, Oracle, Rng, Style, Token};

use crate::accepted::compile_if_accepted;
use crate::reports::{errors, grammars};
use crate::survey::{seeds, survey};

/// Sentences to try for each start rule.
const SENTENCES: usize = 40;
/// The most steps that the parser may look ahead in one of them.
const STEPS: usize = 3_000;
/// A grammar is given up after so many fixes.
const ROUNDS: usize = 6;

#[test]
fn every_suggested_fix_removes_its_error() {
    let mut followed = 0;
    let mut cured = 0;
    survey(grammars(), |grammar| {
        let text = grammar.to_string();
        let (_, before) = errors(&text);
        for error in &before {
            // Such a fix is only a first step, and says so.
            let is_last = !error.notes.iter().any(|note| note.contains("comes to light"));
            for help in error.helps.iter().filter(|help| !help.starts_with("first, ")) {
                let Some(fixed) = follow(&text, error, help) else { continue };
                let (_, after) = errors(&fixed);
                let is_same = |other: &Diagnostic| {
                    other.message == error.message
                        && other.place.first.start() == error.place.first.start()
                };
                assert!(!after.iter().any(is_same), "`{}` remains after: {help}", error.message);
                let is_only = is_last && before.len() == 1 && !help.starts_with("give each");
                // The search for two trees is bounded, and may find them only under `#[lookahead]`.
                let is_ambiguous =
                    |it: &Diagnostic| it.message.starts_with("`#[lookahead]` cannot");
                assert!(
                    !is_only || after.iter().all(is_ambiguous),
                    "`{}` comes of: {help}",
                    after[0].message
                );
                followed += 1;
                cured += usize::from(after.is_empty());
            }
        }
    });
    assert!(followed > 100 && cured > 40, "{followed}, {cured}");
}

#[test]
fn first_fixes_lose_no_sentence() {
    let mut cured = 0;
    // What the user has declared to be no sentence would count as lost.
    let has_no_nonassoc = |grammar: &Grammar| !grammar.to_string().contains("#[nonassoc");
    survey(grammars().filter(has_no_nonassoc), |grammar| {
        let mut text = grammar.to_string();

        for round in 0..ROUNDS {
            let (compilation, errors) = errors(&text);
            let Some(error) = errors.first() else {
                cured += usize::from(round > 0);
                return assert_eq!(lost_sentence(grammar, &compilation), None, "in\n{text}");
            };
            let is_stuck = error.notes.iter().any(|note| note.contains("cannot remove this"));
            assert!(is_stuck || !error.helps.is_empty(), "no help for `{}`", error.message);
            let Some(fixed) = error.helps.first().and_then(|it| follow(&text, error, it)) else {
                return;
            };
            text = fixed;
        }
    });
    assert!(cured > 80, "{cured}");
}

/// With greed or soft keywords, and with the shapes that call for the other attributes.
fn lossy_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    let prefixes = Style { common_prefixes: true, ..Style::PLAIN };
    let styles = [Style::GREEDY, Style::SOFT].into_iter().flat_map(move |style| {
        [style, style.and(prefixes), style.and(Style::REWRITE), style.and(Style::LOOKAHEAD)]
    });
    let styles: Vec<Style> = styles.collect();
    seeds(count)
        .map(move |seed| styles[seed as usize % styles.len()].skeleton(&mut Rng::with_seed(seed)))
        .filter(|grammar| Oracle::new(grammar).is_well_formed())
}

#[test]
fn lost_sentences_are_warned_of_and_the_cures_bring_them_back() {
    let mut warned = 0;
    let mut missed = 0;
    let compiles = |it: &Grammar| compile_if_accepted(it).is_some_and(|it| it.parser.is_some());
    survey(lossy_grammars(1200).filter(compiles), |grammar| {
        let mut text = grammar.to_string().replace(", lost_input", "");
        for round in 0..ROUNDS {
            let (compilation, errors) = errors(&text);
            assert!(errors.is_empty(), "a cure brings `{}` in\n{text}", errors[0].message);
            let Some(warning) = compilation.diagnostics.first() else {
                return missed += usize::from(lost_sentence(grammar, &compilation).is_some());
            };
            let mut names = grammar.clone();
            let words = warning.message.split('`').nth(1).unwrap().split_whitespace();
            let tokens: Vec<Token> = words.map(|word| names.token(word)).collect();
            let oracle = Oracle::new(grammar);
            let is_lost = |start: usize| {
                oracle.chart(start, &tokens).accepts()
                    && !accepts(grammar, &compilation, start, &tokens)
            };
            assert!(grammar.starts().any(is_lost), "not so: {}", warning.message);
            warned += usize::from(round == 0);
            let cure = warning.message.split_once("to keep such inputs, ").unwrap().1;
            let Some(fixed) = follow(&text, warning, cure.lines().next().unwrap()) else { return };
            text = fixed;
        }
        panic!("the warnings do not end in\n{text}");
    });
    eprintln!("{warned} warned of, {missed} missed");
    // The search is bounded, so it may miss a few.
    assert!(warned > 30 && missed * 20 <= warned, "{warned}, {missed}");
}

#[test]
fn first_fixes_add_no_loss_to_greed_or_soft_keywords() {
    let mut cured = 0;
    survey(lossy_grammars(500), |grammar| {
        let text = grammar.to_string();
        let (before, errors_before) = errors(&text);
        // With a choice that is overruled already, a loss need not be the fault of the fix.
        let is_whole = before.analysis.is_some_and(|analysis| analysis.table.defeats.is_empty());
        let ([error], true) = (&errors_before[..], is_whole) else { return };
        let Some(fixed) = error.helps.first().and_then(|it| follow(&text, error, it)) else {
            return;
        };
        let (after, errors_after) = errors(&fixed);
        if errors_after.is_empty() {
            assert_eq!(lost_sentence(grammar, &after), None, "in\n{fixed}");
            cured += 1;
        }
    });
    assert!(cured > 20, "{cured}");
}

/// A sentence of `grammar` that the parser of `compilation` refuses.
fn lost_sentence(grammar: &Grammar, compilation: &Compilation) -> Option<String> {
    let oracle = Oracle::new(grammar);
    let mut rng = Rng::with_seed(0);
    grammar.starts().find_map(|start| {
        let mut sentences = (0..SENTENCES).map(|_| oracle.sentence(start, 10, &mut rng));
        let lost = sentences.find(|tokens| !accepts(grammar, compilation, start, tokens))?;
        assert!(oracle.chart(start, &lost).accepts());
        Some(Input::new(grammar, lost).text)
    })
}

fn accepts(grammar: &Grammar, compilation: &Compilation, start: usize, tokens: &[Token]) -> bool {
    let (_, written) = compilation.written.as_ref().unwrap();
    let analysis = compilation.analysis.as_ref().unwrap();
    let terminal = |&token: &Token| {
        written
            .terminals
            .ids()
            .find(|&id| written.terminal_name(id) == grammar.name(token))
            .unwrap()
    };
    let tokens: Vec<_> = tokens.iter().map(terminal).collect();
    let start = written.rules.ids().nth(start).unwrap().into();
    let mut parser = Textbook::new(written, &analysis.plain, &analysis.table, start, &tokens);
    // Its search is naive, and where it gives up nothing is known.
    parser.work_left.set(STEPS);
    parser.by_ref().last() == Some(Move::Accept) || parser.work_left.get() == 0
}

/// `text` as a user would edit it after reading `help`, but that no line moves. `None` if the help
/// is to change an arm.
fn follow(text: &str, error: &Diagnostic, help: &str) -> Option<String> {
    let help = help.trim_start_matches("or ").trim_start_matches("first, ");
    let help = help.trim_start_matches("if an input has two trees, ");
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let header = |lines: &[String], rule: &str| {
        lines.iter().position(|line| line.contains(&format!("rule {rule} "))).unwrap()
    };
    let quoted: Vec<&str> = help.split('`').skip(1).step_by(2).collect();
    let changes_arm = help.contains("is split") || help.contains("need brackets there");
    if help.starts_with("give each operator") && !changes_arm {
        let mut line = header(&lines, quoted[0]);
        for row in help.lines().filter_map(|row| row.strip_prefix("  ")) {
            let (attribute, arm) = row.split_once(' ').unwrap();
            let is_arm = |line: &String| pattern_of(without_operator(line)) == pattern_of(arm);
            line += 1 + lines[line + 1..].iter().position(is_arm).unwrap();
            lines[line] = format!("{attribute} {}", without_operator(&lines[line]));
        }
    } else if help.starts_with("add `#[greedy]` before") {
        let start = error.place.first.start();
        let end = error.place.last.end();
        lines[end.line - 1].insert(end.column, ')');
        lines[start.line - 1].insert_str(start.column, "(#[greedy] ");
    } else if help.starts_with("add ") || help.starts_with("put ") {
        let help = help.lines().next().unwrap();
        for clause in help.split(", and ").filter(|clause| clause.contains(" `#[")) {
            let quoted: Vec<&str> = clause.split('`').skip(1).step_by(2).collect();
            let line = if clause.contains("to the struct") { 0 } else { header(&lines, quoted[1]) };
            if clause.contains("in place of") {
                lines[line] = lines[line].replace(quoted[2], "");
            }
            lines[line].insert_str(0, quoted[0]);
        }
    } else {
        return None;
    }
    Some(lines.join("\n"))
}

fn without_operator(arm: &str) -> &str {
    let attribute = arm.trim_start().strip_prefix("#[");
    attribute.and_then(|rest| rest.split_once(']')).map_or(arm, |(_, rest)| rest)
}

/// The start of an arm's pattern, without bindings, attributes and blanks.
fn pattern_of(arm: &str) -> String {
    let pattern = arm
        .split(" => ")
        .next()
        .unwrap()
        .trim_end_matches(',')
        .replace("at @ ", "")
        .replace("#[greedy] ", "");
    let unbound = pattern.split(' ').map(|item| {
        if item.starts_with('v') {
            item.split_once(':').map_or(item, |(_, rest)| rest)
        } else {
            item
        }
    });
    unbound.collect::<String>().chars().take(30).collect()
}
