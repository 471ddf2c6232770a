//! Independent references and classical rules, against which the paper checks its own.

use super::{compensated_sum, gauss_legendre};
use crate::Complex64;
use crate::geometry::Piece;
use crate::number::I;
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

/// The `n`-point Gauss rule on each piece, for (1/2i)∮ f·z̄ dz.
pub(crate) fn boundary_gauss(pieces: &[Piece], n: usize) -> Classical {
    on_boundary(pieces, &gauss_legendre(n), |z| z.conj())
}

/// The `n`-point Gauss–Gegenbauer rule on the focal segment [−c, c] of the ellipse with semiaxes a > b,
/// for ∬ f dA = (2ab/c²) ∫ f(x)·√(c² − x²) dx.
pub(crate) fn gauss_gegenbauer(a: f64, b: f64, n: usize) -> Classical {
    let (c, step) = ((a * a - b * b).sqrt(), PI / (n + 1) as f64);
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
fn adaptive(f: &dyn Fn(f64) -> Complex64, tolerance: f64) -> Complex64 {
    let rule = gauss_legendre(10);
    let on = |from: f64, width: f64| {
        rule.iter().map(|&(t, weight)| f(from + width * t) * (weight * width)).sum::<Complex64>()
    };
    let (mut pending, mut parts) = (vec![(0.0, 1.0, on(0.0, 1.0))], vec![]);
    while let Some((from, width, whole)) = pending.pop() {
        let halves =
            [from, from + width / 2.0].map(|from| (from, width / 2.0, on(from, width / 2.0)));
        let finer = halves[0].2 + halves[1].2;
        if (finer - whole).norm() > tolerance * width && width > 1e-6 {
            pending.extend(halves);
        } else {
            parts.push(finer);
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
        let (curve, square) = (&ellipse.pieces()[0], |z: Complex64| z * z);
        let rules = [
            trapezoidal(ellipse.pieces(), 8, |z| z.conj()),
            boundary_gauss(ellipse.pieces(), 30),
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
