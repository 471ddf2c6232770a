//! Tells the formats apart by their content, and hands the text to the right reader.

use super::drawing::Drawing;
use super::gis::{geojson, wkt, wkt_column};
use super::reading::{HEADER_KEY, Reading};
use super::text::plain_line_ends;
use super::{dxf, foreign, geographic, svg, table};
use crate::Result;
use crate::error::Setting;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Svg,
    Dxf,
    GeoJson,
    Wkt,
    WktColumn,
    PointList,
}

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Svg => "SVG",
            Self::Dxf => "DXF",
            Self::GeoJson => "GeoJSON",
            Self::Wkt => "WKT",
            Self::WktColumn => "table of WKT",
            Self::PointList => "point list",
        })
    }
}

impl Format {
    pub fn of(text: &str) -> Result<Self> {
        let start = text.trim_start();
        ensure!(!start.is_empty(), File, "the file is empty; it needs the points of an outline");
        Ok(if start.starts_with('<') {
            Self::Svg
        } else if geojson::is_json(start) {
            Self::GeoJson
        } else if dxf::is_dxf(text) {
            Self::Dxf
        } else if wkt_column::is_table(text) {
            Self::WktColumn
        } else if wkt::is_wkt(text) {
            Self::Wkt
        } else {
            foreign::check_text(start)?;
            Self::PointList
        })
    }

    /// Refuses options that mean nothing for this format.
    pub fn check(self, reading: &Reading) -> Result<()> {
        ensure!(
            !(reading.smooth && matches!(self, Self::Svg | Self::Dxf)),
            Invalid,
            "{} is for lists of points, and this is {self}; leave it out",
            Setting::Smooth
        );
        ensure!(
            reading.layers.is_empty() || self == Self::Dxf,
            Invalid,
            "only a DXF has layers, and this is {self}; name none"
        );
        ensure!(
            !(reading.per_body.is_some() && matches!(self, Self::Svg | Self::Dxf | Self::Wkt)),
            Invalid,
            "{0} needs a number for each body, and {self} has none; use GMT segments with {0} = \"{HEADER_KEY}\", GeoJSON features or a CSV column",
            Setting::PerBody
        );
        Ok(())
    }
}

/// The text without marks at its ends, and with plain line ends. DOS ended a file with Ctrl-Z.
pub(super) fn plain(text: &str) -> std::borrow::Cow<'_, str> {
    plain_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<(Format, Drawing)> {
    let text = plain(text);
    let format = Format::of(&text)?;
    format.check(reading)?;
    let drawing: Drawing = match format {
        Format::Svg => svg::read(text.trim_start(), reading)?.into(),
        Format::Dxf => dxf::read(&text, reading)?.into(),
        Format::GeoJson => geojson::read(&text, reading)?.into(),
        Format::Wkt => wkt::read(&text, reading)?.into(),
        Format::WktColumn => wkt_column::read(&text, reading)?.into(),
        Format::PointList => table::read(&text, reading)?,
    };
    let is_marked = !matches!(format, Format::Svg | Format::Dxf)
        && (drawing.is_in_degrees || geographic::is_marked(&text, drawing.axes.as_ref()));
    if is_marked {
        reading.remarks.note(geographic::SQUARE_DEGREES);
    }
    if is_marked || format == Format::GeoJson {
        geographic::check_antimeridian(&drawing.shapes, &mut reading.remarks);
    }
    let rings = drawing.shapes.iter().flat_map(|shape| &shape.rings);
    reading.check(rings.map(|ring| ring.vertices()).sum())?;
    Ok((format, drawing))
}
