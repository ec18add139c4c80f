//! What a parser must make of an input, and inputs to try it on.

use fastrand::Rng;

use crate::bnf::{Bnf, Symbol};
use crate::descent::descend;
use crate::earley::Chart;
use crate::grammar::{Fixity, Grammar, Token, TokenSet};
use crate::input::Input;
use crate::meaning::Meaning;
use crate::preference;

/// Random inputs have up to about this many tokens.
const INPUT_LENGTH: usize = 12;
/// Past this depth, a random sentence takes the quickest way to its end.
const SENTENCE_DEPTH: usize = 14;

pub struct Oracle<'a> {
    pub grammar: &'a Grammar,
    bnf: Bnf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid(Meaning),
    /// The position of the first token that no valid input has there, and what could stand there.
    Invalid(usize, TokenSet),
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, bnf: Bnf::new(grammar) }
    }

    /// Whether every rule matches some input, and every repetition can count its rounds.
    pub fn is_well_formed(&self) -> bool {
        self.bnf.is_well_formed()
    }

    /// Whether the grammar is LL(1) as written, if all its rules are used. It is not where both
    /// readings of a soft keyword fit.
    pub fn is_ll1(&self) -> bool {
        self.is_well_formed()
            && self.bnf.is_ll1(self.grammar.starts(), |tokens| self.with_keywords(tokens))
    }

    pub fn chart<'b>(&'b self, start: usize, tokens: &'b [Token]) -> Chart<'b> {
        Chart::new(self.grammar, &self.bnf, start, tokens)
    }

    /// The meanings of `input` by the grammar and its precedences, and whether these are all.
    pub fn meanings(&self, start: usize, input: &Input) -> (Vec<Meaning>, bool) {
        let (derivations, are_all) = self.chart(start, &input.tokens).derivations();
        let meanings = derivations
            .iter()
            .map(|derivation| Meaning::of(self.grammar, &self.bnf, input, derivation));
        (meanings.collect(), are_all)
    }

    /// What a parser must say, given that ll1 accepts the grammar.
    ///
    /// `None` where attributes that rule out readings meet `#[rewrite]` or `#[lookahead]`: they then
    /// apply to what those leave. The parser must still give one of the [`meanings`](Self::meanings).
    pub fn verdict(&self, start: usize, input: &Input) -> Option<Verdict> {
        let rules = &self.grammar.rules;
        let is_greedy = self.bnf.nonterminals.iter().any(|nonterminal| nonterminal.is_greedy);
        if rules.iter().any(|rule| rule.search.is_some()) {
            return self.by_preference(start, input).filter(|_| !is_greedy);
        }
        let is_transformed = self.grammar.rewrite
            || rules.iter().any(|rule| rule.rewrite || rule.lookahead.is_some());
        let fits_chart =
            self.grammar.operators().next().is_none() || is_transformed && !self.has_nonassoc();
        if !is_greedy && self.grammar.soft.is_empty() && fits_chart {
            let dangles = self.bnf.may_dangle() && self.meanings(start, input).0.len() != 1;
            return (!dangles).then(|| self.by_chart(start, input));
        }
        (!is_transformed).then(|| self.by_descent(start, input))
    }

    /// `tokens`, and the soft keywords that will do for one of them.
    pub fn with_keywords(&self, tokens: TokenSet) -> TokenSet {
        let keywords = self.grammar.soft.iter().filter(|pair| tokens.contains(pair.1));
        tokens.union(keywords.map(|pair| pair.0).collect())
    }

    /// Whether the parser has to take every input that has one of the [`meanings`](Self::meanings).
    pub fn loses_nothing(&self) -> bool {
        let rules = &self.grammar.rules;
        let is_greedy = self.bnf.nonterminals.iter().any(|nonterminal| nonterminal.is_greedy);
        let overrules = is_greedy || !self.grammar.soft.is_empty() || self.has_nonassoc();
        !overrules || rules.iter().all(|rule| rule.search.is_some())
    }

    fn has_nonassoc(&self) -> bool {
        self.grammar.operators().any(|operator| operator.fixity == Fixity::Nonassoc)
    }

    /// For a grammar with searches.
    fn by_preference(&self, start: usize, input: &Input) -> Option<Verdict> {
        let rules = &self.grammar.rules;
        let chart = self.chart(start, &input.tokens);
        let (derivations, are_all) = chart.derivations();
        // A rule without a search prefers nothing, so rewriting it need not keep the order of choices.
        let reorders =
            rules.iter().any(|it| it.search.is_none() && (it.rewrite || self.grammar.rewrite));
        let has_order = preference::is_defined(&self.bnf) && !reorders;
        if !self.loses_nothing() || !are_all || derivations.len() > 1 && !has_order {
            return None;
        }
        match derivations.iter().min_by_key(|it| preference::ranks(&self.bnf, it)) {
            Some(best) => Some(Verdict::Valid(Meaning::of(self.grammar, &self.bnf, input, best))),
            // The chart does not know where a chain of such operators goes wrong.
            None if self.has_nonassoc() || self.bnf.may_dangle() => None,
            None => Some(self.by_chart(start, input)),
        }
    }

    fn by_chart(&self, start: usize, input: &Input) -> Verdict {
        let chart = self.chart(start, &input.tokens);
        match &chart.derivations().0[..] {
            [] => {
                let position = chart.viable_length();
                Verdict::Invalid(position, self.with_keywords(chart.expected(position)))
            }
            [only] => Verdict::Valid(Meaning::of(self.grammar, &self.bnf, input, only)),
            _ => panic!("the input has several derivations"),
        }
    }

    fn by_descent(&self, start: usize, input: &Input) -> Verdict {
        let parse = |tokens: &[Token]| descend(self.grammar, &self.bnf, start, tokens);
        match parse(&input.tokens) {
            Ok(derivation) => {
                Verdict::Valid(Meaning::of(self.grammar, &self.bnf, input, &derivation))
            }
            Err(position) => {
                let prefix = &input.tokens[..position];
                let fits =
                    |&token: &Token| parse(&[prefix, &[token]].concat()).err() != Some(position);
                let end = parse(prefix).is_ok().then_some(Token::END);
                Verdict::Invalid(
                    position,
                    self.grammar.alphabet().filter(fits).chain(end).collect(),
                )
            }
        }
    }

    /// Sentences, sentences with a few tokens changed or cut off, and noise.
    pub fn input(&self, start: usize, rng: &mut Rng) -> Input {
        let mut tokens = self.sentence(start, INPUT_LENGTH, rng);
        let any = |rng: &mut Rng| match rng.u8(..12) {
            0 => Token::INVALID,
            _ => Token(rng.u8(..self.grammar.tokens.len() as u8)),
        };
        match rng.u8(..10) {
            0..4 => {}
            4 => tokens.truncate(rng.usize(..=tokens.len())),
            5 => tokens = (0..rng.usize(..12)).map(|_| any(rng)).collect(),
            _ => {
                for _ in 0..rng.usize(1..=2) {
                    let from = rng.usize(..=tokens.len());
                    let to = tokens.len().min(from + rng.usize(..2));
                    tokens.splice(from..to, (from == to || rng.bool()).then(|| any(rng)));
                }
            }
        }
        Input::new(self.grammar, tokens)
    }

    /// A sentence of the grammar without its attributes, of up to about `most` tokens.
    pub fn sentence(&self, start: usize, most: usize, rng: &mut Rng) -> Vec<Token> {
        let (bnf, mut tokens, mut open) =
            (&self.bnf, Vec::new(), vec![(Symbol::Nonterminal(start), 0)]);
        let length = rng.usize(1..=most);
        while let Some((symbol, depth)) = open.pop() {
            match symbol {
                Symbol::Token(token) => {
                    let keyword =
                        rng.choice(&self.grammar.soft).filter(|pair| pair.1 == token && rng.bool());
                    tokens.push(keyword.map_or(token, |pair| pair.0));
                }
                Symbol::Nonterminal(id) => {
                    let must_end = tokens.len() + open.len() / 2 > length || depth > SENTENCE_DEPTH;
                    let mut productions = bnf.nonterminals[id].productions.clone();
                    productions.retain(|&production| {
                        !must_end || bnf.height(production) == bnf.nonterminals[id].height
                    });
                    let symbols =
                        &bnf.productions[productions[rng.usize(..productions.len())]].symbols;
                    open.extend(symbols.iter().rev().map(|&symbol| (symbol, depth + 1)));
                }
            }
        }
        tokens
    }
}
