//! The properties of a GeoJSON feature.

use crate::Result;
use crate::input::reading::{ID_NAMES, excerpt};
use crate::numeric::suggestion;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// Most names of properties that are offered in place of a missing one.
const MAX_OFFERED: usize = 30;

/// Each value is kept as its text.
pub(super) struct Properties<'a>(BTreeMap<String, &'a RawValue>);

/// A string or a number as the name of a feature.
pub(super) fn label(value: &RawValue) -> Option<String> {
    let is_number = value.get().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let text =
        if is_number { Some(value.get().into()) } else { serde_json::from_str(value.get()).ok() };
    text.filter(|text: &String| !text.is_empty())
}

impl<'a> Properties<'a> {
    /// There are none unless the `member` is an object.
    pub fn of(member: Option<&'a RawValue>) -> Self {
        Self(member.and_then(|member| serde_json::from_str(member.get()).ok()).unwrap_or_default())
    }

    pub fn id(&self) -> Option<String> {
        let named = |name: &&str| self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        ID_NAMES.iter().filter_map(named).find_map(|(_, value)| label(value))
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        let text = self.0.get(name).map(|value| value.get()).ok_or_else(|| {
            let others = self.0.keys().take(MAX_OFFERED).map(|key| excerpt(key));
            error!(
                File as UnknownName,
                "there is no property `{name}`; {}",
                suggestion(name, others)
            )
        })?;
        let number = text.trim_matches('"').trim().parse().ok().filter(|x: &f64| x.is_finite());
        number.ok_or_else(|| {
            error!(File, "the property `{name}` is `{}`; give each body a number", excerpt(text))
        })
    }
}
