//! W and U for a smooth weight w, by one Fourier transform.
//!
//! A window makes w periodic without changing it on the region. Each mode is then divided by the
//! symbol of ∂/∂ū or of Δ, and the mean has the antiderivatives ū and |u|²/4. The lattice is refined
//! until the series agrees with w between its points, which also narrows the window, so that it comes
//! clear of singularities outside.
//!
//! This is the Fourier embedding of a domain in a periodic box (Boyd, Appl. Math. Comput. 161, 2005). We need
//! no boundary correction, since any particular solution will do.

use super::batches::Batched;
use super::lattice::Lattice;
use super::spline::Spline;
use super::window::{PADDING, Window};
use crate::formula::Program;
use crate::geometry::Region;
use crate::numeric::{I, ONE, ZERO, arg_largest, largest, modulus, place, scattered_phase};
use crate::quadrature::survey::{Detector, Survey};
use crate::{Complex64, Formula, Result};
use rayon::prelude::*;
use rustfft::FftDirection;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// The lattices that are tried. On the last, the window ends within 4% of the region's width.
const SIDES: [usize; 4] = [256, 512, 1024, 2048];
/// A relative error that no finer lattice would improve on.
const NEAR_ROUNDING: f64 = 3e-14;
/// The largest relative error that is accepted, apart from rounding of the coordinates.
const ACCEPTED: f64 = 1e-12;
/// Most rows of points inside at which the series is checked. Its errors spread over many cells.
const CHECKED_ROWS: usize = 256;
/// The directions in which those points are moved off the lattice, in turn.
const DIRECTIONS: usize = 1000;
/// The order of the differences that show where a weight is rough.
const HIGH_PASS: i32 = 32;

/// The weight at many local points.
type LocalWeight<'a> = &'a dyn Fn(&[Complex64]) -> Vec<Complex64>;

/// Particular solutions of ∂W/∂ū = w and ΔU = w on a closed region, with u its local coordinate.
///
/// By the world coordinate, W is `frame.scale` times this one and U the square of that times this one.
/// Each of the tables is made when it is first needed. The rest is part of the stored form of a field.
#[derive(Serialize, Deserialize)]
pub(crate) struct Potential {
    lattice: Lattice,
    spectrum: Vec<Complex64>,
    /// The largest difference found between w and the weight that the solutions are for, relative
    /// to the largest |w|.
    pub error: f64,
    /// That largest |w|.
    pub size: f64,
    /// Whether every sample of w was real.
    pub is_real: bool,
    #[serde(skip)]
    antiderivative: OnceLock<Spline>,
    #[serde(skip)]
    value: OnceLock<Spline>,
    #[serde(skip)]
    by_conjugate: OnceLock<Spline>,
    #[serde(skip)]
    weight: OnceLock<Spline>,
    #[serde(skip)]
    slope: OnceLock<Spline>,
}

/// A point at which the series is compared with the weight.
#[derive(Clone, Copy)]
struct Checkpoint {
    u: Complex64,
    /// How far off the weight may be there, as it is next to a removable singularity.
    slack: f64,
}

/// A lattice's result, and how good it is.
struct LatticeTrial {
    potential: Potential,
    /// The relative error that rounding of the coordinates explains.
    noise: f64,
    /// The check point at which the error is largest, if it is largest at one.
    check_point: Option<Complex64>,
}

impl Potential {
    /// The solutions for `weight`, a function of the world coordinate that is only sampled.
    ///
    /// # Errors
    /// If it is not finite or not resolved. The message gives the place, and speaks of it as "it".
    pub fn new(region: &Region, weight: &Batched) -> Result<Self> {
        Self::checked_at(region, weight, &[])
    }

    /// Like [`new`](Self::new), but no feature of a `formula` is too narrow to be noticed.
    pub fn of_formula(region: &Region, formula: &Formula) -> Result<Self> {
        let program = formula.simplified();
        let check_points = check_points(region, &program);
        let formula = formula.clone();
        Self::checked_at(region, &Batched::of_points(move |z| formula.evaluate(z)), &check_points)
    }

