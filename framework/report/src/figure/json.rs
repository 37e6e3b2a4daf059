//! A plot as JSON, for a program that draws it with a library of its own.

use serde_json::{Value, json};

use super::axis::{Axis, Spacing};
use super::plot::{Dot, Panel, Plot, Trace};
use super::style::{Marker, Shape};
use crate::data::{Basis, Estimate};

impl Plot {
    pub fn json(&self) -> Value {
        let panel = |panel: &Panel| {
            let traces = panel.traces.iter().map(|trace| self.trace_json(panel, trace));
            json!({"y": axis(&panel.y), "traces": Vec::from_iter(traces)})
        };
        json!({"x": axis(&self.x), "panels": Vec::from_iter(self.panels.iter().map(panel))})
    }

    /// A coordinate is its value and the ends of its interval. A null breaks the line.
    fn trace_json(&self, panel: &Panel, trace: &Trace) -> Value {
        let interval = |x: Estimate| [x.value, x.low, x.high];
        let dot = |dot: &Dot| {
            let Dot { x, y, .. } = if self.is_measured(panel, dot) { *dot } else { Dot::GAP };
            [interval(x), interval(y)]
        };
        let limits = trace.dots.iter().filter(|dot| self.is_limit(dot));
        let places = |basis| {
            let dots = self.dots_on(basis, panel, trace).into_iter();
            Vec::from_iter(dots.map(|dot| [dot.x.value, dot.y.value]))
        };
        json!({
            "estimated": places(Basis::Estimated),
            "unreliable": places(Basis::Unreliable),
            "label": trace.label.plain(),
            "colour": trace.style.colour,
            "width": trace.style.width,
            "dash": trace.style.dash,
            "marker": trace.style.marker.map(marker),
            "dots": Vec::from_iter(trace.dots.iter().map(dot)),
            "upper_limits": Vec::from_iter(limits.map(|dot| [dot.x.value, dot.y.high])),
        })
    }
}

fn axis(axis: &Axis) -> Value {
    let base = match axis.spacing {
        Spacing::Linear => None,
        Spacing::Decades => Some(10),
        Spacing::Octaves => Some(2),
    };
    json!({"title": axis.title.plain(), "log_base": base, "range": [axis.low, axis.high]})
}

fn marker(marker: Marker) -> Value {
    let shape = match marker.shape {
        Shape::Circle => "circle",
        Shape::Square => "square",
        Shape::Up => "up",
        Shape::Diamond => "diamond",
        Shape::Down => "down",
    };
    json!({"shape": shape, "is_filled": marker.is_filled})
}
