//! One chart: its legend, its mesh and its series.

use super::axis::{ChartAxis, length, resized, span};
use super::chart::{Chart, LABEL_HEIGHT, TICK, axis_style, in_view};
use super::heat::{self, HeatMap};
use super::{
    CHARACTER, Colour, Drawn, FINE, LineStyle, Marker, Series, Sheet, Style, WIDTH, fine, font,
};
use crate::Rule;
use plotters::prelude::*;
use serde::Deserialize;

/// Room in pixels: below the chart, left of the y labels, right of the chart, and above it.
const BELOW: f64 = 46.0;
const Y_TITLE: f64 = 32.0;
const RIGHT: f64 = 16.0;
const ABOVE: f64 = 10.0;
/// The least room for the y labels, which lines up neighbouring subplots.
const Y_LABELS: f64 = 41.0;
/// The legend's indent, the height of its rows, the width of its symbols and the gap between its columns.
const LEGEND_INDENT: f64 = 44.0;
const LEGEND_ROW: f64 = 20.0;
const LEGEND_SYMBOL: f64 = 30.0;
const LEGEND_GAP: f64 = 14.0;
/// More rows would leave no room for the chart.
const MOST_LEGEND_ROWS: usize = 8;
/// How much larger than a shape its view is; more if a background layer surrounds it.
const AROUND_SHAPE: f64 = 1.1;
const AROUND_BACKGROUND: f64 = 1.6;
/// The share of an axis under which a step of a line is too short to see.
const INVISIBLE: f64 = 5e-4;

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scale {
    /// Both axes linear and alike.
    #[default]
    Shape,
    Linear,
    LogY,
    LogLog,
}

/// One picture with its axes.
#[derive(Default)]
pub(crate) struct Subplot<'a> {
    pub scale: Scale,
    pub labels: [&'a str; 2],
    pub layers: Vec<(Style, Series)>,
    /// A heat map under the layers, with the name of its quantity.
    pub map: Option<(&'a HeatMap, &'a str)>,
    /// Leaves out the axes, as suits a thumbnail.
    pub bare: bool,
}

/// The size of a plotting area, in pixels.
#[derive(Clone, Copy)]
struct Size {
    width: f64,
    height: f64,
}

impl Size {
    fn of(area: &Sheet) -> Self {
        let (width, height) = area.dim_in_pixel();
        Self { width: f64::from(width) / FINE, height: f64::from(height) / FINE }
    }

    fn less(self, width: f64, height: f64) -> Self {
        Self { width: self.width - width, height: self.height - height }
    }
}

