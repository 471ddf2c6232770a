//! The page and its files. Its numbers are the business of `tests/claims.rs`.

use crate::common::{Sandbox, checkout};
use serde_json::Value;

/// A sandbox with the built-in source in `mine`.
fn with_source() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("report --export-source mine").succeeds();
    sandbox
}

/// Replaces the first `old` in a file of the source.
#[track_caller]
fn edit(sandbox: &Sandbox, file: &str, old: &str, new: &str) {
    let path = format!("mine/{file}");
    let text = sandbox.read(&path);
    assert!(text.contains(old), "{file} has no `{old}`");
    sandbox.write(&path, text.replacen(old, new, 1));
}

fn results(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("out/results.json")).unwrap()
}

/// The values of an attribute, given with its opening quote.
fn attributes<'a>(page: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap())
}

#[track_caller]
fn assert_links_lead_somewhere(sandbox: &Sandbox, out: &str) {
    let page = sandbox.read(&format!("{out}/index.html"));
    for link in attributes(&page, " href=\"").filter(|link| !link.starts_with("https://")) {
        let found = link.strip_prefix('#').map_or_else(
            || sandbox.path(out).join(link).is_file(),
            |id| page.contains(&format!("id=\"{id}\"")),
        );
        assert!(found, "{out}: {link}");
    }
}

#[test]
fn the_report_is_whole_and_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("p/domains/<b>&$x$.yaml", "curve: 2*exp(i*t)");
    sandbox.write("p/domains/=1+1.yaml", "curve: 3*exp(i*t)");
    sandbox.write("p/domains/<i>.yaml", "curve: t");
    sandbox.run("report --plugins p --out out").succeeds();

    let page = sandbox.read("out/index.html");
    assert!(
        page.contains("<b>&lt;b&gt;&amp;$x$</b>")
            && page.contains("&lt;i&gt;.yaml")
            && !page.contains("<b>&$x$")
    );
    assert!(sandbox.read("out/data/gallery.csv").contains("\n'=1+1,area,1,"));
    assert!(
        page.contains("<math")
            && !page.contains("\\frac")
            && !page.contains("<script")
            && page.contains(env!("CARGO_PKG_VERSION"))
    );
    assert!(
        (1..=18).all(|k| page.contains(&format!("id=\"figure-{k}\"")))
            && (1..=10).all(|k| page.contains(&format!("id=\"table-{k}\"")))
    );

    // The code and the settings follow each figure and table.
    for numbered in page.split("<figure id=").skip(1) {
        let after = numbered.split_once("</figure>\n").unwrap().1;
        let folded = after.strip_prefix("<details ").unwrap().split("</details>").next().unwrap();
        assert!(
            folded.contains("<span class=\"function\">run") && folded.contains("class=\"key\"")
        );
    }

    assert_links_lead_somewhere(&sandbox, "out");
    for picture in attributes(&page, " src=\"") {
        assert!(
            roxmltree::Document::parse(&sandbox.read(&format!("out/{picture}")))
                .unwrap()
                .descendants()
                .any(|node| node.has_tag_name("polyline")),
            "{picture}"
        );
    }
    // Every series that a figure asks for has data.
    let data: String = sandbox
        .path("out/data")
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    for series in include_str!("../../report/figures.yaml")
        .split("{series: ")
        .skip(1)
        .map(|rest| rest.split(',').next().unwrap())
    {
        assert!(data.contains(&format!(",{series},")), "{series}");
    }
    let results = results(&sandbox);
    let claims = results["claims"].as_array().unwrap();
    assert_eq!(claims.len(), aaa_cubature::report::Report::claim_ids().unwrap().len());
    assert!(claims.iter().all(|claim| claim["holds"] == true
        && claim["computed"].is_number()
        && claim.get("paper").is_some()));
    for claim in claims {
        assert!(page.contains(&format!("id=\"claim-{}\"", claim["id"].as_str().unwrap())));
    }
    // No heading of the scoreboard is the bare key of its experiment.
    for name in results["values"].as_object().unwrap().keys() {
        assert!(!page.contains(&format!("id=\"claims-{name}\">{name}<")), "{name}");
    }
    // The points that Table 5 cites are among those of its figures.
    for (name, nodes) in results["values"]["comparison"].as_object().unwrap() {
        let error = &results["values"]["comparison"][format!("{name}_error")];
        if let (Some(nodes), Some(error)) = (nodes.as_f64(), error.as_f64()) {
            assert!(data.contains(&format!(",{name}_errors,{nodes:?},{error:?},")), "{name}");
        }
    }
}

