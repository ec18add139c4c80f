//! Random contextual lexers, against a plain one that asks the oracle what fits.

use std::cell::Cell;

use ll1_grammar::compile;
use ll1_oracle::{Grammar, Input, Oracle, Rng, Search, Style, Token, TokenSet, Verdict};
use ll1_runtime::lexer::{NoScanner, PlacedLexer};
use ll1_runtime::start_rule::{Lex, StartRule};
use ll1_runtime::tables::{LexerTables, NodeId, Placement, Tables};
use ll1_runtime::tree::NodeKind;
use ll1_runtime::{Span, input};
use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::survey::seeds;

const LITERALS: [&str; 14] =
    ["a", "b", "ab", "aa", ">", ">>", ">a", "é", "ba", "/", "b>", "//", "éa", "a "];
/// Each with a text that it matches. For all of them, the first match is the one that is meant.
const REGEXES: [(&str, &str); 8] = [
    ("[ab]+", "ab"),
    ("[^>]+", "a b"),
    ("/.*?/", "/a>/"),
    (r"\w+", "éb"),
    (">+", ">>>"),
    ("a+b", "aab"),
    ("(?s).", " "),
    ("/[^/]+/", "/ /"),
];
const PLACEMENTS: [Placement; 6] = {
    use Placement::{Anywhere, Contextual, Raw};
    [Anywhere, Anywhere, Contextual, Contextual, Contextual, Raw]
};

thread_local! {
    static TABLES: Cell<Option<(&'static Tables, &'static LexerTables)>> = const { Cell::new(None) };
}

struct Placed;

impl<'src> Lex<'src, str> for Placed {
    fn __lex(source: &'src str, start: NodeId) -> impl input::Input {
        PlacedLexer::<NoScanner>::new(TABLES.get().unwrap(), &[], start, source)
    }

    fn __is_valid(source: &'src str, start: NodeId) -> bool {
        let (tables, _) = TABLES.get().unwrap();
        ll1_runtime::machine::is_valid::<true>(tables, start, Self::__lex(source, start))
    }
}

struct Pattern {
    /// `None` for the skip.
    token: Option<Token>,
    regex: PikeVM,
    not_before: Option<&'static str>,
    placement: Placement,
    sample: &'static str,
}

/// What the plain lexer makes of a text.
#[derive(Debug, PartialEq)]
struct Reading {
    /// The tokens that fit, by name.
    tokens: Vec<(String, Span)>,
    /// Where the first one starts that does not.
    error: Option<usize>,
}

