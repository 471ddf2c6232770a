//! The formulas of one call, and where their names get their values.

use super::{Listener, Remark};
use crate::formula::Parametric;
use crate::input::Features;
use crate::{Complex64, Cubature, Each, Formula, Integrals, Result};

/// The names that every formula knows.
const OWN_NAMES: [&str; 8] = ["z", "x", "y", "i", "j", "e", "pi", "π"];

/// A name with one value, or with one for each shape.
pub type Parameter = (String, Vec<Complex64>);

/// Formulas that have been checked for their syntax.
pub struct Formulas<'a> {
    texts: &'a [String],
    given: &'a [Parameter],
    /// The names that they use, and that were not given.
    others: Vec<String>,
}

impl<'a> Formulas<'a> {
    /// The formulas with these `texts`, in which the `given` names may appear.
    pub fn new(texts: &'a [String], given: &'a [Parameter]) -> Result<Self> {
        for (k, (name, values)) in given.iter().enumerate() {
            let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            ensure!(
                is_name,
                Invalid,
                "`{name}` is no name for a parameter; use letters, digits and _"
            );
            ensure!(
                !Formula::VARIABLES.contains(&&**name),
                Invalid,
                "`{name}` is a coordinate; give the parameter another name"
            );
            ensure!(
                given[..k].iter().all(|(other, _)| other != name),
                Invalid,
                "`{name}` is given twice; give it once"
            );
            ensure!(values.len() != 1 || values[0].is_finite(), Invalid, "`{name}` must be finite");
        }
        let mut others = vec![];
        for text in texts {
            others.extend(
                Parametric::names_in(text).map_err(|cause| cause.within("in the formula"))?,
            );
        }
        others.sort();
        others.dedup();
        others.retain(|name| given.iter().all(|(known, _)| known != name));
        Ok(Self { texts, given, others })
    }

    /// The formulas as they were typed.
    pub fn texts(&self) -> &'a [String] {
        self.texts
    }

    /// The properties to look for in a file.
    pub fn names(&self) -> &[String] {
        &self.others
    }

    /// The names that still need a value.
    pub fn free_names(&self) -> impl Iterator<Item = &String> {
        self.others.iter().filter(|name| !OWN_NAMES.contains(&name.as_str()))
    }

    /// The formulas for one domain.
    pub fn bound(&self) -> Result<Vec<Formula>> {
        let constant = |(name, values): &'a Parameter| match values[..] {
            [value] => Ok((name.as_str(), value)),
            _ => Err(error!(Invalid, "`{name}` must be one number, since there is one domain")),
        };
        let constants = self.given.iter().map(constant).collect::<Result<Vec<_>>>()?;
        let parsed = |text: &String| {
            Formula::with_constants(text, &constants)
                .map_err(|cause| cause.within("in the formula"))
        };
        self.texts.iter().map(parsed).collect()
    }

    /// Their integrals over `each` shape, which also has these `properties`.
    pub(super) fn over(&self, each: &Each, properties: &[Parameter]) -> Result<Integrals> {
        let all = self.given.iter().chain(properties);
        let parameters: Vec<_> = all.map(|(name, values)| (name.as_str(), &values[..])).collect();
        each.integrate_with(&self.texts.iter().map(String::as_str).collect::<Vec<_>>(), &parameters)
    }

    /// Their integrals over `features` that were read with their [names](Self::names).
    pub fn over_features(&self, features: &mut Features, settings: Cubature) -> Result<Integrals> {
        let property = |name: &String| {
            let values = features
                .property(name)
                .map_err(|cause| cause.within(format_args!("the formula uses `{name}`")))?;
            Ok((name.clone(), values))
        };
        let properties = self.free_names().map(property).collect::<Result<Vec<_>>>()?;
        self.over(&features.each().with(settings), &properties)
    }

    /// Tells what the reader of the file `name` has to say of these `features`, and of properties that are hidden.
    pub fn remark_on(&self, name: &str, features: &Features, tell: Listener) {
        features.remarks.notes.iter().for_each(|note| tell(Remark::Note(format!("note: {note}"))));
        let hidden = self
            .others
            .iter()
            .filter(|own| OWN_NAMES.contains(&own.as_str()) && features.has_property(own));
        let hidden = hidden.map(|own| {
            format!("in a formula `{own}` keeps its own meaning, and is not the property `{own}`; rename the property to use it")
        });
        features
            .warnings()
            .iter()
            .cloned()
            .chain(hidden)
            .for_each(|warning| tell(Remark::Warning(format!("{name}: {warning}"))));
    }
}
