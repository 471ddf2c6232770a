//! Heat maps, with contours and a colour bar.

use super::axes::{Axes, ticks};
use super::canvas::Canvas;
use super::{Colour, Line};
use crate::{Complex64, Result};
use base64::Engine;
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, WHITE};

/// Cells along the longer side.
const RESOLUTION: f64 = 200.0;
const CONTOURS: u32 = 12;

/// Values at the centres of the cells of a rectangle, by rows from the bottom.
pub(crate) struct Map {
    pub low: Complex64,
    pub high: Complex64,
    columns: usize,
    pub points: Vec<Complex64>,
    pub values: Vec<f64>,
}

/// A PNG in base 64 of shares from 0 to 1, given by rows from the bottom.
fn picture(shares: &[f64], columns: usize) -> Result<String> {
    let pixels: Vec<u8> = shares
        .rchunks(columns)
        .flatten()
        .flat_map(|&share| colorous::VIRIDIS.eval_continuous(share).into_array())
        .collect();
    let mut bytes = vec![];
    let mut encoder =
        png::Encoder::new(&mut bytes, columns as u32, (shares.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .map_err(|cause| error!(File, "the heat map cannot be encoded: {cause}"))?;
    Ok(base64::engine::general_purpose::STANDARD.encode(bytes))
}

impl Map {
    /// Evaluates a quantity over the rectangle between two corners.
    pub fn new(
        low: Complex64,
        high: Complex64,
        evaluate: impl Fn(&[Complex64]) -> Vec<f64>,
    ) -> Self {
        let size = high - low;
        let [columns, rows] = [size.re, size.im]
            .map(|side| (RESOLUTION * side / size.re.max(size.im)).ceil().max(2.0) as usize);
        let center = |k: usize| {
            low + Complex64::new(
                size.re * ((k % columns) as f64 + 0.5) / columns as f64,
                size.im * ((k / columns) as f64 + 0.5) / rows as f64,
            )
        };
        let points: Vec<_> = (0..columns * rows).map(center).collect();
        Self { low, high, columns, values: evaluate(&points), points }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, axes: &Axes, quantity: &str) -> Result<()> {
        let (least, most) =
            self.values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| {
                (least.min(value), most.max(value))
            });
        let range = if most > least { (most - least).max(1e-9 * most.abs()) } else { 1.0 };
        let shares: Vec<f64> = self.values.iter().map(|value| (value - least) / range).collect();
        canvas.image(&picture(&shares, self.columns)?, axes.top_left, axes.bottom_right);

        let (columns, rows, size) =
            (self.columns as f64, (shares.len() / self.columns) as f64, self.high - self.low);
        let levels: Vec<f64> =
            (1..=CONTOURS).map(|k| f64::from(k) / f64::from(CONTOURS + 1)).collect();
        let lines = contour::ContourBuilder::new(self.columns, rows as usize, true)
            .lines(&shares, &levels)
            .map_err(|cause| error!(File, "the contours cannot be traced: {cause}"))?;
        for ring in lines.iter().flat_map(|line| &line.geometry().0) {
            // The tracer closes each contour along the frame; those stretches are left out.
            for run in
                ring.0.split(|p| p.x < 0.5 || p.y < 0.5 || p.x > columns - 0.5 || p.y > rows - 0.5)
            {
                let pixels: Vec<_> = run
                    .iter()
                    .map(|p| {
                        axes.pixel(
                            self.low
                                + Complex64::new(p.x / columns * size.re, p.y / rows * size.im),
                        )
                    })
                    .collect();
                canvas.line(&pixels, WHITE.mix(0.6), 0.7, Line::Solid)?;
            }
        }

        let (left, middle) =
            (axes.bottom_right.re + 10.0, (axes.top_left.im + axes.bottom_right.im) / 2.0);
        let half = (axes.bottom_right.im - middle).max(80.0);
        let gradient: Vec<f64> = (0..=255).map(|k| f64::from(k) / 255.0).collect();
        canvas.image(
            &picture(&gradient, 1)?,
            Complex64::new(left, middle - half),
            Complex64::new(left + 12.0, middle + half),
        );
        for (value, label) in ticks(least, least + range, 4.0 * half, false) {
            let at =
                Complex64::new(left + 12.0, middle + half - 2.0 * half * (value - least) / range);
            canvas.line(&[at, at + 3.0], Colour::Black.rgb().mix(1.0), 0.8, Line::Solid)?;
            canvas.text(&label, at + 5.0, HPos::Left, false)?;
        }
        canvas.text(quantity, Complex64::new(left, middle - half - 16.0), HPos::Left, false)
    }
}
