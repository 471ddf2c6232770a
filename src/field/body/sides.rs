//! The fields of a polygon of density 1, in closed form.
//!
//! Take a side from a to b, with the polygon on its left. Let u = a − ξ, v = b − ξ, d = b − a and L = log(v/u), and
//! let h = Im(ū·d) be twice the area of the triangle that the side makes with the target. Then the side adds
//!
//! - h·L/d to the Cauchy field;
//! - (d̄/d)·L/2i to its derivative by ξ, and −Im L/2 to that by ξ̄;
//! - (h/2)·((Re(v̄·d)·log|v| − Re(ū·d)·log|u| + h·Im L)/|d|² − 3/2) to the logarithmic field.

use crate::Complex64;
use crate::field::limit::{Approach, Limit, Slopes};
use crate::numeric::{EPS, I, ZERO, cross, modulus};
use std::f64::consts::PI;

/// A target within so many roundings of a side is on it.
const ON_SIDE: f64 = 4.0;

/// A side from its start to its end.
pub(super) type DirectedSide = [Complex64; 2];

fn dot(a: Complex64, b: Complex64) -> f64 {
    a.re * b.re + a.im * b.im
}

/// log(v/u), given h. Its parts keep their digits when they are small.
#[inline]
fn log_ratio(u: Complex64, v: Complex64, d: Complex64, h: f64) -> Complex64 {
    let (from, to) = (u.norm_sqr(), v.norm_sqr());
    let stretch = if 2.0 * to > from { (dot(d, u + v) / from).ln_1p() } else { (to / from).ln() };
    Complex64::new(stretch / 2.0, h.atan2(dot(u, v)))
}

/// Hands `term` u, v, d and h for each side that is not in line with the target.
#[inline]
fn sum<T: std::iter::Sum>(
    sides: &[DirectedSide],
    target: Complex64,
    term: impl Fn(Complex64, Complex64, Complex64, f64) -> T,
) -> T {
    let of_side = |&[a, b]: &DirectedSide| {
        let (u, v, d) = (a - target, b - target, b - a);
        let h = cross(if u.norm_sqr() < v.norm_sqr() { u } else { v }, d);
        (h != 0.0 && u.norm_sqr().min(v.norm_sqr()).is_normal()).then(|| term(u, v, d, h))
    };
    sides.iter().filter_map(of_side).sum()
}

pub(super) fn cauchy(sides: &[DirectedSide], target: Complex64) -> Complex64 {
    sum(sides, target, |u, v, d, h| log_ratio(u, v, d, h) * d.conj() * (h / d.norm_sqr()))
}

pub(super) fn logarithm(sides: &[DirectedSide], target: Complex64) -> f64 {
    sum(sides, target, |u, v, d, h| {
        // The logarithm of the farther end is taken out, so that little cancels beside a short side.
        let (nearer, farther) = if u.norm_sqr() < v.norm_sqr() { (u, v) } else { (v, u) };
        let ratio = log_ratio(u, v, d, h);
        h / 2.0
            * (farther.norm_sqr().ln() / 2.0
                + (dot(nearer, d) * ratio.re + h * ratio.im) / d.norm_sqr()
                - 1.5)
    })
}

/// The derivatives of the Cauchy field.
pub(super) fn cauchy_slopes(sides: &[DirectedSide], approach: Approach) -> Limit {
    let Approach { target, direction, gap } = approach;
    let mut limit = Limit::default();
    let (mut of_turns, mut angle) = (ZERO, 0.0);
    for &[a, b] in sides {
        let (u, v, d) = (a - target, b - target, b - a);
        let [gap_x, gap_y] =
            [[a.re, b.re], [a.im, b.im]].map(|[a, b]| ON_SIDE * EPS * a.abs().max(b.abs()));
        let is_at = |offset: Complex64| {
            offset.re.abs() <= gap_x.max(gap) && offset.im.abs() <= gap_y.max(gap)
        };
        let turn = d.conj() * d.conj() / d.norm_sqr();
        let h = cross(if u.norm_sqr() < v.norm_sqr() { u } else { v }, d);
        let blur = gap_x * d.im.abs() + gap_y * d.re.abs();
        let ratio = if is_at(u) || is_at(v) {
            // The offset of such an end is −direction times the distance, whose logarithm is counted apart.
            let [from, to] = [(u, -1.0), (v, 1.0)].map(|(offset, sign)| {
                if !is_at(offset) {
                    return offset;
                }
                limit.touch(offset.l1_norm().max(blur / modulus(d)));
                limit.add_corner(turn * sign, 1.0, blur / d.norm_sqr());
                -direction
            });
            (to / from).ln()
        } else if dot(u, v) < 0.0 && h.abs() <= blur.max(gap * d.l1_norm()) {
            limit.touch(blur / modulus(d));
            // The angle is about ±π. It is continued across the side, if the approach is from the other one.
            let (ratio, half_turn) = (log_ratio(u, v, d, h), PI.copysign(cross(d, direction)));
            if ratio.im * half_turn > 0.0 { ratio } else { ratio + 2.0 * half_turn * I }
        } else {
            log_ratio(u, v, d, h)
        };
        of_turns += turn * ratio;
        angle += ratio.im;
    }
    let is_inside = angle > PI;
    let slopes = Slopes([of_turns / (2.0 * I), if is_inside { (-PI).into() } else { ZERO }]);
    // Along a wedge that is thinner than rounding the angle can be −2π, and that is no approach from outside.
    Limit { slopes, is_covered: limit.gap.is_some() && angle.abs() > PI, ..limit }
}
