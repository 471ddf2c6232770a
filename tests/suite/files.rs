//! Point lists, WKT and GeoJSON, as people save them.

use crate::common::*;
use aaa_cubature::input::Outline;

/// Asserts the area and ∬ z dA, which together catch swapped, shifted and dropped numbers.
#[track_caller]
pub fn assert_reads(text: &str, area: f64, centroid: (f64, f64)) {
    let outline = Outline::parse(text).unwrap_or_else(|cause| panic!("{text:?}: {cause}"));
    assert_close(outline.area(), area, 1e-12 * area);
    assert_close(value(&outline, "z") / area, c(centroid.0, centroid.1), 1e-11);
}

#[test]
fn one_rectangle_in_many_spellings() {
    let spellings = [
        "-0.5,0\n2.5,0\n2.5,1.5\n-0.5,1.5",
        "\u{feff}x,y\r\n-0.5,0\r\n2.5,0\r\n2.5,1.5\r\n-0.5,1.5\r\n-0.5,0\r\n",
        "-0.5 0\r2.5 0\r2.5 1.5\r-0.5 1.5\r\u{1a}",
        "sep=;\nx [m];y [m]\n-0,5;0\n2,5;0\n;\n2,5;1,5\n-0,5;1,5\n",
        "-0,5\t0\n2,5\t0\n2,5\t1,5\n-0,5\t1,5",
        "-0,5 0\n2,5 0\n2,5 1,5\n-0,5 1,5",
        "\"-0,5\",\"0\"\n\"2,5\",\"0\"\n\"2,5\",\"1,5\"\n\"-0,5\",\"1,5\"",
        "Section 12, revision 3\n# measured\n  4\n−5.0D-1 0 ! first\n+2.5E0 0\n\n2.5 1.5\n-.5 1.5\nEND",
        "NACA 0012\n -2.0 3.0 -2.6 3.4\n-0.5 0\n2.5 0\n2.5 1.5\n-0.5 1.5",
        "id,name,y,x\n1,a,0,-0.5\n2,b,0,2.5\n3,\"c, d\",1.5,2.5\n4,e,1.5,-0.5",
        ",0,1\n0,-0.5,0\n1,2.5,0\n2,2.5,1.5\n3,-0.5,1.5",
        "# node x y\n1 -0.5 0\n2 2.5 0\n3 2.5 1.5\n4 -0.5 1.5",
        "x,,y\n-,,-\n-0.5,,0\n2.5,,0\n2.5,,1.5\n-0.5,,1.5",
        "x,y,name\n-0.5,0,a\n2.5,0,b\n2.5,1.5,c\n-0.5,1.5,d\n4,3,Total",
        "A -0.5 0\nB 2.5 0\nC 2.5 1.5\nD -0.5 1.5",
        "-0.5,0,7,\n2.5,0,,\n2.5,1.5,7,corner\n-0.5,1.5,7,",
        "(-0.5, 0),\n(2.5, 0),\n(2.5, 1.5),\n(-0.5, 1.5)",
        "[[-0.5, 0], [2.5, 0], [2.5, 1.5], [-0.5, 1.5]]",
        "5,1\n-0.5,0\n2.5,0\n2.5,1.5\n-0.5,1.5\n-0.5,0",
        "-0.5 1.5\n-0.5 1.5\n1 1.5\n2.5 1.5\n2.5 1.50000000000001\n2.5 0\n-0.5 0\n-0.5 0.7",
        "polygon z ((-0.5 0 1, 2.5 0 1,\n 2.5 1.5 1, -0.5 1.5 1, -0.5 0 1))",
        "SRID=4326;LINESTRING(-0.5 0,2.5 0,2.5 1.5,-0.5 1.5,-0.5 0)",
        r#"{"type":"Feature","properties":null,"geometry":{"type":"Polygon","coordinates":[[[-0.5,0,9],[2.5,0,9],[2.5,1.5,9],[-0.5,1.5,9],[-0.5,0,9]]]}}"#,
    ];
    spellings.iter().for_each(|text| assert_reads(text, 4.5, (1.0, 0.75)));
}

#[test]
fn utf_16_and_code_pages_are_read() {
    let (sandbox, text) = (Sandbox::new(), "Maße in mm\r\n0\t0\r\n3\t0\r\n0\t2\r\n");
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        text.chars().map(|letter| letter as u8).collect(),
    ] {
        sandbox.write("points", bytes);
        assert_eq!(Outline::read(sandbox.path("points")).unwrap().area(), 3.0);
    }
}

#[test]
fn a_lednicer_airfoil_is_the_selig_one() {
    let selig = "DIAMOND\n1.0 0.0\n0.5 0.1\n0.0 0.0\n0.5 -0.1\n1.0 0.0\n";
    let lednicer = "DIAMOND\n 3. 3.\n\n0.0 0.0\n0.5 0.1\n1.0 0.0\n\n0.0 0.0\n0.5 -0.1\n1.0 0.0\n";
    [selig, lednicer].iter().for_each(|text| assert_reads(text, 0.1, (0.5, 0.0)));
}

