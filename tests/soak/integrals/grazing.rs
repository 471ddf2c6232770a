//! A jump along a faint wave, which runs beside a straight side of the shape and dips through it in slivers.

use super::problem::{Problem, Reference};
use super::shape::{Outline, Shape};
use super::ways::{self, Way};
use crate::campaign::Case;
use crate::common::c;
use crate::draw::Draw;
use std::f64::consts::{PI, TAU};

pub fn wave_beside_side(case: &mut Case) {
    let rng = &mut case.rng;
    let (slope, amplitude) = (rng.among(&[0.0, 0.375, -3.0]), rng.decades(-8.0, -3.0));
    let level = 1.0 - rng.decades(-4.0, 0.0);
    let corners = vec![c(-1.0, -5.0), c(1.0, -5.0), c(1.0, 1.0 + slope), c(-1.0, 1.0 - slope)];
    let shape = Shape { outline: Outline::Polygons(vec![corners]), size: 6.0, is_distant: false };

    // The side holds whole periods, so the slivers' area depends on neither their number nor the phase.
    let half_angle = level.acos();
    let slivers = 2.0 * amplitude * (half_angle.sin() - level * half_angle) / PI;
    let (text, value) = rng.among(&[
        ("H > 0", slivers),
        ("H < 0", shape.area() - slivers),
        ("step(-H)", shape.area() - slivers),
        ("1 + floor(H/20)", slivers),
    ]);
    let problem = Problem {
        shape,
        template: text.replace('H', "(y - 1 - $s*x - $a*($l + cos($n*pi*x + $p)))"),
        numbers: vec![
            ("s", slope),
            ("a", amplitude),
            ("l", level),
            ("n", rng.u8(1..=40).into()),
            ("p", TAU * rng.f64()),
        ],
        exact: Reference { value, slack: 4.0 * f64::EPSILON * amplitude, size: value },
        narrowest: 0.0,
        is_radial: false,
    };
    let tolerance = ways::tolerance(rng);
    Way::Alone.judge(case, &problem, tolerance);
}
