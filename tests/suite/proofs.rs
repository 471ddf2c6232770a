//! Certificates for a file's own domain, and proved integrals.

use crate::common::{SQUARE_EXP, Sandbox, assert_close, assert_refused, c, value};
use aaa_cubature::domains::{Annulus, Disk, Square};
use aaa_cubature::input::Outline;
use aaa_cubature::{Boundary, Certificate, Cubature, Loop, Method, Result};
use std::f64::consts::PI;

fn prove(domain: &dyn Boundary, formula: &str) -> Result<Certificate> {
    let cubature = Cubature::on(domain).method(Method::Lean);
    cubature.certify_integral(&cubature.fit()?, &formula.parse()?)
}

#[test]
fn the_disk_holds_the_integral() {
    for (domain, formula, exact) in [
        (&Square as &dyn Boundary, "exp(z)", SQUARE_EXP),
        (&Disk::default(), "log(z + 1.001) + 1/(1.001 - z)", PI * (1.001_f64.ln() + 1.0 / 1.001)),
        (&Annulus::default(), "1/z^2 + z", 0.0),
    ] {
        let integral = prove(domain, formula).unwrap().integral.unwrap();
        let exact = if exact == 0.0 { value(domain, formula) } else { exact.into() };
        assert!(
            (integral.value - exact).norm() <= integral.radius && integral.radius < 1e-6,
            "{formula}: {integral:?}"
        );
    }
}

#[test]
fn an_integrand_that_is_not_analytic_is_refused() {
    for formula in
        ["1e-30/(z - 0.3)", "1/(z - 1)", "sqrt(z + 0.5)", "log(0.5i*z - 0.2)", "exp(-1/z^2)"]
    {
        assert_refused(prove(&Disk::default(), formula), &["cannot be proved analytic"]);
    }
    for formula in ["x", "conj(z)", "abs(z + 3)", "arg(z + 3)", "max(z, 2)"] {
        assert_refused(prove(&Disk::default(), formula), &["analytic formula in z"]);
    }
}

#[test]
fn a_mended_file_is_said_to_be() {
    let sandbox = Sandbox::new();
    let square = "(-1 -1,1 -1,1 1,-1 1,-1 -1)";
    sandbox.write("plain.wkt", format!("POLYGON({square})"));
    sandbox.write(
        "holed.wkt",
        format!("POLYGON({square},(0 0.5,0.5 0.5,0.5 0.5000000001,0 0.5000000001,0 0.5))"),
    );
    sandbox.write(
        "slit.wkt",
        "MULTIPOLYGON(((-1 -1,1 -1,1 0,-1 0,-1 -1)),((-1 1e-10,1 1e-10,1 1,-1 1,-1 1e-10)))",
    );
    sandbox.run("rule square --tol 1e-5 -o rule.json").succeeds();
    let plain = sandbox.run("certify plain.wkt rule.json --json --integrand z^4").json();
    assert_eq!(plain["mended"], false);
    assert_close(
        plain["value"][0].as_f64().unwrap(),
        -16.0 / 15.0,
        plain["radius"].as_f64().unwrap(),
    );
    let holed = sandbox.run("certify holed.wkt rule.json --json").json();
    assert!(holed["mended"] == true || holed["bound"].as_f64().unwrap() > 0.25);
    assert_eq!(sandbox.run("certify slit.wkt rule.json --json").json()["mended"], true);
    assert!(sandbox.run("certify slit.wkt rule.json --quiet").succeeds().out.contains("mended"));
}

#[test]
fn vertices_that_are_nearly_in_line_are_kept() {
    // The lower side sags by one unit in the last place.
    let (x, y) = (5e5, 5e6_f64);
    let corners =
        [c(x, y), c(x + 4.0, y.next_down()), c(x + 8.0, y), c(x + 8.0, y + 8.0), c(x, y + 8.0)];
    assert_close(value(&Loop::polygon(corners), "1"), 64.0 + 4.0 * (y - y.next_down()), 1e-12);
}

