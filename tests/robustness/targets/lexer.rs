//! The table, shortcuts and keywords of an in-place lexer, against a plain search for the longest match.

use ll1_grammar::lexicon::{Keyword, Lexicon};
use ll1_grammar::written::{Grammar, Lexer, TerminalId};
use ll1_runtime::lexer::{Matcher, PatternSet};
use ll1_runtime::tables::{Kind, Shortcuts};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use super::dice::Dice;
use super::{compile, forget_spans};

/// With the Kelvin sign and the long s, which are `k` and `s` in another letter case.
const PIECES: [&str; 24] = [
    "a",
    "b",
    "k",
    "s",
    "A",
    "K",
    "0",
    "1",
    "_",
    " ",
    "\n",
    "+",
    "-",
    "=",
    "<",
    ".",
    "/",
    "é",
    "É",
    "\u{212a}",
    "ſ",
    "\u{a0}",
    "ab",
    "         ",
];
const CLASSES: [&str; 18] = [
    "[a-z]",
    "[a-zA-Z_]",
    "[a-zA-Z0-9_]",
    "[0-9]",
    r"\s",
    " ",
    r"[ \n]",
    "a",
    "[ab]",
    "[a-zé]",
    "(?i:[a-z])",
    "[^a ]",
    "[+=<-]",
    "=",
    "/",
    "é",
    "(?-u:[a-k])",
    "(?:ab|=)",
];
const COUNTS: [&str; 8] = ["+", "+", "*", "", "", "?", "{2}", "+?"];

pub fn run(bytes: &[u8]) {
    forget_spans();
    let mut dice = Dice::new(bytes);
    let text = grammar(&mut dice);
    let compilation = compile(&text).expect("its brackets match");
    let (Some((_, grammar)), Some(parser)) = (compilation.written, compilation.parser) else {
        return;
    };
    let literals: Vec<&str> =
        grammar.terminals.iter().flat_map(|it| it.literal.as_deref()).collect();
    let source = dice.several(40, |dice| match dice.below(4) {
        0 => dice.pick(&literals).to_owned(),
        1 => dice.pick(&literals).to_uppercase(),
        _ => dice.pick(&PIECES).to_owned(),
    });
    let source = source.concat();
    let lexicon = parser.lexicon.expect("the tokens are declared in place");
    let reference = Longest::new(&grammar, grammar.terminals.ids());
    let logos = Longest::new(&grammar, lexicon.literals.iter().copied());
    let table = lexicon.table().leak(&grammar);
    let all = PatternSet::new(table, |_| true);
    let mut matcher = Matcher::new(table);
    let shortcuts = leak(&lexicon);
    for (at, _) in source.char_indices() {
        let case = format!("at {:?} in\n{text}", &source[at..]);
        let found = matcher.find(&source, at, &all, |tied| tied.next()).ok();
        let found = found.map(|found| (table.patterns[found.pattern].kind, found.end));
        assert_eq!(found, reference.find(&source, at), "by the table {case}");
        let start = shortcuts.starts[usize::from(source.as_bytes()[at])];
        if start == Shortcuts::BLANK {
            // Blanks may go in other portions, as long as the next token is the same.
            let after = shortcuts.after_blank(source.as_bytes(), at);
            assert_eq!(reference.skip(&source, after), reference.skip(&source, at), "{case}");
            continue;
        }
        let quick = (start != Shortcuts::UNKNOWN)
            .then(|| shortcuts.token(source.as_bytes(), at, start))
            .flatten();
        let found = quick.map(|(kind, end)| (Some(kind), end)).or(logos.find(&source, at));
        let found = found.map(|(kind, end)| {
            (kind.map(|kind| keyword(&grammar, &lexicon, kind, &source[at..end])), end)
        });
        assert_eq!(found, reference.find(&source, at), "{case}");
    }
}

