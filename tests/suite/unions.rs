//! Parts that touch or overlap: against closed forms, and against identities on seeded shapes.

use crate::common::*;
use aaa_cubature::input::Outline;
use aaa_cubature::{Boundary, Cause, Complex64, Cubature, Field, Loop};
use std::f64::consts::PI;

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>"#)
}

#[track_caller]
fn read(text: &str) -> Outline {
    Outline::parse(text).unwrap_or_else(|cause| panic!("{text}: {cause}"))
}

fn square(x: f64, y: f64, side: f64) -> Vec<Complex64> {
    vec![c(x, y), c(x + side, y), c(x + side, y + side), c(x, y + side)]
}

#[test]
fn polygons_that_meet_are_one_domain() {
    let cases = [
        ("MULTIPOLYGON(((0 0,1 0,1 5,0 5,0 0)),((1 2,4 2,4 3,1 3,1 2)))", 8.0, 1),
        ("POLYGON((0 0,3 0,3 3,0 3,0 0)) POLYGON((2 2,5 2,5 5,2 5,2 2))", 17.0, 1),
        ("POLYGON((0 0,3 0,3 3,0 3,0 0)) POLYGON((0 0,0 3,3 3,3 0,0 0))", 9.0, 1),
        (
            "POLYGON((0 0,3 0,3 3,0 3,0 0),(1 1,2 1,2 2,1 2,1 1)) POLYGON((1 1,2 1,2 2,1 2,1 1))",
            9.0,
            1,
        ),
        ("POLYGON((0 0,3 0,3 3,0 3,0 0),(0 0,2 1,1 2,0 0))", 7.5, 2),
        ("POLYGON((0 0,4 0,4 2,0 2,0 0),(2 0,3 1,2 2,1 1,2 0))", 6.0, 2),
        (">\n0 0\n3 0\n3 1\n0 1\n>\n2 0\n5 0\n5 1\n2 1\n", 5.0, 1),
        (">\n0 0\n3 0\n3 3\n0 3\n>\n1 0\n2 0\n2 1\n1 1\n", 8.0, 1),
        (">\n0 0\n3 0\n3 3\n0 3\n>\n0 0\n3 0\n3 3\n0 3\n", 9.0, 1),
        // One path that runs in to its hole and back, and one that is pinched.
        ("0 3\n0 0\n3 0\n3 3\n2 2\n2 1\n1 1\n1 2\n2 2\n3 3\n", 8.0, 2),
        ("0 0\n1 1\n2 0\n2 2\n1 1\n0 2\n", 2.0, 2),
    ];
    for (text, area, loops) in cases {
        let outline = read(text);
        assert_eq!((outline.area(), outline.loops().len()), (area, loops), "{text}");
        assert_eq!(outline.warnings(), [""; 0], "{text}");
        assert_close(value(&outline, "1"), area, 1e-10 * area);
    }
}

