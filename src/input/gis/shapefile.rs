//! Esri shapefiles: the shapes in a `.shp`, with what the files beside it say of them.

use super::dbase::DbaseTable;
use crate::input::doubt::{self, Doubt};
use crate::input::drawing::{FillRule, Shape};
use crate::input::file::{self, SizeLimit};
use crate::input::fill;
use crate::input::geographic::Coordinates;
use crate::input::geometry::Geometry;
use crate::input::reading::{Remarks, excerpt};
use crate::input::stream::{Stream, View};
use crate::numeric::suggestion;
use crate::{Complex64, Error, Result};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Record, ShapeReader};
use std::io::Cursor;
use std::path::Path;

pub(in crate::input) const SIGNATURE: &[u8] = b"\0\0\x27\x0a";
pub(in crate::input) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The endings of the index, the table, the table's encoding and the projection.
const COMPANIONS: [&str; 4] = ["shx", "dbf", "cpg", "prj"];
/// The fewest bytes that a position takes.
const POSITION: usize = 16;

/// The bytes of its files.
pub(crate) struct Shapefile {
    shapes: Vec<u8>,
    /// In the order of [`COMPANIONS`].
    companions: [Option<Vec<u8>>; 4],
}

fn damaged(cause: shapefile::Error) -> Error {
    error!(File, "the shapefile is damaged or cut short ({cause}); export it again")
}

/// Refuses a `path` that is one of the other files of a shapefile.
pub(in crate::input) fn refuse_companion(path: &Path) -> Result<()> {
    let is_companion = path
        .extension()
        .is_some_and(|own| COMPANIONS.iter().any(|ending| own.eq_ignore_ascii_case(ending)));
    let has_shapes = || ["shp", "SHP"].iter().any(|ending| path.with_extension(ending).is_file());
    ensure!(
        !(is_companion && has_shapes()),
        File,
        "this is part of a shapefile; give the .shp beside it"
    );
    Ok(())
}

impl Shapefile {
    /// The one whose `shapes` are in the file at `path`.
    pub(in crate::input) fn beside(path: &Path, shapes: Vec<u8>, limit: SizeLimit) -> Result<Self> {
        let mut companions = [const { None }; 4];
        for (bytes, ending) in companions.iter_mut().zip(COMPANIONS) {
            let names =
                [ending.into(), ending.to_uppercase()].map(|one: String| path.with_extension(one));
            if let Some(name) = names.iter().find(|name| name.is_file()) {
                // A table is often far larger than its shapes, and costs no work.
                let limit = if ending == "dbf" { SizeLimit::MANY_SHAPES } else { limit };
                let read =
                    file::open(name).and_then(|(file, size)| file::read_all(file, size, limit));
                *bytes = Some(read.map_err(|cause| cause.within(name.display()))?);
            }
        }
        Ok(Self { shapes, companions })
    }

    /// The one in a zip `archive`. Of several, `layers` must name one.
    pub(in crate::input) fn unzipped(
        archive: &[u8],
        limit: SizeLimit,
        layers: &[String],
    ) -> Result<Self> {
        let unreadable = |cause: zip::result::ZipError| {
            error!(
                File,
                "this is a ZIP archive, such as XLSX, ODS or a zipped shapefile, that cannot be unpacked ({cause}); unpack it yourself, or save a table as CSV"
            )
        };
        let mut archive = zip::ZipArchive::new(Cursor::new(archive)).map_err(unreadable)?;
        let names: Vec<String> = archive
            .file_names()
            .map(|name| name.map(String::from))
            .collect::<Result<_, _>>()
            .map_err(unreadable)?;
        let stem = chosen_stem(&names, layers)?;
        let place = |ending: &str| {
            names.iter().position(|name| name.eq_ignore_ascii_case(&format!("{stem}.{ending}")))
        };
        let (shapes, others) = (place("shp"), COMPANIONS.map(place));
        let mut size = 0_u64;
        for place in others.iter().chain([&shapes]).flatten() {
            size = size.saturating_add(archive.by_index_raw(*place).map_err(unreadable)?.size());
        }
        limit.check(size).map_err(|cause| cause.within("unpacked"))?;
        let mut unpack = |place: Option<usize>| {
            let Some(place) = place else { return Ok(None) };
            let member = archive.by_index(place).map_err(unreadable)?;
            let stated = member.size();
            let bytes = file::read_all(std::io::Read::take(member, stated + 1), 0, limit)?;
            ensure!(
                bytes.len() as u64 == stated,
                File,
                "the ZIP archive misstates the size of a file; pack it again"
            );
            Ok(Some(bytes))
        };
        let mut companions = [const { None }; 4];
        for (bytes, place) in companions.iter_mut().zip(others) {
            *bytes = unpack(place)?;
        }
        Ok(Self { shapes: unpack(shapes)?.unwrap_or_default(), companions })
    }

