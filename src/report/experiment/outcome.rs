//! An experiment's findings under the names by which claims and figures ask for them.

use super::Exhibit;
use crate::Result;
use crate::report::plot::{HeatMap, Series};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The numbers and series among the fields of some findings. A nested field is named by its path:
/// `large.paper.error` is `large_paper_error`.
#[derive(Default)]
pub(crate) struct Outcome {
    /// NaN stands for `None`, and for any number that is not finite.
    pub values: BTreeMap<String, f64>,
    pub series: BTreeMap<String, Series>,
    /// The field `map`, if there is one.
    pub map: Option<HeatMap>,
    /// The field `exhibits`, if there is one.
    pub exhibits: Vec<Exhibit>,
}

#[derive(Deserialize)]
struct Findings {
    map: Option<HeatMap>,
    #[serde(default)]
    exhibits: Vec<Exhibit>,
    #[serde(flatten)]
    rest: BTreeMap<String, Finding>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Finding {
    Number(Option<f64>),
    Series(Series),
    Group(BTreeMap<String, Finding>),
}

impl Outcome {
    pub(super) fn of(findings: &impl Serialize) -> Result<Self> {
        let Findings { map, exhibits, rest } = serde_json::to_value(findings)
            .and_then(serde_json::from_value)
            .map_err(|cause| error!(Numerical, "its findings cannot be shown: {cause}"))?;
        let mut outcome = Self { map, exhibits, ..Self::default() };
        outcome.add("", Finding::Group(rest));
        Ok(outcome)
    }

    fn add(&mut self, path: &str, finding: Finding) {
        let name = path.trim_matches('_').to_owned();
        match finding {
            Finding::Number(number) => {
                self.values.insert(name, number.unwrap_or(f64::NAN));
            }
            Finding::Series(series) => {
                self.series.insert(name, series);
            }
            Finding::Group(fields) => {
                for (field, finding) in fields {
                    self.add(&format!("{name}_{field}"), finding);
                }
            }
        }
    }
}
