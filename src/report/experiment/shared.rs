//! One set of nodes for a family of weights.

use super::Lab;
use super::settings::{Count, List, TestFunction};
use super::sweep::{outline, scaled_error};
use crate::domains::Starfish;
use crate::kernels::Log;
use crate::numeric::largest;
use crate::report::plot::Series;
use crate::{Antiderivative, Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    tolerance: f64,
    integrand: TestFunction,
    /// The ends of the line of targets on the real axis.
    line: [f64; 2],
    sizes: List<Count<1000>>,
}

#[derive(Serialize)]
pub(super) struct Findings {
    fewest_nodes: usize,
    most_nodes: usize,
    separate_nodes: usize,
    error: f64,
    outline: Series,
    node_points: Series,
    targets: Series,
    nodes_by_size: Series,
    separate_by_size: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let cubature = Cubature::on(&starfish).tolerance(settings.tolerance).method(Method::Lean);
    let (mut shared, mut separate) = (vec![], vec![]);
    let mut largest_family = None;
    for size in settings.sizes.iter().map(|size| size.get()) {
        let [first, last] = settings.line;
        let along =
            |k: usize| Complex64::from(first + (last - first) * (k as f64 + 0.5) / size as f64);
        let targets: Vec<_> = (0..size).map(along).collect();
        let kernels: Vec<_> = targets.iter().map(|&target| lab.kernel(Log::at(target))).collect();
        let kernels: Vec<&dyn Antiderivative> = kernels.iter().map(|kernel| &**kernel).collect();

        // One fit for the whole family, against one for each member.
        let rule = cubature.fit_shared(&kernels)?;
        let alone = kernels.iter().map(|&kernel| Ok(cubature.kernel(kernel).fit()?.nodes().len()));
        shared.push((size, rule.nodes().len()));
        separate.push((size, alone.sum::<Result<usize>>()?));
        largest_family = Some((rule, targets));
    }

    // The reference is adaptive quadrature along the boundary, which uses no rule.
    let (rule, targets) = largest_family.expect("a list is not empty");
    let TestFunction(formula) = &settings.integrand;
    let error = |(value, &target): (Complex64, &Complex64)| {
        let kernel = Log::at(target);
        let reference =
            Cubature::on(&starfish).kernel(&kernel).tolerance(1e-13).integrate(formula)?;
        Ok(scaled_error(value, reference.estimate.value))
    };
    let errors = rule.integrate(|z| formula.evaluate(z)).into_iter().zip(&targets).map(error);
    let curve = |counts: &[(usize, usize)]| {
        Series::curve(counts.iter().map(|&(size, nodes)| (size as f64, nodes as f64)))
    };
    Ok(Findings {
        fewest_nodes: shared[0].1,
        most_nodes: rule.nodes().len(),
        separate_nodes: separate[separate.len() - 1].1,
        error: largest(errors.collect::<Result<Vec<_>>>()?),
        outline: outline(&starfish)?,
        node_points: Series::points(rule.nodes()),
        targets: Series::points(&targets),
        nodes_by_size: curve(&shared),
        separate_by_size: curve(&separate),
    })
}
