//! The claims of `report/claims.yaml`, and their judgement.

use crate::experiment::typed;
use crate::number::rounded;
use crate::{Result, yaml};
use serde::Deserialize;
use serde_json::{Value, json};

/// When a claim holds. The last three are relative to the paper's value.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Check {
    AtMost(f64),
    AtLeast(f64),
    Between(f64, f64),
    Exactly,
    WithinFactor(f64),
    WithinPercent(f64),
}

/// A statement about one computed number.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    id: String,
    what: String,
    paper: Option<f64>,
    /// The paper's tables in which the number stands.
    #[serde(default)]
    tables: Vec<u32>,
    holds: Check,
    why: String,
    #[serde(skip)]
    computed: f64,
}

pub(super) fn all() -> Result<Vec<Claim>> {
    typed(&yaml::parse(include_str!("../../report/claims.yaml"))?["claims"])
}

impl Claim {
    /// Its name, such as `square.slope`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The paper's value, if it gives one.
    pub fn paper(&self) -> Option<f64> {
        self.paper
    }

    /// Our value.
    pub fn computed(&self) -> f64 {
        self.computed
    }

    /// Whether our value is within the claim's tolerance.
    pub fn holds(&self) -> bool {
        self.admits(self.computed)
    }

    /// Whether `value` would be. NaN never is.
    pub fn admits(&self, value: f64) -> bool {
        let ratio = value / self.paper.unwrap_or(f64::NAN);
        match self.holds {
            Check::AtMost(most) => value <= most,
            Check::AtLeast(least) => value >= least,
            Check::Between(least, most) => (least..=most).contains(&value),
            Check::Exactly => Some(value) == self.paper,
            Check::WithinFactor(factor) => (1.0 / factor..=factor).contains(&ratio),
            Check::WithinPercent(percent) => (ratio - 1.0).abs() <= percent / 100.0,
        }
    }

    pub(super) fn judged(self, computed: f64) -> Self {
        Self { computed, ..self }
    }

    pub(super) fn tables(&self) -> &[u32] {
        &self.tables
    }

    pub(super) fn tolerance(&self) -> String {
        let show = |x: f64| rounded(x, 6);
        match self.holds {
            Check::AtMost(most) => format!("≤ {}", show(most)),
            Check::AtLeast(least) => format!("≥ {}", show(least)),
            Check::Between(least, most) => format!("{} to {}", show(least), show(most)),
            Check::Exactly => "exactly".into(),
            Check::WithinFactor(factor) => format!("within ×{factor}"),
            Check::WithinPercent(percent) => format!("within {percent}%"),
        }
    }

    pub(super) fn to_json(&self) -> Value {
        json!({"id": self.id, "what": self.what, "paper": self.paper, "computed": self.computed, "tolerance": self.tolerance(), "why": self.why, "holds": self.holds()})
    }
}

/// The id, both values and the tolerance, in a line.
impl std::fmt::Display for Claim {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let paper = self
            .paper
            .map_or(String::new(), |paper| format!(", the paper has {}", rounded(paper, 6)));
        write!(
            f,
            "{}: computed {}{paper}, wanted {}",
            self.id,
            rounded(self.computed, 4),
            self.tolerance()
        )
    }
}
