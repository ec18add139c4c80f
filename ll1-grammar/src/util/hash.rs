//! Hash maps that are cheap to compile, and fast without optimisation.
//!
//! The standard map is compiled anew, in some fifty functions, for each type of entry. Here only a
//! vector is. The methods have the standard names and meanings.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use super::slots::Slots;

/// A map that keeps its entries in the order of their arrival.
#[derive(Clone, Debug)]
pub struct HashMap<K, V> {
    entries: Vec<(K, V)>,
    slots: Slots,
}

impl<K: Hash + Eq, V> HashMap<K, V> {
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.find(hash(key), key) {
            Some(index) => Some(&self.entries.as_slice()[index].1),
            None => None,
        }
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(hash(key), key).is_some()
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let hash = hash(&key);
        if let Some(index) = self.find(hash, &key) {
            return Some(std::mem::replace(&mut self.entries.as_mut_slice()[index].1, value));
        }
        self.push(hash, key, value);
        None
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }

    /// Removes the latest entry for as long as its value `is_stale`.
    pub fn pop_while(&mut self, is_stale: impl Fn(&V) -> bool) {
        while self.entries.pop_if(|entry| is_stale(&entry.1)).is_some() {
            self.slots.pop();
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|entry| &entry.0)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn find<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        self.slots.find(hash, &|index| *entries[index].0.borrow() == *key)
    }

    fn push(&mut self, hash: u64, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.slots.push(hash)
    }
}

/// The place for a key, whether it has a value or not.
pub struct Entry<'a, K, V> {
    map: &'a mut HashMap<K, V>,
    key: K,
}

impl<'a, K: Hash + Eq, V> Entry<'a, K, V> {
    pub fn or_insert_with_key(self, new: impl FnOnce(&K) -> V) -> &'a mut V {
        let Self { map, key } = self;
        let hash = hash(&key);
        let index = match map.find(hash, &key) {
            Some(index) => index,
            None => {
                let value = new(&key);
                map.push(hash, key, value)
            }
        };
        &mut map.entries.as_mut_slice()[index].1
    }

    pub fn or_insert_with(self, new: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| new())
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: Slots::default() }
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for HashMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for HashMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

#[derive(Clone)]
pub struct HashSet<T>(HashMap<T, ()>);

impl<T: Hash + Eq> HashSet<T> {
    /// Adds `value`, and says whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        self.0.insert(value, ()).is_none()
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(value)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Default for HashSet<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<T: Hash + Eq> Extend<T> for HashSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for HashSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::default();
        set.extend(values);
        set
    }
}

fn hash<T: Hash + ?Sized>(value: &T) -> u64 {
    let mut hasher = Multiply(0);
    value.hash(&mut hasher);
    hasher.0
}

/// Adds each word to the state, and multiplies that by 2⁶⁴ over the golden ratio. The high bits are
/// the well-mixed ones.
struct Multiply(u64);

impl Hasher for Multiply {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while index < bytes.len() {
            self.write_u64(bytes[index] as u64);
            index += 1;
        }
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_map_agrees_with_the_standard_one() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut ours = HashMap::default();
        let mut standard = std::collections::HashMap::new();
        for value in 0..20_000 {
            let key = rng.u32(..3_000).to_string();
            match rng.u8(..3) {
                0 => assert_eq!(ours.get(key.as_str()), standard.get(&key)),
                1 => assert_eq!(ours.insert(key.clone(), value), standard.insert(key, value)),
                _ => assert_eq!(
                    ours.entry(key.clone()).or_insert(value),
                    standard.entry(key).or_insert(value)
                ),
            }
            assert_eq!(ours.len(), standard.len());
        }
    }

    #[test]
    fn popping_leaves_the_earlier_entries() {
        let mut map: HashMap<u32, u32> = (0..1_000).map(|key| (key, key)).collect();
        map.pop_while(|&value| value >= 100);
        assert_eq!(map.insert(500, 7), None);
        for key in 0..1_000 {
            let expected = if key == 500 { Some(7) } else { (key < 100).then_some(key) };
            assert_eq!(map.get(&key).copied(), expected);
        }
    }
}
