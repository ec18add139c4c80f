//! Random grammars. Many of them have conflicts; that is for the caller to find out.

use fastrand::Rng;

use crate::grammar::{Arm, Count, Fixity, Grammar, Operator, Pattern, Rule, Search};

const LITERALS: &str = "abcdefghijkl";
const NAMES: [&str; 2] = ["X", "Y"];

/// The attributes that a random grammar has, and so the shapes that call for them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub common_prefixes: bool,
    pub left_recursion: bool,
    pub rewrite: bool,
    pub lookahead: bool,
    pub operators: bool,
    pub greedy: bool,
    pub soft: bool,
    /// On all rules, or in some grammars on most.
    pub search: Option<Search>,
}

impl Style {
    pub const PLAIN: Self = Self::from_bits(0);
    /// The shapes of [`REWRITE`](Self::REWRITE), without the attribute.
    pub const TANGLED: Self = Self { common_prefixes: true, left_recursion: true, ..Self::PLAIN };
    pub const REWRITE: Self = Self { rewrite: true, ..Self::TANGLED };
    pub const LOOKAHEAD: Self = Self { common_prefixes: true, lookahead: true, ..Self::PLAIN };
    pub const OPERATORS: Self = Self { operators: true, ..Self::PLAIN };
    pub const GREEDY: Self = Self { greedy: true, ..Self::PLAIN };
    pub const SOFT: Self = Self { soft: true, ..Self::PLAIN };

    /// One of the 32 ways to combine the attributes, by the low bits of a number.
    pub const fn from_bits(bits: u64) -> Self {
        let (rewrite, lookahead) = (bits & 1 != 0, bits & 2 != 0);
        Self {
            common_prefixes: rewrite || lookahead,
            left_recursion: rewrite,
            rewrite,
            lookahead,
            operators: bits & 4 != 0,
            greedy: bits & 8 != 0,
            soft: bits & 16 != 0,
            search: None,
        }
    }

    pub const fn with_search(self, search: Search) -> Self {
        Self { common_prefixes: true, search: Some(search), ..self }
    }

    /// With the attributes of both.
    pub const fn and(self, other: Self) -> Self {
        Self {
            common_prefixes: self.common_prefixes || other.common_prefixes,
            left_recursion: self.left_recursion || other.left_recursion,
            rewrite: self.rewrite || other.rewrite,
            lookahead: self.lookahead || other.lookahead,
            operators: self.operators || other.operators,
            greedy: self.greedy || other.greedy,
            soft: self.soft || other.soft,
            search: if self.search.is_some() { self.search } else { other.search },
        }
    }

    /// The same grammar for the same style and seed, with types and actions.
    pub fn generate(self, seed: u64) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = self.skeleton(&mut rng);
        grammar.decorate(&mut rng);
        grammar
    }

    /// A grammar without types and actions.
    pub fn skeleton(self, rng: &mut Rng) -> Grammar {
        // A search takes any grammar, so it gets the few literals that make them hard.
        let literals = rng.usize(2..=if self.search.is_some() { 4 } else { LITERALS.len() });
        let count = rng.usize(1..=4);
        let grammar = Grammar::default();
        let mut generator = Generator { style: self, rng, grammar, literals, count, rule: 0 };
        (0..count).for_each(|_| generator.declare(Vec::new()));
        for rule in (0..count).rev() {
            generator.rule = rule;
            generator.grammar.rules[rule].arms = generator.arms();
        }
        generator.add_attributes();
        generator.grammar
    }
}

struct Generator<'a> {
    style: Style,
    rng: &'a mut Rng,
    grammar: Grammar,
    /// How many there are to choose from. With fewer, more grammars have conflicts.
    literals: usize,
    /// How many rules patterns may name.
    count: usize,
    /// The rule that is being made.
    rule: usize,
}

