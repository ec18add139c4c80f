//! Says where tokens that depend on the place do not do what the modes did.

use ll1_grammar::diagnostic::enumerate;

use super::{Placements, Placer};
use crate::antlr::lexer::{Fate, LexerRule, ModeId, Part};
use crate::draft::{Draft, Placement};
use crate::pattern::Pattern;
use crate::regex::Automaton;

pub fn note_differences(placer: &Placer<'_>, placements: &Placements, draft: &mut Draft) {
    for mode in placer.lexer.mode_ids() {
        let differences = [
            placer.stray_token(mode),
            placer.unreserved_token(mode, placements),
            placer.foreign_skip(mode),
        ];
        for (rule, message) in differences.into_iter().flatten() {
            draft.note(rule.at.unwrap_or(draft.head), message);
        }
    }
}

impl<'a> Placer<'a> {
    /// A token of `mode` that the rules also ask for where the lexer is in another.
    fn stray_token(&self, mode: ModeId) -> Option<(&'a LexerRule, String)> {
        self.lexer.in_mode(mode).find_map(|rule| {
            let is_alike = |other: &LexerRule| other.token_type == rule.token_type;
            let mut modes = self.asked_in.get(rule.name.as_str())?.iter();
            let other = modes.find(|&&other| !self.lexer.in_mode(other).any(is_alike))?;
            let message = format!(
                "`{}` is now found wherever the rules can take it, though ANTLR's lexer may be in the \
                 mode `{}` there, which has no such token",
                rule.token_type, self.lexer.modes[other.0]
            );
            Some((rule, message))
        })
    }

    /// The tokens of `mode` that no longer keep their text from others where they do not fit.
    fn unreserved_token(
        &self,
        mode: ModeId,
        placements: &Placements,
    ) -> Option<(&'a LexerRule, String)> {
        let rules: Vec<&LexerRule> = self
            .lexer
            .in_mode(mode)
            .filter(|it| it.fate == Fate::Token && !matches!(it.part, Part::Rest(_)))
            .collect();
        let automata: Vec<Automaton<'_>> =
            rules.iter().map(|rule| Automaton::new(&rule.regex)).collect();
        let placed =
            (0..rules.len()).filter(|&it| placements[&rules[it].name] != Placement::Anywhere);
        let hides = |first: usize, second: usize| match first < second {
            true => {
                automata[first].overlaps(&automata[second])
                    || automata[first].outruns(&automata[second])
            }
            false => first != second && automata[first].outruns(&automata[second]),
        };
        let hiding: Vec<usize> =
            placed.filter(|&first| (0..rules.len()).rev().any(|it| hides(first, it))).collect();
        let names = enumerate(hiding.iter().map(|&it| format!("`{}`", rules[it].token_type)), "or");
        let message = format!(
            "where the rules cannot take {names}, the text may now be read as other tokens, so more \
             inputs may be valid than in ANTLR"
        );
        Some((rules[*hiding.first()?], message))
    }

    /// A skip of another mode that now applies in `mode` too.
    fn foreign_skip(&self, mode: ModeId) -> Option<(&'a LexerRule, String)> {
        self.lexer.in_mode(mode).next().filter(|_| !self.raw.contains(&mode))?;
        let skips = || {
            self.lexer
                .rules
                .iter()
                .filter(|it| it.fate != Fate::Token && !self.raw.contains(&it.mode))
        };
        let own =
            Pattern::choice(skips().filter(|it| it.mode == mode).map(|it| it.regex.clone())).plus();
        let is_foreign = |skip: &&LexerRule| {
            skip.mode != mode && !Automaton::new(&own).covers(&Automaton::new(&skip.regex))
        };
        let skip = skips().find(is_foreign)?;
        let message = format!(
            "`{}` is now skipped in the mode `{}` too",
            skip.token_type, self.lexer.modes[mode.0]
        );
        Some((skip, message))
    }
}
