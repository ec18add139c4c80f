//! yacc and Bison.
//!
//! Their lexer is a separate program, so a token that the file does not spell gets a placeholder.

mod precedence;
mod reader;

use std::collections::{HashMap, HashSet};

use crate::draft::{Arm, Draft, Note, Rule, Symbol, Token, TokenKind, check_size};
use crate::idioms::{self, says_empty};
use crate::names::is_kind_of_token;
use crate::pattern::Pattern;
use crate::source::{Failure, Location, Sources};
use precedence::Precedence;
use reader::{Declaration, Definition, File, Word};

pub fn read(sources: &Sources, start: Option<&str>) -> Result<Draft, Failure> {
    let mut files = sources.iter();
    let (Some((id, source)), None) = (files.next(), files.next()) else {
        return Err(Failure::general("a yacc grammar is one file").help("import one at a time"));
    };
    let File { declarations, rules, mut comments, notes } = reader::read(id, &source.text)?;
    let first = rules
        .first()
        .ok_or_else(|| Failure::general(format!("{} has no rules", source.path.display())))?;
    // Those only mark an alternative that has nothing in it.
    comments.retain(|&at| !says_empty(sources.text(at)));
    let words = rules.iter().flat_map(|rule| &rule.alternatives).map(|it| it.words.len() + 1);
    check_size(rules.len(), words.chain(declarations.iter().map(|it| it.arguments.len())).sum())?;

    let head = declarations
        .iter()
        .map(|it| it.at)
        .chain(notes.iter().map(|it| it.at))
        .fold(first.at, Location::min);
    let on_two_trees = Some("yacc shifts there, unless a precedence says otherwise");
    let head = Location { end: head.start, ..head };
    let mut draft =
        Draft { name: source.stem(), head, comments, notes, on_two_trees, ..Draft::default() };
    draft.asides.extend(declarations.iter().filter(|it| !it.declares_tokens()).map(|it| it.at));
    draft.asides.extend(draft.notes.iter().map(|note| note.at).filter(|&at| at < first.at));
    let nonterminals = rules.iter().map(|rule| rule.name.as_str()).collect();
    let mut translator = Translator {
        draft,
        nonterminals,
        tokens: HashMap::new(),
        precedence: Precedence::default(),
        keywords: Vec::new(),
    };
    declarations
        .iter()
        .filter(|it| it.gives_aliases())
        .for_each(|it| translator.declare_tokens(it));
    declarations.iter().for_each(|it| translator.declare_precedence(it));
    rules.iter().for_each(|rule| translator.add(rule));

    let Translator { mut draft, precedence, keywords, .. } = translator;
    if !keywords.is_empty() {
        draft.note(head, format!("these aliases are taken for keywords: {}", keywords.join(", ")));
    }
    let declared =
        declarations.iter().filter(|it| it.directive == "%start").flat_map(|it| &it.arguments);
    let starts = Vec::from_iter(declared.filter_map(|(word, _)| word.name()));
    match start {
        None if !starts.is_empty() => starts.iter().try_for_each(|name| draft.start_at(name))?,
        _ => draft.start_at(start.unwrap_or(&first.name))?,
    }
    idioms::gather_operators(&mut draft);
    precedence.apply(&mut draft);
    idioms::join_dangling_arms(&mut draft);
    idioms::unroll_lists(&mut draft);
    finish_tokens(&mut draft);
    Ok(draft)
}

struct Translator<'a> {
    draft: Draft,
    nonterminals: HashSet<&'a str>,
    /// What each name and alias of a token stands for.
    tokens: HashMap<Word, Symbol>,
    precedence: Precedence,
    /// The aliases of letters that have become literals.
    keywords: Vec<String>,
}