    fn checked_at(region: &Region, weight: &Batched, check_points: &[Checkpoint]) -> Result<Self> {
        let frame = region.frame;
        let local = |points: &[Complex64]| {
            weight.at(&points.iter().map(|&u| frame.world(u)).collect::<Vec<_>>())
        };
        let mut best: Option<LatticeTrial> = None;
        let mut undefined = ZERO;
        for side in SIDES {
            let trial = match LatticeTrial::new(region, &local, side, check_points) {
                Ok(trial) => trial,
                Err(u) if region.contains(u) => {
                    return Err(error!(
                        Invalid as Undefined,
                        at frame.world(u),
                        "it is infinite or undefined at {}",
                        place(frame.world(u))
                    ));
                }
                Err(u) => {
                    undefined = u;
                    continue;
                }
            };
            let error = trial.potential.error;
            let has_stalled = best
                .as_ref()
                .is_some_and(|best| best.is_acceptable() && error > best.potential.error / 4.0);
            let is_final = has_stalled || error <= NEAR_ROUNDING + trial.noise;
            // Of lattices that fail, the finest knows the place best.
            if best
                .as_ref()
                .is_none_or(|best| !best.is_acceptable() || error < best.potential.error)
            {
                best = Some(trial);
            }
            if is_final {
                break;
            }
        }
        match best {
            Some(trial) if trial.is_acceptable() => Ok(trial.potential),
            Some(trial) => Err(error!(
                Invalid as Unresolved,
                at frame.world(trial.check_point.unwrap_or_else(|| trial.roughest_point())),
                "it is not smooth enough to be resolved near {}: it has a kink, a jump or a narrow peak there, or a singularity in the domain or within 4% of its width",
                place(frame.world(trial.check_point.unwrap_or_else(|| trial.roughest_point())))
            )),
            None => Err(error!(
                Invalid as Undefined,
                at frame.world(undefined),
                "it is infinite or undefined at {}, and must be smooth up to 4% of the domain's width outside it",
                place(frame.world(undefined))
            )),
        }
    }

    /// The solutions that were stored for one frame, for the same weight in another. There are none if they are damaged.
    #[cfg(feature = "plugins")]
    pub fn moved(self, frames: [crate::Frame; 2]) -> Option<Self> {
        let is_sound =
            SIDES.contains(&self.lattice.side) && self.spectrum.len() == self.lattice.side.pow(2);
        is_sound.then(|| Self { lattice: self.lattice.moved(frames), ..self })
    }

    /// The table of the series divided by `symbol`, without the mean.
    fn solved<'a>(
        &self,
        table: &'a OnceLock<Spline>,
        symbol: fn(Complex64) -> Complex64,
    ) -> &'a Spline {
        let inverse = |wave: Complex64| if wave == ZERO { ZERO } else { symbol(wave).inv() };
        table.get_or_init(|| Spline::new(self.lattice, &self.spectrum, inverse))
    }

    /// W at the local point `u`. It is 4·∂U/∂u.
    pub fn antiderivative(&self, u: Complex64) -> Complex64 {
        self.solved(&self.antiderivative, |wave| I * wave / 2.0).at(u) + self.spectrum[0] * u.conj()
    }

    /// ∂W/∂u at the local point `u`.
    pub fn slope(&self, u: Complex64) -> Complex64 {
        self.solved(&self.slope, |wave| wave / wave.conj()).at(u)
    }

    /// The weight that the solutions are for, at the local point `u`.
    pub fn weight(&self, u: Complex64) -> Complex64 {
        self.weight.get_or_init(|| Spline::new(self.lattice, &self.spectrum, |_| ONE)).at(u)
    }

    /// U at the local point `u`.
    pub fn value(&self, u: Complex64) -> Complex64 {
        let periodic = self.solved(&self.value, |wave| (-wave.norm_sqr()).into());
        periodic.at(u) + self.spectrum[0] * (u.norm_sqr() / 4.0)
    }

    /// V, the antiderivative of conj(w), at the local point `u`. It is the conjugate of 4·∂U/∂ū.
    pub fn of_conjugate(&self, u: Complex64) -> Complex64 {
        if self.is_real {
            return self.antiderivative(u);
        }
        let periodic = self.solved(&self.by_conjugate, |wave| I * wave.conj() / 2.0);
        (periodic.at(u) + self.spectrum[0] * u).conj()
    }
}

