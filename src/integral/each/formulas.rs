//! The integrals of a formula with parameters, a block of shapes at a time.

use super::integrals::IntegralColumn;
use super::radial::Outlines;
use super::{Each, ShapeBlock, ShapeParameter};
use crate::formula::{Parametric, Radial};
use crate::quadrature::cells::{Cell, Demand, Prepared};
use crate::{Complex64, Formula, Result, Route};
use rayon::prelude::*;

/// The values of the `parameters` on a `shape`.
fn values_on(parameters: &[ShapeParameter], shape: usize) -> Vec<Complex64> {
    parameters.iter().map(|(_, values)| *values.get(shape).unwrap_or(&values[0])).collect()
}

/// A `formula` on a `shape`, which must have a number for each parameter in it.
pub(super) fn formula_on(
    formula: &Parametric,
    parameters: &[ShapeParameter],
    shape: usize,
) -> Result<Formula> {
    let values = values_on(parameters, shape);
    for (k, ((name, _), value)) in parameters.iter().zip(&values).enumerate() {
        ensure!(
            value.is_finite() || !formula.uses(k),
            Invalid,
            "its `{name}` is not finite; give it a number"
        );
    }
    Ok(formula.at(&values))
}

pub(super) struct ShapeIntegrand<'a> {
    each: &'a Each<'a>,
    formula: &'a Parametric,
    parameters: &'a [ShapeParameter<'a>],
    /// There is none if a rule was asked for, or the weight has no formula. Every shape is then integrated alone.
    weighted: Option<WeightedFormula<'a>>,
}

/// The formula times the weight.
struct WeightedFormula<'a> {
    product: Parametric,
    parameters: Vec<ShapeParameter<'a>>,
    /// Whether all shapes have the same values.
    is_shared: bool,
    radial: Option<Radial>,
}

impl<'a> ShapeIntegrand<'a> {
    pub fn new(
        each: &'a Each<'a>,
        formula: &'a Parametric,
        parameters: &'a [ShapeParameter<'a>],
    ) -> Self {
        let times = |weight: &Parametric, more: &[ShapeParameter<'a>]| {
            (formula.times(weight, parameters.len()), [parameters, more].concat())
        };
        let product = match (&each.weight, each.settings.kernel) {
            _ if each.settings.asks_for_a_rule() || each.shapes.count() == 0 => None,
            (Some((weight, more)), _) => Some(times(weight, more)),
            (None, Some(kernel)) => {
                kernel.weight_formula().map(|weight| times(&(&weight).into(), &[]))
            }
            (None, None) => Some((formula.clone(), parameters.into())),
        };
        let weighted = product.map(|(product, parameters)| {
            let is_shared = parameters
                .iter()
                .enumerate()
                .all(|(k, (_, values))| values.len() == 1 || !product.uses(k));
            // A polynomial has its exact rule.
            let is_polynomial =
                product.at(&values_on(&parameters, 0)).simplified().arithmetic().is_some();
            WeightedFormula {
                radial: product.radial().filter(|_| !is_polynomial),
                product,
                parameters,
                is_shared,
            }
        });
        Self { each, formula, parameters, weighted }
    }

    /// The integrals over a `block`.
    pub fn column(&self, block: &ShapeBlock, demand: Demand) -> IntegralColumn {
        let mut column = IntegralColumn::new(block.range.len());
        if let Some(weighted) = &self.weighted {
            weighted.fill_by_distance(&mut column, block, demand);
            weighted.fill_cells(&mut column, block, demand);
        }
        let alone = |row: usize| {
            let formula = || formula_on(self.formula, self.parameters, block.range.start + row);
            (row, self.each.alone(block, row, |cubature| cubature.integrate(&formula()?)))
        };
        let rest: Vec<_> = column.undone().into_par_iter().map(alone).collect();
        rest.into_iter().for_each(|(row, integral)| column.set(row, integral));
        column
    }
}

impl WeightedFormula<'_> {
    fn fill_by_distance(&self, column: &mut IntegralColumn, block: &ShapeBlock, demand: Demand) {
        let Some(radial) = &self.radial else { return };
        let values = |row: usize| values_on(&self.parameters, block.range.start + row);
        for (row, integral) in
            Outlines::new(block).of_formula(radial, values, self.is_shared, demand.cap)
        {
            if integral.value.is_finite() && demand.tolerance.is_met(&integral) {
                column.set_converged(row, &integral, Route::Radial);
            }
        }
    }

    fn fill_cells(&self, column: &mut IntegralColumn, block: &ShapeBlock, demand: Demand) {
        let (first, mesh) = (block.range.start, block.mesh(&column.undone()));
        let prepared = |shape: usize, extent| {
            Prepared::new(&self.product.at(&values_on(&self.parameters, shape)), extent)
        };
        let done = |cell: &Cell, integrals: &[_]| {
            column.set_converged(cell.shape - first, &integrals[0], Route::Area)
        };
        if !self.is_shared {
            let formulas: Vec<_> =
                mesh.cells.iter().map(|cell| prepared(cell.shape, cell.extent)).collect();
            Prepared::integrate_own(&formulas, &mesh, demand, done);
        } else if !mesh.cells.is_empty() {
            prepared(first, mesh.extent()).integrate(&mesh, demand, done);
        }
    }
}
