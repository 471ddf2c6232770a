//! The figures that `figures.yaml` describes, and their data.

use super::files::{Files, cell};
use super::output::inert;
use super::source::{FIGURES, ReportSource};
use crate::Result;
use crate::numeric::suggestion;
use crate::report::experiment::{self, Outcome};
use crate::report::plot::{self, Colour, LineStyle, Marker, Scale, Style, Subplot};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Panels are named by the letters of the alphabet.
const LETTERS: std::ops::RangeInclusive<char> = 'a'..='z';

/// The contents of `figures.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Figures {
    figures: Vec<FigurePlan>,
    /// A place for YAML anchors.
    #[serde(default, rename = "styles")]
    _styles: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FigurePlan {
    pub name: String,
    number: u32,
    pub experiment: String,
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
    layers: Vec<LayerPlan>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LayerPlan {
    series: String,
    #[serde(default)]
    label: String,
    #[serde(default)]
    colour: Colour,
    mark: Option<Marker>,
    line: Option<LineStyle>,
}

impl FigurePlan {
    pub fn read_all(source: &ReportSource) -> Result<Vec<Self>> {
        let Figures { figures, .. } = source.yaml(FIGURES)?;
        let mut numbers = BTreeSet::new();
        for figure in &figures {
            let checked = match numbers.insert(figure.number) {
                true => figure.check(),
                false => Err(error!(File, "another figure has the number {}", figure.number)),
            };
            checked.map_err(|cause| cause.within(figure.place(source)))?;
        }
        Ok(figures)
    }

    /// Where it is described, for messages.
    pub fn place(&self, source: &ReportSource) -> String {
        format!("{}: `{}`", source.path(FIGURES), self.name)
    }

    fn check(&self) -> Result<()> {
        ensure!(
            !self.name.is_empty()
                && self.name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)),
            File,
            "files take its name, so that may have only letters, digits, - and _"
        );
        ensure!(
            self.panels.len() <= LETTERS.count(),
            Limit,
            "it has more panels than there are letters"
        );
        for layer in self.panels.iter().flat_map(|panel| &panel.layers) {
            let is_visible = layer.mark.is_some() || layer.line.is_some();
            ensure!(is_visible, File, "the layer `{}` needs a `mark` or a `line`", layer.series);
        }
        experiment::named(&self.experiment).map(drop)
    }

    fn file(&self, letter: char) -> String {
        format!("figures/{}-{letter}.svg", self.name)
    }

    /// What a template needs to show it.
    pub fn describe(&self) -> Value {
        let panel = |(plan, letter): (&PanelPlan, char)| json!({"file": self.file(letter), "title": plan.title});
        let panels: Vec<_> = self.panels.iter().zip(LETTERS).map(panel).collect();
        json!({"name": self.name, "number": self.number, "experiment": self.experiment, "panels": panels})
    }

    /// Adds a picture for each panel, and one file with all that they show.
    pub fn draw(&self, outcome: &Outcome, files: &mut Files) -> Result<()> {
        let mut rows = vec![];
        for (plan, letter) in self.panels.iter().zip(LETTERS) {
            let panel = plan.panel(outcome)?;
            let row = |series: &str, x, y, value| {
                [letter.into(), inert(series), cell(Some(x)), cell(Some(y)), cell(value)]
            };
            for (layer, (_, series)) in plan.layers.iter().zip(&panel.layers) {
                rows.extend(series.iter().map(|(x, y)| row(&layer.series, x, y, None)));
            }
            if let Some((map, _)) = panel.map {
                rows.extend(map.cells().map(|(z, value)| row("map", z.re, z.im, Some(value))));
            }
            files.add(self.file(letter), plot::svg(&plan.title, &[panel])?)?;
        }
        files.csv(&self.name, ["panel", "series", "x", "y", "value"], rows)
    }
}

impl PanelPlan {
    fn panel<'a>(&'a self, outcome: &'a Outcome) -> Result<Subplot<'a>> {
        let layer = |&LayerPlan { ref series, ref label, colour, mark, line }: &LayerPlan| {
            let found = outcome.series.get(series).ok_or_else(|| {
                let hint = suggestion(series, outcome.series.keys());
                error!(File, "its experiment has no series `{series}`; {hint}")
            })?;
            Ok((Style { label: label.clone(), colour, mark, line }, found.clone()))
        };
        ensure!(self.map.is_none() || outcome.map.is_some(), File, "its experiment has no map");
        Ok(Subplot {
            scale: self.scale,
            labels: self.axes.as_ref().map_or(["x", "y"], |[x, y]| [x, y]),
            layers: self.layers.iter().map(layer).collect::<Result<_>>()?,
            map: outcome.map.as_ref().zip(self.map.as_deref()),
            bare: false,
        })
    }
}
