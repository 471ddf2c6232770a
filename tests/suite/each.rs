//! Many shapes and many integrands in one call.

use crate::common::*;
use aaa_cubature::domains::Square;
use aaa_cubature::input::Features;
use aaa_cubature::{Cause, Complex64, Cubature, Each, Formula, Integrals, Loop, Weight};
use std::f64::consts::PI;

fn formulas(texts: &[&str]) -> Vec<Formula> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

/// The unit square in `n` × `n` cells, each a square or two triangles.
fn mesh(n: usize) -> Vec<Loop> {
    let at = |j: usize, k: usize| c(j as f64, k as f64) / n as f64;
    let cells = |(j, k): (usize, usize)| {
        let [a, b, c, d] = [at(j, k), at(j + 1, k), at(j + 1, k + 1), at(j, k + 1)];
        match (j + k) % 3 {
            0 => vec![Loop::polygon([a, b, c]), Loop::polygon([a, d, c])],
            _ => vec![Loop::polygon([a, b, c, d])],
        }
    };
    (0..n * n).map(|cell| (cell / n, cell % n)).flat_map(cells).collect()
}

#[track_caller]
fn total(integrals: &Integrals, integrand: usize) -> Complex64 {
    assert!(integrals.converged());
    integrals.estimates(integrand).iter().map(|estimate| estimate.value).sum()
}

#[test]
fn a_needle_and_a_jump_are_found_in_their_cells() {
    let texts = [
        "x + 1e10*exp(-1e10*((x-0.31416)^2 + (y-0.27183)^2))",
        "y > x^2",
        "1/abs(z)",
        "floor(3*x)",
    ];
    let integrals = Each::of(&mesh(40))
        .absolute_tolerance(1e-12)
        .tolerance(1e-9)
        .integrate(&formulas(&texts))
        .unwrap();
    for (k, exact) in [0.5 + PI, 2.0 / 3.0, 2.0 * 1_f64.asinh(), 1.0].into_iter().enumerate() {
        assert_close(total(&integrals, k), exact, 1e-8);
    }
}

#[test]
fn a_closure_with_a_jump_is_right_in_every_cell() {
    let (cells, step) = (mesh(30), "y > 0.3*x + 0.4001".parse().unwrap());
    let exact = Each::of(&cells).integrate(&[step]).unwrap();
    let each = Each::of(&cells).tolerance(1e-4).absolute_tolerance(1e-10);
    let sampled =
        each.integrate_function(|_, x, y| f64::from(u8::from(y > 0.3 * x + 0.4001))).unwrap();
    for (ours, exact) in sampled.estimates(0).iter().zip(exact.estimates(0)) {
        assert!(
            ours.converged && (ours.value - exact.value).norm() <= 1e-4 * exact.value.re + 1e-10,
            "{ours:?} {exact:?}"
        );
    }
}

#[test]
fn a_bad_shape_costs_only_its_own_value() {
    let bow_tie = polygon(&[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 1.0)]);
    let pentagram = Loop::polygon((0..5).map(|k| Complex64::cis(0.8 * PI * f64::from(k))));
    let shapes = [
        vec![],
        vec![bow_tie],
        vec![Loop::circle(c(3.0, 0.0), 1.0)],
        vec![pentagram],
        vec![Loop::circle(c(0.0, 0.0), 1.0)],
    ];
    let integrals = Each::of(&shapes).integrate(&formulas(&["1", "abs(z)^-2"])).unwrap();
    assert!(!integrals.converged());
    assert_eq!(integrals.get(0, 1).unwrap().estimate.value, c(0.0, 0.0));
    assert_cause(integrals.get(1, 0), Cause::SelfCrossing);
    assert_close(integrals.estimates(1)[2].value, PI * (9.0_f64 / 8.0).ln(), 1e-10);
    assert_cause(integrals.get(3, 0), Cause::SelfCrossing);
    assert_close(integrals.estimates(0)[4].value, PI, 1e-14);
    assert_cause(integrals.get(4, 1), Cause::Divergent);
    assert!(integrals.estimates(1)[4].value.is_nan());
}

#[test]
fn parameters_and_weights_apply_to_each_shape() {
    let cells = mesh(20);
    let numbers: Vec<Complex64> = (0..cells.len()).map(|k| (k as f64).into()).collect();
    let weight = Weight::from("2*y".parse::<Formula>().unwrap());
    let each = Each::of(&cells).kernel(&weight);
    let integrals = each
        .integrate_with(&["b*exp(x)", "a*exp(x)"], &[("a", &numbers), ("b", &[c(1.0, 0.0)])])
        .unwrap();
    assert_close(total(&integrals, 0), 1_f64.exp_m1(), 1e-12);
    for (k, a) in numbers.iter().enumerate() {
        assert_close(integrals.estimates(1)[k].value, a * integrals.estimates(0)[k].value, 1e-12);
    }
    assert_refused(each.integrate_with(&["a"], &[("a", &numbers[1..])]), &["`a`", "shapes"]);
}

