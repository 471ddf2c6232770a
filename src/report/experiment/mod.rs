//! The experiments of the report, one file each: typed settings in, typed findings out.
//!
//! The page shows each file from its `run` on, so they are written to be read: with the public
//! interface, in the order of the mathematics, and with their helpers after them.

mod lab;
mod likeness;
mod medial_axis;
mod outcome;
mod settings;
mod skeleton;
mod sweep;

pub(crate) use gallery::Exhibit;
pub(crate) use lab::Lab;
pub(crate) use outcome::Outcome;
pub(crate) use settings::typed;
#[cfg(feature = "cli")]
pub(crate) use sweep::{Sweep, TriedRule};

mod cauchy;
mod comparison;
mod confluent;
mod disk;
mod dual;
mod ellipse;
mod field;
mod gallery;
mod lean;
mod medial;
mod mother;
mod neumann;
mod perturbed;
mod positive;
mod potential;
mod shapes;
mod shared;
mod square;
mod starfish;
mod tripod;
mod weights;

use crate::Result;
use crate::numeric::suggestion;
use serde_json::Value;

/// An experiment with its settings read.
pub(crate) type Runnable = Box<dyn Fn(&Lab) -> Result<Outcome> + Send + Sync>;

pub(crate) struct Experiment {
    pub name: &'static str,
    /// The text of its file.
    pub code: &'static str,
    /// Reads its section of `experiments.yaml`.
    pub prepare: fn(&Value) -> Result<Runnable>,
}

macro_rules! experiments {
    ($($name:ident),* $(,)?) => {
        &[$(Experiment {
            name: stringify!($name),
            code: include_str!(concat!(stringify!($name), ".rs")),
            prepare: |settings| {
                let settings: $name::Settings = typed(settings)?;
                Ok(Box::new(move |lab| Outcome::of(&$name::run(&settings, lab)?)))
            },
        }),*]
    };
}

/// Every experiment, the slowest first so that the threads finish together.
pub(crate) const ALL: &[Experiment] = experiments![
    square, potential, medial, gallery, starfish, comparison, cauchy, mother, tripod, positive,
    shared, weights, lean, shapes, field, ellipse, perturbed, dual, neumann, confluent, disk,
];

pub(crate) fn named(name: &str) -> Result<&'static Experiment> {
    ALL.iter().find(|experiment| experiment.name == name).ok_or_else(|| {
        let hint = suggestion(name, ALL.iter().map(|experiment| experiment.name));
        error!(Invalid as UnknownName, "there is no experiment `{name}`; {hint}")
    })
}

/// The files that the experiments share, by their paths, with their text.
pub(crate) const SHARED: &[(&str, &str)] = &[
    ("src/report/experiment/sweep.rs", include_str!("sweep.rs")),
    ("src/report/experiment/lab.rs", include_str!("lab.rs")),
    ("src/report/experiment/skeleton.rs", include_str!("skeleton.rs")),
    ("src/report/experiment/medial_axis.rs", include_str!("medial_axis.rs")),
    ("src/report/experiment/likeness.rs", include_str!("likeness.rs")),
    ("src/quadrature/reference.rs", include_str!("../../quadrature/reference.rs")),
    ("src/plugin/pipeline.rs", include_str!("../../plugin/pipeline.rs")),
];