/// The largest rounding error of a `formula` at its features, along the boundary and on a coarse grid. An error in one of
/// its constants is as smooth as the weight itself, so the fit of a lattice cannot show it.
pub(crate) fn largest_rounding(region: &Region, formula: &Formula) -> f64 {
    const ACROSS: usize = 16;
    let (program, extent) = (formula.simplified(), region.extent());
    let share = |k: usize| (k as f64 + 0.5) / ACROSS as f64;
    let grid = (0..ACROSS * ACROSS).map(|k| {
        let x = extent.re.low + extent.re.width() * share(k % ACROSS);
        Complex64::new(x, extent.im.low + extent.im.width() * share(k / ACROSS))
    });
    let spans = region.spans.iter().step_by(region.spans.len().div_ceil(ACROSS * ACROSS));
    let features = check_points(region, &program).into_iter().map(|point| point.u);
    let points = grid.filter(|&u| region.contains(u)).chain(spans.map(|span| span.start));
    largest(points.chain(features).map(|u| program.rounding_at(region.frame.world(u))))
}

/// The check points of a formula's features that are in the region.
fn check_points(region: &Region, program: &Program) -> Vec<Checkpoint> {
    let nonlinearities = program.nonlinearities();
    let points =
        Survey::new(region, Detector::all(&nonlinearities, region)).check_points().into_iter();
    let check =
        |u| Checkpoint { u, slack: program.enclose_on(region.frame.world(u).into()).width() };
    points.filter(|&u| region.contains(u)).map(check).collect()
}

impl LatticeTrial {
    /// Tries the lattice of this `side`, or gives a point at which the local `weight` is not finite.
    fn new(
        region: &Region,
        weight: LocalWeight,
        side: usize,
        check_points: &[Checkpoint],
    ) -> Result<Self, Complex64> {
        let lattice = Lattice::around(region.extent(), side, PADDING);
        let window = Window::new(region, lattice);
        let point = |entry: usize| lattice.point(lattice.position_of_entry(entry));
        let covered = || (0..side * side).filter(|&entry| window.values[entry] > 0.0);
        let mut spectrum = vec![ZERO; side * side];
        for (entry, value) in covered().zip(weight(&covered().map(point).collect::<Vec<_>>())) {
            spectrum[entry] = value * window.values[entry];
        }
        let undefined = (0..side * side).filter(|&entry| !spectrum[entry].is_finite());
        if let Some(entry) = undefined.max_by(|&a, &b| {
            let depth = |entry: usize| window.values[entry] + f64::from(window.inside[entry]);
            depth(a).total_cmp(&depth(b))
        }) {
            return Err(point(entry));
        }
        let slope = |entry: usize| {
            let change = |other: usize| modulus(spectrum[other] - spectrum[entry]);
            change(entry + 1) / lattice.steps[0] + change(entry + side) / lattice.steps[1]
        };
        let steepest = largest((0..side * side).filter(|&entry| window.inside[entry]).map(slope));

        let is_real = spectrum.iter().all(|value| value.im == 0.0);
        lattice.transform(&mut spectrum, FftDirection::Forward);
        spectrum.iter_mut().for_each(|mode| *mode /= (side * side) as f64);
        let series = Spline::new(lattice, &spectrum, |_| ONE);
        let points = between_points(&window, lattice).into_iter().chain(window.outline);
        let checks: Vec<_> = points
            .map(|u| Checkpoint { u, slack: 0.0 })
            .chain(check_points.iter().copied())
            .collect();
        let values = weight(&checks.iter().map(|check| check.u).collect::<Vec<_>>());
        let compare = |(&Checkpoint { u, slack }, value): (&Checkpoint, Complex64)| {
            let sizes = [value, series.at(u) - value].map(|part| modulus(part) - slack);
            if value.is_finite() { (sizes[0], sizes[1]) } else { (0.0, 0.0) }
        };
        let (sizes, errors): (Vec<f64>, Vec<f64>) =
            checks.par_iter().zip(values).map(compare).unzip();
        let size = largest(sizes).max(f64::MIN_POSITIVE);
        let (worst, error) = arg_largest(errors).unwrap_or_default();
        let potential = Potential {
            lattice,
            spectrum,
            error: error / size,
            size,
            is_real,
            antiderivative: OnceLock::new(),
            value: OnceLock::new(),
            by_conjugate: OnceLock::new(),
            weight: OnceLock::new(),
            slope: OnceLock::new(),
        };
        Ok(Self {
            potential,
            noise: 2.0 * region.frame.rounding() * steepest / size,
            check_point: (worst >= checks.len() - check_points.len()).then(|| checks[worst].u),
        })
    }

