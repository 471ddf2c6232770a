//! The integral over one cell, with its error indicator, from the values at its nodes.

use super::mesh::Quadrilateral;
use super::rules::CellNode;
use super::{CellJob, Mesh};
use crate::Complex64;
use crate::numeric::linalg::on_vectors;
use crate::numeric::{EPS, ZERO, modulus};
use crate::quadrature::Approximation;

/// The values of one component on a cell, which are a `stride` apart.
#[derive(Clone, Copy)]
pub(super) struct Component<'a> {
    pub values: &'a [Complex64],
    pub stride: usize,
}

/// The Gauss rule's sum over one quadrilateral.
struct GaussSum {
    value: Complex64,
    size: f64,
    /// The size of the largest term, and its node's number.
    heaviest: (f64, usize),
}

impl GaussSum {
    #[inline(always)]
    fn on(part: &Quadrilateral, nodes: &[CellNode], values: &[Complex64], stride: usize) -> Self {
        let mut sum = Self { value: ZERO, size: 0.0, heaviest: (0.0, nodes.len() / 2) };
        for (k, node) in nodes.iter().enumerate() {
            let term = values[k * stride] * (node.weight * part.jacobian(node.s, node.t));
            let size = term.l1_norm();
            (sum.value, sum.size) = (sum.value + term, sum.size + size);
            sum.heaviest =
                std::hint::select_unpredictable(size > sum.heaviest.0, (size, k), sum.heaviest);
        }
        sum
    }
}

/// Writes the real and the imaginary parts of the `values` that are a `stride` apart, and says whether they are all real.
#[inline(always)]
fn split_parts(values: &[Complex64], stride: usize, re: &mut [f64], im: &mut [f64]) -> bool {
    let parts = re.iter_mut().zip(&mut *im);
    let write =
        |((re, im), value): ((&mut f64, &mut f64), &Complex64)| (*re, *im) = (value.re, value.im);
    // Only the first loop becomes vector instructions.
    match stride {
        1 => parts.zip(values).for_each(write),
        _ => parts.zip(values.iter().step_by(stride)).for_each(write),
    }
    im.iter().fold(true, |all, &im| all & (im == 0.0))
}

/// The integral of a `component`. The `rounding` is taken at the node that counts most.
pub(super) fn integral(
    mesh: &Mesh,
    job: &CellJob,
    Component { values, stride }: Component,
    rounding: impl Fn(usize, Complex64) -> f64,
    scratch: &mut Vec<f64>,
) -> Approximation {
    let (cell, rule) = (&mesh.cells[job.cell], job.rule());
    let parts = mesh.parts_of(cell);
    let (mut value, mut size, mut error) = (ZERO, 0.0, 0.0);
    let mut heaviest = (-1.0, 0, 0);
    scratch.resize(2 * rule.nodes.len(), 0.0);
    let (re, im) = scratch.split_at_mut(rule.nodes.len());
    on_vectors(
        #[inline(always)]
        || {
            for (number, (part, values)) in
                parts.iter().zip(values.chunks(rule.nodes.len() * stride)).enumerate()
            {
                let sum = GaussSum::on(part, &rule.gauss, values, stride);
                (value, size) = (value + sum.value, size + sum.size);
                if sum.heaviest.0 > heaviest.0 {
                    heaviest = (sum.heaviest.0, number, sum.heaviest.1);
                }
                let Some(check) = &rule.check else { continue };
                let is_real = split_parts(values, stride, re, im);
                for samples in [&*re, &*im].into_iter().take(if is_real { 1 } else { 2 }) {
                    error += check.error(part, samples);
                }
            }
        },
    );
    let (_, number, k) = heaviest;
    let point = parts[number].point(rule.gauss[k].s, rule.gauss[k].t);
    let of_formula = rounding(job.cell, point);
    let of_sum = (cell.rounding + EPS * job.plan.order as f64) * size;
    Approximation {
        value,
        error: error + of_sum + (job.plan.unseen + of_formula) * cell.area,
        // The sum of the parts' moduli may be √2 times too large.
        size: if value.im == 0.0 { size } else { (size / 2_f64.sqrt()).max(modulus(value)) },
        evaluations: job.evaluations,
    }
}
