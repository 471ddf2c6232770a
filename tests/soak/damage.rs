//! Damaged files and formulas are read or refused, and never cause a panic.

use crate::campaign::{Campaign, Case};
use crate::common::{Sandbox, c, drawing};
use crate::draw::Draw;
use crate::files::meshes::bent_grid;
use crate::gmsh_writer::Style;
use crate::shapefile_writer::{self, Record};
use crate::tally::Outcome;
use aaa_cubature::input::{Bodies, Features, Outline};
use aaa_cubature::{Cubature, Formula, Rule, domains::Square};
use std::sync::LazyLock;

/// Each must accept some inputs and refuse some.
pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("tables", 9000, table).right_between(0.02, 0.98),
    Campaign::new("drawings", 5000, svg_or_dxf).right_between(0.02, 0.98),
    Campaign::new("meshes", 1000, mesh).right_between(0.02, 0.98),
    Campaign::new("shapefiles", 2000, shapefile).right_between(0.02, 0.98),
    Campaign::new("formulas", 20_000, formula).right_between(0.02, 0.98),
    Campaign::new("random_text", 20_000, random_text).right_between(0.025, 0.98),
    Campaign::new("rules", 300, rule).right_between(0.003, 0.98),
];

/// A few seeded changes to `text`: its own stretches moved about, and awkward words put in.
fn damaged(text: &str, rng: &mut fastrand::Rng) -> String {
    const WORDS: [&str; 24] = [
        "0",
        "1",
        "9",
        "-",
        ".",
        ",",
        ";",
        " ",
        "\n",
        "\t",
        "(",
        ")",
        "\"",
        "#",
        "é",
        "e",
        "1e308",
        "1e-320",
        "1e-9",
        "NaN",
        ">",
        "{",
        "99999999999",
        "",
    ];
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let mut stretch = |longest: usize| {
            let from = rng.usize(..=letters.len());
            from..letters.len().min(from + rng.usize(..longest))
        };
        let (place, copied) = (stretch(3), stretch(20));
        let insert: Vec<char> = if rng.bool() {
            letters[copied].to_vec()
        } else {
            rng.choice(WORDS).unwrap().chars().collect()
        };
        letters.splice(place, insert);
    }
    letters.into_iter().collect()
}

fn try_text(case: &mut Case, text: &str, accepts: impl Fn(&str) -> bool) {
    case.tries(format!("{text:?}"));
    case.record(if accepts(text) { Outcome::Right } else { Outcome::Refused }, "no panic");
}

fn try_damaged(case: &mut Case, samples: &[&str], accepts: impl Fn(&str) -> bool) {
    let text = damaged(samples[case.rng.usize(..samples.len())], &mut case.rng);
    try_text(case, &text, accepts);
}

fn is_outline(text: &str) -> bool {
    Outline::parse(text)
        .inspect(|outline| assert!(outline.area() > 0.0 && outline.area().is_finite()))
        .is_ok()
}

/// Whether every shape of a file has an area.
fn has_areas(features: Features) -> bool {
    features.each().integrate(&["1".parse().unwrap()]).unwrap().converged()
}

/// A few seeded changes to `bytes`: numbers at the ends of their range, bits turned, and stretches cut or repeated.
fn damage_bytes(bytes: &mut Vec<u8>, rng: &mut fastrand::Rng) {
    for _ in 0..rng.usize(1..4) {
        let from = rng.usize(..=bytes.len());
        let until = |length: usize| bytes.len().min(from + length);
        let (place, insert): (_, Vec<u8>) = match rng.usize(..6) {
            0 => (
                from..until(4),
                rng.among(&[0, 1, -1, i32::MAX, i32::MIN, 1 << 28, 127]).to_le_bytes().into(),
            ),
            1 => (
                from..until(8),
                rng.among(&[f64::NAN, f64::INFINITY, 1e308, 1e-320]).to_le_bytes().into(),
            ),
            2 => (from..until(rng.among(&[1, 4, 8, 1 << 20])), vec![]),
            3 => (from..from, bytes[from..until(rng.usize(..40))].into()),
            _ => (
                from..until(1),
                bytes[from..until(1)].iter().map(|byte| byte ^ 1 << rng.u8(..8)).collect(),
            ),
        };
        bytes.splice(place, insert);
    }
}

/// Reads the file with this `name` in every view. Its rows have the property `key`.
fn try_file(case: &mut Case, sandbox: &Sandbox, name: &str, key: &str) {
    let path = sandbox.path(name);
    let outline = Outline::read(&path)
        .inspect(|outline| assert!(outline.area() > 0.0 && outline.area().is_finite()));
    let views = [
        outline.is_ok(),
        Bodies::read(&path, key).is_ok(),
        Features::read(&path, &[key]).is_ok_and(has_areas),
    ];
    case.record(if views.contains(&true) { Outcome::Right } else { Outcome::Refused }, "no panic");
}

fn mesh(case: &mut Case) {
    let (rng, sandbox) = (&mut case.rng, Sandbox::new());
    let style = rng.among(&Style::ALL);
    let mut bytes = bent_grid(rng).0.written(style);
    if style.is_binary || rng.bool() {
        damage_bytes(&mut bytes, rng);
    } else {
        bytes = damaged(&String::from_utf8(bytes).unwrap(), rng).into();
    }
    sandbox.write("grid.msh", bytes);
    try_file(case, &sandbox, "grid.msh", "physical");
}

