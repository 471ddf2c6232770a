//! `cubature field`.

use super::console::{Console, Destination, open_outputs};
use super::domain::{BodyArguments, DomainArguments};
use super::grid::TargetGrid;
use super::picture::{self, Shown};
use crate::frontend::{self, parse_formula};
use crate::geometry::bounds;
use crate::input::Targets;
use crate::plugin::Registry;
use crate::{Complex64, Field};
use anyhow::{Context, Result};
use clap::{ArgGroup, Args, ValueEnum};
use rayon::prelude::*;
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum FieldKernel {
    /// The integral of density·log|z − target|
    Log,
    /// The integral of density/(z − target)
    Cauchy,
}

#[derive(Args)]
#[command(group = ArgGroup::new("where").required(true))]
pub(super) struct FieldArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// The potential
    #[arg(long)]
    pub kernel: FieldKernel,
    /// Any smooth formula in x, y and z, such as '-500*exp(-y/2000)'
    #[arg(long, value_name = "FORMULA", default_value = "1", allow_hyphen_values = true)]
    pub density: String,
    #[command(flatten)]
    pub bodies: BodyArguments,
    /// Accuracy relative to the field's size
    #[arg(long, value_name = "T", default_value = "1e-10", allow_hyphen_values = true)]
    pub tol: f64,
    /// A list of points, or - for standard input
    #[arg(long, value_name = "FILE", group = "where")]
    pub targets: Option<PathBuf>,
    /// A grid with both ends included; x varies fastest
    #[arg(long, value_name = "X0,X1,NX,Y0,Y1,NY", group = "where", allow_hyphen_values = true)]
    pub grid: Option<TargetGrid>,
    /// Add the columns dx_re,dx_im,dy_re,dy_im: the derivatives by the target's x and y
    #[arg(long)]
    pub gradient: bool,
    /// Write the CSV here, not to standard output
    #[arg(short, long, value_name = "FILE.csv")]
    pub output: Option<PathBuf>,
    /// Draw a heat map with contours
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

/// Targets of a grid that are held at a time, and that one thread prints.
const BATCH: usize = 1 << 16;
const BLOCK: usize = 1024;
/// Room for four numbers with every digit.
const ROW_BYTES: usize = 100;

type TargetBatches<'a> = Box<dyn Iterator<Item = Result<Vec<Complex64>>> + 'a>;

fn batches<'a>(arguments: &'a FieldArguments, console: &'a Console) -> Result<TargetBatches<'a>> {
    let Some(path) = &arguments.targets else {
        return Ok(Box::new(
            arguments.grid.into_iter().flat_map(|grid| grid.batches(BATCH)).map(Ok),
        ));
    };
    let (source, name): (Box<dyn Read>, String) = if path.as_os_str() == "-" {
        (Box::new(std::io::stdin()), "standard input".into())
    } else {
        (
            Box::new(
                std::fs::File::open(path)
                    .with_context(|| format!("{}: it cannot be opened", path.display()))?,
            ),
            path.display().to_string(),
        )
    };
    let mut targets = Targets::new(source);
    Ok(Box::new(std::iter::from_fn(move || {
        let batch = targets.next_batch().with_context(|| name.clone());
        let remarks = std::mem::take(&mut targets.remarks);
        let notes: Vec<_> = remarks.notes.iter().map(|note| format!("{name}: {note}")).collect();
        console.remarks(&name, &notes, &remarks.warnings);
        batch.transpose()
    })))
}

/// The CSV, with the targets at which the gradient is infinite.
struct FieldCsv<'a> {
    destination: Destination<'a>,
    field: &'a Field,
    has_gradient: bool,
    has_header: bool,
    /// Their number, and the first.
    corners: Option<(usize, Complex64)>,
}

