//! Integrals as the rows of a CSV, or as a list in JSON.

use super::console::Destination;
use crate::report::output::inert;
use crate::{Estimate, Integral};
use anyhow::Result;
use serde_json::{Value, json};

const HEADER: [&str; 6] = ["shape", "formula", "re", "im", "error_indicator", "converged"];

/// The fields of one integral.
pub(super) fn as_json(integral: &Integral) -> Value {
    let Estimate { value, error_indicator, nodes, converged } = integral.estimate;
    json!({"value": value, "error_indicator": error_indicator, "nodes": nodes, "converged": converged, "route": integral.route, "margin": integral.margin})
}

/// What a shape is called.
#[derive(Clone, Copy, serde::Serialize)]
#[serde(untagged)]
pub(super) enum Label<'a> {
    Id(&'a str),
    /// From 1.
    Number(usize),
}

pub(super) struct ResultRow<'a> {
    pub shape: Label<'a>,
    pub formula: &'a str,
    /// Its number from 1, if there are several.
    pub weight: Option<usize>,
    pub integral: crate::Result<Integral>,
}

impl ResultRow<'_> {
    fn write_csv(&self, csv: &mut csv::Writer<Vec<u8>>) -> Result<()> {
        let estimate =
            self.integral.as_ref().map_or(Estimate::FAILED, |integral| integral.estimate);
        csv.write_field(match self.shape {
            Label::Id(id) => inert(id),
            Label::Number(number) => number.to_string(),
        })?;
        csv.write_field(inert(self.formula))?;
        for number in [estimate.value.re + 0.0, estimate.value.im + 0.0, estimate.error_indicator] {
            csv.write_field(zmij::Buffer::new().format(number))?;
        }
        csv.write_field(if estimate.converged { "true" } else { "false" })?;
        Ok(csv.write_record(self.weight.map(|number| number.to_string()))?)
    }

    /// JSON has null for NaN.
    fn json(&self) -> Value {
        let mut object = match &self.integral {
            Ok(integral) => as_json(integral),
            Err(cause) => {
                let mut object = as_json(&Integral::plain(Estimate::FAILED, crate::Route::Area));
                object["error"] = crate::frontend::FrontEnd::Command.worded(cause).into();
                object
            }
        };
        object["shape"] = json!(self.shape);
        object["formula"] = self.formula.into();
        if let Some(number) = self.weight {
            object["weight"] = number.into();
        }
        object
    }
}

/// Writes rows as they come. Nothing is written before the first.
pub(super) struct RowWriter<'a> {
    destination: Destination<'a>,
    is_json: bool,
    has_weights: bool,
    has_started: bool,
}

impl<'a> RowWriter<'a> {
    pub fn new(destination: Destination<'a>, is_json: bool, has_weights: bool) -> Self {
        Self { destination, is_json, has_weights, has_started: false }
    }

    pub fn append<'r>(&mut self, rows: impl Iterator<Item = ResultRow<'r>>) -> Result<()> {
        let mut bytes = vec![];
        if self.is_json {
            for row in rows {
                bytes.extend(if self.has_started { b",\n" } else { b"[\n" });
                self.has_started = true;
                serde_json::to_writer(&mut bytes, &row.json())?;
            }
        } else {
            let mut csv = csv::Writer::from_writer(bytes);
            if !self.has_started {
                self.has_started = true;
                csv.write_record(HEADER.into_iter().chain(self.has_weights.then_some("weight")))?;
            }
            rows.into_iter().try_for_each(|row| row.write_csv(&mut csv))?;
            bytes = csv.into_inner()?;
        }
        self.destination.write(&bytes)
    }

    pub fn finish(mut self) -> Result<()> {
        match (self.is_json, self.has_started) {
            (true, true) => self.destination.write(b"\n]\n")?,
            (true, false) => self.destination.write(b"[]\n")?,
            (false, _) => self.append(std::iter::empty())?,
        }
        self.destination.finish()
    }
}
