//! Error against nodes for the paper's rule, margin rules and three classical rules.

use super::Lab;
use super::settings::{Count, Degrees, TestFunction};
use super::sweep::{References, pieces};
use crate::domains::{Square, Starfish};
use crate::kernels::Area;
use crate::quadrature::reference::{
    Classical, adaptive_panels, boundary_gauss, polar_product, tensor_gauss, trapezoidal,
};
use crate::report::plot::Series;
use crate::{Boundary, Cubature, Result};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    goal: f64,
    most_nodes: Count<50_000>,
    polynomial_degree: usize,
    starfish: Arena,
    square: Arena,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Arena {
    degrees: Degrees,
    samples: usize,
    entire: Contest,
    pole: Contest,
}

/// An integrand, with the margin rule that suits it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Contest {
    integrand: TestFunction,
    margin: f64,
    degrees: Degrees,
    samples: usize,
}

#[derive(Serialize)]
pub(super) struct Findings {
    starfish: OnDomain,
    square: OnDomain,
}

#[derive(Serialize)]
struct OnDomain {
    entire: Race,
    pole: Race,
}

#[derive(Serialize)]
struct Race {
    rule: RuleFamily,
    margin: RuleFamily,
    boundary: RuleFamily,
    panels: RuleFamily,
    product: RuleFamily,
    /// The fewest nodes of the last three.
    classical: f64,
}

#[derive(Serialize)]
struct RuleFamily {
    /// Those of the first rule that reaches the goal. The value takes the family's own name.
    #[serde(rename = "")]
    nodes: Option<f64>,
    /// That rule's error, or the least of any if none does.
    error: f64,
    errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::default();
    let curve = pieces(&starfish);
    let on_starfish = Rivals {
        boundary: &|n| trapezoidal(&curve, n, |z| z.conj()),
        product: &|n| polar_product(&curve[0], n, ANGLES_PER_RADIUS * n),
    };
    let edges = pieces(&Square);
    let on_square =
        Rivals { boundary: &|n| boundary_gauss(&edges, n, |z| z.conj()), product: &tensor_gauss };
    Ok(Findings {
        starfish: on_domain(&starfish, &on_starfish, &settings.starfish, settings, lab)?,
        square: on_domain(&Square, &on_square, &settings.square, settings, lab)?,
    })
}

/// The classical rules that suit a domain, by their size.
struct Rivals<'a> {
    boundary: &'a dyn Fn(usize) -> Classical,
    product: &'a dyn Fn(usize) -> Classical,
}

/// The starfish's outline varies this much faster than an integrand does along a ray.
const ANGLES_PER_RADIUS: usize = 8;
/// The points on a panel. Each order is tried, and the one that needs the fewest nodes counts.
const ORDERS: RangeInclusive<usize> = 4..=40;

fn on_domain(
    domain: &dyn Boundary,
    rivals: &Rivals,
    case: &Arena,
    settings: &Settings,
    lab: &Lab,
) -> Result<OnDomain> {
    // The paper's rule does not depend on the integrand, so one sweep serves both.
    let area = lab.kernel(Area);
    let cubature =
        Cubature::on(domain).kernel(&*area).polynomial_degree(settings.polynomial_degree);
    let plain = cubature.samples(case.samples).sweep(&case.degrees)?;

    let race = |task: &Contest| -> Result<Race> {
        let integrals =
            References::on_boundary(domain, &*area, std::slice::from_ref(&task.integrand));
        let fitted =
            |rules| RuleFamily::new(integrals.try_rules(rules).by_nodes(0).collect(), settings);
        let with_margin = cubature.margin(task.margin).samples(task.samples);

        let boundary = RuleFamily::classical(sizes().map(rivals.boundary), &integrals, settings);
        let product = RuleFamily::classical(sizes().map(rivals.product), &integrals, settings);
        // Panels are fitted to the integrand, and the evaluations spent on that are not counted.
        let pieces = pieces(domain);
        let of_order = |order| {
            let rules = adaptive_panels(&pieces, order, |z| task.integrand.at(z));
            RuleFamily::classical(rules, &integrals, settings)
        };
        let fewer = |best: RuleFamily, next: RuleFamily| {
            if next.cost() < best.cost() { next } else { best }
        };
        let panels = ORDERS.skip(1).map(of_order).fold(of_order(*ORDERS.start()), fewer);

        Ok(Race {
            rule: fitted(plain.clone()),
            margin: fitted(with_margin.sweep(&task.degrees)?),
            classical: boundary.cost().min(panels.cost()).min(product.cost()),
            boundary,
            panels,
            product,
        })
    };
    Ok(OnDomain { entire: race(&case.entire)?, pole: race(&case.pole)? })
}

/// Sizes rise by one at first and then by 2%, so a count is that close to the least that suffices.
fn sizes() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(2), |&size| Some(size + 1 + if size > 100 { size / 50 } else { 0 }))
}

impl RuleFamily {
    /// Tries ever larger rules, until they are too large or well past the goal.
    fn classical(
        rules: impl Iterator<Item = Classical>,
        integrals: &References,
        settings: &Settings,
    ) -> Self {
        const WELL_PAST: f64 = 1e-3;
        let mut errors = vec![];
        for rule in rules.take_while(|rule| rule.len() <= settings.most_nodes.get()) {
            let (nodes, error) = integrals.try_classical(&rule);
            errors.push((nodes, error));
            if error < WELL_PAST * settings.goal {
                break;
            }
        }
        Self::new(errors, settings)
    }

    /// From the nodes and the error of each rule.
    fn new(mut errors: Vec<(f64, f64)>, settings: &Settings) -> Self {
        /// Marks this far apart stay legible on a logarithmic axis.
        const SPACING: f64 = 1.12;
        let reached = errors.iter().copied().find(|&(_, error)| error <= settings.goal);
        let least = errors.iter().copied().min_by(|p, q| p.1.total_cmp(&q.1));
        // The point that the table cites is always drawn, and so exported.
        let cited = reached.or(least);
        errors.dedup_by(|next, last| next.0 < SPACING * last.0 && Some(*next) != cited);
        Self {
            nodes: reached.map(|(nodes, _)| nodes),
            error: cited.map_or(f64::NAN, |(_, error)| error),
            errors: Series::curve(errors),
        }
    }

    fn cost(&self) -> f64 {
        self.nodes.unwrap_or(f64::INFINITY)
    }
}
