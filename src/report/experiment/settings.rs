//! Kinds of setting that are checked as they are read, so that no experiment meets a senseless one.

use crate::{Complex64, Error, Formula, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::ops::Deref;

/// No method goes higher.
const MAX_DEGREE: usize = 2000;

/// Part of one of the report's YAML files, as the type that describes it.
pub(crate) fn typed<T: DeserializeOwned>(value: &Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|cause| error!(File, "{cause}"))
}

/// The degrees of a sweep, written as first, step and last. There is at least one.
#[derive(Deserialize)]
#[serde(try_from = "[usize; 3]")]
pub(super) struct Degrees(Vec<usize>);

impl TryFrom<[usize; 3]> for Degrees {
    type Error = Error;

    fn try_from([first, step, last]: [usize; 3]) -> Result<Self> {
        ensure!(
            step > 0 && (1..=last).contains(&first) && last <= MAX_DEGREE,
            Invalid,
            "write [first, step, last] with 1 ≤ first ≤ last ≤ {MAX_DEGREE} and a step of 1 or more"
        );
        Ok(Self((first..=last).step_by(step).collect()))
    }
}

impl Deref for Degrees {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

/// So many tolerances, in equal ratios from the first to the last.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tolerances {
    first: f64,
    last: f64,
    count: Count<1000>,
}

impl Tolerances {
    pub fn iter(&self) -> impl Iterator<Item = f64> {
        let steps = (self.count.get() - 1).max(1) as f64;
        (0..self.count.get())
            .map(move |k| self.first * (self.last / self.first).powf(k as f64 / steps))
    }
}

/// A whole number from 1 to `MAX`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "usize")]
pub(super) struct Count<const MAX: usize>(usize);

impl<const MAX: usize> TryFrom<usize> for Count<MAX> {
    type Error = Error;

    fn try_from(count: usize) -> Result<Self> {
        ensure!((1..=MAX).contains(&count), Invalid, "it must be from 1 to {MAX}, not {count}");
        Ok(Self(count))
    }
}

impl<const MAX: usize> Count<MAX> {
    pub fn get(self) -> usize {
        self.0
    }
}

/// A list with something in it.
#[derive(Deserialize)]
#[serde(try_from = "Vec<T>")]
pub(super) struct List<T>(Vec<T>);

impl<T> TryFrom<Vec<T>> for List<T> {
    type Error = Error;

    fn try_from(items: Vec<T>) -> Result<Self> {
        ensure!(!items.is_empty(), Invalid, "the list is empty; give at least one entry");
        Ok(Self(items))
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// A formula in z.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct TestFunction(pub Formula);

impl TryFrom<String> for TestFunction {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse().map(Self)
    }
}

impl TestFunction {
    pub fn at(&self, z: Complex64) -> Complex64 {
        self.0.evaluate(z)
    }
}

/// A point at which a potential is wanted, with the value there that `make references` checks.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Target {
    pub at: Complex64,
    pub exact: Complex64,
}
