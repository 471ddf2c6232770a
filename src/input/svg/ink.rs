//! The values of `fill`, `stroke` and `color`. Of a colour, it matters only whether it is white, how
//! transparent it is, and whether it is the same as another.

use svgtypes::{Color, Length, LengthUnit};

/// A colour whose channels are all this light passes for the page's.
const NEARLY_WHITE: f64 = 0.97;

#[derive(Clone, PartialEq)]
pub(super) enum Ink {
    None,
    /// Whatever `color` is where it is used.
    Current,
    Colour {
        name: String,
        is_white: bool,
        is_translucent: bool,
    },
    /// The id of a gradient or a pattern.
    Server(String),
}

impl Ink {
    pub fn black() -> Self {
        Self::of(Color::black())
    }

    fn of(Color { red, green, blue, alpha }: Color) -> Self {
        let lightness = f64::from(red.min(green).min(blue)) / 255.0;
        Self::colour(format!("{red} {green} {blue}"), lightness, f64::from(alpha) / 255.0)
    }

    fn colour(name: String, lightness: f64, alpha: f64) -> Self {
        match alpha > 0.0 {
            true => Self::Colour {
                name,
                is_white: lightness >= NEARLY_WHITE,
                is_translucent: alpha < 1.0,
            },
            false => Self::None,
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let lowered = text.to_lowercase();
        match lowered.as_str() {
            "none" => Some(Self::None),
            "currentcolor" => Some(Self::Current),
            _ => match svgtypes::Paint::from_str(if lowered.starts_with("url(") {
                text
            } else {
                &lowered
            }) {
                Ok(svgtypes::Paint::Color(colour)) => Some(Self::of(colour)),
                Ok(svgtypes::Paint::FuncIRI(id, _)) => Some(Self::Server(id.into())),
                _ => Self::of_function(&lowered),
            },
        }
    }

    /// A colour of CSS 4 or 5.
    fn of_function(text: &str) -> Option<Self> {
        let (function, arguments) = text.strip_suffix(')')?.split_once('(')?;
        if function == "color-mix" {
            return Self::mixed(text, arguments);
        }
        let (channels, alpha) = arguments.split_once('/').unwrap_or((arguments, "1"));
        let lightness = match (function, &channels.split_whitespace().collect::<Vec<_>>()[..]) {
            ("color", &[_, r, g, b]) => share(r, 1.0)?.min(share(g, 1.0)?).min(share(b, 1.0)?),
            ("rgb" | "rgba", &[r, g, b]) => {
                share(r, 255.0)?.min(share(g, 255.0)?).min(share(b, 255.0)?)
            }
            ("lab" | "lch", &[lightness, _, _])
            | ("hsl" | "hsla", &[_, _, lightness])
            | ("hwb", &[_, lightness, _]) => share(lightness, 100.0)?,
            ("oklab" | "oklch", &[lightness, _, _]) => share(lightness, 1.0)?,
            _ => return None,
        };
        Some(Self::colour(
            format!("{function} {}", channels.trim()),
            lightness,
            share(alpha.trim(), 1.0)?,
        ))
    }

    /// A mixture of two colours without commas of their own, which counts as translucent.
    fn mixed(text: &str, arguments: &str) -> Option<Self> {
        let [_, first, second] = arguments.split(',').collect::<Vec<_>>()[..] else { return None };
        let part = |part: &str| {
            let (colour, amount) = part
                .trim()
                .rsplit_once(' ')
                .filter(|(_, last)| last.ends_with('%'))
                .unwrap_or((part.trim(), "50%"));
            share(amount, 1.0)
                .filter(|amount| 0.0 < *amount && *amount < 1.0)
                .and(Self::parse(colour))
        };
        let parts = [part(first)?, part(second)?];
        let is_white = parts.iter().all(|one| one.is_white() || *one == Self::None);
        let alpha = if parts.iter().all(|one| *one == Self::None) { 0.0 } else { 0.5 };
        Some(Self::colour(text.into(), f64::from(is_white), alpha))
    }

    pub fn is_white(&self) -> bool {
        matches!(self, Self::Colour { is_white: true, .. })
    }
}

/// A number as a share of the `whole`, or a percentage.
fn share(text: &str, whole: f64) -> Option<f64> {
    let Length { number, unit } = if text == "none" { "0" } else { text }.parse().ok()?;
    Some(number / if unit == LengthUnit::Percent { 100.0 } else { whole })
}
