//! A study's page, with its pictures and its data.

use super::{Benchmark, Study};
use crate::numeric::rounded;
use crate::report::files::{Files, cell};
use crate::report::plot::{self, Colour, LineStyle, Marker, Scale, Series, Style, Subplot};
use crate::report::{ReportSource, VERSION, escape, prepare};
use crate::{Complex64, Norm, Result};
use serde_json::json;
use std::path::Path;

/// The look of each integrand's errors.
const LOOKS: [(Colour, Marker); super::MOST_INTEGRANDS] = [
    (Colour::Blue, Marker::Dot),
    (Colour::Red, Marker::Square),
    (Colour::Green, Marker::Triangle),
    (Colour::Purple, Marker::Diamond),
    (Colour::Orange, Marker::Cross),
];
/// A formula that is longer than this goes by its number in the legend.
const LONGEST_LABEL: usize = 40;

fn brief(number: f64) -> String {
    format!("{number:.1e}")
}

impl Study<'_> {
    /// Writes `index.html`, two pictures and two tables into `directory`, unless one would replace the domain's file.
    pub fn write(&self, directory: &Path) -> Result<()> {
        let mut files = Files::default();
        files.add("figures/study-a.svg".into(), self.picture_of_nodes()?)?;
        files.add("figures/study-b.svg".into(), self.picture_of_errors()?)?;
        self.add_tables(&mut files)?;
        files.add("index.html".into(), self.page()?)?;
        files.spare(Path::new(self.plan.domain_name), directory)?;
        prepare(directory)?;
        files.write(directory)
    }

    fn picture_of_nodes(&self) -> Result<String> {
        plot::svg(
            "The domain, the nodes and the exterior poles",
            &[Subplot::of_rule(self.last(), self.outline.clone())],
        )
    }

    fn picture_of_errors(&self) -> Result<String> {
        let errors = |(k, (one, (colour, mark))): (usize, (&Benchmark, (Colour, Marker)))| {
            let is_short = one.text.chars().count() <= LONGEST_LABEL;
            let label = if is_short {
                one.text.replace(char::is_control, " ")
            } else {
                format!("integrand {}", k + 1)
            };
            let style = Style { label, colour, mark: Some(mark), line: Some(LineStyle::Solid) };
            (style, Series::curve(self.sweep.by_nodes(k)))
        };
        let mut layers: Vec<_> =
            self.benchmarks.iter().zip(LOOKS).enumerate().map(errors).collect();
        let residuals =
            self.sweep.trials.iter().map(|one| (one.nodes() as f64, one.rule.relative_residual()));
        let style = Style {
            mark: Some(Marker::Ring),
            ..Style::lined("residual", Colour::Black, LineStyle::Dashed)
        };
        layers.push((style, Series::curve(residuals)));
        let labels = ["number of nodes n", "relative error"];
        let chart = Subplot { scale: Scale::LogY, labels, layers, ..Subplot::default() };
        plot::svg("Errors and residual against the number of nodes", &[chart])
    }

    fn add_tables(&self, files: &mut Files) -> Result<()> {
        let errors = (1..=self.benchmarks.len()).map(|number| format!("error_{number}"));
        let header = ["degree", "nodes", "residual"].map(String::from).into_iter().chain(errors);
        let rows = self.sweep.trials.iter().map(|one| {
            let counts = [one.rule.degree(), one.nodes()].map(|count| count.to_string());
            let numbers = [one.rule.residual()].into_iter().chain(one.errors.iter().copied());
            counts.into_iter().chain(numbers.map(|number| cell(Some(number))))
        });
        files.csv("study", header, rows)?;

        let last = self.last();
        let row = |kind: &str, z: Complex64, weight: Option<&Complex64>| {
            let [re, im] = [weight.map(|one| one.re), weight.map(|one| one.im)].map(cell);
            [kind.into(), cell(Some(z.re)), cell(Some(z.im)), re, im]
        };
        let terms = last.nodes().iter().zip(last.weights());
        let nodes = terms.map(|(&z, weight)| row("node", z, Some(weight)));
        let poles = last.exterior_poles().iter().map(|&z| row("exterior", z, None));
        files.csv("study-poles", ["kind", "x", "y", "weight_re", "weight_im"], nodes.chain(poles))
    }

    fn page(&self) -> Result<String> {
        let last = self.last();
        let integrand = |one: &Benchmark| {
            let Complex64 { re, im } = one.reference.estimate.value;
            json!({
                "text": one.text,
                "reference": format!("{re:?} {} {:?}i", if im < 0.0 { '−' } else { '+' }, im.abs()),
                "uncertainty": brief(self.uncertainty(one)),
                "zero_scale": one.is_zero().then(|| brief(one.scale(last))),
            })
        };
        let rows = self.sweep.trials.iter().map(|one| {
            json!({
                "degree": one.rule.degree(),
                "nodes": one.nodes(),
                "residual": brief(one.rule.relative_residual()),
                "lambda": rounded(one.rule.lambda(), 4),
                "errors": one.errors.iter().copied().map(brief).collect::<Vec<_>>(),
            })
        });
        let variables = json!({
            "style": ReportSource::built_in().text("style.css"),
            "version": VERSION,
            "domain": self.plan.domain_name,
            "weight": self.plan.weight_name,
            "notes": self.notes(),
            "warnings": self.shortfalls().into_iter().chain(self.warnings()).collect::<Vec<_>>(),
            "method": last.record.method,
            "margin": last.margin().map(|margin| rounded(margin, 3)),
            "is_mean": last.residual_norm() == Norm::Mean,
            "samples": last.samples(),
            "data_size": rounded(last.data_size(), 3),
            "exterior_poles": last.exterior_poles().len(),
            "integrands": self.benchmarks.iter().map(integrand).collect::<Vec<_>>(),
            "rows": rows.collect::<Vec<_>>(),
        });
        let mut tera = tera::Tera::default();
        tera.set_escape_fn(escape);
        tera.add_raw_template("study.html", include_str!("study.html"))
            .and_then(|()| tera.render("study.html", &tera::Context::from_value(variables)?))
            .map_err(|cause| error!(File, "the study's page cannot be composed: {cause}"))
    }
}