#[test]
fn one_experiment_makes_a_page_of_its_own() {
    let sandbox = Sandbox::new();
    for (name, figure) in [("neumann", 5), ("perturbed", 2), ("field", 11), ("tripod", 18)] {
        sandbox.run(&format!("report --only {name} --out {name}")).succeeds();
        let page = sandbox.read(&format!("{name}/index.html"));
        assert!(
            page.contains(&format!("id=\"figure-{figure}\""))
                && page.matches("id=\"figure-").count() == 1
        );
        assert_links_lead_somewhere(&sandbox, name);
    }
}

#[test]
fn an_exported_source_can_be_edited_and_run() {
    let sandbox = with_source();
    let built_in = std::fs::read_to_string(checkout().join("report/claims.yaml")).unwrap();
    assert_eq!(sandbox.read("mine/claims.yaml"), built_in);

    edit(&sandbox, "sections/quadrature-domains.html", "Two separate nodes", "Our $x^2$ heading");
    edit(&sandbox, "experiments.yaml", "q: 0.5", "q: 0.4");
    let run = sandbox.run("report --source mine --only neumann --out out");
    run.fails(1, &["neumann.node:", "neumann.weight:"]);
    assert!(!run.err.contains("neumann.identity"), "{run:?}");
    let node = results(&sandbox)["values"]["neumann"]["node"].as_f64().unwrap();
    assert!((node - 0.4 / (1.0 - 0.4_f64.powi(4))).abs() < 1e-12);
    let page = sandbox.read("out/index.html");
    assert!(page.contains("<h3>Our <math>") && page.contains("with changes to"));
    assert!(page.contains("<tr id=\"claim-neumann.node\" class=\"fails\">"));
    assert!(page.contains("<a class=\"held fails\" href=\"#claim-neumann.node\""));

    // Neither a second export nor a report may replace the edited files.
    sandbox.run("report --export-source mine").fails(1, &["would be lost"]);
    sandbox.run("report --source mine --only disk --out mine").fails(1, &["would be lost"]);
    assert!(sandbox.read("mine/experiments.yaml").contains("q: 0.4"));
    assert!(sandbox.read("mine/index.html").contains("{% include"));
}

/// That of an earlier release lacks the experiments that came later.
#[test]
fn a_source_may_leave_out_an_experiment_that_it_makes_no_claim_on() {
    let sandbox = with_source();
    let settings = sandbox.read("mine/experiments.yaml");
    sandbox.write("mine/experiments.yaml", settings.split("\nellipse:").next().unwrap());
    sandbox.run("report --source mine --out out").fails(1, &["settings of", "missing"]);

    let claim = "{id: disk.error, what: a, why: b, holds: {at_most: 1.0e-14}}";
    sandbox.write("mine/claims.yaml", format!("groups: {{}}\nclaims: [{claim}]"));
    sandbox.write("mine/index.html", "{% if whole %}{{ 'disk.error' | held }}{% endif %}");
    sandbox.run("report --source mine --out out").succeeds();
    assert!(sandbox.read("out/index.html").contains("#claim-disk.error"));
    sandbox.run("report --source mine --only square --out out").fails(1, &["`square`", "missing"]);
}

#[test]
fn a_number_is_printed_only_through_its_claim() {
    let sandbox = with_source();
    let run = |template: &str| {
        sandbox.write("mine/index.html", template);
        sandbox.run("report --source mine --only disk --out out")
    };
    for template in ["{{ v.disk.error }}", "{{ values.disk.error | n }}", "{{ 'disk.error' | n }}"]
    {
        run(template).fails(1, &["index.html", "only through its claim"]);
    }
    let unclaimed = "{{ 'disk.shifted_fast_error' | held }}";
    run(unclaimed).fails(1, &["disk.shifted_fast_error", "has no claim"]);
    assert!(!sandbox.path("out/index.html").exists());

    // Nor is it anywhere in what the templates are given.
    run("{{ __tera_context }}").succeeds();
    let value = results(&sandbox)["values"]["disk"]["shifted_fast_error"].to_string();
    assert!(!sandbox.read("out/index.html").contains(&value));

    let claim =
        "{id: disk.shifted_fast_error, what: Ours, holds: {at_most: 1.0e-14}, why: Rounding}";
    edit(&sandbox, "claims.yaml", "\nclaims:\n", &format!("\nclaims:\n  - {claim}\n"));
    run(unclaimed).succeeds();
    assert!(sandbox.read("out/index.html").contains("href=\"#claim-disk.shifted_fast_error\""));
}

