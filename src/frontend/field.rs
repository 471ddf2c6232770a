//! The field of any subject, and what there is to say of it.

use super::{Many, Subject};
use crate::error::Setting;
use crate::field::Kernel;
use crate::numeric::place;
use crate::{Complex64, Field, FieldBuilder, Formula, Result};

/// The most warnings on single bodies that are told.
const MAX_TOLD: usize = 20;

fn kernel_named(name: &str) -> Result<Kernel> {
    match name {
        "log" => Ok(Kernel::Log),
        "cauchy" => Ok(Kernel::Cauchy),
        _ => Err(error!(Invalid, "the kernel of a field must be 'log' or 'cauchy'")),
    }
}

/// Sets out to make the field of a `subject`, whose `kernel` is `log` or `cauchy`.
pub fn field_of<'a>(subject: &'a Subject, kernel: &str) -> Result<FieldBuilder<'a>> {
    let kernel = kernel_named(kernel)?;
    Ok(match subject {
        Subject::Bodies(bodies) => FieldBuilder::new(kernel, Box::new(bodies), &bodies.numbers()),
        _ => FieldBuilder::of_one(kernel, subject.boundary()?),
    })
}

/// The same for `many` bodies, each with one of the `numbers`.
pub fn field_of_many<'a>(
    many: &'a Many,
    numbers: &[Complex64],
    kernel: &str,
) -> Result<FieldBuilder<'a>> {
    Ok(FieldBuilder::new(kernel_named(kernel)?, many.shapes(), numbers))
}

/// The field, if making it takes only microseconds and no threads.
pub fn field_briefly(builder: &FieldBuilder) -> Option<Field> {
    builder.fit_briefly()
}

/// A `field` as bytes. They hold its density only if that `was_sampled` from a function.
pub fn store_field(field: &Field, was_sampled: bool) -> Result<Vec<u8>> {
    field.to_bytes(was_sampled)
}

/// The field that has these `bytes`, and this `formula` unless its density was sampled.
pub fn restore_field(bytes: &[u8], formula: Option<&Formula>) -> Result<Field> {
    Field::from_bytes(bytes, formula)
}

/// The boundaries of a `field`'s bodies as closed polylines.
#[cfg(feature = "report")]
pub fn outline_of_field(field: &Field) -> Result<Vec<Vec<Complex64>>> {
    field.polylines()
}

/// What was guessed in reading the bodies of a `field`.
pub fn warnings_on_bodies(field: &Field) -> &[String] {
    &field.warnings[..field.warnings.len().min(MAX_TOLD)]
}

/// The warning, if a `field` has not converged.
pub fn warning_on_field(field: &Field) -> Option<String> {
    (!field.converged()).then(|| {
        format!(
            "the tolerance was not reached: rounding leaves a relative error near {:.0e}; loosen {}",
            field.residual(),
            Setting::Tolerance
        )
    })
}

/// The warning for so many targets at which the gradient is infinite, of which one is the `first`.
pub fn warning_on_corners(count: usize, first: Complex64) -> String {
    let others = if count > 1 { format!(" and at {} more", count - 1) } else { String::new() };
    format!(
        "the gradient is infinite at the corner {}{others}, and is given as NaN; move such targets off the corners",
        place(first)
    )
}
