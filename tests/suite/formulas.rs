//! Formulas as people type them.

use crate::common::{assert_close, assert_refused, c};
use aaa_cubature::{Complex64, Formula};
use std::f64::consts::PI;

#[test]
fn formulas_mean_what_people_mean() {
    let (z, i) = (c(0.3, -0.7), Complex64::i());
    let cases = [
        ("exp(z)/(1.6-z)", z.exp() / (1.6 - z)),
        ("2i*z^2", 2.0 * i * z * z),
        ("z**2", z * z),
        ("-z^2", -z * z),
        ("2^-z", (-z * 2_f64.ln()).exp()),
        ("2^3^2", 512.0.into()),
        ("1 - z - z", 1.0 - 2.0 * z),
        ("1/z/z", z.powi(-2)),
        ("3z^2 + 2(z+1) - 2pi", 3.0 * z * z + 2.0 * (z + 1.0) - 2.0 * PI),
        ("1.5e-1j + .5 + 2e", c(0.5 + 2.0 * std::f64::consts::E, 0.15)),
        ("x − π·y²", (0.3 - PI * 0.49).into()),
        ("z.^2./2", z * z / 2.0),
        ("sqrt(-4) + ln(-1)", i * (2.0 + PI)),
        ("Re(z) + imag(z) + abs(3+4i) * conj(i)", c(-0.4, -5.0)),
        ("tan(z) - sin(z)*sec(z) + tanh(1000)", 1.0.into()),
        ("exp(500)/exp(499+i)", c(1.0, -1.0).exp()),
        ("min(x, y) + 2max(x, y, 0.5)", 0.3.into()),
        ("sign(y) + 2step(x) + 4step(y) + 8step(0) + sign(0)", 5.0.into()),
        ("hypot(x, y)*exp(i*atan2(y, x))", z),
        ("abs(z)*sign(z)", z),
        ("erf(1) + erf(i)", c(0.842_700_792_949_714_9, 1.650_425_758_797_542_8)),
    ];
    for (text, wanted) in cases {
        assert_close(text.parse::<Formula>().unwrap().evaluate(z), wanted, 1e-14);
    }
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let cases = [
        ("exp(z", "column 4", "never closed"),
        ("z + * 2", "column 5", "\n  z + * 2\n      ^"),
        ("z)", "column 2", "closes nothing"),
        ("", "column 1", "ends"),
        ("z z", "column 3", "operator"),
        ("1,5*z", "column 2", "point"),
        ("1/2z", "column 4", "ambiguous"),
        ("1.2.3", "column 1", "number"),
        ("max(x)", "column 6", "second argument"),
        ("hypot(x, y, 1)", "column 11", "number of arguments"),
        ("min(x, y", "column 4", "never closed"),
        ("sin z", "column 5", "`(`"),
        ("2*sine(z)", "column 3", "did you mean `sin`?"),
        ("Z", "column 1", "did you mean `z`?"),
    ];
    for (text, place, cause) in cases {
        assert_refused(text.parse::<Formula>(), &[place, cause]);
    }
}

#[test]
fn long_formulas_work_up_to_the_limits() {
    assert_close(
        (["z"; 4000].join("+")).parse::<Formula>().unwrap().evaluate(c(1.0, 0.0)),
        4000.0,
        0.0,
    );
    for text in ["(".repeat(5000), "-".repeat(5000), "z^".repeat(4000), "z+".repeat(9000)] {
        assert_refused(text.parse::<Formula>(), &["limit"]);
    }
}
