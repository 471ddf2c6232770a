//! WKT and GeoJSON, with their coordinates taken as plane ones.

mod found;
pub(super) mod geojson;
mod properties;
pub(super) mod wkt;
pub(super) mod wkt_column;
