//! B-splines and NURBS, as one Bézier curve for each span between knots.

use crate::input::pen::Pen;
use crate::numeric::largest;
use crate::{Complex64, Result};

/// The highest degree that CAD programs offer is 25.
const MAX_DEGREE: usize = 25;
/// The curve's speed varies as its weights do, and its points lose as many digits where it is fast.
const MAX_WEIGHT_RATIO: f64 = 1e4;

/// A point times its weight, and that weight.
#[derive(Clone, Copy)]
struct Homogeneous(Complex64, f64);

impl Homogeneous {
    fn toward(self, other: Self, share: f64) -> Self {
        Self(self.0 * (1.0 - share) + other.0 * share, self.1 * (1.0 - share) + other.1 * share)
    }

    fn point(self) -> Complex64 {
        self.0 / self.1
    }
}

pub(super) struct Nurbs {
    degree: usize,
    knots: Vec<f64>,
    controls: Vec<Homogeneous>,
}

impl Nurbs {
    /// No `weights` means that all are 1.
    pub fn new(
        degree: usize,
        knots: Vec<f64>,
        points: &[Complex64],
        weights: &[f64],
    ) -> Result<Self> {
        ensure!(
            (1..=MAX_DEGREE).contains(&degree)
                && points.len() > degree
                && knots.len() == points.len() + degree + 1
                && knots.is_sorted()
                && knots[degree] < knots[points.len()]
                && (weights.is_empty() || weights.len() == points.len())
                && weights.iter().all(|&weight| weight > 0.0),
            File,
            "its degree, knots, weights and control points do not agree; export the drawing again"
        );
        let is_balanced = |near: &[f64]| {
            let heaviest = largest(near.iter().copied());
            near.iter().all(|weight| heaviest <= MAX_WEIGHT_RATIO * weight)
        };
        ensure!(
            weights.windows(degree + 1).all(is_balanced),
            Limit,
            "its weights differ by more than the limit of {MAX_WEIGHT_RATIO} times within one span; rebuild the spline in your CAD program"
        );
        let is_rational = weights.iter().any(|&weight| weight != weights[0]);
        let weight = |k: usize| if is_rational { weights[k] } else { 1.0 };
        let controls =
            points.iter().enumerate().map(|(k, z)| Homogeneous(z * weight(k), weight(k))).collect();
        Ok(Self { degree, knots, controls })
    }

    /// The Bézier points of the span that starts at knot `span`. Point j is the spline's blossom at
    /// the span's end j times and at its start otherwise, by de Boor's recurrence.
    fn bezier(&self, span: usize) -> Vec<Homogeneous> {
        let first = span - self.degree;
        let blossom = |ends: usize| {
            let mut points = self.controls[first..=span].to_vec();
            for level in 1..=self.degree {
                let at = self.knots[span + usize::from(level <= ends)];
                for k in (level..=self.degree).rev() {
                    let (from, to) = (self.knots[first + k], self.knots[span + 1 + k - level]);
                    points[k] = points[k - 1].toward(points[k], (at - from) / (to - from));
                }
            }
            points[self.degree]
        };
        (0..=self.degree).map(blossom).collect()
    }

    pub fn draw(&self, pen: &mut Pen) {
        let is_polynomial = self.controls.iter().all(|control| control.1 == 1.0);
        let spans =
            (self.degree..self.controls.len()).filter(|&k| self.knots[k] < self.knots[k + 1]);
        for (count, span) in spans.enumerate() {
            let bezier = self.bezier(span);
            let points: Vec<Complex64> = bezier.iter().map(|control| control.point()).collect();
            // A knot that is repeated more often than the degree breaks the curve.
            if count == 0 || self.knots[span - self.degree] == self.knots[span] {
                pen.move_to(points[0]);
            }
            match points[1..] {
                [end] => pen.line_to(end),
                [control, end] if is_polynomial => pen.quadratic_to(control, end),
                [first, second, end] if is_polynomial => pen.cubic_to(first, second, end),
                _ => {
                    // Measured from its start, the curve is free of the rounding of far coordinates.
                    let origin = points[0];
                    let near = |(z, control): (&Complex64, &Homogeneous)| {
                        Homogeneous((z - origin) * control.1, control.1)
                    };
                    let bezier: Vec<Homogeneous> = points.iter().zip(&bezier).map(near).collect();
                    pen.follow(move |t| {
                        let (point, tangent) = rational(&bezier, t);
                        (origin + point, tangent)
                    });
                }
            }
        }
    }
}

/// The point and tangent of a rational Bézier curve, by de Casteljau's steps.
fn rational(controls: &[Homogeneous], t: f64) -> (Complex64, Complex64) {
    let degree = controls.len() - 1;
    let mut points = [controls[0]; MAX_DEGREE + 1];
    points[..=degree].copy_from_slice(controls);
    for last in (2..=degree).rev() {
        for k in 0..last {
            points[k] = points[k].toward(points[k + 1], t);
        }
    }
    let (before, after) = (points[0], points[1]);
    let here = before.toward(after, t);
    let speed = degree as f64 * before.1 * after.1 / (here.1 * here.1);
    (here.point(), (after.point() - before.point()) * speed)
}
