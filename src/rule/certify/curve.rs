//! The boundary as curves that can be enclosed, at real and at complex parameters.
//!
//! They are built from the pieces as they were given, with every number taken as the double that it is, unless
//! it was [computed](Computed) from a formula.
//! Where rounding leaves a gap between two pieces, a straight line closes it.

use crate::error::Setting;
use crate::formula::Program;
use crate::geometry::{CurveFormula, PieceShape, Region};
use crate::numeric::interval::{Computed, Interval, Rectangle};
use crate::numeric::{modulus, place};
use crate::{Complex64, Loop, Piece, Result};

/// The narrowest range of parameters. Its ends and its middle are still exact.
const NARROWEST: f64 = 4.0 * f64::EPSILON;
/// A range of parameters this narrow is a point with its rounding.
const POINTLIKE: f64 = 1e-13;
/// The range of parameters over which a formula is bounded, in order to bound its curvature.
const CAUCHY_RADIUS: f64 = 1.0 / 32.0;
/// Parameters at which a formula is compared with its piece.
const COMPARISONS: u32 = 61;
/// The difference that they may have, in units of the piece's rounding.
const SAME_CURVE: f64 = 1e4;

enum CurveKind {
    Line([Rectangle; 2]),
    Arc {
        center: Rectangle,
        axes: [Rectangle; 2],
        start: f64,
        sweep: f64,
    },
    Cubic([Rectangle; 4]),
    /// The `program` at `start` + `width`·t, less the `origin`.
    Formula {
        program: Program,
        start: Interval,
        width: Interval,
        origin: Complex64,
    },
}

/// A curve for t from 0 to 1.
pub(super) struct EnclosedStretch {
    curve: CurveKind,
    /// 1 if the domain is on its left, and −1 if on its right.
    pub direction: i32,
}

/// The two halves of a range of parameters, unless it is too narrow.
pub(super) fn halves(range: Interval) -> Option<[Interval; 2]> {
    let middle = range.middle();
    (range.width() > NARROWEST)
        .then(|| [Interval::new(range.low, middle), Interval::new(middle, range.high)])
}

impl EnclosedStretch {
    pub const WHOLE: Interval = Interval::new(0.0, 1.0);

    /// The stretches of `loops`, as offsets from the centre of their `region`.
    pub fn all(loops: &[Loop], region: &Region) -> Result<Vec<Self>> {
        let mut all = vec![];
        for (one, ring) in loops.iter().zip(&region.rings) {
            let direction = if ring.was_given_forward() { 1 } else { -1 };
            let (pieces, computed) = (one.pieces(), one.computed.as_deref().unwrap_or_default());
            let stretch = |piece| Self::of_piece(piece, computed, direction, region);
            let stretches: Vec<Self> = pieces.iter().map(stretch).collect::<Result<_>>()?;
            for (k, next) in (0..pieces.len()).zip((1..pieces.len()).chain([0])) {
                let meet_exactly = pieces[k].has_exact_ends()
                    && pieces[next].has_exact_ends()
                    && pieces[k].point(1.0) == pieces[next].point(0.0);
                if !meet_exactly {
                    let ends =
                        [stretches[k].ends(direction)[1], stretches[next].ends(direction)[0]];
                    all.push(Self { curve: CurveKind::Line(ends), direction });
                }
            }
            all.extend(stretches);
        }
        Ok(all)
    }

    fn of_piece(
        piece: &Piece,
        computed: &[Computed],
        direction: i32,
        region: &Region,
    ) -> Result<Self> {
        let origin = region.frame.center;
        let enclose = |z: Complex64| Computed::enclose(computed, z);
        let offset = |z: Complex64| enclose(z) - origin;
        let curve = match piece.shape() {
            PieceShape::Line(ends) => CurveKind::Line(ends.map(offset)),
            &PieceShape::Arc { center, axes, start, sweep } => {
                CurveKind::Arc { center: offset(center), axes: axes.map(enclose), start, sweep }
            }
            PieceShape::Cubic(controls) => CurveKind::Cubic(controls.map(offset)),
            PieceShape::Curve(.., formula) => {
                Self::of_formula(piece, formula.as_deref(), computed, region)?
            }
        };
        Ok(Self { curve, direction: if piece.is_reversed() { -direction } else { direction } })
    }

    fn of_formula(
        piece: &Piece,
        formula: Option<&CurveFormula>,
        computed: &[Computed],
        region: &Region,
    ) -> Result<CurveKind> {
        let CurveFormula { text, parameters, range: [start, end] } = formula.ok_or_else(|| {
            error!(
                Invalid,
                at piece.point(0.0),
                "this domain cannot be certified: the curve through {} can only be sampled, as that of a closure, a shared library or {} can; give it as a formula, in YAML or by `with_formula`",
                place(piece.point(0.0)),
                Setting::Smooth
            )
        })?;
        let (names, values): (Vec<&str>, Vec<Computed>) = parameters
            .iter()
            .map(|(name, value)| (name.as_str(), Computed::among(computed, *value)))
            .unzip();
        let program = Program::parse(text, &[&["t"], &names[..]].concat())
            .map_err(|cause| cause.within("in the curve's formula"))?
            .bind(1, &values)
            .simplified();
        program.check_provable()?;
        let allowed = SAME_CURVE * region.rounding * region.frame.scale;
        for share in (0..=COMPARISONS).map(|k| f64::from(k) / f64::from(COMPARISONS)) {
            let point = piece.point(if piece.is_reversed() { 1.0 - share } else { share });
            ensure!(
                modulus(program.evaluate(&[(start + (end - start) * share).into()]) - point)
                    <= allowed,
                Geometry,
                at point,
                "the curve's formula misses its point {}; give the formula of the same curve, at the same parameters",
                place(point)
            );
        }
        let [start, end] = [start, end].map(|t| Computed::enclose(computed, t.into()).re);
        Ok(CurveKind::Formula { program, start, width: end - start, origin: region.frame.center })
    }

