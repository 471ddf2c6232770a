//! The frame of a panel: its ranges, ticks and labels.

use super::canvas::{CHARACTER, Canvas, HEIGHT, WIDTH};
use super::{Colour, Line, Panel, Scale};
use crate::number::{I, rounded};
use crate::{Complex64, Result};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

/// An error of exactly zero is drawn at this height on a logarithmic axis.
const FLOOR: f64 = 1e-17;
/// Room for the labels on the left and below, and for a colour bar.
const LEFT: f64 = 68.0;
const BELOW: f64 = 48.0;
const COLOUR_BAR: f64 = 110.0;

impl Scale {
    /// A point in the coordinates in which the axes are linear.
    pub(super) fn apply(self, z: Complex64) -> Complex64 {
        let log = |x: f64| x.max(FLOOR).log10();
        match self {
            Self::Shape => z,
            Self::LogY => Complex64::new(z.re, log(z.im)),
            Self::LogLog => Complex64::new(log(z.re), log(z.im)),
        }
    }
}

pub(super) struct Axes {
    scale: Scale,
    low: Complex64,
    high: Complex64,
    pub top_left: Complex64,
    pub bottom_right: Complex64,
}

/// Round values between `low` and `high`, with labels that fit along so many `pixels`.
pub(super) fn ticks(low: f64, high: f64, pixels: f64, logarithmic: bool) -> Vec<(f64, String)> {
    let minus = |text: String| text.replace('-', "−");
    if logarithmic {
        let step = ((high - low) / 6.0).ceil().max(1.0) as i32;
        return (low.ceil() as i32..=high.floor() as i32)
            .filter(|k| k % step == 0)
            .map(|k| (k.into(), minus(format!("10^{{{k}}}"))))
            .collect();
    }
    // plotters' own ticks fail on ranges near 1e-16, which a small domain's field has.
    let decade = 10_f64.powf(((high - low) / 7.0).log10().floor());
    let with_step = |step: f64| {
        let values =
            (0..=7).map(|k| ((low / step).ceil() + f64::from(k)) * step).take_while(|&x| x <= high);
        values.map(|x| (x, minus(rounded(x, 12)))).collect::<Vec<_>>()
    };
    let has_room = |step: &f64| {
        let widest =
            with_step(*step).iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        (high - low) / step <= 7.0
            && pixels * step / (high - low) >= CHARACTER * (widest + 2) as f64
    };
    [1.0, 2.0, 5.0, 10.0, 20.0, 50.0]
        .map(|factor| factor * decade)
        .into_iter()
        .find(has_room)
        .map_or(vec![], with_step)
}

impl Axes {
    /// The axes of `panel`, below a legend that reaches down to `top`.
    pub fn new(panel: &Panel, top: f64) -> Self {
        let (scale, (low, high), for_map) = (panel.scale, panel.extent(), panel.map.is_some());
        let (low, high) =
            if low.is_finite() && high.is_finite() { (low, high) } else { (0.0.into(), 1.0 + I) };
        let (mut top_left, mut bottom_right) = (
            Complex64::new(LEFT, if for_map { top + 18.0 } else { top }),
            Complex64::new(WIDTH - if for_map { COLOUR_BAR } else { 16.0 }, HEIGHT - BELOW),
        );
        if panel.bare {
            (top_left, bottom_right) = (0.0.into(), Complex64::new(WIDTH, HEIGHT));
        }
        let (room, middle, mut half) =
            ((bottom_right - top_left) / 2.0, (low + high) / 2.0, (high - low) / 2.0);
        if scale != Scale::Shape {
            half = Complex64::new(1.06 * half.re.max(0.5), 1.06 * half.im.max(0.5));
        } else if for_map {
            // The frame shrinks to the map's proportions.
            let (center, fitted) =
                (top_left + room, half * (room.re / half.re).min(room.im / half.im));
            (top_left, bottom_right) = (center - fitted, center + fitted);
        } else {
            let has_background = panel.layers.iter().any(|(style, _)| style.is_background());
            half = room
                * if has_background { 1.6 } else { 1.1 }
                * (half.re / room.re).max(half.im / room.im);
        }
        Self { scale, low: middle - half, high: middle + half, top_left, bottom_right }
    }

    pub fn pixel(&self, z: Complex64) -> Complex64 {
        let (size, range) = (self.bottom_right - self.top_left, self.high - self.low);
        self.top_left
            + Complex64::new(
                (z.re - self.low.re) / range.re * size.re,
                (self.high.im - z.im) / range.im * size.im,
            )
    }

    pub fn shows(&self, pixel: Complex64) -> bool {
        (self.top_left.re - 0.5..=self.bottom_right.re + 0.5).contains(&pixel.re)
            && (self.top_left.im - 0.5..=self.bottom_right.im + 0.5).contains(&pixel.im)
    }

    pub fn draw(&self, canvas: &Canvas, labels: [&str; 2], with_grid: bool) -> Result<()> {
        let (Complex64 { re: left, im: top }, Complex64 { re: right, im: bottom }) =
            (self.top_left, self.bottom_right);
        let (at, ink) = (Complex64::new, Colour::Black.rgb().mix(1.0));
        let tick = |foot: Complex64, head: Complex64, outward: Complex64| {
            canvas.line(&[foot, foot + outward * 4.0], ink, 0.8, Line::Solid)?;
            if with_grid {
                canvas.line(&[foot, head], Colour::Grey.rgb().mix(0.25), 0.6, Line::Solid)
            } else {
                Ok(())
            }
        };
        for (value, label) in
            ticks(self.low.re, self.high.re, right - left, self.scale == Scale::LogLog)
        {
            let x = self.pixel(value.into()).re;
            tick(at(x, bottom), at(x, top), I)?;
            canvas.text(&label, at(x, bottom + 16.0), HPos::Center, false)?;
        }
        for (value, label) in
            ticks(self.low.im, self.high.im, bottom - top, self.scale != Scale::Shape)
        {
            let y = self.pixel(I * value).im;
            tick(at(left, y), at(right, y), I * I)?;
            let is_long = !label.contains('^') && label.chars().count() > 6;
            canvas.text(
                &label,
                at(left - if is_long { 14.0 } else { 7.0 }, y),
                if is_long { HPos::Center } else { HPos::Right },
                is_long,
            )?;
        }
        canvas.line(
            &[at(left, top), at(right, top), at(right, bottom), at(left, bottom), at(left, top)],
            ink,
            0.8,
            Line::Solid,
        )?;
        canvas.text(labels[0], at((left + right) / 2.0, bottom + 36.0), HPos::Center, false)?;
        canvas.text(labels[1], at(left - 58.0, (top + bottom) / 2.0), HPos::Center, true)
    }
}
