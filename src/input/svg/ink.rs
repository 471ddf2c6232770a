//! The values of `fill`, `stroke` and `color`. Of a colour, it matters only whether it is white, how
//! transparent it is, and whether it is the same as another.

use svgtypes::Color;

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
        let colour = color::parse_color(text).ok()?.to_alpha_color::<color::Srgb>();
        let color::Rgba8 { r: red, g: green, b: blue, a } = colour.to_rgba8();
        // What is all but transparent is still drawn.
        Some(Self::of(Color {
            red,
            green,
            blue,
            alpha: a.max(u8::from(colour.components[3] > 0.0)),
        }))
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
            share(amount).filter(|amount| 0.0 < *amount && *amount < 1.0).and(Self::parse(colour))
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

/// A percentage as a share.
fn share(text: &str) -> Option<f64> {
    Some(text.strip_suffix('%')?.parse::<f64>().ok()? / 100.0)
}
