//! Elements that plotters lacks: lines with any dash pattern, our markers, the arrow of an upper
//! limit, and the marks of estimates. Each can stand at data coordinates in a chart, or at pixels in the legend.

use std::iter::{Once, once};

use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters_backend::BackendCoord;

use super::backend::{SvgBackend, Written, coord, units};
use super::geometry::Xy;
use super::style::{Marker, Shape, Style};
use crate::data::Basis;

/// The length in pixels of the arrow of an upper limit.
pub(super) const ARROW_LENGTH: f64 = 11.0;

pub(super) struct DashedPath<Coord> {
    pub points: Vec<Coord>,
    pub style: Style,
}

impl<'a, Coord> PointCollection<'a, Coord> for &'a DashedPath<Coord> {
    type Point = &'a Coord;
    type IntoIter = &'a [Coord];

    fn point_iter(self) -> Self::IntoIter {
        &self.points
    }
}

impl<Coord> Drawable<SvgBackend> for DashedPath<Coord> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        points: I,
        backend: &mut SvgBackend,
        _: (u32, u32),
    ) -> Written {
        backend.draw_dashed_path(points, &ShapeStyle::from(self.style), self.style.dash)
    }
}

/// A small shape at one point.
pub(super) struct Symbol<Coord> {
    at: Coord,
    kind: Kind,
    colour: RGBAColor,
}

enum Kind {
    Marker(Marker),
    UpperLimit,
    Basis(Basis),
}

impl<Coord> Symbol<Coord> {
    pub fn marker(at: Coord, marker: Marker, style: ShapeStyle) -> Self {
        Self { at, kind: Kind::Marker(marker), colour: style.color }
    }

    /// An arrow down from a bar: the value is somewhere below.
    pub fn upper_limit(at: Coord, style: ShapeStyle) -> Self {
        Self { at, kind: Kind::UpperLimit, colour: style.color }
    }

    /// A ring around the marker of an estimate, or a cross over that of an unreliable one.
    pub fn basis(at: Coord, basis: Basis, style: ShapeStyle) -> Self {
        Self { at, kind: Kind::Basis(basis), colour: style.color }
    }

    fn draw_at(&self, centre: BackendCoord, backend: &mut SvgBackend) -> Written {
        let place = |&offset: &Xy| (centre.0 + coord(offset).0, centre.1 + coord(offset).1);
        let stroke = self.colour.stroke_width(units(1.0) as u32);
        let Marker { shape, is_filled } = match self.kind {
            Kind::Marker(marker) => marker,
            Kind::UpperLimit => {
                backend.draw_path([(-3.0, 0.0), (3.0, 0.0)].iter().map(place), &stroke)?;
                backend.draw_path([(0.0, 0.0), (0.0, 7.0)].iter().map(place), &stroke)?;
                let head = [(-2.4, 6.0), (2.4, 6.0), (0.0, ARROW_LENGTH)];
                return backend.fill_polygon(head.iter().map(place), &stroke);
            }
            Kind::Basis(Basis::Unreliable) => {
                backend.draw_path([(-5.5, -5.5), (5.5, 5.5)].iter().map(place), &stroke)?;
                return backend.draw_path([(-5.5, 5.5), (5.5, -5.5)].iter().map(place), &stroke);
            }
            Kind::Basis(_) => {
                let thin = self.colour.stroke_width(units(0.7) as u32);
                return backend.draw_circle(centre, units(5.4) as u32, &thin, false);
            }
        };
        let fill = if is_filled { self.colour.filled() } else { WHITE.filled() };
        let corners: &[Xy] = match shape {
            Shape::Circle => {
                let radius = units(2.6) as u32;
                backend.draw_circle(centre, radius, &fill, true)?;
                return backend.draw_circle(centre, radius, &stroke, false);
            }
            Shape::Square => &[(-2.3, -2.3), (2.3, -2.3), (2.3, 2.3), (-2.3, 2.3)],
            Shape::Diamond => &[(0.0, -3.3), (3.3, 0.0), (0.0, 3.3), (-3.3, 0.0)],
            Shape::Up => &[(0.0, -3.2), (2.8, 1.6), (-2.8, 1.6)],
            Shape::Down => &[(0.0, 3.2), (2.8, -1.6), (-2.8, -1.6)],
        };
        backend.fill_polygon(corners.iter().map(place), &fill)?;
        backend.draw_path(corners.iter().chain(&corners[..1]).map(place), &stroke)
    }
}

impl<'a, Coord> PointCollection<'a, Coord> for &'a Symbol<Coord> {
    type Point = &'a Coord;
    type IntoIter = Once<&'a Coord>;

    fn point_iter(self) -> Self::IntoIter {
        once(&self.at)
    }
}

impl<Coord> Drawable<SvgBackend> for Symbol<Coord> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut points: I,
        backend: &mut SvgBackend,
        _: (u32, u32),
    ) -> Written {
        points.try_for_each(|centre| self.draw_at(centre, backend))
    }
}