#[test]
fn holes_and_separate_parts() {
    let texts = [
        "> outer\n0 0\n4 0\n4 4\n0 4\n> -Ph\n1 1\n3 1\n3 3\n1 3\n>\n6 0\n8 0\n8 2\n6 2\n",
        "0 0\n4 0\n4 4\n0 4\n0 0\n\n1 1\n3 1\n3 3\n1 3\n1 1\n\n6 0\n8 0\n8 2\n6 2\n6 0\n",
        "4\n0 0\n4 0\n4 4\n0 4\n4\n1 1\n3 1\n3 3\n1 3\n4\n6 0\n8 0\n8 2\n6 2\n",
        "MULTIPOLYGON (((0 0,4 0,4 4,0 4,0 0),(1 1,3 1,3 3,1 3,1 1)),((6 0,8 0,8 2,6 2,6 0)))",
        "POLYGON ((0 0,4 0,4 4,0 4,0 0),(1 1,3 1,3 3,1 3,1 1))\nPOINT (9 9)\nPOLYGON ((6 0,8 0,8 2,6 2,6 0))",
        r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{},"geometry":null},{"type":"Feature","properties":{},"geometry":{"type":"MultiPolygon",
            "coordinates":[[[[0,0],[4,0],[4,4],[0,4],[0,0]],[[1,1],[3,1],[3,3],[1,3],[1,1]]],[[[6,0],[8,0],[8,2],[6,2],[6,0]]]]}}]}"#,
    ];
    texts.iter().for_each(|text| assert_reads(text, 16.0, (3.25, 1.75)));
}

#[test]
fn a_closing_point_that_just_misses_is_harmless() {
    for miss in ["1e-9 -1e-9", "-1e-9 1e-9", "2e-9 -1e-9", "1e-9 1e-9"] {
        assert_close(
            Outline::parse(&format!("0 0\n1 0\n1 1\n0 1\n{miss}")).unwrap().area(),
            1.0,
            2e-9,
        );
    }
}

#[test]
fn bad_and_ambiguous_files_name_the_line_or_the_place() {
    let cases = [
        (" \n", "empty"),
        ("just words\n", "no line holds a point"),
        ("0 0\n1 0\n", "fewer than three"),
        ("0 0\n2 2\n2 0\n0 2", "near (1, 1)"),
        ("x y\n0 0\n1 0\n1 oops\n1 1\n0 1", "line 4"),
        ("0 0\n1 0\nsecond part\n1 1\n0 1", "line 3"),
        ("0,0\n1,0\n1,\n1,1\n0,1", "line 3"),
        ("0 0\n1 0\n1 1 5\n0.5 2\n0 1", "line 3"),
        ("0 0\n1 0\n1 1\n0 1\nnan nan", "line 5"),
        ("0.O 0.5\n1 0\n1 1\n0 1", "line 1"),
        ("0.5\n1 0\n1 1\n0 1", "line 1"),
        ("1 0\n1 1\n0 1\n0", "line 4"),
        ("0,5;0\n1,5;0\n1.5;1\n0,5;1", "line 3"),
        ("5\n0 0\n1 0\n1 1\n0 1", "4 follow and not 5"),
        ("1,500\t0\n2,500\t0\n2,500\t1,250", "ambiguous"),
        ("0,5,0,0\n4,5,0,0\n3,5,2,5", "ambiguous"),
        ("1 0 0\n2 4 0\n3 4 3\n4 0 3", "ambiguous"),
        ("0 0\n4 0\n4 4\n0 4\n\n1 3\n3 3\n3 1\n1 1", "ambiguous"),
        ("0,1\n2.0,0.0\n3.0,0.5\n2.5,2.0", "pandas"),
        ("0,0\n1,0\n#DIV/0!,1\n0,1", "line 3"),
        ("#N/A\t#N/A\n0\t0\n1\t0\n0\t1", "line 1"),
        ("0;0\n1.250,5;0\n0;1", "thousands"),
        ("id,x,y\n1,about 0,0\n2,1,0\n3,1,1\n4,0,1", "line 2"),
        ("r,theta\n1,0\n1,2\n2,4", "polar"),
        ("node_re,node_im,weight_re,weight_im\n0.0,0.0,1.5,0.0\n", "rule saved as CSV"),
        ("POLYGON ((0 0,1 0,1 1,0 0)", "line 1"),
        ("POLYGON ((0 0,1 0,1 1,0 0))\nand more", "line 2"),
        ("POLYGON ((0 0,1 0,1 1,0 0),(5 5,6 5,6 6,5 5))", "hole at (5, 5)"),
        ("POLYGON EMPTY", "no polygon"),
        ("{\"type\":\"Polygon\",\n\"coordinates\":[[[0,0],", "line 2"),
        (r#"{"type":"Point","coordinates":[1,2]}"#, "no polygon"),
    ];
    for (text, cause) in cases {
        let message =
            Outline::parse(text).map(|outline| outline.to_string()).expect_err(text).to_string();
        assert!(message.contains(cause), "{text:?}: {message}");
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    let nested_loops: String =
        (1..100).map(|k| format!(">\n{k} 0\n0 {k}\n-{k} 0\n0 -{k}\n")).collect();
    for text in [
        "1 2\n".repeat(300_000),
        "GEOMETRYCOLLECTION(".repeat(100_000),
        format!("<svg>{}", "<g>".repeat(100_000)),
        nested_loops,
    ] {
        assert_refused(Outline::parse(&text), &["limit"]);
    }
    assert_refused(
        Outline::parse(&r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000)),
        &["GeoJSON"],
    );
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("big")).unwrap().set_len(1 << 30).unwrap();
    assert_refused(Outline::read(sandbox.path("big")), &["limit of 64 MB"]);
}
