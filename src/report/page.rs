//! The page, from tera templates.
//!
//! The templates are never given a computed number. They can print one only with the filter `held`,
//! which takes the id of a claim and links the number to that claim's row of the scoreboard.

use super::numeral::{self, MAX_DIGITS, RoundingMode};
use super::source::{PAGE, ReportSource};
use super::typeset::typeset;
use super::{Claim, escape, recursion};
use crate::Result;
use crate::numeric::{rounded, suggestion};
use crate::report::experiment::typed;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use tera::{Context, Tera};

/// The significant digits of a number in the prose, unless its template asks for others.
pub(super) const DIGITS: usize = 2;
const ONLY_CLAIMS: &str =
    "a computed number can be printed only through its claim, as in {{ \"square.slope\" | held }}";

/// The templates of a source, parsed.
pub(super) struct Page(Tera);

impl Page {
    pub fn parse(source: &ReportSource) -> Result<Self> {
        recursion::check_circles(source.templates())
            .map_err(|cause| cause.within(source.path("")))?;
        let prepared = |(name, text): (&str, &str)| {
            let text = if name.ends_with(".html") { typeset(text) } else { Ok(text.into()) };
            let text = text.and_then(|text| recursion::check_nesting(&text).map(|()| text));
            Ok((name.to_owned(), text.map_err(|cause| cause.within(source.path(name)))?))
        };
        let templates = source.templates().map(prepared).collect::<Result<Vec<_>>>()?;
        let mut tera = Tera::default();
        tera.set_escape_fn(escape);
        tera.add_raw_templates(templates)
            .map_err(|cause| explained(&cause).within(source.path("")))?;
        Ok(Self(tera))
    }

    /// `variables` must hold no computed number but as [`held`] has printed it.
    pub fn render(&self, variables: Value, claims: &[Claim]) -> Result<String> {
        let claims: Arc<[Claim]> = claims.into();
        let mut tera = self.0.clone();
        for (name, printed) in
            [("held", Printed::Held), ("paper", Printed::Paper), ("n", Printed::Setting)]
        {
            tera.register_filter(name, Filter { printed, claims: claims.clone() });
        }
        Context::from_value(variables)
            .and_then(|context| tera.render(PAGE, &context))
            .map_err(|cause| explained(&cause))
    }
}

/// tera's error with its causes, which say where and why.
fn explained(error: &tera::Error) -> crate::Error {
    let causes =
        std::iter::successors(Some(error as &dyn std::error::Error), |cause| cause.source());
    let message = causes.map(ToString::to_string).collect::<Vec<_>>().join(": ");
    if message.contains("not found in context") {
        error!(File, "{message}; {ONLY_CLAIMS}")
    } else {
        error!(File, "{message}")
    }
}

/// A printed `number` as a link to the row of the claim that holds it.
pub(super) fn held(claim: &Claim, number: &str) -> String {
    let class = if claim.holds() { "held" } else { "held fails" };
    let id = escape(claim.id());
    let tolerance = escape(&claim.tolerance());
    format!("<a class=\"{class}\" href=\"#claim-{id}\" title=\"{id}: {tolerance}\">{number}</a>")
}

/// The rows of the scoreboard, in a group for each experiment.
pub(super) fn scoreboard(claims: &[Claim], titles: &BTreeMap<String, String>) -> Vec<Value> {
    let row = |claim: &Claim| {
        let digits = claim.digits();
        let mut row = claim.to_json();
        row["computed"] = numeral::to_digits(claim.computed(), digits, claim.rounding()).into();
        let paper = claim.paper().and_then(|paper| rounded(paper, digits).parse().ok());
        row["paper"] = paper.map_or(String::new(), numeral::exactly).into();
        row
    };
    let mut names: Vec<&str> = vec![];
    for claim in claims {
        if !names.contains(&claim.experiment()) {
            names.push(claim.experiment());
        }
    }
    let group = |name: &str| {
        let rows: Vec<_> =
            claims.iter().filter(|claim| claim.experiment() == name).map(row).collect();
        json!({"name": name, "title": titles.get(name).map_or(name, String::as_str), "claims": rows})
    };
    names.into_iter().map(group).collect()
}

#[derive(Clone, Copy)]
enum Printed {
    /// Our value for a claim.
    Held,
    /// The paper's value for a claim.
    Paper,
    /// A number of the settings.
    Setting,
}

struct Filter {
    printed: Printed,
    claims: Arc<[Claim]>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FilterArguments {
    digits: Option<usize>,
    round: Option<RoundingMode>,
}

impl Filter {
    fn claim(&self, id: &Value) -> Result<&Claim> {
        let id = id
            .as_str()
            .ok_or_else(|| error!(File, "{id} is not the id of a claim; {ONLY_CLAIMS}"))?;
        self.claims.iter().find(|claim| claim.id() == id).ok_or_else(|| {
            let hint = suggestion(id, self.claims.iter().map(Claim::id));
            error!(File, "`{id}` has no claim in this report, so it cannot be printed until claims.yaml gives it one; {hint}")
        })
    }

    fn print(
        &self,
        value: &Value,
        FilterArguments { digits, round }: FilterArguments,
    ) -> Result<String> {
        let digits = digits.unwrap_or(DIGITS);
        ensure!(
            (1..=MAX_DIGITS).contains(&digits),
            File,
            "`digits` must be from 1 to {MAX_DIGITS}"
        );
        match self.printed {
            Printed::Held => {
                let claim = self.claim(value)?;
                let rounding = round.unwrap_or(claim.rounding());
                Ok(held(claim, &numeral::to_digits(claim.computed(), digits, rounding)))
            }
            Printed::Paper => {
                let paper = self.claim(value)?.paper();
                let paper =
                    paper.ok_or_else(|| error!(File, "the claim {value} has no `paper`"))?;
                Ok(numeral::to_digits(paper, digits, RoundingMode::Nearest))
            }
            Printed::Setting => value.as_f64().map(numeral::exactly).ok_or_else(|| {
                error!(File, "{value} is not a number of the settings; {ONLY_CLAIMS}")
            }),
        }
    }
}

impl tera::Filter for Filter {
    fn filter(&self, value: &Value, arguments: &HashMap<String, Value>) -> tera::Result<Value> {
        let printed = typed(&json!(arguments)).and_then(|arguments| self.print(value, arguments));
        printed.map(Value::from).map_err(tera::Error::msg)
    }

    fn is_safe(&self) -> bool {
        true
    }
}
