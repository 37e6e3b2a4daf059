//! One panel of a figure as a chart of plotters: its mesh, series and error bars.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::{Axis, Tick};
use super::backend::{Area, Drawn, SvgBackend, coord, font, pixels, units};
use super::elements::{ARROW_LENGTH, DashedPath, Symbol};
use super::geometry::{Rect, Segment, Xy, manhattan_distance};
use super::plot::{Dot, Panel, Plot, Trace};
use super::style::{self, Style};
use crate::data::Basis;

pub(super) const TICK_FONT: f64 = 12.0;
const TITLE_FONT: f64 = 13.0;
/// From the frame to its tick labels.
const LABEL_DISTANCE: f64 = 5.0;
/// More markers than this would hide a line, so if it has no error bars only some are drawn.
const MOST_MARKERS: usize = 24;
/// An error bar no longer than its marker would only blur it.
const SHORTEST_BAR: f64 = 6.0;
/// The width of an error bar's ends. plotters also draws a disc this wide, which a marker covers.
const CAP_WIDTH: f64 = 4.2;
const FRAME: Style = Style::line(style::BLACK, 0.8, style::SOLID);
const TICK: Style = Style::line(style::BLACK, 0.6, style::SOLID);
const MAJOR_GRID: Style = Style::line([200; 3], 0.5, style::SOLID);
const MINOR_GRID: Style = Style::line([232; 3], 0.4, style::SOLID);

/// A point in the data's own units.
type Values = (f64, f64);

pub(super) struct Chart<'a> {
    plot: &'a Plot,
    panel: &'a Panel,
    context: ChartContext<'a, SvgBackend, Cartesian2d<&'a Axis, &'a Axis>>,
}

impl<'a> Chart<'a> {
    /// A chart that fills `area`, with room of this size for labels to the left and below.
    pub fn new(plot: &'a Plot, panel: &'a Panel, area: &Area, (left, below): Xy) -> Drawn<Self> {
        let context = ChartBuilder::on(area)
            .y_label_area_size(units(left))
            .x_label_area_size(units(below))
            .build_cartesian_2d(&plot.x, &panel.y)?;
        Ok(Self { plot, panel, context })
    }

    pub fn draw(&mut self) -> Drawn {
        let traces = &self.panel.traces;
        self.draw_mesh()?;
        self.draw_frame()?;
        traces.iter().try_for_each(|trace| self.draw_line(trace))?;
        traces.iter().try_for_each(|trace| self.draw_points(trace))?;
        traces.iter().try_for_each(|trace| self.mark_estimates(trace))?;
        if traces.is_empty() {
            let centred = font(TITLE_FONT).pos(Pos::new(HPos::Center, VPos::Center));
            let middle = (self.plot.x.value_at(0.5), self.panel.y.value_at(0.5));
            self.context.draw_series([Text::new("No results", middle, centred)])?;
        }
        Ok(())
    }

    /// The rectangle of the axes, in pixels.
    pub fn frame(&self) -> Rect {
        let [(left, bottom), (right, top)] = self.corners().map(|corner| self.pixels(corner));
        Rect { left, top, right, bottom }
    }

    /// All that a legend must keep clear of, in pixels.
    pub fn obstacles(&self) -> Vec<Segment> {
        let mut segments = Vec::new();
        for trace in &self.panel.traces {
            for line in self.visible_lines(trace) {
                segments.extend(
                    line.windows(2).map(|ends| [ends[0], ends[1]].map(|end| self.pixels(end))),
                );
            }
            segments.extend(self.marked_points(trace).iter().flat_map(|dot| self.bars(dot)));
            let limits = self.upper_limits(trace).into_iter().map(|at| self.pixels(at));
            segments.extend(limits.map(|(x, y)| [(x, y), (x, y + ARROW_LENGTH)]));
        }
        segments
    }

    fn draw_mesh(&mut self) -> Drawn {
        self.context
            .configure_mesh()
            .bold_line_style(MAJOR_GRID)
            .light_line_style(MINOR_GRID)
            // plotters' ticks point away from the data, and the labels stand two ticks off.
            .axis_style(TRANSPARENT)
            .set_all_tick_mark_size(units(LABEL_DISTANCE / 2.0))
            .label_style(font(TICK_FONT))
            .axis_desc_style(font(TITLE_FONT))
            .x_desc(self.plot.x.title.svg())
            .y_desc(self.panel.y.title.svg())
            .draw()
    }

    /// A box with ticks that point inwards on all four sides, as journals have it.
    fn draw_frame(&mut self) -> Drawn {
        let corners @ [(left, bottom), (right, top)] = self.corners();
        let mark = |at: Values, tick: &Tick, (dx, dy): Xy| {
            let length = if tick.is_major() { 4.5 } else { 2.2 };
            EmptyElement::at(at)
                + PathElement::new([(0, 0), coord((dx * length, dy * length))], TICK)
        };
        self.context.draw_series(self.plot.x.ticks().iter().flat_map(|tick| {
            [mark((tick.at, bottom), tick, (0.0, -1.0)), mark((tick.at, top), tick, (0.0, 1.0))]
        }))?;
        self.context.draw_series(self.panel.y.ticks().iter().flat_map(|tick| {
            [mark((left, tick.at), tick, (1.0, 0.0)), mark((right, tick.at), tick, (-1.0, 0.0))]
        }))?;
        self.context.draw_series([Rectangle::new(corners, FRAME)]).map(drop)
    }

