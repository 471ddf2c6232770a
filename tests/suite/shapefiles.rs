//! Shapefiles, alone and zipped.

use crate::common::*;
use crate::shapefile_writer::{Record, files, zipped};
use aaa_cubature::Complex64;
use aaa_cubature::input::{Bodies, Features, Outline};

/// A square that runs clockwise, as an outer ring does.
fn square(corner: f64, side: f64) -> Vec<Complex64> {
    [(0.0, 0.0), (0.0, side), (side, side), (side, 0.0), (0.0, 0.0)]
        .map(|(x, y)| c(corner + x, corner + y))
        .into()
}

fn record(id: &[u8], number: &str, rings: Vec<Vec<Complex64>>) -> Record {
    Record { rings, id: id.into(), number: number.into(), is_deleted: false }
}

/// A frame of area 15, a deleted square, a null shape and a square of area 4.
fn records() -> Vec<Record> {
    let hole = square(1.0, 1.0).into_iter().rev().collect();
    vec![
        record(b"frame", "1.23456789012", vec![square(0.0, 4.0), hole]),
        Record { is_deleted: true, ..record(b"gone", "99", vec![square(20.0, 9.0)]) },
        record(b"null", "", vec![]),
        record(b"block", "10", vec![square(5.0, 2.0)]),
    ]
}

fn written(files: &[(&str, Vec<u8>)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(ending, bytes)| sandbox.write(&format!("map.{ending}"), bytes));
    sandbox
}

#[test]
fn attributes_stay_with_their_shapes_past_deleted_and_null_rows() {
    for kind in [5, 15, 25] {
        let all = files(&records(), "Rho", kind);
        let sandbox = written(&all);
        sandbox.write("map.zip", zipped("data/map", &all));
        for name in ["map.shp", "map.zip"] {
            let run = sandbox.run(&format!("integrate {name} rho --each --json --quiet"));
            let rows = run.succeeds().json();
            for (k, (id, mass)) in [("frame", 15.0 * 1.23456789012), ("null", 0.0), ("block", 40.0)]
                .into_iter()
                .enumerate()
            {
                assert_eq!(rows[k]["shape"], id);
                assert_close(rows[k]["value"][0].as_f64().unwrap(), mass, 1e-13);
            }
            assert_eq!(Outline::read(sandbox.path(name)).unwrap().area(), 19.0);
            let bodies = Bodies::read(sandbox.path(name), "rho").unwrap();
            assert_eq!((bodies.rows().len(), bodies.iter().len()), (3, 2));
        }
    }
}

#[test]
fn ids_are_decoded_as_the_files_say() {
    let moscow = [record(b"\xcc\xee\xf1\xea\xe2\xe0", "1", vec![square(0.0, 1.0)])];
    let read = |sandbox: &Sandbox| {
        let features = Features::read(sandbox.path("map.shp"), &[]).unwrap();
        (features.id(0).unwrap().to_owned(), features.warnings().concat())
    };
    let mut all = files(&moscow, "rho", 5);
    let sandbox = written(&all);
    assert!(read(&sandbox).1.contains("Windows-1252"));
    for label in ["1251", "ANSI 1251\r\n", "windows-1251", "CP1251"] {
        sandbox.write("map.cpg", label);
        assert_eq!(read(&sandbox), ("Москва".into(), String::new()));
    }
    // The table's own mark of a language.
    all[2].1[29] = 0xc9;
    assert_eq!(read(&written(&all)), ("Москва".into(), String::new()));
}

#[test]
fn the_projection_tells_degrees() {
    let sandbox = written(&files(&records(), "rho", 5));
    let notes = |projection: &str| {
        sandbox.write("map.prj", projection);
        Outline::read(sandbox.path("map.shp")).unwrap().notes().concat()
    };
    assert!(notes(r#"GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]]"#).contains("square degrees"));
    assert!(!notes(r#"PROJCS["UTM",GEOGCS["GCS_WGS_1984"],UNIT["Meter",1]]"#).contains("degrees"));
}

#[test]
fn a_hole_that_runs_the_wrong_way_gets_both_areas() {
    let rings =
        vec![square(0.0, 4.0), square(1.0, 1.0), square(9.0, 1.0).into_iter().rev().collect()];
    let sandbox = written(&files(&[record(b"a", "1", rings)], "rho", 5));
    sandbox.run("integrate map.shp 1").fails(0, &["the area is 16, and would be 17"]);
}

#[test]
fn shapes_are_taken_in_the_order_of_the_index() {
    let mut all = files(
        &[record(b"a", "1", vec![square(0.0, 1.0)]), record(b"b", "1", vec![square(5.0, 2.0)])],
        "rho",
        5,
    );
    all[1].1[100..].rotate_left(8);
    let rows = written(&all).run("integrate map.shp 1 --each --json").succeeds().json();
    assert_close(
        c(rows[0]["value"][0].as_f64().unwrap(), rows[1]["value"][0].as_f64().unwrap()),
        c(4.0, 1.0),
        1e-14,
    );
}

#[test]
fn what_does_not_fit_together_is_refused() {
    let mut all = files(&records(), "rho", 5);
    let sandbox = written(&all);
    sandbox.run("integrate map.shx 1").fails(1, &["give the .shp"]);
    sandbox.run("integrate map.shp 1 --per-body rh").fails(1, &["did you mean `rho`"]);
    for count in [2, 5] {
        sandbox.write("map.dbf", &files(&[records(), records()].concat()[..count], "rho", 5)[2].1);
        sandbox.run("integrate map.shp 1").fails(1, &[&format!("{count} rows")]);
    }
    all[0].1.truncate(200);
    written(&all).run("integrate map.shp 1").fails(1, &["cut short"]);
}

#[test]
fn a_zip_names_its_shapefile_and_keeps_to_the_limit() {
    let (sandbox, all) = (Sandbox::new(), files(&records(), "rho", 5));
    sandbox.write(
        "two.zip",
        zipped("map", &[("a.shp", all[0].1.clone()), ("b.shp", all[0].1.clone())]),
    );
    sandbox.run("integrate two.zip 1").fails(1, &["several", "map.a, map.b"]);
    assert_close(sandbox.run("integrate two.zip 1 --layer map.b --json").value(), 100.0, 1e-12);
    sandbox.write("none.zip", zipped("sheet", &[("xml", vec![])]));
    sandbox.run("integrate none.zip 1").fails(1, &["without a shapefile"]);

    // The size of the first file stands 24 bytes into its entry of the directory.
    let mut archive = zipped("map", &all);
    let size = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    for (stated, words) in [(65_u32 << 20, "limit of 64 MB"), (150, "")] {
        archive[size..size + 4].copy_from_slice(&stated.to_le_bytes());
        sandbox.write("large.zip", &archive);
        sandbox.run("integrate large.zip 1").fails(1, &[words]);
    }
}
