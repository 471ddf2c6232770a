//! One fit for every target: the potential of Figure 7 as a field.

use super::Outcome;
use crate::number::{I, largest};
use crate::plot::Map;
use crate::plugin::Registry;
use crate::quadrature::{Node, Panels};
use crate::{Antiderivative, Complex64, Field, Formula, Result, kernels};
use serde::Deserialize;
use std::f64::consts::TAU;

#[derive(Deserialize)]
pub(super) struct Settings {
    domain: String,
    density: String,
    tolerance: f64,
    /// The parameter of the boundary point whose normal the targets follow.
    foot: f64,
    /// The distances run from 10⁻¹ down to ten to minus this.
    decades: i32,
    half_width: f64,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (domain, density): (_, Formula) =
        (registry.domain(&settings.domain)?, settings.density.parse()?);
    let (field, mut outcome) = (
        Field::log(&*domain).density(&density).tolerance(settings.tolerance).fit()?,
        Outcome::default(),
    );
    let (region, frame) = (&field.region, field.region.frame);
    // The paper's contour integral, with panels refined anew for each target.
    let reference = |target: Complex64| -> Result<Complex64> {
        let integrand = |node: &Node| {
            density.evaluate(frame.world(node.z))
                * kernels::Log::at(target).antiderivative(frame.world(node.z))
        };
        let mut panels = Panels::new(region);
        panels.resolve(region.rounding, &integrand)?;
        Ok(panels.integral(&integrand) * frame.scale)
    };
    let (foot, tangent) = domain.loops()[0].pieces()[0].at(settings.foot / TAU);
    for (side, normal) in [("inside", I), ("outside", -I)] {
        let error_at = |distance: f64| {
            let target = foot + normal * tangent / tangent.norm() * distance;
            reference(target)
                .map(|exact| (distance, (field.at(target) - exact).norm() / exact.norm()))
        };
        let errors = (2..=2 * settings.decades)
            .map(|k| error_at(10_f64.powf(f64::from(-k) / 2.0)))
            .collect::<Result<Vec<_>>>()?;
        outcome.value(format!("{side}_error"), largest(errors.iter().map(|&(_, error)| error)));
        outcome.curve(format!("{side}_error"), errors);
    }
    outcome.count("nodes", field.nodes());
    outcome.value("closest", 10_f64.powi(-settings.decades));
    outcome.series.insert("outline".into(), region.polylines());
    let corner = Complex64::new(settings.half_width, settings.half_width);
    outcome.map = Some(Map::new(-corner, corner, |points| {
        field.evaluate(points).iter().map(|value| value.re).collect()
    }));
    Ok(outcome)
}
