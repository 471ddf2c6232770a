//! The integrals of a function that can only be sampled, a block of shapes at a time.

use super::integrals::IntegralColumn;
use super::radial::Outlines;
use super::{Each, ShapeBlock};
use crate::integral::components::{Components, Width};
use crate::quadrature::Approximation;
use crate::quadrature::cells::{self, Batch, Cell, Demand, Plan};
use crate::quadrature::radial::RadialProfile;
use crate::{Complex64, Cubature, Route};

/// A function's first samples on a cell are as close as this many across its whole block,
const SAMPLES_ACROSS: f64 = 64.0;
/// and as many as this squared on all shapes together.
const ROOT_OF_SAMPLES: f64 = 400.0;

pub type ShapeFunction<'a> = &'a mut dyn FnMut(&[usize], &[f64], &[f64], &mut Vec<Complex64>);

/// The points from which a function takes its distances: one for all shapes, or one for each.
#[derive(Clone, Copy)]
pub(crate) struct Centers<'a> {
    pub points: &'a [Complex64],
    /// Whether the function is the same on all shapes.
    pub share_a_profile: bool,
}

impl Centers<'_> {
    fn of(&self, shape: usize) -> Complex64 {
        *self.points.get(shape).unwrap_or(&self.points[0])
    }
}

pub(super) struct FunctionOnShapes<'a> {
    each: &'a Each<'a>,
    function: ShapeFunction<'a>,
    centers: Option<Centers<'a>>,
    pub width: Width,
    /// Whether every sample so far was zero, if there was any.
    pub is_blank: Option<bool>,
}

impl<'a> FunctionOnShapes<'a> {
    pub fn new(
        each: &'a Each<'a>,
        function: ShapeFunction<'a>,
        centers: Option<Centers<'a>>,
    ) -> Self {
        Self { each, function, centers, width: Width::default(), is_blank: None }
    }

    /// A column for each component.
    pub fn over(&mut self, block: &ShapeBlock, demand: Demand) -> Vec<IntegralColumn> {
        let mut columns = vec![IntegralColumn::new(block.range.len())];
        let mut spent = vec![0; block.range.len()];
        let Each { settings, weight, .. } = self.each;
        // Nothing would tell of a narrow feature in a weight.
        let is_plain = settings.kernel.is_none() && weight.is_none() && !settings.asks_for_a_rule();
        // Half of a cap is kept for the general method.
        let demand = Demand { cap: demand.cap / 2, ..demand };
        match self.centers {
            None if is_plain => self.over_cells(block, demand, &mut columns, &mut spent),
            Some(centers) if is_plain && centers.share_a_profile => {
                self.by_distance(block, centers, demand, &mut columns, &mut spent)
            }
            _ => {}
        }
        for row in columns[0].undone() {
            self.alone(block, row, spent[row], &mut columns);
        }
        self.widen(&mut columns);
        columns
    }

    /// Until the function is first called, one column stands for all.
    fn widen(&self, columns: &mut Vec<IntegralColumn>) {
        if columns.len() < self.width.get() {
            columns.resize(self.width.get(), columns[0].clone());
        }
    }

