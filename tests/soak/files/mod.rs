//! Random parts, written in every format and in many ways. Each must give its area, or a warning that has that area.

mod maps;
pub mod meshes;
mod part;
mod shapefiles;
mod strokes;

use crate::campaign::{Campaign, Case};
use crate::tally::Outcome;
use aaa_cubature::input::{Features, Outline};
use part::Part;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("plates", 300, strokes::plate),
    Campaign::new("tubes", 100, strokes::tube),
    Campaign::new("rows", 300, maps::rows),
    Campaign::new("totals", 200, maps::totals).right_between(0.05, 0.9),
    Campaign::new("meshes", 200, meshes::mesh),
];

/// Records whether what was `read` has the `area`, but for some `slack`.
fn judge(case: &mut Case, read: aaa_cubature::Result<Outline>, area: f64, slack: f64) {
    let outline = match read {
        Ok(outline) => outline,
        Err(cause) => return case.record(Outcome::Wrong, format!("it is refused: {cause}")),
    };
    let warnings = outline.warnings().join(" ");
    let mut stated = warnings.split([' ', ',', ';']).filter_map(|word| word.parse::<f64>().ok());
    // A warning has twelve digits.
    let outcome = if (outline.area() - area).abs() <= slack {
        Outcome::Right
    } else if stated.any(|other| (other - area).abs() <= slack + 1e-11 * area) {
        Outcome::SaidSo
    } else {
        Outcome::Wrong
    };
    case.record(outcome, format!("{} for {area} ± {slack:.1e}; {warnings}", outline.area()));
}

/// Asserts that the faces of a drawing are the `part` and the insides of its holes.
fn judge_faces(text: &str, part: &Part, slack: f64) {
    let faces = Features::parse(text, &[]).unwrap();
    let areas = faces.each().integrate(&["1".parse().unwrap()]).unwrap();
    assert!(faces.len() == part.rings.len() && faces.warnings().is_empty());
    let is_part = |face: &aaa_cubature::Estimate| {
        (face.value.re - part.area()).abs() <= slack + face.error_indicator
    };
    assert!(areas.estimates(0).iter().any(is_part));
}
