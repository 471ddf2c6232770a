//! The density of a field, in the local coordinate of its domain.

use crate::formula::{Polynomial, Term};
use crate::geometry::Region;
use crate::number::ONE;
use crate::quadrature::{Analytic, Panels};
use crate::{Complex64, Formula, Result};
use std::sync::Arc;

type Function = Arc<dyn Fn(Complex64) -> Complex64 + Send + Sync>;

/// Panels this short resolve every polynomial that a field forms, and leave few targets so close
/// that a direct integral has to halve them.
const LONGEST_PANEL: f64 = 1.0 / 48.0;

/// A density as the user gave it.
pub(super) enum Given {
    One,
    Formula(Formula),
    Function(Function),
}

#[derive(Clone)]
pub(super) enum Density {
    Polynomial(Polynomial),
    Analytic(Function),
}

impl Density {
    /// Checks a density. Returns it with panels that resolve it, and its relative rounding error.
    pub fn new<'a>(given: &Given, region: &'a Region) -> Result<(Self, Panels<'a>, f64)> {
        let frame = region.frame;
        let polynomial = |polynomial| (Self::Polynomial(polynomial), Panels::new(region), 0.0);
        let analytic = |f: Function| {
            let Analytic { panels, profile, .. } = Analytic::test(region, f.as_ref())
                .map_err(|cause| cause.within("the density is refused"))?;
            let noise = profile.mean_noise / profile.mean.max(f64::MIN_POSITIVE);
            Ok::<_, crate::Error>((
                Self::Analytic(Arc::new(move |u| f(frame.world(u)))),
                panels,
                noise,
            ))
        };
        let (density, mut panels, noise) = match given {
            Given::One => polynomial(Polynomial::constant(ONE)),
            Given::Function(f) => analytic(f.clone())?,
            Given::Formula(formula) => match &formula.terms(frame, true)?[..] {
                [] => polynomial(Polynomial::default()),
                [Term { weight, factor: None, .. }] => polynomial(weight.clone()),
                terms => {
                    ensure!(
                        terms.iter().all(Term::is_analytic),
                        NotAnalytic,
                        "a density must be a polynomial in x and y, or analytic in z; fields are linear, so compute such parts one at a time"
                    );
                    let formula = formula.clone();
                    analytic(Arc::new(move |z| formula.evaluate(z)))?
                }
            },
        };
        panels.limit_length(LONGEST_PANEL);
        Ok((density, panels, noise))
    }

    /// W, with ∂W/∂ū equal to the density.
    pub fn antiderivative(&self) -> Function {
        match self.clone() {
            Self::Polynomial(polynomial) => {
                let data = polynomial.antiderivative();
                Arc::new(move |u| data.at(u))
            }
            Self::Analytic(f) => Arc::new(move |u| f(u) * u.conj()),
        }
    }
}
