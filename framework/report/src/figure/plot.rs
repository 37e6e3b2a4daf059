//! What a figure shows, before any format is chosen.

use super::axis::Axis;
use super::style::Style;
use crate::data::{Basis, Estimate, distinct_by};
use crate::text::Text;

/// All that a figure shows, in the data's own units.
pub(crate) struct Plot {
    pub(super) x: Axis,
    /// From top to bottom.
    pub(super) panels: Vec<Panel>,
}

pub(super) struct Panel {
    pub y: Axis,
    pub traces: Vec<Trace>,
}

pub(super) struct Trace {
    pub label: Text,
    pub style: Style,
    pub dots: Vec<Dot>,
}

/// A data point, with the interval of each coordinate.
#[derive(Clone, Copy)]
pub(super) struct Dot {
    pub x: Estimate,
    pub y: Estimate,
    pub basis: Basis,
}

impl Dot {
    /// Breaks a line.
    pub const GAP: Self = Self::at(f64::NAN, f64::NAN);

    pub const fn at(x: f64, y: f64) -> Self {
        Self { x: Estimate::exact(x), y: Estimate::exact(y), basis: Basis::Counted }
    }
}

impl Plot {
    /// Whether nothing would be drawn inside its axes.
    pub fn is_empty(&self) -> bool {
        let shows = |panel: &Panel, dot: &Dot| self.is_measured(panel, dot) || self.is_limit(dot);
        !self.panels.iter().any(|panel| {
            panel.traces.iter().flat_map(|trace| &trace.dots).any(|dot| shows(panel, dot))
        })
    }

    /// One trace for each entry of the legend.
    pub(super) fn legend_entries(&self) -> Vec<&Trace> {
        distinct_by(self.panels.iter().flat_map(|panel| &panel.traces), |trace| {
            (&trace.label, trace.style.colour)
        })
    }

    /// The dots of a trace that are marked as resting on this basis.
    pub(super) fn dots_on(&self, basis: Basis, panel: &Panel, trace: &Trace) -> Vec<Dot> {
        let is_marked = |dot: &Dot| dot.basis == basis && self.is_measured(panel, dot);
        trace.dots.iter().copied().filter(is_marked).collect()
    }

    /// The kinds of estimate that it marks, and so has in its legend.
    pub(super) fn marked_bases(&self) -> Vec<Basis> {
        let is_shown = |&basis: &Basis| {
            self.panels.iter().any(|panel| {
                panel.traces.iter().any(|trace| !self.dots_on(basis, panel, trace).is_empty())
            })
        };
        Basis::MARKED.into_iter().filter(is_shown).collect()
    }

    /// Whether a dot has a place on the axes, and is more than an upper limit.
    pub(super) fn is_measured(&self, panel: &Panel, dot: &Dot) -> bool {
        let has_place = |axis: &Axis, x: Estimate| axis.can_show(x.value) && !x.is_upper_limit();
        has_place(&self.x, dot.x) && has_place(&panel.y, dot.y)
    }

    /// Whether a dot is drawn as an arrow down from the top of its interval.
    pub(super) fn is_limit(&self, dot: &Dot) -> bool {
        dot.y.is_upper_limit() && dot.y.high.is_finite() && self.x.can_show(dot.x.value)
    }
}
