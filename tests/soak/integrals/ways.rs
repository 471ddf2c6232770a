//! The ways in which a user may ask for one integral.

use super::problem::Problem;
use crate::campaign::Case;
use crate::common::c;
use crate::draw::Draw;
use crate::tally::{Finding, Outcome};
use aaa_cubature::{Complex64, Cubature, Each, Estimate, Formula, Loop, Result, Weight};
use fastrand::Rng;

pub const DEFAULT_TOLERANCE: f64 = 1e-10;
/// The evaluations that leave a shape to the cell rules alone.
const CELL_CAP: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Alone,
    /// With a term that adds nothing, but leaves a function of the distance to the general method.
    Disguised,
    /// With names for its numbers, as `--set` gives them.
    Named,
    /// As the weight of the integrand 1, or with a factor moved into the weight.
    InWeight,
    /// As the sum over two halves of a convex shape.
    Halves,
    /// Among so many shapes, each with its own numbers.
    Among(usize),
    /// Among shapes that share the table of a function of the distance, some of them larger and farther away.
    Sharing,
    /// As a closure of the distance, alone or among such shapes.
    Profile {
        is_alone: bool,
    },
    Closure,
    ClosureAmong(usize),
    /// As a formula or a closure among 10,000 shapes, with too few evaluations for any but the cell rules.
    Cell {
        is_closure: bool,
    },
}

impl Way {
    /// Whether it is promised to find all features of the `problem`. A closure must leave a trace on its first samples.
    pub fn suits(self, problem: &Problem) -> bool {
        match self {
            Self::Closure | Self::ClosureAmong(..100) => problem.narrowest >= 0.04,
            Self::ClosureAmong(_) | Self::Cell { is_closure: true } => problem.narrowest >= 0.3,
            Self::Profile { .. } => problem.is_radial,
            Self::Halves => problem.shape.halves().is_some(),
            _ => true,
        }
    }

    fn is_closure(self) -> bool {
        matches!(self, Self::Closure | Self::ClosureAmong(_) | Self::Cell { is_closure: true })
    }

    fn answer(self, problem: &Problem, tolerance: f64) -> Result<Estimate> {
        let (loops, formula) = (problem.shape.loops(), problem.formula());
        let alone = Cubature::on(&loops).tolerance(tolerance);
        let integral = match self {
            Self::Alone => alone.integrate(&formula),
            Self::Disguised => {
                alone.integrate(&format!("{} + 0*x", problem.written_out()).parse()?)
            }
            Self::Named => {
                let (text, numbers) = problem.with_names();
                alone.integrate(&Formula::with_constants(&text, &numbers)?)
            }
            Self::InWeight => {
                let weight =
                    Weight::from(format!("({})/4", problem.written_out()).parse::<Formula>()?);
                alone.kernel(&weight).integrate(&"4".parse()?)
            }
            Self::Profile { is_alone: true } => {
                let (center, profile) = problem.about_origin();
                alone.integrate_radial(center, |r| profile.evaluate(r.into()))
            }
            Self::Sharing | Self::Profile { .. } => return self.sharing(problem, tolerance),
            Self::Halves => return over_halves(problem, tolerance),
            Self::Closure => alone.integrate_function(|x, y| formula.evaluate(c(x, y))),
            Self::Among(count) | Self::ClosureAmong(count) => {
                return self.among(problem, count, |each| each.tolerance(tolerance));
            }
            Self::Cell { .. } => {
                return self.among(problem, 10_000, |each| {
                    each.tolerance(tolerance).max_evaluations(CELL_CAP)
                });
            }
        };
        Ok(integral?.estimate)
    }