    fn draw_line(&mut self, trace: &Trace) -> Drawn {
        let style = trace.style;
        for points in self.visible_lines(trace) {
            match style.dash {
                [] => self.context.draw_series(LineSeries::new(points, style))?,
                _ => self.context.draw_series([DashedPath { points, style }])?,
            };
        }
        Ok(())
    }

    fn draw_points(&mut self, trace: &Trace) -> Drawn {
        let Some(marker) = trace.style.marker else { return Ok(()) };
        let has_bars = trace.dots.iter().any(|dot| !dot.y.is_exact());
        let stride = if has_bars { 1 } else { trace.dots.len().div_ceil(MOST_MARKERS).max(1) };
        let dots: Vec<_> = self.marked_points(trace).into_iter().step_by(stride).collect();
        dots.iter().try_for_each(|dot| self.draw_error_bars(dot, trace.style))?;

        let centres = dots.iter().map(|dot| (dot.x.value, dot.y.value));
        let symbol = |at, _size: i32, style| Symbol::marker(at, marker, style);
        self.context.draw_series(PointSeries::of_element(centres, 0, trace.style, &symbol))?;
        let limits = self.upper_limits(trace).into_iter();
        self.context.draw_series(limits.map(|at| Symbol::upper_limit(at, trace.style.into())))?;
        Ok(())
    }

    fn mark_estimates(&mut self, trace: &Trace) -> Drawn {
        for basis in Basis::MARKED {
            let dots = self.plot.dots_on(basis, self.panel, trace).into_iter();
            let places = dots.map(|dot| (dot.x.value, dot.y.value)).filter(|&at| self.contains(at));
            let marks =
                Vec::from_iter(places.map(|at| Symbol::basis(at, basis, trace.style.into())));
            self.context.draw_series(marks)?;
        }
        Ok(())
    }

    fn draw_error_bars(&mut self, dot: &Dot, style: Style) -> Drawn {
        let Dot { x, y, .. } = *dot;
        let style = ShapeStyle::from(Style { width: 0.8, ..style }).filled();
        let cap = units(CAP_WIDTH) as u32;
        let [horizontal, vertical] = self.bars(dot).map(|[a, b]| manhattan_distance(a, b));
        if horizontal > SHORTEST_BAR {
            let bar = ErrorBar::new_horizontal(y.value, x.low, x.value, x.high, style, cap);
            self.context.draw_series([bar])?;
        }
        if vertical > SHORTEST_BAR {
            let bar = ErrorBar::new_vertical(x.value, y.low, y.value, y.high, style, cap);
            self.context.draw_series([bar])?;
        }
        Ok(())
    }

    /// The bottom left and top right corners of the axes.
    fn corners(&self) -> [Values; 2] {
        let (x, y) = (&self.plot.x, &self.panel.y);
        [(x.low, y.low), (x.high, y.high)]
    }

    fn pixels(&self, at: Values) -> Xy {
        pixels(self.context.backend_coord(&at))
    }

    /// A point's horizontal and vertical error bars, in pixels.
    fn bars(&self, Dot { x, y, .. }: &Dot) -> [Segment; 2] {
        [[(x.low, y.value), (x.high, y.value)], [(x.value, y.low), (x.value, y.high)]]
            .map(|ends| ends.map(|end| self.pixels(end)))
    }

    /// The pieces of a trace's line that are inside the axes. Left to plotters, a point outside
    /// would be moved to the edge, and the line to it would have the wrong slope.
    fn visible_lines(&self, trace: &Trace) -> Vec<Vec<Values>> {
        let (x, y) = (&self.plot.x, &self.panel.y);
        let fractions = |dot: Dot| (x.share(dot.x.value), y.share(dot.y.value));
        let runs = trace.dots.split(|dot| !self.plot.is_measured(self.panel, dot));
        let mut lines: Vec<Vec<Xy>> = Vec::new();
        for ends in runs.flat_map(|run| run.windows(2)) {
            let Some([from, to]) = Rect::UNIT.clip([ends[0], ends[1]].map(fractions)) else {
                continue;
            };
            match lines.last_mut() {
                Some(line) if manhattan_distance(line[line.len() - 1], from) < 1e-9 => {
                    line.push(to)
                }
                _ => lines.push(vec![from, to]),
            }
        }
        let values = |at: Xy| (x.value_at(at.0), y.value_at(at.1));
        lines.into_iter().map(|line| line.into_iter().map(values).collect()).collect()
    }

    fn contains(&self, (x, y): Values) -> bool {
        self.plot.x.contains(x) && self.panel.y.contains(y)
    }

    /// The measured points inside the axes, if the trace has markers.
    fn marked_points(&self, trace: &Trace) -> Vec<Dot> {
        let is_marked = |dot: &Dot| {
            trace.style.marker.is_some()
                && self.plot.is_measured(self.panel, dot)
                && self.contains((dot.x.value, dot.y.value))
        };
        trace.dots.iter().copied().filter(is_marked).collect()
    }

    /// The upper limits inside the axes, if the trace has markers.
    fn upper_limits(&self, trace: &Trace) -> Vec<Values> {
        let is_limit = |dot: &&Dot| trace.style.marker.is_some() && self.plot.is_limit(dot);
        let limits = trace.dots.iter().filter(is_limit).map(|dot| (dot.x.value, dot.y.high));
        limits.filter(|&at| self.contains(at)).collect()
    }
}
