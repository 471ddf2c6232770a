//! Files of many shapes, which are kept apart.

use super::drawing::{Shape, lone_polygon};
use super::file::SizeLimit;
use super::fill::{fill, no_area};
use super::format::Format;
use super::reading::{Choices, Reading};
use super::source::FileSource;
use super::stream::{Account, Row, View};
use crate::integral::{ReadShape, Shapes};
use crate::{Complex64, Each, Error, Result};
use std::collections::BTreeMap;
use std::path::Path;

/// The shapes of a file, each by itself: the features of a map, WKT geometries or rows, GMT segments, the
/// groups of a table's rows, the elements of a mesh, or the filled shapes or the faces of a drawing.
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
    ids: Vec<Option<String>>,
    contents: Vec<Content>,
    properties: Vec<Property>,
    smooth: bool,
    /// The features of the file that come before these.
    skipped: usize,
    pub(crate) account: Account,
}

/// What is kept of a row's geometry.
enum Content {
    /// Nearly all rows of a large file are one polygon, of which there is nothing to say.
    Polygon(Box<[Complex64]>),
    /// With their warnings. There are no shapes if the row is empty.
    Shapes(Box<(Vec<Shape>, Vec<String>)>),
    Bad(Box<Error>),
}

/// The values of one property.
#[derive(Default)]
struct Property {
    name: String,
    /// Whether a row of the file has had it so far.
    is_known: bool,
    /// `None` where a row lacks it, or has a fault.
    values: Vec<Option<f64>>,
    faults: BTreeMap<usize, Error>,
}

/// When some features are handed on before the file is read to its end.
pub(crate) struct Handover<'a> {
    pub size: usize,
    /// They are held until some row has had each of these properties, since a name that none has is a mistake.
    pub needed: &'a [&'a str],
    pub take: &'a mut dyn FnMut(&mut Features) -> Result<()>,
}

impl Features {
    /// Reads a file of up to 2 GB, with the `properties` or columns of these names. `header` names the
    /// number after each `>` of GMT. A bad shape is kept, and its integrals fail.
    ///
    /// # Errors
    /// If the file cannot be read, or its shapes cannot be told apart.
    pub fn read(path: impl AsRef<Path>, properties: &[&str]) -> Result<Self> {
        Self::read_layers(path, properties, &[])
    }

    /// Like [`read`](Self::read), for some `layers`, as in [`Outline::read_layers`](super::Outline::read_layers).
    pub fn read_layers(
        path: impl AsRef<Path>,
        properties: &[&str],
        layers: &[&str],
    ) -> Result<Self> {
        let layers: Vec<String> = layers.iter().map(|&name| name.into()).collect();
        let (path, choices) = (path.as_ref(), Choices { layers: &layers, ..Choices::default() });
        FileSource::open(path, SizeLimit::MANY_SHAPES, choices)
            .and_then(|source| Self::from_source(&source, properties, choices, None))
            .map_err(|cause| cause.within(path.display()))
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str, properties: &[&str]) -> Result<Self> {
        Self::from_source(&text.into(), properties, Choices::default(), None)
    }

    /// The features with the properties of these `names`, but for those that were handed on by the `handover`.
    pub(crate) fn from_source(
        source: &FileSource,
        names: &[impl AsRef<str>],
        choices: Choices,
        mut handover: Option<Handover>,
    ) -> Result<Self> {
        let property = |name: &str| Property { name: name.into(), ..Property::default() };
        let mut features = Self {
            ids: vec![],
            contents: vec![],
            properties: names.iter().map(|name| property(name.as_ref())).collect(),
            smooth: choices.smooth,
            skipped: 0,
            account: Account::new(Format::PointList),
        };
        features.account = source.read(View::Each, choices, &mut |row, account| {
            if let Some(Handover { size, needed, take }) = &mut handover
                && features.len() >= *size
                && needed.iter().all(|name| features.has_property(name))
            {
                features.account = account.clone();
                take(&mut features)?;
                features.clear();
            }
            features.push(row, account);
            Ok(())
        })?;
        Ok(features)
    }