    /// Fills the rows of the cells that converge, and counts the evaluations that are `spent` on each.
    fn over_cells(
        &mut self,
        block: &ShapeBlock,
        demand: Demand,
        columns: &mut Vec<IntegralColumn>,
        spent: &mut [usize],
    ) {
        let (first, mesh) = (block.range.start, &block.mesh(&columns[0].undone()));
        let for_few_shapes = ROOT_OF_SAMPLES / (self.each.shapes.count() as f64).sqrt();
        let per_width = SAMPLES_ACROSS / mesh.extent().width();
        let plan = |cell: &Cell| {
            let order = for_few_shapes.max(per_width * cell.extent.width()).round() as usize;
            Some(Plan { order, is_exact: false, unseen: 0.0 })
        };
        let (mut shapes, mut xs, mut ys) = (vec![], vec![], vec![]);
        let evaluate = |batch: &Batch, values: &mut Vec<Complex64>| {
            shapes.clear();
            for &(cell, points) in &batch.cells {
                shapes.resize(shapes.len() + points, mesh.cells[cell].shape);
                spent[mesh.cells[cell].shape - first] += points;
            }
            xs.splice(.., batch.points.iter().map(|z| z.re));
            ys.splice(.., batch.points.iter().map(|z| z.im));
            (self.function)(&shapes, &xs, &ys, values);
            self.width.admit(values, xs.len());
        };
        let done = |cell: &Cell, integrals: &[Approximation]| {
            columns.resize_with(integrals.len(), || IntegralColumn::new(block.range.len()));
            for (column, integral) in columns.iter_mut().zip(integrals) {
                column.set_converged(cell.shape - first, integral, Route::Area);
                *self.is_blank.get_or_insert(true) &= integral.size == 0.0;
            }
        };
        cells::integrate(mesh, mesh.cells.iter().map(plan), demand, evaluate, |_, _| 0.0, done);
    }

    /// Fills the rows of the polygons on which every component converges by one table.
    fn by_distance(
        &mut self,
        block: &ShapeBlock,
        centers: Centers,
        demand: Demand,
        columns: &mut Vec<IntegralColumn>,
        spent: &mut [usize],
    ) {
        let first = block.range.start;
        let sweeps = Outlines::new(block).sweeps(|row| centers.of(first + row));
        let mut evaluations = 0;
        let mut function = |radii: &[f64], zeros: &[f64], values: &mut _| {
            evaluations += radii.len();
            (self.function)(&vec![first; radii.len()], radii, zeros, values)
        };
        let found = Components::new(&mut function, &mut self.width).each(false, |profile| {
            Ok(sweeps.integrals(RadialProfile::Sampled(profile), demand.cap))
        });
        let found: Vec<_> = found.into_iter().flatten().collect();
        self.widen(columns);
        spent.fill(evaluations.min(demand.cap));
        let is_met = |(_, integral): &(usize, Approximation)| {
            integral.value.is_finite() && demand.tolerance.is_met(integral)
        };
        for k in
            (0..found[0].len()).filter(|&k| found.iter().all(|one| one.get(k).is_some_and(is_met)))
        {
            for (column, (row, integral)) in columns.iter_mut().zip(found.iter().map(|one| one[k]))
            {
                column.set_converged(row, &integral, Route::Radial);
                *self.is_blank.get_or_insert(true) &= integral.size == 0.0;
            }
        }
    }

    /// Fills one `row` by the general method, after the evaluations that were `spent` on it with the others.
    fn alone(
        &mut self,
        block: &ShapeBlock,
        row: usize,
        spent: usize,
        columns: &mut Vec<IntegralColumn>,
    ) {
        let (each, shape) = (self.each, block.range.start + row);
        let mut function = |xs: &[f64], ys: &[f64], values: &mut _| {
            (self.function)(&vec![shape; xs.len()], xs, ys, values)
        };
        let max_evaluations = each.settings.max_evaluations.map(|cap| cap - spent);
        let center = self.centers.map(|centers| centers.of(shape));
        let integrals = Components::new(&mut function, &mut self.width).each(false, |sampler| {
            each.alone(block, row, |cubature| {
                let cubature = Cubature { max_evaluations, ..*cubature };
                match center {
                    Some(center) => cubature.integrate_profile(center, sampler),
                    None => cubature.integrate_sampler(sampler),
                }
            })
        });
        self.widen(columns);
        for (column, mut integral) in columns.iter_mut().zip(integrals) {
            if let Ok(integral) = &mut integral
                && integral.estimate.nodes > 0
            {
                integral.estimate.nodes += spent;
                *self.is_blank.get_or_insert(true) &= integral.is_blank();
            }
            column.set(row, integral);
        }
    }
}
