//! Shapefiles as their writers differ.

use super::maps::Feature;
use crate::common::Sandbox;
use crate::draw::Draw;
use crate::shapefile_writer::{Record, files, zipped};
use aaa_cubature::Complex64;
use fastrand::Rng;
use std::path::PathBuf;

/// Writes the `features` with their numbers in a column of this name, and deleted rows among them.
pub fn write(features: &[Feature], property: &str, sandbox: &Sandbox, rng: &mut Rng) -> PathBuf {
    let mut records = vec![];
    for Feature { id, number, rings, .. } in features {
        let clockwise = rings[0].iter().rev().copied().collect();
        let mut rings: Vec<Vec<Complex64>> =
            [clockwise].into_iter().chain(rings[1..].iter().cloned()).collect();
        rng.shuffle(&mut rings);
        let record = Record {
            rings,
            id: id.as_bytes().into(),
            number: format!("{number:?}"),
            is_deleted: false,
        };
        if rng.chance(0.2) {
            records.push(Record {
                id: "gone".into(),
                number: "1".into(),
                is_deleted: true,
                ..record.clone()
            });
        }
        records.push(record);
    }
    let mut files = files(&records, property, rng.among(&[5, 15, 25]));
    files.retain(|(ending, _)| *ending != "shx" || rng.bool());
    if rng.bool() {
        sandbox.write("parts.zip", zipped("folder/parts", &files));
        return sandbox.path("parts.zip");
    }
    files.iter().for_each(|(ending, bytes)| sandbox.write(&format!("parts.{ending}"), bytes));
    sandbox.path("parts.shp")
}
