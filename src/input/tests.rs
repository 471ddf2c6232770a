//! A small file for each judgement that the readers make, which is misread without that judgement.

use super::{Bodies, Features, Outline};
use std::f64::consts::PI;

/// What comes of a text.
#[derive(Clone, Copy, Debug)]
enum Read {
    /// This area, without a warning.
    Plain(f64),
    /// This area, with a warning that has these words.
    Warned(f64, &'static str),
    /// The first area, with a warning that also gives the second.
    Doubted(f64, f64),
    Refused(&'static str),
}
use Read::*;

#[track_caller]
fn check(text: &str, expected: Read) {
    let read = Outline::parse(text);
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * b;
    let holds = match (&read, expected) {
        (Ok(outline), Plain(area)) => {
            is_near(outline.area(), area) && outline.warnings().is_empty()
        }
        (Ok(outline), Warned(area, words)) => {
            is_near(outline.area(), area) && outline.warnings().concat().contains(words)
        }
        (Ok(outline), Doubted(area, other)) => {
            let warnings = outline.warnings().concat();
            let mut stated = warnings
                .split("would be ")
                .skip(1)
                .filter_map(|rest| rest.split(' ').next()?.parse().ok());
            is_near(outline.area(), area) && stated.any(|one| is_near(one, other))
        }
        (Err(cause), Refused(words)) => cause.to_string().contains(words),
        _ => false,
    };
    let found = read.map(|outline| format!("{outline} {:?}", outline.warnings()));
    assert!(holds, "{text:?} is not {expected:?}: {found:?}");
}

/// A table from its lines, which are written between slashes here.
#[track_caller]
fn table(lines: &str, expected: Read) {
    check(&lines.replace(" / ", "\n"), expected);
}

/// A drawing of one unfilled path.
#[track_caller]
fn path(steps: &str, expected: Read) {
    check(&format!("<svg><path fill='none' stroke='red' d='{steps}'/></svg>"), expected);
}

#[track_caller]
fn dxf(entities: &str, expected: Read) {
    check(&format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF").replace(' ', "\n"), expected);
}

#[test]
fn airfoils() {
    table("0 0 / 999 0 / 999 999 / 0 999", Plain(999.0 * 999.0));
    table("x,y,part / 0,0,up / 1,1,up / 2,0.5,up / 0,0,low / 1,-1,low / 2,-0.5,low", Plain(2.5));
    table("S12 4 / 0 0 / 1 0 / 0 1", Plain(0.5));
    table("0 0 / 1 1 / 2 0.5 / 0 0 / 1 -1 / 2 -0.5", Plain(2.5));
    table("3 3 / 0 0 / 1 1 / 2 0 / 0 0 / 1 -1 / 2 0", Plain(2.0));
    table("0 0 / 1 0 / 0 1 / 999 999 / 2 0 / 4 0 / 2 1", Plain(1.5));
    table("wing / -2 3 -2.5 3.5 / 0 0 / 1 0 / 0 1", Plain(0.5));
    table("NACA 12 / 0 0 / 1 0 / 0 1", Plain(0.5));
    table("> / 0 0 / 1 1 / 2 0.5 / > / 0 0 / 1 -1 / 2 -0.5", Doubted(1.5, 2.5));
}

#[test]
fn first_and_last_rows_that_may_be_text() {
    table("4 1 / 0 0 / 6 0 / 6 6 / 0 6", Doubted(24.0, 36.0));
    table("5 9 / 0 0 / 1 0 / 0 1", Refused("ambiguous"));
    table("4 1 / 0 0 / 1 0 / 0 1 / 0 0", Plain(0.5));
    table("4 0 / 0.5 3.5 / 1.5 3.5 / 1.5 4.5 / 0.5 4.5", Warned(1.0, "taken for a count"));
    table("7 3 / 0 0 / 1 0 / 0 1", Refused("ambiguous"));
    table("3 9 / 3 0 / 4 0 / 4 1", Plain(5.0));
    table("23 112 / 1 0.5 / 0 0 / 1 0", Refused("ambiguous"));
    table("0 1 / 0 0 / 1 0 / 90 91", Doubted(90.5, 0.5));
    table("0 1.5 / 0 0 / 1.5 0 / 6 6", Doubted(9.0, 1.125));
    table("0,1 / 0,0 / 1,0 / 2,2,checked", Doubted(2.0, 0.5));
    table("0 0 / 1 0 / 0 1 / -9999 -9999 / 5 0 / 7 0 / 5 2", Refused("stand for none"));
}

#[test]
fn lines_around_the_points() {
    table("0 0 / 1 0 / 0 1 / 1.5 2.o", Refused("line 4"));
    table("0,0 / 1,0 / 0,1 / 1.5,", Refused("line 4"));
    table("0,0 / 1,0 / 0,1 / area:,0.5", Plain(0.5));
    table("0 0 / 1 0 / 0 1 / 3 points", Plain(0.5));
    table("0 0 / 1 0 / 0 1 / 1 oops", Warned(0.5, "damaged point"));
    table("0 0 / 1 0 / 0 1 / A B 1 2 / ", Plain(0.5));
    table("A 1 1 / 0 0 / 1 0 / 0 1", Warned(0.5, "damaged point"));
    table("0 0 / 1 0 / 0 1 / 1.5 was lost here", Warned(0.5, "damaged point"));
    table("2024-03-01 12 / 0 0 / 1 0 / 0 1", Plain(0.5));
    table("0,0 / 1,0 / #DIV/0!,1 / 0,1", Refused("line 3"));
    table("0,0,a / 2,0,\" / 2,2,\" / 0,2,b", Warned(2.0, "quoted cell"));
}

#[test]
fn columns() {
    table("0 0 1 / 2 0 2 / 0 2 3", Plain(2.0));
    table(",0,1 / 0,0,0 / 1,2,0 / 2,0,2", Plain(2.0));
    table("0,1 / 2.0,0.0 / 3.0,0.5 / 2.5,2.0", Refused("pandas"));
    table("1 0 0 / 2 4 0 / 3 4 3 / 4 0 3", Refused("counts the rows"));
    table("node,u,v / 7,0,0 / 3,2,0 / 9,0,2", Plain(2.0));
    table("0,5,0,0 / 4,5,0,0 / 3,5,2,5", Refused("decimal commas"));
    table("1,500\t0 / 2,500\t0 / 2,500\t1,250", Refused("thousands"));
    table("r,theta / 1,0 / 1,2 / 2,4", Refused("polar"));
    table("x,ytop,ybot / 0,0,0 / 1,1,-2 / 2.5,0,0", Refused("second curve"));
    table("0,0,1.5m / 1,0,2.5m / 0,1,3.5m", Warned(0.5, "may be a coordinate"));
    table("x,y,bulge / 0,0,0 / 1,0,0.5 / 0,1,0", Warned(0.5, "`bulge`"));
    table("x,y,stress / 0,0,0 / 1,0,0.5 / 0,1,0", Plain(0.5));
}

#[test]
fn breaks_between_loops() {
    table("0 0 / 4 0 / 0 4 / 0 0 / 5 0 / 6 0 / 5 1 / 5 0 / 5 0", Plain(8.5));
    table("0 0 / 4 0 / 0 4 / 0 0 / 0 0 / -1 0 / 0 -1 / 0 0", Plain(8.5));
    table("0 0 / 1 0 / 0 1 / 3 / 5 0 / 6 0 / 5 1", Refused("line 4"));
    table(
        "x,y,material / 0,0,a / 1,0,a / 0,1,a / 0,0,a / 5,0,b / 6,0,b / 5,1,b / 5,0,b",
        Plain(1.0),
    );
    let framed = "x,y,name,ring / -9,0,a,0 / -1,0,a,0 / -9,8,a,0 / -8,1,a,1 / -7,1,a,1 / -8,2,a,1";
    table(
        &format!("{framed} / 0,0,b,0 / 1,-1,b,0 / 2,0,b,0 / 2,1,c,0 / 1,2,c,0 / 0,1,c,0"),
        Doubted(33.5, 35.5),
    );
    table("0 0 / 4 0 / 0 4 / 0 0 / 5 0 / 6 0 / 5 1", Warned(8.5, "back at its first point"));
    table("0 0 / 9 0 / 0 9 / 0 0 / 1 1 / 2 1 / 1 2 / 1 1 / 0 0", Plain(40.0));
    table("0 0 / 4 0 / 0 4 / 0 0 / 0 0", Plain(8.0));
    table("0 0 / 4 0 / 4 4 / 0 4 /  / 1 3 / 3 3 / 3 1 / 1 1", Refused("blank line"));
    table("0 0 / 6 0 / 6 6 / 0 6 / # hole / 1 2 / 2 2 / 2 1", Doubted(31.0, 35.5));
    table("0 0 / 2 0 / 3 1 / nan nan / 3 3 / 1 4 / -1 2", Doubted(4.0, 11.5));
    table("0 0 / 1 0 / 0 1 / nan nan", Refused("lost point"));
    table("0 0 7 / 1 0 7 / 0 1 7 / 5 0 9 / 7 0 9 / 5 2 9", Warned(2.5, "is taken to start a loop"));
    table(
        "x,y,cell / 0,1,a / 0,0,a / 1,1,a / 1,0,b / 0,0,b / 1,1,b / 1,1,c / 2,1,c / 1,0,c",
        Plain(1.5),
    );
    table("x,y,name / 0,0,a / 1,-1,a / 2,0,a / 2,1,b / 1,2,b / 0,1,b", Doubted(4.0, 2.0));
    table("x,y,loop / 0,0,a / 5,0,b / 1,0,a / 7,0,b / 0,1,a / 5,2,b", Refused("rows are mixed"));
}

#[test]
fn totals() {
    table("x,y,name / 0,3,a / 0,0,b / 4,0,c / 4,3,d / 8,6,Total", Plain(12.0));
    table("x,y,name / 0,0,a / 2,0,b / 0,2,c / 2,2,Total", Plain(2.0));
    table("x,y,name / 0,3,a / 0,0,b / 3,0,c / 2,2,centroid", Doubted(4.5, 6.0));
    table("x,y,name / 0,0,a / 2,0,b / 2,2,sum / 0,2,c", Refused("line 4"));
    table("x,y,name / 0,0,mean / 2,0,mean / 0,2,mean", Plain(2.0));
    table("0,3 / 0,0 / 4,0 / 4,3 / 8,6", Doubted(18.0, 12.0));
    table("0,3 / 0,0 / 4,0 / 4,3", Plain(12.0));
    table("pt,x,y / 1,0,3 / 2,0,0 / 3,4,0 / 4,4,3 / ,2,1.5", Doubted(9.0, 12.0));
}

#[test]
fn segments() {
    table("> / 0 0 / 1 0 / 0 1 / > / 0 1 / 1 0 / 0 0", Plain(0.5));
    table("> / 0 0 / 1 0 / 0 1 / > / 5 0 / 6 0 / 5 1 / 5 0", Plain(1.0));
    table("> / 0 0 / 2 -1 / 4 0 / > / 4 0 / 2 3 / 0 0", Warned(8.0, "joined into loops"));
    table("> / 0 0 / 1 2 / 2 -1 / > / 2 -1 / 3 1 / 4 0", Warned(4.0, "make no loop"));
    table("> / 0 0 / 1 0 / 1 1 / 0 1 / > / 0 1 / 1 1 / 1 2 / 0 2", Plain(2.0));
    table("> / 1 0 / 0 0 / 0 1 / > / 1 0 / 1 1 / 0 1", Plain(1.0));
    table(
        "> / 0 0 / 1 1 / 2 1 / 3 0 / > / 5 0 / 6 0 / 5 1 / 5 0",
        Warned(2.5, "ends far from its start"),
    );
    table("> / 0 0 / 1 1 / 2 1 / 3 0 / > / 5 0 / 6 0 / 5 1", Plain(2.5));
    let nested =
        Bodies::parse("x,y,rho\n0,0,2\n9,0,2\n0,9,2\n0,0,2\n1,1,2\n2,1,2\n1,2,2\n1,1,2", "rho")
            .unwrap();
    assert!(nested.warnings().concat().contains("a body of its own"));
    let horizons =
        "x,y,name,rho\n0,0,top,2\n1,-1,top,2\n2,0,top,2\n2,1,base,2\n1,2,base,2\n0,1,base,2";
    assert!(Bodies::parse(horizons, "rho").unwrap().warnings().concat().contains("would be 4"));
    let grams = "> 2.7\n0 0\n1 0\n0 1";
    let warnings = [
        Bodies::parse(grams, "header").unwrap().warnings().concat(),
        Features::parse(grams, &["header"]).unwrap().warnings().concat(),
    ];
    assert!(warnings[0].contains("g/cm³") && warnings[0] == warnings[1]);
    table(grams, Plain(0.5));
}

#[test]
fn a_twist_within_the_last_digit_is_rounding() {
    let crossing = 0.3 / 100.003;
    table(
        "0 0 / 100 0 / 100 100 / 0 100 / 0.003 -0.003",
        Warned(1e4 - 49.9985 * crossing, "by rounding"),
    );
    table("0 0 / 9 0 / 9 9 / 0 9 / 1 -1", Refused("crosses"));
}

#[test]
fn longitudes() {
    let wide = r#""type": "Polygon", "coordinates": [[[0, 0], [300, 0], [300, 1], [0, 1]]]}"#;
    check(&format!("{{{wide}"), Doubted(300.0, 60.0));
    check(&format!(r#"{{"crs": null, {wide}"#), Plain(300.0));
    check("SRID=4326;MULTILINESTRING((0 0,100 1,200 0),(200 0,100 -1,0 0))", Plain(200.0));
    table("lon,lat / 350,0 / 10,0 / 10,10 / 350,10", Doubted(3400.0, 200.0));
    table("lon,lat / 110,0 / -150,0 / -150,1 / 110,1", Doubted(260.0, 100.0));
    table("lon,lat / 0,0 / 360,0 / 360,1 / 0,1", Plain(360.0));
    table("lon,lat / 0,0 / 200,0 / 200,100 / 0,100", Plain(20000.0));
    table("x,y / 350,0 / 10,0 / 10,10 / 350,10", Plain(3400.0));
}

#[test]
fn copies_and_walls() {
    path("M0 0L1 4H5L6 0M0 0V4H6V0M0 0L3 -1M3 -1L6 0", Warned(27.0, "faces"));
    // Only a hole that is found as a loop outlasts a centre line.
    let (plate, line) = ("M0 0H9V9M9 9H0V0", "M-1 4H10");
    let hole = "M3 3H6V6M6 6H3V3";
    path(&format!("{plate}M0 0H9V9{hole}M3 3H6V6{line}"), Warned(72.0, "bound nothing"));
    path(
        &format!("{plate}M0 0l1e-11 1e-11{hole}M3 3l1e-11 0{line}"),
        Warned(72.0, "bound nothing"),
    );
    path(
        "M0 0H100V100H0ZM.0001 .0001H50H99.9999V99.9999H.0001Z",
        Doubted(1e4, 1e4 - 99.9998_f64.powi(2)),
    );
    path("M0 0H100V100H0ZM.002 .002H99.998V99.998H.002Z", Doubted(1e4 - 99.996_f64.powi(2), 1e4));
    path("M0 0H100V100H0ZM.01 .01H99.99V99.99H.01Z", Plain(1e4 - 99.98_f64.powi(2)));
    path("M0 0H1V1H0ZM.01 .01H.99V.99H.01ZM1e4 0h1v1h-1Z", Plain(2.0 - 0.98 * 0.98));
    path("M0 0H4V4H0ZM4 4V0H0V4Z", Plain(16.0));
    path("M0 0L1 4H5L6 0M0 0V4H6V0M0 0H6", Warned(24.0, "faces"));
    path("M0 0H4V4M4 4V2V0H0M4 4H0V0", Plain(16.0));
}

#[test]
fn gaps() {
    path("M0 0H100V60H0V.01", Warned(6000.0, "small gaps"));
    path("M0 .01V.06V60H100V0H.05M.04 0H0", Warned(6000.0, "small gaps"));
    path("M0 0H100V60H0M5 60V.01", Warned(5700.0, "small gaps"));
    path("M-.05 0H100V60H0V-.05", Warned(6000.0, "bound nothing"));
    path("M0 0H100V60H0V1M20 20h9v9h-9z", Refused("gap of 1"));
    path("M0 0H100V60H0ZM20 20h10v10h-10v-9", Doubted(6000.0, 5900.0));
    path("M0 0H100V60H0ZM-5 70V-5H110", Warned(6000.0, "bound nothing"));
    path("M0 0H100V60H0V.02M-.02 .01L-9 -9", Refused("not closed"));
    path("M0 0V1H1M1.000001 1H2V0H0M1 1.000001V0", Warned(2.0, "nearly meet"));
}

#[test]
fn loose_strokes() {
    path("M0 0H100V60H0ZM-5 -5H105M-5 64H105M-6 -4V63M106 -4V63", Warned(6000.0, "bound nothing"));
    let crossed = "<svg><path fill='none' stroke='red' d='M0 0H9V9H0ZM-1 4H10'/></svg>";
    assert_eq!(Features::parse(crossed, &[]).unwrap().len(), 1);
    path("M0 0H100V60H0ZM20 20h10v10h-10zM-5 25H105", Warned(5900.0, "bound nothing"));
    path(
        "M0 0H100V60H0ZM-9 -9V70M-20 -5H200M190 -9V70M-20 65H-12",
        Warned(6000.0, "bound nothing"),
    );
    path("M0 0H100V60H0ZM-9 -9V70M-20 -5H120M111 -9V70M-20 65H120", Doubted(2400.0, 6000.0));
    path("M0 0H100V60H0ZM0 0V-10H100V0", Doubted(7000.0, 6000.0));
    path("M0 0H11L10 -1V10H0Z", Doubted(100.5, 100.0));
    path("M0 0H4V4H0ZM1 1H5V2H1Z", Doubted(17.0, 13.0));
}

#[test]
fn entities() {
    let disk = "0 CIRCLE 10 0 20 0 40 9";
    dxf(
        &format!("{disk} 0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 1 42 1"),
        Doubted(73.0 * PI, 81.0 * PI),
    );
    dxf(&format!("{disk} 0 CIRCLE 6 HIDDEN 10 0 20 0 40 1"), Doubted(81.0 * PI, 80.0 * PI));
    dxf(&format!("{disk} 0 CIRCLE 8 Frame 10 0 20 0 40 10"), Doubted(19.0 * PI, 81.0 * PI));
    dxf("0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 0 42 6.283185", Plain(8.0 * PI));
}

#[test]
fn pages() {
    let beside =
        "<svg><rect width='1' height='1' fill='white'/><rect x='5' width='1' height='1'/></svg>";
    check(beside, Warned(2.0, "white shapes count"));
    let on = |fill: &str| {
        format!(
            "<svg><rect width='10' height='10' fill='{fill}'/><rect x='1' y='1' width='1' height='1'/></svg>"
        )
    };
    for white in ["white", "#fafafa", "lab(100 0 0)", "oklch(1 0 90)", "color(display-p3 1 1 1)"] {
        check(&on(white), Doubted(1.0, 100.0));
    }
    for light in [
        "lab(97.14 -21.55 94.48)",
        "oklch(0.98 0.2 110)",
        "lch(99 60 100)",
        "hwb(0 100% 100%)",
        "ivory",
    ] {
        check(&on(light), Refused("ambiguous"));
    }
    check(
        "<svg><rect width='4' height='4' fill='none' stroke='red'/><rect x='1' y='1' width='1' height='1'/></svg>",
        Doubted(1.0, 15.0),
    );
    check("<svg viewBox='0 0 1 1'><rect width='1.0001' height='1'/></svg>", Plain(1.0001));
}

#[test]
fn files_of_triangle_are_named() {
    table("3 2 0 0 / 1 0 0 / 2 1 0 / 3 0 1", Refused("Triangle"));
    table("# made by triangle / 2 3 0 / 0 0 1 2 / 1 2 1 3", Refused("Triangle"));
    table("0 2 0 1 / 3 0 / 1 1 2 / 2 2 3 / 3 3 1", Refused("Triangle"));
    table("x y z / 3 3 0 / 0 0 0 / 1 0 0", Plain(1.5));
}
