//! Smooth pieces of a boundary.

use super::Frame;
use crate::Complex64;
use crate::numeric::{I, max_norm};
use std::sync::Arc;

type Curve = Arc<dyn Fn(f64) -> (Complex64, Complex64) + Send + Sync>;

/// A smooth curve z(t) for t from 0 to 1.
#[derive(Clone)]
pub struct Piece {
    shape: PieceShape,
    reversed: bool,
}

/// A function's curve as a formula in t, which runs over `range`.
pub(crate) struct CurveFormula {
    pub text: String,
    pub parameters: Vec<(String, Complex64)>,
    pub range: [f64; 2],
}

#[derive(Clone)]
pub(crate) enum PieceShape {
    Line([Complex64; 2]),
    /// center + axes[0]·cos θ + axes[1]·sin θ
    Arc {
        center: Complex64,
        axes: [Complex64; 2],
        start: f64,
        sweep: f64,
    },
    Cubic([Complex64; 4]),
    /// A function's curve, as seen from a frame.
    Curve(Curve, Frame, Option<Arc<CurveFormula>>),
}

impl std::fmt::Debug for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Piece({} to {})", self.point(0.0), self.point(1.0))
    }
}

impl Piece {
    fn new(shape: PieceShape) -> Self {
        Self { shape, reversed: false }
    }

    /// A straight edge.
    pub fn line(from: Complex64, to: Complex64) -> Self {
        Self::new(PieceShape::Line([from, to]))
    }

    /// A circular arc from the angle `start` through `sweep` radians, anticlockwise if positive.
    pub fn arc(center: Complex64, radius: f64, start: f64, sweep: f64) -> Self {
        Self::elliptic_arc(center, [radius.into(), I * radius], start, sweep)
    }

    /// center + axes[0]·cos θ + axes[1]·sin θ, for θ from `start` through `sweep`.
    pub(crate) fn elliptic_arc(
        center: Complex64,
        axes: [Complex64; 2],
        start: f64,
        sweep: f64,
    ) -> Self {
        Self::new(PieceShape::Arc { center, axes, start, sweep })
    }

    /// The cubic Bézier curve with these control points.
    pub fn cubic(controls: [Complex64; 4]) -> Self {
        Self::new(PieceShape::Cubic(controls))
    }

    /// Any smooth curve, from a function that gives z(t) and z′(t) for t from 0 to 1.
    pub fn curve(curve: impl Fn(f64) -> (Complex64, Complex64) + Send + Sync + 'static) -> Self {
        Self::new(PieceShape::Curve(Arc::new(curve), Frame::WORLD, None))
    }

    /// Says that a [`curve`](Self::curve) is also the formula `text` in t and the named `parameters`,
    /// with t running over `range`. A [certificate](crate::Cubature::certify) can then enclose it.
    /// Lines, arcs and cubics need none.
    #[must_use]
    pub fn with_formula(
        mut self,
        text: &str,
        parameters: &[(&str, Complex64)],
        range: [f64; 2],
    ) -> Self {
        if let PieceShape::Curve(.., formula) = &mut self.shape {
            let parameters = parameters.iter().map(|&(name, value)| (name.into(), value)).collect();
            let range = if self.reversed { [range[1], range[0]] } else { range };
            *formula = Some(Arc::new(CurveFormula { text: text.into(), parameters, range }));
        }
        self
    }

    /// Its shape, which runs the other way if it [is reversed](Self::is_reversed).
    pub(crate) fn shape(&self) -> &PieceShape {
        &self.shape
    }

    pub(crate) fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// Whether its ends are given numbers, and not computed.
    pub(crate) fn has_exact_ends(&self) -> bool {
        matches!(self.shape, PieceShape::Line(_) | PieceShape::Cubic(_))
    }

