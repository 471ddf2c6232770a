//! The integrals of several integrands over many shapes.

use crate::quadrature::Approximation;
use crate::{Complex64, Estimate, Integral, Result, Route};
use std::collections::BTreeMap;

impl Estimate {
    /// What stands for an integral that has failed.
    pub(crate) const FAILED: Self = Self {
        value: Complex64::new(f64::NAN, f64::NAN),
        error_indicator: f64::NAN,
        nodes: 0,
        converged: false,
    };
}

/// The integrals of one integrand.
#[derive(Clone, Debug, Default)]
pub(super) struct IntegralColumn {
    estimates: Vec<Estimate>,
    routes: Vec<Route>,
    /// Roughly ∬|f·w| dA, by which a sum over the shapes is judged.
    sizes: Vec<f64>,
    /// Those of which there is more to say than that they have converged.
    details: BTreeMap<usize, Result<Integral>>,
}

impl IntegralColumn {
    /// For so many `shapes`, of which none is done.
    pub fn new(shapes: usize) -> Self {
        Self {
            estimates: vec![Estimate::FAILED; shapes],
            routes: vec![Route::Area; shapes],
            sizes: vec![f64::NAN; shapes],
            details: BTreeMap::new(),
        }
    }

    /// The rows that are not yet filled.
    pub fn undone(&self) -> Vec<usize> {
        (0..self.estimates.len()).filter(|&row| !self.estimates[row].converged).collect()
    }

    pub fn set_converged(&mut self, row: usize, integral: &Approximation, route: Route) {
        self.routes[row] = route;
        let &Approximation { value, error, evaluations, size } = integral;
        self.sizes[row] = size;
        self.estimates[row] =
            Estimate { value, error_indicator: error, nodes: evaluations, converged: true };
    }

    pub fn set(&mut self, row: usize, integral: Result<Integral>) {
        let integral = integral.and_then(|integral| integral.check_finite().map(|()| integral));
        self.estimates[row] =
            integral.as_ref().map_or(Estimate::FAILED, |integral| integral.estimate);
        self.routes[row] = integral.as_ref().map_or(Route::Area, |integral| integral.route);
        self.sizes[row] = integral.as_ref().map_or(f64::NAN, Integral::size);
        let is_plain = |one: &Integral| {
            !matches!(one.route, Route::Rule | Route::MarginRule)
                && one.estimate.converged
                && one.warnings.is_empty()
        };
        if !integral.as_ref().is_ok_and(is_plain) {
            self.details.insert(row, integral);
        }
    }
}

/// An integral for each shape and each integrand, both counted from 0.
#[derive(Clone, Debug)]
pub struct Integrals {
    columns: Vec<IntegralColumn>,
    pub(super) warnings: Vec<String>,
}

impl Integrals {
    pub(super) fn new(integrands: usize) -> Self {
        Self { columns: vec![IntegralColumn::default(); integrands], warnings: vec![] }
    }

    /// Adds the `columns` of further shapes. If there are more than before, a function has just been called for the
    /// first time, and all its components have the same results on the earlier shapes.
    pub(super) fn append(&mut self, columns: Vec<IntegralColumn>) {
        while self.columns.len() < columns.len() {
            self.columns.push(self.columns[0].clone());
        }
        for (own, more) in self.columns.iter_mut().zip(columns) {
            let first = own.estimates.len();
            own.details.extend(more.details.into_iter().map(|(row, detail)| (first + row, detail)));
            own.estimates.extend(more.estimates);
            own.routes.extend(more.routes);
            own.sizes.extend(more.sizes);
        }
    }

    /// The number of shapes.
    pub fn shapes(&self) -> usize {
        self.columns.first().map_or(0, |column| column.estimates.len())
    }

    /// The number of formulas, or of a function's components.
    pub fn integrands(&self) -> usize {
        self.columns.len()
    }

    /// The estimates of one `integrand` for all shapes. One that has failed is NaN, and has not converged.
    ///
    /// # Panics
    /// If there is no such integrand.
    pub fn estimates(&self, integrand: usize) -> &[Estimate] {
        &self.columns[integrand].estimates
    }

    /// One integral, with its route, shortfall and warnings.
    ///
    /// # Errors
    /// If the shape is bad, or the integral over it has failed.
    ///
    /// # Panics
    /// If there is no such shape or integrand.
    pub fn get(&self, shape: usize, integrand: usize) -> Result<Integral> {
        let IntegralColumn { estimates, routes, details, .. } = &self.columns[integrand];
        details
            .get(&shape)
            .cloned()
            .unwrap_or_else(|| Ok(Integral::plain(estimates[shape], routes[shape])))
    }

    /// Whether every integral has met the tolerance.
    pub fn converged(&self) -> bool {
        self.columns.iter().flat_map(|column| &column.estimates).all(|estimate| estimate.converged)
    }

    /// Reasons to doubt them all. Always show these to the user, with those of [each integral](Self::get).
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// For each integrand, the sum over the `shapes` of each one's integral times its number. They were found with these `settings`.
    pub(crate) fn sums(
        &self,
        shapes: &dyn super::Shapes,
        numbers: &[Complex64],
        settings: &crate::Cubature,
    ) -> Result<Vec<Integral>> {
        let tolerance = settings.checked_tolerance()?;
        let sum = |(integrand, column): (usize, &IntegralColumn)| {
            let term = |shape: usize| {
                let integral = self
                    .get(shape, integrand)
                    .map(|one| one.judged_by(column.sizes[shape], tolerance));
                (shape + 1, integral, numbers[shape])
            };
            let counts = |&shape: &usize| {
                numbers[shape] != Complex64::ZERO
                    && (column.estimates[shape].converged || shapes.has_area(shape))
            };
            let mut sum = Integral::sum_over_bodies((0..numbers.len()).filter(counts).map(term))?;
            sum.warnings.extend(self.warnings.iter().filter(|_| integrand == 0).cloned());
            Ok(sum)
        };
        self.columns.iter().enumerate().map(sum).collect()
    }

    /// The shapes on which an `integrand` has more than an estimate.
    #[cfg(feature = "plugins")]
    pub(crate) fn details(
        &self,
        integrand: usize,
    ) -> impl Iterator<Item = (usize, &Result<Integral>)> {
        self.columns[integrand].details.iter().map(|(&shape, detail)| (shape, detail))
    }
}
