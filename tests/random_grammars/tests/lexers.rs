//! The generated lexers of random sets of tokens, against the table of all their patterns. That is
//! checked against plain regexes in `tests/robustness`.

// Most of these sets earn a warning, and only their lexers are used.
#![allow(dead_code, deprecated)]

#[path = "../../robustness/targets/dice.rs"]
mod dice;
#[path = "../../robustness/targets/token_sets.rs"]
mod token_sets;

use ll1::__private::{Input, Kind, Lex, NodeId};
use ll1_oracle::Rng;
use ll1_runtime::lexer::Fallback;

const INPUTS: u64 = 500;

fn judge<G: for<'src> Lex<'src, str>>(text: &str) {
    let compilation = ll1_grammar::compile(text.parse().unwrap());
    let (_, grammar) = compilation.written.unwrap();
    let table = compilation.parser.unwrap().lexicon.unwrap().table().leak(&grammar);
    for seed in 0..INPUTS {
        let mut bytes = [0; 100];
        Rng::with_seed(seed).fill(&mut bytes);
        let source = token_sets::source(&mut dice::Dice::new(&bytes), &grammar);
        let mut lexer = G::__lex(&source, NodeId(0));
        let mut next = || {
            let item = lexer.advance();
            (lexer.kind(&item), lexer.span())
        };
        let mut at = 0;
        while at < source.len() {
            let (_, kind, end) = Fallback::default().find(table, &[], &source, at);
            if let Some(kind) = kind {
                assert_eq!(next(), (kind, at..end), "in {source:?} with\n{text}");
            }
            at = end;
        }
        assert_eq!(next(), (Kind::END, at..at), "in {source:?} with\n{text}");
    }
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
