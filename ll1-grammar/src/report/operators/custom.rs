//! How tightly well-known operators bind in most languages.

/// The customary order, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A closure or an `if`, which reaches as far as it can.
    Open,
    Sequence,
    Assignment,
    Conditional,
    Arrow,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    /// Any infix operator that is not known.
    Other,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Sign,
    Power,
    /// Two operands with nothing between them.
    Application,
    Postfix,
}

impl Rank {
    /// Of an infix operator that starts with `sign`. `has` tells the other operators of its rule,
    /// for the signs that mean different things in different languages.
    pub fn of_infix(sign: &str, has: &dyn Fn(&str) -> bool) -> Option<Self> {
        Some(match sign {
            ";" | "," => Self::Sequence,
            "=" if !has("==") && ["<", ">", "<>", "!=", "and", "or"].into_iter().any(has) => {
                Self::Comparison
            }
            "=" | ":=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" => {
                Self::Assignment
            }
            "?" | "if" => Self::Conditional,
            "->" | "=>" => Self::Arrow,
            "||" if has("or") => Self::Other,
            "||" | "or" | "??" => Self::Or,
            "xor" => Self::Xor,
            "&&" | "and" => Self::And,
            "==" | "!=" | "===" | "!==" | "<>" | "~=" | "<" | ">" | "<=" | ">=" | "in" | "is"
            | "not" | "like" | "between" | "instanceof" => Self::Comparison,
            "|" => Self::BitOr,
            "^" if has("**") || has("&") && has("|") => Self::BitXor,
            "&" => Self::BitAnd,
            "<<" | ">>" | ">>>" => Self::Shift,
            "+" | "-" => Self::Sum,
            "*" | "/" | "%" | "//" | "div" | "mod" => Self::Product,
            "**" | "^" => Self::Power,
            "." | "?." => Self::Postfix,
            _ => return None,
        })
    }

    /// Of a prefix operator that starts with `sign`, and is that alone if `is_single`.
    pub fn of_prefix(sign: &str, is_single: bool) -> Self {
        match sign {
            "not" => Self::Not,
            "return" | "yield" | "throw" | "raise" | "assert" | "print" => Self::Open,
            "(" | "&" => Self::Sign,
            _ if is_single => Self::Sign,
            _ => Self::Open,
        }
    }

    pub fn groups_to_the_right(self) -> bool {
        matches!(self, Self::Assignment | Self::Conditional | Self::Arrow | Self::Power)
    }
}