fn shapefile(case: &mut Case) {
    let (rng, sandbox) = (&mut case.rng, Sandbox::new());
    let triangle = |x: f64, side: f64| vec![c(x, x), c(x, x + side), c(x + side, x), c(x, x)];
    let shapes = [vec![triangle(0.0, 9.0), triangle(1.0, 2.0)], vec![], vec![triangle(20.0, 1.0)]];
    let records = shapes.map(|rings| Record {
        rings,
        id: "Zürich".into(),
        number: "2.5".into(),
        is_deleted: false,
    });
    let mut files = shapefile_writer::files(&records, "rho", rng.among(&[3, 5, 15, 25]));
    files.push(("cpg", "UTF-8".into()));
    files.retain(|(ending, _)| *ending != "shx" || rng.bool());
    if rng.chance(0.3) {
        let mut archive = shapefile_writer::zipped("map", &files);
        damage_bytes(&mut archive, rng);
        sandbox.write("map.zip", archive);
        return try_file(case, &sandbox, "map.zip", "rho");
    }
    let chosen = rng.usize(..files.len());
    damage_bytes(&mut files[chosen].1, rng);
    files.iter().for_each(|(ending, bytes)| sandbox.write(&format!("map.{ending}"), bytes));
    try_file(case, &sandbox, "map.shp", "rho");
}

fn is_formula(text: &str) -> bool {
    text.parse::<Formula>().map(|formula| formula.evaluate(c(0.3, 0.2))).is_ok()
}

fn table(case: &mut Case) {
    let samples = [
        "title\n4\n0 0\n1.5 0\n>\n1 1\n0 1\n",
        "x;y\n0;0\n1,5;0\n1;1\n",
        "POLYGON ((0 0,4 0,4 4,0 0),(2 1,3 1,3 2,2 1))",
        "wing 12%\n3 3\n0 0\n1 0.5\n2 0\n\n0 0\n1 -0.5\n2 0\nend: 1.5\n",
        "x,y,ring,rho\n0,0,a,2\n4,0,a,2\n0,4,\"a\",2\n1,1,\"b\nc\",3\n2,1,,3\n1,2,,3\n",
        "> 300\n0 0\n4 0\n4 4\n0 4\n> -Ph\n1 0\n2 1\n1 1\n> 20\n4 1\n6 1\n4 3\nNaN NaN\n7 7\n8 7\n7 8\n",
        "id,wkt,rho\n1,\"MULTIPOLYGON(((0 0,4 0,4 4,0 0),(2 1,3 1,3 2,2 1)),((1 0,5 1,3 5,1 0)))\",2\n",
        r#"{"type":"Feature","properties":{"rho":1},"geometry":{"type":"MultiLineString","coordinates":[[[0,0],[1,0]],[[1,0],[0,1],[0,0]]]}}"#,
    ];
    try_damaged(case, &samples, |text| {
        let bodies = ["header", "rho"].map(|key| Bodies::parse(text, key).is_ok());
        let has_rows = Features::parse(text, &["rho", "header"]).is_ok_and(has_areas);
        is_outline(text) || bodies.contains(&true) || has_rows
    });
}

fn svg_or_dxf(case: &mut Case) {
    let dxf = drawing(
        "0 BLOCK 2 B 0 ELLIPSE 10 0 20 0 11 1 21 0 40 0.5 0 ENDBLK",
        "0 INSERT 2 B 10 1 20 0 70 2 44 1 0 LWPOLYLINE 10 0 20 0 42 0.5 10 2 20 0 0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1 10 0 20 0 10 1 20 2 10 2 20 0",
    );
    let samples = [
        "<svg><path d='M0 0h4a2 2 0 0 1 0 4c-1 1-3 1-4 0z'/><circle r='1' cx='2' cy='2'/></svg>",
        "<svg><path d='M0 0h4a2 2 0 0 1 0 4c-1 1-3 1-4 0zM1 1q2 5 3 0t1 1s1 2 3 1'/><circle r='2' cx='2' cy='2' transform='skewX(10)'/></svg>",
        "<svg><style>@media all{g>.a,[x='1']{--b:red;fill:var(--b)!important;transform:scale(2)}}</style><g id='g'><rect class='a' rx='1' width='3' height='2'/></g><use href='#g' x='1'/></svg>",
        "<svg fill='none' stroke='red'><line x2='4'/><polyline points='4 0 4 2 0 2'/><path d='M0 0A1 1 0 0 0 0 2'/></svg>",
        &dxf,
    ];
    try_damaged(case, &samples, is_outline);
}

fn formula(case: &mut Case) {
    let samples = [
        "exp(-z^2)/(1.6-z) + 2i*x**3",
        "re(sqrt(z+3))*conj(z)^2 - abs(y)/1e-3",
        "-(pi*log(z+9))^-2",
    ];
    try_damaged(case, &samples, is_formula);
}

fn random_text(case: &mut Case) {
    let parts = [
        "z", "x", "2", "1e", ".", "i", "(", ")", "-", "+", "*", "/", "^", "exp", " ", "é", "²",
        ",", "max(",
    ];
    let rng = &mut case.rng;
    let text: String = (0..rng.usize(1..8)).map(|_| parts[rng.usize(..parts.len())]).collect();
    try_text(case, &text, is_formula);
}

fn rule(case: &mut Case) {
    static STORED: LazyLock<String> = LazyLock::new(|| {
        Cubature::on(&Square).margin(2.0).tolerance(1e-3).fit().unwrap().to_json()
    });
    let formula: Formula = "exp(z)".parse().unwrap();
    try_damaged(case, &[&STORED], |text| {
        Rule::from_json(text).and_then(|rule| rule.integrate_formula(&formula)).is_ok()
    });
}