    /// The point z(t) and the tangent z′(t).
    pub fn at(&self, t: f64) -> (Complex64, Complex64) {
        let t = if self.reversed { 1.0 - t } else { t };
        let (point, tangent) = match &self.shape {
            // Measured from the nearer end, so that both ends are exact.
            PieceShape::Line([a, b]) => {
                (if t < 0.5 { a + (b - a) * t } else { b - (b - a) * (1.0 - t) }, b - a)
            }
            PieceShape::Arc { center, axes, start, sweep } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                (center + axes[0] * cos + axes[1] * sin, (axes[1] * cos - axes[0] * sin) * sweep)
            }
            PieceShape::Cubic([a, b, c, d]) => {
                let s = 1.0 - t;
                let point = a * (s * s * s)
                    + b * (3.0 * s * s * t)
                    + c * (3.0 * s * t * t)
                    + d * (t * t * t);
                (point, ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t)) * 3.0)
            }
            PieceShape::Curve(curve, frame, _) => {
                let (point, tangent) = curve(t);
                (frame.local(point), tangent / frame.scale)
            }
        };
        (point, if self.reversed { -tangent } else { tangent })
    }

    pub(crate) fn point(&self, t: f64) -> Complex64 {
        self.at(t).0
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(self.shape, PieceShape::Line(_))
    }

    /// Whether point and tangent come from a user's function, and so need checking.
    pub(crate) fn is_opaque(&self) -> bool {
        matches!(self.shape, PieceShape::Curve(..))
    }

    /// Points that show roughly how far the piece reaches.
    pub(crate) fn samples(&self) -> impl Iterator<Item = Complex64> {
        let steps = match self.shape {
            PieceShape::Line(_) => 1,
            PieceShape::Arc { .. } | PieceShape::Cubic(_) => 8,
            PieceShape::Curve(..) => 61,
        };
        (0..=steps).map(move |k| self.point(f64::from(k) / f64::from(steps)))
    }

    pub(crate) fn reverse(&mut self) {
        self.reversed = !self.reversed;
    }

    /// The same piece in a frame's coordinates. Lines, arcs and cubics move by their control points,
    /// which leaves them free of the rounding that their distance from the origin would cause.
    pub(super) fn seen_from(&self, frame: Frame) -> Self {
        let shape = match &self.shape {
            PieceShape::Line(ends) => PieceShape::Line(ends.map(|z| frame.local(z))),
            &PieceShape::Arc { center, axes, start, sweep } => PieceShape::Arc {
                center: frame.local(center),
                axes: axes.map(|z| z / frame.scale),
                start,
                sweep,
            },
            PieceShape::Cubic(controls) => PieceShape::Cubic(controls.map(|z| frame.local(z))),
            PieceShape::Curve(curve, old, _) => PieceShape::Curve(
                curve.clone(),
                Frame { center: old.world(frame.center), scale: old.scale * frame.scale },
                None,
            ),
        };
        Self { shape, ..*self }
    }

    /// About how far rounding puts a computed point off the curve.
    pub(crate) fn rounding(&self) -> f64 {
        match &self.shape {
            PieceShape::Line(ends) => f64::EPSILON * max_norm(ends),
            PieceShape::Arc { center, axes, .. } => f64::EPSILON * (center.norm() + max_norm(axes)),
            PieceShape::Cubic(controls) => f64::EPSILON * max_norm(controls),
            PieceShape::Curve(_, frame, _) => frame.rounding(),
        }
    }

    /// The same for x and for y apart. Across a slender shape that lies along an axis, it is far less.
    pub(crate) fn rounding_by_axis(&self) -> Complex64 {
        let sizes = |z: Complex64| Complex64::new(z.re.abs(), z.im.abs());
        let reach = || super::bounds(self.samples().map(sizes)).1;
        let size = match &self.shape {
            PieceShape::Line(_) => reach() / 2.0,
            PieceShape::Cubic(_) => reach(),
            &PieceShape::Arc { center, axes, .. } => {
                sizes(center) + sizes(axes[0]) + sizes(axes[1])
            }
            PieceShape::Curve(_, frame, _) => sizes(frame.center) / frame.scale + reach(),
        };
        size * f64::EPSILON
    }
}

#[cfg(feature = "input")]
impl Piece {
    /// The stretch between two parameters, which runs backward if `from` is the greater.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let (from, to) = if self.reversed { (1.0 - from, 1.0 - to) } else { (from, to) };
        let forward = Self::new(self.shape.clone());
        if (to - from).abs() == 1.0 {
            return Self { reversed: from > to, ..forward };
        }
        let width = to - from;
        let ((first, leaving), (last, arriving)) = (forward.at(from), forward.at(to));
        match self.shape {
            PieceShape::Line(_) => Self::line(first, last),
            PieceShape::Arc { center, axes, start, sweep } => {
                Self::elliptic_arc(center, axes, start + sweep * from, sweep * width)
            }
            PieceShape::Cubic(_) => {
                let third = width / 3.0;
                Self::cubic([first, first + leaving * third, last - arriving * third, last])
            }
            PieceShape::Curve(..) => Self::curve(move |t| {
                let (point, tangent) = forward.at(from + width * t);
                (point, tangent * width)
            }),
        }
    }

    /// The piece bent a little so that it ends at `end`, in one part or two.
    pub(super) fn ending_at(&self, end: Complex64) -> Vec<Self> {
        let (first, last) = (self.point(0.0), self.point(1.0));
        let shift = end - last;
        let shape = match self.shape {
            PieceShape::Line(_) => return vec![Self::line(first, end)],
            // An arc is turned and scaled about its start, which would magnify the shift of a long one.
            PieceShape::Arc { sweep, .. } if sweep.abs() > std::f64::consts::PI * 1.5 => {
                return [vec![self.part(0.0, 0.5)], self.part(0.5, 1.0).ending_at(end)].concat();
            }
            PieceShape::Arc { center, axes, start, sweep } => {
                let factor = shift / (last - first);
                let center = center + (center - first) * factor;
                PieceShape::Arc {
                    center,
                    axes: axes.map(|axis| axis + axis * factor),
                    start,
                    sweep,
                }
            }
            PieceShape::Cubic([a, b, c, d]) if self.reversed => {
                PieceShape::Cubic([end, b + (end - a), c, d])
            }
            PieceShape::Cubic([a, b, c, _]) => PieceShape::Cubic([a, b, c + shift, end]),
            PieceShape::Curve(..) => {
                let unbent = self.clone();
                return vec![Self::curve(move |t| {
                    let (point, tangent) = unbent.at(t);
                    (point + shift * t, tangent + shift)
                })];
            }
        };
        vec![Self { shape, ..*self }]
    }
}
