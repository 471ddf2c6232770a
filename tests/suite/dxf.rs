//! DXF entities against their exact areas.

use crate::common::drawing;
use crate::files::assert_reads;
use crate::tables::{assert_errors, assert_warnings};
use std::f64::consts::{FRAC_1_SQRT_2, PI};

const DISK: &str = "0 CIRCLE 10 0 20 0 40 1";

#[test]
fn curves_are_true_curves() {
    let half_disk = (PI / 2.0, (0.0, 4.0 / (3.0 * PI)));
    let diameter = "0 LINE 10 1 20 0 11 -1 21 0";
    let quarter = format!(
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {FRAC_1_SQRT_2} 41 1 10 1 20 0 10 1 20 1 10 0 20 1"
    );
    let cases = [
        ("0 CIRCLE 10 3 20 1 40 2 0 CIRCLE 10 3 20 1 40 1 0 TEXT 1 A".into(), (3.0 * PI, (3.0, 1.0))),
        ("0 CIRCLE 10 3 20 1 40 1 210 0 220 0 230 -1".into(), (PI, (-3.0, 1.0))),
        (format!("0 ARC 10 0 20 0 40 1 50 360 51 180 {diameter} {diameter}"), half_disk),
        ("0 LWPOLYLINE 90 2 70 1 10 1 20 0 42 1 10 -1 20 0".into(), half_disk),
        ("0 POLYLINE 70 1 10 0 20 0 0 VERTEX 10 1 20 0 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 -1 20 0 42 -1 0 SEQEND".into(), half_disk),
        (format!("0 ELLIPSE 10 0 20 0 11 1 21 0 40 0.5 41 0 42 {PI} 230 -1 {diameter}"), (PI / 4.0, (0.0, -2.0 / (3.0 * PI)))),
        (format!("{quarter} 0 LWPOLYLINE 10 1 20 0 10 0 20 0 10 0 20 1"), (PI / 4.0, (4.0 / (3.0 * PI), 4.0 / (3.0 * PI)))),
        // The parabola y = 1 − x², with a knot in its middle.
        (format!("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 2 40 2 40 2 10 -1 20 0 10 -0.5 20 1 10 0.5 20 1 10 1 20 0 {diameter}"), (4.0 / 3.0, (0.0, 0.4))),
    ];
    for (entities, (area, centroid)) in cases {
        assert_reads(&drawing("", &entities), area, centroid);
    }
}

#[test]
fn blocks_are_put_in_their_places() {
    let blocks = "0 BLOCK 2 Pin 10 1 20 0 0 CIRCLE 10 2 20 0 40 0.5 0 ENDBLK
                  0 BLOCK 2 Pair 0 INSERT 2 PIN 10 0 20 0 70 2 44 4 0 ENDBLK";
    let cases = [
        ("0 INSERT 2 Pin 10 5 20 5 41 2 42 -4 50 90", 2.0 * PI, (5.0, 7.0)),
        ("0 INSERT 2 Pair 10 0 20 1", PI / 2.0, (3.0, 1.0)),
        ("0 INSERT 2 Pin 10 0 20 0 50 90 71 2 45 6", PI / 2.0, (-3.0, 1.0)),
    ];
    cases.iter().for_each(|&(entities, area, centroid)| {
        assert_reads(&drawing(blocks, entities), area, centroid)
    });
}

#[test]
fn what_is_left_out_is_said() {
    for (more, words) in [
        ("0 CIRCLE 8 OFF 10 0 20 0 40 9", "hidden layer OFF"),
        ("0 CIRCLE 67 1 10 0 20 0 40 9", "paper space"),
        ("0 CIRCLE 8 Frame 10 0 20 0 40 9", "layers 0, Frame"),
        ("0 REGION", "REGION"),
        ("0 LWPOLYLINE 70 1 43 0.1 10 5 20 0 10 6 20 0 10 5 20 1", "width"),
    ] {
        assert_warnings(&[(&drawing("", &format!("{DISK} {more}")), words)]);
    }
    let looping = "0 BLOCK 2 A 0 INSERT 2 A 10 0 20 0 0 ENDBLK 0 BLOCK 2 Empty 0 ENDBLK";
    for (entities, words) in [
        ("0 ARC 10 0 20 0 40 1 50 0 51 180 0 LINE 10 -1 20 0 11 0.99 21 0", "(1, 0) and (0.99, 0)"),
        ("0 CIRCLE 10 0 20 0 40 1 210 1 230 1", "xy plane"),
        ("0 CIRCLE 10 0 20 0 40 1,5,0", "CIRCLE: `1,5,0`"),
        ("0 SPLINE 71 3 11 0 21 0 11 1 21 1", "fit points"),
        (
            "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1e-40 10 0 20 0 10 1 20 2 10 2 20 0",
            "weights differ",
        ),
        ("0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 1 20 0 10 0 20 1", "4 whole vertices"),
        ("0 3DSOLID", "3DSOLID is not read"),
        ("0 INSERT 2 B 10 0 20 0", "block `B`"),
        ("0 INSERT 2 A 10 0 20 0", "inserts itself"),
        ("0 INSERT 2 Empty 10 0 20 0 70 30000 71 30000", "limit"),
    ] {
        assert_errors(&[(&drawing(looping, entities), words)]);
    }
    assert_errors(&[("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n1", "cut short")]);
}
