//! Shapes as the Python half hands them over.

use aaa_cubature::frontend::{FlatPolygons, Request};
use aaa_cubature::{Complex64, Loop, Piece};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

/// The arrays of [`FlatPolygons`].
#[derive(FromPyObject)]
pub struct Polygons<'py> {
    vertices: PyReadonlyArray1<'py, Complex64>,
    ring_offsets: PyReadonlyArray1<'py, usize>,
    polygon_offsets: PyReadonlyArray1<'py, usize>,
    shape_offsets: PyReadonlyArray1<'py, usize>,
}

impl Polygons<'_> {
    pub fn borrowed(&self, smooth: bool) -> PyResult<FlatPolygons<'_>> {
        Ok(FlatPolygons {
            vertices: self.vertices.as_slice()?,
            ring_offsets: self.ring_offsets.as_slice()?,
            polygon_offsets: self.polygon_offsets.as_slice()?,
            shape_offsets: self.shape_offsets.as_slice()?,
            smooth,
        })
    }
}

pub struct Points(pub Vec<Complex64>);

impl FromPyObject<'_, '_> for Points {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract::<PyReadonlyArray1<Complex64>>()?.to_vec()?))
    }
}

/// What `ac.line`, `ac.arc` and `ac.bezier` make.
#[derive(FromPyObject)]
pub enum Curve {
    Arc { center: Complex64, radius: f64, start: f64, end: f64 },
    Bezier { controls: Vec<Complex64> },
}

/// One loop.
#[derive(FromPyObject)]
pub enum Ring {
    /// Vertices, or points of a smooth curve if the user says so.
    Points(Points),
    /// Evenly spaced points of a smooth curve.
    Smooth {
        samples: Points,
    },
    Curves(Vec<Curve>),
}

impl Ring {
    pub fn into_loop(self, request: &Request) -> Loop {
        let piece = |curve| match curve {
            Curve::Arc { center, radius, start, end } => {
                Piece::arc(center, radius, start, end - start)
            }
            Curve::Bezier { controls } => match controls[..] {
                [a, b, c, d] => Piece::cubic([a, b, c, d]),
                _ => Piece::line(controls[0], controls[1]),
            },
        };
        match self {
            Self::Points(Points(points)) => request.through(points),
            Self::Smooth { samples: Points(points) } => Loop::smooth(points),
            Self::Curves(curves) => Loop::new(curves.into_iter().map(piece)),
        }
    }
}
