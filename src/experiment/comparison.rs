//! Error against nodes for the paper's rule, margin rules and two classical rules.

use super::Outcome;
use super::example::{Example, Study};
use crate::plugin::Registry;
use crate::quadrature::reference::{
    Classical, boundary_gauss, polar_product, tensor_gauss, trapezoidal,
};
use crate::{Method, Result};
use serde::Deserialize;

/// The kinds of integrand, in the order of each example's list.
const KINDS: [&str; 2] = ["entire", "pole"];

#[derive(Deserialize)]
pub(super) struct Settings {
    cases: Vec<Case>,
    /// The error for which nodes are counted.
    goal: f64,
    most_nodes: f64,
}

#[derive(Deserialize)]
struct Case {
    #[serde(flatten)]
    example: Example,
    /// For each integrand, the margin rule that suits it.
    margins: [Margin; 2],
}

#[derive(Deserialize)]
struct Margin {
    width: f64,
    degrees: [usize; 3],
    samples: usize,
}

/// The errors of a family of rules for integrand `k`, up to `most` nodes or well past the `goal`.
/// Sizes rise by one at first and then by 2%, so a count is that close to the least that suffices.
fn classical(
    study: &Study,
    k: usize,
    settings: &Settings,
    family: impl Fn(usize) -> Classical,
) -> Vec<(f64, f64)> {
    let mut errors: Vec<(f64, f64)> = vec![];
    for size in
        std::iter::successors(Some(2), |size| Some(size + 1 + size / 50 * usize::from(*size > 100)))
    {
        errors.push(study.classical_error(&family(size), k));
        if errors.last().is_some_and(|&(nodes, error)| {
            nodes > settings.most_nodes || error < 1e-3 * settings.goal
        }) {
            break;
        }
    }
    errors
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for Case { example, margins } in &settings.cases {
        let study = example.study(registry)?;
        let (sweep, pieces) = (study.sweep_with(study.cubature(Method::Fast))?, &study.pieces);
        let is_smooth = pieces.len() == 1;
        for (k, (kind, margin)) in KINDS.iter().zip(margins).enumerate() {
            let wider =
                Example { degrees: margin.degrees, samples: margin.samples, ..example.clone() }
                    .study(registry)?;
            let families = [
                ("rule", sweep.by_nodes(k).collect()),
                (
                    "margin",
                    wider
                        .sweep_with(wider.cubature(Method::Fast).margin(margin.width))?
                        .by_nodes(k)
                        .collect(),
                ),
                (
                    "boundary",
                    classical(&study, k, settings, |n| {
                        if is_smooth {
                            trapezoidal(pieces, n, |z| z.conj())
                        } else {
                            boundary_gauss(pieces, n)
                        }
                    }),
                ),
                (
                    "product",
                    classical(&study, k, settings, |n| {
                        if is_smooth {
                            polar_product(&pieces[0], n, 8 * n)
                        } else {
                            tensor_gauss(n)
                        }
                    }),
                ),
            ];
            for (family, errors) in families {
                let name = format!("{}_{kind}_{family}", example.domain);
                // A family that never gets there needs more nodes than were tried.
                outcome.value(
                    name.clone(),
                    errors
                        .iter()
                        .find(|(_, error)| *error <= settings.goal)
                        .map_or(f64::INFINITY, |&(nodes, _)| nodes),
                );
                // Marks at least 12% apart stay legible on a logarithmic axis.
                let mut shown = errors;
                shown.dedup_by(|next, last| next.0 < 1.12 * last.0);
                outcome.curve(name, shown);
            }
        }
    }
    Ok(outcome)
}