impl FieldCsv<'_> {
    fn append(&mut self, targets: &[Complex64]) -> Result<()> {
        let (field, has_gradient) = (self.field, self.has_gradient);
        let gradients = if has_gradient { field.gradient(targets)? } else { vec![] };
        for (&target, _) in
            targets.iter().zip(&gradients).filter(|(_, gradient)| gradient[0].is_nan())
        {
            self.corners.get_or_insert((0, target)).0 += 1;
        }
        let values = field.evaluate(targets);
        let block = |(k, targets)| {
            rows(targets, &values[k * BLOCK..], gradients.get(k * BLOCK..).unwrap_or_default())
        };
        let blocks: Vec<_> = targets.par_chunks(BLOCK).enumerate().map(block).collect();
        if !self.has_header {
            self.has_header = true;
            let more = if has_gradient { ",dx_re,dx_im,dy_re,dy_im" } else { "" };
            self.destination.write(format!("x,y,re,im{more}\n").as_bytes())?;
        }
        blocks.into_iter().try_for_each(|block| self.destination.write(&block?))
    }
}

/// The CSV rows of some targets, with their `gradients` if there are any.
fn rows(
    targets: &[Complex64],
    values: &[Complex64],
    gradients: &[[Complex64; 2]],
) -> Result<Vec<u8>> {
    let mut text = Vec::with_capacity(ROW_BYTES * targets.len());
    let mut digits = zmij::Buffer::new();
    for (k, (z, &value)) in targets.iter().zip(values).enumerate() {
        let gradient = gradients.get(k).map_or(&[][..], |gradient| gradient);
        anyhow::ensure!(
            value.is_finite() && !gradient.iter().any(|slope| slope.is_infinite()),
            "the field overflows at {z}; scale the density or the domain"
        );
        let results = [value]
            .into_iter()
            .chain(gradient.iter().copied())
            .flat_map(|one| [one.re + 0.0, one.im + 0.0]);
        for number in [z.re, z.im].into_iter().chain(results) {
            text.extend_from_slice(digits.format(number).as_bytes());
            text.push(b',');
        }
        text.pop();
        text.push(b'\n');
    }
    Ok(text)
}

pub(super) fn run(
    arguments: &FieldArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let density = parse_formula(&arguments.density, "density")?;
    let inputs: Vec<&Path> = [Path::new(&arguments.domain.domain)]
        .into_iter()
        .chain(arguments.targets.as_deref())
        .collect();
    let [file, picture] =
        open_outputs(arguments.output.as_deref(), arguments.plot.as_deref(), &inputs)?;
    let batches = batches(arguments, console)?;
    let subject =
        arguments.domain.subject_for(&arguments.density, &arguments.bodies, registry, console)?;
    let kernel = if arguments.kernel == FieldKernel::Log { "log" } else { "cauchy" };
    let progress = console.fitting(arguments.tol);
    let field = frontend::field_of(&subject, kernel)?
        .density(&density)
        .tolerance(arguments.tol)
        .progress(&progress)
        .fit()?;

    let destination = Destination { file, console };
    let mut csv = FieldCsv {
        destination,
        field: &field,
        has_gradient: arguments.gradient,
        has_header: false,
        corners: None,
    };
    let mut done = 0;
    let mut corners = vec![];
    for batch in batches {
        let batch = batch?;
        if !csv.destination.is_closed() {
            csv.append(&batch)?;
        }
        // With no one to read the table, only the picture still needs the targets, for its extent.
        if csv.destination.is_closed() && picture.is_none() {
            break;
        }
        if picture.is_some() && !batch.is_empty() {
            corners = <[_; 2]>::from(bounds(corners.iter().chain(&batch).copied())).to_vec();
        }
        done += batch.len();
        console.count("targets", done, arguments.grid.map(|grid| grid.len()));
    }
    csv.destination.finish()?;
    if let Some(picture) = picture {
        let values = |targets: &[Complex64]| field.evaluate(targets);
        let shown =
            if arguments.kernel == FieldKernel::Log { Shown::RealPart } else { Shown::Modulus };
        let title = &arguments.domain.domain;
        picture.finish_with(&picture::of_field(
            &values,
            shown,
            subject.polylines()?,
            &corners,
            title,
        )?)?;
    }
    let of_corners = csv.corners.map(|(count, first)| frontend::warning_on_corners(count, first));
    frontend::warning_on_field(&field)
        .iter()
        .chain(&of_corners)
        .for_each(|warning| console.warn(warning));
    Ok(field.converged() && of_corners.is_none())
}