#[test]
fn curves_are_cut_and_stay_curves() {
    let lens = 2.0 * PI / 3.0 - 0.75_f64.sqrt();
    let cases = [
        (r#"<circle r="1"/><circle r="1" cx="1"/>"#, 2.0 * PI - lens),
        (r#"<circle r="1"/><circle r="1" cx="2"/>"#, 2.0 * PI),
        (r#"<circle r="1"/><circle r="1" cx="1.2" cy="1.6"/>"#, 2.0 * PI),
        (r#"<circle r="1"/><circle r="1" transform="rotate(33)"/>"#, PI),
        (r#"<circle r="1"/><rect width="2" height="2"/>"#, 4.0 + 0.75 * PI),
        (r#"<circle r="1"/><rect y="-1" width="3" height="2"/><circle r="1" cx="3"/>"#, 6.0 + PI),
        (r#"<ellipse rx="2" ry="1"/><ellipse rx="1" ry="2"/>"#, 8.0 * 2.0_f64.atan()),
        (r#"<path d="M-1-1H1V1H-1zM1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0z"/>"#, 4.0 - PI),
        (r#"<circle r="1"/><path d="M0 1V2A2 2 0 0 0 2 0H1A1 1 0 0 1 0 1z"/>"#, 1.75 * PI),
        (r#"<path d="M-1 0Q0 2 1 0z"/><rect x="-1" width="2" height="0.75"/>"#, 1.5 + 1.0 / 6.0),
        (r#"<path d="M0 0L2 2V0L0 2z"/>"#, 2.0),
    ];
    for (body, area) in cases {
        let outline = read(&svg(body));
        assert_close(outline.area(), area, 1e-13 * area);
        assert_close(value(&outline, "1"), area, 1e-10 * area);
        assert!(outline.loops().iter().map(|one| one.pieces().len()).sum::<usize>() < 20, "{body}");
    }
}

#[test]
fn what_was_not_cut_keeps_every_digit() {
    for shift in [0.0, 1e6 / 7.0] {
        let ring = |vertices: &[Complex64]| -> String {
            vertices.iter().map(|z| format!("{:?} {:?}\n", z.re, z.im)).collect()
        };
        let moved = |by: f64| -> Vec<_> { jagged(30, 7).iter().map(|z| z + by + shift).collect() };
        let (left, right) = (moved(0.0), moved(1.9));
        let outline = read(&format!(">\n{}>\n{}", ring(&left), ring(&right)));
        let kept: Vec<_> =
            outline.loops()[0].pieces().iter().map(|piece| piece.at(0.0).0).collect();
        let mut outer = left.iter().chain(&right).filter(|z| (z.re - shift - 0.95).abs() > 0.3);
        assert!(outer.all(|z| kept.contains(z)));
    }
}

#[test]
fn rounding_is_mended_and_said_so() {
    let cases = [
        ("POLYGON((0 0,3 1,0 1,0 0)) POLYGON((0 0,3 0,3 1,1 0.333333333333,0 0))", 3.0, "slivers"),
        (
            "POLYGON((0 0,1 0,1 1,0 1,0 0)) POLYGON((1.000000000001 0,2 0,2 1,1.000000000001 1,1.000000000001 0))",
            2.0,
            "slivers",
        ),
        ("0 0\n1 0\n1 1\n0 1\n0.00000001 -0.00000001\n", 1.0 - 5e-9, "rounding"),
        ("POLYGON((0 0,1 0,1 1,0 1,0 0),(0.2 0.5,0.4 0.5,0.6 0.5,0.2 0.5))", 1.0, "without area"),
    ];
    for (text, area, note) in cases {
        let outline = read(text);
        assert_close(outline.area(), area, 1e-11);
        assert!(
            outline.loops().len() == 1 && outline.notes().concat().contains(note),
            "{outline:?}"
        );
    }
    let coarse = read("POLYGON((0 0,3 1,0 1,0 0)) POLYGON((0 0,3 0,3 1,1 0.333333,0 0))");
    assert_close(coarse.area(), 3.0, 1e-15);
    assert!(coarse.warnings()[0].contains("may change the area by 2e-7"));
}

#[test]
fn points_out_of_order_are_still_refused() {
    let mut swapped = jagged(200, 3).iter().map(|z| z / z.norm()).collect::<Vec<_>>();
    swapped.swap(50, 51);
    let swapped: String = swapped.iter().map(|z| format!("{:?} {:?}\n", z.re, z.im)).collect();
    for text in [
        &swapped,
        "POLYGON((0 0,2 2,2 0,0 2,0 0))",
        "0 0\n1 1\n2 2\n2 0\n1 1\n0 2\n",
        "0 3\n2 -3\n-3 1\n3 1\n-2 -3\n",
        ">\n0 0\n1 0\n0 1\n>\n5 0\n7 2\n7 0\n5 2\n",
    ] {
        assert_cause(Outline::parse(text), Cause::SelfCrossing);
    }
    let protruding = read(">\n0 0\n4 0\n4 4\n0 4\n>\n1 1\n4.1 1\n4.1 2\n1 2\n");
    assert!(protruding.warnings()[0].contains("no hole"));
}

#[test]
fn curves_that_touch_keep_their_digits_and_those_that_are_joined_are_told() {
    let cusp =
        read(&svg(r#"<path d="M7 4c3 0 3 1 0 1l-2-1z"/><path d="M7 5c3 0 3 1 0 1l-1-1z"/>"#));
    assert!((cusp.area() - 5.1).abs() < 1e-13, "{cusp:?}");
    let near_twins = read(&svg(r#"<path d="M0 0q1 2 2 0z"/><path d="M0 0q1 2.000000002 2 0z"/>"#));
    assert!(near_twins.warnings().concat().contains("may change the area"), "{near_twins:?}");
}

#[test]
fn parts_and_holes_that_meet_at_points_have_rules_and_fields() {
    let triangle = vec![c(1.0, 0.0), c(1.5, 1.0), c(0.5, 1.0)];
    let cases = [
        (
            "MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((2 2,3 2,3 3,2 3,2 2)))",
            square(2.0, 2.0, 1.0),
            1.0,
        ),
        ("POLYGON((0 0,2 0,2 2,0 2,0 0),(1 0,1.5 1,0.5 1,1 0))", triangle, -1.0),
    ];
    for (text, other, sign) in cases {
        let main = square(0.0, 0.0, 2.0);
        let exact = polygon_exp(&main) + polygon_exp(&other) * sign;
        let loops = [main, other.clone()].map(Loop::polygon);
        let given: [&dyn Boundary; 2] = [&read(text), &loops.to_vec()];
        for boundary in given {
            assert_close(value(boundary, "exp(z)"), exact, 1e-9);
            let rule = Cubature::on(boundary).margin(0.5).fit().unwrap();
            assert!(rule.converged());
            assert_close(rule.integrate(|z| z.exp()), exact, 1e-8);
            let targets = [
                other[0],
                other[0] + c(1e-7, 2e-7),
                c(1.0, 0.5),
                c(0.3, 1.7),
                c(2.5, 1.5),
                c(9.0, 0.0),
            ];
            for kernel in [Field::log, Field::cauchy] {
                let field = kernel(boundary).fit().unwrap();
                let parts = loops.each_ref().map(|one| kernel(one).fit().unwrap());
                assert!(field.converged());
                for z in targets {
                    assert_close(field.at(z), parts[0].at(z) + parts[1].at(z) * sign, 2e-9);
                }
            }
        }
    }
    let (disk, hole) = (Loop::circle(c(0.0, 0.0), 2.0), Loop::circle(c(0.6, 0.8), 1.0));
    let crescent =
        read(&svg(r#"<g fill="none"><circle r="2"/><circle r="1" cx=".6" cy=".8"/></g>"#));
    for kernel in [Field::log, Field::cauchy] {
        let [field, whole, part] =
            [&crescent as &dyn Boundary, &disk, &hole].map(|one| kernel(one).fit().unwrap());
        for k in 0..200 {
            let offset = Complex64::from_polar(
                0.8_f64.powi(k),
                [0.0, 0.5 * PI, 2.0 * f64::from(k)][k as usize % 3],
            );
            let z = c(1.2, 1.6) * (1.0 + offset);
            assert_close(field.at(z), whole.at(z) - part.at(z), 2e-9);
        }
    }
    let sharing_an_edge =
        vec![Loop::polygon(square(0.0, 0.0, 1.0)), Loop::polygon(square(1.0, 0.0, 1.0))];
    assert_cause(integrate(&sharing_an_edge, "1"), Cause::SelfCrossing);
}
