//! What the tables of a drawing say of its layers and line types.

use super::groups::DxfRecord;
use std::collections::{HashMap, HashSet};

/// The flag of a frozen layer.
const FROZEN: u32 = 1;

/// All names are in upper case.
#[derive(Default)]
pub(super) struct Layers {
    /// Those that are off or frozen.
    hidden: HashSet<String>,
    line_types: HashMap<String, String>,
    /// Whether each line type that is defined has dashes.
    has_dashes: HashMap<String, bool>,
}

impl Layers {
    pub fn new<'a>(tables: impl Iterator<Item = &'a DxfRecord<'a>>) -> Self {
        let mut layers = Self::default();
        for entry in tables {
            if entry.kind == "LTYPE" {
                layers
                    .has_dashes
                    .insert(entry.name(), entry.text(73).is_some_and(|count| count != "0"));
            } else if entry.kind == "LAYER" {
                let is_off = entry.text(62).is_some_and(|colour| colour.starts_with('-'));
                layers.hidden.extend((is_off || entry.has_flag(FROZEN)).then(|| entry.name()));
                layers.line_types.insert(entry.name(), entry.text(6).unwrap_or("").to_uppercase());
            }
        }
        layers
    }

    pub fn is_hidden(&self, layer: &str) -> bool {
        self.hidden.contains(&layer.to_uppercase())
    }

    /// Whether an `entity` on this `layer` is drawn with dashes.
    pub fn is_dashed(&self, entity: &DxfRecord, layer: &str) -> bool {
        let own = entity.text(6).map(str::to_uppercase).filter(|name| name != "BYLAYER");
        let Some(name) = own.as_ref().or_else(|| self.line_types.get(&layer.to_uppercase())) else {
            return false;
        };
        let is_plain = ["", "CONTINUOUS", "SOLID", "BYBLOCK", "BYLAYER"].contains(&name.as_str());
        self.has_dashes.get(name).copied().unwrap_or(!is_plain)
    }
}