#[test]
fn the_results_do_not_depend_on_the_threads() {
    let cells = mesh(30);
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            Each::of(&cells).integrate(&formulas(&["sqrt(x + y)"])).unwrap().estimates(0).to_vec()
        })
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn components_share_their_points_and_each_meets_the_tolerance() {
    let mut calls = 0;
    let integrals = Cubature::on(&Square).integrate_array(|x, y| {
        calls += 1;
        [1e9, x.exp(), 1e-9 * (x * y).cosh()]
    });
    let integrals = integrals.unwrap();
    assert!(integrals.iter().all(|one| one.estimate.converged && one.estimate.nodes >= calls));
    assert_close(integrals[1].estimate.value, 4.0 * 1_f64.sinh(), 1e-12);
    // Four times the hyperbolic sine integral at 1.
    assert_close(integrals[2].estimate.value * 1e9, 4.0 * 1.057_250_875_375_728_5, 1e-12);
    assert_refused(
        Cubature::on(&Square).integrate_array(|x, _| vec![1.0; 2 + usize::from(x > 0.0)]),
        &["same number"],
    );

    let mut shapes = vec![vec![]; 300];
    shapes.extend(mesh(25).into_iter().map(|cell| vec![cell]));
    let integrals = Each::of(&shapes).integrate_batches(|_, xs, _, values| {
        values.extend(xs.iter().flat_map(|&x| [c(x, 0.0), c(0.0, (x - 0.5).abs())]));
    });
    let integrals = integrals.unwrap();
    assert_close(total(&integrals, 0), 0.5, 1e-12);
    assert_close(total(&integrals, 1), c(0.0, 0.25), 1e-10);
}

/// The id and the integral of the property `a` for each shape of a file.
fn read(text: &str, a: &str) -> Vec<(Option<String>, f64)> {
    let mut features = Features::parse(text, &[a]).unwrap();
    let values = features.property(a).unwrap();
    let integrals = features.each().integrate_with(&["a"], &[("a", &values)]).unwrap();
    let row = |k: usize| (features.id(k).map(String::from), integrals.estimates(0)[k].value.re);
    (0..features.len()).map(row).collect()
}

#[test]
fn every_format_gives_its_shapes_with_their_ids_and_properties() {
    let [frame, hole, triangle] = ["0 0,4 0,4 4,0 4,0 0", "1 1,2 1,2 2,1 2,1 1", "4 0,6 0,4 4,4 0"];
    let rows = |ring: &str, cells: &str| {
        ring.split(',').map(|xy| format!("{},{cells}\n", xy.replace(' ', ","))).collect::<String>()
    };
    let lines = |ring: &str| ring.replace(',', "\n");
    let json = |ring: &str| format!("[[{}]]", ring.replace(',', "],[").replace(' ', ","));
    let feature = |rest: &str, rings: String| {
        format!(
            r#"{{"type":"Feature",{rest},"geometry":{{"type":"Polygon","coordinates":[{rings}]}}}}"#
        )
    };
    let features = [
        feature(r#""id":"p","properties":{"a":2}"#, format!("{},{}", json(frame), json(hole))),
        feature(r#""properties":{"Name":"q","a":"3"}"#, json(triangle)),
    ];
    let files = [
        (
            "a",
            format!(
                "x,y,id,ring,a\n{}{}{}",
                rows(frame, "p,0,2"),
                rows(hole, "p,1,2"),
                rows(triangle, "q,0,3")
            ),
        ),
        (
            "header",
            format!(
                "> 2 -Lp\n{}\n> -Ph\n{}\n> -L\"q\" -Z3\n{}\n",
                lines(frame),
                lines(hole),
                lines(triangle)
            ),
        ),
        (
            "a",
            format!("name;a;wkt\np;2;POLYGON(({frame}),({hole}))\nq;3,0;POLYGON(({triangle}))\n"),
        ),
        ("a", format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))),
        ("a", features.join("\n")),
    ];
    for (name, text) in files {
        let found = read(&text, name);
        assert_eq!(
            found.iter().map(|row| row.0.as_deref()).collect::<Vec<_>>(),
            [Some("p"), Some("q")],
            "{text}"
        );
        assert_close(c(found[0].1, found[1].1), c(30.0, 12.0), 1e-14);
    }
}

#[test]
fn a_damaged_row_or_property_makes_only_its_shape_bad() {
    let tables = [
        "x,y,id,a\n0,0,p,2\n1,0,p,2\n0,1,p,2\n0,0,q,1\n1,0,q,1\n1,1,q,1\n0,1.o,q,1\n0,0,r,4\n1,0,r,4\n0,1,r,4\n",
        "x,y,id,a\n0,0,p,2\n1,0,p,2\n0,1,p,2\n0,?,q,1\n1,0,q,1\n1,1,q,1\n0,1,q,1\n0,0,r,4\n1,0,r,4\n0,1,r,4\n",
        "x,y,id,a\n0,0,p,2\n1,0,p,2\n0,1,p,2\n0,0,q,1\n1,0,q,7\n1,1,q,1\n0,0,r,4\n1,0,r,4\n0,1,r,4\n",
        "a,wkt\n2,POLYGON((0 0,1 0,0 1))\n,POLYGON((0 0,1 0,0 1))\n4,POLYGON((0 0,1 0,0 1))\n",
        "a,wkt\n2,POLYGON((0 0,1 0,0 1))\n1,POLYGON((0 0,1 0,0))\n4,POLYGON((0 0,1 0,0 1))\n",
    ];
    for text in tables {
        let values: Vec<f64> = read(text, "a").into_iter().map(|row| row.1).collect();
        assert!(matches!(values[..], [_, bad, _] if bad.is_nan()), "{text}: {values:?}");
        assert_close(c(values[0], values[2]), c(1.0, 2.0), 1e-14);
    }
    assert_cause(Features::parse(tables[0], &["b"]).unwrap().property("b"), Cause::UnknownName);
}