impl Translator<'_> {
    /// In `%token NAME 300 "alias"`, the number and the alias are optional.
    fn declare_tokens(&mut self, declaration: &Declaration) {
        let belongs = |_: &(Word, Location), (next, _): &(Word, Location)| {
            matches!(next, Word::Number(_) | Word::String(_))
        };
        for group in declaration.arguments.chunk_by(belongs) {
            let (word @ Word::Name(name), at) = &group[0] else { continue };
            let alias = group.iter().find_map(|(word, _)| {
                if let Word::String(alias) = word { Some(alias) } else { None }
            });
            let symbol = match group.iter().any(|(word, _)| *word == Word::Number("0".to_owned())) {
                true => Symbol::Eof,
                false => self
                    .tokens
                    .get(word)
                    .cloned()
                    .unwrap_or_else(|| self.new_token(name, alias, *at)),
            };
            self.tokens.extend(alias.map(|alias| (Word::String(alias.clone()), symbol.clone())));
            self.tokens.insert(word.clone(), symbol);
        }
    }

    /// An alias of signs is the token's text. One of letters may only describe it, as "number" does.
    fn new_token(&mut self, name: &str, alias: Option<&String>, at: Location) -> Symbol {
        let spelling = alias.map(|it| without_quotes(it)).filter(|it| !it.is_empty());
        let keyword = spelling.filter(|word| spells_keyword(word, name));
        self.keywords.extend(keyword.map(|word| format!("`{word}`")));
        match spelling.filter(|it| !it.contains(char::is_alphanumeric)).or(keyword) {
            Some(text) => {
                let kind = TokenKind::Literal(text.to_owned());
                self.draft.tokens.push(Token::new(name, Some(at), kind));
            }
            None => self.draft.placeholder(name, spelling.unwrap_or(name), at),
        }
        Symbol::Token(name.to_owned())
    }

    fn declare_precedence(&mut self, declaration: &Declaration) {
        if let directive @ ("%default-prec" | "%no-default-prec") = declaration.directive.as_str() {
            self.precedence.needs_prec = directive == "%no-default-prec";
        }
        let Some(associativity) = precedence::associativity(&declaration.directive) else { return };
        let symbols = declaration.arguments.iter().filter_map(|(word, at)| self.symbol(word, *at));
        let symbols = symbols.collect();
        self.precedence.add_level(associativity, symbols);
    }

    fn add(&mut self, definition: &Definition) {
        let mut arms = Vec::new();
        for alternative in &definition.alternatives {
            let at = alternative.at;
            if alternative.words.iter().any(|(word, _)| word.name() == Some("error")) {
                let message =
                    "this arm with `error` is left out: `recover_*` finds all errors without it";
                self.draft.notes.retain(|note| !at.holds(note.at));
                self.draft.notes.push(Note { quotes: true, ..Note::new(at, message) });
                continue;
            }
            alternative.words.iter().for_each(|(word, at)| self.note_if_unknown(word, *at));
            let symbols = alternative.words.iter().filter_map(|(word, at)| self.symbol(word, *at));
            arms.push(Arm::new(Pattern::sequence(symbols.map(Pattern::Leaf)), at));
            if let Some(symbol) =
                alternative.precedence.as_ref().and_then(|it| self.symbol(it, at.after()))
            {
                self.precedence.overrule(at, symbol);
            }
        }
        let rules = &mut self.draft.rules;
        let index =
            rules.iter().position(|rule| rule.name == definition.name).unwrap_or_else(|| {
                rules.push(Rule::new(&definition.name, definition.at, Vec::new()));
                rules.len() - 1
            });
        rules[index].arms.append(&mut arms);
        // yacc would rather shift than reduce nothing, and here the earlier arm wins.
        rules[index].arms.sort_by_key(|arm| arm.pattern == Pattern::EMPTY);
    }

    /// yacc would refuse it, so it is likely a misspelling.
    fn note_if_unknown(&mut self, word: &Word, at: Location) {
        let Some(name) = word.name().filter(|&name| name != "YYEOF") else { return };
        if !self.nonterminals.contains(name) && !self.tokens.contains_key(word) {
            let message =
                format!("`{name}` is neither a rule nor declared, so it is taken for a token");
            self.draft.note(at, message);
        }
    }

    fn symbol(&mut self, word: &Word, at: Location) -> Option<Symbol> {
        if let Some(known) = self.tokens.get(word) {
            return Some(known.clone());
        }
        let symbol = match word {
            Word::Name(name) if self.nonterminals.contains(name.as_str()) => {
                Symbol::Rule(name.clone())
            }
            Word::Name(name) if name == "YYEOF" => Symbol::Eof,
            Word::Name(name) => self.new_token(name, None, at),
            Word::Character(text) | Word::String(text) => self.draft.literal(text).leaf()?.clone(),
            Word::Number(_) => return None,
        };
        self.tokens.insert(word.clone(), symbol.clone());
        Some(symbol)
    }
}

/// Drops the tokens that no rule uses, such as those that only name a precedence, and adds the skip.
fn finish_tokens(draft: &mut Draft) {
    let used: HashSet<&Symbol> = draft.rules.iter().flat_map(Rule::symbols).collect();
    let mut unused = HashSet::new();
    for token in draft.tokens.iter_mut().filter(|token| !used.contains(&token.symbol())) {
        token.kind = TokenKind::Fragment;
        unused.extend(token.at);
    }
    draft.notes.retain(|note| !unused.contains(&note.at));
    // At equal length the earlier regex wins, so a keyword must come before the regex for names.
    draft.tokens.sort_by_key(|token| is_kind_of_token(&token.name));
    draft.skip_white_space();
    let message = "the lexer is not part of a yacc grammar: white space is skipped for now, and \
        comments are not";
    draft.note(draft.head, message);
}

/// Whether the token `name` has the alias `word` as `T_WHILE` has "while".
fn spells_keyword(word: &str, name: &str) -> bool {
    !is_kind_of_token(word) && name.split('_').any(|part| part.eq_ignore_ascii_case(word))
}

/// Aliases are for messages, so some are quoted once more: `"'+'"`.
fn without_quotes(alias: &str) -> &str {
    alias.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).unwrap_or(alias)
}

impl Declaration {
    fn gives_aliases(&self) -> bool {
        ["%token", "%term"].contains(&self.directive.as_str())
    }

    fn declares_tokens(&self) -> bool {
        self.gives_aliases() || precedence::associativity(&self.directive).is_some()
    }
}

impl Word {
    fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}
