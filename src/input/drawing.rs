//! What a reader makes of a file: shapes with fill rules, which may touch and overlap.

use super::reading::Remarks;
use crate::{Complex64, Loop};
use std::sync::OnceLock;

#[derive(Clone)]
pub(super) enum DrawnRing {
    /// Listed vertices, which may be smoothed.
    Points(Vec<Complex64>),
    Curve(Loop),
}

impl DrawnRing {
    pub fn points(&self) -> Option<&[Complex64]> {
        match self {
            Self::Points(points) => Some(points),
            Self::Curve(_) => None,
        }
    }

    pub fn vertices(&self) -> usize {
        match self {
            Self::Points(points) => {
                points.len() - usize::from(points.len() > 1 && points.first() == points.last())
            }
            Self::Curve(curve) => curve.pieces().len(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FillRule {
    EvenOdd,
    NonZero,
    /// The first ring is the outside and the others are holes in it. No ring may cross itself.
    ShellAndHoles,
    /// A ring that lies wholly within another is a hole in it. No ring may cross itself.
    Nested,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Paint {
    /// The colour of the page, with which drawings rub things out.
    White,
    Other(String),
}

#[derive(Clone)]
pub(super) struct Shape {
    pub rings: Vec<DrawnRing>,
    pub rule: FillRule,
    pub paint: Option<Paint>,
    /// Whether its edges can be seen against its own paint.
    pub shows_edges: bool,
    /// What it fills by itself, if a doubt has needed its area. That is kept for the domain.
    pub filled: OnceLock<Box<(Filled, Remarks)>>,
}

impl Shape {
    pub fn new(rings: Vec<DrawnRing>, rule: FillRule) -> Self {
        Self { rings, rule, paint: None, shows_edges: false, filled: OnceLock::new() }
    }

    /// The shape of unmarked `loops`, each of which is a list of points.
    pub fn of_loops(loops: impl IntoIterator<Item = Vec<Complex64>>) -> Self {
        Self::new(loops.into_iter().map(DrawnRing::Points).collect(), FillRule::Nested)
    }
}

/// The union of some shapes.
#[derive(Clone)]
pub(super) struct Filled {
    pub loops: Vec<Loop>,
    pub area: f64,
    /// Whether some shapes, or some unmarked loops, lie on one another.
    pub is_stacked: bool,
}

/// The points of some `shapes` that are nothing but one polygon.
pub(super) fn lone_polygon(shapes: &[Shape]) -> Option<&[Complex64]> {
    match shapes {
        [Shape { rings, .. }] if rings.len() == 1 => rings[0].points(),
        _ => None,
    }
}
