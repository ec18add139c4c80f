//! Whether the errors for a mutant are the right ones. The README defines each measure in words.

use crate::contestant::{Edit, Offers, Report, SOME_STRING};
use crate::document::line_number;
use crate::language::{Lex, Lexeme};
use crate::mistakes::Nature;
use crate::mutate::{Mutant, Site};

pub const MEASURES: [&str; 5] =
    ["right count", "right line", "restored", "right opener", "wrong hints"];

/// An answer for each of [`MEASURES`] that applies to the mutant and the contestant.
pub struct Score(pub [Option<bool>; MEASURES.len()]);

impl Score {
    pub fn new(mutant: &Mutant<'_>, reports: &[Report], offers: Offers, lex: Lex) -> Score {
        let repairs = offers >= Offers::Repair;
        Score([
            repairs.then(|| has_right_count(mutant, reports)),
            Some(has_right_lines(mutant, reports)),
            repairs.then(|| is_restored(mutant, reports, lex)),
            has_right_opener(mutant, reports).filter(|_| offers >= Offers::Opener),
            repairs.then(|| has_wrong_hint(mutant, reports, lex)),
        ])
    }

    /// The measures that went badly. A mutant that cannot be restored is not blamed for that.
    pub fn faults(&self, can_be_restored: bool) -> Vec<&'static str> {
        let [count, line, restored, opener, wrong_hint] = self.0;
        let faults = [
            (count == Some(false), "wrong count"),
            (line == Some(false), "wrong line"),
            (restored == Some(false) && can_be_restored, "not restored"),
            (opener == Some(false), "wrong opener"),
            (wrong_hint == Some(true), "wrong hint"),
        ];
        faults.into_iter().filter_map(|(is_fault, name)| is_fault.then_some(name)).collect()
    }
}

fn has_right_count(mutant: &Mutant<'_>, reports: &[Report]) -> bool {
    match mutant.sites[0].nature {
        Nature::Conflict => (1..=3).contains(&reports.len()),
        _ => reports.len() == mutant.sites.len(),
    }
}

/// The first error is at a mistake, and each mistake has an error.
fn has_right_lines(mutant: &Mutant<'_>, reports: &[Report]) -> bool {
    let is_at = |report: &Report, site: &Site| is_near(mutant, site, report.place());
    reports.first().is_some_and(|first| mutant.sites.iter().any(|site| is_at(first, site)))
        && mutant.sites.iter().all(|site| reports.iter().any(|report| is_at(report, site)))
}

/// Whether `place` is within a line of the mistake, or has only blanks and comments between.
fn is_near(mutant: &Mutant<'_>, site: &Site, place: usize) -> bool {
    let line = |offset| line_number(&mutant.text, offset);
    let Site { before, after, .. } = site;
    let last = after.end.saturating_sub(1).max(after.start);
    let tokens = &mutant.original.tokens;
    let previous = tokens.iter().map(|token| token.span.end).rfind(|&end| end <= before.start);
    let next = tokens.iter().map(|token| token.span.start).find(|&start| start >= before.end);
    let gap_start = after.start.saturating_sub(before.start - previous.unwrap_or(0));
    let gap_end = after.end + (next.unwrap_or(mutant.original.text.len()) - before.end);
    (line(after.start) - 1..=line(last) + 1).contains(&line(place))
        || (gap_start..=gap_end).contains(&place)
}

fn has_right_opener(mutant: &Mutant<'_>, reports: &[Report]) -> Option<bool> {
    let [Site { nature: Nature::MissingCloser, token, .. }] = mutant.sites[..] else { return None };
    // The opener comes before the only mistake, so it has the same offset in both texts.
    let opener = mutant.original.span(mutant.original.opener(token)).start;
    let line = |offset| line_number(&mutant.text, offset);
    Some(reports.first().and_then(|report| report.opener).map(line) == Some(line(opener)))
}

fn is_restored(mutant: &Mutant<'_>, reports: &[Report], lex: Lex) -> bool {
    // A bad escape leaves the tokens as they were, so silence must not pass for its repair.
    let is_noticed = |site: &Site| {
        site.nature != Nature::Escape
            || reports.iter().any(|report| is_near(mutant, site, report.place()))
    };
    mutant.sites.iter().all(is_noticed)
        && reports.iter().all(|report| report.is_from_action || !report.edits.is_empty())
        && restores(mutant, reports.iter().flat_map(|report| report.edits.clone()).collect(), lex)
}

