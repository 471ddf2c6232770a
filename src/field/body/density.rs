//! The density of a field, in the local coordinate of its domain.

use crate::formula::{Polynomial, Term};
use crate::geometry::Region;
use crate::kernel::computed::{Batches, Potential};
use crate::numeric::ONE;
use crate::quadrature::{Analytic, Panels};
use crate::{Complex64, ErrorKind, Formula, Result};
use std::sync::Arc;

pub(super) type Function = Arc<dyn Fn(Complex64) -> Complex64 + Send + Sync>;

/// Panels this short resolve every polynomial that a field forms, and leave few targets so close
/// that a direct integral has to halve them.
const LONGEST_PANEL: f64 = 1.0 / 48.0;

/// A density as the user gave it.
pub(in crate::field) enum Given {
    One,
    Formula(Formula),
    Analytic(Function),
    Smooth(Batches),
}

#[derive(Clone)]
pub(super) enum Density {
    Polynomial(Polynomial),
    Analytic(Function),
    /// Any other, by its computed antiderivatives.
    Smooth(Arc<Potential>),
}

/// A density that has passed its checks.
pub(super) struct Checked<'a> {
    pub density: Density,
    /// Panels that resolve it.
    pub panels: Panels<'a>,
    /// Its relative error.
    pub noise: f64,
}

impl Given {
    /// Its value, if it is the same everywhere.
    pub fn constant(&self) -> Option<Complex64> {
        match self {
            Self::One => Some(ONE),
            Self::Formula(formula) => {
                let is_constant = formula.simplified().arithmetic()?.degree() == 0;
                Some(formula.evaluate(Complex64::ZERO))
                    .filter(|value| is_constant && value.is_finite())
            }
            _ => None,
        }
    }
}

impl<'a> Checked<'a> {
    pub fn new(given: &Given, region: &'a Region) -> Result<Self> {
        let mut checked = match given {
            Given::One => Self::polynomial(region, Polynomial::constant(ONE)),
            Given::Formula(formula) => Self::formula(region, formula)?,
            Given::Analytic(f) => Self::analytic(region, f.clone())?,
            Given::Smooth(f) => Self::smooth(region, Potential::new(region, f))?,
        };
        checked.panels.limit_length(LONGEST_PANEL);
        Ok(checked)
    }

    fn formula(region: &'a Region, formula: &Formula) -> Result<Self> {
        match formula.terms(region.frame, true).as_deref() {
            Ok([]) => Ok(Self::polynomial(region, Polynomial::default())),
            Ok([Term { weight, factor: None, .. }]) => Ok(Self::polynomial(region, weight.clone())),
            Ok(terms) if terms.iter().all(Term::is_analytic) => {
                let formula = formula.clone();
                Self::analytic(region, Arc::new(move |z| formula.evaluate(z)))
            }
            Err(cause) if !matches!(cause.kind(), ErrorKind::NotAnalytic | ErrorKind::Limit) => {
                Err(cause.clone())
            }
            _ => Self::smooth(region, Potential::of_formula(region, formula)),
        }
    }

    fn polynomial(region: &'a Region, polynomial: Polynomial) -> Self {
        Self { density: Density::Polynomial(polynomial), panels: Panels::new(region), noise: 0.0 }
    }

    fn analytic(region: &'a Region, f: Function) -> Result<Self> {
        let frame = region.frame;
        let Analytic { panels, profile, .. } = Analytic::test(region, f.as_ref())
            .map_err(|cause| cause.within("the density is refused"))?;
        Ok(Self {
            density: Density::Analytic(Arc::new(move |u| f(frame.world(u)))),
            panels,
            noise: profile.mean_noise / profile.mean.max(f64::MIN_POSITIVE),
        })
    }

    fn smooth(region: &'a Region, potential: Result<Potential>) -> Result<Self> {
        let potential = potential.map_err(|cause| error!(Invalid, "the density is refused: {cause}. Fields add up, so split the domain there; or take one target at a time, by integrating the density with the kernel log:target=… or cauchy:target=…").explaining(cause))?;
        let mut panels = Panels::new(region);
        panels.limit_length(LONGEST_PANEL);
        // Together they show every feature of the density, so U and V are then resolved too.
        panels.resolve(region.rounding, &|node| potential.antiderivative(node.z))?;
        if !potential.is_real {
            panels.resolve(region.rounding, &|node| potential.of_conjugate(node.z))?;
        }
        Ok(Self { noise: potential.error, density: Density::Smooth(Arc::new(potential)), panels })
    }
}

impl Density {
    /// W, with ∂W/∂ū equal to the density.
    pub fn antiderivative(&self) -> Function {
        match self.clone() {
            Self::Polynomial(polynomial) => {
                let data = polynomial.antiderivative();
                Arc::new(move |u| data.at(u))
            }
            Self::Analytic(f) => Arc::new(move |u| f(u) * u.conj()),
            Self::Smooth(potential) => Arc::new(move |u| potential.antiderivative(u)),
        }
    }

    /// The antiderivative of the density's conjugate, unless that needs a primitive of an analytic function.
    pub fn of_conjugate(&self) -> Option<Function> {
        match self.clone() {
            Self::Polynomial(f) => Some(Self::Polynomial(f.conj()).antiderivative()),
            Self::Smooth(potential) => Some(Arc::new(move |u| potential.of_conjugate(u))),
            Self::Analytic(_) => None,
        }
    }

    /// ∂W/∂u, and ∂W/∂ū, which is the density.
    pub fn slopes(&self) -> Arc<dyn Fn(Complex64) -> [Complex64; 2] + Send + Sync> {
        match self.clone() {
            Self::Polynomial(f) => {
                let slope = f.antiderivative().derivative();
                Arc::new(move |u| [slope.at(u), f.at(u)])
            }
            Self::Analytic(f) => Arc::new(move |u| [derivative(&f, u) * u.conj(), f(u)]),
            Self::Smooth(potential) => Arc::new(move |u| potential.slopes(u)),
        }
    }

    pub fn is_real(&self) -> bool {
        match self {
            Self::Polynomial(f) => f.plus(&f.conj().scaled(-ONE)).is_zero(),
            Self::Analytic(_) => false,
            Self::Smooth(potential) => potential.is_real,
        }
    }
}

/// f′(u) by Cauchy's formula, on the widest circle on which half the points give nearly the same.
fn derivative(f: &Function, u: Complex64) -> Complex64 {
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
