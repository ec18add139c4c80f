//! The rules for `[headers]` and `[[headers]]`.

use std::borrow::Cow;
use std::mem;

use super::value::{Key, Origin, Table, Value, check_depth};

/// The tables of a file that is being read.
#[derive(Default)]
pub struct Document<'src> {
    /// The table of the latest header. It is out of `root` until the next one, so that each pair
    /// need not search for it.
    pub section: Table<'src>,
    home: Home<'src>,
    root: Table<'src>,
}

/// Where the section belongs.
#[derive(Default)]
enum Home<'src> {
    #[default]
    Root,
    At(Key<'src>),
    /// Its header was wrong. Its pairs are checked against each other, and then dropped.
    Nowhere,
}

impl<'src> Document<'src> {
    /// Starts the section `[key]`.
    pub fn open_table(&mut self, key: Key<'src>) -> Result<(), String> {
        self.close_section();
        let (parent, name) = self.parent(&key)?;
        match parent.entry_or_implied(name) {
            Value::Table(table) if table.origin == Origin::Implied => {
                self.section = Table { origin: Origin::Header, ..mem::take(table) };
            }
            other => return Err(other.already_defined(&key)),
        }
        self.home = Home::At(key);
        Ok(())
    }

    /// Starts a section `[[key]]`.
    pub fn open_array_element(&mut self, key: Key<'src>) -> Result<(), String> {
        self.close_section();
        let (parent, name) = self.parent(&key)?;
        match parent.entries.entry(name).or_insert(Value::Tables(Vec::new())) {
            Value::Tables(tables) => tables.push(Table::default()),
            other => return Err(other.already_defined(&key)),
        }
        self.section = Table::new(Origin::Header);
        self.home = Home::At(key);
        Ok(())
    }

    /// Puts the section where it belongs.
    pub fn close_section(&mut self) {
        let section = mem::take(&mut self.section);
        match mem::replace(&mut self.home, Home::Nowhere) {
            Home::Root => self.root = section,
            Home::At(key) => {
                let mut table = &mut self.root;
                for name in key {
                    table = table.entry_or_implied(name).latest_table();
                }
                *table = section;
            }
            Home::Nowhere => {}
        }
    }

    pub fn finish(mut self) -> Table<'src> {
        self.close_section();
        self.root
    }

    /// The table that holds the last name of a header, and that name.
    fn parent(&mut self, key: &Key<'src>) -> Result<(&mut Table<'src>, Cow<'src, str>), String> {
        check_depth(key.len())?;
        let last = key.len() - 1;
        let mut table = &mut self.root;
        for (index, name) in key[..last].iter().enumerate() {
            let parent = table.entry_or_implied(name.clone());
            let is_open = matches!(parent, Value::Tables(_))
                || parent.origin().is_some_and(|origin| origin != Origin::Inline);
            if !is_open {
                return Err(parent.cannot_extend(&key[..=index]));
            }
            table = parent.latest_table();
        }
        Ok((table, key[last].clone()))
    }
}
