//! Heat maps, with contours and a colour bar.

use super::axis::{ChartAxis, length, resized, span};
use super::chart::{Chart, LABEL_HEIGHT, TICK, axis_style, in_view};
use super::{Drawn, FINE, Series, Sheet, fine, font};
use crate::Complex64;
use base64::Engine;
use plotters::drawing::DrawingAreaErrorKind;
use plotters::prelude::*;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Cells along the longer side.
const RESOLUTION: f64 = 200.0;
const CONTOURS: u32 = 12;
/// Differences under this share of the values are rounding, and get no colours of their own.
const FLAT: f64 = 1e-9;
/// The colour bar in pixels: its distance from the map, its width, its least height, and the room
/// above it for the name of the quantity.
const BAR_GAP: f64 = 10.0;
const BAR_WIDTH: f64 = 12.0;
const BAR_HEIGHT: f64 = 160.0;
pub(super) const TITLE: f64 = 20.0;

/// Values at the centres of the cells of a rectangle, by rows from the bottom.
#[derive(Serialize, Deserialize)]
pub(crate) struct HeatMap {
    low: Complex64,
    high: Complex64,
    columns: usize,
    rows: usize,
    values: Vec<f64>,
}

impl HeatMap {
    /// Evaluates a quantity over the rectangle between two corners.
    pub fn new(
        low: Complex64,
        high: Complex64,
        evaluate: impl Fn(&[Complex64]) -> Vec<f64>,
    ) -> Self {
        let size = high - low;
        let [columns, rows] = [size.re, size.im]
            .map(|side| (RESOLUTION * side / size.re.max(size.im)).ceil().max(2.0) as usize);
        let grid = Self { low, high, columns, rows, values: vec![] };
        Self { values: evaluate(&grid.centers().collect::<Vec<_>>()), ..grid }
    }

    /// The centre of each cell, with its value.
    pub fn cells(&self) -> impl Iterator<Item = (Complex64, f64)> {
        self.centers().zip(self.values.iter().copied())
    }

    fn centers(&self) -> impl Iterator<Item = Complex64> {
        let center =
            |k| self.point((k % self.columns) as f64 + 0.5, (k / self.columns) as f64 + 0.5);
        (0..self.columns * self.rows).map(center)
    }

    /// The point so many cells from the lower left corner.
    fn point(&self, across: f64, up: f64) -> Complex64 {
        let size = self.high - self.low;
        self.low
            + Complex64::new(
                size.re * across / self.columns as f64,
                size.im * up / self.rows as f64,
            )
    }

    pub(super) fn ranges(&self) -> [Range<f64>; 2] {
        [self.low.re..self.high.re, self.low.im..self.high.im]
    }

    /// The values at the ends of the colour bar.
    fn scale(&self) -> Range<f64> {
        let range = span(self.values.iter().copied());
        let wanted = length(&range).max(FLAT * range.end.abs());
        resized(&range, if wanted > 0.0 { wanted } else { 1.0 })
    }

    /// The pixels that the colour bar takes with its labels.
    pub(super) fn bar_width(&self) -> f64 {
        BAR_GAP + BAR_WIDTH + 3.0 * TICK + ChartAxis::exactly(&self.scale()).label_width()
    }

    /// Draws the contours on `chart` and the colour bar beside it. Returns the colours of both as
    /// `<image>` elements: a rectangle for each cell would take megabytes.
    pub(super) fn draw(
        &self,
        chart: &mut Chart,
        axes: [&ChartAxis; 2],
        area: &Sheet,
        quantity: &str,
    ) -> Drawn<String> {
        let scale = self.scale();
        let share = |value: &f64| (value - scale.start) / length(&scale);
        let shares: Vec<f64> = self.values.iter().map(share).collect();
        for run in in_view(&self.contours(&shares), axes) {
            chart.draw_series(LineSeries::new(run, WHITE.mix(0.6).stroke_width(fine(0.7))))?;
        }

        let (across, down) = chart.plotting_area().get_pixel_range();
        let (origin_x, origin_y) = area.get_base_pixel();
        let height = (down.len() as u32).max(fine(BAR_HEIGHT));
        let left = across.end - origin_x + fine(BAR_GAP) as i32;
        let top = down.start.midpoint(down.end) - origin_y - height as i32 / 2;
        area.draw_text(quantity, &font(), (left, top - fine(TITLE + 2.0) as i32))?;

        let axis = ChartAxis::exactly(&scale);
        let labels = fine(self.bar_width() - BAR_GAP - BAR_WIDTH);
        let place = area.clone().shrink((left, top), (fine(BAR_WIDTH) + labels, height));
        let mut bar = ChartBuilder::on(&place)
            .right_y_label_area_size(labels)
            .build_cartesian_2d(0.0..1.0, axis.range.clone())?;
        bar.configure_mesh()
            .disable_mesh()
            .y_labels(axis.labels(f64::from(height) / FINE, LABEL_HEIGHT))
            .y_label_formatter(&|&tick| padded(axis.label(tick)))
            .label_style(font())
            .axis_style(axis_style())
            .set_all_tick_mark_size(fine(TICK))
            .draw()?;
        let gradient: Vec<f64> = (0..=255).map(|k| f64::from(k) / 255.0).collect();
        Ok(image(&shares, self.columns, chart)? + &image(&gradient, 1, &bar)?)
    }

    /// Lines at equal steps of `shares`, which run from 0 to 1.
    fn contours(&self, shares: &[f64]) -> Series {
        let levels: Vec<f64> =
            (1..=CONTOURS).map(|k| f64::from(k) / f64::from(CONTOURS + 1)).collect();
        // The tracer fails only on a grid of the wrong size.
        let lines = contour::ContourBuilder::new(self.columns, self.rows, true)
            .lines(shares, &levels)
            .unwrap_or_default();
        // It closes each contour along the frame; those stretches are left out.
        let is_inner = |place: f64, cells: usize| (0.5..=cells as f64 - 0.5).contains(&place);
        let runs = lines
            .iter()
            .flat_map(|line| &line.geometry().0)
            .flat_map(|ring| {
                ring.0.split(|p| !is_inner(p.x, self.columns) || !is_inner(p.y, self.rows))
            })
            .map(|run| run.iter().map(|p| self.point(p.x, p.y)).collect());
        Series::polylines(&runs.collect::<Vec<_>>())
    }
}

/// plotters sets the labels of a right axis flush left only if they have equally many bytes.
/// SVG does not show the spaces.
fn padded(label: String) -> String {
    const BYTES: usize = 32;
    let spaces = BYTES.saturating_sub(label.len());
    label + &" ".repeat(spaces)
}

/// An `<image>` over the plotting area of `chart`, of shares from 0 to 1 by rows from the bottom.
fn image(shares: &[f64], columns: usize, chart: &Chart) -> Drawn<String> {
    let colour = |&share: &f64| colorous::VIRIDIS.eval_continuous(share).into_array();
    let pixels: Vec<u8> = shares.rchunks(columns).flatten().flat_map(colour).collect();
    let mut bytes = vec![];
    let mut encoder =
        png::Encoder::new(&mut bytes, columns as u32, (shares.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .map_err(|_| DrawingAreaErrorKind::LayoutError)?;
    let png = base64::engine::general_purpose::STANDARD.encode(bytes);
    let (across, down) = chart.plotting_area().get_pixel_range();
    Ok(format!(
        r#"<image x="{}" y="{}" width="{}" height="{}" preserveAspectRatio="none" href="data:image/png;base64,{png}"/>
"#,
        across.start,
        down.start,
        across.len(),
        down.len()
    ))
}
