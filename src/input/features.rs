//! Files of many shapes, which are kept apart.

use super::drawing::{Ring, Shape};
use super::fill::fill;
use super::format::{self, Format};
use super::geographic;
use super::gis::{geojson, wkt, wkt_column};
use super::reading::{Choices, Reading, Remarks};
use super::table;
use super::text::read_long_text;
use crate::integral::{ReadShape, Shapes};
use crate::numeric::interrupt;
use crate::{Cause, Complex64, Each, Result};
use std::path::Path;

/// One shape of a file.
pub(super) struct Feature {
    pub id: Option<String>,
    /// The properties that were asked for.
    pub values: Vec<Result<f64>>,
    pub shapes: Result<Vec<Shape>>,
    pub warnings: Vec<String>,
}

/// What the readers hand their features to.
pub(super) struct Collector<'a> {
    /// The properties that are wanted.
    pub names: &'a [String],
    /// For the whole file.
    pub remarks: Remarks,
    smooth: bool,
    pub may_be_in_degrees: bool,
    take: &'a mut dyn FnMut(Feature, &mut Remarks) -> Result<()>,
}

impl Collector<'_> {
    /// A fresh reading, whose limits and warnings are those of one feature.
    pub fn reading(&self) -> Reading<'static> {
        Reading { smooth: self.smooth, may_be_empty: true, ..Reading::default() }
    }

    /// Adds the feature whose shapes are `read`.
    pub fn add(
        &mut self,
        id: Option<String>,
        values: Vec<Result<f64>>,
        read: impl FnOnce(&mut Reading) -> Result<Vec<Shape>>,
    ) -> Result<()> {
        interrupt::check()?;
        let mut reading = self.reading();
        let shapes = read(&mut reading);
        if let (true, Ok(shapes)) = (self.may_be_in_degrees, &shapes) {
            geographic::check_antimeridian(shapes, &mut reading.remarks);
        }
        (self.take)(
            Feature { id, values, shapes, warnings: reading.remarks.warnings },
            &mut self.remarks,
        )
    }

    /// The values of a feature in a format that has no properties.
    pub fn no_values(&self) -> Vec<Result<f64>> {
        let missing = |name| {
            Err(error!(File as UnknownName, "there is no property `{name}`; this file has none"))
        };
        self.names.iter().map(missing).collect()
    }
}

/// The shapes of a file, each by itself: GeoJSON features, WKT geometries or rows, GMT segments, the
/// groups of a table's rows, or the filled shapes or the faces of a drawing.
///
/// ```
/// use aaa_cubature::input::Features;
///
/// let text = "name,rho,wkt\nleft,2,\"POLYGON((0 0,1 0,0 1,0 0))\"\nright,6,\"POLYGON((1 0,1 1,0 1,1 0))\"";
/// let mut cells = Features::parse(text, &["rho"])?;
/// let densities = cells.property("rho")?;
/// let masses = cells.each().integrate_with(&["rho"], &[("rho", &densities)])?;
/// assert_eq!(cells.id(1), Some("right"));
/// assert!((masses.estimates(0)[1].value - 3.0).norm() < 1e-14);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
pub struct Features {
    list: Vec<Feature>,
    names: Vec<String>,
    smooth: bool,
    /// The features of the file that come before these.
    skipped: usize,
    pub(crate) remarks: Remarks,
}

impl Features {
    /// Reads a file of up to 2 GB, with the `properties` or columns of these names. `header` names the
    /// number after each `>` of GMT. A bad shape is kept, and its integrals fail.
    ///
    /// # Errors
    /// If the file cannot be read, or its shapes cannot be told apart.
    pub fn read(path: impl AsRef<Path>, properties: &[&str]) -> Result<Self> {
        let path = path.as_ref();
        read_long_text(path)
            .and_then(|text| Self::parse(&text, properties))
            .map_err(|cause| cause.within(path.display()))
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str, properties: &[&str]) -> Result<Self> {
        let names: Vec<String> = properties.iter().map(|&name| name.into()).collect();
        Self::in_batches(text, &names, Choices::default(), usize::MAX, &mut |_| Ok(()))
    }

