//! Lets both passes of `check_tokens` and `tree_tokens` read an iterator that can be read only once.

use alloc::vec::Vec;
use core::iter;

use crate::Span;
use crate::input::{Input, Pulled, Relexer, TokenFeed};
use crate::tables::Kind;

pub(crate) struct Recording<'a> {
    lexer: &'a mut dyn TokenFeed,
    read: Vec<(Kind, Span)>,
    /// The index of the next token.
    index: usize,
}

impl<'a> Recording<'a> {
    pub fn new(lexer: &'a mut dyn TokenFeed) -> Self {
        Self { lexer, read: Vec::new(), index: 0 }
    }

    /// The tokens that are still to come.
    pub fn as_input(&mut self) -> impl Input {
        let tokens =
            iter::repeat_with(|| self.next()).map(|(kind, span)| (Ok::<_, ()>(kind), span));
        Pulled::new(&[], tokens, Kind::clone)
    }

    /// Goes back to before the first token.
    pub fn rewound(&mut self) -> &mut dyn TokenFeed {
        self.index = 0;
        self
    }
}

impl TokenFeed for Recording<'_> {
    fn next(&mut self) -> (Kind, Span) {
        if self.index == self.read.len() {
            self.read.push(self.lexer.next());
        }
        self.index += 1;
        self.read[self.index - 1].clone()
    }

    fn can_resume(&self) -> bool {
        false
    }

    fn resume(&mut self, _: usize) {}

    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        None
    }
}
