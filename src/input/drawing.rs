//! What a reader makes of a file: shapes with fill rules, which may touch and overlap.

use crate::{Complex64, Loop};

pub(super) enum Ring {
    /// Listed vertices, which may be smoothed.
    Points(Vec<Complex64>),
    Curve(Loop),
}

impl Ring {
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

/// The body that a shape is part of.
#[derive(Clone, Copy)]
pub(super) struct Body {
    /// The same for all its shapes, which follow one another.
    pub number: usize,
    pub factor: f64,
}

pub(super) struct Shape {
    pub rings: Vec<Ring>,
    pub rule: FillRule,
    pub paint: Option<Paint>,
    /// Whether its edges can be seen against its own paint.
    pub shows_edges: bool,
    /// Known only when bodies were asked for.
    pub body: Option<Body>,
}

impl Shape {
    pub fn new(rings: Vec<Ring>, rule: FillRule) -> Self {
        Self { rings, rule, paint: None, shows_edges: false, body: None }
    }
}

#[derive(Default)]
pub(super) struct Drawing {
    pub shapes: Vec<Shape>,
    /// What the file calls the two coordinates, in lower case.
    pub axes: Option<[String; 2]>,
    /// The numbers in GMT's segment headers.
    pub headers: Vec<f64>,
    /// Whether the numbers were written as angles.
    pub is_in_degrees: bool,
}

impl From<Vec<Shape>> for Drawing {
    fn from(shapes: Vec<Shape>) -> Self {
        Self { shapes, ..Self::default() }
    }
}