    fn push(&mut self, row: Row, account: &mut Account) {
        for Property { name, is_known, values, faults } in &mut self.properties {
            let value = row.attributes.number(name);
            *is_known |= value.is_some();
            values.push(
                value.and_then(|one| one.map_err(|fault| faults.insert(values.len(), fault)).ok()),
            );
        }
        let mut reading =
            Reading { smooth: self.smooth, remarks: row.remarks, ..Reading::default() };
        let shapes = row.geometry.and_then(|geometry| geometry.into_shapes(&mut reading));
        reading.remarks.notes.into_iter().for_each(|note| account.remarks.note(note));
        let warnings = reading.remarks.warnings;
        self.ids.push(row.id);
        self.contents.push(match shapes {
            Ok(shapes) => match lone_polygon(&shapes).filter(|_| warnings.is_empty()) {
                Some(points) => Content::Polygon(points.into()),
                None => Content::Shapes(Box::new((shapes, warnings))),
            },
            Err(cause) => Content::Bad(Box::new(cause)),
        });
    }

    fn clear(&mut self) {
        self.skipped += self.len();
        self.ids.clear();
        self.contents.clear();
        for property in &mut self.properties {
            property.values.clear();
            property.faults.clear();
        }
    }

    /// The number of shapes.
    pub fn len(&self) -> usize {
        self.contents.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.contents.is_empty()
    }

    /// The id or the name of a `shape`, which is counted from 0.
    pub fn id(&self, shape: usize) -> Option<&str> {
        self.ids.get(shape)?.as_deref()
    }

    /// The place of a `shape` in the file, counted from 1.
    #[cfg(feature = "cli")]
    pub(crate) fn number(&self, shape: usize) -> usize {
        self.skipped + shape + 1
    }

    /// What was left out or guessed in the file as a whole. Always show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.account.remarks.warnings
    }

    /// Each shape's value of a property that was read. A shape that has no number there becomes a bad one.
    ///
    /// # Errors
    /// If no shape has the property.
    pub fn property(&mut self, name: &str) -> Result<Vec<Complex64>> {
        let property =
            self.properties.iter().find(|known| known.name == name).ok_or_else(|| {
                error!(
                    Invalid as UnknownName,
                    "the property `{name}` was not read; name it when reading"
                )
            })?;
        let lack = self.account.lacks(name);
        if !property.is_known && !self.is_empty() {
            return Err(lack);
        }
        for (row, content) in self.contents.iter_mut().enumerate() {
            let needs_number = match content {
                Content::Polygon(_) => true,
                Content::Shapes(read) => !read.0.is_empty(),
                Content::Bad(_) => false,
            };
            if needs_number && property.values[row].is_none() {
                *content =
                    Content::Bad(Box::new(property.faults.get(&row).unwrap_or(&lack).clone()));
            }
        }
        Ok(property.values.iter().map(|value| value.unwrap_or(0.0).into()).collect())
    }

    pub(crate) fn has_property(&self, name: &str) -> bool {
        self.properties.iter().any(|property| property.name == name && property.is_known)
    }

    /// Sets out to integrate over each.
    pub fn each(&self) -> Each<'_> {
        Each::new(Box::new(self))
    }

    /// The union of the `parts` of one shape, of which there may be none.
    fn filled(&self, parts: &[Shape], warnings: &[String]) -> Result<ReadShape> {
        let mut reading = Reading { smooth: self.smooth, ..Reading::default() };
        let loops = match parts {
            [] => vec![],
            _ => fill(parts, &mut reading)?.ok_or_else(no_area)?.loops,
        };
        Ok(ReadShape { loops, warnings: [&reading.remarks.warnings, warnings].concat() })
    }
}

impl Shapes for &Features {
    fn count(&self) -> usize {
        self.len()
    }

    fn vertices(&self, shape: usize) -> Option<&[Complex64]> {
        match &self.contents[shape] {
            Content::Polygon(points) if !self.smooth => Some(points),
            _ => None,
        }
    }

    fn read(&self, shape: usize) -> Result<ReadShape> {
        match &self.contents[shape] {
            Content::Polygon(points) => self.filled(&[Shape::of_loops([points.to_vec()])], &[]),
            Content::Shapes(read) => self.filled(&read.0, &read.1),
            Content::Bad(cause) => Err(Error::clone(cause)),
        }
    }
}
