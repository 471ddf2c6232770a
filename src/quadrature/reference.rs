//! Independent references and classical rules, against which the paper checks its own.

use crate::Complex64;
use crate::geometry::Piece;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{I, arg_largest};
use std::f64::consts::PI;

/// Nodes with their weights.
pub(crate) type Classical = Vec<(Complex64, Complex64)>;

pub(crate) fn apply(rule: &Classical, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
    compensated_sum(rule.iter().map(|&(node, weight)| weight * f(node)))
}

/// (1/2i)∮ f·W dz with the rule `along`, on [0, 1], applied to every piece.
fn on_boundary(
    pieces: &[Piece],
    along: &[(f64, f64)],
    data: impl Fn(Complex64) -> Complex64,
) -> Classical {
    let node = |piece: &Piece, &(t, weight): &(f64, f64)| {
        let (z, tangent) = piece.at(t);
        (z, data(z) * tangent * weight / (2.0 * I))
    };
    pieces.iter().flat_map(|piece| along.iter().map(move |pair| node(piece, pair))).collect()
}

/// The `n`-point trapezoidal rule for (1/2i)∮ f·W dz on a smooth closed curve.
pub(crate) fn trapezoidal(
    curve: &[Piece],
    n: usize,
    data: impl Fn(Complex64) -> Complex64,
) -> Classical {
    on_boundary(
        curve,
        &(0..n).map(|j| (j as f64 / n as f64, 1.0 / n as f64)).collect::<Vec<_>>(),
        data,
    )
}

/// The `n`-point Gauss rule on each piece, for (1/2i)∮ f·W dz.
pub(crate) fn boundary_gauss(
    pieces: &[Piece],
    n: usize,
    data: impl Fn(Complex64) -> Complex64,
) -> Classical {
    on_boundary(pieces, &gauss_legendre(n), data)
}

/// A rule on [0, 1], moved to the interval between two parameters.
fn moved(rule: &[(f64, f64)], from: f64, to: f64) -> Vec<(f64, f64)> {
    rule.iter().map(|&(t, weight)| (from + (to - from) * t, (to - from) * weight)).collect()
}

/// Gauss panels for (1/2i)∮ f·W dz on a smooth closed curve, where W is nearly singular at the
/// parameter `focus`. Towards it each panel is half as long as the last.
pub(crate) fn graded_panels(
    curve: &Piece,
    focus: f64,
    data: impl Fn(Complex64) -> Complex64,
) -> Classical {
    const ORDER: usize = 24;
    const LONGEST: f64 = 1.0 / 64.0;
    const SHORTEST: f64 = LONGEST / (1_u64 << 40) as f64;
    let gauss = gauss_legendre(ORDER);
    let mut along = vec![];
    let mut from = 0.0;
    while from < 0.5 {
        let to = from + f64::clamp(from, SHORTEST, LONGEST);
        for (offset, weight) in moved(&gauss, from, to) {
            along.extend([focus - offset, focus + offset].map(|t| (t.rem_euclid(1.0), weight)));
        }
        from = to;
    }
    on_boundary(std::slice::from_ref(curve), &along, data)
}

/// Ever larger rules of Gauss panels for (1/2i)∮ f·z̄ dz, made for this `f`. The first has a panel
/// on each piece, and each halves the panel of the one before that agrees least with its halves.
pub(crate) fn adaptive_panels(
    pieces: &[Piece],
    order: usize,
    f: impl Fn(Complex64) -> Complex64,
) -> impl Iterator<Item = Classical> {
    /// Bisection gains a digit in a few steps, so this many reach any accuracy that it can.
    const MOST_RULES: usize = 100;
    struct CachedPanel {
        piece: usize,
        ends: [f64; 2],
        rule: Classical,
        error: f64,
    }
    let gauss = gauss_legendre(order);
    let panel = move |piece: usize, [from, to]: [f64; 2]| {
        let on =
            |from, to| on_boundary(&pieces[piece..=piece], &moved(&gauss, from, to), |z| z.conj());
        let middle = from.midpoint(to);
        let rule = on(from, to);
        let halves = apply(&on(from, middle), &f) + apply(&on(middle, to), &f);
        CachedPanel { piece, ends: [from, to], error: (apply(&rule, &f) - halves).norm(), rule }
    };
    let mut panels: Vec<CachedPanel> =
        (0..pieces.len()).map(|piece| panel(piece, [0.0, 1.0])).collect();
    let next = move || {
        let rule = panels.iter().flat_map(|panel| panel.rule.iter().copied()).collect();
        let (worst, _) = arg_largest(panels.iter().map(|panel| panel.error))?;
        let CachedPanel { piece, ends: [from, to], .. } = panels.swap_remove(worst);
        let middle = from.midpoint(to);
        panels.extend([panel(piece, [from, middle]), panel(piece, [middle, to])]);
        Some(rule)
    };
    std::iter::from_fn(next).take(MOST_RULES)
}

