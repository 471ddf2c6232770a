//! One set of nodes for a family of weights.

use super::fitting::for_each;
use super::store::{Contour, Kind, damaged, kind_of, parsed};
use super::{Cubature, Rule};
use crate::aaa::Method;
use crate::error::Setting;
use crate::fit::Schedule;
use crate::kernel::check;
use crate::{Antiderivative, Complex64, Result};
use serde_json::{Map, Value, json};
use std::fmt::Write;

const MAX_WEIGHTS: usize = 1000;
/// The fields of a rule's file that are lists in that of a shared one, with an item for each weight.
const PER_WEIGHT: [&str; 9] = [
    "weights",
    "residual",
    "fit_residual",
    "data_size",
    "stop",
    "lambda",
    "area_error",
    "real_weight",
    "clusters",
];

/// Rules for several weights on the same nodes, so that an integrand is evaluated once for all.
#[derive(Clone, Debug)]
pub struct SharedRule {
    /// There is at least one.
    rules: Vec<Rule>,
    /// The name of each weight's kernel, if they are known.
    pub(crate) kernels: Option<Vec<String>>,
}

impl From<Rule> for SharedRule {
    fn from(rule: Rule) -> Self {
        Self { rules: vec![rule], kernels: None }
    }
}

impl Cubature<'_> {
    /// Fits one set of nodes for up to 1,000 `weights`, which take the place of the [kernel](Self::kernel). Each
    /// meets the tolerance relative to its own data.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, Formula, Weight, domains::Square};
    ///
    /// let [flat, bowl] = ["1", "x^2 + y^2"].map(|text| text.parse::<Formula>().map(Weight::from));
    /// let rule = Cubature::on(&Square).margin(1.0).fit_shared(&[&flat?, &bowl?])?;
    /// let values = rule.integrate(|z| z + 3.0);
    /// assert!(rule.converged() && (values[0] - 12.0).norm() < 1e-9 && (values[1] - 8.0).norm() < 1e-9);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), with the weight's number; and for several weights with the paper's method or
    /// with confluence.
    pub fn fit_shared(&self, weights: &[&dyn Antiderivative]) -> Result<SharedRule> {
        ensure!(!weights.is_empty(), Invalid, "there are no weights; give at least one");
        ensure!(
            weights.len() <= MAX_WEIGHTS,
            Limit,
            "{} weights are past the limit of {MAX_WEIGHTS}; fit them in groups",
            weights.len()
        );
        ensure!(
            weights.len() == 1
                || !(self.settings.confluent || self.settings.method == Method::Paper),
            Invalid,
            "a confluent rule, and one with {} = \"paper\", is for one weight; leave that option out",
            Setting::Method
        );
        let region = Self { kernel: None, ..*self }.checked_region()?;
        for_each(weights, |&weight| check(&region, weight))?;
        Ok(SharedRule {
            rules: self.rules_for(weights, &region, Schedule::single(&self.degree))?.swap_remove(0),
            kernels: None,
        })
    }
}

impl SharedRule {
    /// The nodes.
    pub fn nodes(&self) -> &[Complex64] {
        self.rules[0].nodes()
    }

    /// The rule of each weight, with its own residual and indicator, in the order given.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Whether all have converged.
    pub fn converged(&self) -> bool {
        self.rules.iter().all(Rule::converged)
    }

    /// ∬ f·w dA for each weight. `f` is called once for each node, and is trusted to be analytic.
    pub fn integrate(&self, f: impl Fn(Complex64) -> Complex64) -> Vec<Complex64> {
        if let [rule] = &self.rules[..] {
            return vec![rule.integrate(f)];
        }
        let values: Vec<_> = self.nodes().iter().map(|&z| f(z)).collect();
        let sum = |rule: &Rule| {
            crate::numeric::precise::compensated_sum(
                rule.weights().iter().zip(&values).map(|(w, f)| w * f),
            )
        };
        self.rules.iter().map(sum).collect()
    }

    /// The rule as JSON of format 2, or of format 1 if it has one weight. Later releases will read it.
    pub fn to_json(&self) -> String {
        if let [rule] = &self.rules[..] {
            return rule.to_json();
        }
        let mut records: Vec<Value> = self.rules.iter().map(|rule| json!(rule.record)).collect();
        let mut file = records[0].clone();
        for field in PER_WEIGHT {
            file[field] = records.iter_mut().map(|record| record[field].take()).collect();
        }
        file["format"] = 2.into();
        file["kind"] = json!(Kind::Shared);
        file["converged"] = self.converged().into();
        file["kernels"] = json!(self.kernels);
        file["contour"] = json!(Contour::of(&self.rules[0].contour));
        file.to_string()
    }

    /// Reads what [`to_json`](Self::to_json) or [`Rule::to_json`] wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        if kind_of(text)? != Kind::Shared {
            return Rule::from_json(text).map(Self::from);
        }
        fn read<T: serde::de::DeserializeOwned>(value: Option<Value>) -> Result<T> {
            serde_json::from_value(value.unwrap_or_default()).map_err(|cause| damaged(&cause))
        }
        let mut file: Map<String, Value> = parsed(text)?;
        let contour = read::<Contour>(file.remove("contour"))?.region()?;
        let kernels: Option<Vec<String>> = read(file.remove("kernels"))?;
        let mut lists = PER_WEIGHT
            .iter()
            .map(|field| read(file.remove(*field)))
            .collect::<Result<Vec<Vec<Value>>>>()?;
        let count = lists[0].len();
        let lengths = lists.iter().map(Vec::len).chain(kernels.as_ref().map(Vec::len));
        if !(1..=MAX_WEIGHTS).contains(&count) || lengths.into_iter().any(|length| length != count)
        {
            return Err(damaged(&"its lists for the weights differ in length"));
        }
        let rule = |k: usize| {
            let mut record = file.clone();
            record.extend(
                PER_WEIGHT
                    .iter()
                    .zip(&mut lists)
                    .map(|(&field, list)| (field.into(), list[k].take())),
            );
            record.insert("converged".into(), (record["stop"] == "converged").into());
            record.insert("derivatives".into(), json!([]));
            Rule::stored(read(Some(record.into()))?, contour.clone())
        };
        Ok(Self { rules: (0..count).map(rule).collect::<Result<_>>()?, kernels })
    }

    /// The nodes as CSV, with two columns for each weight. For one weight it is [`Rule::to_csv`].
    pub fn to_csv(&self) -> String {
        if let [rule] = &self.rules[..] {
            return rule.to_csv();
        }
        let mut text = String::from("node_re,node_im");
        (1..=self.rules.len()).for_each(|k| _ = write!(text, ",weight{k}_re,weight{k}_im"));
        for (k, z) in self.nodes().iter().enumerate() {
            _ = write!(text, "\n{:?},{:?}", z.re, z.im);
            self.rules.iter().for_each(|rule| {
                _ = write!(text, ",{:?},{:?}", rule.weights()[k].re, rule.weights()[k].im)
            });
        }
        text + "\n"
    }
}
