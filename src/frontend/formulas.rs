//! The formulas of one call, and where their names get their values.

use super::subject::tell_of_file;
use super::{Listener, Remark};
use crate::formula::Parametric;
use crate::input::Features;
use crate::integral::{Centers, ShapeFunction};
use crate::{Complex64, Cubature, Each, Formula, Integrals, Result, Weight};

/// The names that every formula knows.
const OWN_NAMES: [&str; 8] = ["z", "x", "y", "i", "j", "e", "pi", "π"];

/// A name with one value, or with one for each shape.
pub type Parameter = (String, Vec<Complex64>);

/// A function for many shapes.
pub struct Sampling<'a> {
    /// It is given the shape, the x and the y of many points, and appends all its values for each.
    pub function: ShapeFunction<'a>,
    /// If there are any, it is given the distance from them as x.
    pub centers: Option<&'a [Complex64]>,
    /// Whether it differs from shape to shape.
    pub is_per_shape: bool,
}

/// Formulas that have been checked for their syntax.
pub struct Formulas<'a> {
    texts: &'a [String],
    /// A weight that may have a name for each shape.
    weight: Option<&'a str>,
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
        let mut formulas = Self { texts, weight: None, given, others: vec![] };
        texts.iter().try_for_each(|text| formulas.add_names(text, "in the formula"))?;
        Ok(formulas)
    }

    /// The same with the formula of a `weight` for many shapes, if there is one.
    pub fn with_weight(mut self, weight: Option<&'a str>) -> Result<Self> {
        weight.iter().try_for_each(|text| self.add_names(text, "in the weight"))?;
        Ok(Self { weight, ..self })
    }

    fn add_names(&mut self, text: &str, place: &str) -> Result<()> {
        let names = Parametric::names_in(text).map_err(|cause| cause.within(place))?;
        self.others.extend(
            names.into_iter().filter(|name| self.given.iter().all(|(known, _)| known != name)),
        );
        self.others.sort();
        self.others.dedup();
        Ok(())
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
        self.texts.iter().map(|text| self.bind(text, "in the formula")).collect()
    }

    /// The weight with this `text` for one domain.
    pub fn bound_weight(&self, text: &str) -> Result<Weight> {
        self.bind(text, "in the weight").map(Weight::from)
    }

    fn bind(&self, text: &str, place: &str) -> Result<Formula> {
        let constant = |(name, values): &'a Parameter| match values[..] {
            [value] => Ok((name.as_str(), value)),
            _ => Err(error!(Invalid, "`{name}` must be one number, since there is one domain")),
        };
        let constants = self.given.iter().map(constant).collect::<Result<Vec<_>>>()?;
        Formula::with_constants(text, &constants).map_err(|cause| cause.within(place))
    }

    /// Their integrals over `each` shape, which also has these `properties`; or else those of a `function` with their weight.
    pub(super) fn over(
        &self,
        each: Each,
        properties: &[Parameter],
        function: Option<Sampling>,
    ) -> Result<Integrals> {
        let all = self.given.iter().chain(properties);
        let parameters: Vec<_> = all.map(|(name, values)| (name.as_str(), &values[..])).collect();
        let each = match self.weight {
            Some(text) => each.weight_with(text, &parameters)?,
            None => each,
        };
        match function {
            Some(Sampling { function, centers, is_per_shape }) => each.integrate_sampled(
                function,
                centers.map(|points| Centers { points, share_a_profile: !is_per_shape }),
            ),
            None => each.integrate_with(
                &self.texts.iter().map(String::as_str).collect::<Vec<_>>(),
                &parameters,
            ),
        }
    }

    /// The same over `features` that were read with their [names](Self::names).
    pub fn over_features(
        &self,
        features: &mut Features,
        settings: Cubature,
        function: Option<Sampling>,
    ) -> Result<Integrals> {
        let property = |name: &String| {
            let values = features
                .property(name)
                .map_err(|cause| cause.within(format_args!("the formula uses `{name}`")))?;
            Ok((name.clone(), values))
        };
        let properties = self.free_names().map(property).collect::<Result<Vec<_>>>()?;
        self.over(features.each().with(settings), &properties, function)
    }

    /// Tells what the reader of the file `name` has to say of these `features`, and of properties that are hidden.
    pub fn remark_on(&self, name: &str, features: &Features, tell: Listener) {
        tell_of_file(name, &features.account, &self.texts.join(" "), tell);
        let hidden = self
            .others
            .iter()
            .filter(|own| OWN_NAMES.contains(&own.as_str()) && features.has_property(own));
        let hidden = hidden.map(|own| {
            format!("in a formula `{own}` keeps its own meaning, and is not the property `{own}`; rename the property to use it")
        });
        hidden.for_each(|warning| tell(Remark::Warning(format!("{name}: {warning}"))));
    }
}
