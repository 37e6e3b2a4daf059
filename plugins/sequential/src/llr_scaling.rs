//! The parameter `llr_scale`, which multiplies the channel's LLRs by a factor s.
//!
//! The metric of a path then measures the sum of P(x | y)ˢ over all the words x that continue it, in
//! place of the sum of P(x | y). Codewords keep their order. But as s grows, the likeliest word
//! takes over the sum, as it does in min-sum decoding.

use paclab_plugin::Param;
use paclab_plugin::abi::PACLAB_MAX_LLR;

use crate::memory::{Allocated, reserved};

pub const LLR_SCALE: Param = Param::number(
    "llr_scale",
    "Multiplies the channel's LLRs, but not the bias. Left out, they are used as they are",
)
.range(0.1, 10.0)
.heading("LLR scale")
.optional();

pub struct LlrScaling {
    factor: f32,
    scaled: Vec<f32>,
}

impl LlrScaling {
    /// With room for this many `llrs` at a time.
    pub fn new(factor: f64, llrs: usize) -> Allocated<Self> {
        Ok(Self { factor: factor as f32, scaled: reserved(llrs)? })
    }

    /// The trees rely on the limit of the plugin interface, so the products are held within it.
    #[inline]
    pub fn apply<'a>(&'a mut self, llrs: &'a [f32]) -> &'a [f32] {
        if self.factor == 1.0 {
            return llrs;
        }
        let scale = |llr: &f32| (self.factor * llr).clamp(-PACLAB_MAX_LLR, PACLAB_MAX_LLR);
        self.scaled.clear();
        self.scaled.extend(llrs.iter().map(scale));
        &self.scaled
    }
}
