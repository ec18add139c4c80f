//! Each way in which an in-place lexer finds a token, against a plain search for the longest match.

use ll1_grammar::lexicon::{Accept, Code, Plan, StepId, WIDE};
use ll1_grammar::written::{Grammar, Lexer, TerminalId};
use ll1_runtime::lexer::{Matcher, PatternSet, after_character, after_run};
use ll1_runtime::tables::{Keywords, Kind, LexerTables, Placement, Shortcuts};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use super::dice::Dice;
use super::{compile, forget_spans, token_sets};

/// The kind of a match, or `None` if it is skipped, and its end.
type Found = (Option<Kind>, usize);

pub fn run(bytes: &[u8]) {
    forget_spans();
    let mut dice = Dice::new(bytes);
    let text = token_sets::grammar(&mut dice);
    let text = with_options(&text, &mut dice);
    let compilation = compile(&text).expect("its brackets match");
    let (Some((_, grammar)), Some(parser)) = (compilation.written, compilation.parser) else {
        return;
    };
    let (Some(lexicon), &Lexer::InPlace { ref regexes, ignore_case }) =
        (parser.lexicon, &grammar.lexer)
    else {
        panic!("the tokens are declared in place")
    };
    let source = token_sets::source(&mut dice, &grammar);
    let bytes = source.as_bytes();
    let reference = Longest::new(&grammar);
    let Plan { shortcuts, code, table, keywords } =
        Plan::new(&grammar, &lexicon, regexes, ignore_case);
    let whole_table = lexicon.table().leak(&grammar);
    let table = table.leak(&grammar);
    let shortcuts = Shortcuts {
        starts: Box::leak(Box::new(shortcuts.starts)),
        signs: shortcuts.signs.map(|it| (&*Box::leak(Box::new(it.columns)), &*it.cells.leak())),
    };
    let hosts = keywords.hosts;
    let keywords =
        Keywords { slots: keywords.slots.leak(), entries: keywords.entries.leak(), ignore_case };
    let mut matchers = [Matcher::new(whole_table), Matcher::new(table)];
    for (at, _) in source.char_indices() {
        let case = format!("at {:?} in\n{text}", &source[at..]);
        let expected = reference.find(&source, at);
        let with_keyword = |(kind, end): Found| match kind {
            Some(kind) if hosts.contains(&kind) => (Some(keywords.find(bytes, at..end, kind)), end),
            _ => (kind, end),
        };
        let whole = by_table(&mut matchers[0], whole_table, &source, at);
        assert_eq!(whole.ok(), expected, "by the whole table {case}");
        let found = by_table(&mut matchers[1], table, &source, at);
        assert_eq!(found.map(with_keyword), whole, "by the table {case}");

        let start = shortcuts.starts[usize::from(bytes[at])];
        if start == Shortcuts::BLANK {
            // Blanks may go in other portions, as long as the next token is the same.
            let after = shortcuts.after_blank(bytes, at);
            assert_eq!(reference.skip(&source, after), reference.skip(&source, at), "{case}");
        } else if start != Shortcuts::UNKNOWN
            && let Some((kind, end)) = shortcuts.sign(bytes, at, start)
        {
            assert_eq!(Some((Some(kind), end)), expected, "as a sign {case}");
        } else if let Some(found) = by_code(&code, bytes, at) {
            assert_eq!(Some(with_keyword(found)), expected, "by the code {case}");
        }
    }
}

/// Gives some of the regexes in a grammar a `not_before`, and some of its skips a name.
fn with_options(grammar: &str, dice: &mut Dice) -> String {
    let line = |(index, line): (usize, &str)| {
        let mut line = line.to_owned();
        if (line.starts_with("token ") || line.starts_with("skip ")) && dice.one_in(6) {
            let refused = dice.pick(&["a", "[=<]", r"\s", "ab+", "é", "[^a]"]);
            line.insert_str(line.len() - 1, &format!(", not_before = {refused:?}"));
        }
        if line.starts_with("skip ") && dice.one_in(3) {
            line.insert_str("skip ".len(), &format!("S{index} = "));
        }
        line
    };
    grammar.lines().enumerate().map(line).collect::<Vec<_>>().join("\n")
}

