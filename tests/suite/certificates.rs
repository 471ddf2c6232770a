//! Certificates: close to the indicator for our rules, and never below a true error.

use crate::common::*;
use aaa_cubature::domains::{Disk, Limacon, Square, Starfish};
use aaa_cubature::input::Outline;
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::plugin::Registry;
use aaa_cubature::{
    Antiderivative, Boundary, Complex64, Cubature, Loop, Method, Piece, Rule, Weight,
};
use std::f64::consts::{PI, TAU};

fn indicator(rule: &Rule) -> f64 {
    rule.error_indicator(|_| Complex64::ONE)
}

/// Asserts that the bound for the lean rule is within ten times its indicator, or at rounding level.
#[track_caller]
fn assert_close_to_the_indicator(cubature: Cubature, name: &str) {
    let rule = cubature.method(Method::Lean).fit().unwrap();
    let bound = cubature.certify(&rule).unwrap_or_else(|cause| panic!("{name}: {cause}")).bound;
    assert!(
        bound <= (10.0 * indicator(&rule)).max(1e-11),
        "{name}: {bound:e} for {:e}",
        indicator(&rule)
    );
    assert!(bound >= rule.area_error() - 1e-14, "{name}");
}

#[test]
fn every_registered_domain_is_certified() {
    let mut registry = Registry::built_in();
    registry.load(checkout()).unwrap();
    for listing in registry.domains() {
        let domain = registry.domain(&listing.name).unwrap();
        assert_close_to_the_indicator(Cubature::on(&*domain), &listing.name);
    }
}

#[test]
fn both_potential_kernels_are_certified_wherever_the_target_is() {
    let disk = Disk::default();
    let cases: [(&dyn Boundary, Complex64); 4] = [
        (&Starfish::default(), c(0.2, 0.1)),
        (&disk, c(1.001, 0.0)),
        (&disk, c(40.0, 9.0)),
        (&Square, c(1.0, 0.25)),
    ];
    for (domain, target) in cases {
        for kernel in [&Log::at(target) as &dyn Antiderivative, &Cauchy::at(target)] {
            let cubature = Cubature::on(domain).kernel(kernel).tolerance(1e-8);
            assert_close_to_the_indicator(cubature, &target.to_string());
        }
    }
}

#[test]
fn arcs_and_beziers_from_a_file_are_certified_with_their_hole() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path fill-rule="evenodd"
        d="M0 0 H4 A2 1.5 0 0 1 4 3 C3 4 0 3 0 3 Z M2 1 a.5 .5 0 1 0 0 1 a.5 .5 0 1 0 0 -1"/></svg>"#;
    assert_close_to_the_indicator(
        Cubature::on(&Outline::parse(svg).unwrap()).tolerance(1e-7),
        "svg",
    );
}

#[test]
fn exact_rules_get_bounds_near_rounding() {
    let disk = Disk::default();
    let cubature = Cubature::on(&disk);
    assert!(cubature.certify_nodes(&[c(0.0, 0.0)], &[PI.into()]).unwrap().bound <= 1e-12);
    assert!(cubature.certify(&cubature.fit().unwrap()).unwrap().bound <= 1e-12);
    let limacon = Limacon::default();
    let confluent = Cubature::on(&limacon).confluent(true);
    let rule = confluent.fit().unwrap();
    assert!(!rule.derivatives().is_empty() && confluent.certify(&rule).unwrap().bound <= 1e-11);
}

#[test]
fn a_changed_weight_shows_in_the_bound() {
    let starfish = Starfish::default();
    let cubature = Cubature::on(&starfish).method(Method::Lean);
    let rule = cubature.fit().unwrap();
    for (k, change) in [(0, 1e-9), (17, 1e-5), (40, 0.3)] {
        let mut weights = rule.weights().to_vec();
        weights[k] += change;
        let bound = cubature.certify_nodes(rule.nodes(), &weights).unwrap().bound;
        assert!((change..5.0 * change).contains(&bound), "{bound:e} for {change:e}");
    }
}

#[test]
fn position_and_scale_do_not_matter() {
    for (center, radius) in [(c(3e-8, 0.0), 1e-9), (c(0.0, 4e9), 1e9), (c(1e6, 1e6), 1.0)] {
        let disk = Disk::new(center, radius).unwrap();
        let area = PI * radius * radius;
        assert!(
            Cubature::on(&disk).certify_nodes(&[center], &[area.into()]).unwrap().bound
                <= 1e-12 * area
        );
    }
}

