//! Packs a table with a column for each kind of token.

use ll1_runtime::tables::Matrix;

use crate::util::HashMap;

/// A table with more cells is cut into blocks. Most blocks are empty, so its size then grows with
/// the grammar, and hardly with the product of its states and its tokens.
const DENSE_CELLS: usize = 1 << 15;

/// The owned form of a [`Matrix`], which explains the fields.
pub struct Packed {
    pub bytes: Vec<u8>,
    pub blocks: Vec<u8>,
    pub width: usize,
    pub wide: bool,
}

impl Packed {
    pub fn new(cells: &[u16], width: usize) -> Self {
        let shared = (cells.len() > DENSE_CELLS).then(|| share_blocks(cells, width)).flatten();
        let (entries, blocks, width) = match &shared {
            Some((entries, blocks)) => (&entries[..], &blocks[..], width.div_ceil(Matrix::BLOCK)),
            None => (cells, &[][..], width),
        };
        let wide = entries.iter().any(|&entry| entry > 255);
        Self { bytes: bytes(entries, wide), blocks: bytes(blocks, true), width, wide }
    }
}

/// The entries of the distinct blocks, and the number of each block of `cells`.
fn share_blocks(cells: &[u16], width: usize) -> Option<(Vec<u16>, Vec<u16>)> {
    const EMPTY: [u16; Matrix::BLOCK] = [0; Matrix::BLOCK];
    let mut entries = EMPTY.to_vec();
    let mut blocks = Vec::new();
    let mut known = HashMap::default();
    for block in cells.chunks(width).flat_map(|row| row.chunks(Matrix::BLOCK)) {
        if block == &EMPTY[..block.len()] {
            blocks.push(0);
            continue;
        }
        let next = u16::try_from(entries.len() / Matrix::BLOCK).ok()?;
        blocks.push(*known.entry(block).or_insert_with(|| {
            entries.extend_from_slice(block);
            entries.extend_from_slice(&EMPTY[block.len()..]);
            next
        }));
    }
    Some((entries, blocks))
}

fn bytes(entries: &[u16], wide: bool) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(entries.len() * 2);
    for &entry in entries {
        bytes.push(entry as u8);
        if wide {
            bytes.push((entry >> 8) as u8);
        }
    }
    bytes
}
