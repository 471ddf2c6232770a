//! Boundaries from files: point lists, WKT, GeoJSON, shapefiles, SVG, DXF and Gmsh meshes, recognised by their content.
//!
//! A file is read as it is written. Only what rounding explains is merged or dropped. Where a second reading is likely
//! and changes the area, a [warning](Outline::warnings) gives both areas.

mod bodies;
mod cell;
mod doubt;
mod drawing;
mod dxf;
mod features;
mod file;
mod fill;
mod foreign;
mod format;
mod geographic;
mod geometry;
mod gis;
mod gmsh;
mod outline;
mod pen;
mod reading;
mod source;
mod stream;
mod strokes;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use crate::field::BodyField;
pub use bodies::Bodies;
pub use features::Features;
pub use outline::Outline;
#[cfg(feature = "cli")]
pub(crate) use {features::Handover, table::Targets};
#[cfg(feature = "plugins")]
pub(crate) use {
    file::SizeLimit,
    reading::{Choices, check_vertices},
    source::FileSource,
    stream::Account,
    table::NodeTable,
    text::read_text,
};
