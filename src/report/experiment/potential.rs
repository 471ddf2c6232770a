//! The logarithmic potential of the starfish at four targets.

use super::Lab;
use super::settings::{Count, Degrees, Target, TestFunction};
use super::sweep::{References, Summary, TriedRule, outline};
use crate::domains::Starfish;
use crate::kernels::Log;
use crate::numeric::{largest, median};
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: [TestFunction; 1],
    central: Target,
    inside: Target,
    outside: Target,
    close: Target,
    finer_samples: [usize; 2],
    last_rules: Count<2000>,
    shown_below: f64,
    foot: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    reference: f64,
    image_x: f64,
    image_y: f64,
    node_at_target: f64,
    node_at_image: f64,
    /// The last two with the rules exchanged, which shows that they tell the rules apart.
    swapped_at_target: f64,
    swapped_at_image: f64,
    outline: Series,
    central: LogAtTarget,
    inside: LogAtTarget,
    outside: LogAtTarget,
    close: LogAtTarget,
    /// The closest target again, named after the paper's finer samples.
    m1600: LogAtTarget,
    m3200: LogAtTarget,
}

#[derive(Serialize)]
struct LogAtTarget {
    reference: f64,
    /// From the foot.
    distance: f64,
    error: f64,
    nodes: usize,
    paper: Summary,
    fast: Summary,
    /// Of each of the last rules, the node that is nearest the foot.
    #[serde(skip)]
    tips: Vec<Complex64>,
    target: Series,
    node_points: Series,
    errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let [finer, finest] = settings.finer_samples;
    let cases = [
        (&settings.close, finest),
        (&settings.close, finer),
        (&settings.close, settings.samples),
        (&settings.outside, settings.samples),
        (&settings.inside, settings.samples),
        (&settings.central, settings.samples),
    ];
    let found: Vec<LogAtTarget> = cases
        .into_par_iter()
        .with_max_len(1)
        .map(|(target, samples)| at_target(&starfish, target, samples, settings, lab))
        .collect::<Result<_>>()?;
    let reference = largest(found.iter().map(|case| case.reference));
    let Ok([m3200, m1600, close, outside, inside, central]) = <[_; 6]>::try_from(found) else {
        unreachable!("each case has its findings");
    };

    // A string of nodes comes from the skeleton and stops just short of a branch point of the
    // continued data: the inner target itself, or the candidate image of the outer one. A string
    // that passes the point on its way to the boundary has a negative distance.
    let image = image(settings.outside.at, settings);
    let foot = curve(settings.foot.into(), settings);
    let short_of = |point: Complex64, rules: &LogAtTarget| {
        let deeper = |tip: &Complex64| (tip - foot).norm() - (point - foot).norm();
        median(rules.tips.iter().map(|tip| (tip - point).norm().copysign(deeper(tip))))
    };
    Ok(Findings {
        reference,
        image_x: image.re,
        image_y: image.im,
        node_at_target: short_of(settings.inside.at, &inside),
        node_at_image: short_of(image, &outside),
        swapped_at_target: short_of(settings.inside.at, &outside),
        swapped_at_image: short_of(image, &inside),
        outline: outline(&starfish)?,
        central,
        inside,
        outside,
        close,
        m1600,
        m3200,
    })
}

fn at_target(
    starfish: &Starfish,
    target: &Target,
    samples: usize,
    settings: &Settings,
    lab: &Lab,
) -> Result<LogAtTarget> {
    // W = (z̄ − z̄₀)(log|z − z₀| − ½). Nothing else differs from a plain area integral.
    let log = lab.kernel(Log::at(target.at));
    let integrals = References::on_boundary(starfish, &*log, &settings.integrands);
    let cubature = Cubature::on(starfish)
        .kernel(&*log)
        .samples(samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    let foot = curve(settings.foot.into(), settings);
    let tip = |trial: &TriedRule| {
        let nodes = trial.carrying().map(|(node, _)| node);
        nodes.min_by(|p, q| (p - foot).norm().total_cmp(&(q - foot).norm()))
    };
    let best = paper.best_of_last(settings.last_rules.get());
    let shown = paper.first(|trial| trial.error() < settings.shown_below);
    Ok(LogAtTarget {
        reference: integrals.mismatch([target.exact]),
        distance: (target.at - foot).norm(),
        error: best.error(),
        nodes: best.nodes(),
        paper: paper.summary(),
        fast: fast.summary(),
        tips: paper.latest(settings.last_rules.get()).iter().filter_map(tip).collect(),
        target: Series::points(&[target.at]),
        node_points: Series::points(shown.rule.nodes()),
        errors: Series::curve(paper.by_nodes(0)),
    })
}

/// The boundary z(t), continued to complex t.
fn curve(t: Complex64, settings: &Settings) -> Complex64 {
    (1.0 + settings.amplitude * (f64::from(settings.arms) * t).cos()) * (Complex64::I * t).exp()
}

/// A solution of S(z) = z̄₀ for the Schwarz function S: the point z(t̄), where z(t) = z₀.
/// Newton's method finds the t near the foot.
fn image(target: Complex64, settings: &Settings) -> Complex64 {
    const STEP: f64 = 1e-6;
    const ITERATIONS: usize = 30;
    let z = |t: Complex64| curve(t, settings);
    let mut t = Complex64::from(settings.foot);
    for _ in 0..ITERATIONS {
        let slope = (z(t + STEP) - z(t - STEP)) / (2.0 * STEP);
        t -= (z(t) - target) / slope;
    }
    z(t.conj())
}
