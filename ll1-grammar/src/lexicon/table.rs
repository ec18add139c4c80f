//! Lays the automaton out as the runtime's [`LexerTables`].

use ll1_runtime::tables::PatternInfo;
#[cfg(feature = "leak")]
use ll1_runtime::tables::{Kind, LayoutInfo, LexerTables};

use super::dfa::{Dfa, StateId};
use super::patterns::Patterns;
use crate::util::{CollectVec, HashMap, Idx, IndexVec, PushAll, graph};
#[cfg(feature = "leak")]
use crate::written::Grammar;
use crate::written::TerminalId;

/// The parts of [`LexerTables`](ll1_runtime::tables::LexerTables) that take working out, which has
/// their meaning.
pub struct LexerTable {
    pub ascii: [u8; 128],
    pub runs: Vec<u8>,
    pub width: usize,
    pub transitions: Vec<u8>,
    pub signatures: Vec<u8>,
    pub sets: Vec<u8>,
    pub patterns: Vec<PatternInfo>,
}

impl LexerTable {
    pub fn new(dfa: &Dfa, patterns: &Patterns) -> Self {
        let words = patterns.len().div_ceil(64).max(1);
        let now = dfa.states.map(|state| {
            let mut bits = vec![0_u64; words];
            state.matches.iter().for_each(|id| bits[id.index() / 64] |= 1 << (id.index() % 64));
            bits
        });
        let graph = dfa.graph();
        let mut later = IndexVec::<StateId, _>::filled(vec![0; words], now.len());
        graph::fixpoint(&graph, |id| {
            let mut bits = later[id].clone();
            for &next in &graph[id] {
                (0..words).for_each(|word| bits[word] |= now[next][word] | later[next][word]);
            }
            std::mem::replace(&mut later[id], bits) != later[id]
        });
        let mut sets = Vec::new();
        let mut numbers = HashMap::default();
        let mut signatures = Vec::new();
        for (now, later) in now.iter().zip(later.iter()) {
            let number = *numbers.entry((now, later)).or_insert_with(|| {
                sets.push_all(now.iter().chain(later).flat_map(|word| word.to_le_bytes()));
                (sets.len() / (16 * words) - 1) as u16
            });
            signatures.push_all(number.to_le_bytes());
        }

        let mut transitions = Vec::new();
        for next in dfa.states.iter().flat_map(|state| &state.next) {
            transitions.extend_from_slice(&(next.0 as u16).to_le_bytes());
        }
        let wide = dfa.alphabet.runs.iter().filter(|&&(start, _)| start >= 0x80);
        let runs = wide.flat_map(|&(start, id)| [start, id.0]).flat_map(u32::to_le_bytes);
        let patterns = patterns.entries().map(|(id, pattern)| PatternInfo {
            kind: pattern.terminal.map(TerminalId::kind),
            placement: pattern.placement,
            not_before: dfa.not_before[id].map(|state| state.0 as u16),
        });
        Self {
            // The symbols within ASCII come first, so their numbers are small.
            ascii: std::array::from_fn(|byte| dfa.alphabet.symbol(char::from(byte as u8)).0 as u8),
            runs: runs.collect_vec(),
            width: dfa.alphabet.symbols.len() + 1,
            transitions,
            signatures,
            sets,
            patterns: patterns.collect_vec(),
        }
    }

    /// The runtime's tables, which live for ever as generated ones do.
    #[cfg(feature = "leak")]
    pub fn leak(self, grammar: &Grammar) -> &'static LexerTables {
        let layout = grammar.layout.as_ref().map(|layout| {
            let brackets = layout.brackets.iter().map(|pair| (pair.0.kind(), pair.1.kind()));
            LayoutInfo {
                newline: layout.newline.kind(),
                indent: layout.indent.kind(),
                dedent: layout.dedent.kind(),
                misfit: layout.misfit.kind(),
                brackets: brackets.collect_vec().leak(),
            }
        });
        let scanned = grammar.scanner.iter().flat_map(|scanner| &scanner.tokens);
        Box::leak(Box::new(LexerTables {
            ascii: Box::leak(Box::new(self.ascii)),
            runs: ll1_runtime::tables::Words(self.runs.leak()),
            width: self.width,
            transitions: self.transitions.leak(),
            signatures: self.signatures.leak(),
            sets: self.sets.leak(),
            patterns: self.patterns.leak(),
            layout,
            endless: grammar.scanner.as_ref().map_or(Kind::INVALID, |it| it.endless.kind()),
            scanned: scanned.map(|id| id.kind()).collect_vec().leak(),
        }))
    }
}
