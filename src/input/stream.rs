//! The one form in which every reader hands over a file: a row at a time, each with its id, its properties and its geometry.
//!
//! An [`Outline`](super::Outline) unites the rows, [`Features`](super::Features) keeps them apart, and
//! [`Bodies`](super::Bodies) gives each a number.

use super::format::Format;
use super::geographic::{self, Coordinates};
use super::geometry::Geometry;
use super::reading::{Choices, HEADER_KEY, Reading, Remarks, excerpt};
use crate::error::Setting;
use crate::numeric::{interrupt, suggestion};
use crate::{Error, Result};

/// Most names of properties that are offered in place of a missing one.
const MAX_OFFERED: usize = 30;

/// What the rows are read for. A drawing and a list of points have no rows of their own, and are divided to suit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum View<'a> {
    Domain,
    Each,
    /// With the name of each body's number.
    Bodies(&'a str),
}

/// What a file says of a row besides its geometry. Only what is asked for is parsed.
pub(super) trait Attributes {
    fn id(&mut self) -> Option<String> {
        None
    }

    /// The number of the property with this `name`, if the row has such a property.
    fn number(&mut self, _name: &str) -> Option<Result<f64>> {
        None
    }

    fn names(&self) -> Vec<String> {
        vec![]
    }
}

/// Those of a format that has none.
impl Attributes for () {}

pub(super) struct Row<'a> {
    /// Its place in the file, counted from 1.
    pub number: usize,
    /// It is read only for [`View::Each`].
    pub id: Option<String>,
    pub attributes: &'a mut dyn Attributes,
    /// A damaged row costs only its own shape.
    pub geometry: Result<Geometry>,
    /// What was left out or guessed in this row alone.
    pub remarks: Remarks,
}

/// What is known of a file as a whole.
#[derive(Clone, Debug)]
pub(crate) struct Account {
    pub(super) format: Format,
    /// What the file calls the two coordinates, in lower case.
    pub(super) axes: Option<[String; 2]>,
    /// Those of the first row that has any.
    properties: Vec<String>,
    pub remarks: Remarks,
}

impl Account {
    pub(super) fn new(format: Format) -> Self {
        Self { format, axes: None, properties: vec![], remarks: Remarks::default() }
    }

    /// What goes with one row when it is taken out of the file.
    pub(super) fn of_a_row(&self) -> Self {
        Self { axes: self.axes.clone(), ..Self::new(self.format) }
    }

    /// The error for a property that is not there.
    pub(super) fn lacks(&self, name: &str) -> Error {
        let remedy = if self.properties.iter().any(|known| known == name) {
            "other rows have it, so give this one a value too".into()
        } else if self.axes.iter().flatten().any(|axis| axis.eq_ignore_ascii_case(name)) {
            "that column is a coordinate, which a formula calls x or y".into()
        } else if self.format == Format::PointList && self.properties.is_empty() {
            format!(
                "name the columns in a header line, or use {} = \"{HEADER_KEY}\" for the numbers after `>`",
                Setting::PerBody
            )
        } else {
            suggestion(name, &self.properties)
        };
        error!(File as UnknownName, "there is no property `{name}`; {remedy}")
    }

    /// Adds the `number` of its row to an error that names no line.
    pub(super) fn locate(&self, cause: Error, number: usize) -> Error {
        match cause.line() {
            Some(_) => cause,
            None => cause.within(format_args!("{} {number}", self.format.row_name())),
        }
    }

    /// A warning if a `formula` uses x, y or z, and the file gives that name to another coordinate.
    pub fn formula_warning(&self, formula: &str) -> Option<String> {
        let names = self.axes.as_ref()?;
        let is_used =
            |name: &str| formula.split(|c: char| !c.is_alphabetic()).any(|word| word == name);
        let (name, axis) =
            (names.iter().map(String::as_str).zip(["x", "y"])).find(|&(name, axis)| {
                name != axis && ["x", "y", "z"].contains(&name) && is_used(name)
            })?;
        let meaning =
            if name == "z" { "the complex number x + iy" } else { "the other coordinate" };
        Some(format!(
            "in a formula `{name}` is {meaning}, not the file's column `{name}`; write `{axis}` for that column"
        ))
    }
}

pub(super) type Take<'a> = &'a mut dyn FnMut(Row, &mut Account) -> Result<()>;

/// What a reader adds its rows to.
pub(super) struct Stream<'a> {
    pub view: View<'a>,
    pub choices: Choices<'a>,
    pub account: Account,
    pub coordinates: Coordinates,
    /// Whether bytes that are no UTF-8 were taken for Windows-1252.
    pub is_encoding_guessed: bool,
    rows: usize,
    take: Take<'a>,
}

impl<'a> Stream<'a> {
    pub fn new(format: Format, view: View<'a>, choices: Choices<'a>, take: Take<'a>) -> Self {
        let (account, coordinates) = (Account::new(format), Coordinates::Plane);
        Self { view, choices, account, coordinates, is_encoding_guessed: false, rows: 0, take }
    }

    /// Adds the row whose geometry is `read`.
    pub fn add(
        &mut self,
        attributes: &mut dyn Attributes,
        read: impl FnOnce(&mut Remarks) -> Result<Geometry>,
    ) -> Result<()> {
        interrupt::check()?;
        self.rows += 1;
        let mut remarks = Remarks::default();
        let geometry = read(&mut remarks);
        if let (true, Ok(geometry)) = (self.coordinates != Coordinates::Plane, &geometry) {
            geometry
                .point_lists()
                .for_each(|(list, is_ring)| geographic::check_edges(list, is_ring, &mut remarks));
        }
        remarks.notes.drain(..).for_each(|note| self.account.remarks.note(note));
        if self.account.properties.is_empty() && self.view != View::Domain {
            let names = attributes.names().into_iter().filter(|name| !name.is_empty());
            self.account.properties = names.take(MAX_OFFERED).map(|name| excerpt(&name)).collect();
        }
        let id = if self.view == View::Each { attributes.id() } else { None };
        if self.is_encoding_guessed && id.as_ref().is_some_and(|id| !id.is_ascii()) {
            self.is_encoding_guessed = false;
            self.account.remarks.warn(format!(
                "the encoding is not UTF-8, and ids such as `{}` are read as Windows-1252; if they are garbled, save the file in UTF-8",
                excerpt(id.as_deref().unwrap_or_default())
            ));
        }
        let row = Row { number: self.rows, id, attributes, geometry, remarks };
        (self.take)(row, &mut self.account)
    }

    /// Adds each shape that a drawing's reader finds.
    pub fn add_drawing(
        &mut self,
        read: impl FnOnce(&mut Reading) -> Result<Vec<super::drawing::Shape>>,
    ) -> Result<()> {
        let mut reading =
            Reading { wants_faces: self.view == View::Each, ..self.choices.reading() };
        let shapes = read(&mut reading)?;
        self.account.remarks.append(reading.remarks);
        shapes.into_iter().try_for_each(|shape| self.add(&mut (), |_| Ok(vec![shape].into())))
    }

    pub fn finish(mut self) -> Account {
        if self.coordinates == Coordinates::Degrees {
            self.account.remarks.note(geographic::SQUARE_DEGREES);
        }
        self.account
    }
}
