//! The greedy iteration as the paper's author ran it: an SVD of the Loewner matrix at every step,
//! with the sign-blended weights of Trefethen and Wilber.

use super::barycentric::Barycentric;
use super::greedy::{Greedy, farthest_from_mean};
use crate::numeric::linalg::dense::{column_norm, right_singular_pairs};
use crate::numeric::linalg::{pack, unpack};
use crate::numeric::{EPS, ONE, ZERO, arg_largest, modulus};
use crate::{Complex64, Result};

pub(crate) struct Paper {
    /// The samples that are not yet support points.
    points: Vec<Complex64>,
    values: Vec<Complex64>,
    /// The Loewner matrix on those samples, by columns.
    loewner: Vec<Vec<Complex64>>,
    form: Barycentric,
    /// Whether columns are scaled, which they are from the first ill-conditioned step on.
    scaling: bool,
    worst: Option<(usize, f64)>,
}

impl Paper {
    /// Starts on distinct samples.
    pub fn new(points: &[Complex64], values: &[Complex64]) -> Self {
        let worst = Some((farthest_from_mean(values), f64::INFINITY));
        Self {
            points: points.to_vec(),
            values: values.to_vec(),
            loewner: vec![],
            form: Barycentric::default(),
            scaling: false,
            worst,
        }
    }

    /// w = V·(1/σ₁², …, 1/σₘ²)ᵀ for the Loewner matrix UΣVᴴ, or V's last column if σₘ = 0.
    /// With several null vectors it is a mix of them, since one alone has zeros in it.
    fn blended_weights(&mut self) -> Result<Vec<Complex64>> {
        let rows = self.points.len();
        let m = self.loewner.len();
        if rows == 0 {
            return Ok(vec![ONE; m]);
        }
        let norm = |column: &Vec<Complex64>| if self.scaling { column_norm(column) } else { 1.0 };
        let scales: Vec<f64> = self.loewner.iter().map(|column| 1.0 / norm(column)).collect();
        let pairs = right_singular_pairs(&self.loewner, &scales)?;
        let least = pairs[m - 1].0;
        if !self.scaling && pairs[0].0 > least / (3.0 * EPS) {
            self.scaling = true;
            return self.blended_weights();
        }
        let near = if rows + 1 < m { self.form.weights_with_the_same_poles() } else { vec![] };
        let mut weights = vec![ZERO; m];
        for (k, (sigma, vector)) in pairs.iter().enumerate() {
            let share: Complex64 = if rows + 1 < m {
                let parts = vector
                    .iter()
                    .zip(&near)
                    .zip(&scales)
                    .map(|((v, w), scale)| v.conj() * w / scale);
                if k >= rows { parts.sum() } else { ZERO }
            } else if least > 0.0 && rows >= m {
                (least / sigma).powi(2).into()
            } else {
                f64::from(k == m - 1).into()
            };
            weights.iter_mut().zip(vector).for_each(|(w, v)| *w += v * share);
        }
        Ok(weights.iter().zip(scales).map(|(w, scale)| w * scale).collect())
    }
}

impl Greedy for Paper {
    fn step(&mut self) -> Result<bool> {
        let Some((index, _)) = self.worst else {
            return Ok(false);
        };
        let (point, value) = (self.points.remove(index), self.values.remove(index));
        for column in &mut self.loewner {
            column.remove(index);
        }
        self.loewner.push(
            self.points.iter().zip(&self.values).map(|(z, f)| (f - value) / (z - point)).collect(),
        );
        self.form.push(point, value);
        let weights = self.blended_weights()?;
        self.form.set_weights(weights);
        let fitted = self.form.evaluate_packs(&pack(&self.points));
        self.worst = arg_largest(
            unpack(&fitted, self.points.len()).zip(&self.values).map(|(r, f)| modulus(r - f)),
        );
        Ok(true)
    }

    fn error(&self) -> f64 {
        self.worst.map_or(0.0, |(_, error)| error)
    }

    fn forms(&self) -> &[Barycentric] {
        std::slice::from_ref(&self.form)
    }
}
