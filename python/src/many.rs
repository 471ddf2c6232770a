//! Many shapes, for their integrals or their field.

use crate::domain::{Domain, NAME, Plugins};
use crate::shapes::Polygons;
use crate::work::invalid;
use aaa_cubature::Result;
use aaa_cubature::frontend::{FlatPolygons, Formulas, Listener, Many, Request, Subject};
use pyo3::prelude::*;

/// Many shapes as the Python half hands them over.
#[derive(FromPyObject)]
pub enum Shapes<'py> {
    Polygons(Polygons<'py>),
    /// The name of a file or of a domain.
    Named {
        name: String,
        layers: Vec<String>,
    },
    /// WKT or GeoJSON.
    Text {
        text: String,
    },
    Listed(Vec<Opened>),
}

/// A domain, or why it could not be opened.
#[derive(FromPyObject)]
pub enum Opened {
    Domain(Py<Domain>),
    Failure(String),
}

/// The same, for use without the GIL.
pub enum Source<'a> {
    Polygons(FlatPolygons<'a>),
    Named(&'a str, &'a [String]),
    Text(&'a str),
    Listed(&'a [Opened]),
}

impl Shapes<'_> {
    pub fn source(&self, smooth: bool) -> PyResult<Source<'_>> {
        Ok(match self {
            Self::Polygons(polygons) => Source::Polygons(polygons.borrowed(smooth)?),
            Self::Named { name, layers } => Source::Named(name, layers),
            Self::Text { text } => Source::Text(text),
            Self::Listed(list) => Source::Listed(list),
        })
    }
}

impl<'a> Source<'a> {
    /// The shapes. A name may stand for a `single` domain, which is kept there.
    pub fn open(
        &self,
        single: &'a mut Option<Subject>,
        smooth: bool,
        formulas: &Formulas,
        plugins: &Plugins,
        tell: Listener,
    ) -> Result<Many<'a>> {
        let subject = |opened: &'a Opened| match opened {
            Opened::Domain(domain) => Ok(&domain.get().subject),
            Opened::Failure(message) => Err(invalid(message)),
        };
        let request = Request { smooth, layers: &[], per_body: None, formula: "", tell };
        match *self {
            Self::Polygons(polygons) => Ok(Many::Polygons(polygons)),
            Self::Listed(list) => Ok(Many::Subjects(list.iter().map(subject).collect())),
            Self::Text(text) => Many::parse(NAME, text, &request, formulas),
            Self::Named(name, layers) => {
                match Many::read(name, &plugins.registry, &Request { layers, ..request }, formulas)?
                {
                    Some(many) => Ok(many),
                    None => Ok(Many::Subjects(vec![Ok(
                        single.insert(Request { layers, ..request }.open(name, &plugins.registry)?)
                    )])),
                }
            }
        }
    }
}
