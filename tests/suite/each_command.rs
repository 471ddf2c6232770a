//! `cubature integrate` with several formulas or shapes.

use crate::common::*;

const MAP: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","id":"=1+1","properties":{"a":3,"x":0},"geometry":{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}},
{"type":"Feature","properties":{"a":1},"geometry":null},
{"type":"Feature","properties":{"name":"bow, tie","a":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[2,2],[2,0],[0,1],[0,0]]]}}]}"#;

fn cells(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    assert_eq!(
        reader.headers().unwrap(),
        vec!["shape", "formula", "re", "im", "error_indicator", "converged"]
    );
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

#[test]
fn several_formulas_give_a_table_even_if_they_start_with_a_minus() {
    let sandbox = Sandbox::new();
    let rows = cells(
        &sandbox
            .run("integrate square 1 -omega*x^2 --set omega=3 -hypot(3,4) --quiet")
            .succeeds()
            .out,
    );
    for (row, (formula, exact)) in
        rows.iter().zip([("1", 4.0), ("'-omega*x^2", -4.0), ("'-hypot(3,4)", -20.0)])
    {
        assert_eq!([&row[0], &row[1], &row[5]], ["1", formula, "true"]);
        assert_close(row[2].parse::<f64>().unwrap(), exact, 1e-14);
    }
    assert_eq!(
        sandbox.run("integrate square 1 -x^2 --json").succeeds().json()[1]["formula"],
        "-x^2"
    );
    sandbox.run("integrate square 1 --jsno").fails(2, &["--json"]);
    sandbox.run("integrate square 1 1/z").fails(1, &["`1/z`"]);
    sandbox.run("integrate square a --set x=1").fails(1, &["coordinate"]);
}

#[test]
fn each_shape_gets_a_row_and_a_bad_one_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("map.geojson", MAP);
    let run = sandbox.run("integrate map.geojson a*b*x --set b=0.5 --each -o out.csv");
    assert_eq!(run.status, 3);
    assert!(run.err.contains("`bow, tie`") && run.err.contains("property `x`"), "{}", run.err);
    let rows = cells(&sandbox.read("out.csv"));
    assert_close(rows[0][2].parse::<f64>().unwrap(), 6.0, 1e-14);
    let columns = |row: usize| [0, 2, 5].map(|k| rows[row][k].as_str());
    assert_eq!(
        (columns(0)[0], columns(1), columns(2)),
        ("'=1+1", ["2", "0.0", "true"], ["bow, tie", "NaN", "false"])
    );

    let list = sandbox.run("integrate map.geojson 1 --each --json").json();
    assert_eq!((&list[0]["shape"], &list[1]["shape"]), (&"=1+1".into(), &2.into()));
    assert!(list[2]["value"][0].is_null() && list[2]["error"].is_string());
    sandbox
        .run("integrate map.geojson aa --each -o out.csv")
        .fails(1, &["`aa`", "did you mean `a`"]);
    assert_eq!(cells(&sandbox.read("out.csv")), rows);
    sandbox.run("integrate map.geojson 1 --each -o map.geojson").fails(1, &["already uses"]);
}

#[test]
fn more_shapes_than_one_domain_may_have_are_streamed_in_order() {
    let sandbox = Sandbox::new();
    let count = 12_000;
    sandbox.write(
        "many.gmt",
        (1..=count).map(|k| format!(">\n0 0\n{k} 0\n0 2\n")).collect::<String>(),
    );
    let rows = cells(&sandbox.run("integrate many.gmt 1 --each").succeeds().out);
    assert_eq!(rows.len(), count);
    for row in rows {
        assert_close(row[2].parse::<f64>().unwrap(), row[0].parse::<f64>().unwrap(), 1e-14);
    }
}

#[test]
fn a_property_is_found_wherever_it_first_appears() {
    let sandbox = Sandbox::new();
    let feature = |properties: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"Polygon","coordinates":[[[0,0],[2,0],[0,1]]]}}}}"#
        )
    };
    for place in [0, 2100, 4999] {
        sandbox.write(
            "map",
            (0..5000)
                .map(|k| feature(if k == place { r#""a":3,"y":0"# } else { "" }))
                .collect::<String>(),
        );
        let run = sandbox.run("integrate map a+0*y --each");
        let rows = cells(&run.out);
        assert!(run.status == 3 && run.err.contains("property `y`"), "{}", run.err);
        assert!(run.err.contains("other rows have it"), "{}", run.err);
        assert_eq!((rows.len(), rows.iter().filter(|row| row[5] == "true").count()), (5000, 1));
        assert_close(rows[place][2].parse::<f64>().unwrap(), 3.0, 1e-14);
    }
    let unknown = sandbox.run("integrate map b --each");
    assert!(unknown.status == 1 && unknown.out.is_empty());
}

#[test]
fn every_row_stays_a_shape_whatever_its_name() {
    let sandbox = Sandbox::new();
    let ids = |text: &[u8]| {
        sandbox.write("rows", text);
        let run = sandbox.run("integrate rows 1 --each --quiet");
        (
            cells(&run.out)
                .into_iter()
                .map(|row| format!("{} {}", row[0], &row[2][..3]))
                .collect::<Vec<_>>(),
            run.err,
        )
    };
    let (named, warnings) =
        ids(b"name,x,y\nsum,0,0\nsum,2,0\nsum,0,1\nmean,0,0\nmean,4,0\nmean,0,1\n");
    assert_eq!((named, warnings), (vec!["sum 1.0".into(), "mean 2.0".into()], String::new()));
    assert_eq!(
        ids(b"name,x,y\na,0,0\na,2,0\na,0,1\nTotal,2,1\nmean,0.66667,0.33333\n").0,
        ["a 1.0"]
    );
    assert_eq!(ids(b"> title\n> 5\n> 6\n0 0\n2 0\n0 1\n>\n").0, ["1 0.0", "2 1.0"]);
    assert!(ids(b"name,WKT\n\xcc\xee,\"POLYGON((0 0,2 0,0 1,0 0))\"\n").1.contains("Windows-1252"));
    assert!(ids(b">\n0 0\n1 2\n2 -1\n>\n2 -1\n3 1\n4 0\n").1.contains("end to end"));
}