#[test]
fn arcs_that_are_nearly_half_circles_keep_their_centres() {
    // The radius exceeds half the chord by 2⁻⁴⁸, so the centres are 2⁻²³·⁵ off it.
    let radius = 1.0 + 0.5_f64.powi(48);
    let lens = format!(
        "<svg><path d='M-1 0A{radius} {radius} 0 0 1 1 0A{radius} {radius} 0 0 1 -1 0Z'/></svg>"
    );
    assert_close(Outline::parse(&lens).unwrap().area(), PI - 4.0 * 0.5_f64.powf(23.5), 1e-13);
}

#[test]
fn seams_powers_and_titled_tables_are_certified() {
    let sandbox = Sandbox::new();
    let bound = |arguments: &str| {
        sandbox.run(&format!("certify {arguments} --json")).succeeds().json()["bound"]
            .as_f64()
            .unwrap()
    };
    sandbox.run("rule disk --kernel log:target=1 -o seam.json").succeeds();
    assert!(bound("disk seam.json --kernel log:target=1") < 1e-8);
    for curve in [
        "exp(i*t) + 0.1*exp(i*t)^(k+1)",
        "exp(i*t)*(1 + 0.2*abs(cos(t))^2.5)",
        "exp(i*t)*(1 + sqrt(a))",
        "exp(i*t) + exp(2i*t)/2",
    ] {
        sandbox.write("curve.yaml", format!("parameters: {{k: 2, a: 0}}\ncurve: {curve}\n"));
        sandbox.run("rule curve.yaml --tol 1e-6 -o curve.json").succeeds();
        assert!(bound("curve.yaml curve.json") < 1e-4, "{curve}");
    }
    for table in [
        "My rule of degree 1\nx,y,w\nm,m,m2\n0,0,3.141592653589793\n",
        "sep=;\n0;0;3,141592653589793\n",
    ] {
        sandbox.write("table.csv", table);
        assert!(bound("disk table.csv") < 1e-12, "{table}");
    }
    sandbox.write("table.csv", "x,y,w,order\n0,0,3.141592653589793,1\n");
    assert!(bound("disk table.csv") > 1.0);
    sandbox.write("table.csv", "nan,nan,nan\n0,0,3\n");
    sandbox.run("certify disk table.csv").fails(1, &["line 1"]);
    sandbox.write("table.csv", "x,y,w\nleft,top,1.5\n0,0,3\n");
    sandbox.run("certify disk table.csv").fails(1, &["line 2"]);
}

#[test]
fn constants_are_enclosed_with_all_else() {
    let disk = Disk::default();
    for (formula, exact) in [
        ("exp(z)*(1-cos(1e-6))*1e12", PI * (0.5 - 1e-12 / 24.0)),
        ("(-2)^z", PI),
        ("gamma(4)*expm1(0.5)*exp(z)", 6.0 * PI * 0.5_f64.exp_m1()),
        ("gamma(0.3)*gamma(0.7)*sin(0.3*pi) + log1p(z/2)", PI * PI),
        ("besselk(0.5, 2)*exp(2 + z)", PI * PI.sqrt() / 2.0),
    ] {
        let integral = prove(&disk, formula).unwrap().integral.unwrap();
        assert!(
            (integral.value - exact).norm() <= integral.radius && integral.radius < 1e-11,
            "{formula}: {integral:?}"
        );
    }
    let tiny = prove(&disk, "exp(-750)*exp(z+700)").unwrap().integral.unwrap();
    assert!((tiny.value - PI * (-50_f64).exp()).norm() <= tiny.radius, "{tiny:?}");
    assert_refused(prove(&disk, "erfc(z)"), &["no proved bounds"]);
    for constant in ["gamma(1 + i)", "floor(1.5 + i)", "step(1 + i)", "max(i, 1)", "atan2(i, 1)"] {
        assert_refused(prove(&disk, &format!("exp({constant})*z")), &["undefined"]);
    }

    let sandbox = Sandbox::new();
    sandbox.run("rule disk -o disk.json").succeeds();
    assert!(
        sandbox.run("certify disk disk.json --integrand (1+i)*3e307").succeeds().out.contains('±')
    );
}

