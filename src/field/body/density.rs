//! The density of a field, in the local coordinate of its domain.

use crate::formula::{Polynomial, Term};
use crate::geometry::Region;
use crate::kernel::computed::{Batched, Potential, Tile, Tiled};
use crate::numeric::ONE;
use crate::quadrature::{Analytic, Node, Panels};
use crate::{Complex64, ErrorKind, Formula, Frame, Result};
use std::sync::Arc;

pub(super) type PointFunction = Arc<dyn Fn(Complex64) -> Complex64 + Send + Sync>;

/// Panels this short show every feature of a Fourier series, and leave few targets so close
/// that a direct integral has to halve them.
const SHORT_PANEL: f64 = 1.0 / 48.0;

/// A density as the user gave it.
pub(in crate::field) enum Given {
    Constant(Complex64),
    Formula(Formula),
    Analytic(PointFunction),
    Smooth(Batched),
}

pub(in crate::field) enum Density {
    One,
    Polynomial(Polynomial),
    /// With its relative error.
    Analytic {
        f: PointFunction,
        noise: f64,
    },
    /// An interpolant on the box around the body, and the body's frame.
    Tiled(Box<Tiled>, Frame),
    /// Any other, by a Fourier series.
    Smooth(Arc<Potential>),
}

impl Given {
    pub fn of_formula(formula: &Formula) -> Self {
        let is_constant = formula.simplified().arithmetic().is_some_and(|one| one.degree() == 0);
        let value = Some(formula.evaluate(Complex64::ZERO))
            .filter(|value| is_constant && value.is_finite());
        value.map_or_else(|| Self::Formula(formula.clone()), Self::Constant)
    }

    /// The density on a `region`, once it has passed its checks. A constant is left to the body's unit.
    pub fn on(&self, region: &Region) -> Result<Density> {
        let analytic = |f: PointFunction| {
            let Analytic { profile, .. } = Analytic::test(region, f.as_ref())
                .map_err(|cause| cause.within("the density is refused"))?;
            let (frame, noise) =
                (region.frame, profile.mean_noise / profile.mean.max(f64::MIN_POSITIVE));
            Ok(Density::Analytic { f: Arc::new(move |u| f(frame.world(u))), noise })
        };
        let potential = match self {
            Self::Constant(_) => return Ok(Density::One),
            Self::Analytic(f) => return analytic(f.clone()),
            Self::Smooth(f) => Potential::new(region, f),
            Self::Formula(formula) => match formula.terms(region.frame, true).as_deref() {
                Ok([]) => return Ok(Density::Polynomial(Polynomial::default())),
                Ok([Term { weight, factor: None, .. }]) => {
                    return Ok(Density::Polynomial(weight.clone()));
                }
                Ok(terms) if terms.iter().all(Term::is_analytic) => {
                    let formula = formula.clone();
                    return analytic(Arc::new(move |z| formula.evaluate(z)));
                }
                Err(cause)
                    if !matches!(cause.kind(), ErrorKind::NotAnalytic | ErrorKind::Limit) =>
                {
                    return Err(cause.clone());
                }
                _ => Potential::of_formula(region, formula),
            },
        };
        let potential = potential.map_err(|cause| error!(Invalid, "the density is refused: {cause}. Fields add up, so split the domain there; or take one target at a time, by integrating the density with the kernel log:target=… or cauchy:target=…").explaining(cause))?;
        Ok(Density::Smooth(Arc::new(potential)))
    }
}

fn of_polynomial(polynomial: Polynomial) -> PointFunction {
    Arc::new(move |u| polynomial.at(u))
}

fn of_tile(tile: Tile) -> PointFunction {
    Arc::new(move |u| tile.at(u))
}

fn of_series(series: &Arc<Potential>, at: fn(&Potential, Complex64) -> Complex64) -> PointFunction {
    let series = series.clone();
    Arc::new(move |u| at(&series, u))
}

impl Density {
    /// The interpolant that it is, if it is one.
    pub(super) fn tile(&self) -> Option<Tile> {
        let Self::Tiled(tiled, frame) = self else { return None };
        Some(tiled.tile.seen_from(*frame))
    }

