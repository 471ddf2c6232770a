//! From a dense rule to one with no more nodes than there are moments, as Tchakaloff's theorem promises.
//!
//! This is Sommariva and Vianello's compression by non-negative least squares. We solve on a sample of the dense
//! rule, and bring in its other points only where the residual asks for them.

use super::eliminate::Nodes;
use super::moments::{OrthonormalMoments, by_blocks};
use super::nnls::Nnls;
use crate::numeric::interrupt;
use crate::{Complex64, Result};
use faer::Mat;

/// The residual from which Newton's method takes over.
const ENOUGH: f64 = 1e-9;
/// The most times that further points are brought in.
const ROUNDS: usize = 12;

/// Nodes that nearly have these `moments`.
pub(super) fn compressed(moments: &OrthonormalMoments) -> Result<Nodes> {
    let OrthonormalMoments { dense: rule, basis, .. } = moments;
    let points_at =
        |places: &[usize]| -> Vec<Complex64> { places.iter().map(|&k| rule.points[k]).collect() };
    let mut places = moments.sample.clone();
    let mut nnls = Nnls::new(&moments.values);
    for _ in 0..ROUNDS {
        nnls.improve(&places, &basis.at(&points_at(&places)), ENOUGH);
        let residual = nnls.residual();
        if residual.norm_l2() <= ENOUGH {
            break;
        }
        let gains = |values: Mat<f64>, _: &[f64]| -> Vec<f64> {
            (&values * &residual)
                .iter()
                .zip(values.row_iter())
                .map(|(gain, row)| gain / row.norm_l2())
                .collect()
        };
        let gains = by_blocks(rule, basis, gains)?.concat();
        // The best of each stretch, since the best of all are neighbours.
        let stretch = gains.len().div_ceil(4 * basis.len());
        let best = |(k, gains): (usize, &[f64])| {
            k * stretch + crate::numeric::arg_largest(gains.iter().copied()).unwrap_or_default().0
        };
        places.extend(gains.chunks(stretch).enumerate().map(best));
    }
    interrupt::check()?;
    let (points, weights) = nnls
        .solution()
        .filter(|&(_, weight)| weight > 0.0)
        .map(|(k, weight)| (rule.points[k], weight))
        .unzip();
    Ok(Nodes { points, weights })
}