#[test]
fn contextual_lexers_agree_with_a_plain_one() {
    let mut counts = [0, 0];
    for seed in seeds(240) {
        let style = Style::from_bits(seed);
        let style = if seed % 5 == 0 { style.with_search(Search::PreferFirst) } else { style };
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Grammar { has_own_lexer: false, max_depth: None, ..style.generate(seed) };
        let (text, mut patterns) = with_random_tokens(&mut grammar, &mut rng);
        let compilation = compile(text.parse().unwrap());
        let (Some((_, written)), Some(analysis), Some(parser)) =
            (compilation.written, compilation.analysis, compilation.parser)
        else {
            continue;
        };
        // A literal exists only if a rule uses it, and ties go by the order of the terminals.
        let rank = |pattern: &Pattern| {
            let Some(token) = pattern.token else { return Some(usize::MAX) };
            written.terminals.iter().position(|it| it.name == grammar.name(token))
        };
        patterns.retain(|pattern| rank(pattern).is_some());
        patterns.sort_by_key(rank);
        let lexer = parser.lexicon.unwrap().table().leak(&written);
        let tables = parser.tables.leak(&written, &analysis);
        TABLES.set(Some((tables, lexer)));
        let rule = StartRule::<Placed>::__new(tables, parser.automaton.starts[0]);
        let plain = Plain { oracle: Oracle::new(&grammar), patterns };
        for _ in 0..12 {
            let source = plain.text(&mut rng);
            let tree = rule.tree(&source);
            let leaves = || tree.root().descendants().filter(|node| node.children().len() == 0);
            assert_eq!(leaves().map(|leaf| leaf.text()).collect::<String>(), source);
            let first_error = tree.errors().first().map(|error| error.span().start);
            assert_eq!(rule.check(&source).first().map(|error| error.span().start), first_error);
            let Some(expected) = plain.read(&source) else { continue };
            assert_eq!(first_error, expected.error, "{source:?} in\n{text}");
            counts[usize::from(first_error.is_none())] += 1;
            if first_error.is_none() {
                let tokens = leaves().filter(|leaf| leaf.kind() == NodeKind::Token);
                let spans = expected.tokens.iter().map(|token| token.1.clone());
                assert!(tokens.map(|leaf| leaf.span()).eq(spans), "{source:?} in\n{text}");
            }
            let mut lexer = Placed::__lex(&source, parser.automaton.starts[0]);
            for token in &expected.tokens {
                let item = input::Input::advance(&mut lexer);
                let id =
                    ll1_grammar::written::TerminalId::of_kind(input::Input::kind(&lexer, &item));
                let found = (written.terminal_name(id).to_owned(), input::Input::span(&lexer));
                assert_eq!(&found, token, "{source:?} in\n{text}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 150), "{counts:?}");
}

/// Gives `grammar` tokens that overlap. The result is its text, and its patterns.
fn with_random_tokens(grammar: &mut Grammar, rng: &mut Rng) -> (String, Vec<Pattern>) {
    let mut literals = LITERALS.to_vec();
    rng.shuffle(&mut literals);
    // Only a large grammar gets to these.
    literals.splice(..0, (0..grammar.tokens.len()).map(|count| &*format!("b{count}").leak()));
    let mut items = String::new();
    let mut patterns = Vec::new();
    for token in grammar.alphabet().collect::<Vec<_>>() {
        let mut placement = rng.choice(PLACEMENTS).unwrap();
        let mut not_before = None;
        let (regex, sample) = if grammar.is_literal(token) {
            let literal = literals.pop().unwrap();
            grammar.tokens[usize::from(token.0)] = format!("{literal:?}");
            placement = if placement == Placement::Raw { Placement::Anywhere } else { placement };
            (literal, literal)
        } else {
            let (regex, sample) = rng.choice(REGEXES).unwrap();
            not_before = rng.choice([None, None, Some(">"), Some(" a")]).unwrap();
            let raw = if placement == Placement::Raw { "#[raw]" } else { "" };
            let condition = not_before.map(|text| format!(", not_before = {text:?}"));
            let condition = condition.unwrap_or_default();
            items += &format!("{raw} token {} = {regex:?}{condition};\n", grammar.name(token));
            (regex, sample)
        };
        if placement == Placement::Contextual {
            items += &format!("contextual {};\n", grammar.name(token));
        }
        let regex = PikeVM::new(regex).unwrap();
        patterns.push(Pattern { token: Some(token), regex, not_before, placement, sample });
    }
    let regex = PikeVM::new(" +").unwrap();
    let placement = Placement::Skip;
    patterns.push(Pattern { token: None, regex, not_before: None, placement, sample: " " });
    let text = grammar.to_string();
    let is_kept = |line: &&str| !line.starts_with("token ") && !line.starts_with("skip ");
    let rules: Vec<&str> = text.lines().filter(is_kept).collect();
    (format!("{}\n{items}skip \" +\";", rules.join("\n")), patterns)
}

struct Plain<'a> {
    oracle: Oracle<'a>,
    /// In the order of their priority.
    patterns: Vec<Pattern>,
}

impl Plain<'_> {
    fn start(&self) -> usize {
        self.oracle.grammar.starts().next().unwrap()
    }

    /// The samples of a random input's tokens, with some blanks.
    fn text(&self, rng: &mut Rng) -> String {
        let blanks = rng.u8(..4);
        let tokens = self.oracle.input(self.start(), rng).tokens;
        let sample = |token: Token| {
            let pattern = self.patterns.iter().find(|pattern| pattern.token == Some(token));
            [pattern.map_or("?", |it| it.sample), if rng.u8(..3) < blanks { " " } else { "" }]
        };
        tokens.into_iter().flat_map(sample).collect()
    }

    /// `None` if the oracle cannot tell.
    fn read(&self, source: &str) -> Option<Reading> {
        let mut reading = Reading { tokens: Vec::new(), error: None };
        let mut tokens = Vec::new();
        let mut at = 0;
        loop {
            let input = Input::new(self.oracle.grammar, [&tokens[..], &[Token::INVALID]].concat());
            let Verdict::Invalid(_, fitting) = self.oracle.verdict(self.start(), &input)? else {
                panic!("an invalid token is valid")
            };
            match self.longest(source, at, fitting) {
                Some((None, end)) => at = end,
                Some((Some(token), end)) if fitting.contains(token) => {
                    reading.tokens.push((self.oracle.grammar.name(token).to_owned(), at..end));
                    tokens.push(token);
                    at = end;
                }
                _ => {
                    reading.error =
                        (at < source.len() || !fitting.contains(Token::END)).then_some(at);
                    return Some(reading);
                }
            }
        }
    }

    fn longest(
        &self,
        source: &str,
        at: usize,
        fitting: TokenSet,
    ) -> Option<(Option<Token>, usize)> {
        let fits = |pattern: &Pattern| pattern.token.is_some_and(|token| fitting.contains(token));
        let is_contextual =
            |pattern: &Pattern| matches!(pattern.placement, Placement::Contextual | Placement::Raw);
        let is_raw = self.patterns.iter().any(|it| it.placement == Placement::Raw && fits(it));
        let tried = self.patterns.iter().filter(|it| fits(it) || !is_raw && !is_contextual(it));
        let input = regex_automata::Input::new(source).range(at..).anchored(Anchored::Yes);
        let matches = tried.filter_map(|pattern| {
            let end = pattern.regex.find(&mut pattern.regex.create_cache(), input.clone())?.end();
            let is_refused = pattern.not_before.is_some_and(|text| source[end..].starts_with(text));
            (!is_refused).then_some((pattern, end))
        });
        let mut matches: Vec<(&Pattern, usize)> = matches.collect();
        let end = matches.iter().map(|found| found.1).max()?;
        matches.retain(|found| found.1 == end);
        if matches.iter().any(|found| is_contextual(found.0)) {
            matches.retain(|found| fits(found.0));
        }
        Some((matches[0].0.token, end))
    }
}
