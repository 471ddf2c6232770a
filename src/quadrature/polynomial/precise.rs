//! The sum in double-double arithmetic, over polygons or curves.

use super::numbers::Tracked;
use super::{MAX_WORK, node_counts, size_of};
use crate::formula::Arithmetic;
use crate::geometry::{Piece, Polygons, Region, Span, bounds};
use crate::numeric::gauss::{MAX_KEPT_NODES, precise_gauss_legendre};
use crate::numeric::precise::{QUAD_EPS, cross_about, offset};
use crate::numeric::{EPS, interrupt, modulus};
use crate::quadrature::Approximation;
use crate::{Complex64, Frame};
use qd::Quad;
use rayon::prelude::*;

/// The nodes of the first rule along a curved span. It is doubled until the sum stays the same.
const FIRST_NODES: usize = 4;
/// So many spans are worth spreading over threads.
const MANY_SPANS: usize = 10_000;
/// Among so many, a polynomial of low degree takes a run of spans as one sector, which needs a third of the nodes.
const LOW_DEGREE: u32 = 4;
const RUN: usize = 8;

/// An integral over some sectors.
#[derive(Clone, Copy)]
struct SectorSum {
    value: [Quad; 2],
    error: f64,
    /// Σ|weight·f| over the terms of each sign of the weight.
    positive: f64,
    negative: f64,
    evaluations: usize,
}

impl SectorSum {
    const ZERO: Self =
        Self { value: [Quad::ZERO; 2], error: 0.0, positive: 0.0, negative: 0.0, evaluations: 0 };

    fn plus(self, other: Self) -> Self {
        Self {
            value: [0, 1].map(|part| self.value[part] + other.value[part]),
            error: self.error + other.error + QUAD_EPS * (self.positive + self.negative),
            positive: self.positive + other.positive,
            negative: self.negative + other.negative,
            evaluations: self.evaluations + other.evaluations,
        }
    }

    fn rounded(self) -> Complex64 {
        Complex64::new(self.value[0].0, self.value[1].0)
    }

    fn finish(self) -> Approximation {
        let value = self.rounded();
        Approximation {
            value,
            error: if interrupt::is_requested() {
                f64::INFINITY
            } else {
                self.error + EPS * modulus(value)
            },
            size: size_of(self.positive, self.negative).max(modulus(value)),
            evaluations: self.evaluations,
        }
    }
}

/// The sectors that meet at one apex.
struct Fan<'a> {
    polynomial: &'a Arithmetic,
    apex: [Quad; 2],
    known: Vec<Tracked<Quad>>,
}

impl Fan<'_> {
    /// The thin sector out to the apex plus `ray`. The `weight` is twice its signed area, give or take
    /// `weight_error`.
    fn along_ray(&mut self, ray: [Quad; 2], weight: Quad, weight_error: f64) -> SectorSum {
        let outwards = precise_gauss_legendre(node_counts(self.polynomial)[1]);
        let mut value = [Quad::ZERO; 2];
        let (mut size, mut error) = (0.0, 0.0);
        for &(s, outward_weight) in outwards {
            let [x, y] = [0, 1].map(|axis| Tracked {
                value: self.apex[axis] + ray[axis] * s,
                error: QUAD_EPS * (self.apex[axis].0.abs() + 4.0 * ray[axis].0.abs()),
            });
            let factor = outward_weight * s;
            for (sum, part) in value.iter_mut().zip(self.polynomial.evaluate(x, y, &mut self.known))
            {
                *sum += part.value * factor;
                size += part.value.0.abs() * factor.0;
                error += part.error * factor.0;
            }
        }
        // The weights of the highest rules are off by up to the square of their nodes, in roundings.
        let weight_error =
            weight_error + QUAD_EPS * (outwards.len().pow(2) + 4) as f64 * weight.0.abs();
        SectorSum {
            value: value.map(|part| part * weight),
            error: error * weight.0.abs() + size * weight_error,
            positive: size * weight.0.max(0.0),
            negative: -size * weight.0.min(0.0),
            evaluations: outwards.len(),
        }
    }

    /// A `sector` with a rounded boundary, by a rule of so many `nodes` along it.
    fn sector(&mut self, sector: &SpanSector, nodes: usize) -> SectorSum {
        let &SpanSector { piece, span, apex, scale, shift } = sector;
        let width = span.to - span.from;
        // Moving the boundary by δ changes the integral by δ·∮|f|, and f on the boundary is up to degree + 2
        // times what a sector's mean holds of it.
        let sensitivity = f64::from(self.polynomial.degree() + 2);
        let on_ray = |&(t, weight): &(Quad, Quad)| {
            let (point, tangent) = piece.at(span.from + width * t.0);
            let ray = offset(point, apex).map(|part| part * Quad::from(scale));
            let step = tangent * (scale * width * weight.0);
            let products = [ray[0] * Quad::from(step.im), ray[1] * Quad::from(step.re)];
            let moved = scale * (shift.re * step.im.abs() + shift.im * step.re.abs());
            let error =
                sensitivity * moved + 2.0 * EPS * (products[0].0.abs() + products[1].0.abs());
            self.along_ray(ray, products[0] - products[1], error)
        };
        precise_gauss_legendre(nodes).iter().map(on_ray).fold(SectorSum::ZERO, SectorSum::plus)
    }
}