    /// The others are one distant speck, on which a closure is 1, and empty shapes. A cell then gets as few samples as on a
    /// large mesh, and they cost nothing.
    fn among(
        self,
        problem: &Problem,
        count: usize,
        set: impl Fn(Each) -> Each,
    ) -> Result<Estimate> {
        let mut shapes = vec![vec![]; if self.is_closure() { count } else { count.min(300) }];
        shapes[0] = problem.shape.loops();
        let integrals = if self.is_closure() {
            let start = shapes[0][0].pieces()[0].at(0.0).0;
            let speck = [c(100.0, 0.0), c(101.0, 0.0), c(100.0, 1.0)];
            shapes[1] = vec![Loop::polygon(speck.map(|u| start + u * problem.shape.size))];
            let formula = problem.formula();
            set(Each::of(&shapes)).integrate_function(|shape, x, y| match shape {
                0 => formula.evaluate(c(x, y)),
                _ => Complex64::ONE,
            })?
        } else {
            let (text, numbers) = problem.with_names();
            let own = if count > 100 { shapes.len() } else { 1 };
            let columns: Vec<_> =
                numbers.iter().map(|&(name, value)| (name, vec![value; own])).collect();
            let columns: Vec<_> =
                columns.iter().map(|(name, values)| (*name, &values[..])).collect();
            set(Each::of(&shapes)).integrate_with(&[&text], &columns)?
        };
        Ok(integrals.get(0, 0)?.estimate)
    }

    fn sharing(self, problem: &Problem, tolerance: f64) -> Result<Estimate> {
        let loops = problem.shape.loops();
        let start = loops[0].pieces()[0].at(0.0).0;
        let triangle = |k: i32| {
            [c(1.0, 0.0), c(2.0, 1.0), c(0.0, 3.0)]
                .map(|u| start + u * problem.shape.size * 1.5_f64.powi(k))
        };
        let shapes: Vec<_> =
            [loops].into_iter().chain((-4..4).map(|k| vec![Loop::polygon(triangle(k))])).collect();
        let each = Each::of(&shapes).tolerance(tolerance);
        let integrals = if self == Self::Sharing {
            let (text, numbers) = problem.with_names();
            let columns: Vec<_> =
                numbers.iter().map(|&(name, value)| (name, vec![value; shapes.len()])).collect();
            each.integrate_with(
                &[&text],
                &columns.iter().map(|(name, values)| (*name, &values[..])).collect::<Vec<_>>(),
            )?
        } else {
            let (center, profile) = problem.about_origin();
            each.integrate_radial(&[center], |r| profile.evaluate(r.into()))?
        };
        Ok(integrals.get(0, 0)?.estimate)
    }

    /// Asks for the integral, and records the verdict.
    pub fn judge(self, case: &mut Case, problem: &Problem, tolerance: f64) {
        let Problem { shape, exact, .. } = problem;
        case.tries(format!(
            "{self:?} to {tolerance:e}, `{}` over {:?}",
            problem.written_out(),
            shape.outline
        ));
        // A closure that works out a distance from rounded map coordinates is known to raise false alarms.
        let is_default = tolerance == DEFAULT_TOLERANCE
            && !matches!(self, Self::Cell { .. })
            && !(self.is_closure() && problem.is_radial && shape.is_distant);
        match self.answer(problem, tolerance) {
            Ok(estimate) => {
                let Estimate { value, error_indicator, nodes, .. } = estimate;
                let error = (value - exact.value).norm();
                // Halves may cancel each other.
                let cancellation =
                    if self == Self::Halves { exact.size / exact.value.abs() } else { 1.0 };
                case.record(
                    Finding { outcome: exact.verdict(&estimate, tolerance * cancellation.max(1.0)), is_default },
                    format!(
                        "{value:e} is {error:.1e} from {:e}, with the indicator {error_indicator:.1e}, after {nodes} samples; converged: {}",
                        exact.value, estimate.converged
                    ),
                );
            }
            Err(cause) => case.record(Outcome::Refused, cause),
        }
    }
}

fn over_halves(problem: &Problem, tolerance: f64) -> Result<Estimate> {
    let [first, second] = problem.shape.halves().expect("the way suits the problem").map(|half| {
        Cubature::on(&half)
            .tolerance(tolerance)
            .integrate(&problem.formula())
            .map(|one| one.estimate)
    });
    let (mut sum, second) = (first?, second?);
    sum.value += second.value;
    sum.error_indicator += second.error_indicator;
    sum.converged &= second.converged;
    Ok(sum)
}

/// The default in two cases of five, and else any from 1e-2 to 1e-13.
pub fn tolerance(rng: &mut Rng) -> f64 {
    if rng.chance(0.4) {
        DEFAULT_TOLERANCE
    } else {
        format!("1e-{}", rng.u8(2..=13)).parse().unwrap()
    }
}
