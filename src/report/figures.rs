//! The report's pictures and data files, from the experiments' data and `report/figures.yaml`.

use super::Claim;
use crate::experiment::{Outcome, typed};
use crate::pipeline::Pair;
use crate::plot::{self, Colour, Mark, Panel, Scale, Style};
use crate::{Result, yaml};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

type Outcomes = BTreeMap<&'static str, Outcome>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Figure {
    name: String,
    number: u32,
    experiment: String,
    panels: Vec<PanelPlan>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PanelPlan {
    title: String,
    #[serde(default)]
    scale: Scale,
    axes: Option<[String; 2]>,
    /// The quantity of the experiment's heat map, if that is shown.
    map: Option<String>,
    layers: Vec<Layer>,
}

#[derive(Deserialize)]
struct Layer {
    series: String,
    #[serde(flatten)]
    style: Style,
}

/// Files to write, by their path in the report.
#[derive(Default)]
pub(super) struct Files(pub Vec<(String, String)>);

/// Why a pair did not pass, if it did not.
pub(super) fn failure(pair: &Pair) -> Option<String> {
    match &pair.outcome {
        Err(cause) => Some(cause.to_string()),
        Ok(checked) if !checked.rule.converged() => Some("the tolerance was not reached".into()),
        Ok(checked) => (!checked.passed).then(|| "the error exceeds its indicator".into()),
    }
}

/// A name as a CSV cell that a spreadsheet will not take for a formula.
fn inert(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{name}")
    } else {
        name.into()
    }
}

fn cell(number: Option<f64>) -> String {
    number.map_or(String::new(), |number| format!("{number:?}"))
}

impl Files {
    fn csv<const N: usize>(
        &mut self,
        name: &str,
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Result<()> {
        let (mut bytes, failed) =
            (vec![], |cause: csv::Error| error!(File, "{name}.csv cannot be composed: {cause}"));
        let mut writer = csv::Writer::from_writer(&mut bytes);
        [header.map(String::from)]
            .into_iter()
            .chain(rows)
            .try_for_each(|row| writer.write_record(row))
            .map_err(failed)?;
        drop(writer);
        self.0.push((format!("data/{name}.csv"), String::from_utf8_lossy(&bytes).into_owned()));
        Ok(())
    }

    /// Draws the figures of the experiments that were run, and describes them for the page.
    pub fn figures(&mut self, outcomes: &Outcomes) -> Result<Map<String, Value>> {
        let mut described = Map::new();
        for figure in typed::<Vec<Figure>>(
            &yaml::parse(include_str!("../../report/figures.yaml"))?["figures"],
        )? {
            let Some(outcome) = outcomes.get(figure.experiment.as_str()) else { continue };
            let (mut panels, mut rows) = (vec![], vec![]);
            for (plan, letter) in figure.panels.iter().zip('a'..) {
                let mut row = |series: &str, x: f64, y: f64, value: Option<f64>| {
                    rows.push([
                        letter.into(),
                        series.into(),
                        cell(Some(x)),
                        cell(Some(y)),
                        cell(value),
                    ])
                };
                let mut panel = Panel {
                    scale: plan.scale,
                    map: outcome.map.as_ref().zip(plan.map.as_deref()),
                    ..Panel::shape(vec![])
                };
                panel.labels = plan.axes.as_ref().map_or(panel.labels, |[x, y]| [x, y]);
                for Layer { series: name, style } in &plan.layers {
                    // A series that a failing experiment could not produce leaves a gap; its claim says why.
                    let series = outcome.series.get(name).cloned().unwrap_or_default();
                    series.iter().flatten().for_each(|z| row(name, z.re, z.im, None));
                    panel.layers.push((style.clone(), series));
                }
                panel
                    .map
                    .iter()
                    .flat_map(|(map, _)| map.points.iter().zip(&map.values))
                    .for_each(|(z, &value)| row("map", z.re, z.im, Some(value)));
                let file = format!("figures/{}-{letter}.svg", figure.name);
                panels.push(json!({"file": file, "title": plan.title}));
                self.0.push((file, plot::svg(&plan.title, &[panel])?));
            }
            self.csv(&figure.name, ["panel", "series", "x", "y", "value"], rows)?;
            described.insert(figure.name.clone(), json!({"name": figure.name, "number": figure.number, "experiment": figure.experiment, "panels": panels}));
        }
        Ok(described)
    }

    /// Draws each pair of the pipeline, and describes it. Files are numbered, since names are the user's.
    pub fn gallery(&mut self, outcomes: &Outcomes) -> Result<Vec<Value>> {
        let (mut described, mut rows) = (vec![], vec![]);
        for ((pair, outline), k) in outcomes.values().flat_map(|outcome| &outcome.pairs).zip(1..) {
            let mut entry =
                json!({"domain": pair.domain, "kernel": pair.kernel, "failure": failure(pair)});
            if let Ok(checked) = &pair.outcome {
                let (rule, file) = (&checked.rule, format!("figures/gallery-{k}.svg"));
                let layers = vec![
                    (Style::outline(), outline.clone()),
                    (Style::marked("", Colour::Blue, Mark::Dot), vec![rule.nodes().to_vec()]),
                ];
                self.0.push((
                    file.clone(),
                    plot::svg(
                        &format!("{} with {}", pair.domain, pair.kernel),
                        &[Panel { bare: true, ..Panel::shape(layers) }],
                    )?,
                ));
                entry["rule"] = json!({"picture": file, "nodes": rule.nodes().len(), "residual": rule.residual(), "margin": rule.margin(), "error": checked.error, "error_indicator": checked.error_indicator});
            }
            let [nodes, residual, error] = ["nodes", "residual", "error"].map(|key| {
                entry["rule"][key].as_number().map_or(String::new(), ToString::to_string)
            });
            rows.push([
                inert(&pair.domain),
                inert(&pair.kernel),
                nodes,
                residual,
                error,
                inert(&failure(pair).unwrap_or_default()),
            ]);
            described.push(entry);
        }
        if !rows.is_empty() {
            self.csv(
                "gallery",
                ["domain", "kernel", "nodes", "residual", "error", "failure"],
                rows,
            )?;
        }
        Ok(described)
    }

    /// The data of the paper's tables, of the scoreboard, and of every value on the page.
    pub fn tables(&mut self, claims: &[Claim], outcomes: &Outcomes) -> Result<()> {
        let header = ["id", "paper", "computed", "tolerance", "holds"];
        let row = |claim: &Claim| {
            [
                claim.id().into(),
                cell(claim.paper()),
                cell(Some(claim.computed())),
                claim.tolerance(),
                claim.holds().to_string(),
            ]
        };
        for table in
            claims.iter().flat_map(Claim::tables).collect::<std::collections::BTreeSet<_>>()
        {
            self.csv(
                &format!("table-{table}"),
                header,
                claims.iter().filter(|claim| claim.tables().contains(table)).map(row),
            )?;
        }
        self.csv("claims", header, claims.iter().map(row))?;
        let values = outcomes.iter().flat_map(|(experiment, outcome)| {
            outcome
                .values
                .iter()
                .map(move |(name, &value)| [format!("{experiment}.{name}"), cell(Some(value))])
        });
        self.csv("values", ["name", "value"], values)
    }
}
