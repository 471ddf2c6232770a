//! The claims of `report/claims.yaml`, and their judgement.

use super::numeral::RoundingMode;
use super::source::{CLAIMS, ReportSource};
use crate::Result;
use crate::numeric::{rounded, suggestion};
use crate::report::experiment::{self, Outcome};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The digits of a claim on the scoreboard, unless its tolerance calls for more; and the most.
const DIGITS: usize = 3;
const MOST_DIGITS: usize = 10;

/// When a claim holds. The last four are relative to the paper's value.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Check {
    AtMost(f64),
    AtLeast(f64),
    Between(f64, f64),
    Exactly,
    Within(f64),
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
    /// For a value that is itself a bound, though it is held to a band.
    round: Option<RoundingMode>,
    why: String,
    #[serde(skip)]
    computed: f64,
}

/// The contents of `claims.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Claims {
    /// The heading of each experiment's group on the scoreboard.
    pub groups: BTreeMap<String, String>,
    pub claims: Vec<Claim>,
    /// A place for YAML anchors.
    #[serde(default, rename = "reasons")]
    _reasons: IgnoredAny,
}

impl Claims {
    pub fn read(source: &ReportSource) -> Result<Self> {
        let this: Self = source.yaml(CLAIMS)?;
        let mut seen = BTreeSet::new();
        for claim in &this.claims {
            let checked = match seen.insert(claim.id()) {
                true => claim.check(),
                false => Err(error!(File, "it is listed twice")),
            };
            checked.map_err(|cause| {
                cause.within(format_args!("{}: `{}`", source.path(CLAIMS), claim.id))
            })?;
        }
        Ok(this)
    }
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
            Check::Within(gap) => self.paper.is_some_and(|paper| (value - paper).abs() <= gap),
            Check::WithinFactor(factor) => (1.0 / factor..=factor).contains(&ratio),
            Check::WithinPercent(percent) => (ratio - 1.0).abs() <= percent / 100.0,
        }
    }

    /// The name of its experiment.
    pub(super) fn experiment(&self) -> &str {
        self.id.split_once('.').map_or("", |(experiment, _)| experiment)
    }

    fn check(&self) -> Result<()> {
        ensure!(
            self.id.contains('.')
                && self.id.chars().all(|c| c.is_alphanumeric() || "._-".contains(c)),
            File,
            "an id is an experiment's name, a dot, and the name of one of its values"
        );
        experiment::named(self.experiment())?;
        let is_absolute =
            matches!(self.holds, Check::AtMost(_) | Check::AtLeast(_) | Check::Between(..));
        ensure!(
            is_absolute || self.paper.is_some(),
            File,
            "its tolerance is relative to the paper's value, so give `paper`"
        );
        Ok(())
    }

    /// Takes its value from its experiment's `outcome`.
    pub(super) fn judge(&mut self, outcome: &Outcome) -> Result<()> {
        let name = self.id.split_once('.').map_or("", |(_, name)| name);
        self.computed = *outcome.values.get(name).ok_or_else(|| {
            let hint = suggestion(name, outcome.values.keys());
            error!(File, "`{}`: the experiment computes no `{name}`; {hint}", self.id)
        })?;
        Ok(())
    }

    /// How our value is printed. A bound must still be true as it is printed.
    pub(super) fn rounding(&self) -> RoundingMode {
        self.round.unwrap_or(match self.holds {
            Check::AtMost(_) => RoundingMode::Up,
            Check::AtLeast(_) => RoundingMode::Down,
            _ => RoundingMode::Nearest,
        })
    }

    /// The significant digits that its tolerance speaks for.
    pub(super) fn digits(&self) -> usize {
        match (self.holds, self.paper) {
            (Check::Within(gap), Some(paper)) => {
                ((paper / gap).abs().log10() as usize).clamp(DIGITS, MOST_DIGITS)
            }
            _ => DIGITS,
        }
    }

    /// By what factor `largest` could grow before a claim that is an upper bound fails.
    pub(super) fn slack(&self, largest: f64) -> Option<f64> {
        match self.holds {
            Check::AtMost(most) if largest > 0.0 => Some(most / largest),
            _ => None,
        }
    }

    pub(super) fn tables(&self) -> &[u32] {
        &self.tables
    }

    pub(super) fn tolerance(&self) -> String {
        let show = |x: f64| rounded(x, 6);
        match self.holds {
            Check::AtMost(most) => format!("≤ {}", show(most)),
            Check::AtLeast(least) => format!("≥ {}", show(least)),
            Check::Between(least, most) if least == most => format!("= {}", show(most)),
            Check::Between(least, most) => format!("{} to {}", show(least), show(most)),
            Check::Exactly => "exactly".into(),
            Check::Within(gap) => format!("within {}", show(gap)),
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