/// The sector from `apex` to a `span` of a `piece`, all in a region's local coordinates.
struct SpanSector<'a> {
    piece: &'a Piece,
    span: Span,
    apex: Complex64,
    /// The world length of a local unit.
    scale: f64,
    /// The rounding errors of the piece's x and y.
    shift: Complex64,
}

/// The sum over the triangles between the middle of each ring and its sides.
pub(super) fn over_polygons(polygons: &Polygons, polynomial: &Arithmetic) -> Approximation {
    let fans = polygons.rings.iter().flat_map(|ring| {
        let sides = ring.corners.iter().zip(ring.corners.iter().cycle().skip(1));
        let apex = ring.extent.middle();
        sides
            .map(move |(&a, &b)| if ring.orientation() > 0.0 { [apex, a, b] } else { [apex, b, a] })
    });
    over_triangles(fans, polynomial)
}

/// The sum over `triangles`, of which those that run clockwise count as negative.
pub(super) fn over_triangles(
    triangles: impl IntoIterator<Item = [Complex64; 3]>,
    polynomial: &Arithmetic,
) -> Approximation {
    let along = precise_gauss_legendre(node_counts(polynomial)[0]);
    let mut fan = Fan { polynomial, apex: [Quad::ZERO; 2], known: vec![] };
    let mut sum = SectorSum::ZERO;
    for [apex, a, b] in triangles.into_iter().take_while(|_| !interrupt::is_requested()) {
        fan.apex = [apex.re.into(), apex.im.into()];
        let (start, side, jacobian) = (offset(a, apex), offset(b, a), cross_about(apex, a, b));
        let error = 2.0 * QUAD_EPS * (a - apex).l1_norm() * (b - a).l1_norm();
        for &(t, weight) in along {
            let ray = [0, 1].map(|axis| start[axis] + side[axis] * t);
            sum = sum.plus(fan.along_ray(ray, jacobian * weight, error * weight.0));
        }
    }
    sum.finish()
}

pub(super) fn over_region(region: &Region, polynomial: &Arithmetic) -> Approximation {
    let mut nodes = FIRST_NODES;
    let mut coarse = by_span(region, polynomial, nodes);
    let mut evaluations = 0;
    loop {
        nodes *= 2;
        let fine = by_span(region, polynomial, nodes);
        let change: f64 =
            fine.iter().zip(&coarse).map(|(a, b)| (a.rounded() - b.rounded()).l1_norm()).sum();
        evaluations += coarse.iter().map(|sum| sum.evaluations).sum::<usize>();
        let sum = fine
            .iter()
            .copied()
            .fold(SectorSum { evaluations, ..SectorSum::ZERO }, SectorSum::plus);
        let is_too_much = nodes == MAX_KEPT_NODES || sum.evaluations * polynomial.size() > MAX_WORK;
        if change <= sum.error || is_too_much || !change.is_finite() {
            return SectorSum { error: sum.error.max(change), ..sum }.finish();
        }
        coarse = fine;
    }
}

/// The integral over the sector out to each span, with so many `nodes` along a curved one.
fn by_span(region: &Region, polynomial: &Arithmetic, nodes: usize) -> Vec<SectorSum> {
    let Frame { center, scale } = region.frame;
    let are_many = region.spans.len() >= MANY_SPANS;
    let run = if are_many && polynomial.degree() <= LOW_DEGREE { RUN } else { 1 };
    let of_ring = |ring: usize| {
        let (spans, mut sums) = (region.spans_of(ring), vec![]);
        let (low, high) = bounds(spans.iter().map(|span| span.start));
        let apex = (low + high) / 2.0;
        let mut fan = Fan { polynomial, apex: offset(center, -apex * scale), known: vec![] };
        for spans in spans.chunk_by(|a, b| a.piece == b.piece) {
            let piece = &region.pieces[spans[0].piece];
            let shift = piece.rounding_by_axis();
            let nodes = if piece.is_line() { node_counts(polynomial)[0] } else { nodes };
            let joined = |run: &[Span]| Span { to: run[run.len() - 1].to, ..run[0] };
            let spans = spans
                .chunks(if piece.is_opaque() { 1 } else { run })
                .map(joined)
                .take_while(|_| !interrupt::is_requested());
            sums.extend(
                spans
                    .map(|span| fan.sector(&SpanSector { piece, span, apex, scale, shift }, nodes)),
            );
        }
        sums
    };
    match are_many {
        true => (0..region.rings.len()).into_par_iter().flat_map_iter(of_ring).collect(),
        false => (0..region.rings.len()).flat_map(of_ring).collect(),
    }
}
