//! Kernels that are given by their weight alone.

use super::Antiderivative;
use crate::formula::Program;
use crate::geometry::Region;
use crate::kernel::computed::{Batched, Potential, RadialIntegral, largest_rounding};
use crate::numeric::{modulus, place};
use crate::quadrature::radial::RadialProfile;
use crate::{Boundary, Complex64, Formula, Frame, Result};
use std::sync::Arc;

/// A kernel whose antiderivative W is computed, for each domain that it is used on.
///
/// The weight must be smooth on the domain and up to 4% of its width beyond, or else be radial. One
/// that is not resolved is refused when a rule is fitted. A closure can only be sampled, so a peak
/// narrower than 1% of the domain may go unnoticed; in a formula it cannot.
///
/// ```
/// use aaa_cubature::{Complex64, Cubature, Weight, domains::Disk};
/// use std::f64::consts::{E, PI};
///
/// let disk = Disk::default();
/// let gaussian = Weight::new(|x, y| (-x * x - y * y).exp());
/// let rule = Cubature::on(&disk).kernel(&gaussian).fit()?;
/// assert!((rule.integrate(|z| z.exp()) - PI * (1.0 - 1.0 / E)).norm() < 1e-12);
///
/// let plate = Weight::radial(Complex64::ZERO, |r| 1.0 / r);
/// let rule = Cubature::on(&disk).kernel(&plate).fit()?;
/// assert!((rule.integrate(|z| z.exp()) - 2.0 * PI).norm() < 1e-12);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
///
/// Its own [`antiderivative`](Antiderivative::antiderivative) is NaN. To evaluate W, or to compute it
/// once for many fits, take the kernel that [`for_domain`](Antiderivative::for_domain) returns.
#[derive(Clone)]
pub struct Weight {
    function: Batched,
    formula: Option<Formula>,
    radial: Option<RadialWeight>,
    singular_points: Vec<Complex64>,
}

#[derive(Clone)]
struct RadialWeight {
    center: Complex64,
    profile: OwnProfile,
}

#[derive(Clone)]
enum OwnProfile {
    /// A program in x.
    Formula(Program),
    Function(Arc<dyn Fn(f64) -> Complex64 + Send + Sync>),
}

impl Weight {
    /// The smooth weight `weight`(x, y), real or complex.
    pub fn new<T: Into<Complex64>>(weight: impl Fn(f64, f64) -> T + Send + Sync + 'static) -> Self {
        Self::smooth(Batched::of_points(move |z| weight(z.re, z.im).into()))
    }

    /// Like [`new`](Self::new), for a `weight` that is given the x and the y of many points, and writes
    /// its values at them.
    pub fn from_batches(
        weight: impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + 'static,
    ) -> Self {
        Self::smooth(Batched::of_coordinates(weight))
    }

    fn smooth(function: Batched) -> Self {
        Self { function, formula: None, radial: None, singular_points: vec![] }
    }

    /// The weight `profile`(r), with r the distance from `center`, which may be anywhere. The profile
    /// may have kinks and jumps, and at r = 0 any singularity that is integrable.
    pub fn radial<T: Into<Complex64>>(
        center: Complex64,
        profile: impl Fn(f64) -> T + Send + Sync + 'static,
    ) -> Self {
        let profile = Arc::new(move |r| profile(r).into());
        let radial = RadialWeight { center, profile: OwnProfile::Function(profile.clone()) };
        Self {
            function: Batched::of_points(move |z| profile(modulus(z - center))),
            formula: None,
            radial: Some(radial),
            singular_points: vec![center],
        }
    }

    /// Adds places near which the boundary is sampled finely.
    #[cfg(feature = "plugins")]
    pub(crate) fn singular_at(mut self, points: &[Complex64]) -> Self {
        self.singular_points.extend(points);
        self
    }

