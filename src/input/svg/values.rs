//! Lengths, opacities and transforms.

use super::tokens::items;
use crate::input::pen::Affine;
use crate::input::reading::excerpt;
use crate::{Complex64, Result};
use cssparser::Token;
use svgtypes::{Angle, Length, LengthUnit};

/// A length in user units, of which an inch has 96.
pub(super) fn length(name: &str, text: &str) -> Result<f64> {
    let Length { number, unit } =
        text.trim().parse().map_err(|cause| error!(File, "{name} is not a length: {cause}"))?;
    let factor = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        _ => {
            return Err(error!(
                File,
                "{name} is relative to a font or the viewport; give it as a plain number"
            ));
        }
    };
    Ok(number * factor)
}

/// Whether an opacity or a width leaves any mark, if it is a number.
pub(super) fn is_positive(text: &str) -> Option<bool> {
    text.parse().ok().map(|Length { number, .. }| number > 0.0)
}

/// Whether an opacity lets anything show through.
pub(super) fn is_translucent(text: &str) -> bool {
    text.parse().is_ok_and(|Length { number, unit }| {
        number < if unit == LengthUnit::Percent { 100.0 } else { 1.0 }
    })
}

/// A transform as its attribute has it.
pub(super) fn transform(text: &str) -> Result<Affine> {
    let svgtypes::Transform { a, b, c, d, e, f } = text
        .parse()
        .map_err(|cause| error!(File, "its transform is not valid SVG").with_source(cause))?;
    Ok(Affine { x: Complex64::new(a, b), y: Complex64::new(c, d), origin: Complex64::new(e, f) })
}

/// A transform as CSS has it. There lengths and angles need units, and a viewer ignores one without.
pub(super) fn css_transform(text: &str) -> Result<Affine> {
    let mut whole = Affine::IDENTITY;
    for item in items(text)?.iter().filter(|item| !item.is_space()) {
        let step = match &item.token {
            Token::Function(name) => css_function(&name.to_lowercase(), item.inner),
            _ => None,
        };
        whole = whole.after(step.ok_or_else(|| {
            error!(File, "the CSS transform `{}` is not supported; give it as a transform attribute, with plain numbers", excerpt(item.text))
        })?);
    }
    Ok(whole)
}

fn css_function(name: &str, arguments: &str) -> Option<Affine> {
    let read = |text: &str| {
        let plain = text.parse::<f64>().ok();
        let with_unit = |value: Option<f64>| value.filter(|&value| plain.is_none() || value == 0.0);
        match name {
            _ if name.starts_with("translate") => with_unit(length(name, text).ok()),
            "rotate" | "skewx" | "skewy" => {
                with_unit(text.parse::<Angle>().ok().map(|angle| angle.to_degrees().to_radians()))
            }
            _ => plain,
        }
    };
    let numbers: Vec<f64> = arguments.split(',').map(str::trim).map(read).collect::<Option<_>>()?;
    let [a, b, c, d, e, f] = match (name, &numbers[..]) {
        ("matrix", &[a, b, c, d, e, f]) => [a, b, c, d, e, f],
        ("translate", &[x, y]) => [1.0, 0.0, 0.0, 1.0, x, y],
        ("translate" | "translatex", &[x]) => [1.0, 0.0, 0.0, 1.0, x, 0.0],
        ("translatey", &[y]) => [1.0, 0.0, 0.0, 1.0, 0.0, y],
        ("scale", &[both]) => [both, 0.0, 0.0, both, 0.0, 0.0],
        ("scale", &[x, y]) => [x, 0.0, 0.0, y, 0.0, 0.0],
        ("scalex", &[x]) => [x, 0.0, 0.0, 1.0, 0.0, 0.0],
        ("scaley", &[y]) => [1.0, 0.0, 0.0, y, 0.0, 0.0],
        ("rotate", &[angle]) => return Some(Affine::turned([1.0; 2], angle)),
        ("skewx", &[angle]) => [1.0, 0.0, angle.tan(), 1.0, 0.0, 0.0],
        ("skewy", &[angle]) => [1.0, angle.tan(), 0.0, 1.0, 0.0, 0.0],
        _ => return None,
    };
    Some(Affine { x: Complex64::new(a, b), y: Complex64::new(c, d), origin: Complex64::new(e, f) })
}
