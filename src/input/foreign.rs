//! Formats that are recognised and not read. Naming them keeps their numbers from passing for points.

use crate::{Error, Result};

const FROM_GIS: &str = "convert it to GeoJSON or WKT, as ogr2ogr does";
const FROM_CAD: &str = "export the section as ASCII DXF";
const FROM_DRAWING: &str = "save the outline as plain SVG";
const FROM_TABLE: &str = "save the points as CSV";
const FROM_MESH: &str = "convert it with `meshio convert FILE NEW.msh --output-format gmsh22`";
const FROM_GMSH: &str = "have Gmsh write it, with `gmsh FILE -2 -format msh41 -o NEW.msh`";
/// meshio reads only those of TetGen.
const FROM_TRIANGLE: &str = "convert the .node and .ele files with `python -c \"import sys, numpy, meshio; n, e = (numpy.loadtxt(sys.argv[1] + end, skiprows=1, ndmin=2) for end in ('.node', '.ele')); meshio.Mesh(n[:, 1:3], [('triangle', (e[:, 1:4] - n[0, 0]).astype(int))]).write('NEW.msh', 'gmsh22')\" NAME`";

/// How a file starts, what it is then, and what to do with it.
const SIGNATURES: [(&[u8], &str, &str); 18] = [
    (b"# vtk DataFile", "a VTK mesh", FROM_MESH),
    (b"$NOD", "Gmsh's format 1", FROM_GMSH),
    (b"SQLite format 3", "a GeoPackage or another SQLite database", FROM_GIS),
    (b"fgb\x03", "FlatGeobuf", FROM_GIS),
    (b"PAR1\x15", "Parquet", FROM_GIS),
    (b"\x01\x03\0\0", "WKB", FROM_GIS),
    (b"\x01\x06\0\0", "WKB", FROM_GIS),
    (b"AutoCAD Binary DXF", "binary DXF", FROM_CAD),
    (b"\x1f\x8b", "compressed with gzip, as SVGZ is", "unpack it"),
    (b"\xd0\xcf\x11\xe0", "an Office document, such as XLS", FROM_TABLE),
    (b"\x93NUMPY", "a NumPy array", FROM_TABLE),
    (b"MATLAB 5.0 MAT", "a MAT-file", FROM_TABLE),
    (b"\x89HDF", "HDF5 or NetCDF", FROM_TABLE),
    (b"%PDF-", "PDF", FROM_DRAWING),
    (b"%!PS", "PostScript", FROM_DRAWING),
    (b"\x89PNG", "a PNG image", "trace it, and save the outline as SVG"),
    (b"\xff\xd8\xff", "a JPEG image", "trace it, and save the outline as SVG"),
    (b"{\\rtf", "rich text", "save it as plain text"),
];

/// The same for the start of any of the first lines of a text, in lower case.
const KEYWORDS: [(&str, &str, &str); 18] = [
    ("iso-10303-21", "STEP", FROM_CAD),
    ("facet normal", "STL", FROM_CAD),
    ("element vertex", "a PLY mesh", FROM_CAD),
    ("mtllib ", "an OBJ mesh", FROM_CAD),
    ("$meshformat", "a Gmsh mesh amid other text", "remove what stands before $MeshFormat"),
    ("point(1)", "a Gmsh script", FROM_GMSH),
    ("setfactory(", "a Gmsh script", FROM_GMSH),
    ("*node", "an Abaqus mesh", FROM_MESH),
    ("meshversionformatted", "a Medit mesh", FROM_MESH),
    ("ndime=", "an SU2 mesh", FROM_MESH),
    ("$ created by gmsh", "a Nastran mesh", FROM_GMSH),
    ("begin bulk", "a Nastran mesh", FROM_MESH),
    ("(10 (0 ", "a Fluent mesh", FROM_MESH),
    ("%fsla", "Gerber", FROM_CAD),
    ("g21\n", "G-code", FROM_CAD),
    ("g90\n", "G-code", FROM_CAD),
    ("coordsys ", "MapInfo MIF", FROM_GIS),
    ("ncols ", "an Esri grid", FROM_GIS),
];

/// Characters of a text in which its format shows.
const HEAD: usize = 1 << 14;
/// Bytes within which the root element of XML starts.
const XML_START: usize = 256;
/// Words of a line that are looked at.
const MAX_WORDS: usize = 256;
/// Hexadecimal digits of the shortest WKB geometry, a point.
const SHORTEST_WKB: usize = 42;

fn unread(name: &str, remedy: &str) -> Error {
    error!(File, "this is {name}, which is not read; {remedy}")
}

