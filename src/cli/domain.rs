//! The DOMAIN argument.

use super::console::Console;
use crate::frontend::{Request, Subject};
use crate::plugin::Registry;
use anyhow::Result;
use clap::Args;

#[derive(Args)]
pub(super) struct DomainArguments {
    /// A name with optional parameters (disk:radius=0.7), or a file: points, WKT, GeoJSON, a shapefile, SVG, DXF, Gmsh or YAML
    pub domain: String,
    /// Take a list of points for a smooth closed curve, not a polygon
    #[arg(long)]
    pub smooth: bool,
    /// Read only this layer of a DXF, physical group of a mesh, or shapefile in a zip; may be repeated
    #[arg(long, value_name = "NAME")]
    pub layer: Vec<String>,
}

/// The option that `integrate` and `field` share.
#[derive(Args, Default)]
pub(super) struct BodyArguments {
    /// Multiply each body by its own number: that after GMT's `>`, or a property or a column
    #[arg(long, value_name = "header|NAME")]
    pub per_body: Option<String>,
}

impl DomainArguments {
    /// What the argument stands for, if `formula` is to be used on it.
    pub(super) fn subject_for(
        &self,
        formula: &str,
        bodies: &BodyArguments,
        registry: &Registry,
        console: &Console,
    ) -> Result<Subject> {
        let per_body = bodies.per_body.as_deref();
        let request = Request {
            smooth: self.smooth,
            layers: &self.layer,
            per_body,
            formula,
            tell: &|remark| console.tell(remark),
        };
        Ok(request.open(&self.domain, registry)?)
    }

    pub(super) fn subject(&self, registry: &Registry, console: &Console) -> Result<Subject> {
        self.subject_for("", &BodyArguments::default(), registry, console)
    }
}