    /// Hands each `batch` of features to `take` as it is read, and returns the rest.
    pub(crate) fn in_batches(
        text: &str,
        names: &[String],
        choices: Choices,
        batch: usize,
        take: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<Self> {
        let smooth = choices.smooth;
        let mut features = Self {
            list: vec![],
            names: names.into(),
            smooth,
            skipped: 0,
            remarks: Remarks::default(),
        };
        let mut add = |feature, remarks: &mut Remarks| {
            if features.list.len() == batch {
                features.remarks = remarks.clone();
                take(&mut features)?;
                features.skipped += features.list.drain(..).len();
            }
            features.list.push(feature);
            Ok(())
        };
        let text = format::plain(text);
        let format = Format::of(&text)?;
        format.check(&choices.reading())?;
        let mut remarks = Remarks::default();
        let is_marked = geographic::is_marked(&text, None);
        if is_marked {
            remarks.note(geographic::SQUARE_DEGREES);
        }
        let may_be_in_degrees = is_marked || format == Format::GeoJson;
        let mut collector = Collector { names, remarks, smooth, may_be_in_degrees, take: &mut add };
        match format {
            Format::GeoJson => geojson::features(&text, &mut collector)?,
            Format::Wkt => wkt::features(&text, &mut collector)?,
            Format::WktColumn => wkt_column::features(&text, &mut collector)?,
            Format::PointList => table::features(&text, &mut collector)?,
            Format::Svg | Format::Dxf => of_drawing(&text, choices, &mut collector)?,
        }
        features.remarks = collector.remarks;
        Ok(features)
    }

    /// The number of shapes.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The id or the name of a `shape`, which is counted from 0.
    pub fn id(&self, shape: usize) -> Option<&str> {
        self.list.get(shape)?.id.as_deref()
    }

    /// The place of a `shape` in the file, counted from 1.
    #[cfg(feature = "cli")]
    pub(crate) fn number(&self, shape: usize) -> usize {
        self.skipped + shape + 1
    }

    /// What was left out or guessed in the file as a whole. Always show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// Each shape's value of a property that was read. A shape that has no number there becomes a bad one.
    ///
    /// # Errors
    /// If no shape has the property.
    pub fn property(&mut self, name: &str) -> Result<Vec<Complex64>> {
        let column = self.names.iter().position(|known| known == name);
        let column = column.ok_or_else(|| {
            error!(
                Invalid as UnknownName,
                "the property `{name}` was not read; name it when reading"
            )
        })?;
        if let Some(Err(cause)) = self.list.first().map(|first| &first.values[column])
            && self.skipped == 0
            && !self.has_property(name)
        {
            return Err(cause.clone());
        }
        let value = |feature: &mut Feature| match &feature.values[column] {
            Ok(value) => value.into(),
            Err(cause) => {
                if !feature.shapes.as_ref().is_ok_and(Vec::is_empty) {
                    feature.shapes = Err(cause.clone());
                }
                Complex64::ZERO
            }
        };
        Ok(self.list.iter_mut().map(value).collect())
    }

    pub(crate) fn has_property(&self, name: &str) -> bool {
        let is_there = |value: &Result<f64>| {
            !value.as_ref().is_err_and(|cause| cause.cause() == Cause::UnknownName)
        };
        let column = self.names.iter().position(|known| known == name);
        column
            .is_some_and(|column| self.list.iter().any(|feature| is_there(&feature.values[column])))
    }

    /// Sets out to integrate over each.
    pub fn each(&self) -> Each<'_> {
        Each::new(Box::new(self))
    }
}

fn of_drawing(text: &str, choices: Choices, collector: &mut Collector) -> Result<()> {
    let mut reading = Reading { wants_faces: true, ..choices.reading() };
    let (_, drawing) = format::read(text, &mut reading)?;
    collector.remarks = reading.remarks;
    drawing
        .shapes
        .into_iter()
        .try_for_each(|shape| collector.add(None, collector.no_values(), |_| Ok(vec![shape])))
}

impl Shapes for &Features {
    fn count(&self) -> usize {
        self.len()
    }

    fn vertices(&self, shape: usize) -> Option<&[Complex64]> {
        let feature =
            Some(&self.list[shape]).filter(|one| !self.smooth && one.warnings.is_empty())?;
        match feature.shapes.as_deref().ok()? {
            [Shape { rings, .. }] => match &rings[..] {
                [Ring::Points(points)] => Some(points),
                _ => None,
            },
            _ => None,
        }
    }

    fn read(&self, shape: usize) -> Result<ReadShape> {
        let Feature { shapes, warnings, .. } = &self.list[shape];
        let mut read = filled(shapes.as_ref().map_err(Clone::clone)?, self.smooth)?;
        read.warnings.extend(warnings.iter().cloned());
        Ok(read)
    }
}

/// The union of the parts of one shape, of which there may be none.
fn filled(parts: &[Shape], smooth: bool) -> Result<ReadShape> {
    if parts.is_empty() {
        return Ok(ReadShape::default());
    }
    let mut reading = Reading { smooth, ..Reading::default() };
    let loops = fill(parts, &mut reading)?.ok_or_else(super::fill::no_area)?.loops;
    Ok(ReadShape { loops, warnings: reading.remarks.warnings })
}
