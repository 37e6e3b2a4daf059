//! Decodes with one list size, or with ever larger ones until a path passes the CRC.
//!
//! The second is the adaptive list decoding of Li, Shen and Tse (2012).

use std::iter::successors;
use std::rc::Rc;

use paclab_coding::Polar;
use paclab_coding::isa::Level;
use paclab_plugin::{Batch, Frame, Status};

use super::fixed_list::{self, FixedListDecoder};
use super::frames::Frames;
use super::memory::Allocated;
use super::plan::Plan;
use super::traversal::Cancelled;
use crate::options::Options;

pub struct FastDecoder {
    /// A decoder for each list size, with the nodes counted for a frame that it is the last to try.
    attempts: Vec<(Box<dyn FixedListDecoder>, u64)>,
}

impl FastDecoder {
    pub fn new(polar: &Polar, options: Options, level: Level) -> Allocated<Self> {
        let plan = Rc::new(Plan::new(polar, options.exact, options.use_crc));
        let (mut attempts, mut nodes) = (Vec::new(), 0);
        for list in options.list_sizes() {
            nodes += textbook_nodes(polar.data_positions().len(), list);
            attempts.push((fixed_list::new(Rc::clone(&plan), list, level)?, nodes));
        }
        Ok(Self { attempts })
    }

    pub fn decode_frame(&mut self, frame: Frame) -> Status {
        let Frame { llrs, message, counters, control, .. } = frame;
        let mut status = [Status::Decoded];
        self.decode(llrs, message, &mut status, counters, &|| control.is_cancelled());
        status[0]
    }

    pub fn decode_batch(&mut self, batch: Batch) {
        let Batch { llrs, messages, statuses, counters, control, .. } = batch;
        self.decode(llrs, messages, statuses, counters, &|| control.is_cancelled());
    }

    /// Each slice holds its frames one after the other.
    pub fn decode(
        &mut self,
        llrs: &[f32],
        messages: &mut [u8],
        statuses: &mut [Status],
        nodes: &mut [u64],
        cancelled: Cancelled,
    ) {
        statuses.fill(Status::GaveUp);
        for (decoder, total) in &mut self.attempts {
            for (nodes, &status) in nodes.iter_mut().zip(&*statuses) {
                *nodes = if status == Status::GaveUp { *total } else { *nodes };
            }
            decoder.decode(Frames { llrs, messages, statuses }, cancelled);
        }
    }
}

/// The candidates that the textbook decoder makes: two for each path at each data bit. Their number
/// does not depend on the frame, as the list doubles at each data bit until it is full.
fn textbook_nodes(data_bits: usize, list: usize) -> u64 {
    let paths = successors(Some(1), |&paths| Some(list.min(2 * paths)));
    paths.take(data_bits).map(|paths| 2 * paths as u64).sum()
}
