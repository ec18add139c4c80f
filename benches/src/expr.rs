//! C-like expression statements: their tokens, the actions, and a generator of inputs.
//!
//! The twelve levels, loosest first: `=` (to the right), `||`, `&&`, `|`, `^`, `&`, `== !=`,
//! `< <= > >=`, `<< >>`, `+ -`, `* / %`, and the prefixes `- ! ~`.

use std::iter;

use fastrand::Rng;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'src> {
    #[token("=")]
    Assign,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("|")]
    BitOr,
    #[token("^")]
    BitXor,
    #[token("&")]
    BitAnd,
    #[token("==")]
    Eq,
    #[token("!=")]
    Ne,
    #[token("<")]
    Lt,
    #[token("<=")]
    Le,
    #[token(">")]
    Gt,
    #[token(">=")]
    Ge,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("!")]
    Not,
    #[token("~")]
    Tilde,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+")]
    Number(&'src str),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'src str),
}

/// What joins two hashes.
#[derive(Clone, Copy)]
pub enum Op {
    Assign,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Shl,
    Shr,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Neg,
    Not,
    Invert,
    /// One statement, or one input, after another.
    Then,
}

impl Op {
    /// Neither commutative nor associative, so a wrongly nested parse changes the hash.
    #[inline]
    pub fn binary(self, left: u64, right: u64) -> u64 {
        (left.rotate_left(23) ^ right).wrapping_add(self as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    #[inline]
    pub fn unary(self, operand: u64) -> u64 {
        self.binary(1, operand)
    }
}

/// The hash of a name or number. It has no loop, so that the time measured is the parser's.
#[inline]
pub fn leaf(text: impl AsRef<[u8]>) -> u64 {
    let text = text.as_ref();
    (text.len() as u64) << 8 | u64::from(text[0])
}

/// Parses each source on its own and joins the hashes.
pub fn hash_all<S>(
    sources: impl IntoIterator<Item = S>,
    mut parse: impl FnMut(S) -> Option<u64>,
) -> Option<u64> {
    sources.into_iter().try_fold(0, |hash, source| Some(Op::Then.binary(hash, parse(source)?)))
}

/// One program of at least `bytes` bytes, the same in every run.
pub fn program(bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < bytes {
        text += &statement(&mut rng);
    }
    text
}

/// `count` statements of about 40 bytes, the same in every run.
pub fn snippets(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(2);
    iter::repeat_with(|| statement(&mut rng))
        .filter(|text| (32..=48).contains(&text.len()))
        .take(count)
        .collect()
}

const NAMES: [&str; 10] =
    ["i", "n", "x", "y0", "len", "mask", "count", "offset", "row_size", "MAX_DEPTH"];
const PREFIXES: [&str; 3] = ["-", "!", "~"];
const INFIXES: [&str; 18] = [
    "||", "&&", "|", "^", "&", "==", "!=", "<", "<=", ">", ">=", "<<", ">>", "+", "-", "*", "/",
    "%",
];

fn statement(rng: &mut Rng) -> String {
    let targets: String = (0..rng.u8(0..=2)).map(|_| format!("{} = ", pick(rng, &NAMES))).collect();
    format!("{targets}{};\n", expression(rng, 3))
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.u8(1..=5) {
        text += &format!(" {} {}", pick(rng, &INFIXES), operand(rng, depth));
    }
    text
}

fn operand(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(0..10) {
        0 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        1 => format!("{}{}", pick(rng, &PREFIXES), operand(rng, depth)),
        2..=4 => rng.u16(0..1000).to_string(),
        _ => pick(rng, &NAMES).to_owned(),
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}
