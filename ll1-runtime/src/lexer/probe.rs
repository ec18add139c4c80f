//! The placed lexer as a probe, which knows nothing of the text before.

use super::matcher::{Callback, Matcher, PatternSet};
use crate::tables::{Kind, LexerTables, OnToken, PatternInfo, Placement};

/// See [`Probe::lex`](crate::tables::Probe::lex). It gives no tokens of the layout or the scanner.
pub fn probe_placed(
    (lexer, callbacks): (&'static LexerTables, &[Option<Callback>]),
    text: &[u8],
    fitting: &[Kind],
    on_token: OnToken<'_>,
) {
    let Ok(text) = str::from_utf8(text) else { return };
    let fits = |info: PatternInfo| info.kind.is_some_and(|kind| fitting.contains(&kind));
    let tried = |takes_contextual: bool| {
        PatternSet::new(lexer, |pattern| match lexer.patterns[pattern].placement {
            Placement::Anywhere | Placement::Skip => true,
            Placement::Contextual => takes_contextual || fits(lexer.patterns[pattern]),
            Placement::Raw => fits(lexer.patterns[pattern]),
        })
    };
    // What fits is known for one place only, so the other contextual tokens are a last resort.
    let (likely, possible) = (tried(false), tried(true));
    let mut matcher = Matcher::new(lexer);
    let mut start = 0;
    while start < text.len() {
        let mut find = |tried: &PatternSet| matcher.find(text, start, tried, |tied| tied.next());
        let (kind, end) = match find(&likely).or_else(|_| find(&possible)) {
            Ok(found) => {
                let kind = lexer.patterns[found.pattern].token();
                let end = found.extended(text, start, callbacks);
                end.map_or((Some(Kind::INVALID), found.end), |end| (kind, end))
            }
            Err(end) => (Some(Kind::INVALID), end),
        };
        if kind.is_some_and(|kind| !on_token(kind, start..end)) {
            return;
        }
        start = end;
    }
    on_token(Kind::END, start..start);
}
