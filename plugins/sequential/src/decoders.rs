//! The plugins: their names and parameters.

use paclab_coding::{CodeTree, isa};
use paclab_plugin::{About, Batch, Decoder, Error, Frame, Param, Result, Setup, Status};

use crate::algorithm::Algorithm;
use crate::bias::{BIAS, Bias, DESIGN_SNR_DB, FROZEN_SCALE, SCALE};
use crate::driver::Driver;
use crate::fano::{FRONTIER_CAPACITY, Fano, Limits, Thresholds};
use crate::hardware::{self, COUNT_STEPS, EXACT, LLR_BITS, LLR_STEP};
use crate::llr_scaling::LLR_SCALE;
use crate::memory::Allocated;
use crate::stack::Stack;

/// The default of `max_visits` is this many for each level of the tree: 2¹⁴ for a length of 128.
const DEFAULT_VISITS_PER_LEVEL: u64 = 128;

const DELTA: Param = Param::number("delta", "The step Δ of the threshold, in bits")
    .range(0.01, 1000.0)
    .default("2")
    .heading("Δ");

pub const MAX_THRESHOLD: Param = Param::number(
    "max_threshold",
    "The threshold is never raised above this many bits. Left out, it has no limit",
)
.range(0.0, 1e6)
.heading("T_{max}")
.optional();

/// Sets up the algorithm that `for_height` makes for the height of the code's tree. If memory runs
/// out, the error is `out_of_memory`.
fn driver<A: Algorithm>(
    setup: &Setup,
    for_height: impl FnOnce(usize) -> Allocated<A>,
    out_of_memory: Error,
) -> Result<Driver<A>> {
    let code = setup.code()?;
    let tree = CodeTree::new(code)?.with_arithmetic(hardware::arithmetic(setup)?);
    let counts_steps = hardware::counts_steps(setup, &tree)?;
    let biases = Bias::from_setup(setup)?.of_levels(code, &tree)?;
    let llr_scale = setup.number("llr_scale").unwrap_or(1.0);
    for_height(tree.height())
        .and_then(|algorithm| Driver::new(algorithm, code, tree, &biases, llr_scale, isa::level()))
        .map(|driver| if counts_steps { driver.counting_steps() } else { driver })
        .map_err(|_| out_of_memory)
}

pub fn thresholds(setup: &Setup) -> Result<Thresholds> {
    let max = setup.number("max_threshold").unwrap_or(f64::INFINITY);
    Ok(Thresholds::up_to(max, setup.number("delta")?))
}

fn fano_driver(setup: &Setup, limits: impl FnOnce(usize) -> Limits) -> Result<Driver<Fano>> {
    let thresholds = thresholds(setup)?;
    // No parameter changes how much memory this decoder takes.
    let out_of_memory = Error::failure(
        "there is not enough memory for the Fano decoder, which reserves about 15 MB on each \
         thread: use fewer threads, or allow paclab more memory",
    );
    driver(
        setup,
        |height| Fano::new(height, thresholds, limits(height), FRONTIER_CAPACITY),
        out_of_memory,
    )
}

pub struct FanoDecoder(Driver<Fano>);

impl Decoder for FanoDecoder {
    const ABOUT: About =
        About::new("fano", "1", "Fano's sequential decoder, with no limit on its visits").params(
            &[
                BIAS,
                DELTA,
                MAX_THRESHOLD,
                SCALE,
                FROZEN_SCALE,
                DESIGN_SNR_DB,
                LLR_SCALE,
                EXACT,
                LLR_BITS,
                LLR_STEP,
                COUNT_STEPS,
            ],
        );
    const COUNTERS: &'static [&'static str] = &["visits"];
    const HEEDS_HELD_POSITIONS: bool = true;
    const SLOW_FRAME_ADVICE: Option<&'static str> =
        Some("on a channel this poor the search may never end, and `bounded-fano` limits it");

    fn new(setup: &Setup) -> Result<Self> {
        fano_driver(setup, |_| Limits::default()).map(Self)
    }

    fn decode(&mut self, frame: Frame) -> Result<Status> {
        Ok(self.0.decode(frame))
    }

    fn decode_batch(&mut self, batch: Batch) -> Result<()> {
        self.0.decode_batch(batch);
        Ok(())
    }
}

pub struct BoundedFanoDecoder(Driver<Fano>);

impl Decoder for BoundedFanoDecoder {
    const ABOUT: About = About::new(
        "bounded-fano",
        "1",
        "Fano's decoder, which gives up at a limit on its visits",
    )
    .params(&[
        Param::integer(
            "max_visits",
            "The most visits in a frame. With neither limit given, 128 times the number of levels",
        )
        .heading("Z_{max}")
        .optional(),
        Param::integer("max_visits_per_level", "The most visits to any one level in a frame")
            .optional(),
        BIAS,
        DELTA,
        MAX_THRESHOLD,
        SCALE,
        FROZEN_SCALE,
        DESIGN_SNR_DB,
        LLR_SCALE,
        EXACT,
        LLR_BITS,
        LLR_STEP,
        COUNT_STEPS,
    ]);
    const COUNTERS: &'static [&'static str] = &["visits"];
    const HEEDS_HELD_POSITIONS: bool = true;

    fn new(setup: &Setup) -> Result<Self> {
        let limit = |name: &str| match setup.integer(name) {
            Ok(0) => Err(Error::new(format!("`{name}` is 0, and must be at least 1")).blame(name)),
            limit => Ok(limit.ok()),
        };
        let (total, per_level) = (limit("max_visits")?, limit("max_visits_per_level")?);
        let limits = |height: usize| match (total, per_level) {
            (None, None) => {
                Limits { total: Some(DEFAULT_VISITS_PER_LEVEL * height as u64), per_level }
            }
            _ => Limits { total, per_level },
        };
        fano_driver(setup, limits).map(Self)
    }

    fn decode(&mut self, frame: Frame) -> Result<Status> {
        Ok(self.0.decode(frame))
    }

    fn decode_batch(&mut self, batch: Batch) -> Result<()> {
        self.0.decode_batch(batch);
        Ok(())
    }
}

pub struct StackDecoder(Driver<Stack>);

impl Decoder for StackDecoder {
    const ABOUT: About =
        About::new("stack", "1", "The stack decoder, which visits each node at most once").params(
            &[
                BIAS,
                Param::integer("max_paths", "The most paths kept. Past it, the worst are dropped")
                    .range(1.0, (1 << 22) as f64)
                    .default("131072"),
                SCALE,
                FROZEN_SCALE,
                DESIGN_SNR_DB,
                LLR_SCALE,
                EXACT,
                LLR_BITS,
                LLR_STEP,
                COUNT_STEPS,
            ],
        );
    const COUNTERS: &'static [&'static str] = &["visits", "overflows"];
    const HEEDS_HELD_POSITIONS: bool = true;

    fn new(setup: &Setup) -> Result<Self> {
        let max_paths = setup.integer("max_paths")? as usize;
        let out_of_memory = Error::failure(format!(
            "there is not enough memory for the stack decoder to keep {max_paths} paths on each \
             thread: lower `max_paths`, or use fewer threads"
        ));
        let stack = |height| Stack::new(height, max_paths);
        driver(setup, stack, out_of_memory.blame("max_paths")).map(Self)
    }

    fn decode(&mut self, frame: Frame) -> Result<Status> {
        Ok(self.0.decode(frame))
    }

    fn decode_batch(&mut self, batch: Batch) -> Result<()> {
        self.0.decode_batch(batch);
        Ok(())
    }
}
