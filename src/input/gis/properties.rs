//! The properties of a GeoJSON feature.

use crate::Result;
use crate::input::reading::{ID_NAMES, excerpt};
use crate::input::stream::Attributes;
use serde_json::value::RawValue;
use std::cell::OnceCell;
use std::collections::BTreeMap;

pub(super) struct Properties<'a> {
    id: Option<&'a RawValue>,
    text: Option<&'a RawValue>,
    /// Each value is kept as its text.
    parsed: OnceCell<BTreeMap<String, &'a RawValue>>,
}

/// A string or a number as the name of a feature.
fn label(value: &RawValue) -> Option<String> {
    let is_number = value.get().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let text =
        if is_number { Some(value.get().into()) } else { serde_json::from_str(value.get()).ok() };
    text.filter(|text: &String| !text.is_empty())
}

impl<'a> Properties<'a> {
    /// Those of a feature with these members.
    pub fn new(id: Option<&'a RawValue>, text: Option<&'a RawValue>) -> Self {
        Self { id, text, parsed: OnceCell::new() }
    }

    /// There are none unless their text is an object.
    fn all(&self) -> &BTreeMap<String, &'a RawValue> {
        let parse = |text: &'a RawValue| serde_json::from_str(text.get()).ok();
        self.parsed.get_or_init(|| self.text.and_then(parse).unwrap_or_default())
    }
}

impl Attributes for Properties<'_> {
    fn id(&mut self) -> Option<String> {
        let named = |name: &&str| self.all().iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        let from_property =
            || ID_NAMES.iter().filter_map(named).find_map(|(_, value)| label(value));
        self.id.and_then(label).or_else(from_property)
    }

    fn number(&mut self, name: &str) -> Option<Result<f64>> {
        let text = self.all().get(name)?.get();
        let number = text.trim_matches('"').trim().parse().ok().filter(|x: &f64| x.is_finite());
        Some(number.ok_or_else(|| {
            error!(File, "the property `{name}` is `{}`; give each shape a number", excerpt(text))
        }))
    }

    fn names(&self) -> Vec<String> {
        self.all().keys().cloned().collect()
    }
}
