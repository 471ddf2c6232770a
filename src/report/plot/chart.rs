//! What the charts of subplots and of colour bars have in common.

use super::axis::ChartAxis;
use super::{Backend, Colour, Series, fine};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

/// The least distance between labels, one above the other.
pub(super) const LABEL_HEIGHT: f64 = 26.0;
pub(super) const TICK: f64 = 4.0;

pub(super) type Chart<'a, 'b> =
    ChartContext<'a, Backend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub(super) fn axis_style() -> ShapeStyle {
    Colour::Black.rgb().stroke_width(fine(0.8))
}

/// The stretches of a series that are in view, in plotters' coordinates. It would move the rest
/// onto the frame.
pub(super) fn in_view(series: &Series, [x, y]: [&ChartAxis; 2]) -> Vec<Vec<(f64, f64)>> {
    let stretches = |run: &Vec<(f64, f64)>| {
        let places: Vec<_> = run.iter().map(|&(u, v)| x.place(u).zip(y.place(v))).collect();
        let visible = places.split(Option::is_none).filter(|stretch| !stretch.is_empty());
        visible.map(|stretch| stretch.iter().flatten().copied().collect()).collect::<Vec<_>>()
    };
    series.0.iter().flat_map(stretches).collect()
}
