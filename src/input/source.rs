//! Opens a file, tells its format by its content, and hands it to the right reader.

use super::file::{self, SizeLimit};
use super::format::Format;
use super::geographic::Coordinates;
use super::gis::shapefile::{self, Shapefile};
use super::gis::{geojson, wkt, wkt_column};
use super::reading::Choices;
use super::stream::{Account, Stream, Take, View};
use super::text::{Text, plain_line_ends};
use super::{dxf, foreign, gmsh, svg, table};
use crate::Result;
use std::io::Read;
use std::path::Path;

/// Bytes in which a binary format shows.
const HEAD: u64 = 64;

/// All that a file holds.
pub(crate) enum FileSource<'a> {
    Text(Text<'a>),
    Gmsh(Vec<u8>),
    Shapefile(Shapefile),
}

impl<'a> From<&'a str> for FileSource<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(Text { text: text.into(), is_encoding_guessed: false })
    }
}

impl FileSource<'_> {
    /// Reads the file at `path`. Of several shapefiles in a zip, the `choices` name one.
    pub fn open(path: &Path, limit: SizeLimit, choices: Choices) -> Result<Self> {
        shapefile::refuse_companion(path)?;
        let (mut file, size) = file::open(path)?;
        let head = file::read_all((&mut file).take(HEAD), 0, limit)?;
        let whole = head.as_slice().chain(file);
        if gmsh::is_gmsh(&head) {
            // Only the boundary of a mesh counts toward the limits of a domain.
            Ok(Self::Gmsh(file::read_all(whole, size, SizeLimit::MANY_SHAPES)?))
        } else if head.starts_with(shapefile::SIGNATURE) {
            choices.refuse_layers()?;
            Shapefile::beside(path, file::read_all(whole, size, limit)?, limit).map(Self::Shapefile)
        } else if head.starts_with(shapefile::ZIP_SIGNATURE) {
            let archive = file::read_all(whole, size, limit)?;
            Shapefile::unzipped(&archive, limit, choices.layers).map(Self::Shapefile)
        } else {
            Text::read(whole, size, limit).map(Self::Text)
        }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(&text.text),
            _ => None,
        }
    }

    /// Hands each row to `take`.
    pub(super) fn read(&self, view: View, choices: Choices, take: Take) -> Result<Account> {
        // DOS ended a file with Ctrl-Z.
        let text = self
            .text()
            .unwrap_or_default()
            .trim_start_matches('\u{feff}')
            .trim_end_matches('\u{1a}');
        let text = plain_line_ends(text);
        let format = match self {
            Self::Gmsh(_) => Format::Gmsh,
            Self::Shapefile(_) => Format::Shapefile,
            Self::Text(_) => format_of(&text)?,
        };
        format.check(choices, matches!(view, View::Bodies(_)))?;
        let mut stream = Stream::new(format, view, choices, take);
        match self {
            Self::Gmsh(bytes) => gmsh::read(bytes, &mut stream)?,
            Self::Shapefile(files) => files.read(&mut stream)?,
            Self::Text(Text { is_encoding_guessed, .. }) => {
                stream.is_encoding_guessed = *is_encoding_guessed;
                read_text(&text, &mut stream)?;
            }
        }
        Ok(stream.finish())
    }
}

fn format_of(text: &str) -> Result<Format> {
    let start = text.trim_start();
    ensure!(!start.is_empty(), File, "the file is empty; it needs the points of an outline");
    foreign::check_bytes(start.as_bytes())?;
    Ok(if start.starts_with('<') {
        Format::Svg
    } else if gmsh::is_gmsh(start.as_bytes()) {
        Format::Gmsh
    } else if geojson::is_json(start) {
        Format::GeoJson
    } else if dxf::is_dxf(text) {
        Format::Dxf
    } else if wkt_column::is_table(text) {
        Format::WktColumn
    } else if wkt::is_wkt(text) {
        Format::Wkt
    } else {
        foreign::check_text(start)?;
        Format::PointList
    })
}

fn read_text(text: &str, stream: &mut Stream) -> Result<()> {
    let format = stream.account.format;
    if !matches!(format, Format::Svg | Format::Dxf | Format::Gmsh) {
        stream.coordinates = Coordinates::marked_in(text, format == Format::GeoJson);
    }
    match format {
        Format::Svg => stream.add_drawing(|reading| svg::read(text.trim_start(), reading)),
        Format::Dxf => stream.add_drawing(|reading| dxf::read(text, reading)),
        Format::Gmsh => gmsh::read(text.as_bytes(), stream),
        Format::GeoJson => geojson::read(text, stream),
        Format::Wkt => wkt::read(text, stream),
        Format::WktColumn => wkt_column::read(text, stream),
        _ => table::read(text, stream),
    }
}