    /// As [`Program::trusted`], for its formula.
    pub fn trusted(&self) -> Option<&'static str> {
        match &self.curve {
            CurveKind::Formula { program, .. } => program.trusted(),
            _ => None,
        }
    }

    /// Its ends, in the order in which a loop that runs in this `direction` passes them.
    fn ends(&self, direction: i32) -> [Rectangle; 2] {
        let order = if self.direction == direction { [0.0, 1.0] } else { [1.0, 0.0] };
        order.map(|t| self.at(t.into()))
    }

    /// Encloses its points at real parameters. Stretches that meet give the same rectangle for their common end.
    pub fn at(&self, t: Interval) -> Rectangle {
        match &self.curve {
            CurveKind::Line([first, _]) | CurveKind::Cubic([first, ..]) if t == Interval::ZERO => {
                *first
            }
            CurveKind::Line([_, last]) | CurveKind::Cubic([.., last]) if t == Interval::ONE => {
                *last
            }
            CurveKind::Formula { program, start, width, origin } => {
                let enclose =
                    |t: Interval| program.enclose(&[(*width * t + *start).into()]) - *origin;
                let plain = enclose(t);
                if t.width() < POINTLIKE {
                    return plain;
                }
                // By the mean value theorem. In this form a rectangle shrinks with the curve's speed.
                let centred = enclose(t.middle().into()) + self.tangent(t) * (t - t.middle());
                if centred.is_bounded() { plain.intersection(centred) } else { plain }
            }
            _ => self.continued(t.into()).unwrap_or(Rectangle::ALL),
        }
    }

    /// Encloses z(t) on complex parameters that are their own mirror image, if it is analytic there.
    pub fn continued(&self, t: Rectangle) -> Option<Rectangle> {
        Some(match &self.curve {
            CurveKind::Line([a, b]) => *a + (*b - *a) * t,
            CurveKind::Arc { center, axes, start, sweep } => {
                let angle = t * *sweep + *start;
                *center + axes[0] * angle.cos() + axes[1] * angle.sin()
            }
            CurveKind::Cubic(controls) => {
                let middle = t.re.middle();
                let [a, b, c, d] = taylor(controls, middle);
                let step = t - middle;
                a + (b + (c + d * step) * step) * step
            }
            CurveKind::Formula { program, start, width, origin } => {
                let enclose =
                    |t: Rectangle| Some(program.continued(&[t * *width + *start])? - *origin);
                let plain = enclose(t)?;
                self.along_tangent(t, enclose).map_or(plain, |near| plain.intersection(near))
            }
        })
    }

    /// Encloses z(t) by its tangent at the middle of a small set of parameters, which is far sharper near a cusp.
    ///
    /// If z strays by at most M within the distance R, Cauchy's estimate bounds its Taylor remainder at
    /// the distance s·R by M·s²/(1 − s).
    fn along_tangent(
        &self,
        t: Rectangle,
        enclose: impl Fn(Rectangle) -> Option<Rectangle>,
    ) -> Option<Rectangle> {
        let middle = t.re.middle();
        let share = Some((t - middle).abs() / CAUCHY_RADIUS).filter(|share| share.high <= 0.5)?;
        let square =
            |radius: f64| Rectangle { re: Interval::within(radius), im: Interval::within(radius) };
        let point = self.at(middle.into());
        let strays = (enclose(square(CAUCHY_RADIUS) + middle)? - point).abs();
        let remainder = strays * share.square() / (Interval::ONE - share);
        let near = point + self.tangent(middle.into()) * (t - middle) + square(remainder.high);
        near.is_bounded().then_some(near)
    }

    /// A bound on |z′(t)|.
    pub fn speed(&self, t: Interval) -> f64 {
        self.tangent(t).abs().high
    }

    /// Encloses z′(t). It is unbounded where the curve may jump.
    fn tangent(&self, t: Interval) -> Rectangle {
        match &self.curve {
            CurveKind::Line([a, b]) => *b - *a,
            CurveKind::Arc { axes, start, sweep, .. } => {
                let angle = t * *sweep + *start;
                (axes[1] * angle.cos() - axes[0] * angle.sin()) * *sweep
            }
            CurveKind::Cubic(controls) => {
                let middle = t.middle();
                let [_, b, c, d] = taylor(controls, middle);
                let step = t - middle;
                b + (c * 2.0 + d * 3.0 * step) * step
            }
            CurveKind::Formula { program, start, width, .. } => {
                program.enclose_slope(*width * t + *start) * *width
            }
        }
    }
}

/// The Taylor coefficients of a Bézier curve about `t`. In this form a rectangle shrinks with the curve's speed.
fn taylor(&[a, b, c, d]: &[Rectangle; 4], t: f64) -> [Rectangle; 4] {
    let linear = (b - a) * 3.0;
    let quadratic = ((c - b) - (b - a)) * 3.0;
    let cubic = (d - a) - (c - b) * 3.0;
    [
        a + (linear + (quadratic + cubic * t) * t) * t,
        linear + (quadratic * 2.0 + cubic * 3.0 * t) * t,
        quadratic + cubic * 3.0 * t,
        cubic,
    ]
}