/// The `n`-point Gauss–Gegenbauer rule on the focal segment [−c, c] of the ellipse with semiaxes a > b,
/// for ∬ f dA = (2ab/c²) ∫ f(x)·√(c² − x²) dx.
pub(crate) fn gauss_gegenbauer(a: f64, b: f64, n: usize) -> Classical {
    let c = (a * a - b * b).sqrt();
    let step = PI / (n + 1) as f64;
    let node =
        |angle: f64| ((c * angle.cos()).into(), (2.0 * a * b * step * angle.sin().powi(2)).into());
    (1..=n).map(|k| node(step * k as f64)).collect()
}

/// The `n` × `n` Gauss–Legendre rule on the square [−1, 1]².
pub(crate) fn tensor_gauss(n: usize) -> Classical {
    let line = gauss_legendre(n);
    let node = |&(x, u): &(f64, f64), &(y, v): &(f64, f64)| {
        (Complex64::new(2.0 * x - 1.0, 2.0 * y - 1.0), (4.0 * u * v).into())
    };
    line.iter().flat_map(|x| line.iter().map(move |y| node(x, y))).collect()
}

/// The product of Gauss in the radius and the trapezoidal rule in the angle, inside a curve that is
/// star-shaped about the origin.
pub(crate) fn polar_product(curve: &Piece, radial: usize, angular: usize) -> Classical {
    let ray = gauss_legendre(radial);
    let along = |j: usize| {
        let (z, tangent) = curve.at(j as f64 / angular as f64);
        ray.iter().map(move |&(r, weight)| {
            (z * r, ((z.conj() * tangent).im * r * weight / angular as f64).into())
        })
    };
    (0..angular).flat_map(along).collect()
}

/// ∫ f from 0 to 1, by bisection until a Gauss rule agrees with itself on the halves to `tolerance`.
/// NaN if that takes more intervals than a smooth function needs.
fn adaptive(f: &dyn Fn(f64) -> Complex64, tolerance: f64) -> Complex64 {
    const ORDER: usize = 10;
    const MOST_INTERVALS: usize = 200;
    let gauss = gauss_legendre(ORDER);
    let on = |from: f64, to: f64| -> Complex64 {
        moved(&gauss, from, to).into_iter().map(|(t, weight)| f(t) * weight).sum()
    };
    let mut pending = vec![(0.0, 1.0, on(0.0, 1.0))];
    let mut parts = vec![];
    while let Some((from, to, whole)) = pending.pop() {
        let middle = f64::midpoint(from, to);
        let (left, right) = (on(from, middle), on(middle, to));
        if (left + right - whole).norm() > tolerance * (to - from) {
            pending.extend([(from, middle, left), (middle, to, right)]);
        } else {
            parts.push(left + right);
        }
        if parts.len() + pending.len() > MOST_INTERVALS {
            return f64::NAN.into();
        }
    }
    compensated_sum(parts)
}

/// ∬ f dA by nested adaptive integration in polar coordinates, inside a curve that is star-shaped
/// about the origin. It does not use the Cauchy–Green identity.
pub(crate) fn adaptive_area(
    curve: &Piece,
    f: impl Fn(Complex64) -> Complex64,
    tolerance: f64,
) -> Complex64 {
    let along_ray = |t: f64| {
        let (z, tangent) = curve.at(t);
        adaptive(&|r| f(z * r) * r, tolerance / 100.0) * (z.conj() * tangent).im
    };
    adaptive(&along_ray, tolerance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Boundary, domains};

    #[test]
    fn every_reference_gives_the_closed_form() {
        // Over an ellipse, ∬ z² dA = πab(a² − b²)/4.
        let ellipse = domains::Ellipse::default().loops().remove(0);
        let curve = &ellipse.pieces()[0];
        let square = |z: Complex64| z * z;
        let rules = [
            trapezoidal(ellipse.pieces(), 8, |z| z.conj()),
            boundary_gauss(ellipse.pieces(), 30, |z| z.conj()),
            graded_panels(curve, 0.1, |z| z.conj()),
            adaptive_panels(ellipse.pieces(), 12, square).nth(8).unwrap(),
            gauss_gegenbauer(1.0, 0.6, 2),
            polar_product(curve, 3, 8),
        ];
        for value in rules
            .iter()
            .map(|rule| apply(rule, square))
            .chain([adaptive_area(curve, square, 1e-13)])
        {
            assert!((value - PI * 0.6 * 0.64 / 4.0).norm() < 1e-14, "{value}");
        }
        assert!(
            (apply(&tensor_gauss(12), |z| z.exp()) - 4.0 * 1_f64.sinh() * 1_f64.sin()).norm()
                < 1e-14
        );
    }
}
