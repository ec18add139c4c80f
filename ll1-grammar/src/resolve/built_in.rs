//! The parameterised rules that every grammar has.

use crate::written::Repetition;

#[derive(Clone, Copy)]
pub enum BuiltIn {
    List {
        repetition: Repetition,
        /// Whether a separator may come last.
        trailing: bool,
    },
    Spanned,
    Text,
    Tighter,
}

impl BuiltIn {
    pub const ALL: [(&'static str, Self); 7] = [
        ("list", Self::List { repetition: Repetition::Star, trailing: false }),
        ("list1", Self::List { repetition: Repetition::Plus, trailing: false }),
        ("list_trailing", Self::List { repetition: Repetition::Star, trailing: true }),
        ("list1_trailing", Self::List { repetition: Repetition::Plus, trailing: true }),
        ("spanned", Self::Spanned),
        ("text", Self::Text),
        ("tighter", Self::Tighter),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::List { .. } => &["item", "separator"],
            Self::Spanned | Self::Text => &["item"],
            Self::Tighter => &["rule"],
        }
    }
}
