//! Holds all the modes of a parser against the oracle, and against one another.

use fastrand::Rng;
use ll1_runtime::{Error, ErrorKind, Terminal};

use crate::grammar::{Token, TokenSet};
use crate::input::Input;
use crate::meaning::Meaning;
use crate::oracle::{Oracle, Verdict};
use crate::subject::{Parsed, Recovered, Subject, check_nesting, shape, summary};

/// No action fails.
const NEVER: usize = usize::MAX;

impl Oracle<'_> {
    /// Panics unless `subject`, the parser for `start`, does all that it should with `input`.
    /// Returns whether it found the input valid.
    pub fn judge(&self, subject: &dyn Subject, start: usize, input: &Input, rng: &mut Rng) -> bool {
        let _witness = Witness(&self.grammar.rules[start].name, input);
        let trial = Trial { oracle: self, subject, start, input };
        let (parsed, recovered) = (trial.parse(input, NEVER), subject.recover(input, NEVER));
        let tree = trial.recovery(&parsed, &recovered);
        let viable = match &parsed.result {
            Ok(value) => {
                assert_eq!(
                    (&recovered.calls, recovered.value.as_ref()),
                    (&parsed.calls, Some(value))
                );
                let meaning = trial.valid(&parsed.calls, value, &tree);
                trial.failing_action(&meaning, rng.usize(..=parsed.calls.len()));
                input.tokens.len()
            }
            Err(error) if error.kind() == ErrorKind::TooDeep => {
                assert!(self.grammar.max_depth.is_some(), "{error}");
                return false;
            }
            Err(error) => trial.invalid(error),
        };
        trial.completion(rng.usize(..=viable));
        parsed.result.is_ok()
    }

    /// Where actions fail, too, recovery lists first the error that `parse_*` reports. Only if the
    /// wrong token itself has ended the arm of the failing action may the syntax error come first.
    pub fn judge_first_error(
        &self,
        subject: &dyn Subject,
        start: usize,
        input: &Input,
        fails_from: usize,
    ) {
        let _witness = Witness(&self.grammar.rules[start].name, input);
        let Parsed { calls, result } = subject.parse(input, fails_from).remove(0);
        let error = result.err();
        let recovered = subject.recover(input, fails_from);
        // Actions fail here by their count, which a repair that runs others first has upset.
        if calls.iter().zip(&recovered.calls).take(fails_from).any(|(a, b)| a != b) {
            return;
        }
        let first = recovered.errors.first().map(summary);
        let syntax_error = subject.check(input).into_iter().next();
        let hint = syntax_error.as_ref().and_then(Error::hint);
        let backs_up = hint.is_some_and(|hint| hint.contains(" at "));
        if first.is_none() || backs_up || first != syntax_error.as_ref().map(summary) {
            assert_eq!(first, error.as_ref().map(summary), "failing from {fails_from}");
        }
    }
}

fn is_subsequence(part: &[&str], whole: &[&str]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|wanted| whole.any(|found| found == wanted))
}

/// Says what was being parsed when a check fails.
struct Witness<'a>(&'a str, &'a Input);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("as `{}`, the input was {:?}", self.0, self.1.text);
        }
    }
}

struct Trial<'a> {
    oracle: &'a Oracle<'a>,
    subject: &'a dyn Subject,
    start: usize,
    input: &'a Input,
}

