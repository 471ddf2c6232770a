//! Boundaries from files: point lists, WKT, GeoJSON, SVG and DXF, recognised by their content.
//!
//! Nothing that could change the area is dropped in silence. It is understood, or refused, or named
//! among the [warnings](Outline::warnings).

mod bodies;
mod drawing;
mod dxf;
mod features;
mod fill;
mod foreign;
mod format;
mod geographic;
mod gis;
mod outline;
mod pen;
mod reading;
mod strokes;
mod svg;
mod table;
mod text;

pub use crate::field::BodyField;
pub use bodies::Bodies;
pub use features::Features;
pub use outline::Outline;
#[cfg(feature = "plugins")]
pub(crate) use reading::Choices;
#[cfg(feature = "plugins")]
pub(crate) use reading::check_vertices;
#[cfg(feature = "plugins")]
pub(crate) use table::NodeTable;
#[cfg(feature = "cli")]
pub(crate) use table::Targets;
#[cfg(feature = "plugins")]
pub(crate) use text::{read_long_text, read_text};