    fn solve(&self, region: &Region) -> Result<Solution> {
        let smooth = || {
            let potential = match &self.formula {
                Some(formula) => Potential::of_formula(region, formula),
                None => Potential::new(region, &self.function),
            };
            let rounding = self.formula.as_ref().map_or(0.0, |own| largest_rounding(region, own));
            potential.map(|potential| Solution::Smooth {
                error: (potential.error * potential.size + rounding) * region.frame.scale,
                potential: Box::new(potential),
                frame: region.frame,
            })
        };
        let Some(RadialWeight { center, profile }) = &self.radial else {
            return smooth().map_err(|cause| error!(Invalid, "the weight is refused: {cause}. Split the domain there, give the weight as a radial one or with its antiderivative, or multiply it into the integrand instead").explaining(cause));
        };
        ensure!(center.is_finite(), Invalid, "the centre of a radial weight must be finite");
        let integral = match profile {
            OwnProfile::Formula(program) => {
                RadialIntegral::new(region, *center, RadialProfile::Formula(program))
            }
            OwnProfile::Function(function) => {
                let mut sample = |radii: &[Complex64], values: &mut [Complex64]| {
                    values.iter_mut().zip(radii).for_each(|(value, r)| *value = function(r.re));
                };
                RadialIntegral::new(region, *center, RadialProfile::Sampled(&mut sample))
            }
        };
        match integral {
            Ok(integral) => Ok(Solution::Radial(integral, *center)),
            // A smooth weight may lose its digits near the centre, which a lattice does not come close to.
            Err(cause) => smooth().map_err(|_| error!(
                Invalid,
                at *center,
                "the radial weight about {} is refused: {cause}. Leave that place out of the domain, or multiply the weight into the integrand instead",
                place(*center)
            ).explaining(cause)),
        }
    }
}

impl From<Formula> for Weight {
    /// A formula that is evidently radial, such as `1/abs(z-1)` or `log(x^2+y^2)`, is taken as such.
    fn from(formula: Formula) -> Self {
        let radial = formula.of_plain_distance().map(|(center, profile)| RadialWeight {
            center,
            profile: OwnProfile::Formula(profile),
        });
        Self {
            singular_points: radial.iter().map(|radial| radial.center).collect(),
            radial,
            formula: Some(formula.clone()),
            function: Batched::of_points(move |z| formula.evaluate(z)),
        }
    }
}

impl Antiderivative for Weight {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.function.at(&[z])[0]
    }

    fn weights(&self, points: &[Complex64]) -> Vec<Complex64> {
        self.function.at(points)
    }

    fn antiderivative(&self, _: Complex64) -> Complex64 {
        f64::NAN.into()
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.singular_points.clone()
    }

    fn weight_formula(&self) -> Option<Formula> {
        self.formula.clone()
    }

    fn needs_domain(&self) -> bool {
        true
    }

    fn for_domain(&self, boundary: &dyn Boundary) -> Result<Option<Box<dyn Antiderivative>>> {
        let solution = self.solve(&Region::new(boundary)?)?;
        Ok(Some(Box::new(SolvedWeight { weight: self.clone(), solution })))
    }
}

enum Solution {
    Smooth {
        potential: Box<Potential>,
        frame: Frame,
        /// The absolute error of W.
        error: f64,
    },
    /// About this centre.
    Radial(RadialIntegral, Complex64),
}

/// A weight with its antiderivative on one domain.
struct SolvedWeight {
    weight: Weight,
    solution: Solution,
}

impl SolvedWeight {
    /// W at `base` + `offset`, without the rounding of that sum.
    fn beside(&self, base: Complex64, offset: Complex64) -> Complex64 {
        match &self.solution {
            Solution::Smooth { potential, frame, .. } => {
                potential.antiderivative(frame.local(base) + offset / frame.scale) * frame.scale
            }
            Solution::Radial(integral, center) => integral.antiderivative(base - center + offset),
        }
    }
}

impl Antiderivative for SolvedWeight {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.weight.weight(z)
    }

    fn weights(&self, points: &[Complex64]) -> Vec<Complex64> {
        self.weight.weights(points)
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.beside(z, Complex64::ZERO)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.weight.singular_points()
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        (order == 0).then(|| self.beside(frame.center, offset))
    }

    fn weight_formula(&self) -> Option<Formula> {
        self.weight.weight_formula()
    }

    fn features(&self) -> Option<Formula> {
        let Solution::Radial(integral, center) = &self.solution else { return None };
        self.weight_formula().or_else(|| Formula::steps_about(*center, &integral.sharp_radii()))
    }

    fn antiderivative_error(&self) -> f64 {
        match &self.solution {
            Solution::Smooth { error, .. } => *error,
            Solution::Radial(integral, _) => integral.error,
        }
    }
}