    /// Panels that resolve it, and are short if they are `for_many` targets.
    pub(super) fn panels<'a>(&self, region: &'a Region, for_many: bool) -> Result<Panels<'a>> {
        let mut panels = Panels::new(region);
        let (functions, rounding) = match self {
            Self::Analytic { f, .. } => (vec![f.clone()], region.point_rounding()),
            // Together they show every feature of the density, so U is then resolved too.
            _ => (
                [self.antiderivative()]
                    .into_iter()
                    .chain(self.of_conjugate().filter(|_| !self.is_real()))
                    .collect(),
                region.rounding,
            ),
        };
        if for_many {
            panels.limit_length(SHORT_PANEL);
        }
        if !(for_many && matches!(self, Self::One | Self::Polynomial(_))) {
            functions
                .iter()
                .try_for_each(|g| panels.resolve(rounding, &|node: &Node| g(node.z)).map(drop))?;
        }
        Ok(panels)
    }

    /// Its error, where it reaches this `size`.
    pub(super) fn error(&self, size: f64) -> f64 {
        match self {
            Self::One | Self::Polynomial(_) => 0.0,
            Self::Analytic { noise, .. } => noise * size,
            Self::Tiled(tiled, _) => tiled.error,
            Self::Smooth(series) => series.error * size,
        }
    }

    /// The same for its antiderivative.
    pub(super) fn error_of_antiderivative(&self, size: f64) -> f64 {
        match self {
            Self::Tiled(tiled, frame) => tiled.error * tiled.tile.thickness() / frame.scale,
            _ => self.error(size),
        }
    }

    /// W, with ∂W/∂ū equal to the density.
    pub(super) fn antiderivative(&self) -> PointFunction {
        match self {
            Self::One => Arc::new(|u| u.conj()),
            Self::Polynomial(f) => of_polynomial(f.antiderivative()),
            Self::Analytic { f, .. } => {
                let f = f.clone();
                Arc::new(move |u| f(u) * u.conj())
            }
            Self::Tiled(tiled, frame) => of_tile(tiled.tile.seen_from(*frame).antiderivative()),
            Self::Smooth(series) => of_series(series, Potential::antiderivative),
        }
    }

    /// The antiderivative of the density's conjugate, unless that needs a primitive of an analytic function.
    pub(super) fn of_conjugate(&self) -> Option<PointFunction> {
        Some(match self {
            Self::One => self.antiderivative(),
            Self::Polynomial(f) => of_polynomial(f.conj().antiderivative()),
            Self::Analytic { .. } => return None,
            Self::Tiled(..) => of_tile(self.tile()?.map(|c| c.conj()).antiderivative()),
            Self::Smooth(series) => of_series(series, Potential::of_conjugate),
        })
    }

    /// U with ΔU = 4·∂²U/∂u∂ū equal to the density, then 4·∂U/∂u and 4·∂Ū/∂u, unless it is analytic. U is real if the density is.
    pub(super) fn potential(&self) -> Option<[PointFunction; 3]> {
        let potential: PointFunction = match self {
            Self::One => Arc::new(|u| (u.norm_sqr() / 4.0).into()),
            Self::Polynomial(f) => {
                of_polynomial(f.antiderivative().conj().antiderivative().conj().scaled(ONE / 4.0))
            }
            Self::Analytic { .. } => return None,
            Self::Tiled(..) => {
                let is_real = self.is_real();
                let conjugate = self.tile()?.antiderivative().map(|c| c.conj()).antiderivative();
                let whole = conjugate.map(|c| if is_real { c.re.into() } else { c.conj() });
                let slopes = [whole.derivative(), whole.map(|c| c.conj()).derivative()];
                let [own, of_conjugate] = slopes.map(of_tile);
                return Some([of_tile(whole.map(|c| c / 4.0)), own, of_conjugate]);
            }
            Self::Smooth(series) => of_series(series, Potential::value),
        };
        Some([potential, self.antiderivative(), self.of_conjugate()?])
    }

    /// ∂W/∂u, and ∂W/∂ū, which is the density.
    pub(super) fn slopes(&self) -> [PointFunction; 2] {
        match self {
            Self::One => [Arc::new(|_| Complex64::ZERO), Arc::new(|_| ONE)],
            Self::Polynomial(f) => [f.antiderivative().derivative(), f.clone()].map(of_polynomial),
            Self::Analytic { f, .. } => {
                let own = f.clone();
                [Arc::new(move |u| derivative(&own, u) * u.conj()), f.clone()]
            }
            Self::Tiled(tiled, frame) => {
                let tile = tiled.tile.seen_from(*frame);
                [tile.antiderivative().derivative(), tile].map(of_tile)
            }
            Self::Smooth(series) => {
                [of_series(series, Potential::slope), of_series(series, Potential::weight)]
            }
        }
    }

    pub fn is_real(&self) -> bool {
        match self {
            Self::One => true,
            Self::Polynomial(f) => f.plus(&f.conj().scaled(-ONE)).is_zero(),
            Self::Analytic { .. } => false,
            Self::Tiled(tiled, _) => tiled.tile.is_real(),
            Self::Smooth(series) => series.is_real,
        }
    }
}

/// f′(u) by Cauchy's formula, on the widest circle on which half the points give nearly the same.
fn derivative(f: &PointFunction, u: Complex64) -> Complex64 {
    const POINTS: usize = 16;
    /// The whole circle has about the square of the error of its half.
    const AGREED: f64 = 1e-8;
    let on_circle = |radius: f64| {
        let (mut halves, mut size) = ([Complex64::ZERO; 2], 0.0);
        for k in 0..POINTS {
            let step =
                Complex64::from_polar(radius, std::f64::consts::TAU * k as f64 / POINTS as f64);
            let term = f(u + step) / step / POINTS as f64;
            halves[k % 2] += term;
            size += term.l1_norm();
        }
        ((halves[0] - halves[1]).l1_norm() <= AGREED * size).then(|| halves[0] + halves[1])
    };
    (2..24).find_map(|k| on_circle(0.25_f64.powi(k))).unwrap_or(f64::NAN.into())
}
