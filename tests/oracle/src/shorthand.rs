//! Reads grammars without actions, for the tests that need a certain shape.

use std::iter::Peekable;

use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream::IntoIter};

use crate::grammar::{Arm, Count, Fixity, Grammar, Operator, Pattern, Rule};

impl Grammar {
    /// Reads `s: "a" s | t*; #[greedy] t: list<NAME, ",">`. The first rule starts.
    ///
    /// Rules take `#[rewrite]`, `#[greedy]` and `#[lookahead(k)]`, and arms take precedences.
    pub fn from_shorthand(text: &str) -> Self {
        let trees: Vec<TokenTree> = text.parse::<TokenStream>().unwrap().into_iter().collect();
        let names = trees.windows(2).filter(|pair| pair[1].to_string() == ":");
        let rules = names.map(|pair| Rule { name: pair[0].to_string(), ..Rule::default() });
        let mut grammar = Self { rules: rules.collect(), ..Self::default() };
        grammar.rules[0].is_start = true;
        let mut reader = Reader::new(&mut grammar, trees.into_iter().collect());
        (0..reader.grammar.rules.len()).for_each(|rule| reader.rule(rule));
        grammar
    }
}

struct Reader<'a> {
    grammar: &'a mut Grammar,
    trees: Peekable<IntoIter>,
}

impl<'a> Reader<'a> {
    fn new(grammar: &'a mut Grammar, stream: TokenStream) -> Self {
        Self { grammar, trees: stream.into_iter().peekable() }
    }

    fn rule(&mut self, index: usize) {
        while let Some((name, number)) = self.attribute() {
            let rule = &mut self.grammar.rules[index];
            match name.as_str() {
                "rewrite" => rule.rewrite = true,
                "greedy" => rule.greedy = true,
                _ => rule.lookahead = Some(number),
            }
        }
        self.trees.next();
        while self.eat(":") || self.eat("|") {
            let operator = self.attribute().map(|(name, level)| Operator {
                fixity: Fixity::ALL.into_iter().find(|fixity| fixity.name() == name).unwrap(),
                level: level.into(),
            });
            let items = self.items();
            self.grammar.rules[index].arms.push(Arm { operator, items, action: None });
        }
        assert!(self.eat(";") || self.trees.peek().is_none(), "rule {index} ends too early");
    }

    /// Its name, and its number or 0.
    fn attribute(&mut self) -> Option<(String, u8)> {
        let text = self.eat("#").then(|| self.trees.next().unwrap().to_string())?;
        let only = |wanted: fn(&char) -> bool| text.chars().filter(wanted).collect::<String>();
        Some((only(char::is_ascii_alphabetic), only(char::is_ascii_digit).parse().unwrap_or(0)))
    }

    fn choice(&mut self) -> Pattern {
        let mut sides = vec![Pattern::sequence(self.items())];
        while self.eat("|") {
            sides.push(Pattern::sequence(self.items()));
        }
        if sides.len() == 1 { sides.remove(0) } else { Pattern::Choice(sides) }
    }

    fn items(&mut self) -> Vec<Pattern> {
        let mut items = Vec::new();
        while let Some(tree) = self.trees.next_if(|tree| !matches!(tree, TokenTree::Punct(_))) {
            let item = self.atom(tree);
            let signs = [("?", Count::Optional), ("*", Count::Star), ("+", Count::Plus)];
            items.push(match signs.into_iter().find(|(sign, _)| self.eat(sign)) {
                Some((_, count)) => Pattern::repeat(item, count, None, false),
                None => item,
            });
        }
        items
    }

    fn atom(&mut self, tree: TokenTree) -> Pattern {
        let name = tree.to_string();
        if let TokenTree::Group(group) = tree {
            assert_eq!(group.delimiter(), Delimiter::Parenthesis);
            Reader::new(self.grammar, group.stream()).choice()
        } else if self.eat("<") {
            let (item, _, separator, _) =
                (self.choice(), self.eat(","), self.choice(), self.eat(">"));
            let count = if name.starts_with("list1") { Count::Plus } else { Count::Star };
            Pattern::repeat(item, count, Some(separator), name.ends_with("trailing"))
        } else if name.starts_with(char::is_lowercase) {
            let rule = self.grammar.rules.iter().position(|rule| rule.name == name);
            Pattern::Rule(rule.unwrap_or_else(|| panic!("there is no rule `{name}`")))
        } else {
            Pattern::Token(self.grammar.token(&name))
        }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.trees.next_if(|tree| tree.to_string() == sign).is_some()
    }
}
