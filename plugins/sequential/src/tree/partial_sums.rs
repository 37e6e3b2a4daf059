//! The partial sums of successive cancellation, in words of 64.
//!
//! The partial sums of a block are the polar transform of its bits of u. Within a word, they are
//! kept up to date by adding one of the [`ROWS`] for each 1 in u.

/// The rows of F^⊗6. Row i has a 1 at each column whose bits are among those of i.
pub const ROWS: [u64; 64] = {
    let mut rows = [1; 64];
    let mut row = 1_usize;
    while row < 64 {
        let top = 1 << row.ilog2();
        rows[row] = rows[row - top] | rows[row - top] << top;
        row += 1;
    }
    rows
};

/// Turns the partial sums of 2ⁿ separate words into those of the block that they form.
#[inline(always)]
pub fn join_words<W: Copy>(words: &mut [W], xor: impl Fn(W, W) -> W) {
    let mut half = 1;
    while half < words.len() {
        for at in (0..words.len()).filter(|at| at & half == 0) {
            words[at] = xor(words[at], words[at + half]);
        }
        half *= 2;
    }
}