    pub(in crate::input) fn read(&self, stream: &mut Stream) -> Result<()> {
        let [index, table, encoding, projection] = &self.companions;
        let text = |bytes: &Option<Vec<u8>>| {
            String::from_utf8_lossy(bytes.as_deref().unwrap_or_default()).into_owned()
        };
        stream.coordinates = Coordinates::marked_in(&text(projection), false);
        let mut table =
            table.as_ref().map(|bytes| DbaseTable::new(bytes, &text(encoding))).transpose()?;
        if table.is_none() {
            stream
                .account
                .remarks
                .note("there is no .dbf beside it, so the shapes have no attributes");
        }
        let stated = table.as_ref().map(DbaseTable::len);
        let mismatch = || {
            error!(
                File,
                "its .dbf has {} rows, and not one for each shape; export the shapefile again, or remove the .dbf to read the shapes alone",
                stated.unwrap_or(0)
            )
        };
        let mut room = self.shapes.len() / POSITION;
        self.each_record(index.as_deref(), |record| {
            let (mut found, mut remarks) = (Geometry::default(), Remarks::default());
            let outcome = record.and_then(|record| collect(&record, &mut found, &mut remarks));
            room = room
                .checked_sub(found.point_lists().map(|(list, _)| list.len()).sum())
                .ok_or_else(|| {
                    error!(File, "its index names the same shapes again and again; remove the .shx")
                })?;
            let geometry = |own: &mut Remarks| {
                *own = remarks;
                outcome.map(|()| found)
            };
            let Some(table) = &mut table else { return stream.add(&mut (), geometry) };
            let mut cells = table.next_row().ok_or_else(mismatch)?;
            if cells.is_deleted() {
                stream.account.remarks.note("rows that are marked as deleted are left out");
                return Ok(());
            }
            stream.is_encoding_guessed =
                stream.view == View::Each && cells.decoded_id().is_some_and(|id| id.1);
            stream.add(&mut cells, geometry)
        })?;
        if table.is_some_and(|table| table.len() > 0) { Err(mismatch()) } else { Ok(()) }
    }

    /// Hands each record to `take`. Without an `index`, the end of one that is damaged is not known, so that is the last.
    fn each_record(
        &self,
        index: Option<&[u8]>,
        mut take: impl FnMut(Result<Record>) -> Result<()>,
    ) -> Result<()> {
        let shapes = Cursor::new(&self.shapes[..]);
        let Some(index) = index else {
            let mut reader = ShapeReader::new(shapes).map_err(damaged)?;
            return reader.iter_shapes().try_for_each(|record| take(Ok(record.map_err(damaged)?)));
        };
        // The crate's iterator stops at the end of the file, which comes early if an edited shape was moved there.
        let mut reader = ShapeReader::with_shx(shapes, index).map_err(damaged)?;
        (0..)
            .map_while(|k| reader.read_nth_shape(k))
            .try_for_each(|record| take(record.map_err(damaged)))
    }
}

