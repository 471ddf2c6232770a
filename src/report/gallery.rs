//! The gallery's exhibits: as pictures, as data, and as the page shows them.

use super::Claim;
use super::files::{Files, cell};
use super::numeral::{self, RoundingMode};
use super::output::inert;
use super::page::{self, DIGITS};
use crate::Result;
use crate::report::experiment::Exhibit;
use crate::report::plot::{self, Colour, Marker, Style, Subplot};
use serde_json::{Value, json};

/// Pictures are numbered, since names are the user's.
fn picture(index: usize) -> String {
    format!("figures/gallery-{}.svg", index + 1)
}

/// Adds a picture for each exhibit with a rule, and the data of all.
pub(super) fn draw(exhibits: &[Exhibit], files: &mut Files) -> Result<()> {
    for (index, exhibit) in
        exhibits.iter().enumerate().filter(|(_, exhibit)| exhibit.rule.is_some())
    {
        let layers = vec![
            (Style::outline(), exhibit.outline.clone()),
            (Style::marked("", Colour::Blue, Marker::Dot), exhibit.node_points.clone()),
        ];
        let title = format!("{} with {}", exhibit.domain, exhibit.kernel);
        files.add(
            picture(index),
            plot::svg(&title, &[Subplot { bare: true, ..Subplot::shape(layers) }])?,
        )?;
    }
    let row = |exhibit: &Exhibit| {
        let rule = exhibit.rule.as_ref();
        [
            inert(&exhibit.domain),
            inert(&exhibit.kernel),
            rule.map_or(String::new(), |rule| rule.nodes.to_string()),
            cell(rule.and_then(|rule| rule.residual)),
            cell(rule.and_then(|rule| rule.error)),
            inert(exhibit.failure.as_deref().unwrap_or_default()),
            cell(rule.and_then(|rule| rule.relative_residual)),
        ]
    };
    let header = ["domain", "kernel", "nodes", "residual", "error", "failure", "relative_residual"];
    if exhibits.is_empty() {
        Ok(())
    } else {
        files.csv("gallery", header, exhibits.iter().map(row))
    }
}

fn entry(index: usize, exhibit: &Exhibit, rule: Option<Value>) -> Value {
    let mut entry =
        json!({"domain": exhibit.domain, "kernel": exhibit.kernel, "failure": exhibit.failure});
    if let Some(rule) = rule {
        entry["rule"] = rule;
        entry["rule"]["picture"] = picture(index).into();
    }
    entry
}

/// The exhibits as `results.json` has them.
pub(super) fn results(exhibits: &[Exhibit]) -> Vec<Value> {
    let result = |(index, exhibit): (usize, &Exhibit)| {
        entry(index, exhibit, exhibit.rule.as_ref().map(|rule| json!(rule)))
    };
    exhibits.iter().enumerate().map(result).collect()
}

/// The exhibits for the templates. Each number is printed through the claim that holds it on every exhibit.
pub(super) fn describe(exhibits: &[Exhibit], claims: &[Claim]) -> Result<Vec<Value>> {
    let held = |id: &str, number: Option<f64>| {
        let claim = claims.iter().find(|claim| claim.id() == id).ok_or_else(|| {
            error!(
                File,
                "the gallery prints its numbers through the claim `{id}`; add it to claims.yaml"
            )
        })?;
        let printed = numeral::to_digits(number.unwrap_or(f64::NAN), DIGITS, RoundingMode::Up);
        Ok::<_, crate::Error>(page::held(claim, &printed))
    };
    let described = |(index, exhibit): (usize, &Exhibit)| {
        let Some(rule) = &exhibit.rule else { return Ok(entry(index, exhibit, None)) };
        let rule = json!({
            "nodes": held("gallery.most_nodes", Some(rule.nodes as f64))?,
            "residual": held("gallery.residual_over_tolerance", rule.residual)?,
            "relative_residual": held("gallery.residual_over_tolerance", rule.relative_residual)?,
            "error": held("gallery.failures", rule.error)?,
            "has_one_node": rule.nodes == 1,
            "has_margin": rule.margin.is_some(),
        });
        Ok(entry(index, exhibit, Some(rule)))
    };
    exhibits.iter().enumerate().map(described).collect()
}