impl Trial<'_> {
    fn parse(&self, input: &Input, fails_from: usize) -> Parsed {
        let mut results = self.subject.parse(input, fails_from);
        for other in &results[1..] {
            assert_eq!(other.summary(), results[0].summary(), "fed in another way");
        }
        results.swap_remove(0)
    }

    /// Checks what holds for any text, and returns the shape of the tree.
    fn recovery(&self, parsed: &Parsed, recovered: &Recovered) -> String {
        let summaries = |errors: &[Error]| errors.iter().map(summary).collect::<Vec<_>>();
        let (errors, tree) =
            (summaries(&self.subject.check(self.input)), self.subject.tree(self.input));
        let firsts = [errors.first().cloned(), parsed.summary().1.err()];
        // Invalid input right at the depth limit may be reported as either.
        let is_too_deep =
            |error: &Option<String>| error.as_ref().map(|error| error.contains("TooDeep"));
        if !matches!(firsts.each_ref().map(is_too_deep), [Some(a), Some(b)] if a != b) {
            assert_eq!(firsts[0], firsts[1], "`check` and `parse`");
        }
        assert!(errors.len() <= self.input.tokens.len() + 1, "too many errors: {errors:#?}");
        assert_eq!(summaries(tree.errors()), errors, "`tree` and `check`");
        assert_eq!(summaries(&recovered.errors), errors, "`recover` and `check`");

        let (mut leaves, mut rules) = (String::new(), Vec::new());
        check_nesting(tree.root(), &mut leaves, &mut rules);
        assert_eq!((&leaves, &tree.to_string()), (&self.input.text, &self.input.text));
        assert_eq!(rules.last(), Some(&&*self.oracle.grammar.rules[self.start].name));
        // Each action has a node, but for one stretch of those that `parse_*` runs before its error.
        let calls = self.owners(&recovered.calls);
        let attempted =
            self.owners(&parsed.calls[..if errors.is_empty() { 0 } else { parsed.calls.len() }]);
        let is_explained = |from: usize, to: usize| {
            is_subsequence(&calls[from..to], &attempted)
                && is_subsequence(&[&calls[..from], &calls[to..]].concat(), &rules)
        };
        let mut stretches = (0..=calls.len()).flat_map(|to| (0..=to).map(move |from| (from, to)));
        assert!(stretches.any(|(from, to)| is_explained(from, to)), "{:?}", recovered.calls);
        shape(tree.root())
    }

    fn owners(&self, calls: &[String]) -> Vec<&str> {
        calls.iter().map(|call| self.owner(call)).collect()
    }

    /// The rule that the action of `call` is in.
    fn owner(&self, call: &str) -> &str {
        let number: usize = call.split(' ').find_map(|word| word.parse().ok()).unwrap();
        let rules = &self.oracle.grammar.rules;
        if call.starts_with("recover") {
            return &rules[number].name;
        }
        let owner = rules.iter().find(|rule| {
            rule.arms.iter().flat_map(|arm| &arm.action).any(|action| action.number == number)
        });
        &owner.unwrap().name
    }

    fn valid(&self, calls: &[String], value: &str, tree: &str) -> Meaning {
        let found = (calls.to_vec(), value.to_owned(), tree.to_owned());
        let visible = |meaning: &Meaning| {
            let calls = meaning.calls.iter().map(|call| call.text.clone());
            (calls.collect::<Vec<_>>(), meaning.value.clone(), meaning.tree.clone())
        };
        match self.oracle.verdict(self.start, self.input) {
            Some(Verdict::Valid(meaning)) => {
                assert_eq!(found, visible(&meaning));
                meaning
            }
            Some(verdict) => panic!("accepted, but should be {verdict:?}"),
            None => {
                let (meanings, are_all) = self.oracle.meanings(self.start, self.input);
                let meaning = meanings.iter().find(|meaning| visible(meaning) == found);
                assert!(meaning.is_some() || !are_all, "{found:?} is not among {meanings:#?}");
                meaning.cloned().unwrap_or_default()
            }
        }
    }

    /// Checks the position and the expected set of `error`, and returns the position.
    fn invalid(&self, error: &Error) -> usize {
        let (position, expected) =
            (self.position(self.input, error), self.tokens(error.expected()));
        let kind = match self.input.tokens.get(position) {
            None => ErrorKind::UnexpectedEnd,
            Some(&Token::INVALID) => ErrorKind::InvalidToken,
            Some(_) => ErrorKind::UnexpectedToken,
        };
        assert_eq!(error.kind(), kind, "{error}");
        match self.oracle.verdict(self.start, self.input) {
            Some(Verdict::Invalid(right, tokens)) => {
                assert_eq!((position, self.names(expected)), (right, self.names(tokens)));
            }
            Some(Verdict::Valid(_)) => panic!("valid, but refused with {error}"),
            None => {
                let (meanings, _) = self.oracle.meanings(self.start, self.input);
                assert!(
                    meanings.is_empty() || !self.oracle.loses_nothing(),
                    "valid, but refused with {error}"
                );
                let chart = self.oracle.chart(self.start, &self.input.tokens[..position]);
                assert_eq!(chart.viable_length(), position, "{error} comes too late");
                let possible = self.oracle.with_keywords(chart.expected(position));
                assert_eq!(self.names(expected.union(possible)), self.names(possible));
                if let Some(taken) = self.taken_after(position) {
                    assert_eq!(
                        self.names(expected),
                        self.names(taken),
                        "expected, and really taken"
                    );
                }
            }
        }
        position
    }

    /// The tokens that the subject does not refuse after the first `length`.
    fn taken_after(&self, length: usize) -> Option<TokenSet> {
        let grammar = self.oracle.grammar;
        let is_taken = |&token: &Token| {
            let tokens = self.input.tokens[..length].iter().copied().chain([token]);
            let input = Input::new(grammar, tokens.filter(|&token| token != Token::END).collect());
            let error = self.parse(&input, NEVER).result.err();
            error.is_none_or(|error| self.position(&input, &error) > length)
        };
        grammar
            .max_depth
            .is_none()
            .then(|| grammar.alphabet().chain([Token::END]).filter(is_taken).collect())
    }

    /// After `length` tokens, completion offers what an error there would expect.
    fn completion(&self, length: usize) {
        let tokens = [&self.input.tokens[..length], &[Token::INVALID]].concat();
        let input = Input::new(self.oracle.grammar, tokens);
        let error = self.parse(&input, NEVER).result.unwrap_err();
        if error.kind() != ErrorKind::TooDeep {
            assert_eq!(Trial { input: &input, ..*self }.invalid(&error), length);
            let offered = self.subject.expected_at(self.input, self.input.span(length).start);
            let (offered, expected) = (self.tokens(offered), self.tokens(error.expected()));
            assert_eq!(
                self.names(offered),
                self.names(expected),
                "completion after {length} tokens"
            );
        }
    }

    /// On valid input, the first action that fails ends the parse with an error at its arm.
    fn failing_action(&self, meaning: &Meaning, fails_from: usize) {
        let mut calls = meaning.calls.iter().enumerate().skip(fails_from);
        if let Some((index, span)) =
            calls.find_map(|(index, call)| Some((index, call.fails_at.clone()?)))
        {
            let Parsed { calls, result } = self.parse(self.input, fails_from);
            let error = result.unwrap_err();
            assert_eq!(
                (error.kind(), error.span(), calls.len()),
                (ErrorKind::Action, span, index + 1)
            );
        }
    }

    fn position(&self, input: &Input, error: &Error) -> usize {
        let position =
            (0..=input.tokens.len()).find(|&position| input.span(position) == error.span());
        position.unwrap_or_else(|| panic!("no token has the span {:?} of {error}", error.span()))
    }

    fn tokens(&self, terminals: impl IntoIterator<Item = Terminal>) -> TokenSet {
        let grammar = self.oracle.grammar;
        let token = |terminal: Terminal| {
            grammar
                .alphabet()
                .chain([Token::END])
                .find(|&token| grammar.name(token) == terminal.name())
                .unwrap()
        };
        terminals.into_iter().map(token).collect()
    }

    fn names(&self, tokens: TokenSet) -> Vec<&str> {
        tokens.iter().map(|token| self.oracle.grammar.name(token)).collect()
    }
}