/// The name, without its ending, of the one shapefile among the `names` in an archive that the `layers` allow.
fn chosen_stem<'a>(names: &'a [String], layers: &[String]) -> Result<&'a str> {
    let own_name = |path: &'a str| path.rsplit(['/', '\\']).next().unwrap_or(path);
    let stem = |name: &'a String| {
        name.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case("shp"))
    };
    // macOS adds a file that starts with ._ for each real one.
    let stems: Vec<&str> = names
        .iter()
        .filter_map(stem)
        .map(|(stem, _)| stem)
        .filter(|stem| !own_name(stem).starts_with("._"))
        .collect();
    let offered = || stems.iter().take(20).map(|stem| excerpt(stem));
    let is_named = |stem: &&&'a str| {
        layers.iter().all(|layer| {
            [**stem, own_name(stem)].iter().any(|name| name.eq_ignore_ascii_case(layer))
        })
    };
    match (&stems.iter().filter(is_named).collect::<Vec<_>>()[..], layers) {
        ([stem], _) => Ok(stem),
        _ if stems.is_empty() => Err(error!(
            File,
            "this is a ZIP archive without a shapefile, such as XLSX, ODS or KMZ, which is not read; unpack it, or save it as CSV"
        )),
        ([], [layer]) => Err(error!(
            Invalid as UnknownName,
            "the archive has no shapefile `{}`; {}",
            excerpt(layer),
            suggestion(layer, offered())
        )),
        _ => Err(error!(
            File,
            "the archive holds several shapefiles; name one as the layer: {}",
            offered().collect::<Vec<_>>().join(", ")
        )),
    }
}

fn collect(record: &Record, found: &mut Geometry, remarks: &mut Remarks) -> Result<()> {
    match record {
        Record::NullShape => Ok(()),
        Record::Polygon(polygon) => add_rings(polygon.rings(), found, remarks),
        Record::PolygonM(polygon) => add_rings(polygon.rings(), found, remarks),
        Record::PolygonZ(polygon) => add_rings(polygon.rings(), found, remarks),
        Record::Polyline(line) => add_lines(line.parts(), found),
        Record::PolylineM(line) => add_lines(line.parts(), found),
        Record::PolylineZ(line) => add_lines(line.parts(), found),
        Record::Multipatch(_) => Err(error!(
            File,
            "it is a multipatch, a surface in space; export its footprint as a polygon"
        )),
        _ => {
            found.add_point();
            Ok(())
        }
    }
}

fn positions(points: &[impl HasXY], found: &mut Geometry) -> Result<Vec<Complex64>> {
    found.expect(points.len())?;
    Ok(points.iter().map(|point| Complex64::new(point.x(), point.y())).collect())
}

fn add_lines(lines: &[Vec<impl HasXY>], found: &mut Geometry) -> Result<()> {
    lines.iter().try_for_each(|line| positions(line, found).map(|points| found.add_line(points)))
}

/// A hole should run against the ring around it. Some writers let all rings run one way, so any ring within another is one.
fn add_rings(
    rings: &[PolygonRing<impl HasXY>],
    found: &mut Geometry,
    remarks: &mut Remarks,
) -> Result<()> {
    let mut rings: Vec<_> =
        rings.iter().map(|ring| positions(ring.points(), found)).collect::<Result<_>>()?;
    rings.retain(|ring| !ring.is_empty());
    let may_nest = rings.len() > 1;
    found.shapes.extend((!rings.is_empty()).then(|| Shape::of_loops(rings)));
    if may_nest {
        let by_direction = Shape::new(found.shapes[0].rings.clone(), FillRule::NonZero);
        let areas = [fill::area(&found.shapes), fill::area(&[by_direction])];
        let doubt = Doubt {
            taken: "a ring that runs the same way as the one around it is taken for a hole".into(),
            other: "if it were filled",
            remedy: "let holes run against their outer rings, as the format asks",
        };
        if doubt::differ(areas) {
            remarks.warn(doubt.warning(areas));
        }
    }
    Ok(())
}
