//! Parts as the rows of a table or a map, with random ids and column names. The three views of a file must agree.

use super::part::Part;
use super::shapefiles;
use crate::campaign::Case;
use crate::common::Sandbox;
use crate::draw::Draw;
use aaa_cubature::input::{Bodies, Features, Outline};
use aaa_cubature::{Complex64, Cubature};
use fastrand::Rng;

/// Words that a reader may take for more than they are.
const WORDS: [&str; 14] = [
    "mean", "sum", "Total", "average", "centroid", "min", "NaN", "none", "E1", "3N", "Zürich",
    "polygon", "point 7", "a",
];
const PROPERTIES: [&str; 6] = ["rho", "E", "mean", "sum", "density", "time"];

pub struct Feature {
    pub id: String,
    pub number: f64,
    /// The outside and then the holes, anticlockwise, each with its first point again at the end.
    pub rings: Vec<Vec<Complex64>>,
    area: f64,
    slack: f64,
}

/// Plates side by side, with ids of their own.
fn features(rng: &mut Rng) -> Vec<Feature> {
    let mut words = WORDS;
    rng.shuffle(&mut words);
    let (radius, is_numbered) = (rng.decades(-2.0, 5.0), rng.chance(0.3));
    let origin = rng.direction() * radius * rng.decades(-1.0, 3.0);
    let count = rng.usize(1..6);
    let feature = |k: usize| {
        let part = Part::plate(rng, false).moved_to(origin + 3.0 * radius * k as f64, radius);
        Feature {
            id: if is_numbered {
                (100 * k + rng.usize(..100)).to_string()
            } else {
                words[k].into()
            },
            number: f64::from(rng.i32(80..8000)) / 8.0 * rng.sign(),
            rings: part.closed_rings(),
            area: part.area(),
            slack: part.slack(0.0),
        }
    };
    (0..count).map(feature).collect()
}

fn listed(ring: &[Complex64], point: impl Fn(f64, f64) -> String, separator: &str) -> String {
    ring.iter().map(|z| point(z.re, z.im)).collect::<Vec<_>>().join(separator)
}

/// A table with the `header` and these `rows`, in a random dialect, with its columns in random order.
fn table<const N: usize>(header: [&str; N], rows: Vec<[String; N]>, rng: &mut Rng) -> String {
    let (separator, quotes) = (rng.among(&[",", ";", "\t", "|", ", "]), rng.bool());
    let has_decimal_commas = separator == ";" && rng.bool();
    let mut order: Vec<usize> = (0..N).collect();
    rng.shuffle(&mut order);
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(_) if has_decimal_commas => text.replace('.', ","),
        Err(_) if quotes => format!("\"{text}\""),
        _ => text.clone(),
    };
    let line =
        |row: [String; N]| order.iter().map(|&k| cell(&row[k])).collect::<Vec<_>>().join(separator);
    let lines: Vec<String> = [header.map(String::from)].into_iter().chain(rows).map(line).collect();
    lines.join(rng.among(&["\n", "\r\n"]))
}

fn as_points(features: &[Feature], property: &str, rng: &mut Rng) -> String {
    let mut rows = vec![];
    let repeats_first = rng.bool();
    for Feature { id, number, rings, .. } in features {
        for (k, ring) in rings.iter().enumerate() {
            let row = |z: &Complex64| {
                [
                    format!("{:?}", z.re),
                    format!("{:?}", z.im),
                    id.clone(),
                    k.to_string(),
                    format!("{number:?}"),
                ]
            };
            rows.extend(ring[usize::from(!repeats_first)..].iter().map(row));
        }
    }
    let [x, y] = rng.among(&[
        ["x", "y"],
        ["X [m]", "Y [m]"],
        ["Easting", "Northing"],
        ["point_x", "point_y"],
    ]);
    table(
        [
            x,
            y,
            rng.among(&["id", "ID", "name", "fid", "zone", "polygon"]),
            rng.among(&["ring", "hole"]),
            property,
        ],
        rows,
        rng,
    )
}

fn as_wkt_table(features: &[Feature], property: &str, rng: &mut Rng) -> String {
    let row = |Feature { id, number, rings, .. }: &Feature| {
        let rings: Vec<_> =
            rings.iter().map(|ring| listed(ring, |x, y| format!("{x:?} {y:?}"), ", ")).collect();
        [id.clone(), format!("{number:?}"), format!("POLYGON (({}))", rings.join("), ("))]
    };
    table(
        [rng.among(&["id", "Name", "FID"]), property, rng.among(&["WKT", "geometry", "the_geom"])],
        features.iter().map(row).collect(),
        rng,
    )
}

