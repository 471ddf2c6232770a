//! How many nodes a shape is expected to need, and the refusal of one that needs too many.

use crate::Result;
use crate::aaa::Method;
use crate::error::Setting;
use crate::geometry::{Region, Side, joins, mean_joins};
use crate::numeric::rounded;

/// The most nodes for which the fast or the paper's method is attempted.
const MOST_NODES: f64 = 900.0;
/// The same for the lean method: 2,000, and the 15% by which the estimate may be too high.
const MOST_LEAN_NODES: f64 = 2300.0;
/// A shape with more corners than this is said to be costly because of them.
const MANY_CORNERS: usize = 8;

// The estimates are fitted to the counts of polygons, airfoils, ellipses and annuli. For each digit
// they grow with every corner's depth and sharpness, and with the slenderness of the shape.

fn digits(region: &Region, tolerance: f64) -> f64 {
    -tolerance.max(region.frame.rounding()).log10()
}

/// |γ|²/area, less for separate parts, which may be as cheap as disks.
fn slenderness(region: &Region) -> f64 {
    let outer_loops = region.rings.iter().filter(|ring| !ring.is_hole).count() as f64;
    region.length.powi(2) / region.area / outer_loops.sqrt()
}

/// Roughly how many nodes the fast method needs on the boundary itself.
pub(crate) fn estimated_nodes(region: &Region, tolerance: f64) -> f64 {
    let joins = joins(region, tolerance);
    let corners: f64 = joins.iter().map(|join| join.depth * join.sharpness.max(0.7)).sum();
    digits(region, tolerance) * (0.25 * corners + 0.2 * slenderness(region))
}

/// The same for the lean method, usually to within 15%.
fn estimated_lean_nodes(region: &Region, tolerance: f64) -> f64 {
    let joins = mean_joins(region, Side::Inside, tolerance);
    let corners: f64 = joins.iter().map(|join| join.depth * join.sharpness.powf(0.86)).sum();
    let bends = (region.spans.len() - region.pieces.len()) as f64;
    digits(region, tolerance) * (0.264 * corners + 0.0126 * bends + 0.177 * slenderness(region))
}

/// The same for any `method`.
pub(crate) fn estimated_nodes_by(method: Method, region: &Region, tolerance: f64) -> f64 {
    match method {
        Method::Lean => estimated_lean_nodes(region, tolerance),
        Method::Fast | Method::Paper => estimated_nodes(region, tolerance),
    }
}

/// A quarter of the diameter: a margin at which any shape takes a few dozen nodes.
pub(crate) fn wide_margin(region: &Region) -> f64 {
    region.diameter * region.frame.scale / 4.0
}

/// That margin to two digits.
pub(crate) fn suggested_margin(region: &Region) -> String {
    rounded(wide_margin(region), 2)
}

/// Whether the fast method is attempted on the boundary itself.
pub(crate) fn is_affordable(region: &Region, tolerance: f64) -> bool {
    estimated_nodes(region, tolerance) <= MOST_NODES
}

/// Refuses a shape on whose boundary a fit would take too long.
pub(crate) fn check_shape(region: &Region, method: Method, tolerance: f64) -> Result<()> {
    let nodes = estimated_nodes_by(method, region, tolerance);
    if nodes <= if method == Method::Lean { MOST_LEAN_NODES } else { MOST_NODES } {
        return Ok(());
    }
    let corners = joins(region, tolerance).iter().filter(|join| join.depth > 0.0).count();
    let cause = if corners > MANY_CORNERS {
        format!("has {corners} corners or joins")
    } else {
        "is thin, sharp or intricate".into()
    };
    let remedy = if estimated_lean_nodes(region, tolerance) <= MOST_LEAN_NODES {
        format!("use {} = \"lean\"", Setting::Method)
    } else {
        format!("loosen {}", Setting::Tolerance)
    };
    Err(error!(
        Limit as TooCostly,
        "this shape {cause}, so a rule without a margin is too costly (roughly {} nodes); {remedy} or, if your integrands are analytic that far around the domain, try {} = {}",
        rounded(nodes, 2),
        Setting::Margin,
        suggested_margin(region)
    ))
}
