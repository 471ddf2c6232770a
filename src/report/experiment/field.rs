//! One fit for every target: the logarithmic potential of the starfish as a field.

use super::Lab;
use super::settings::{Count, TestFunction};
use super::sweep::{outline, pieces, scaled_error};
use crate::domains::Starfish;
use crate::kernels::Log;
use crate::numeric::largest;
use crate::quadrature::reference::{apply, graded_panels};
use crate::report::plot::{HeatMap, Series};
use crate::{Antiderivative, Complex64, Field, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// Half the side of the map, which leaves some room around the arms.
const HALF_WIDTH: f64 = 1.8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    density: TestFunction,
    tolerance: f64,
    foot: f64,
    decades: Count<15>,
}

#[derive(Serialize)]
pub(super) struct Findings {
    nodes: usize,
    closest: f64,
    inside: OnSide,
    outside: OnSide,
    outline: Series,
    map: HeatMap,
}

#[derive(Serialize)]
struct OnSide {
    error: f64,
    errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let formula = settings.density.clone();
    let density = lab.function(move |z| formula.at(z));
    let field =
        Field::log(&starfish).analytic_density(density).tolerance(settings.tolerance).fit()?;

    // The targets come down the normal at the foot, in half decades.
    let curve = &pieces(&starfish)[0];
    let t = (settings.foot / TAU).rem_euclid(1.0);
    let (foot, tangent) = curve.at(t);
    let inward = Complex64::I * tangent / tangent.norm();
    let steps = 2..=2 * settings.decades.get();
    let distances: Vec<f64> = steps.map(|k| 10_f64.powf(k as f64 / -2.0)).collect();

    // The reference is the paper's contour integral, on panels that shrink towards the foot.
    let error_at = |target: Complex64| {
        let contour = graded_panels(curve, t, |z| Log::at(target).antiderivative(z));
        scaled_error(field.at(target), apply(&contour, |z| settings.density.at(z)))
    };
    let along = |normal: Complex64| {
        let errors: Vec<f64> = distances.iter().map(|&d| error_at(foot + d * normal)).collect();
        OnSide {
            error: largest(errors.iter().copied()),
            errors: Series::curve(distances.iter().copied().zip(errors)),
        }
    };

    let corner = Complex64::new(HALF_WIDTH, HALF_WIDTH);
    let real_parts =
        |points: &[Complex64]| field.evaluate(points).iter().map(|value| value.re).collect();
    Ok(Findings {
        nodes: field.nodes(),
        closest: distances[distances.len() - 1],
        inside: along(inward),
        outside: along(-inward),
        outline: outline(&starfish)?,
        map: HeatMap::new(-corner, corner, real_parts),
    })
}
