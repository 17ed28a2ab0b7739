//! Which bytes of memory are tainted.

/// Addresses have 47 bits. The bits of a chunk are allocated when it is first tainted.
const CHUNK_BITS: u32 = 26;
const CHUNK_BYTES: u64 = 1 << CHUNK_BITS;

/// The mask of the first `len` of 64 bytes.
pub const fn first(len: usize) -> u64 {
    if len >= 64 { u64::MAX } else { (1 << len) - 1 }
}

pub struct Shadow {
    /// For each chunk, its position in `chunks`. The first there is empty, and stands for all others.
    positions: Vec<u16>,
    chunks: Vec<Vec<u8>>,
}

/// The chunk, and the byte and the bit in its shadow.
fn locate(address: u64) -> (usize, usize, u64) {
    ((address >> CHUNK_BITS) as usize, (address % CHUNK_BYTES / 8) as usize, address % 8)
}

fn straddles(address: u64, len: usize) -> bool {
    address % CHUNK_BYTES + len as u64 > CHUNK_BYTES
}

impl Shadow {
    pub fn new() -> Self {
        Self { positions: vec![0; 1 << (47 - CHUNK_BITS)], chunks: vec![Vec::new()] }
    }

    /// The taint of up to 64 bytes.
    #[inline]
    pub fn get(&self, address: u64, len: usize) -> u64 {
        if straddles(address, len) {
            return (0..len as u64).map(|byte| self.get(address + byte, 1) << byte).sum();
        }
        let (chunk, byte, bit) = locate(address);
        let bits = self.chunks[usize::from(self.positions[chunk])].get(byte..);
        let bits: u128 = bits.and_then(<[u8]>::first_chunk).map_or(0, |b| u128::from_le_bytes(*b));
        (bits >> bit) as u64 & first(len)
    }

    /// Gives those of 64 bytes that are `selected` their bits of `taint`.
    #[inline]
    pub fn set(&mut self, address: u64, selected: u64, taint: u64) {
        if straddles(address, (64 - selected.leading_zeros()) as usize) {
            let each = |byte| self.set(address + byte, selected >> byte & 1, taint >> byte);
            return (0..64).for_each(each);
        }
        let (chunk, byte, bit) = locate(address);
        if self.positions[chunk] == 0 {
            if taint & selected == 0 {
                return;
            }
            self.positions[chunk] = self.chunks.len().try_into().expect("too much is tainted");
            self.chunks.push(vec![0; CHUNK_BYTES as usize / 8 + size_of::<u128>()]);
        }
        let bits = self.chunks[usize::from(self.positions[chunk])][byte..].first_chunk_mut();
        let bits: &mut [u8; 16] = bits.expect("a chunk has spare bytes");
        let kept: u128 = u128::from_le_bytes(*bits) & !(u128::from(selected) << bit);
        *bits = (kept | u128::from(taint & selected) << bit).to_le_bytes();
    }

    pub fn fill(&mut self, start: u64, len: u64, is_tainted: bool) {
        for (offset, len) in pieces(len) {
            self.set(start + offset, first(len), if is_tainted { u64::MAX } else { 0 });
        }
    }

    pub fn any(&self, start: u64, len: u64) -> bool {
        pieces(len).any(|(offset, len)| self.get(start + offset, len) != 0)
    }

    /// As a string instruction copies: upwards, so that an overlap repeats the first bytes.
    pub fn copy(&mut self, source: u64, target: u64, len: u64) {
        if target.wrapping_sub(source) < 64 {
            return (0..len).for_each(|at| self.set(target + at, 1, self.get(source + at, 1)));
        }
        for (offset, len) in pieces(len) {
            self.set(target + offset, first(len), self.get(source + offset, len));
        }
    }
}

/// The offsets and lengths of pieces of up to 64 bytes.
fn pieces(len: u64) -> impl Iterator<Item = (u64, usize)> {
    (0..len).step_by(64).map(move |offset| (offset, (len - offset).min(64) as usize))
}
