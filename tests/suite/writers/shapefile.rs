//! Writes shapefiles byte by byte, after Esri's technical description, so that they can have what real ones do.

use aaa_cubature::Complex64;
use std::io::Write;

const ID_WIDTH: usize = 20;
const NUMBER_WIDTH: usize = 24;

#[derive(Clone)]
pub struct Record {
    /// A null shape has none.
    pub rings: Vec<Vec<Complex64>>,
    pub id: Vec<u8>,
    pub number: String,
    pub is_deleted: bool,
}

/// The 100 bytes that start a file of so many more, whose shapes are of this `kind`.
fn header(more: usize, kind: i32) -> Vec<u8> {
    let big = [9994, 0, 0, 0, 0, 0, 50 + more as i32 / 2].map(i32::to_be_bytes);
    [big.as_flattened(), [1000, kind].map(i32::to_le_bytes).as_flattened(), &[0; 64]].concat()
}

/// Kind 3 is a line, 5 a polygon, 15 one with Z and M, and 25 one with M.
fn shape(rings: &[Vec<Complex64>], kind: i32) -> Vec<u8> {
    if rings.is_empty() {
        return vec![0; 4];
    }
    let points = rings.concat();
    let starts = (0..rings.len()).map(|k| rings[..k].iter().map(Vec::len).sum::<usize>());
    let counts = [rings.len(), points.len()]
        .into_iter()
        .chain(starts)
        .flat_map(|count| (count as i32).to_le_bytes());
    let measures = (2 + points.len())
        * [(15, 2), (25, 1)].iter().find(|one| one.0 == kind).map_or(0, |one| one.1);
    let reals = points.iter().flat_map(|z| [z.re, z.im]).chain((0..measures).map(|k| k as f64));
    kind.to_le_bytes()
        .into_iter()
        .chain([0; 32])
        .chain(counts)
        .chain(reals.flat_map(f64::to_le_bytes))
        .collect()
}

/// A table with the columns `NAME` and `property`. The latter has type F.
fn table(records: &[Record], property: &str) -> Vec<u8> {
    let padded =
        |text: &[u8], width: usize, filler: u8| [text, &vec![filler; width - text.len()]].concat();
    let mut bytes = vec![3, 126, 1, 1];
    bytes.extend((records.len() as u32).to_le_bytes());
    bytes.extend(
        [97, 1 + ID_WIDTH + NUMBER_WIDTH]
            .into_iter()
            .flat_map(|length| (length as u16).to_le_bytes()),
    );
    bytes.resize(32, 0);
    for (name, kind, width) in [("NAME", b'C', ID_WIDTH), (property, b'F', NUMBER_WIDTH)] {
        bytes.extend(padded(
            &[&padded(name.as_bytes(), 11, 0)[..], &[kind, 0, 0, 0, 0, width as u8]].concat(),
            32,
            0,
        ));
    }
    bytes.push(0x0d);
    for record in records {
        bytes.push(if record.is_deleted { b'*' } else { b' ' });
        bytes.extend(padded(&record.id, ID_WIDTH, b' '));
        bytes.extend(format!("{:>NUMBER_WIDTH$}", record.number).bytes());
    }
    bytes
}

/// The bytes of the `.shp`, the `.shx` and the `.dbf`, each after its ending.
pub fn files(records: &[Record], property: &str, kind: i32) -> Vec<(&'static str, Vec<u8>)> {
    let (mut shapes, mut index) = (vec![], vec![]);
    for (record, number) in records.iter().zip(1..) {
        let shape = shape(&record.rings, kind);
        let words = shape.len() as i32 / 2;
        index.extend([50 + shapes.len() as i32 / 2, words].map(i32::to_be_bytes).as_flattened());
        shapes.extend([number, words].map(i32::to_be_bytes).as_flattened());
        shapes.extend(shape);
    }
    let headed = |body: Vec<u8>| [header(body.len(), kind), body].concat();
    vec![("shp", headed(shapes)), ("shx", headed(index)), ("dbf", table(records, property))]
}

/// An archive of some `files`, whose names have this `stem`.
pub fn zipped(stem: &str, files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(vec![]));
    for (ending, bytes) in files {
        archive
            .start_file(format!("{stem}.{ending}"), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
