//! grmtools' LR parser with CPCT+ recovery, fed by the benchmark's logos lexers.
//!
//! Its figures vary a little between runs: it picks any of the best repairs, and it searches for at
//! most half a second per file. When it gives up, the rest of the file is not read.

use std::collections::HashMap;

use anyhow::{Result, anyhow};
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseError, ParseRepair, RTParserBuilder, RecoveryKind};
use lrtable::Minimiser;

use crate::contestant::{Contestant, Edit, Offers, Report, SOME_OTHER_TOKEN, SOME_STRING};
use crate::language::Lex;

pub fn contestant(yacc: &str, lex: Lex) -> Result<Contestant> {
    let grammar = YaccGrammar::new(YaccKind::Original(YaccOriginalActionKind::NoAction), yacc)
        .map_err(|errors| anyhow!("bad yacc grammar: {errors:?}"))?;
    let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager)?;
    let ids: HashMap<String, u32> =
        grammar.tokens_map().into_iter().map(|(name, id)| (name.to_owned(), id.0)).collect();

    let run = Box::new(move |source: &str, _| {
        let lexemes = lex(source)
            .into_iter()
            .map(|found| {
                let id = ids.get(found.terminal).unwrap_or_else(|| &ids["INVALID"]);
                Ok(DefaultLexeme::new(*id, found.span.start, found.span.len()))
            })
            .collect();
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes>::new(source, lexemes, NewlineCache::new());
        let parser = RTParserBuilder::new(&grammar, &table).recoverer(RecoveryKind::CPCTPlus);
        let (_, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        let reports = errors.iter().map(|error| match error {
            LexParseError::ParseError(error) => report(&grammar, error),
            LexParseError::LexError(_) => unreachable!("the lexer makes a token of any text"),
        });
        reports.collect()
    });
    Ok(Contestant { name: "lrpar (CPCT+)", offers: Offers::Repair, run })
}

/// Of the repair sequences that it lists, the first is the one with which it went on.
fn report(grammar: &YaccGrammar, error: &ParseError<DefaultLexeme, u32>) -> Report {
    let offset = error.lexeme().span().start();
    let (mut edits, mut next) = (Vec::new(), offset);
    for repair in error.repairs().first().into_iter().flatten() {
        match repair {
            ParseRepair::Insert(token) => {
                let text = match grammar.token_name(*token).unwrap_or_default() {
                    "STRING" => SOME_STRING.to_owned(),
                    "NAME" | "NUMBER" => SOME_OTHER_TOKEN.to_owned(),
                    literal => format!(" {literal} "),
                };
                edits.push(Edit { span: next..next, text });
            }
            ParseRepair::Delete(lexeme) => {
                next = lexeme.span().end();
                edits.push(Edit { span: lexeme.span().start()..next, text: " ".to_owned() });
            }
            ParseRepair::Shift(lexeme) => next = lexeme.span().end(),
        }
    }
    let hint = (!edits.is_empty()).then(|| format!("the first of {}", error.repairs().len()));
    Report { offset, message: "parsing error".to_owned(), hint, edits, ..Report::default() }
}