#[test]
fn a_spike_between_the_validation_points_fools_only_the_indicator() {
    let (height, width) = (1e-3, 1e-6);
    let spiked = Loop::periodic(move |t| {
        let s = (t - 1.0) / width;
        let bump = height * (-s * s).exp();
        (
            Complex64::cis(t) * (1.0 + bump),
            Complex64::cis(t) * c(-2.0 * s / width * bump, 1.0 + bump),
        )
    })
    .with_formula(
        "exp(i*t)*(1 + h*exp(-((t - 1)/w)^2))",
        &[("h", height.into()), ("w", width.into())],
    );
    let cubature = Cubature::on(&spiked).method(Method::Lean);
    let rule = cubature.fit().unwrap();
    let area = PI + height * width * PI.sqrt();
    let error = (rule.integrate(|_| Complex64::ONE) - area).norm();
    assert!(rule.converged() && error > 1000.0 * indicator(&rule));
    assert!(cubature.certify(&rule).unwrap().bound >= error);
}

#[test]
fn what_cannot_be_proved_is_refused_with_its_cause() {
    let disk = Disk::default();
    let cubature = Cubature::on(&disk);
    let one = |cubature: Cubature, node| cubature.certify_nodes(&[node], &[PI.into()]);
    let origin = c(0.0, 0.0);
    assert_refused(one(cubature, c(1.0 + 1e-9, 0.0)), &["node 1", "outside"]);
    assert_refused(one(Cubature::on(&Square), c(1.0, 0.3)), &["node 1", "on the boundary"]);
    let annulus = aaa_cubature::domains::Annulus::default();
    assert_refused(one(Cubature::on(&annulus), origin), &["outside"]);
    assert_refused(one(cubature, c(f64::NAN, 0.0)), &["not finite"]);
    assert_refused(cubature.certify_nodes(&[origin], &[]), &["1 nodes but 0 weights"]);
    assert_refused(cubature.certify(&cubature.margin(0.5).fit().unwrap()), &["margin rule"]);
    assert_refused(one(cubature.kernel(&Weight::new(|x, _| x)), origin), &["kernel", "closure"]);

    let circle = Loop::periodic(|t| (Complex64::cis(t), Complex64::cis(t) * c(0.0, 1.0)));
    assert_refused(one(Cubature::on(&circle), origin), &["closure", "with_formula"]);
    let other = circle.clone().with_formula("1.001*exp(i*t)", &[]);
    assert_refused(one(Cubature::on(&other), origin), &["formula misses"]);
    // The jump is too small for any sample to show.
    let piece: &Piece = &circle.pieces()[0];
    let broken = piece.clone().with_formula("exp(i*t)*(1 + 1e-15*step(t - 2))", &[], [0.0, TAU]);
    assert_refused(one(Cubature::on(&Loop::new([broken])), origin), &["jumps"]);
}

#[test]
fn the_command_takes_saved_rules_and_other_programs_tables() {
    let sandbox = Sandbox::new();
    let bound = |arguments: &str| {
        sandbox.run(&format!("certify {arguments} --json")).succeeds().json()["bound"]
            .as_f64()
            .unwrap()
    };
    for name in ["rule.json", "rule.csv"] {
        sandbox.run(&format!("rule limacon --confluent -o {name}")).succeeds();
        assert!(bound(&format!("limacon {name}")) < 1e-11);
    }
    sandbox.run("certify limacon rule.json --kernel log").fails(0, &["far above", "--kernel"]);
    let tables = [
        "0 0 3.141592653589793",
        "weight,y,x,remark,\n3.141592653589793,0,0,the centre,\n",
        "# from a script\nx,y,w\n0,0,3\n0.0,0.0,0.141592653589793\n",
        "\u{feff}x;y;w_re;w_im\r\n0;0;3,141592653589793;0\r\n",
        "\"\",\"x\",\"y\",\"weight\"\n\"1\",0,0,3.141592653589793\n",
    ];
    for table in tables {
        sandbox.write("table.csv", table);
        assert!(bound("disk table.csv") < 1e-12, "{table}");
    }
    let refused = [
        ("", "empty"),
        ("0,0\n", "first line has 2"),
        ("0,0,3\n0,0\n", "line 2"),
        ("0,0,3\n0,0,nan\n", "line 2"),
        ("w,a,b\n3,0,0\n", "not understood"),
        ("x,y,z,w\n0,0,0,3\n", "not understood"),
        ("x,y,w,imag\n0,0,3,1\n", "not understood"),
        ("0,0,3,0,1\n", "first line has 5"),
    ];
    for (table, cause) in refused {
        sandbox.write("table.csv", table);
        sandbox.run("certify disk table.csv").fails(1, &["table.csv", cause]);
    }
}
