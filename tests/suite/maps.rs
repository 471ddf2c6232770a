//! Files from maps: GMT's segments and angles, and longitude and latitude.

use crate::strokes::assert_read;
use aaa_cubature::input::Outline;

#[test]
fn segments_are_joined_and_holes_are_marked() {
    let shore = ">\n0 0\n2 -1\n4 0\n>\n0 4\n4 4\n>\n4 0\n4 4\n>\n0 4\n0 0\n";
    assert_read(shore, 18.0, "joined into loops");
    assert_read(">\n0 0\n1 -1\n2 -1\n3 0\n>\n3 0\n4 1\n4 2\n3 3\n", 4.0, "make no loop");
    for mark in ["# @H", "#@H", "# @H yard", "# @H @D1|two"] {
        assert_read(
            &format!(">\n# @P\n0 0\n4 0\n4 4\n0 4\n>\n{mark}\n1 1\n2 1\n2 2\n1 2\n"),
            15.0,
            "",
        );
    }
    assert_read("4.0 0.0\n0.5 -3.5\n1.5 -3.5\n1.5 -2.5\n0.5 -2.5\n", 1.0, "taken for a count");
}

#[test]
fn degrees_are_read_and_noted() {
    for text in [
        ">\n-1:30 0\n0:30 0\n0:30 1:15\n-1:30 1:15:00\n",
        "0N 1:30W\n0N 0.5E\n1.25N 0.5E\n1.25N 1:30W\n",
        "lon,lat\n-1.5,0\n0.5,0\n0.5,1.25\n-1.5,1.25\n",
        "SRID=4326;POLYGON((-1.5 0,0.5 0,0.5 1.25,-1.5 1.25,-1.5 0))",
    ] {
        crate::files::assert_reads(text, 2.5, (-0.5, 0.625));
        assert!(
            Outline::parse(text).unwrap().notes().concat().contains("square degrees"),
            "{text}"
        );
    }
}

#[test]
fn an_edge_across_the_antimeridian_gets_a_warning() {
    let band = |x: i32| {
        format!(
            r#"{{"type":"Polygon","coordinates":[[[{x},0],[-{x},0],[-{x},1],[{x},1],[{x},0]]]}}"#
        )
    };
    assert_read(&band(179), 358.0, "antimeridian");
    assert_read(&band(180), 360.0, "");
    assert_read("179 0\n-179 0\n-179 1\n179 1\n179 0\n", 358.0, "");
}