fn as_geojson(features: &[Feature], property: &str) -> String {
    let feature = |Feature { id, number, rings, .. }: &Feature| {
        let pairs = |ring: &Vec<Complex64>| ring.iter().map(|z| [z.re, z.im]).collect::<Vec<_>>();
        let geometry = serde_json::json!({"type": "Polygon", "coordinates": rings.iter().map(pairs).collect::<Vec<_>>()});
        serde_json::json!({"type": "Feature", "properties": {"name": id, property: number}, "geometry": geometry})
    };
    let features: Vec<_> = features.iter().map(feature).collect();
    format!(
        r#"{{"type": "FeatureCollection", "crs": {{"name": "EPSG::32632"}}, "features": {}}}"#,
        serde_json::json!(features)
    )
}

/// The holes follow their outer rings, or all come at the end.
fn as_gmt(features: &[Feature], rng: &mut Rng) -> String {
    let segment = |header: &str, ring: &[Complex64]| {
        format!("> {header}\n{}\n", listed(ring, |x, y| format!("{x:?}\t{y:?}"), "\n"))
    };
    let (mut text, mut holes, are_holes_last) = (String::new(), String::new(), rng.bool());
    for Feature { id, number, rings, .. } in features {
        text += &segment(&format!("-L\"{id}\" -Z{number}"), &rings[0]);
        *(if are_holes_last { &mut holes } else { &mut text }) +=
            &rings[1..].iter().map(|ring| segment("-Ph", ring)).collect::<String>();
    }
    text + &holes
}

pub fn rows(case: &mut Case) {
    let (rng, sandbox) = (&mut case.rng, Sandbox::new());
    let (features, mut property) = (features(rng), rng.among(&PROPERTIES));
    let text = match rng.usize(..6) {
        0 | 1 => Some(as_points(&features, property, rng)),
        2 => Some(as_wkt_table(&features, property, rng)),
        3 => Some(as_geojson(&features, property)),
        4 => {
            property = "header";
            Some(as_gmt(&features, rng))
        }
        _ => None,
    };
    let path = match &text {
        Some(text) => {
            sandbox.write("parts", text);
            sandbox.path("parts")
        }
        None => shapefiles::write(&features, property, &sandbox, rng),
    };
    case.tries(format!("{property} in {:?}", text.as_deref().unwrap_or("a shapefile")));

    let (area, slack) =
        features.iter().fold((0.0, 0.0), |sum, one| (sum.0 + one.area, sum.1 + one.slack));
    super::judge(case, Outline::read(&path), area, slack);

    let mut read = Features::read(&path, &[property]).unwrap();
    let numbers = read.property(property).unwrap();
    let areas = read.each().integrate(&["1".parse().unwrap()]).unwrap();
    let bodies = Bodies::read(&path, property).unwrap();
    assert_eq!((read.len(), bodies.rows().len()), (features.len(), features.len()));
    assert_eq!([read.warnings(), bodies.warnings()], [[""; 0]; 2]);
    for (k, (feature, (body, number))) in features.iter().zip(bodies.rows()).enumerate() {
        assert_eq!(
            (read.id(k), numbers[k].re, number),
            (Some(&*feature.id), feature.number, feature.number)
        );
        let alone = Cubature::on(body).integrate(&"1".parse().unwrap()).unwrap();
        for integral in [areas.get(k, 0).unwrap(), alone] {
            assert!(
                (integral.estimate.value - feature.area).norm() <= feature.slack
                    && integral.warnings.is_empty()
            );
        }
    }
}

/// One ring as a spreadsheet, with a row of totals under it that may have no label.
pub fn totals(case: &mut Case) {
    let rng = &mut case.rng;
    let mut part = Part::plate(rng, false);
    part.rings.truncate(1);
    let corners = &part.closed_rings()[0][1..];
    let (sum, has_numbers) = (corners.iter().sum::<Complex64>(), rng.bool());
    let (label, total) = match rng.usize(..if has_numbers { 5 } else { 2 }) {
        0 => ("", sum),
        1 => (if has_numbers { "Summe" } else { "" }, sum),
        2 => ("Total", sum),
        3 => ("mean:", sum / corners.len() as f64),
        _ => ("", sum / corners.len() as f64),
    };
    let row = |label: &str, z: Complex64| {
        format!(
            "{}{:?},{:?}\n",
            if has_numbers { format!("{label},") } else { String::new() },
            z.re,
            z.im
        )
    };
    let rows: String = corners.iter().zip(1..).map(|(&z, k)| row(&k.to_string(), z)).collect();
    let text = format!("{}x,y\n{rows}{}", if has_numbers { "pt," } else { "" }, row(label, total));
    case.tries(format!("{text:?}"));
    match Outline::parse(&text) {
        Err(cause) if label != "Total" && label != "mean:" => {
            case.record(crate::tally::Outcome::Refused, cause)
        }
        read => super::judge(case, read, part.area(), part.slack(0.0)),
    }
}