/// A mistake that got no hint is undone here, so that the hints for the others can be judged.
fn has_wrong_hint(mutant: &Mutant<'_>, reports: &[Report], lex: Lex) -> bool {
    let hinted: Vec<&Report> = reports.iter().filter(|report| report.hint.is_some()).collect();
    let mut unhinted: Vec<&Site> = mutant.sites.iter().collect();
    for report in &hinted {
        let distance = |site: &&Site| site.after.start.abs_diff(report.place());
        let nearest = mutant.sites.iter().min_by_key(distance).expect("a mutant has a mistake");
        unhinted.retain(|site| site.token != nearest.token);
    }
    let undo = |site: &Site| Edit {
        span: site.after.clone(),
        text: mutant.original.text[site.before.clone()].to_owned(),
    };
    let edits = hinted.iter().flat_map(|report| report.edits.clone());
    !hinted.is_empty()
        && !restores(mutant, edits.chain(unhinted.into_iter().map(undo)).collect(), lex)
}

/// Whether the edits, applied as an editor would, give the tokens of the original.
fn restores(mutant: &Mutant<'_>, edits: Vec<Edit>, lex: Lex) -> bool {
    let Some(repaired) = apply(&mutant.text, edits) else { return false };
    let (found, intended) = (lex(&repaired), &mutant.original.tokens);
    found.len() == intended.len()
        && found.iter().zip(intended).enumerate().all(|(at, (found, intended))| {
            let is_excused = |site: &Site| site.token == at && passes_for(found, intended, site);
            found.text == intended.text || mutant.sites.iter().any(is_excused)
        })
}

/// Whether `found` is as much of a damaged string as can be restored.
fn passes_for(found: &Lexeme<'_>, intended: &Lexeme<'_>, site: &Site) -> bool {
    match (site.nature, found.terminal) {
        (Nature::Quotes | Nature::Escape, _) if found.text == SOME_STRING => true,
        (Nature::Quotes, "STRING") => {
            found.text[1..found.text.len() - 1] == intended.text[1..intended.text.len() - 1]
        }
        (Nature::Escape, "STRING" | "BAD_STRING") => true,
        _ => false,
    }
}

/// `None` if edits overlap or split a character.
fn apply(text: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    let (mut repaired, mut copied) = (String::new(), 0);
    for edit in edits {
        repaired += text.get(copied..edit.span.start)?;
        repaired += &edit.text;
        copied = edit.span.end;
    }
    Some(repaired + text.get(copied..)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Document;
    use crate::mistakes::{self, Make};
    use crate::{json, mutate};

    const TEXT: &str = "[\n  {\n    \"a\": \"b\"\n  },\n  1,\n  2,\n  3\n]\n";

    /// The faults of an error that puts `new` for the first `old`, with its opener on line 2.
    fn faults((nature, token, make): (Nature, usize, Make), old: &str, new: &str) -> String {
        let document = Document::new(TEXT, json::lex);
        let mistake = make(&document, token, &mut fastrand::Rng::with_seed(0)).unwrap();
        let mutant = mutate::apply(&document, &[(nature, token, mistake)]);
        let start = mutant.text.find(old).unwrap();
        let report = Report {
            hint: Some(String::new()),
            edits: vec![Edit { span: start..start + old.len(), text: new.to_owned() }],
            opener: TEXT.find('{'),
            ..Report::default()
        };
        Score::new(&mutant, &[report], Offers::Opener, json::lex).faults(true).join(", ")
    }

    #[test]
    fn a_closer_must_go_back_to_its_place() {
        let make: Make = |it, at, _| mistakes::missing(it, at, "}");
        let mistake = (Nature::MissingCloser, 5, make);
        assert_eq!(faults(mistake, ",", "},"), "");
        assert_eq!(faults(mistake, ",", "}"), "not restored, wrong hint");
        assert_eq!(faults(mistake, "]", "}]"), "wrong line, not restored, wrong hint");
    }

    #[test]
    fn a_string_must_keep_its_content_or_be_left_open() {
        let mistake = (Nature::Quotes, 4, mistakes::single_quotes as Make);
        assert_eq!(faults(mistake, "'b'", "\"b\""), "");
        assert_eq!(faults(mistake, "'b'", SOME_STRING), "");
        assert_eq!(faults(mistake, "'b'", "\"'b'\""), "not restored, wrong hint");
        assert_eq!(faults(mistake, "'b'", "null"), "not restored, wrong hint");
    }
}