fn by_table(
    matcher: &mut Matcher,
    table: &LexerTables,
    source: &str,
    at: usize,
) -> Result<Found, usize> {
    let found = matcher.find(source, at, &PatternSet::new(table, |_| true), |tied| tied.next())?;
    let info = table.patterns[found.pattern];
    Ok((info.kind.filter(|_| info.placement != Placement::Skip), found.end))
}

/// What the generated code does. `tests/random_grammars` runs the code itself.
fn by_code(code: &Code, bytes: &[u8], mut at: usize) -> Option<Found> {
    let mut step = &code[StepId(0)];
    loop {
        at += bytes[at..].starts_with(&step.text).then_some(step.text.len())?;
        at = after_run(bytes, at, &step.bounds(), step.run.contains(&WIDE));
        let column = bytes.get(at).map(|&byte| byte.min(WIDE));
        let edge =
            step.edges.iter().find(|it| column.is_some_and(|byte| it.columns.contains(&byte)));
        match (edge, step.accept) {
            (Some(edge), _) => step = &code[edge.target?],
            (None, Accept::Token(kind)) => return Some((Some(kind), at)),
            (None, Accept::Skip) => return Some((None, at)),
            (None, Accept::Nothing | Accept::Unsure) => return None,
        }
        at = after_character(bytes, at);
    }
}

/// Patterns in the order of their priority. Each has its `not_before`, and its kind unless it is
/// skipped.
struct Longest(Vec<(PikeVM, Option<PikeVM>, Option<Kind>)>);

impl Longest {
    /// The literals, then all the regexes.
    fn new(grammar: &Grammar) -> Self {
        let Lexer::InPlace { regexes, ignore_case } = &grammar.lexer else {
            panic!("the tokens are declared in place")
        };
        let literals = grammar.terminals.ids().filter_map(|id| {
            let spell = |letter: char| match (ignore_case, letter.is_ascii()) {
                (false, _) => letter.escape_unicode().to_string(),
                (true, false) => format!("(?i:{})", letter.escape_unicode()),
                (true, true) => format!("(?i-u:{})", letter.escape_unicode()),
            };
            let pattern: String =
                grammar.terminals[id].literal.as_ref()?.chars().map(spell).collect();
            Some((pattern, None, Some(id)))
        });
        let regexes = regexes.iter().map(|regex| {
            (regex.pattern.clone(), regex.not_before.as_ref().map(|it| &*it.0), regex.terminal)
        });
        let build = |(pattern, refused, id): (String, Option<&str>, Option<TerminalId>)| {
            let is_lazy = pattern.contains("+?") || pattern.contains("*?");
            let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
            let matcher =
                PikeVM::builder().configure(PikeVM::config().match_kind(kind)).build(&pattern);
            let refused = refused.map(|pattern| PikeVM::new(pattern).expect("ll1 took it"));
            (matcher.expect("ll1 took it"), refused, id.map(TerminalId::kind))
        };
        Self(literals.chain(regexes).map(build).collect())
    }

    /// The longest match at `at`, and its end; of equals, the first.
    fn find(&self, source: &str, at: usize) -> Option<Found> {
        let end = |matcher: &PikeVM, at: usize| {
            let input = Input::new(source).range(at..).anchored(Anchored::Yes);
            Some(matcher.find(&mut matcher.create_cache(), input)?.end())
        };
        let matches = self.0.iter().rev().filter_map(|(matcher, refused, kind)| {
            let found = end(matcher, at)?;
            refused.as_ref().and_then(|it| end(it, found)).is_none().then_some((*kind, found))
        });
        matches.max_by_key(|&(_, end)| end)
    }

    /// The first place from `at` on where nothing is skipped.
    fn skip(&self, source: &str, mut at: usize) -> usize {
        while let Some((None, end)) = self.find(source, at) {
            at = end;
        }
        at
    }
}
