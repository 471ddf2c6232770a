//! Line drawings whose strokes fork, cross, overlap or stop short.

use crate::common::{Sandbox, assert_close, drawing, lines};
use crate::tables::assert_errors;
use aaa_cubature::input::{Features, Outline};
use std::f64::consts::PI;

const PLATE: &str = "0 LWPOLYLINE 70 1 10 0 20 0 10 30 20 0 10 30 20 20 10 0 20 20";
const HOLE: &str = "0 CIRCLE 10 9 20 9 40 3";

/// Asserts the `area`, and a warning with these `words`, or none if there are no words.
#[track_caller]
pub fn assert_read(text: &str, area: f64, words: &str) {
    let outline = Outline::parse(text).unwrap_or_else(|cause| panic!("{text:?}: {cause}"));
    let warnings = outline.warnings().concat();
    assert!(
        (outline.area() - area).abs() <= 1e-12 * area
            && warnings.contains(words)
            && warnings.is_empty() == words.is_empty(),
        "{outline}: {warnings}\n{}",
        text.replace("\r\n ", "")
    );
}

#[test]
fn strokes_are_one_planar_graph() {
    let sides =
        lines(&[[0., 0., 30., 0.], [30., 0., 30., 20.], [30., 20., 0., 20.], [0., 20., 0., 0.]]);
    let open = "0 LWPOLYLINE 10 0 20 0 10 30 20 0 10 30 20 20 10 0 20 20";
    let holed = 600.0 - 9.0 * PI;
    let cases = [
        (sides.clone() + &lines(&[[0., 0., 12., 0.]]), 600.0, ""),
        (
            sides.clone() + &lines(&[[0., 0., 30., 20.]]) + "0 CIRCLE 10 5 20 15 40 3",
            holed,
            "faces",
        ),
        (format!("{PLATE} {}", lines(&[[10., 0., 10., 20.]])), 600.0, "faces"),
        (
            format!("{PLATE} {HOLE} {}", lines(&[[-5., 9., 35., 9.], [9., -5., 9., 25.]])),
            holed,
            "bound nothing",
        ),
        (format!("{PLATE} {HOLE} {}", lines(&[[0., 9., 6., 9.]])), holed, "bound nothing"),
        (format!("{PLATE} 0 ARC 10 15 20 20 40 2 50 0 51 180"), 600.0 + 2.0 * PI, "faces"),
        (
            lines(&[
                [-1., 0., 31., 0.],
                [30., -1., 30., 21.],
                [31., 20., -1., 20.],
                [0., 21., 0., -1.],
            ]) + HOLE,
            holed,
            "bound nothing",
        ),
        (
            format!("0 ARC 10 0 20 0 40 1 50 -20 51 200 {}", lines(&[[-2., 0., 2., 0.]])),
            PI / 2.0,
            "bound nothing",
        ),
        (format!("{open} 10 0 20 0.002"), 600.0, "small gaps"),
        (format!("{open} {}", lines(&[[5., 20., 5., 0.01]])), 500.0, "small gaps"),
        (
            format!("{PLATE} {} {HOLE}", PLATE.replace("10 30 ", "10 30.0001 ")),
            holed,
            "drawn twice",
        ),
        (format!("{PLATE} 0 CIRCLE 6 CENTER 10 9 20 9 40 3"), 600.0, "dashed"),
    ];
    for (entities, area, words) in cases {
        assert_read(&drawing("", &entities), area, words);
    }
    assert_errors(&[(&drawing("", &format!("{open} 10 0 20 0.2 {HOLE}")), "gap of 0.2")]);
}

