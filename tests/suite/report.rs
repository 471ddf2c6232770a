//! The page and its files. Its numbers are the business of `tests/claims.rs`.

use crate::common::Sandbox;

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
        (1..=11).all(|k| page.contains(&format!("id=\"figure-{k}\"")))
            && (1..=5).all(|k| page.contains(&format!("id=\"table-{k}\"")))
    );

    let links = |attribute: &'static str| {
        page.split(attribute).skip(1).map(|rest| rest.split('"').next().unwrap())
    };
    for link in links(" href=\"").filter(|link| !link.starts_with("https://arxiv.org")) {
        let found = link.strip_prefix('#').map_or_else(
            || sandbox.path("out").join(link).is_file(),
            |id| page.contains(&format!("id=\"{id}\"")),
        );
        assert!(found, "{link}");
    }
    for picture in links(" src=\"") {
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
    let results: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/results.json")).unwrap();
    let claims = results["claims"].as_array().unwrap();
    assert_eq!(claims.len(), aaa_cubature::report::Report::claim_ids().unwrap().len());
    assert!(claims.iter().all(|claim| claim["holds"] == true
        && claim["computed"].is_number()
        && claim.get("paper").is_some()));
}

#[test]
fn one_experiment_makes_a_page_of_its_own() {
    let sandbox = Sandbox::new();
    for (name, figure) in [("neumann", 5), ("perturbed", 2), ("field", 11)] {
        sandbox.run(&format!("report --only {name} --out {name}")).succeeds();
        let page = sandbox.read(&format!("{name}/index.html"));
        assert!(
            page.contains(&format!("id=\"figure-{figure}\""))
                && page.matches("id=\"figure-").count() == 1
        );
    }
}