/// Refuses a file by its first bytes.
pub(super) fn check_bytes(bytes: &[u8]) -> Result<()> {
    if bytes.starts_with(b"AC10") && bytes.get(6) == Some(&0) {
        return Err(unread("DWG", FROM_CAD));
    }
    // The data that follows its XML may be binary.
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(XML_START)]);
    if start.contains("<VTKFile") {
        return Err(unread("a VTK mesh, such as VTU", FROM_MESH));
    }
    let found = SIGNATURES.iter().find(|(signature, ..)| bytes.starts_with(signature));
    found.map_or(Ok(()), |(_, name, remedy)| Err(unread(name, remedy)))
}

/// Refuses a text that would otherwise be tried as a list of points.
pub(super) fn check_text(text: &str) -> Result<()> {
    let head = text[..text.floor_char_boundary(HEAD)].to_lowercase();
    let has_line =
        |start: &str| head.split_inclusive('\n').any(|line| line.trim_start().starts_with(start));
    if let Some((_, name, remedy)) = KEYWORDS.iter().find(|(start, ..)| has_line(start)) {
        return Err(unread(name, remedy));
    }
    let is_wkb = |word: &str| {
        word.len() >= SHORTEST_WKB
            && ["0103", "0106", "0000000003"].iter().any(|code| word.starts_with(code))
    };
    let is_iges = |line: &str| {
        line.len() == 80
            && line.get(72..).is_some_and(|end| end.starts_with('s') && end.ends_with('1'))
    };
    if has_line("v ") && (text.contains("\nf ") || text.contains("\nl ")) && text.contains("\nv ") {
        Err(unread("an OBJ mesh", FROM_CAD))
    } else if is_triangle_mesh(text) {
        Err(unread("a file of the mesher Triangle", FROM_TRIANGLE))
    } else if head.lines().next().is_some_and(is_iges) && text.contains("G      1") {
        Err(unread("IGES", FROM_CAD))
    } else if head.split(|c: char| !c.is_ascii_hexdigit()).any(is_wkb) {
        Err(unread("WKB in hexadecimal", "export the geometry as WKT, as ST_AsText does"))
    } else if head.contains("\"coordinates\"") {
        Err(unread("GeoJSON amid other text", "save the GeoJSON alone, or the geometry as WKT"))
    } else {
        Ok(())
    }
}

/// Whether a `text` is a `.node`, `.poly` or `.ele` file. The first line gives the number of rows and what each holds, and
/// the rows are numbered from 0 or 1.
fn is_triangle_mesh(text: &str) -> bool {
    let lines = text
        .lines()
        .filter_map(|line| line.split('#').next())
        .filter(|line| !line.trim().is_empty());
    let mut rows = lines.map(|line| line.split_whitespace().take(MAX_WORDS).collect::<Vec<_>>());
    let counts: Option<Vec<u32>> =
        rows.next().and_then(|words| words.iter().map(|word| word.parse().ok()).collect());
    let (count, width) = match counts.as_deref() {
        // The nodes are in another file, and the segments are counted next.
        Some(&[0, 2, _, 0 | 1]) => return rows.next().is_some_and(|words| words.len() == 2),
        Some(&[count, 2, attributes, marks @ (0 | 1)]) => {
            (count, 3 + marks as usize + attributes as usize)
        }
        Some(&[count, corners @ (3 | 6), attributes]) => {
            (count, 1 + corners as usize + attributes as usize)
        }
        _ => return false,
    };
    let numbers = rows
        .take(count as usize)
        .map_while(|words| words[0].parse::<u32>().ok().filter(|_| words.len() == width));
    let numbers: Vec<u32> = numbers.collect();
    count > 0
        && [0, 1]
            .into_iter()
            .any(|first| numbers.iter().copied().eq((first..).take(count as usize)))
}

/// The error for XML whose root element is not `svg`.
pub(super) fn other_xml(root: &str) -> Error {
    match root.to_lowercase().as_str() {
        "kml" => unread("KML", FROM_GIS),
        "gpx" => unread("GPX", FROM_GIS),
        "osm" => unread("OpenStreetMap XML", FROM_GIS),
        "featurecollection" | "polygon" | "multisurface" => unread("GML", FROM_GIS),
        "xdmf" | "dolfin" => unread("an XDMF or DOLFIN mesh", FROM_MESH),
        "html" => {
            unread("HTML", "save the drawing or the table itself, not the page that shows it")
        }
        _ => error!(File, "this XML is not SVG: its root element is not <svg>; {FROM_DRAWING}"),
    }
}