#[test]
fn each_face_is_a_shape() {
    let text = drawing("", &format!("{PLATE} {HOLE} {}", lines(&[[20., 0., 20., 20.]])));
    let integrals =
        Features::parse(&text, &[]).unwrap().each().integrate(&["1".parse().unwrap()]).unwrap();
    let mut areas: Vec<f64> = integrals.estimates(0).iter().map(|one| one.value.re).collect();
    areas.sort_by(f64::total_cmp);
    assert_eq!(areas.len(), 3);
    for (area, exact) in areas.into_iter().zip([9.0 * PI, 200.0, 400.0 - 9.0 * PI]) {
        assert_close(area, exact, 1e-10);
    }
}

#[test]
fn layers_can_be_chosen() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "part.dxf",
        drawing(
            "",
            &format!("{PLATE} 0 CIRCLE 8 Off 10 9 20 9 40 3 0 CIRCLE 8 Frame 10 0 20 0 40 99"),
        ),
    );
    assert_close(
        sandbox.run("integrate part.dxf 1 --layer 0 --layer off --json").value(),
        600.0 - 9.0 * PI,
        1e-10,
    );
    assert_close(
        Outline::read_layers(sandbox.path("part.dxf"), &["0"]).unwrap().area(),
        600.0,
        1e-10,
    );
    sandbox.run("integrate part.dxf 1 --layer steel").fails(1, &["steel", "Frame"]);
    sandbox.run("integrate disk 1 --layer 0").fails(1, &["only a DXF"]);
}

#[test]
fn hatches_stand_in_and_doubts_are_told() {
    let square = "92 3 72 0 73 1 93 4 10 0 20 0 10 30 20 0 10 30 20 20 10 0 20 20 97 0";
    // A quarter of a disk, and of an ellipse, each with a clockwise arc.
    let radii = "72 1 10 9 20 5 11 5 21 5 72 1 10 5 20 5 11 5";
    let round = format!("92 0 93 3 {radii} 21 9 72 2 10 5 20 5 40 4 50 270 51 360 73 0 97 0");
    let oval =
        format!("92 0 93 3 {radii} 21 7 72 3 10 5 20 5 11 4 21 0 40 0.5 50 270 51 360 73 0 97 0");
    let hatch =
        |island: &str| format!("0 HATCH 10 0 20 0 91 2 {square} {island} 75 0 98 1 10 1 20 1");
    for (entities, area, words) in [
        (hatch(&round), 600.0 - 4.0 * PI, ""),
        (hatch(&oval), 600.0 - 2.0 * PI, ""),
        (format!("{PLATE} {}", hatch(&round)), 600.0, "HATCH"),
        ("0 CIRCLE 10 0 20 0 40 1,5".into(), 2.25 * PI, ""),
        (format!("{PLATE} {HOLE} 30 40"), 600.0 - 9.0 * PI, "different heights"),
        (
            format!("{PLATE} 0 ARC 10 9 20 9 40 3 50 90 51 90"),
            600.0 - 9.0 * PI,
            "taken for a circle",
        ),
        (format!("{PLATE} 0 ENDSEC 0 SECTION 2 OBJECTS 0 SPATIAL_FILTER"), 600.0, "XCLIP"),
    ] {
        assert_read(&drawing("", &entities), area, words);
    }
}

#[test]
fn a_plate_with_hundreds_of_holes_has_its_moments() {
    let centers =
        (0..400).map(|k| [1 + 3 * (k % 20), 1 + 3 * (k / 20)].map(|x| f64::from(x) + 0.5));
    let holes: String =
        centers.clone().map(|[x, y]| format!("<circle cx='{x}' cy='{y}' r='1'/>")).collect();
    let plate = Outline::parse(&format!(
        "<svg fill='none' stroke='red'><rect width='60' height='60'/>{holes}</svg>"
    ))
    .unwrap();
    let fourth = |[x, _]: [f64; 2]| PI * (x.powi(4) + 1.5 * x * x + 0.125);
    let exact = 60_f64.powi(6) / 5.0 - centers.map(fourth).sum::<f64>();
    assert_close(crate::common::value(&plate, "x^4"), exact, 1e-14 * exact);
}
