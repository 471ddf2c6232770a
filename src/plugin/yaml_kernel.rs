//! Kernels described by formulas in YAML.

use super::Loaded;
use super::described::{Mapping, Scope, described, items, required};
use crate::{Antiderivative, Complex64, Formula, Result, Weight};
use serde_json::Value;
use std::path::Path;

const KEYS: [&str; 5] = ["weight", "antiderivative", "radial", "center", "singular_points"];

struct FormulaKernel {
    weight: Formula,
    antiderivative: Formula,
    singular_points: Vec<Complex64>,
}

impl Antiderivative for FormulaKernel {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.weight.evaluate(z)
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.antiderivative.evaluate(z)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.singular_points.clone()
    }

    fn weight_formula(&self) -> Option<Formula> {
        Some(self.weight.clone())
    }
}

pub(super) fn kernel(path: &Path) -> Loaded<dyn Antiderivative> {
    described(path, &KEYS, |file, scope| {
        let weight = weight(file, scope)?;
        let singular_points = if file.contains_key("singular_points") {
            required(file, "singular_points", |list| items(list, |point| scope.point(point)))?
        } else {
            vec![]
        };
        if !file.contains_key("antiderivative") {
            return Ok(Box::new(Weight::from(weight).singular_at(&singular_points)));
        }
        let antiderivative = required(file, "antiderivative", |value| formula(value, scope))?;
        Ok(Box::new(FormulaKernel { weight, antiderivative, singular_points }))
    })
}

fn formula(value: &Value, scope: &Scope) -> Result<Formula> {
    Ok(scope.program(value, &Formula::VARIABLES)?.into())
}

/// The `weight`, or the `radial` profile about its `center`.
fn weight(file: &Mapping, scope: &Scope) -> Result<Formula> {
    ensure!(
        file.contains_key("weight") != file.contains_key("radial"),
        Plugin,
        "give exactly one of `weight`, a formula in x, y and z, and `radial`, a formula in r"
    );
    if file.contains_key("weight") {
        ensure!(
            !file.contains_key("center"),
            Plugin,
            "`center` goes with `radial`, not with `weight`"
        );
        return required(file, "weight", |value| formula(value, scope));
    }
    ensure!(
        file.get("parameters").and_then(|parameters| parameters.get("r")).is_none(),
        Plugin,
        "`r` is the distance in a radial weight; give the parameter another name"
    );
    let profile = required(file, "radial", |value| scope.program(value, &["r"]))?;
    let center = match file.contains_key("center") {
        true => required(file, "center", |value| scope.point(value))?,
        false => Complex64::ZERO,
    };
    ensure!(center.is_finite(), Plugin, "center: expected a finite point");
    Ok(Formula::of_distance(&profile, center))
}