    /// Where the highest modes come from. The errors that they cause may be largest elsewhere.
    fn roughest_point(&self) -> Complex64 {
        let Potential { lattice, spectrum, .. } = &self.potential;
        let highness = |along: f64| (lattice.frequency(along as usize) / 2.0).sin().powi(HIGH_PASS);
        let filtered = |(entry, mode): (usize, &Complex64)| {
            mode * lattice.position_of_entry(entry).map(highness).iter().sum::<f64>()
        };
        let mut table: Vec<_> = spectrum.iter().enumerate().map(filtered).collect();
        lattice.transform(&mut table, FftDirection::Inverse);
        let (entry, _) = arg_largest(table.into_iter().map(modulus)).unwrap_or_default();
        lattice.point(lattice.position_of_entry(entry))
    }

    fn is_acceptable(&self) -> bool {
        self.potential.error <= ACCEPTED + self.noise
    }
}

/// Points of the region that are half a cell away from those of the lattice, in scattered directions.
fn between_points(window: &Window, lattice: Lattice) -> Vec<Complex64> {
    let stride = lattice.side / CHECKED_ROWS;
    let is_checked = |entry: usize| {
        window.inside[entry]
            && entry.is_multiple_of(stride)
            && (entry / lattice.side).is_multiple_of(stride)
    };
    let displaced = |entry: usize| {
        let [column, row] = lattice.position_of_entry(entry);
        let shift = scattered_phase(entry % DIRECTIONS) / 2.0;
        lattice.point([column + shift.re, row + shift.im])
    };
    (0..window.inside.len()).filter(|&entry| is_checked(entry)).map(displaced).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domains::{Annulus, Starfish};
    use crate::quadrature::{Node, Panels};

    #[test]
    fn the_solutions_have_the_weight_as_their_derivatives() {
        let region = Region::new(&Starfish::default()).unwrap();
        let wave = Complex64::new(1.0, 5.0);
        let weight = move |u: Complex64| (wave * u.re - 3.0 * u.im).exp();
        let frame = region.frame;
        let potential =
            Potential::new(&region, &Batched::of_points(move |z| weight(frame.local(z)))).unwrap();
        assert!(potential.error < NEAR_ROUNDING, "{:e}", potential.error);

        let mut panels = Panels::new(&region);
        panels.limit_length(0.02);
        let along =
            |g: &(dyn Fn(Complex64) -> Complex64 + Sync)| panels.integral(&|node: &Node| g(node.z));
        let exact = |u: Complex64| weight(u) * 2.0 / (wave - 3.0 * I);
        for power in [0, 1, 7] {
            let wanted = along(&|u| u.powi(power) * exact(u));
            assert!(
                (along(&|u| u.powi(power) * potential.antiderivative(u)) - wanted).norm() < 1e-14
            );
        }
        let step = 1e-5;
        for u in region.spans.iter().map(|span| span.start) {
            let slope = |way: Complex64| {
                (potential.value(u + way * step) - potential.value(u - way * step)) / (2.0 * step)
            };
            let by_u = potential.antiderivative(u) / 4.0;
            let by_conjugate = potential.of_conjugate(u).conj() / 4.0;
            assert!((by_u + by_conjugate - slope(ONE)).norm() < 1e-9);
            assert!((I * (by_u - by_conjugate) - slope(I)).norm() < 1e-9);
        }
    }

    #[test]
    fn the_window_avoids_a_singularity_in_a_hole() {
        let region = Region::new(&Annulus::default()).unwrap();
        let potential = Potential::of_formula(&region, &"1/abs(z)".parse().unwrap()).unwrap();
        let mass = Panels::new(&region).integral(&|node| potential.antiderivative(node.z));
        assert!((mass * region.frame.scale.powi(2) - std::f64::consts::PI).norm() < 1e-13);
    }

    #[test]
    fn a_peak_between_the_samples_is_noticed() {
        let region = Region::new(&Starfish::default()).unwrap();
        let formula = "1 + exp(-1e12*abs(z-0.3-0.2i)^2)".parse().unwrap();
        let message = Potential::of_formula(&region, &formula).err().unwrap().to_string();
        assert!(
            message.contains("narrow peak")
                && message.contains("(0.3") | message.contains("(0.2999"),
            "{message}"
        );
    }
}
