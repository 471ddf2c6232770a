//! Smooth closed curves through given points.

use super::polygon::{COINCIDENT, distinct};
use super::{Loop, Piece};
use crate::Complex64;
use crate::numeric::{I, ZERO, largest, mean};
use std::f64::consts::TAU;

/// Most points that are tried as samples of a trigonometric curve, whose cost is quadratic.
const MAX_TRIGONOMETRIC: usize = 1024;
/// How small the top third of the Fourier coefficients must be. Five printed digits pass.
const DECAYED: f64 = 1e-5;

impl Loop {
    /// A smooth closed curve through `points`.
    ///
    /// Points that are evidently evenly spaced samples of an analytic curve get their trigonometric
    /// interpolant, which recovers that curve. Others get the periodic cubic spline in chord length.
    pub fn smooth(points: impl IntoIterator<Item = Complex64>) -> Self {
        let points = distinct(&points.into_iter().collect::<Vec<_>>(), COINCIDENT);
        if points.len() < 3 {
            return Self::polygon(points);
        }
        trigonometric(&points).unwrap_or_else(|| spline(&points))
    }

    /// A warning if this [smooth](Self::smooth) loop is a spline through points that seem to have a corner: a turn
    /// that is sharp, or far larger than those beside it. The spline swings wide there.
    #[cfg(feature = "input")]
    pub(crate) fn warning_of_corners(&self) -> Option<String> {
        const SHARP: f64 = 75.0;
        const NOTICEABLE: f64 = 15.0;
        const ABRUPT: f64 = 4.0;
        let count = Some(self.pieces().len()).filter(|&count| count >= 3)?;
        let point = |k: usize| self.pieces()[k % count].point(0.0);
        let turn = |k: usize| {
            ((point(k + 1) - point(k)) / (point(k) - point(k + count - 1))).arg().abs().to_degrees()
        };
        let is_corner = |&k: &usize| {
            turn(k) > SHARP.min(NOTICEABLE.max(ABRUPT * turn(k + 1).max(turn(k + count - 1))))
        };
        let corner = (0..count).filter(is_corner).max_by(|&a, &b| turn(a).total_cmp(&turn(b)))?;
        Some(format!(
            "the points turn by {:.0}° at {}, and a smooth curve swings wide of such a corner; leave out {}",
            turn(corner),
            crate::numeric::place(point(corner)),
            crate::error::Setting::Smooth
        ))
    }
}

fn trigonometric(points: &[Complex64]) -> Option<Loop> {
    let n = points.len();
    if !(8..=MAX_TRIGONOMETRIC).contains(&n) {
        return None;
    }
    let center = mean(points);
    let roots: Vec<_> = (0..n).map(|j| Complex64::cis(-TAU * j as f64 / n as f64)).collect();
    let coefficient = |k: usize| {
        (0..n).map(|j| (points[j] - center) * roots[j * k % n]).sum::<Complex64>() / n as f64
    };
    // The modes k and −k are one and the same at k = n/2, and share its coefficient.
    let share = |k: usize| if 2 * k == n { 0.5 } else { 1.0 };
    let mut modes: Vec<_> =
        (1..=n / 2).map(|k| (coefficient(k) * share(k), coefficient(n - k) * share(k))).collect();
    let size =
        |modes: &[(Complex64, Complex64)]| largest(modes.iter().map(|(a, b)| a.norm() + b.norm()));
    let first = size(&modes);
    if size(&modes[n / 3..]) > DECAYED * first {
        return None;
    }
    while modes.len() > 1 && size(&modes[modes.len() - 1..]) < f64::EPSILON * first {
        modes.pop();
    }
    Some(Loop::periodic(move |t| {
        let zeta = Complex64::cis(t);
        let mut power = zeta;
        let (mut point, mut tangent) = (ZERO, ZERO);
        for (k, (forward, backward)) in (1..).zip(&modes) {
            let (a, b) = (forward * power, backward * power.conj());
            point = point + a + b;
            tangent += I * (a - b) * f64::from(k);
            power *= zeta;
        }
        (center + point, tangent)
    }))
}

fn spline(points: &[Complex64]) -> Loop {
    let n = points.len();
    let chords: Vec<_> = (0..n).map(|k| points[(k + 1) % n] - points[k]).collect();
    let lengths: Vec<_> = chords.iter().map(|chord| chord.norm()).collect();
    // Equal second derivatives at the points make a cyclic system for the slopes. Its diagonal is
    // twice the rest of each row, so every Gauss–Seidel sweep gains a bit at least.
    let mut slopes = vec![ZERO; n];
    for _ in 0..f64::MANTISSA_DIGITS + 2 {
        for k in 0..n {
            let (before, after) = ((k + n - 1) % n, (k + 1) % n);
            let share = lengths[k] / (lengths[k] + lengths[before]);
            let from_before = chords[before] * (3.0 / lengths[before]) - slopes[before];
            let from_after = chords[k] * (3.0 / lengths[k]) - slopes[after];
            slopes[k] = (from_before * share + from_after * (1.0 - share)) / 2.0;
        }
    }
    Loop::new((0..n).map(|k| {
        let next = (k + 1) % n;
        let third = lengths[k] / 3.0;
        Piece::cubic([
            points[k],
            points[k] + slopes[k] * third,
            points[next] - slopes[next] * third,
            points[next],
        ])
    }))
}
