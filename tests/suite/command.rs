//! The command line: its output, its exit status and its files.

use crate::common::*;
use std::f64::consts::PI;

#[test]
fn integrate_gives_the_starfish_in_text_and_json() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("integrate starfish exp(z) --json");
    assert!(
        run.err.is_empty()
            && run.json()["route"] == "contour"
            && run.json()["error_indicator"].as_f64() < Some(1e-12)
    );
    let value = run.value();
    assert_close(value, STARFISH_EXP, 1e-13);
    let printed: aaa_cubature::Formula =
        sandbox.run("integrate starfish exp(z)").out.lines().next().unwrap().parse().unwrap();
    assert_eq!(printed.evaluate(c(0.0, 0.0)), value);
    assert_close(
        sandbox.run("--quiet integrate --tol 1e-8 disk:center=1+i,radius=2 -z^2 --json").value(),
        c(0.0, -8.0 * PI),
        1e-12,
    );
}

#[test]
fn the_exit_status_tells_what_happened() {
    let sandbox = Sandbox::new();
    let cases: [(&str, i32, &[&str]); 14] = [
        ("integrate disk 1/z", 1, &["pole"]),
        ("integrate starfsh z", 1, &["did you mean `starfish`?"]),
        ("integrate disk:radios=2 z", 1, &["did you mean `radius`?"]),
        ("integrate limacon:a=0.5 z", 1, &["limacon", "0.5"]),
        ("integrate missing.csv z", 1, &["missing.csv", "cannot be opened"]),
        ("integrate disk z --smooth", 1, &["--smooth"]),
        ("rule disk --kernel lgo", 1, &["did you mean `log`?"]),
        ("rule disk -o rule.txt", 1, &[".json or .csv"]),
        ("rule disk -o nowhere/rule.json", 1, &["directory does not exist"]),
        ("report --only squar", 1, &["did you mean `square`?"]),
        ("rule", 2, &["Usage"]),
        ("field disk --kernel log", 2, &["--targets"]),
        ("field disk --kernel log --grid 0,1,1e6,0,1,1e6", 2, &["limit"]),
        ("field disk --kernel log --grid 0,1,1,0,1,1 --tol 1e-17", 3, &["not reached"]),
    ];
    cases
        .iter()
        .for_each(|(arguments, status, words)| sandbox.run(arguments).fails(*status, words));
    for arguments in
        ["rule starfish --degree 20 --json", "integrate starfish exp(z) --degree 20 --json"]
    {
        let run = sandbox.run(arguments);
        run.fails(3, &["not reached"]);
        assert_eq!(run.json()["converged"], false);
    }
    sandbox.run("rule starfish --degree 20 -o rough.json").fails(3, &["not reached"]);
    sandbox.run("integrate rough.json exp(z)").fails(3, &["not reached", "fit the rule again"]);
}

#[test]
fn a_saved_rule_is_used_again() {
    let sandbox = Sandbox::new();
    sandbox.write("a <b>&.csv", "x,y\n-1,-1\n1,-1\n1,1\n-1,1\n");
    let run = Run::of(
        sandbox
            .command("rule --margin 0.7 --tol 1e-12 -o rule.json --plot rule.svg --json")
            .arg("a <b>&.csv"),
    )
    .succeeds();
    assert!(run.err.contains("1 loop, 4 vertices, area 4"));
    assert_eq!(
        (run.out.clone(), run.json()["format"].as_u64()),
        (sandbox.read("rule.json"), Some(1))
    );
    let picture = sandbox.read("rule.svg");
    assert!(
        roxmltree::Document::parse(&picture)
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("a <b>&.csv"))
    );
    assert_close(sandbox.run("integrate rule.json exp(z) --json").value(), SQUARE_EXP, 1e-13);
    sandbox.run("integrate rule.json 1/(1.2-z)").fails(1, &["margin"]);
    sandbox.run("integrate rule.json z --tol 1e-3").fails(1, &["already fitted"]);

    sandbox.run("rule ellipse -o rule.csv").succeeds();
    let weights: f64 = sandbox
        .read("rule.csv")
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(2).unwrap().parse::<f64>().unwrap())
        .sum();
    assert_close(weights, 0.6 * PI, 1e-10);
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let sandbox = Sandbox::new();
    sandbox.write("out.csv", "precious");
    sandbox.write("targets.csv", "0,0\n".repeat(300_000) + "1,oops\n2,2\n");
    sandbox
        .run("field disk --kernel log --targets targets.csv -o out.csv")
        .fails(1, &["line 300001"]);
    sandbox.run("field disk --kernel log --targets out.csv -o out.csv").fails(1, &["already uses"]);
    sandbox.run("rule ellipse:b=0.001 -o out.csv").fails(1, &["--margin"]);
    assert_eq!(
        (sandbox.read("out.csv").as_str(), sandbox.path("").read_dir().unwrap().count()),
        ("precious", 2)
    );
}

#[test]
fn field_keeps_the_order_of_its_targets() {
    let sandbox = Sandbox::new();
    let grid =
        sandbox.run("field disk --kernel cauchy --grid -2,2,3,0.5,1.5,2 --plot map.svg").rows();
    assert_eq!(
        grid.iter().map(|row| row.0).collect::<Vec<_>>(),
        [c(-2.0, 0.5), c(0.0, 0.5), c(2.0, 0.5), c(-2.0, 1.5), c(0.0, 1.5), c(2.0, 1.5)]
    );
    grid.iter().for_each(|&(z, value)| {
        assert_close(value, -PI * if z.norm() < 1.0 { z.conj() } else { z.inv() }, 1e-12)
    });
    let picture = sandbox.read("map.svg");
    assert_eq!(
        roxmltree::Document::parse(&picture)
            .unwrap()
            .descendants()
            .filter(|node| node.has_tag_name("image"))
            .count(),
        2
    );

    // More than one chunk of UTF-16 with Windows line ends, from standard input.
    let text: String = (0..80_000).map(|k| format!("{k},5;-2\r\n")).collect();
    sandbox.write(
        "targets",
        format!("\u{feff}x;y\r\n{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    let rows = Run::of(
        sandbox
            .command("field disk --kernel log --targets -")
            .stdin(std::fs::File::open(sandbox.path("targets")).unwrap()),
    )
    .rows();
    assert_eq!(rows.len(), 80_000);
    for (k, (z, value)) in rows.into_iter().enumerate() {
        assert_eq!(z, c(k as f64 + 0.5, -2.0));
        assert_close(value, PI * z.norm().ln(), 1e-12);
    }
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let sandbox = Sandbox::new();
    for arguments in [
        "rule starfish --samples 5000 --json",
        "integrate l-shape x*exp(z) --json",
        "field l-shape --kernel log --density x --grid -2,2,60,-2,2,60",
    ] {
        let [one, three] = [1, 3]
            .map(|threads| sandbox.run(&format!("{arguments} --threads {threads}")).succeeds().out);
        assert!(one == three, "{arguments}");
    }
}
