//! A positive rule as users see it, and its files.

use crate::geometry::Region;
use crate::numeric::precise::compensated_sum;
use crate::rule::store::{Contour, Kind, damaged, kind_of, parsed};
use crate::{Complex64, Result};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// ∬ f·w dA ≈ Σ weightsₖ·f(pointsₖ), exactly for polynomials in x and y up to a degree.
///
/// It suits any f that such polynomials approximate well, and says nothing of the error for one that they do not.
#[derive(Clone)]
pub struct PositiveRule {
    pub(super) points: Vec<Complex64>,
    pub(super) weights: Vec<f64>,
    pub(super) degree: usize,
    pub(super) moment_error: f64,
    /// Whether it is for a weight other than 1.
    pub(crate) is_weighted: bool,
    pub(crate) region: Arc<Region>,
}

#[derive(Serialize, Deserialize)]
struct File {
    format: u32,
    kind: Kind,
    degree: usize,
    nodes: Vec<Complex64>,
    weights: Vec<f64>,
    moment_error: f64,
    weighted: bool,
    contour: Contour,
}

impl std::fmt::Debug for PositiveRule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { points, weights, degree, .. } = self;
        f.debug_struct("PositiveRule")
            .field("degree", degree)
            .field("points", points)
            .field("weights", weights)
            .finish_non_exhaustive()
    }
}

impl PositiveRule {
    /// The points x + iy, all strictly inside the domain.
    pub fn points(&self) -> &[Complex64] {
        &self.points
    }

    /// The weights, all positive.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The total degree up to which it is exact.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The largest error that its check found for a polynomial whose weighted mean square on the domain is 1, relative to
    /// ∬ w dA. It is about 1e-14, unless the points lose digits by lying far from the origin or in a thin part.
    pub fn moment_error(&self) -> f64 {
        self.moment_error
    }

    /// The rule applied to `f`, without any check.
    pub fn integrate(&self, mut f: impl FnMut(f64, f64) -> f64) -> f64 {
        compensated_sum(
            self.points
                .iter()
                .zip(&self.weights)
                .map(|(z, weight)| (weight * f(z.re, z.im)).into()),
        )
        .re
    }

    /// The rule as JSON of format 2, in which every number round-trips. Later releases will read it.
    pub fn to_json(&self) -> String {
        let file = File {
            format: 2,
            kind: Kind::Positive,
            degree: self.degree,
            nodes: self.points.clone(),
            weights: self.weights.clone(),
            moment_error: self.moment_error,
            weighted: self.is_weighted,
            contour: Contour::of(&self.region),
        };
        serde_json::to_string(&file).expect("a rule is plain numbers")
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        ensure!(
            kind_of(text)? == Kind::Positive,
            File,
            "this rule is for analytic integrands, and not a positive one; read it as a `Rule`"
        );
        let File { degree, nodes: points, weights, moment_error, weighted, contour, .. } =
            parsed(text)?;
        if points.is_empty()
            || points.len() != weights.len()
            || weights.iter().any(|&weight| weight <= 0.0)
            || moment_error < 0.0
        {
            return Err(damaged(&"it needs one positive weight for each node"));
        }
        Ok(Self {
            points,
            weights,
            degree,
            moment_error,
            is_weighted: weighted,
            region: contour.region()?,
        })
    }

    /// The points and weights as CSV.
    pub fn to_csv(&self) -> String {
        let rows = self
            .points
            .iter()
            .zip(&self.weights)
            .map(|(z, weight)| format!("{:?},{:?},{weight:?}\n", z.re, z.im));
        ["x,y,weight\n".into()].into_iter().chain(rows).collect()
    }
}