impl Generator<'_> {
    fn arms(&mut self) -> Vec<Arm> {
        let mut arms: Vec<Vec<Pattern>> = vec![self.items(2, false)];
        if self.rule + 1 < self.count {
            let place = self.rng.usize(..=arms[0].len());
            arms[0].insert(place, Pattern::Rule(self.rule + 1));
        }
        let has_operators = self.style.operators && (self.rule == 0 || self.chance(20));
        for _ in 0..self.rng.usize(..if has_operators { 2 } else { 3 }) {
            let mut items = Vec::new();
            if self.style.common_prefixes && self.chance(60) {
                let model = arms[self.rng.usize(..arms.len())].clone();
                items = self.same_start(model);
            } else if self.style.left_recursion && self.chance(50) {
                items = self.left_recursive_start();
            }
            items.extend(self.items(if items.is_empty() { 2 } else { 1 }, true));
            arms.push(items);
        }
        let mut arms: Vec<Arm> = arms.into_iter().map(plain_arm).collect();
        if has_operators {
            arms.extend((0..self.rng.usize(1..=6)).map(|index| self.operator(index)));
        }
        self.rng.shuffle(&mut arms);
        arms
    }

    /// Items that start as `model` does, perhaps inside rules and repetitions of their own.
    fn same_start(&mut self, mut model: Vec<Pattern>) -> Vec<Pattern> {
        model.truncate(self.rng.usize(1..=3));
        while !model.is_empty() && self.chance(45) {
            let start = self.rng.usize(..model.len());
            let part: Vec<Pattern> =
                model.drain(start..=self.rng.usize(start..model.len())).collect();
            let wrapped = match (self.rng.u8(..6), &part[..]) {
                (0, _) => self.repeat(Pattern::sequence(part)),
                (1, [Pattern::Repeat(repeat)]) if repeat.separator.is_none() => repeat.item.clone(),
                (2, _) => {
                    let other = self.items(0, false);
                    self.new_rule(vec![part, other])
                }
                _ => self.new_rule(vec![part]),
            };
            model.insert(start, wrapped);
        }
        model
    }

    fn left_recursive_start(&mut self) -> Vec<Pattern> {
        if self.chance(15) {
            return vec![Pattern::Rule(self.rng.usize(..=self.rule))];
        }
        let items = vec![Pattern::Rule(self.rule), self.token()];
        match self.rng.u8(..5) {
            0 => vec![self.new_rule(vec![items])],
            1 => vec![self.repeat(Pattern::Sequence(items))],
            _ => items,
        }
    }

    fn operator(&mut self, index: usize) -> Arm {
        let fixity = Fixity::ALL[self.rng.usize(..Fixity::ALL.len())];
        let operator = Operator { fixity, level: self.rng.u32(1..=3) };
        let shares_sign = self.chance(if self.style.common_prefixes { 35 } else { 8 });
        let sign = format!("\"op{}\"", if shares_sign { self.rng.usize(..=index) } else { index });
        let (operand, sign) = (Pattern::Rule(self.rule), Pattern::Token(self.grammar.token(&sign)));
        let mut items = match self.rng.u8(..10) {
            0 | 1 => vec![sign, operand.clone(), self.token()],
            2 => vec![sign, self.item(1, true), self.token()],
            3 => vec![self.new_rule(vec![vec![sign]])],
            4 | 5 if shares_sign => vec![sign, self.token()],
            _ => vec![sign],
        };
        items.splice(..0, operator.has_left_operand().then(|| operand.clone()));
        items.extend(operator.has_right_operand().then_some(operand));
        Arm { operator: Some(operator), ..plain_arm(items) }
    }

    /// Without `may_recurse` they name only later rules, so that every rule can end.
    fn items(&mut self, depth: u8, may_recurse: bool) -> Vec<Pattern> {
        let length = [0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4][self.rng.usize(..12)];
        let item = |index| match index == 0 && self.chance(50) {
            true => self.token(),
            false => self.item(depth, may_recurse),
        };
        (0..length).map(item).collect()
    }

    fn item(&mut self, depth: u8, may_recurse: bool) -> Pattern {
        let rules = if may_recurse { 0 } else { self.rule + 1 }..self.count;
        match self.rng.u8(..if depth == 0 { 12 } else { 18 }) {
            0..3 if !rules.is_empty() => Pattern::Rule(self.rng.usize(rules)),
            0..12 => self.token(),
            12 => Pattern::Choice(vec![self.group(depth, may_recurse), self.group(depth, true)]),
            13 => Pattern::Choice(vec![self.token(), self.token()]),
            14 | 15 => {
                let item = self.item(depth - 1, may_recurse);
                self.repeat(item)
            }
            _ => {
                let group = self.group(depth, may_recurse);
                if self.chance(80) { self.repeat(group) } else { group }
            }
        }
    }

    fn group(&mut self, depth: u8, may_recurse: bool) -> Pattern {
        Pattern::sequence(self.items(depth - 1, may_recurse))
    }

    fn repeat(&mut self, item: Pattern) -> Pattern {
        let count = [Count::Optional, Count::Star, Count::Plus][self.rng.usize(..3)];
        let is_list = count != Count::Optional && self.chance(40);
        let separator =
            is_list.then(|| if self.chance(80) { self.token() } else { self.item(1, true) });
        let mut pattern = Pattern::repeat(item, count, separator, is_list && self.chance(50));
        if let Pattern::Repeat(repeat) = &mut pattern {
            repeat.greedy = self.style.greedy && self.chance(50);
        }
        pattern
    }

    fn token(&mut self) -> Pattern {
        let name = match self.chance(if self.style.soft { 35 } else { 20 }) {
            true => NAMES[usize::from(self.chance(25))].to_owned(),
            false => format!("\"{}\"", &LITERALS[self.rng.usize(..self.literals)..][..1]),
        };
        Pattern::Token(self.grammar.token(&name))
    }

    fn new_rule(&mut self, arms: Vec<Vec<Pattern>>) -> Pattern {
        self.declare(arms.into_iter().map(plain_arm).collect());
        Pattern::Rule(self.grammar.rules.len() - 1)
    }

    fn declare(&mut self, arms: Vec<Arm>) {
        let index = self.grammar.rules.len();
        let (name, is_start) = (format!("r{index}"), index == 0 || self.chance(10));
        self.grammar.rules.push(Rule { name, is_start, arms, ..Rule::default() });
    }

    fn add_attributes(&mut self) {
        let Self { style, rng, grammar, .. } = self;
        grammar.rewrite = style.rewrite && rng.bool();
        for rule in &mut grammar.rules {
            rule.rewrite = style.rewrite && !grammar.rewrite && rng.u8(..4) > 0;
            rule.lookahead = (style.lookahead && rng.u8(..5) > 0).then(|| rng.u8(2..=4));
            rule.greedy = style.greedy && rng.bool();
        }
        if let Some(search) = style.search {
            let is_everywhere = rng.u8(..4) > 0;
            for rule in grammar.rules.iter_mut().filter(|_| is_everywhere || rng.u8(..4) > 0) {
                rule.search = Some(search);
                rule.lookahead = rule.lookahead.filter(|_| search == Search::PreferFirst);
            }
        }
        let (literals, names): (Vec<_>, Vec<_>) =
            grammar.alphabet().partition(|&token| grammar.is_literal(token));
        for keyword in literals.into_iter().filter(|_| style.soft) {
            grammar
                .soft
                .extend(rng.choice(&names).filter(|_| rng.bool()).map(|&name| (keyword, name)));
        }
        // A logos enum needs a variant.
        if grammar.tokens.is_empty() {
            grammar.token(NAMES[0]);
        }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }
}

fn plain_arm(items: Vec<Pattern>) -> Arm {
    Arm { items, ..Arm::default() }
}
