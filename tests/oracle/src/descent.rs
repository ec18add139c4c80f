//! Recursive descent with a Pratt loop: what `#[greedy]`, `soft` and precedence mean.
//!
//! It needs a grammar that one token decides as it is written. It has no FOLLOW sets: each call is
//! told what can really come after it.

use crate::bnf::{Bnf, Derivation, Symbol};
use crate::grammar::{Grammar, Operator, Token, TokenSet};

/// The derivation of `tokens`, or the index of the first token that does not fit.
pub fn descend(
    grammar: &Grammar,
    bnf: &Bnf,
    start: usize,
    tokens: &[Token],
) -> Result<Derivation, usize> {
    let mut descent = Descent { grammar, bnf, tokens, position: 0 };
    let derivation = descent.nonterminal(start, None, TokenSet::of(Token::END));
    derivation.filter(|_| descent.position == tokens.len()).ok_or(descent.position)
}

struct Descent<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    tokens: &'a [Token],
    position: usize,
}

impl Descent<'_> {
    /// `before` is the operator whose right operand this is.
    fn nonterminal(
        &mut self,
        id: usize,
        before: Option<Operator>,
        after: TokenSet,
    ) -> Option<Derivation> {
        let bnf = self.bnf;
        let is_infix = |&production: &usize| {
            bnf.productions[production].operator.is_some_and(Operator::has_left_operand)
        };
        let (infixes, operands): (Vec<usize>, Vec<usize>) =
            bnf.nonterminals[id].productions.iter().copied().partition(is_infix);
        let signs = infixes
            .iter()
            .map(|&infix| bnf.first(&bnf.productions[infix].symbols[1..], TokenSet::default()));
        let after_operand = signs.fold(after, TokenSet::union);

        let operand = self.choose(&operands, 0, after_operand)?;
        let mut left = self.production(operand, Vec::new(), after_operand)?;
        let mut previous: Option<Operator> = None;
        while let Some(infix) = self.choose(&infixes, 1, TokenSet::default()) {
            let operator = bnf.productions[infix].operator?;
            let is_name =
                !bnf.first(&bnf.productions[infix].symbols[1..], after).contains(self.token());
            if is_name && after.contains(self.token()) {
                break;
            }
            if previous.replace(operator).is_some_and(|previous| previous.forbids(operator)) {
                return None;
            }
            match before {
                Some(before) if before.forbids(operator) => return None,
                Some(before) if !before.admits(operator) => break,
                _ => left = self.production(infix, vec![left], after_operand)?,
            }
        }
        Some(left)
    }

    /// Matches the symbols of `id` that come after `children`.
    fn production(
        &mut self,
        id: usize,
        mut children: Vec<Derivation>,
        after: TokenSet,
    ) -> Option<Derivation> {
        let production = &self.bnf.productions[id];
        while let [symbol, rest @ ..] = &production.symbols[children.len()..] {
            let operator = production.operator_before(children.len());
            children.push(match *symbol {
                Symbol::Token(wanted) if self.grammar.fits(self.token(), wanted) => {
                    self.position += 1;
                    Derivation::Token(wanted)
                }
                Symbol::Token(_) => return None,
                Symbol::Nonterminal(inner) => {
                    self.nonterminal(inner, operator, self.bnf.first(rest, after))?
                }
            });
        }
        Some(Derivation::Production(id, children.into()))
    }

    /// A keyword beats a name, and then going on beats ending.
    fn choose(&self, productions: &[usize], skipped: usize, after: TokenSet) -> Option<usize> {
        let readings =
            [Some(self.token()), self.grammar.as_name(self.token())].into_iter().flatten();
        let mut ways = readings.flat_map(|token| [(token, TokenSet::default()), (token, after)]);
        ways.find_map(|(token, after)| {
            productions.iter().copied().find(|&production| {
                self.bnf
                    .first(&self.bnf.productions[production].symbols[skipped..], after)
                    .contains(token)
            })
        })
    }

    fn token(&self) -> Token {
        self.tokens.get(self.position).copied().unwrap_or(Token::END)
    }
}
