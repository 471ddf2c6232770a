//! WKT, GeoJSON and shapefiles, with their coordinates taken as plane ones.

mod dbase;
pub(super) mod geojson;
mod properties;
pub(super) mod shapefile;
pub(super) mod wkt;
pub(super) mod wkt_column;