#[test]
fn a_broken_source_is_refused_with_its_cause() {
    let calls_itself = "{% macro data(name) -%}{{ self::data(name=name) }}";
    let cases: &[(&str, &str, &str, &[&str])] = &[
        ("experiments.yaml", "disk:", "disk: [", &["not valid YAML"]),
        ("experiments.yaml", "disk:", "disc:", &["did you mean `disk`"]),
        ("experiments.yaml", "samples: 800", "sample: 800", &["disk", "unknown field `sample`"]),
        ("experiments.yaml", "samples: 800", "samples: -1", &["disk: samples"]),
        ("experiments.yaml", "[12, 1, 12]", "[12, 0, 12]", &["disk: degrees", "step"]),
        ("experiments.yaml", "[exp(z), 1/(3-z), cos(2*z)]", "[]", &["integrands", "empty"]),
        ("experiments.yaml", "cos(2*z)", "cos(2*z", &["integrands[2]"]),
        ("experiments.yaml", "gauss_points: 120", "gauss_points: 99999", &["from 1 to 1000"]),
        ("experiments.yaml", "[4, 1.5], [2, 3]", "[2, 3], [4, 1.5]", &["pentagon", "convex"]),
        ("claims.yaml", "id: disk.nodes", "id: disk.error", &["disk.error", "twice"]),
        ("claims.yaml", "id: ellipse.reference", "id: ellipse.refrence", &["mean `reference`"]),
        ("claims.yaml", "id: disk.nodes", "id: disc.nodes", &["did you mean `disk`"]),
        ("claims.yaml", "    paper: 1\n", "", &["disk.nodes", "give `paper`"]),
        ("figures.yaml", "series: foci", "series: focii", &["did you mean `foci`"]),
        ("figures.yaml", "name: ellipse", "name: ../ellipse", &["only letters"]),
        ("figures.yaml", "colour: red", "color: red", &["unknown field `color`"]),
        ("sections/corners.html", "{%- endif %}", "", &[]),
        ("sections/corners.html", "$n$", "$\\nonsense$", &["nonsense"]),
        ("index.html", "</main>", "$5", &["never closed"]),
        ("index.html", "</main>", "{% include 'index.html' %}", &["circle"]),
    ];
    let refused = |file: &str, old: &str, new: &str, words: &[&str]| {
        let sandbox = with_source();
        edit(&sandbox, file, old, new);
        sandbox.run("report --source mine --only ellipse --out out").fails(1, words);
        assert!(!sandbox.path("out/index.html").exists(), "{new}");
    };
    for &(file, old, new, words) in cases {
        refused(file, old, new, &[words, &[file]].concat());
    }
    refused("macros.html", "{% macro data(name) -%}", calls_itself, &["circle: data"]);

    for deep in [
        format!("{{{{ {} }}}}", "(".repeat(9000)),
        "{% if a %}".repeat(9000),
        format!("${}$", "{".repeat(9000)),
    ] {
        refused("index.html", "</main>", &deep, &["index.html", "limit"]);
    }

    let sandbox = with_source();
    sandbox.run("report --source none").fails(1, &["none", "--export-source"]);
    sandbox.write("mine/style.css", [0xff, 0xfe]);
    sandbox.run("report --source mine").fails(1, &["style.css", "UTF-8"]);
    std::fs::remove_file(sandbox.path("mine/style.css")).unwrap();
    sandbox.run("report --source mine").fails(1, &["style.css", "not found"]);
    std::fs::remove_file(sandbox.path("mine/claims.yaml")).unwrap();
    sandbox.run("report --source mine").fails(1, &["claims.yaml", "missing"]);
}

#[test]
fn a_failing_pair_with_a_plugin_fails_the_report() {
    let sandbox = Sandbox::new();
    // W is infinite at a point of the unit circle.
    sandbox.write("p/kernels/edge.yaml", "weight: 1/(z-1)^2\nantiderivative: conj(z)/(z-1)^2");
    sandbox
        .run("report --only gallery --plugins p --out out")
        .fails(1, &["disk with edge", "gallery.failures"]);
    assert_eq!(results(&sandbox)["values"]["gallery"]["built_in_failures"], 0.0);
    assert!(sandbox.read("out/index.html").contains("<span class=\"fails\">failed: "));
}

#[test]
fn the_scatter_moves_values_and_judges_tolerances() {
    let sandbox = with_source();
    let run = || sandbox.run("report --source mine --only confluent --scatter 4");
    let table = run().succeeds().out;
    let row = table.lines().find(|line| line.starts_with("confluent.error ")).unwrap();
    let spread: Vec<f64> =
        row.split_whitespace().skip(1).take(3).map(|x| x.parse().unwrap()).collect();
    assert!(spread[0] < spread[2] && spread.is_sorted(), "{row}");
    assert_eq!(run().out, table);

    let claims =
        [("error", "{at_most: 1}"), ("distance", "{between: [1, 2]}")].map(|(name, holds)| {
            format!("- {{id: confluent.{name}, what: a, why: b, holds: {holds}}}\n")
        });
    sandbox.write("mine/claims.yaml", format!("groups: {{}}\nclaims:\n{}", claims.concat()));
    run().fails(1, &["TOO SLACK", "FAILS in 5 of 5"]);
}