#[test]
fn a_certificate_names_the_special_function_that_it_trusts() {
    let disk = Disk::default();
    for (formula, at_center, trusted) in [
        ("besselj(0, 2) + z", 0.223_890_779_141_235_67, None),
        ("besselj(0, i) + z", 1.266_065_877_752_008_4, Some("besselj")),
        ("besselk(0, 50)*exp(50 + z)", 0.176_807_155_857_429_34, Some("besselk")),
        ("erfc(1 + i) + erfc(-1 - i) + z", 2.0, Some("erfc")),
    ] {
        let certificate = prove(&disk, formula).unwrap();
        let integral = certificate.integral.unwrap();
        assert_eq!(certificate.trusted, trusted, "{formula}");
        assert!(
            (integral.value - PI * at_center).norm() <= integral.radius && integral.radius < 1e-9,
            "{formula}: {integral:?}"
        );
    }

    let sandbox = Sandbox::new();
    sandbox.run("rule disk -o disk.json").succeeds();
    sandbox.write("curve.yaml", "curve: exp(i*t)*abs(erfc(i))\n");
    sandbox.write("square.yaml", "polygon: ['erfc(i)', '1+i', '-1+i', '-1-i']\n");
    for arguments in [
        "disk:radius=abs(erfc(i)) disk.json",
        "curve.yaml disk.json",
        "square.yaml disk.json",
        "disk disk.json --kernel log:target=erfc(i)",
        "disk disk.json --integrand erfc(i)*z",
    ] {
        let run = sandbox.run(&format!("certify {arguments} --quiet")).succeeds();
        assert!(run.out.contains("trusted: the error of erfc"), "{arguments}: {}", run.out);
    }
    let json = |domain: &str| sandbox.run(&format!("certify {domain} disk.json --json")).json();
    assert_eq!(json("curve.yaml")["trusted"], "erfc");
    assert!(json("disk:radius=gamma(0.9)")["trusted"].is_null());
}

#[test]
fn a_parameter_that_is_a_formula_keeps_its_rounding() {
    // The centre is 1e6 + 1/3, which is 4e-11 from its double.
    let sandbox = Sandbox::new();
    sandbox.write("rule.csv", format!("{},0,{PI}", 1e6 + 1.0 / 3.0));
    let bound = |center: &str| {
        let command = format!("certify disk:center={center} rule.csv --json");
        sandbox.run(&command).succeeds().json()["bound"].as_f64().unwrap()
    };
    assert!(bound("1000000.3333333334") < 1e-12);
    assert!((PI * 3.8e-11..1e-7).contains(&bound("1e6+1/3")));
}

#[test]
fn a_column_is_known_by_its_whole_name() {
    let sandbox = Sandbox::new();
    let certified = |header: &str, last: f64| {
        sandbox.write("table.csv", format!("{header}\n0,0,{PI},{last}\n"));
        let run = sandbox.run("certify disk table.csv --json").succeeds();
        (run.json()["bound"].as_f64().unwrap() < 1e-12, run.err)
    };
    for name in ["w_simpson", "time", "weight_estimate", "image"] {
        let (is_exact, said) = certified(&format!("x,y,weight,{name}"), 0.5);
        assert!(is_exact && said.contains(name) && said.contains("left out"), "{said}");
    }
    for header in ["X,Y,Re(w),Im(w)", "node_re,node_im,weight,weight_im"] {
        assert_eq!(certified(header, 0.5), (false, String::new()));
    }
    assert!(certified("x,y,w1,w2", 0.5).1.contains("`w2` for the weight's imaginary part"));
    for header in ["x,y,w,weight", "x,y,weight1_re,weight3_re", "x,y,w,weight2_im"] {
        sandbox.write("table.csv", format!("{header}\n0,0,1,1\n"));
        sandbox.run("certify disk table.csv").fails(1, &["not understood"]);
    }
}

#[test]
fn every_table_that_the_command_writes_is_certified() {
    let sandbox = Sandbox::new();
    let kernels = "--kernel area --kernel log:target=0.3 --kernel cauchy:target=2";
    for (options, kernels) in
        [("--tol 1e-6", kernels), ("--tol 1e-6", ""), ("--positive --degree 3", "")]
    {
        let bounds = ["rule.csv", "rule.json"].map(|name| {
            sandbox.run(&format!("rule ellipse {options} {kernels} -o {name}")).succeeds();
            let run = sandbox.run(&format!("certify ellipse {name} {kernels}")).succeeds();
            assert!(name == "rule.json" || run.err.is_empty(), "{}", run.err);
            run.out
        });
        assert!(bounds[0] == bounds[1] && !bounds[0].contains("none"), "{bounds:?}");
    }
}
