//! Random drawings, against identities and against the renderer resvg.

use crate::campaign::{Campaign, Case};
use crate::common::*;
use crate::draw::Draw;
use aaa_cubature::Complex64;
use aaa_cubature::input::Outline;
use resvg::{tiny_skia, usvg};

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("unions", 400, union),
    Campaign::new("styles", 60, styles),
    Campaign::new("strokes", 60, strokes),
];

const SIDE: u32 = 40;
const PIXELS_PER_UNIT: u32 = 20;

/// A seeded closed path on a coarse lattice, where tangencies and shared edges are common.
fn lattice_path(rng: &mut fastrand::Rng) -> String {
    let (x, y) = (rng.i32(2..9), rng.i32(2..9));
    let (w, h) = (rng.i32(1..4), rng.i32(1..4));
    match rng.usize(..4) {
        0 => format!("M{x} {y}h{w}v{h}h-{w}z"),
        1 => format!("M{x} {y}a{w} {h} 0 0 1 {0} 0a{w} {h} 0 0 1 -{0} 0z", 2 * w),
        2 => format!("M{x} {y}h{w}a{w} {w} 0 {0} {0} -{w} -{w}z", rng.u8(..2)),
        _ => format!("M{x} {y}c{w} 0 {w} {h} 0 {h}l-{} -1z", rng.i32(1..4)),
    }
}

/// Unions and differences add up.
fn union(case: &mut Case) {
    // |A ∪ B| = (|A| + |B| + |A xor B|)/2, whatever the turn and wherever the origin.
    let rng = &mut case.rng;
    let (a, b) = (lattice_path(rng), lattice_path(rng));
    let turn = if rng.bool() { 0.0 } else { 360.0 * rng.f64() };
    let area = |paths: &[&str]| {
        let drawn = |d: &&str| {
            format!(r#"<path fill-rule="evenodd" transform="rotate({turn} 3 1)" d="{d}"/>"#)
        };
        let body: String = paths.iter().map(drawn).collect();
        Outline::parse(&format!("<svg>{body}</svg>"))
            .unwrap_or_else(|cause| panic!("{body}: {cause}"))
            .area()
    };
    if a != b {
        let halved = (area(&[&a]) + area(&[&b]) + area(&[&format!("{a}{b}")])) / 2.0;
        let union = area(&[&a, &b]);
        assert!((union - halved).abs() < 1e-11, "{a} {b} {turn}: {union} {halved}");
    }
}

/// The area that resvg paints in the square from 0 to `SIDE`.
fn rendered(text: &str) -> f64 {
    let tree = usvg::Tree::from_str(text, &Default::default(), &Default::default()).unwrap();
    let pixels = SIDE * PIXELS_PER_UNIT;
    let mut image = tiny_skia::Pixmap::new(pixels, pixels).unwrap();
    let scale = PIXELS_PER_UNIT as f32;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut image.as_mut());
    let covered: f64 = image.pixels().iter().map(|pixel| f64::from(pixel.alpha()) / 255.0).sum();
    covered / f64::from(PIXELS_PER_UNIT.pow(2))
}

/// Styled paths have the area that a renderer paints.
fn styles(case: &mut Case) {
    const PROPERTIES: [(&str, &str); 9] = [
        ("fill", "none"),
        ("fill", "black"),
        ("fill-opacity", "0"),
        ("fill-opacity", "1"),
        ("fill-rule", "evenodd"),
        ("fill-rule", "nonzero"),
        ("visibility", "hidden"),
        ("visibility", "visible"),
        ("display", "none"),
    ];
    const SELECTORS: [&str; 6] =
        [".a", ".b", "g > .a", "g g path", "path:first-child", "path + .b"];
    const TRANSFORMS: [&str; 4] = ["translate(1 2)", "rotate(20 6 6)", "scale(1.1 .8)", "skewX(9)"];
    let rng = &mut case.rng;
    let attributes = |rng: &mut fastrand::Rng| {
        let (name, value) = rng.choice(PROPERTIES).unwrap();
        match rng.usize(..5) {
            0 => format!("{name}='{value}'"),
            1 => format!("style='{name}:{value}'"),
            2 => format!("transform='{}'", rng.choice(TRANSFORMS).unwrap()),
            _ => format!("class='{}'", rng.choice(["a", "b"]).unwrap()),
        }
    };
    let path = |rng: &mut fastrand::Rng| {
        format!("<path {} d='{}{}'/>", attributes(rng), lattice_path(rng), lattice_path(rng))
    };
    let group = |rng: &mut fastrand::Rng, inner: &str| {
        format!("<g {}>{}{}{inner}</g>", attributes(rng), path(rng), path(rng))
    };
    let rule = |rng: &mut fastrand::Rng| {
        let (name, value) = rng.choice(PROPERTIES).unwrap();
        format!("{}{{{name}:{value}}}", rng.choice(SELECTORS).unwrap())
    };
    let inner = group(rng, "");
    let text = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{SIDE}' height='{SIDE}'><style>{}{}</style><rect width='1' height='1'/><g transform='translate(12 12)'>{}</g></svg>",
        rule(rng),
        rule(rng),
        group(rng, &inner)
    );
    let area = Outline::parse(&text).unwrap_or_else(|cause| panic!("{text}: {cause}")).area();
    // Smoothing misjudges the pixels along each edge, and the smallest shape has area 0.6.
    assert!((area - rendered(&text)).abs() < 0.3, "{text}: {area}, {}", rendered(&text));
}

/// An outline survives stacked and shuffled lines.
fn strokes(case: &mut Case) {
    let rng = &mut case.rng;
    let turn = rng.direction();
    let place = |z: Complex64| z * turn + c(100.0, -30.0);
    let corners: Vec<_> = jagged(rng.usize(5..65), rng.u64(..)).into_iter().map(place).collect();
    let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
    let area =
        sides().map(|(a, b)| ((a - corners[0]).conj() * (b - corners[0])).im).sum::<f64>() / 2.0;
    let mut ends = vec![];
    for (&a, &b) in sides() {
        let (near, far) =
            (a + (b - a) * (0.1 + 0.3 * rng.f64()), b + (a - b) * (0.1 + 0.3 * rng.f64()));
        ends.extend([[a.re, a.im, far.re, far.im], [b.re, b.im, near.re, near.im]]);
    }
    rng.shuffle(&mut ends);
    assert_close(Outline::parse(&drawing("", &lines(&ends))).unwrap().area(), area.abs(), 1e-11);
}
