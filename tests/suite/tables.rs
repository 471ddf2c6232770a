//! Tables and maps: every line and column is read, refused or warned of.

use crate::common::*;
use aaa_cubature::input::Outline;

/// Asserts that each text has its area, beyond doubt.
#[track_caller]
pub fn assert_areas(cases: &[(&str, f64)]) {
    for &(text, area) in cases {
        let outline = Outline::parse(text).unwrap_or_else(|cause| panic!("{text:?}: {cause}"));
        assert!(
            (outline.area() - area).abs() <= 1e-12 * area && outline.warnings().is_empty(),
            "{text:?}: {outline:?}"
        );
    }
}

/// Asserts that each text is read with a warning that has the given words.
#[track_caller]
pub fn assert_warnings(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let outline = Outline::parse(text).unwrap_or_else(|cause| panic!("{text:?}: {cause}"));
        assert!(outline.warnings().concat().contains(words), "{text:?}: {outline:?}");
    }
}

/// Asserts that each text is refused with the given words.
#[track_caller]
pub fn assert_errors(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let message = Outline::parse(text).expect_err(text).to_string();
        assert!(message.contains(words), "{text:?}: {message}");
    }
}

#[test]
fn titles_and_footers_may_have_numbers() {
    assert_areas(&[
        ("RG 15 8.9%\n2 0\n1 1\n0 0\n1 -1\n", 2.0),
        ("E205 10.48%\n2 0\n1 1\n0 0\n1 -1\nCamber: 3.01\nsee page 12 of 30\n", 2.0),
        ("2024-03-01\n2,0\n1,1\n0,0\n1,-1\nArea:,2.0\n", 2.0),
        ("x,y,z\nmm,mm,mm\n2,0,5\n1,1,5\n0,0,5\n1,-1,5\n", 2.0),
        ("id,y,x\n,m,m\n1,0,2\n2,1,1\n3,0,0\n4,-1,1\n", 2.0),
    ]);
    assert_errors(&[
        ("23 112\n2.0 0.1\n1 1\n0 0\n1 -1\n", "line 1: the row is ambiguous"),
        ("4 1\n50 70\n52 70\n52 90\n50 90\n", "line 1: the row is ambiguous"),
        ("2 0\n1 1\n0 0\n1 -1\n1.5 -O.5\n", "line 5"),
    ]);
    assert_warnings(&[
        ("2 0\n1 1\n0 0\n1 -1\n1.5 oops\n", "line 5"),
        ("TE 2 0\n1 1\n0 0\n1 -1\n", "line 1"),
        ("1.5 0.1\n1 1\n0 0\n1 -1\n300000 0.12\n", "line 5 is read as a point"),
        ("0 0\n1 0\n1 1\nsecond table\n5 0 1\n", "line 5"),
    ]);
}

#[test]
fn an_airfoil_may_list_its_surfaces_one_after_the_other() {
    assert_areas(&[
        ("0 0\n1 1\n2 0.5\n\n0 0\n1 -1\n2 -0.5\n", 2.5),
        ("0 0\n1 1\n2 0.5\n0 0\n1 -1\n2 -0.5\n", 2.5),
        ("2 0.5\n1 1\n0 0\n2 -0.5\n1 -1\n0 0\n", 2.5),
        ("0 0\n1 1\n2 0\n\n0 0\n1 0.5\n2 0\n", 0.5),
        ("x,y,part\n0,0,up\n1,1,up\n2,0.5,up\n0,0,low\n1,-1,low\n2,-0.5,low\n", 2.5),
    ]);
    assert_errors(&[
        ("x,ytop,ybot\n0,0,0\n1,1,-2\n2.5,0,0\n", "second curve"),
        ("x y_upper y_lower\n0 0 0\n1 1 -2\n2.5 0 0\n", "more than one column"),
    ]);
    assert_warnings(&[
        ("0 0 0\n1.5 1 -2\n2.5 0 0\n", "column 3"),
        ("x,y,z\n0,0,0\n1,0,0\n1,1,3\n", "`z`"),
    ]);
}

#[test]
fn loops_are_parted_by_columns_nan_counts_and_marks() {
    assert_areas(&[
        ("ring,x,y\n1,0,0\n1,6,0\n1,0,6\n2,1,1\n2,2,1\n2,1,2\n", 17.5),
        ("x;y;Polygon ID\n0;0;a\n1;0;\n0;1;\n5;0;b\n7;0;\n5;2;\n", 2.5),
        ("0 0\n1 0\n0 1\nNaN NaN\n5 0\n7 0\n5 2\nNaN NaN\n", 2.5),
        ("4,1\n0,0\n1,0\n0,1\n0,0\n4,0\n5,0\n7,0\n5,2\n5,0\n", 2.5),
        ("> -Pp\n0 0\n6 0\n0 6\n> -Pp\n1 1\n2 1\n1 2\n", 18.0),
        ("> -Pp\n0 0\n6 0\n0 6\n> -Pp\n8 0\n9 0\n8 1\n> -Ph\n1 1\n2 1\n1 2\n", 18.0),
        ("# @VGMT1.0\n>\n# @P\n0 0\n6 0\n0 6\n>\n# @P\n1 1\n2 1\n1 2\n", 18.0),
    ]);
    assert_warnings(&[
        ("0 0 7\n1 0 7\n0 1 7\n5 0 9\n7 0 9\n5 2 9\n", "column 3"),
        ("x,y,material\n0,0,a\n1,0,a\n1,1,a\n5,1,b\n5,3,b\n0,3,b\n", "`material`"),
        ("0 0\n2 0\n3 1\nnan nan\n3 3\n1 4\n-1 2\n", "seems to go on"),
        ("0 0\n6 0\n6 6\n0 6\n# hole\n1 2\n2 2\n2 1\n", "comment before line 6"),
    ]);
    assert_errors(&[
        ("x,y,loop\n0,0,a\n5,0,b\n1,0,a\n7,0,b\n0,1,a\n5,2,b\n", "rows are mixed"),
        (">\n0 0\n1 0\n0 1\n> -Ph\n5 0\n7 0\n5 2\n", "marked as a hole"),
        ("0 0\n1 0\n0 1\n-9999 -9999\n5 0\n7 0\n5 2\n", "line 4: the row is ambiguous"),
        ("3:30W 1:15N 1 5\n4:30W 1:15N 2 9\n4:30W 2:15N 7 3\n", "3:30W"),
    ]);
}

