//! A grammar as a user would write it.

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// By [`Token`]: `"+"` with its quotes, or `NAME`.
    pub tokens: Vec<String>,
    /// Keywords, each with the token that it may also be.
    pub soft: Vec<(Token, Token)>,
    /// `#[rewrite]` on the struct.
    pub rewrite: bool,
    pub has_own_lexer: bool,
    pub max_depth: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: String,
    pub is_start: bool,
    pub ty: Type,
    pub arms: Vec<Arm>,
    pub rewrite: bool,
    pub greedy: bool,
    pub lookahead: Option<u8>,
    pub search: Option<Search>,
    pub has_label: bool,
    pub recovers: bool,
}

/// `#[lookahead]` with no number, or `#[prefer_first]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Lookahead,
    PreferFirst,
}

#[derive(Clone, Debug, Default)]
pub struct Arm {
    pub operator: Option<Operator>,
    pub items: Vec<Pattern>,
    pub action: Option<Action>,
}

#[derive(Clone, Debug)]
pub struct Action {
    /// Neighbours with one number are written as the sides of one arm.
    pub number: usize,
    /// The positions of the items that it takes.
    pub bound: Vec<usize>,
    pub takes_span: bool,
    pub is_fallible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Token(Token),
    Rule(usize),
    /// Never of one item.
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Repeat>),
    Spanned(Box<Pattern>),
    Text(Box<Pattern>),
    /// `tighter<rule>`, in an arm of this level.
    Tighter(usize, u32),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Pattern,
    pub count: Count,
    pub separator: Option<Pattern>,
    pub trailing: bool,
    pub greedy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Type {
    #[default]
    Unit,
    Named(&'static str),
    /// A tuple, an option, a list or a spanned value.
    Built(&'static str, Vec<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Token(pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenSet(u64);

impl Grammar {
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(|&rule| self.rules[rule].is_start)
    }

    /// The grammar's own tokens.
    pub fn alphabet(&self) -> impl Iterator<Item = Token> + use<> {
        (0..self.tokens.len() as u8).map(Token)
    }

    /// As `ll1::Terminal::name` spells it.
    pub fn name(&self, token: Token) -> &str {
        match token {
            Token::END => "$",
            Token::INVALID => "§",
            Token(index) => &self.tokens[usize::from(index)],
        }
    }

    /// The token with this name, which is added if it is new.
    pub fn token(&mut self, name: &str) -> Token {
        let known = self.alphabet().find(|&token| self.name(token) == name);
        known.unwrap_or_else(|| {
            self.tokens.push(name.to_owned());
            Token(self.tokens.len() as u8 - 1)
        })
    }

    pub fn is_literal(&self, token: Token) -> bool {
        self.name(token).starts_with('"')
    }

    /// The token that `keyword` may also be read as.
    pub fn as_name(&self, keyword: Token) -> Option<Token> {
        self.soft.iter().find(|pair| pair.0 == keyword).map(|pair| pair.1)
    }

    /// Whether `found` will do where the grammar has `wanted`.
    pub fn fits(&self, found: Token, wanted: Token) -> bool {
        found == wanted || self.as_name(found) == Some(wanted)
    }

    /// The positions of the items whose values make up that of their sequence.
    pub fn valued(&self, items: &[Pattern]) -> Vec<usize> {
        let is_literal =
            |index: usize| matches!(items[index], Pattern::Token(token) if self.is_literal(token));
        (0..items.len()).filter(|&index| items.len() == 1 || !is_literal(index)).collect()
    }

    pub fn operators(&self) -> impl Iterator<Item = Operator> {
        self.rules.iter().flat_map(|rule| &rule.arms).filter_map(|arm| arm.operator)
    }
}

impl Operator {
    pub fn has_left_operand(self) -> bool {
        self.fixity != Fixity::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self.fixity != Fixity::Postfix
    }

    /// Whether `next` belongs to the right operand of this operator.
    pub fn admits(self, next: Self) -> bool {
        next.level > self.level || next.level == self.level && self.fixity == Fixity::Right
    }

    /// Whether `next` after the right operand of this operator is a syntax error.
    pub fn forbids(self, next: Self) -> bool {
        self.fixity == Fixity::Nonassoc && self == next
    }
}

impl Fixity {
    pub const ALL: [Self; 5] =
        [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Pattern {
    pub fn sequence(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Sequence(items) }
    }

    pub fn repeat(item: Self, count: Count, separator: Option<Self>, trailing: bool) -> Self {
        Self::Repeat(Box::new(Repeat { item, count, separator, trailing, greedy: false }))
    }

    /// Calls `visit` on every pattern in this one, children first.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Token(_) | Self::Rule(_) | Self::Tighter(..) => {}
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter_mut().for_each(|part| part.walk_mut(visit))
            }
            Self::Repeat(repeat) => {
                repeat.item.walk_mut(visit);
                repeat.separator.iter_mut().for_each(|separator| separator.walk_mut(visit));
            }
            Self::Spanned(inner) | Self::Text(inner) => inner.walk_mut(visit),
        }
        visit(self);
    }
}

impl Token {
    pub const END: Self = Self(63);
    /// Text that the lexer refuses.
    pub const INVALID: Self = Self(62);
}

impl TokenSet {
    pub fn of(token: Token) -> Self {
        Self(1 << token.0)
    }

    pub fn contains(self, token: Token) -> bool {
        self.overlaps(Self::of(token))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Token> {
        (0..64).map(Token).filter(move |&token| self.contains(token))
    }
}

impl FromIterator<Token> for TokenSet {
    fn from_iter<I: IntoIterator<Item = Token>>(tokens: I) -> Self {
        tokens.into_iter().map(Self::of).fold(Self::default(), Self::union)
    }
}
