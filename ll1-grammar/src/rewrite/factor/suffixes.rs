//! The nonterminals that an attempt adds: one for each list of remainders that it comes to.

use super::remainder::{BacklogRef, Remainder};
use crate::plain::{Nonterminal, NonterminalId, Plain, Role, Symbol};
use crate::util::{CollectVec, HashMap};

pub struct Suffixes {
    /// What each new nonterminal starts as.
    blank: Nonterminal,
    known: HashMap<Vec<Key>, NonterminalId>,
    /// Those that have no productions yet.
    undefined: Vec<Suffix>,
}

pub struct Suffix {
    pub id: NonterminalId,
    /// What it has to choose between.
    pub remainders: Vec<Remainder>,
}

/// All that decides how a remainder goes on. Its branches are left out, because they grow with
/// each round of a loop.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    symbols: Vec<Symbol>,
    backlog: Option<BacklogRef>,
}

impl Suffixes {
    /// For factoring the productions of `owner`.
    pub fn new(owner: &Nonterminal) -> Self {
        Self { blank: owner.helper(Role::Suffix), known: HashMap::default(), undefined: Vec::new() }
    }

    /// The nonterminal for `remainders`, which is added to `plain` if it is new.
    pub fn symbol_for(&mut self, remainders: Vec<Remainder>, plain: &mut Plain) -> Symbol {
        let key = |remainder: &Remainder| Key {
            symbols: remainder.production.symbols.clone(),
            backlog: remainder.backlog,
        };
        let id = self.known.entry(remainders.iter().map(key).collect_vec()).or_insert_with(|| {
            let id = plain.nonterminals.push(self.blank.clone());
            self.undefined.push(Suffix { id, remainders });
            id
        });
        Symbol::Nonterminal(*id)
    }

    pub fn next_undefined(&mut self) -> Option<Suffix> {
        self.undefined.pop()
    }
}
