//! Figure 7 and Tables 2 and 3: the logarithmic potential of the starfish at four targets.

use super::Outcome;
use super::example::{Example, Study, scaled_error};
use crate::formula::Program;
use crate::number::largest;
use crate::plugin::Registry;
use crate::{Complex64, Result};
use rayon::prelude::*;
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    targets: Vec<Target>,
    /// More samples for the last target.
    finer_samples: Vec<usize>,
    shown_below: f64,
    /// The boundary as a formula, which can be continued to complex t.
    curve: String,
    /// The parameter of the boundary point nearest the third target.
    foot: f64,
}

/// A target, with the exact potential there.
#[derive(Deserialize)]
pub(super) struct Target {
    pub name: String,
    pub at: Complex64,
    pub exact: Complex64,
}

impl Target {
    pub fn study(&self, example: &Example, kernel: &str, registry: &Registry) -> Result<Study> {
        Example { kernel: Some(format!("{kernel}:target={}", self.at)), ..example.clone() }
            .study(registry)
    }
}

/// The reflection of `target` in the curve: z(t̄), where z(t) = target for a complex t near `foot`.
fn image(curve: &Program, foot: f64, target: Complex64) -> Complex64 {
    let (z, step) = (|t: Complex64| curve.evaluate(&[t]), 1e-6);
    let newton = |t: Complex64, _| t - (z(t) - target) * (2.0 * step) / (z(t + step) - z(t - step));
    z((0..30).fold(foot.into(), newton).conj())
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let usual = settings
        .targets
        .iter()
        .map(|target| (target, target.name.clone(), settings.example.samples));
    let finer = settings.targets.last().into_iter().flat_map(|target| {
        settings.finer_samples.iter().map(move |&samples| (target, format!("m{samples}"), samples))
    });
    let one = |(target, name, samples): (&Target, String, usize)| {
        let (study, mut outcome) = (
            target.study(&Example { samples, ..settings.example.clone() }, "log", registry)?,
            Outcome::default(),
        );
        let sweep = study.sweep_both(&format!("{name}_"), &mut outcome)?;
        let (best, error) = sweep.best();
        outcome.value(format!("{name}_error"), error);
        outcome.count(format!("{name}_nodes"), best.nodes().len());
        outcome.curve(format!("{name}_error"), sweep.by_nodes(0));
        outcome.points(format!("{name}_target"), [target.at]);
        if let Ok(shown) = sweep.first(|_, error| error < settings.shown_below) {
            outcome.points(format!("{name}_nodes"), shown.nodes().to_vec());
        }
        outcome.points(
            format!("{name}_last_nodes"),
            sweep.at_degree(settings.example.degrees[2])?.nodes().to_vec(),
        );
        study.outline(&mut outcome)?;
        Ok((outcome, scaled_error(study.references[0], target.exact)))
    };
    let parts = finer
        .rev()
        .chain(usual)
        .collect::<Vec<_>>()
        .into_par_iter()
        .with_max_len(1)
        .map(one)
        .collect::<Result<Vec<_>>>()?;
    let mut outcome = Outcome::default();
    outcome.value("reference", largest(parts.iter().map(|(_, difference)| *difference)));
    for (part, _) in parts {
        outcome.values.extend(part.values);
        outcome.series.extend(part.series);
    }

    let [_, inside, outside, ..] = &settings.targets[..] else {
        return Err(error!(
            File,
            "the potential experiment needs a central, an inner and an outer target"
        ));
    };
    let image = image(&Program::parse(&settings.curve, &["t"])?, settings.foot, outside.at);
    outcome.value("image_x", image.re);
    outcome.value("image_y", image.im);
    // Poles approach a branch point as the degree rises, so the last rule shows where they are heading.
    for (name, target, point) in
        [("node_at_target", inside, inside.at), ("node_at_image", outside, image)]
    {
        let nodes = outcome
            .series
            .get(&format!("{}_last_nodes", target.name))
            .into_iter()
            .flatten()
            .flatten();
        outcome.value(name, nodes.fold(f64::INFINITY, |least, z| least.min((z - point).norm())));
    }
    Ok(outcome)
}
