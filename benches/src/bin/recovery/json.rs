//! JSON documents of a few thousand tokens, cut from the three large files.

use anyhow::Result;
use ll1_benches::contestants::{BASELINE, Job, JsonTree};
use ll1_benches::json::{self, Token};

use crate::language::{Contestant, Language, Lexeme, lexemes};

/// A document has at least this many tokens, and at most about twice as many.
const TOKENS: usize = 2000;
/// The same number from each file, or canada's coordinates would outweigh the rest.
const PER_FILE: usize = 12;

pub fn language() -> Result<Language> {
    let mut documents = Vec::new();
    for name in json::FILES {
        let source = json::read(name)?;
        let mut pieces = Vec::new();
        cut(&source, &lex(&source), &mut pieces);
        documents.extend(fastrand::Rng::with_seed(4).choose_multiple(pieces, PER_FILE));
    }

    #[allow(unused_mut, reason = "only the peers add to it")]
    let mut contestants = Vec::from(Contestant::ll1(
        |source| JsonTree::VALUE.check(source).len(),
        |source| JsonTree::VALUE.__check_without_repair(source).len(),
    ));
    #[cfg(feature = "peers")]
    contestants.extend([crate::lrpar::contestant(include_str!("../../../grammars/json.y"), lex)?]);

    let is_broken = |source: &str| Ok((BASELINE.run)(Job::Count(source)).is_none());
    Ok(Language { documents, lex, is_broken, contestants })
}

fn lex(source: &str) -> Vec<Lexeme<'_>> {
    lexemes(source, |token| match token {
        Token::Number(_) => Some("NUMBER"),
        Token::String(_) => Some("STRING"),
        _ => None,
    })
}

/// Wraps runs of an array's or object's children in its brackets. A large child is cut in turn.
fn cut(source: &str, container: &[Lexeme<'_>], pieces: &mut Vec<String>) {
    let [open, inside @ .., close] = container else { return };
    let mut depth = 0;
    let children = inside.split(|lexeme| {
        match lexeme.terminal {
            "[" | "{" => depth += 1,
            "]" | "}" => depth -= 1,
            _ => {}
        }
        depth == 0 && lexeme.terminal == ","
    });
    let mut run = Vec::new();
    let mut tokens = 0;
    for child in children {
        if child.len() > TOKENS {
            let key_and_colon = if open.terminal == "{" { 2 } else { 0 };
            cut(source, &child[key_and_colon..], pieces);
        } else if let (Some(first), Some(last)) = (child.first(), child.last()) {
            run.push(&source[first.span.start..last.span.end]);
            tokens += child.len();
        }
        if tokens >= TOKENS {
            pieces.push(format!("{}{}{}", open.terminal, run.join(",\n"), close.terminal));
            (run, tokens) = (Vec::new(), 0);
        }
    }
}
