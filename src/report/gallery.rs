//! The gallery's cards: as pictures, as data, and as the page shows them.

use super::Claim;
use super::files::{Files, cell};
use super::numeral::{self, Rounding};
use super::output::inert;
use super::page::{self, DIGITS};
use crate::Result;
use crate::report::experiment::Card;
use crate::report::plot::{self, Colour, Mark, Style, Subplot};
use serde_json::{Value, json};

/// Pictures are numbered, since names are the user's.
fn picture(index: usize) -> String {
    format!("figures/gallery-{}.svg", index + 1)
}

/// Adds a picture for each card with a rule, and the data of all.
pub(super) fn draw(cards: &[Card], files: &mut Files) -> Result<()> {
    for (index, card) in cards.iter().enumerate().filter(|(_, card)| card.rule.is_some()) {
        let layers = vec![
            (Style::outline(), card.outline.clone()),
            (Style::marked("", Colour::Blue, Mark::Dot), card.node_points.clone()),
        ];
        let title = format!("{} with {}", card.domain, card.kernel);
        files.add(
            picture(index),
            plot::svg(&title, &[Subplot { bare: true, ..Subplot::shape(layers) }])?,
        )?;
    }
    let row = |card: &Card| {
        let rule = card.rule.as_ref();
        [
            inert(&card.domain),
            inert(&card.kernel),
            rule.map_or(String::new(), |rule| rule.nodes.to_string()),
            cell(rule.and_then(|rule| rule.residual)),
            cell(rule.and_then(|rule| rule.error)),
            inert(card.failure.as_deref().unwrap_or_default()),
            cell(rule.and_then(|rule| rule.relative_residual)),
        ]
    };
    let header = ["domain", "kernel", "nodes", "residual", "error", "failure", "relative_residual"];
    if cards.is_empty() { Ok(()) } else { files.csv("gallery", header, cards.iter().map(row)) }
}

fn entry(index: usize, card: &Card, rule: Option<Value>) -> Value {
    let mut entry = json!({"domain": card.domain, "kernel": card.kernel, "failure": card.failure});
    if let Some(rule) = rule {
        entry["rule"] = rule;
        entry["rule"]["picture"] = picture(index).into();
    }
    entry
}

/// The cards as `results.json` has them.
pub(super) fn results(cards: &[Card]) -> Vec<Value> {
    let result = |(index, card): (usize, &Card)| {
        entry(index, card, card.rule.as_ref().map(|rule| json!(rule)))
    };
    cards.iter().enumerate().map(result).collect()
}

/// The cards for the templates. Each number is printed through the claim that holds it on every card.
pub(super) fn describe(cards: &[Card], claims: &[Claim]) -> Result<Vec<Value>> {
    let held = |id: &str, number: Option<f64>| {
        let claim = claims.iter().find(|claim| claim.id() == id).ok_or_else(|| {
            error!(
                File,
                "the gallery prints its numbers through the claim `{id}`; add it to claims.yaml"
            )
        })?;
        let printed = numeral::to_digits(number.unwrap_or(f64::NAN), DIGITS, Rounding::Up);
        Ok::<_, crate::Error>(page::held(claim, &printed))
    };
    let described = |(index, card): (usize, &Card)| {
        let Some(rule) = &card.rule else { return Ok(entry(index, card, None)) };
        let rule = json!({
            "nodes": held("gallery.most_nodes", Some(rule.nodes as f64))?,
            "residual": held("gallery.residual_over_tolerance", rule.residual)?,
            "relative_residual": held("gallery.residual_over_tolerance", rule.relative_residual)?,
            "error": held("gallery.failures", rule.error)?,
            "has_one_node": rule.nodes == 1,
            "has_margin": rule.margin.is_some(),
        });
        Ok(entry(index, card, Some(rule)))
    };
    cards.iter().enumerate().map(described).collect()
}
