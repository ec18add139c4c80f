//! Vectors that only their own kind of index can subscript.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use ll1_runtime::tables::{DeferralId, NodeId, ReduceId, RuleId, StackId};

use super::{CollectVec, HashMap};

/// A newtyped position in an [`IndexVec`].
pub trait Idx: Copy + Ord + Hash {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares index types, or with `impl` makes existing newtypes of a `u32` into such.
macro_rules! indices {
    (impl $($name:ident)*) => {$(
        impl $crate::util::Idx for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);
        $crate::util::indices!(impl $name);
    )*};
}
pub(crate) use indices;

indices!(impl DeferralId NodeId ReduceId RuleId StackId);

/// A vector that is indexed by `I`. It also dereferences to a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Idx, T> IndexVec<I, T> {
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        Self(vec![value; len], PhantomData)
    }

    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(index, value)| (I::new(index), value))
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> IndexVec<I, U> {
        self.0.iter().map(convert).collect()
    }
}

impl<I, T> Default for IndexVec<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for IndexVec<I, T> {
    fn from_iter<It: IntoIterator<Item = T>>(values: It) -> Self {
        Self(values.into_iter().collect_vec(), PhantomData)
    }
}

impl<I, T> Deref for IndexVec<I, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IndexVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Idx, T> Index<I> for IndexVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0.as_slice()[id.index()]
    }
}

impl<I: Idx, T> IndexMut<I> for IndexVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0.as_mut_slice()[id.index()]
    }
}

/// Gives equal values the same index. Indices follow the order of arrival, never that of hashes.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    values: IndexVec<I, T>,
    ids: HashMap<T, I>,
}

impl<I: Idx, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn intern(&mut self, value: T) -> I {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.push(value.clone()))
    }

    pub fn find(&self, value: &T) -> Option<I> {
        self.ids.get(value).copied()
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IndexVec::default(), ids: HashMap::default() }
    }
}

impl<I, T> Deref for Interner<I, T> {
    type Target = IndexVec<I, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.values
    }
}
