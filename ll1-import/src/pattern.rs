//! Sequences, choices and repetitions of any leaves. Rules and regexes are both made of these.
//!
//! The constructors simplify, and keep the order in which alternatives are preferred. So a leaf that
//! is replaced by [`Pattern::NEVER`] takes with it whatever cannot match without it.

pub use ll1_grammar::written::Repetition;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern<L> {
    Leaf(L),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, Repetition, Greed),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    Greedy,
    /// It stops as soon as it can.
    Lazy,
}

/// Where a pattern can match without reading anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nullable {
    Never,
    AtEnd,
    Always,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// A pattern that is recursive on one side only, such as `R → R "," x | x`.
pub struct Iteration<L> {
    /// What each round adds: `"," x`.
    pub step: Pattern<L>,
    /// What ends the recursion: `x`.
    pub base: Pattern<L>,
}

impl<L: Clone + PartialEq> Pattern<L> {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NEVER: Self = Self::Choice(Vec::new());

    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Sequence(inner) => flat.extend(inner),
                item => flat.push(item),
            }
        }
        match flat.len() {
            _ if flat.contains(&Self::NEVER) => Self::NEVER,
            1 => flat.remove(0),
            _ => Self::Sequence(flat),
        }
    }

    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for alternative in alternatives {
            match alternative {
                Self::Choice(inner) => flat.extend(inner),
                alternative => flat.push(alternative),
            }
        }
        flat.dedup();
        let mut is_optional = false;
        while flat.pop_if(|last| *last == Self::EMPTY).is_some() {
            is_optional = true;
        }
        let choice = if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) };
        if is_optional { choice.optional() } else { choice }
    }

    pub fn repeat(self, repetition: Repetition, greed: Greed) -> Self {
        match self {
            _ if self == Self::NEVER && repetition == Repetition::Plus => Self::NEVER,
            _ if self == Self::NEVER || self == Self::EMPTY => Self::EMPTY,
            Self::Repeat(item, inner, Greed::Greedy) if greed == Greed::Greedy => {
                let both = if inner == repetition { inner } else { Repetition::Star };
                Self::Repeat(item, both, greed)
            }
            item => Self::Repeat(Box::new(item), repetition, greed),
        }
    }

    pub fn optional(self) -> Self {
        self.repeat(Repetition::Optional, Greed::Greedy)
    }

    pub fn star(self) -> Self {
        self.repeat(Repetition::Star, Greed::Greedy)
    }

    pub fn plus(self) -> Self {
        self.repeat(Repetition::Plus, Greed::Greedy)
    }

    /// The items of a sequence; any other pattern is its own only item.
    pub fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// The alternatives of a choice; any other pattern is its own only alternative.
    pub fn alternatives(&self) -> &[Self] {
        if let Self::Choice(all) = self { all } else { std::slice::from_ref(self) }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Leaf(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(item, ..) => std::slice::from_ref(item),
        }
    }

    pub fn leaf(&self) -> Option<&L> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }

    /// This pattern and all inside it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let pattern = pending.pop()?;
            pending.extend(pattern.parts().iter().rev());
            Some(pattern)
        })
    }

    pub fn leaves(&self) -> impl Iterator<Item = &L> {
        self.descendants().filter_map(Self::leaf)
    }

    /// The leaves that may stand at one `side` of it, if none of them matches nothing.
    pub fn outer_leaves(&self, side: Side) -> Vec<&L> {
        let Self::Sequence(items) = self else {
            let inner = self.parts().iter().flat_map(|part| part.outer_leaves(side));
            return inner.chain(self.leaf()).collect();
        };
        let is_needed = |item: &Self| item.nullable(&|_| Nullable::Never) == Nullable::Never;
        let outer = match side {
            Side::Left => items.split_inclusive(is_needed).next().unwrap_or_default(),
            Side::Right => &items[items.iter().rposition(is_needed).unwrap_or(0)..],
        };
        outer.iter().flat_map(|item| item.outer_leaves(side)).collect()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    pub fn has_lazy_part(&self) -> bool {
        self.descendants().any(|part| matches!(part, Self::Repeat(.., Greed::Lazy)))
    }

    /// Replaces each leaf.
    pub fn map<M: Clone + PartialEq>(&self, new: &mut impl FnMut(&L) -> Pattern<M>) -> Pattern<M> {
        let Ok(mapped) = self.try_map::<M, std::convert::Infallible>(&mut |leaf| Ok(new(leaf)));
        mapped
    }

    pub fn try_map<'a, M: Clone + PartialEq, E>(
        &'a self,
        new: &mut impl FnMut(&'a L) -> Result<Pattern<M>, E>,
    ) -> Result<Pattern<M>, E> {
        let mut all = |parts: &'a [Self]| -> Result<Vec<Pattern<M>>, E> {
            parts.iter().map(|part| part.try_map(new)).collect()
        };
        Ok(match self {
            Self::Sequence(items) => Pattern::sequence(all(items)?),
            Self::Choice(alternatives) => Pattern::choice(all(alternatives)?),
            Self::Repeat(item, repetition, greed) => item.try_map(new)?.repeat(*repetition, *greed),
            Self::Leaf(leaf) => new(leaf)?,
        })
    }

    /// Replaces each pattern in it, inner ones first.
    pub fn rebuild(&self, new: &mut impl FnMut(Self) -> Self) -> Self {
        let parts: Vec<Self> = self.parts().iter().map(|part| part.rebuild(new)).collect();
        new(match *self {
            Self::Leaf(_) => self.clone(),
            Self::Sequence(_) => Self::sequence(parts),
            Self::Choice(_) => Self::choice(parts),
            Self::Repeat(_, repetition, greed) => Self::sequence(parts).repeat(repetition, greed),
        })
    }

    pub fn nullable(&self, of_leaf: &impl Fn(&L) -> Nullable) -> Nullable {
        let parts = self.parts().iter().map(|part| part.nullable(of_leaf));
        match self {
            Self::Leaf(leaf) => of_leaf(leaf),
            Self::Choice(_) => parts.max().unwrap_or(Nullable::Never),
            Self::Repeat(_, Repetition::Optional | Repetition::Star, _) => Nullable::Always,
            Self::Sequence(_) | Self::Repeat(..) => parts.min().unwrap_or(Nullable::Always),
        }
    }

    /// All its matches that read something: `a? b?` gives `a b? | b`. `non_empty_leaf` does the same
    /// for a leaf that is nullable.
    pub fn non_empty(
        &self,
        nullable: &impl Fn(&L) -> Nullable,
        non_empty_leaf: &mut impl FnMut(&L) -> Self,
    ) -> Self {
        let mut inner = |part: &Self| part.non_empty(nullable, non_empty_leaf);
        match self {
            _ if self.nullable(nullable) == Nullable::Never => self.clone(),
            Self::Choice(alternatives) => Self::choice(alternatives.iter().map(inner)),
            Self::Repeat(item, Repetition::Optional, _) => inner(item),
            Self::Repeat(item, _, greed) => inner(item).repeat(Repetition::Plus, *greed),
            Self::Sequence(items) => {
                // The rest is copied, so a long sequence is halved, or it would grow with its square.
                let middle = if items.len() > 4 { items.len() / 2 } else { items.len().min(1) };
                let [first, rest] =
                    [&items[..middle], &items[middle..]].map(|it| Self::sequence(it.to_vec()));
                match first.nullable(nullable) {
                    _ if items.is_empty() => Self::NEVER,
                    // Nothing can be read after what is empty only at the end of the input.
                    Nullable::AtEnd => Self::sequence([inner(&first), rest]),
                    _ => {
                        Self::choice([Self::sequence([inner(&first), rest.clone()]), inner(&rest)])
                    }
                }
            }
            Self::Leaf(leaf) => non_empty_leaf(leaf),
        }
    }

    /// The body of a rule as a loop, if it holds `own`, which is the rule itself, on that `side` only.
    pub fn iteration(&self, own: &L, side: Side) -> Option<Iteration<L>> {
        let is_recursive = |part: &Self| part.leaves().any(|leaf| leaf == own);
        match self {
            _ if !is_recursive(self) => Some(Iteration { step: Self::NEVER, base: self.clone() }),
            Self::Leaf(_) => Some(Iteration { step: Self::EMPTY, base: Self::NEVER }),
            Self::Choice(alternatives) => {
                let parts = alternatives.iter().map(|part| part.iteration(own, side));
                let parts: Vec<Iteration<L>> = parts.collect::<Option<_>>()?;
                let step = Self::choice(parts.iter().map(|part| part.step.clone()));
                Some(Iteration { step, base: Self::choice(parts.into_iter().map(|it| it.base)) })
            }
            Self::Repeat(item, Repetition::Optional, Greed::Greedy) => {
                let Iteration { step, base } = item.iteration(own, side)?;
                Some(Iteration { step, base: base.optional() })
            }
            Self::Sequence(items) => {
                let (outer, rest) =
                    if side == Side::Left { items.split_first() } else { items.split_last() }?;
                let rest = Self::sequence(rest.iter().cloned());
                let Iteration { step, base } = outer.iteration(own, side)?;
                (!is_recursive(&rest)).then(|| Iteration {
                    step: side.join(step, rest.clone()),
                    base: side.join(base, rest),
                })
            }
            Self::Repeat(..) => None,
        }
    }
}

impl Side {
    /// The sequence with `outer` on this side of `rest`.
    pub fn join<L: Clone + PartialEq>(self, outer: Pattern<L>, rest: Pattern<L>) -> Pattern<L> {
        Pattern::sequence(if self == Self::Left { [outer, rest] } else { [rest, outer] })
    }
}

impl<L: Clone + PartialEq> Iteration<L> {
    /// The loop, for a rule that was recursive on that `side`.
    pub fn into_loop(self, side: Side) -> Pattern<L> {
        if self.step == self.base {
            self.step.plus()
        } else {
            side.join(self.base, self.step.star())
        }
    }
}

pub fn suffix(repetition: Repetition) -> char {
    match repetition {
        Repetition::Optional => '?',
        Repetition::Star => '*',
        Repetition::Plus => '+',
    }
}
