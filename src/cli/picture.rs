//! What `--plot` draws.

use crate::geometry::{Region, bounds};
use crate::report::plot::{
    self, Colour, HeatMap, LineStyle, Marker, Scale, Series, Style, Subplot,
};
use crate::{Complex64, PositiveRule, Rule};
use anyhow::Result;

/// The quantity that a field's map shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    RealPart,
    Modulus,
}

/// The nodes in their domain, beside the fit's convergence.
pub(super) fn of_rule(rule: &Rule, region: &Region, title: &str) -> Result<String> {
    let nodes = Subplot::of_rule(rule, Series::polylines(&region.polylines()));
    let point = |degree: usize, error: f64| (degree as f64, error / rule.data_size());
    let history = rule.history().iter().enumerate().map(|(degree, &error)| point(degree, error));
    let goal = [0, rule.degree()].map(|degree| (degree as f64, rule.record.tolerance));
    let validated = [point(rule.degree(), rule.residual())];
    let convergence = Subplot {
        scale: Scale::LogY,
        labels: ["degree", "relative residual"],
        layers: vec![
            (Style::lined("AAA", Colour::Blue, LineStyle::Solid), Series::curve(history)),
            (Style::lined("tolerance", Colour::Black, LineStyle::Dotted), Series::curve(goal)),
            (Style::marked("validated", Colour::Red, Marker::Square), Series::curve(validated)),
        ],
        ..Subplot::default()
    };
    Ok(plot::svg(title, &[nodes, convergence])?)
}

/// The points of a positive rule in their domain.
pub(super) fn of_positive(rule: &PositiveRule, title: &str) -> Result<String> {
    let outline = (Style::outline(), Series::polylines(&rule.region.polylines()));
    let nodes = (Style::marked("nodes", Colour::Blue, Marker::Dot), Series::points(rule.points()));
    Ok(plot::svg(title, &[Subplot::shape(vec![outline, nodes])])?)
}

/// A map over the targets' rectangle; or, if they lie along a line, over one that holds the domain too.
pub(super) fn of_field(
    field: &(dyn Fn(&[Complex64]) -> Vec<Complex64> + Sync),
    shown: Shown,
    outline: Vec<Vec<Complex64>>,
    corners: &[Complex64],
    title: &str,
) -> Result<String> {
    let (mut low, mut high) = bounds(corners.iter().copied());
    let size = high - low;
    if size.re.min(size.im) <= (0.05 * size.re.max(size.im)).max(1e-9 * high.norm()) {
        (low, high) = bounds(corners.iter().chain(outline.iter().flatten()).copied());
        let padding = Complex64::new(0.12, 0.12) * (high - low).norm();
        (low, high) = (low - padding, high + padding);
    }
    anyhow::ensure!((high - low).norm() < 1e100, "the targets are too far apart to draw");
    let is_log = shown == Shown::RealPart;
    let map = HeatMap::new(low, high, |points| {
        field(points).iter().map(|value| if is_log { value.re } else { value.norm() }).collect()
    });
    let panel = Subplot {
        map: Some((&map, if is_log { "Re Φ" } else { "|C|" })),
        ..Subplot::shape(vec![(Style::outline(), Series::polylines(&outline))])
    };
    Ok(plot::svg(title, &[panel])?)
}
