//! grmtools' LR parser with CPCT+ recovery, fed by the benchmark's logos lexers.
//!
//! Its figures vary a little between runs: it picks any of the best repairs, and it searches for at
//! most half a second per file. When it gives up, the rest of the file is not read, which can only
//! lower its count.

use std::collections::HashMap;

use anyhow::{Result, anyhow};
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::Minimiser;

use crate::language::{Contestant, Lex};

pub fn contestant(yacc: &str, lex: Lex) -> Result<Contestant> {
    let grammar = YaccGrammar::new(YaccKind::Original(YaccOriginalActionKind::NoAction), yacc)
        .map_err(|errors| anyhow!("bad yacc grammar: {errors:?}"))?;
    let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager)?;
    let ids: HashMap<String, u32> =
        grammar.tokens_map().into_iter().map(|(name, id)| (name.to_owned(), id.0)).collect();

    let count_errors = Box::new(move |source: &str| {
        let lexemes = lex(source)
            .into_iter()
            .map(|found| {
                Ok(DefaultLexeme::new(ids[found.terminal], found.span.start, found.span.len()))
            })
            .collect();
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes>::new(source, lexemes, NewlineCache::new());
        let parser = RTParserBuilder::new(&grammar, &table).recoverer(RecoveryKind::CPCTPlus);
        let (_, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        errors.len()
    });
    Ok(Contestant { name: "lrpar (CPCT+)", count_errors })
}
