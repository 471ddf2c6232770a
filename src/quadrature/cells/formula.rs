//! What a formula's structure says of each cell.

use super::{Batch, Cell, Demand, Mesh, Plan};
use crate::formula::{Arithmetic, Nonlinearity, Program, Smoothness};
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, ZERO};
use crate::quadrature::Approximation;
use crate::quadrature::polynomial::Evaluator;
use crate::quadrature::survey::Detector;
use crate::{Complex64, Formula, Frame};

/// A formula that is ready for the cells within some extent.
pub(crate) enum Prepared {
    Polynomial(Arithmetic),
    /// With those of its nonlinearities that may not be smooth on the whole extent.
    Other(Program, Vec<Nonlinearity>),
}

/// Whether samples on an `extent` show all that a `nonlinearity` does there.
pub(crate) fn is_smooth(nonlinearity: &Nonlinearity, extent: Rectangle) -> bool {
    let world = Frame { center: ZERO, scale: 1.0 };
    Detector::new(nonlinearity, world, 0.0).smoothness(extent) == Smoothness::Smooth
}

impl Prepared {
    pub fn new(formula: &Formula, extent: Rectangle) -> Self {
        let program = formula.simplified();
        program.arithmetic().map(Self::Polynomial).unwrap_or_else(|| {
            let mut suspects = program.nonlinearities();
            suspects.retain(|nonlinearity| !is_smooth(nonlinearity, extent));
            Self::Other(program, suspects)
        })
    }

    /// Integrates the one formula over all cells, as [`integrate`](super::integrate) does.
    pub fn integrate(
        &self,
        mesh: &Mesh,
        demand: Demand,
        done: impl FnMut(&Cell, &[Approximation]),
    ) {
        let mut planner = self.worker();
        let mut worker = self.worker();
        let evaluate = |batch: &Batch, values: &mut _| worker.extend(&batch.points, values);
        super::integrate(
            mesh,
            mesh.cells.iter().map(|cell| planner.plan(cell)),
            demand,
            evaluate,
            |_, z| self.rounding_near(z),
            done,
        );
    }

    /// The same with one of the `formulas` for each cell.
    pub fn integrate_own(
        formulas: &[Self],
        mesh: &Mesh,
        demand: Demand,
        done: impl FnMut(&Cell, &[Approximation]),
    ) {
        let plans =
            formulas.iter().zip(&mesh.cells).map(|(formula, cell)| formula.worker().plan(cell));
        let evaluate = |batch: &Batch, values: &mut Vec<Complex64>| {
            for &(cell, count) in &batch.cells {
                formulas[cell].worker().extend(&batch.points[values.len()..][..count], values);
            }
        };
        super::integrate(
            mesh,
            plans,
            demand,
            evaluate,
            |cell, z| formulas[cell].rounding_near(z),
            done,
        );
    }

    /// The rounding of the value at a point that is itself rounded to `z`. That of a polynomial is in its plan.
    fn rounding_near(&self, z: Complex64) -> f64 {
        match self {
            Self::Polynomial(_) => 0.0,
            Self::Other(program, _) => {
                program.rounding_on(Rectangle { re: rounded(z.re), im: rounded(z.im) })
            }
        }
    }

    fn worker(&self) -> Worker<'_> {
        match self {
            Self::Polynomial(polynomial) => {
                Worker::Polynomial(Evaluator::new(polynomial), polynomial.degree())
            }
            Self::Other(program, suspects) => Worker::Other(program, suspects),
        }
    }
}

/// A prepared formula with room to work in.
enum Worker<'a> {
    Polynomial(Evaluator<'a>, u32),
    Other(&'a Program, &'a [Nonlinearity]),
}

impl Worker<'_> {
    fn plan(&mut self, cell: &Cell) -> Option<Plan> {
        let plan = match self {
            // The Jacobian adds a degree.
            Self::Polynomial(evaluator, degree) => Plan {
                order: degree.div_ceil(2) as usize + 1,
                is_exact: true,
                unseen: evaluator.rounding_on(cell.extent),
            },
            Self::Other(program, _) if program.has_lost_digits() => return None,
            Self::Other(program, suspects) => {
                let unseen = if suspects.iter().all(|suspect| is_smooth(suspect, cell.extent)) {
                    0.0
                } else {
                    // A feature does no harm where the formula is too flat for it to matter.
                    2.0 * program.enclose_on(cell.extent).width()
                };
                Plan { order: 0, is_exact: false, unseen }
            }
        };
        plan.unseen.is_finite().then_some(plan)
    }

    fn extend(&mut self, points: &[Complex64], values: &mut Vec<Complex64>) {
        match self {
            Self::Polynomial(evaluator, _) => evaluator.extend(points, values),
            Self::Other(program, _) => {
                let first = values.len();
                values.resize(first + points.len(), ZERO);
                program.evaluate_many(points, &mut values[first..]);
            }
        }
    }
}

/// A coordinate with its rounding.
fn rounded(x: f64) -> Interval {
    Interval::within(EPS * x.abs()) + x
}
