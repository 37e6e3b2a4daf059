//! A batch of frames, and those of them that are still to be decoded.

use paclab_plugin::Status;

use super::plan::Plan;

/// Each slice holds its frames one after the other.
pub struct Frames<'a> {
    pub llrs: &'a [f32],
    pub messages: &'a mut [u8],
    pub statuses: &'a mut [Status],
}

/// A frame that no shorter list has decoded.
pub struct Pending<'a> {
    pub llrs: &'a [f32],
    pub message: &'a mut [u8],
    pub status: &'a mut Status,
}

impl<'a> Frames<'a> {
    /// The frames whose status is [`Status::GaveUp`].
    pub fn pending(self, plan: &Plan) -> impl Iterator<Item = Pending<'a>> {
        let llrs = self.llrs.chunks(plan.polar.sent_positions().len());
        let messages = self.messages.chunks_mut(plan.polar.dimension());
        let frames = llrs.zip(messages).zip(self.statuses);
        frames
            .map(|((llrs, message), status)| Pending { llrs, message, status })
            .filter(|frame| *frame.status == Status::GaveUp)
    }
}