#[test]
fn quoted_cells_are_split_as_in_csv() {
    assert_areas(&[
        ("name,x,y\n\"a, \"\"b\"\"\nc # d\",0,0\n\"e\", 2, 0\nf 12\",0,2\n", 2.0),
        ("\"x\" \"y\"\n\"0\" \"0\"\n\"2\"\t\"0\"\n\"0\"  \"2\"\n", 2.0),
    ]);
    assert_warnings(&[("0,0,a\n2,0,\"\n2,2,\"\n0,2,b\n", "quoted cell")]);
}

#[test]
fn western_code_pages_keep_their_dashes_and_spaces() {
    let sandbox = Sandbox::new();
    for bytes in
        [&b"\x962;0\n0;0\n0;3\n"[..], b"Ma\xdfe\n-2\xa00\n0\xa00\n0\xa03", b"0,0\n0,3\n\x972,\xa00"]
    {
        sandbox.write("points", bytes);
        assert_eq!(Outline::read(sandbox.path("points")).unwrap().area(), 3.0);
    }
    // The dash of another code page is a letter in this one.
    sandbox.write("points", b"\xd01,\xd01\n1,-1\n1,1\n-1,1\n");
    assert_refused(Outline::read(sandbox.path("points")), &["line 1"]);
}

#[test]
fn a_column_of_geometry_is_the_outline() {
    assert_areas(&[
        (
            "x,y,geometry\n7,1,\"POLYGON ((0 0, 2 0, 0 2, 0 0))\"\n9,4,\"POLYGON ((5 0,\n6 0, 5 1, 5 0))\"\n",
            2.5,
        ),
        ("\"POLYGON ((0 0,2 0,0 2,0 0))\",1,20\n", 2.0),
        ("id\tgeom\n1\tSRID=4326;MULTIPOLYGON(((0 0 9,2 0 9,0 2 9,0 0 9)))\n", 2.0),
        ("POLYGON ZM ((0 0 1 2,2 0 1 2,0 2 1 2,0 0 1 2))", 2.0),
        ("MULTILINESTRING((0 0,2 0),(0 2,2 0),(0 2,0 0))", 2.0),
        ("Polygon (x, y)\n0 0\n2 0\n0 2\n", 2.0),
    ]);
    assert_warnings(&[
        ("id,wkt\n1,\"POLYGON ((0 0,2 0,0 2,0 0))\"\n2,\n", "line 3"),
        ("POLYGON ((0 0,2 0,0 2,0 0)) LINESTRING (5 0,6 0,5 1,5 0)", "lines are ignored"),
        ("id,wkt\n1,lost\n2,\"POLYGON ((0 0,2 0,0 2,0 0))\"\n", "line 2"),
    ]);
    assert_errors(&[
        ("wkt,id,n\nPOINT (0 0),1,5\nPOINT (1 0),3,9\nPOINT (0 1),7,2\n", "POINT (0 0)"),
        ("POLYGON ((0 0,2 0 2 2,0 2,0 0))", "2 0 2 2"),
    ]);
}

#[test]
fn formats_that_are_not_read_are_named() {
    assert_errors(&[
        (
            "id,g\n1,\"MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0)))\"",
            "MULTISURFACE is not read",
        ),
        (r#"{"r":[1,2,2],"z":[0,0,1]}"#, "not GeoJSON"),
        (r#"[{"x":0,"y":0},{"x":1,"y":0},{"x":0,"y":1}]"#, "not GeoJSON"),
        (r#"{"type":"Topology","arcs":[]}"#, "TopoJSON"),
        (r#"{"rings":[[[0,0],[1,0],[0,1]]]}"#, "Esri"),
        ("<kml><Placemark/></kml>", "KML"),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ"),
        ("solid a\n facet normal 0 0 1\n", "STL"),
        ("%!PS\n0 0 moveto\n1 0 lineto\n0 1 lineto\n", "PostScript"),
        (&format!("0103000020E6{},1,2\n", "0".repeat(80)), "WKB"),
    ]);
    let sandbox = Sandbox::new();
    for (bytes, name) in
        [(&b"\0\0\x27\x0a\0\0"[..], "shapefile"), (b"PK\x03\x04\0", "XLSX"), (b"AC1032\0\0", "DWG")]
    {
        sandbox.write("file", bytes);
        assert_refused(Outline::read(sandbox.path("file")), &[name]);
    }
}

#[test]
fn quiet_hides_no_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("section.csv", "x,z\n0,0\n2,0\n0,2\nend\n");
    let run =
        sandbox.run("--quiet field section.csv --kernel log --density 1+z --grid 5,5,1,5,5,1");
    run.fails(0, &["warning", "x + iy", "write `y`"]);
    assert_eq!(sandbox.run("--quiet integrate section.csv x*y").succeeds().err, "");
    sandbox.write("targets", "5 5\n6 oops\n");
    sandbox
        .run("--quiet field disk --kernel log --targets targets")
        .fails(0, &["warning", "line 2"]);
}
