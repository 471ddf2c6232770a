//! `report --study`: its table against closed forms, its choices, and its refusals.

use crate::common::{STARFISH_EXP, Sandbox, c, jagged, polygon_exp};
use aaa_cubature::Complex64;
use std::f64::consts::{PI, TAU};

/// The rows of study.csv, whose header must be for so many integrands.
fn table(sandbox: &Sandbox, integrands: usize) -> Vec<Vec<f64>> {
    let text = sandbox.read("out/data/study.csv");
    let (header, rows) = text.split_once('\n').unwrap();
    let errors: String = (1..=integrands).map(|number| format!(",error_{number}")).collect();
    assert_eq!(header, format!("degree,nodes,residual{errors}"));
    let numbers = |row: &str| row.split(',').map(|field| field.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = rows.lines().map(numbers).collect();
    assert!(rows.is_sorted_by(|a, b| a[0] < b[0]), "{rows:?}");
    rows
}

/// The last rule applied to `f`, from study-poles.csv.
fn apply(sandbox: &Sandbox, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
    let term = |row: &str| {
        let numbers: Vec<f64> = row.split(',').map(|field| field.parse().unwrap()).collect();
        c(numbers[2], numbers[3]) * f(c(numbers[0], numbers[1]))
    };
    let text = sandbox.read("out/data/study-poles.csv");
    text.lines().filter_map(|row| row.strip_prefix("node,")).map(term).sum()
}

fn write_polygon(sandbox: &Sandbox, vertices: &[Complex64]) {
    let row = |z: &Complex64| format!("{:?},{:?}\n", z.re, z.im);
    sandbox.write("shape.csv", vertices.iter().map(row).collect::<String>());
}

#[test]
fn the_starfish_converges_to_rounding() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("report --study starfish --out out").succeeds();
    assert_eq!(run.err, "");
    let rows = table(&sandbox, 2);
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    assert!(rows.len() == 16 && first[3] > 1e-6 && last[2..].iter().all(|&error| error < 2e-13));
    assert!((apply(&sandbox, Complex64::exp) - STARFISH_EXP).norm() < 1e-13);
    assert!(sandbox.read("out/data/study-poles.csv").contains("\nexterior,"));
    for (panel, label) in [("a", "exterior poles"), ("b", "1/(1.6-z)")] {
        let picture = sandbox.read(&format!("out/figures/study-{panel}.svg"));
        assert!(roxmltree::Document::parse(&picture).is_ok() && picture.contains(label));
    }
}

#[test]
fn the_error_is_the_true_one_on_polygons_of_any_size_and_place() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..8 {
        let (turn, squeeze) = (Complex64::cis(TAU * rng.f64()), 0.2 + 0.8 * rng.f64());
        let local = jagged(rng.usize(3..8), case);
        let local: Vec<_> = local.iter().map(|z| turn * c(z.re, squeeze * z.im)).collect();
        let size = 2_f64.powi(rng.i32(-30..30));
        let place = if case % 2 == 0 { 0.0 } else { 1024.0 * size };
        let sandbox = Sandbox::new();
        write_polygon(&sandbox, &local.iter().map(|z| z * size + place).collect::<Vec<_>>());
        let integrand = format!("exp((z-{place:?})/{size:?})");
        sandbox
            .run(&format!("report --study shape.csv --integrand {integrand} --tol 1e-3 --out out"))
            .succeeds();

        let exact = polygon_exp(&local) * size * size;
        let error = (apply(&sandbox, |z| ((z - place) / size).exp()) / exact - 1.0).norm();
        let stated = table(&sandbox, 1).pop().unwrap()[3];
        assert!(error > 1e-11 && (stated - error).abs() < 1e-12, "{case}: {stated:e}, {error:e}");
    }
}

#[test]
fn a_plugin_pair_is_studied_and_its_names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("p/domains/<b>{{x}}.yaml", "curve: cos(t) + 0.5i*sin(t)");
    sandbox.write("p/kernels/<i>.yaml", "weight: abs(z)^2");
    sandbox
        .run("report --study <b>{{x}} --kernel <i> --integrand 1 --integrand z --plugins p --out out")
        .succeeds();
    // The polar moment of an ellipse is πab(a² + b²)/4.
    assert!((apply(&sandbox, |_| Complex64::ONE) - PI * 0.5 * 1.25 / 4.0).norm() < 1e-12);
    assert!(table(&sandbox, 2).pop().unwrap()[3..].iter().all(|&error| error < 1e-12));
    let page = sandbox.read("out/index.html");
    assert!(page.contains("&lt;b&gt;{{x}}") && !page.contains("<b>") && !page.contains("<i>"));
    assert!(page.contains("<code>z</code> cannot be told from zero"));
}

#[test]
fn a_removable_singularity_on_a_node_does_no_harm() {
    let sandbox = Sandbox::new();
    sandbox.run("report --study disk --integrand (exp(z)-1)/z --out out").succeeds();
    assert!(table(&sandbox, 1).pop().unwrap()[3] < 1e-13);
}

#[test]
fn an_error_that_its_reference_cannot_vouch_for_gets_a_warning() {
    let sandbox = Sandbox::new();
    // On the disk the integral of sin z is 0, so this one is almost lost to cancellation.
    sandbox
        .run("report --study disk --integrand sin(z)+1e-9 --out out")
        .fails(3, &["good only to"]);
    assert!(sandbox.read("out/index.html").contains("good only to"));
}

#[test]
fn an_intricate_shape_gets_margin_rules_and_a_note() {
    let sandbox = Sandbox::new();
    write_polygon(&sandbox, &jagged(500, 1));
    let run = sandbox.run("report --study shape.csv --out out").succeeds();
    assert!(
        run.err.contains("margin rules") && sandbox.read("out/index.html").contains("margin rules")
    );
    assert!(table(&sandbox, 2).pop().unwrap()[3..].iter().all(|&error| error < 1e-11));
    sandbox.run("report --study shape.csv --integrand 1/(z-1.3) --out out").fails(1, &["--margin"]);
}

#[test]
fn the_papers_method_goes_to_a_given_degree() {
    let sandbox = Sandbox::new();
    sandbox.run("report --study ellipse --method paper --degree 20 --out out").succeeds();
    assert_eq!(table(&sandbox, 2).pop().unwrap()[0], 20.0);
    sandbox
        .run("report --study starfish --degree 20 --tol 1e-9 --out out")
        .fails(3, &["not reached"]);
}

#[test]
fn what_cannot_be_studied_is_refused_and_writes_nothing() {
    let sandbox = Sandbox::new();
    for (arguments, status, words) in [
        ("--study disk --integrand x^2", 1, &["`x^2`", "analytic"][..]),
        ("--study disk --integrand 1/(z-0.5)", 1, &["pole"]),
        ("--study disk --integrand exp(", 1, &["formula"]),
        ("--study disc", 1, &["`disk`"]),
        ("--study disk --kernel area --kernel area", 1, &["only one"]),
        ("--study disk --tol 0", 1, &["tolerance"]),
        ("--study disk --only disk", 2, &["--only"]),
        ("--integrand z", 2, &["--study"]),
        ("--kernel area", 1, &["--study"]),
    ] {
        sandbox.run(&format!("report {arguments} --out out")).fails(status, words);
        assert!(!sandbox.path("out").exists(), "{arguments}");
    }
    let corners = "0,0\n1,0\n0,1\n";
    sandbox.write("data/study.csv", corners);
    sandbox.run("report --study data/study.csv --tol 1e-2 --out .").fails(1, &["replaced"]);
    assert_eq!(sandbox.read("data/study.csv"), corners);
}
