//! Values, and the rules for adding a `key = value` pair to a table.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::datetime::Datetime;
use super::string::spell_key;

#[derive(Debug)]
pub enum Value<'src> {
    String(Cow<'src, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'src>>),
    Table(Table<'src>),
    /// An array that `[[headers]]` make, and may add to. It is never empty.
    Tables(Vec<Table<'src>>),
}

#[derive(Debug, Default)]
pub struct Table<'src> {
    pub entries: BTreeMap<Cow<'src, str>, Value<'src>>,
    pub(super) origin: Origin,
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    /// `a` in `[a.b]`. It can still be defined, once.
    #[default]
    Implied,
    /// `a` in `[a]`.
    Header,
    /// `a` in `a.b = 1`.
    DottedKey,
    /// `a` in `a = {}`.
    Inline,
}

/// The names between the dots. There is at least one.
pub type Key<'src> = Vec<Cow<'src, str>>;

impl<'src> Table<'src> {
    pub(super) fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    /// Adds `key = value`, and the tables that a dotted key passes through.
    pub(super) fn insert(&mut self, key: Key<'src>, value: Value<'src>) -> Result<(), String> {
        check_depth(key.len() + value.depth())?;
        let last = key.len() - 1;
        let mut table = self;
        for (index, name) in key[..last].iter().enumerate() {
            let parent = table.entry_or_implied(name.clone());
            if !matches!(parent.origin(), Some(Origin::Implied | Origin::DottedKey)) {
                return Err(parent.cannot_extend(&key[..=index]));
            }
            table = parent.latest_table();
            table.origin = Origin::DottedKey;
        }
        match table.entries.entry(key[last].clone()) {
            Entry::Vacant(entry) => entry.insert(value),
            Entry::Occupied(entry) => return Err(entry.get().already_defined(&key)),
        };
        Ok(())
    }

    /// The value of `name`, which becomes an implied table if it has none.
    pub(super) fn entry_or_implied(&mut self, name: Cow<'src, str>) -> &mut Value<'src> {
        self.entries.entry(name).or_insert_with(|| Value::Table(Table::new(Origin::Implied)))
    }

    fn depth(&self) -> usize {
        self.entries.values().map(|value| 1 + value.depth()).max().unwrap_or(0)
    }
}

impl<'src> Value<'src> {
    /// The message for a second definition of `key`, which has this value.
    pub(super) fn already_defined(&self, key: &[Cow<'_, str>]) -> String {
        format!("`{}` is already defined, as {}", spell_key(key), self.kind())
    }

    /// The message for a key that goes on after `key`, which has this value.
    pub(super) fn cannot_extend(&self, key: &[Cow<'_, str>]) -> String {
        format!("cannot add to `{}` here: it is {}", spell_key(key), self.kind())
    }

    pub(super) fn origin(&self) -> Option<Origin> {
        match self {
            Self::Table(table) => Some(table.origin),
            _ => None,
        }
    }

    /// This table, or the latest one of this array of tables.
    pub(super) fn latest_table(&mut self) -> &mut Table<'src> {
        match self {
            Self::Table(table) => table,
            Self::Tables(tables) => tables.last_mut().expect("it is never empty"),
            _ => unreachable!("the caller has seen that it is a table"),
        }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::String(_) => "a string",
            Self::Integer(_) => "an integer",
            Self::Float(_) => "a float",
            Self::Boolean(_) => "a boolean",
            Self::Datetime(_) => "a date or time",
            Self::Array(_) => "an inline array",
            Self::Tables(_) => "an array of tables",
            Self::Table(table) => match table.origin {
                Origin::Implied => "a table",
                Origin::Header => "a table with a header of its own",
                Origin::DottedKey => "a table made by a dotted key",
                Origin::Inline => "an inline table",
            },
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Array(items) => items.iter().map(|item| 1 + item.depth()).max().unwrap_or(0),
            Self::Table(table) => table.depth(),
            _ => 0,
        }
    }
}

/// A dotted key nests tables without nesting rules, so `max_depth` alone does not bound a value.
pub fn check_depth(depth: usize) -> Result<(), String> {
    const LIMIT: usize = 128;
    if depth > LIMIT { Err(format!("this nests more than {LIMIT} levels deep")) } else { Ok(()) }
}