impl Subplot<'_> {
    /// A shape with points in it.
    pub fn shape(layers: Vec<(Style, Series)>) -> Self {
        Self { labels: ["x", "y"], layers, ..Self::default() }
    }

    /// A rule's nodes and exterior poles, with the `outline` of its domain and the contour of its margin.
    pub fn of_rule(rule: &Rule, outline: Series) -> Self {
        let mut layers = vec![(Style::outline(), outline)];
        if rule.margin().is_some() {
            let style = Style::lined("margin contour Γ", Colour::Green, LineStyle::Dashed);
            layers.push((style, Series::polylines(&rule.contour.polylines())));
        }
        let dots = |label, colour, points| {
            (Style::marked(label, colour, Marker::Dot), Series::points(points))
        };
        if !rule.exterior_poles().is_empty() {
            layers.push(dots("exterior poles", Colour::Grey, rule.exterior_poles()));
        }
        layers.push(dots("nodes", Colour::Blue, rule.nodes()));
        Self::shape(layers)
    }

    /// The axes that show everything in a plotting area of this size.
    fn axes(&self, size: Size) -> [ChartAxis; 2] {
        if let Some((map, _)) = self.map {
            return map.ranges().each_ref().map(ChartAxis::exactly);
        }
        let is_framed = |style: &Style| self.scale != Scale::Shape || !style.is_background();
        let framed = || self.layers.iter().filter(|(style, _)| is_framed(style));
        let xs = framed().flat_map(|(_, series)| series.iter()).map(|(x, _)| x);
        let ys = framed().flat_map(|(_, series)| series.iter()).map(|(_, y)| y);
        match self.scale {
            Scale::Linear => [ChartAxis::linear(xs), ChartAxis::linear(ys)],
            Scale::LogY => [ChartAxis::linear(xs), ChartAxis::logarithmic(ys)],
            Scale::LogLog => [ChartAxis::logarithmic(xs), ChartAxis::logarithmic(ys)],
            Scale::Shape => {
                let (x, y) = (span(xs), span(ys));
                let has_background = framed().count() < self.layers.len();
                let around = if has_background { AROUND_BACKGROUND } else { AROUND_SHAPE };
                let pixel = around * (length(&x) / size.width).max(length(&y) / size.height);
                let ranges = [resized(&x, pixel * size.width), resized(&y, pixel * size.height)];
                ranges.each_ref().map(ChartAxis::exactly)
            }
        }
    }

    /// Returns the `<image>` elements that belong under the chart.
    pub(super) fn draw(&self, area: &Sheet) -> Drawn<String> {
        if self.bare {
            let [x, y] = self.axes(Size::of(area));
            let mut chart =
                ChartBuilder::on(area).build_cartesian_2d(x.range.clone(), y.range.clone())?;
            self.draw_layers(&mut chart, [&x, &y])?;
            return Ok(String::new());
        }
        let area = self.draw_legend(area)?;
        let left = Y_TITLE + self.axes(Size::of(&area))[1].label_width().max(Y_LABELS);
        let right = self.map.map_or(RIGHT, |(map, _)| map.bar_width());
        let above = if self.map.is_some() { ABOVE + heat::TITLE } else { ABOVE };
        let room = Size::of(&area).less(left + right, above + BELOW);
        // A map keeps its proportions, and what room it does not need goes to the margins.
        let size = self.map.map_or(room, |(map, _)| {
            let [width, height] = map.ranges().each_ref().map(length);
            let scale = (room.width / width).min(room.height / height);
            Size { width: scale * width, height: scale * height }
        });
        let spare = room.less(size.width, size.height);

        let [x, y] = self.axes(size);
        let mut chart = ChartBuilder::on(&area)
            .margin_left(fine(spare.width / 2.0))
            .margin_right(fine(spare.width / 2.0 + right))
            .margin_top(fine(spare.height / 2.0 + above))
            .margin_bottom(fine(spare.height / 2.0 + 2.0))
            .y_label_area_size(fine(left))
            .x_label_area_size(fine(BELOW - 2.0))
            .build_cartesian_2d(x.range.clone(), y.range.clone())?;
        let images = self.map.map_or(Ok(String::new()), |(map, quantity)| {
            map.draw(&mut chart, [&x, &y], &area, quantity)
        })?;
        self.draw_mesh(&mut chart, [&x, &y], size)?;
        self.draw_layers(&mut chart, [&x, &y])?;
        Ok(images)
    }

    fn draw_mesh(&self, chart: &mut Chart, [x, y]: [&ChartAxis; 2], size: Size) -> Drawn {
        let grid = Colour::Grey.rgb().mix(if self.map.is_some() { 0.0 } else { 0.25 });
        chart
            .configure_mesh()
            .x_desc(self.labels[0])
            .y_desc(self.labels[1])
            .x_labels(x.labels(size.width, x.label_width() + 2.0 * CHARACTER))
            .y_labels(y.labels(size.height, LABEL_HEIGHT))
            .x_label_formatter(&|&tick| x.label(tick))
            .y_label_formatter(&|&tick| y.label(tick))
            .label_style(font())
            .max_light_lines(0)
            .bold_line_style(grid.stroke_width(fine(0.6)))
            .axis_style(axis_style())
            .set_all_tick_mark_size(fine(TICK))
            .draw()?;
        let (x, y) = (&x.range, &y.range);
        let far_sides = [(x.start, y.end), (x.end, y.end), (x.end, y.start)];
        chart.draw_series(LineSeries::new(far_sides, axis_style())).map(drop)
    }

    fn draw_layers(&self, chart: &mut Chart, axes: [&ChartAxis; 2]) -> Drawn {
        for (style, series) in &self.layers {
            for run in in_view(series, axes) {
                match style.line.map(LineStyle::dashes) {
                    None => {}
                    Some(None) => {
                        chart.draw_series(LineSeries::new(thinned(&run, axes), style.stroke()))?;
                    }
                    Some(Some((dash, gap))) => {
                        let points = thinned(&run, axes);
                        chart.draw_series(DashedLineSeries::new(
                            points,
                            dash,
                            gap,
                            style.stroke(),
                        ))?;
                    }
                }
                if style.mark.is_some() {
                    let symbol = |at, _, _| style.symbol(at, 0);
                    chart.draw_series(PointSeries::of_element(run, 0, style.stroke(), &symbol))?;
                }
            }
        }
        Ok(())
    }

    /// Draws the legend in columns above the chart, clear of the data, and returns the area below.
    /// plotters keeps a legend inside its chart, so each column is that of an empty chart.
    fn draw_legend<'a>(&self, area: &Sheet<'a>) -> Drawn<Sheet<'a>> {
        let styles = self.layers.iter().map(|(style, _)| style);
        let styles: Vec<&Style> = styles.filter(|style| !style.label.is_empty()).collect();
        let width = |column: &[&Style]| {
            let widest = column.iter().map(|style| style.label.chars().count()).max();
            LEGEND_SYMBOL + CHARACTER * widest.unwrap_or(0) as f64 + LEGEND_GAP
        };
        let fits = |&rows: &usize| {
            LEGEND_INDENT + styles.chunks(rows).map(width).sum::<f64>() <= WIDTH + RIGHT
        };
        let rows = (1..styles.len()).find(fits).unwrap_or(styles.len()).min(MOST_LEGEND_ROWS);
        if rows == 0 {
            return Ok(area.clone());
        }
        let (strip, below) = area.split_vertically(fine(LEGEND_ROW * rows as f64 + 4.0));
        let mut left = LEGEND_INDENT;
        for column in styles.chunks(rows) {
            let mut chart = ChartBuilder::on(&strip).build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
            for &style in column {
                let reach = fine(12.0) as i32;
                chart
                    .draw_series(LineSeries::new([], style.stroke()))?
                    .label(&style.label)
                    .legend(move |(x, y)| style.symbol((x + reach, y), reach));
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::Coordinate(fine(left) as i32, fine(6.0) as i32))
                .margin(0)
                .legend_area_size(fine(LEGEND_SYMBOL))
                .label_font(font())
                .draw()?;
            left += width(column);
        }
        Ok(below)
    }
}

/// A line without the points that add nothing to its picture, which an outline may have by the million.
fn thinned(run: &[(f64, f64)], [x, y]: [&ChartAxis; 2]) -> Vec<(f64, f64)> {
    let mut points = run.to_vec();
    points.dedup_by(|next, last| {
        (next.0 - last.0).abs() < INVISIBLE * length(&x.range)
            && (next.1 - last.1).abs() < INVISIBLE * length(&y.range)
    });
    points
}