fn grammar(dice: &mut Dice) -> String {
    let literal =
        |dice: &mut Dice| format!("{:?}", dice.several(3, |it| it.pick(&PIECES)).concat());
    let mut names = dice.several(12, literal);
    // These have no other case in a literal, but the reference would give them one.
    names.iter_mut().for_each(|name| *name = name.replace(['\u{212a}', 'ſ'], "é"));
    let mut lines = vec![format!("{}struct G;", dice.sometimes(3, "#[ignore_case] "))];
    for index in 0..dice.below(11) {
        let first = dice.pick(&CLASSES);
        let regex = match dice.below(4) {
            0 => format!("{first}+"),
            1 => format!("{first}{}*", dice.pick(&CLASSES)),
            2 => format!("({first}{})", dice.pick(&["", "+", "{1,2}", "+?"])),
            _ => {
                let rest = dice.several(2, |it| [it.pick(&CLASSES), it.pick(&COUNTS)].concat());
                format!("{first}{}{}", rest.concat(), dice.pick(&["", "", "$", r"(?-u:\b)"]))
            }
        };
        if dice.one_in(3) {
            lines.push(format!("skip {regex:?};"));
        } else {
            lines.push(format!("token T{index} = {regex:?};"));
            names.push(format!("T{index}"));
        }
    }
    format!("{}\npub rule all {{ {} }}", lines.join("\n"), names.join(" "))
}

fn leak(lexicon: &Lexicon) -> Shortcuts {
    let ll1_grammar::lexicon::Shortcuts { starts, words, signs } = &lexicon.shortcuts;
    let pair = |tables: [[u8; 256]; 2]| tables.map(|table| &*Box::leak(Box::new(table)));
    Shortcuts {
        starts: Box::leak(Box::new(*starts)),
        words: words.map(pair),
        signs: signs
            .as_ref()
            .map(|signs| (pair([signs.rows, signs.columns]), &*signs.cells.clone().leak())),
    }
}

/// What the generated `match` on keywords gives.
fn keyword(grammar: &Grammar, lexicon: &Lexicon, kind: Kind, text: &str) -> Kind {
    let ignore_case = matches!(grammar.lexer, Lexer::InPlace { ignore_case: true, .. });
    let is_it = |keyword: &&Keyword| {
        let literal = grammar.terminals[keyword.literal].literal.as_deref().unwrap_or_default();
        keyword.token.kind() == kind
            && (literal == text || ignore_case && literal.eq_ignore_ascii_case(text))
    };
    lexicon.keywords.iter().find(is_it).map_or(kind, |keyword| keyword.literal.kind())
}

/// Patterns in the order of their priority, each with its kind, or with `None` if it is skipped.
struct Longest(Vec<(PikeVM, Option<Kind>)>);

impl Longest {
    /// The literals among `terminals`, then all the regexes.
    fn new(grammar: &Grammar, terminals: impl Iterator<Item = TerminalId>) -> Self {
        let Lexer::InPlace { regexes, ignore_case } = &grammar.lexer else {
            panic!("the tokens are declared in place")
        };
        let literals = terminals.filter_map(|id| {
            let spell = |letter: char| match (ignore_case, letter.is_ascii()) {
                (false, _) => letter.escape_unicode().to_string(),
                (true, false) => format!("(?i:{})", letter.escape_unicode()),
                (true, true) => format!("(?i-u:{})", letter.escape_unicode()),
            };
            let pattern: String =
                grammar.terminals[id].literal.as_ref()?.chars().map(spell).collect();
            Some((pattern, Some(id)))
        });
        let regexes = regexes.iter().map(|regex| (regex.pattern.clone(), regex.terminal));
        let build = |(pattern, id): (String, Option<TerminalId>)| {
            let is_lazy = pattern.contains("+?");
            let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
            let matcher =
                PikeVM::builder().configure(PikeVM::config().match_kind(kind)).build(&pattern);
            (matcher.expect("ll1 took it"), id.map(TerminalId::kind))
        };
        Self(literals.chain(regexes).map(build).collect())
    }

    /// The longest match at `at`, and its end; of equals, the first.
    fn find(&self, source: &str, at: usize) -> Option<(Option<Kind>, usize)> {
        let input = Input::new(source).range(at..).anchored(Anchored::Yes);
        let matches = self.0.iter().rev().filter_map(|(matcher, kind)| {
            Some((*kind, matcher.find(&mut matcher.create_cache(), input.clone())?.end()))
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
