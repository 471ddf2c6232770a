//! The named numbers that configure a domain or a kernel.

use crate::numeric::interval::Computed;
use crate::numeric::suggestion;
use crate::{Complex64, Result};

/// A compiled-in plugin: its name, its summary and its `build` function.
pub(crate) type BuiltIn<T> = (&'static str, &'static str, fn(&mut Parameters) -> Result<Box<T>>);

/// The values after the colon in `name:a=0.2,b=1+2i`.
///
/// A plugin asks for each of its parameters by name, with the default. Those questions are also how
/// its parameters are listed, and how a misspelt one is caught.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    given: Vec<(String, Computed)>,
    asked: Vec<(String, Complex64)>,
    /// The answers so far, given or not.
    used: Vec<Computed>,
}

impl Parameters {
    pub(crate) fn new(given: Vec<(String, Computed)>) -> Self {
        Self { given, ..Self::default() }
    }

    /// The complex parameter `name`.
    pub fn complex(&mut self, name: &str, default: Complex64) -> Complex64 {
        self.computed(name, default.into()).value
    }

    /// The same, with the rounding of its formula.
    pub(crate) fn computed(&mut self, name: &str, default: Computed) -> Computed {
        if self.asked.iter().all(|(known, _)| known != name) {
            self.asked.push((name.into(), default.value));
        }
        let given = self.given.iter().find(|(given, _)| given == name);
        let number = given.map_or(default, |&(_, number)| number);
        self.used.push(number);
        number
    }

    /// The real parameter `name`.
    pub fn real(&mut self, name: &str, default: f64) -> Result<f64> {
        let value = self.complex(name, default.into());
        ensure!(value.im == 0.0, Invalid, "{name} must be real, not {value}");
        Ok(value.re)
    }

    /// The parameter `name`, a whole number that is not negative.
    pub fn whole(&mut self, name: &str, default: u32) -> Result<u32> {
        let value = self.real(name, default.into())?;
        ensure!(
            f64::from(value as u32) == value,
            Invalid,
            "{name} must be a whole number, 0 or more, not {value}"
        );
        Ok(value as u32)
    }

    /// The values that the plugin was built with.
    pub(crate) fn into_used(self) -> Vec<Computed> {
        self.used
    }

    /// The parameters asked for so far, with their defaults.
    pub(crate) fn asked(&self) -> &[(String, Complex64)] {
        &self.asked
    }

    /// Refuses a given parameter that was never asked for.
    pub(crate) fn check_all_used(&self) -> Result<()> {
        let known = || self.asked.iter().map(|(name, _)| name);
        match self.given.iter().find(|(name, _)| known().all(|known| known != name)) {
            Some((name, _)) => Err(error!(
                Invalid as UnknownName,
                "there is no parameter `{name}`; {}",
                suggestion(name, known())
            )),
            None => Ok(()),
        }
    }
}
