//! The experiments of the report, one file each: settings in, plain data out.

mod cauchy;
mod comparison;
mod confluent;
mod disk;
mod dual;
mod ellipse;
mod example;
mod field;
mod gallery;
mod neumann;
mod perturbed;
mod potential;
mod shapes;
mod square;
mod starfish;

use crate::pipeline::Pair;
use crate::plot::{Map, Series};
use crate::plugin::Registry;
use crate::{Complex64, Result};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::collections::BTreeMap;

/// Runs an experiment on its section of `report/experiments.yaml`.
type Run = fn(&Value, &Registry) -> Result<Outcome>;

macro_rules! experiments {
    ($($name:ident),*) => {
        /// Every experiment by name, the slowest first so that the threads finish together.
        pub(crate) const ALL: &[(&str, Run)] = &[$((stringify!($name), |settings, registry| $name::run(&typed(settings)?, registry))),*];
    };
}

experiments!(
    square, potential, gallery, starfish, comparison, cauchy, shapes, field, ellipse, perturbed,
    dual, neumann, confluent, disk
);

/// What an experiment found.
#[derive(Default)]
pub(crate) struct Outcome {
    pub values: BTreeMap<String, f64>,
    pub series: BTreeMap<String, Series>,
    pub map: Option<Map>,
    /// The pipeline's pairs, each with its domain's outline.
    pub pairs: Vec<(Pair, Series)>,
}

impl Outcome {
    fn value(&mut self, name: impl Into<String>, value: f64) {
        self.values.insert(name.into(), value);
    }

    fn count(&mut self, name: impl Into<String>, count: usize) {
        self.value(name, count as f64);
    }

    fn points(&mut self, name: impl Into<String>, points: impl IntoIterator<Item = Complex64>) {
        self.series.insert(name.into(), vec![points.into_iter().collect()]);
    }

    fn curve(&mut self, name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) {
        self.points(name, points.into_iter().map(|(x, y)| Complex64::new(x, y)));
    }
}

/// Part of one of the report's YAML files, as the type that describes it.
pub(crate) fn typed<T: DeserializeOwned>(value: &Value) -> Result<T> {
    T::deserialize(value)
        .map_err(|cause| error!(File, "the report's YAML is not as expected: {cause}"))
}
