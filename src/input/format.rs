//! The formats that are read, and the options that suit each.

use super::reading::{Choices, HEADER_KEY};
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
    Shapefile,
    Gmsh,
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
            Self::Shapefile => "shapefile",
            Self::Gmsh => "Gmsh mesh",
        })
    }
}

impl Format {
    /// What a message calls one of its rows.
    pub fn row_name(self) -> &'static str {
        match self {
            Self::GeoJson | Self::Shapefile => "feature",
            Self::Gmsh => "cell",
            _ => "shape",
        }
    }

    /// Refuses `choices` that mean nothing for it. A shapefile's reader knows whether there are layers to choose from.
    pub fn check(self, choices: Choices, wants_bodies: bool) -> Result<()> {
        ensure!(
            !(choices.smooth && matches!(self, Self::Svg | Self::Dxf | Self::Gmsh)),
            Invalid,
            "{} is for lists of points, and this format is {self}; leave it out",
            Setting::Smooth
        );
        if !matches!(self, Self::Dxf | Self::Gmsh | Self::Shapefile) {
            choices.refuse_layers()?;
        }
        ensure!(
            !(wants_bodies && matches!(self, Self::Svg | Self::Dxf | Self::Wkt)),
            Invalid,
            "{0} needs a number for each body, and {self} has none; use GMT segments with {0} = \"{HEADER_KEY}\", the features of a map, or a CSV column",
            Setting::PerBody
        );
        Ok(())
    }
}
