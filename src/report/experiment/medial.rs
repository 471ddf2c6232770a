//! Convex polygons: how near the rules come to the mother body, which is the medial axis.

use super::Lab;
use super::likeness::{Progression, mass_curve};
use super::medial_axis::ConvexPolygon;
use super::settings::{Count, Degrees, Tolerances};
use super::skeleton::Confirmation;
use super::sweep::lean_rules;
use crate::kernels::Area;
use crate::report::plot::Series;
use crate::{Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    degrees: Degrees,
    samples_per_side: Count<10_000>,
    tolerances: Tolerances,
    polygons: BTreeMap<String, ConvexPolygon>,
}

#[derive(Serialize)]
pub(super) struct OnPolygon {
    #[serde(flatten)]
    confirmation: Confirmation,
    mass: Series,
    paper: Progression,
    lean: Progression,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<BTreeMap<String, OnPolygon>> {
    let area = lab.kernel(Area);
    let mut findings = BTreeMap::new();
    for (name, polygon) in &settings.polygons {
        let boundary = polygon.boundary();
        let cubature = Cubature::on(&boundary).kernel(&*area);
        let samples = settings.samples_per_side.get() * polygon.corners().len();
        let paper = cubature.method(Method::Paper).samples(samples).sweep(&settings.degrees)?;
        let lean = lean_rules(cubature, &settings.tolerances)?;

        let axis = polygon.medial_axis();
        let found = OnPolygon {
            confirmation: axis.confirm(&boundary)?,
            mass: mass_curve(&axis.branches[0]),
            paper: Progression::of(&paper, &axis),
            lean: Progression::of(&lean, &axis),
        };
        findings.insert(name.clone(), found);
    }
    Ok(findings)
}
