//! The forms in which a front end holds many shapes.

use super::{Formulas, Request, Sampling, Subject};
use crate::input::{Features, FileSource, Outline};
use crate::integral::{ReadShape, Shapes};
use crate::plugin::Registry;
use crate::{Boundary, Complex64, Cubature, Each, Integrals, Result};

/// Shapes of polygons in flat arrays. Each array of offsets starts with 0, and has the end of each item in the
/// array before it.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub struct FlatPolygons<'a> {
    pub vertices: &'a [Complex64],
    pub ring_offsets: &'a [usize],
    pub polygon_offsets: &'a [usize],
    pub shape_offsets: &'a [usize],
    /// Whether points mean a smooth curve.
    pub smooth: bool,
}

impl FlatPolygons<'_> {
    /// The rings of the polygons in a range of `shapes`.
    pub fn polygons(&self, shapes: std::ops::Range<usize>) -> Vec<Vec<Vec<Complex64>>> {
        let ring = |ends: &[usize]| self.vertices[ends[0]..ends[1]].to_vec();
        let polygon =
            |ends: &[usize]| self.ring_offsets[ends[0]..=ends[1]].windows(2).map(ring).collect();
        let ends = &self.polygon_offsets
            [self.shape_offsets[shapes.start]..=self.shape_offsets[shapes.end]];
        ends.windows(2).map(polygon).collect()
    }
}

impl Shapes for FlatPolygons<'_> {
    fn count(&self) -> usize {
        self.shape_offsets.len() - 1
    }

    fn vertices(&self, shape: usize) -> Option<&[Complex64]> {
        let [first, end] = [shape, shape + 1].map(|k| self.polygon_offsets[self.shape_offsets[k]]);
        (end == first + 1 && !self.smooth)
            .then(|| &self.vertices[self.ring_offsets[first]..self.ring_offsets[end]])
    }

    fn read(&self, shape: usize) -> Result<ReadShape> {
        let Some(outline) = Outline::from_polygons(self.polygons(shape..shape + 1), self.smooth)?
        else {
            return Ok(ReadShape::default());
        };
        Ok(ReadShape { loops: outline.loops(), warnings: outline.warnings().into() })
    }
}

impl Shapes for &Vec<Result<&Subject>> {
    fn count(&self) -> usize {
        self.len()
    }

    fn read(&self, shape: usize) -> Result<ReadShape> {
        match self[shape].clone()? {
            Subject::Empty => Ok(ReadShape::default()),
            subject => Ok(ReadShape { loops: subject.boundary()?.loops(), warnings: vec![] }),
        }
    }
}

/// Many shapes.
pub enum Many<'a> {
    /// Polygons alone.
    Polygons(FlatPolygons<'a>),
    /// Anything, or why it could not be opened.
    Subjects(Vec<Result<&'a Subject>>),
    /// Those of a file.
    Features(Features),
}

impl Many<'_> {
    /// The features in a `text`, with the properties that the `formulas` use. Remarks call it by its `name`.
    pub fn parse(name: &str, text: &str, request: &Request, formulas: &Formulas) -> Result<Self> {
        Self::from_source(name, &text.into(), request, formulas)
    }

    /// The same for the file with this `name`, if it is one that may hold many shapes.
    pub fn read(
        name: &str,
        registry: &Registry,
        request: &Request,
        formulas: &Formulas,
    ) -> Result<Option<Self>> {
        let source = request.source_of_many(name, registry)?;
        source.map(|source| Self::from_source(name, &source, request, formulas)).transpose()
    }

    fn from_source(
        name: &str,
        source: &FileSource,
        request: &Request,
        formulas: &Formulas,
    ) -> Result<Self> {
        let features = Features::from_source(source, formulas.names(), request.choices(), None);
        let features = features.map_err(|cause| cause.within(name))?;
        formulas.remark_on(name, &features, request.tell);
        Ok(Self::Features(features))
    }

    pub(super) fn shapes(&self) -> Box<dyn Shapes + '_> {
        match self {
            Self::Polygons(polygons) => Box::new(*polygons),
            Self::Subjects(subjects) => Box::new(subjects),
            Self::Features(features) => Box::new(features),
        }
    }

    /// The number of shapes.
    pub fn count(&self) -> usize {
        self.shapes().count()
    }

    /// The integrals of some `formulas`, or else of a `function` with their weight.
    pub fn integrate(
        &mut self,
        formulas: &Formulas,
        settings: Cubature,
        function: Option<Sampling>,
    ) -> Result<Integrals> {
        match self {
            Self::Features(features) => formulas.over_features(features, settings, function),
            _ => formulas.over(Each::new(self.shapes()).with(settings), &[], function),
        }
    }
}
