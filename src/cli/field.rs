//! `cubature field`.

use super::console::{Console, Destination, open_outputs};
use super::domain::{BodyArguments, DomainArguments};
use super::grid::Grid;
use super::picture::{self, Shown};
use crate::frontend::{FittedField, parse_formula};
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
    pub grid: Option<Grid>,
    /// Write the CSV here, not to standard output
    #[arg(short, long, value_name = "FILE.csv")]
    pub output: Option<PathBuf>,
    /// Draw a heat map with contours
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

/// Targets of a grid that are held at a time, and that one thread evaluates and prints.
const BATCH: usize = 1 << 16;
const BLOCK: usize = 1024;
/// Room for four numbers with every digit.
const ROW_BYTES: usize = 100;

type Batches<'a> = Box<dyn Iterator<Item = Result<Vec<Complex64>>> + 'a>;

fn batches<'a>(arguments: &'a FieldArguments, console: &'a Console) -> Result<Batches<'a>> {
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

/// Writes the rows of some `targets`, after the header if they are the first.
fn append(
    table: &mut Destination,
    field: &FittedField,
    targets: &[Complex64],
    is_first: bool,
) -> Result<()> {
    let blocks: Vec<_> = targets.par_chunks(BLOCK).map(|block| rows(field, block)).collect();
    if is_first {
        table.write(b"x,y,re,im\n")?;
    }
    blocks.into_iter().try_for_each(|block| table.write(&block?))
}

/// The CSV rows of some targets.
fn rows(field: &FittedField, targets: &[Complex64]) -> Result<Vec<u8>> {
    let mut text = Vec::with_capacity(ROW_BYTES * targets.len());
    let mut digits = zmij::Buffer::new();
    for (z, value) in targets.iter().zip(field.evaluate(targets)) {
        anyhow::ensure!(
            value.is_finite(),
            "the field overflows at {z}; scale the density or the domain"
        );
        for (number, end) in
            [(z.re, b','), (z.im, b','), (value.re + 0.0, b','), (value.im + 0.0, b'\n')]
        {
            text.extend_from_slice(digits.format_finite(number).as_bytes());
            text.push(end);
        }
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
    let field = FittedField::new(&subject, arguments.tol, |boundary, tolerance| {
        let builder = match arguments.kernel {
            FieldKernel::Log => Field::log(boundary),
            FieldKernel::Cauchy => Field::cauchy(boundary),
        };
        builder.density(&density).tolerance(tolerance).progress(&console.fitting(tolerance)).fit()
    })?;

    let mut table = Destination { file, console };
    let mut done = 0;
    let mut corners = vec![];
    for (number, batch) in batches.enumerate() {
        let batch = batch?;
        if !table.is_closed() {
            append(&mut table, &field, &batch, number == 0)?;
        }
        // With no one to read the table, only the picture still needs the targets, for its extent.
        if table.is_closed() && picture.is_none() {
            break;
        }
        if picture.is_some() && !batch.is_empty() {
            corners = <[_; 2]>::from(bounds(corners.iter().chain(&batch).copied())).to_vec();
        }
        done += batch.len();
        console.count("targets", done, arguments.grid.map(|grid| grid.len()));
    }
    table.finish()?;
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
    if let Some(warning) = field.warning() {
        console.warn(warning);
    }
    Ok(field.converged)
}
