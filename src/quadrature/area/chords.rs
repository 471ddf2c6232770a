//! The integral over a patch by nested quadrature: along upright chords, and then across them.
//!
//! It evaluates the integrand only in the domain. A kink or a jump along a curve is one point of each
//! chord, where the chord is cut, so it costs little. The integral of a chord is in turn smooth in x,
//! but where a curve meets the boundary, turns or ends, and the line across is cut there.

use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::line::Line;
use super::panel::SAMPLES;
use super::patch::{Patch, Trapezoid};
use super::tracking::Tracker;
use crate::Complex64;
use crate::formula::Smoothness;
use crate::numeric::interval::{Interval, Rectangle};
use crate::quadrature::survey::{Breakpoint, Detector, Scan};

/// Chords that are integrated together, so that their samples make one batch.
const CHORDS_PER_BATCH: usize = 256;
/// The share of the allowed error that is left to the chords. Their errors are noise to the line across.
const CHORD_SHARE: f64 = 1.0 / 16.0;
/// The widest first panel for a closure, as a share of the domain's width. Its samples are then 1.2%
/// of that width apart at most.
const OPAQUE_PANEL: f64 = 0.126;
/// The most by which a steep boundary may magnify the rounding of a chord's end, relative to the chord.
const MAX_BLUR: f64 = 1e-5;
/// The most uncertainty, in roundings, of a cut across. A curve that is tangent to the boundary meets it
/// anywhere within 1e-8, but that makes no noise in the chords, and halving finds the place.
const SHARP: f64 = 8.0;
/// The panels across that the chords' allowances leave room for at least.
const MANY_PANELS: usize = 256;

/// A chord to integrate.
struct Request<'t> {
    trapezoid: &'t Trapezoid<'t>,
    x: f64,
    allowance: Allowance,
}

struct Chord {
    x: f64,
    allowance: Allowance,
    line: Line,
    /// The rounding error of the integrand along it.
    noise: f64,
    /// A bound on the integral over the parts of it that could not be searched.
    unsearched: f64,
}

pub(super) struct Chords<'w, 'a, 'f> {
    context: &'w mut Context<'a, 'f>,
    tracker: &'w mut Tracker,
    /// The nonlinearities of this patch.
    detectors: Vec<Detector<'a>>,
    /// The widest first panel.
    widest: f64,
}

impl<'w, 'a, 'f> Chords<'w, 'a, 'f> {
    pub fn integrate(
        context: &'w mut Context<'a, 'f>,
        tracker: &'w mut Tracker,
        patch: &Patch,
        allowance: Allowance,
    ) -> LocalEstimate {
        let mut detectors = context.survey.detectors.clone();
        detectors.retain(|detector| detector.smoothness(patch.extent) != Smoothness::Smooth);
        let widest = if context.integrand.is_opaque() {
            OPAQUE_PANEL * context.region.diameter
        } else {
            f64::INFINITY
        };
        let trapezoids = patch.trapezoids(context.rounding());
        Self { context, tracker, detectors, widest }.across(&trapezoids, allowance)
    }

    fn across(&mut self, trapezoids: &[Trapezoid], allowance: Allowance) -> LocalEstimate {
        let mut lines: Vec<Line> =
            trapezoids.iter().map(|trapezoid| self.line_across(trapezoid)).collect();
        let width: f64 = trapezoids.iter().map(|trapezoid| trapezoid.range.width()).sum();
        let mut allowed = allowance.absolute;
        loop {
            let panels = lines.iter().map(Line::panel_count).sum::<usize>().max(MANY_PANELS);
            let mut requests = vec![];
            for (line, trapezoid) in lines.iter().zip(trapezoids) {
                for subinterval in &line.wanted {
                    // The chords of a narrow panel count for little, and may be rough.
                    let weight = width.min(subinterval.range.width() * panels as f64);
                    let allowance = Allowance {
                        relative: CHORD_SHARE * allowance.relative,
                        absolute: CHORD_SHARE * allowed / weight,
                    };
                    requests.extend(subinterval.positions().map(|x| Request {
                        trapezoid,
                        x,
                        allowance,
                    }));
                }
            }
            if requests.is_empty() {
                return LocalEstimate::sum(lines.iter_mut().map(Line::total));
            }
            let samples: Vec<_> =
                requests.chunks(CHORDS_PER_BATCH).flat_map(|batch| self.along(batch)).collect();
            lines.iter_mut().fold(&samples[..], |rest, line| line.absorb(rest));
            if let Some(failure) = lines.iter().find_map(Line::failure) {
                return failure;
            }

            allowed = allowance.of(lines.iter().map(Line::size).sum());
            let of_line = Allowance {
                relative: allowance.relative / 2.0,
                absolute: allowed / (2 * lines.len()) as f64,
            };
            for line in &mut lines {
                line.compare_neighbours();
                if !self.context.is_exhausted() {
                    line.refine(of_line);
                }
            }
        }
    }

    /// The line across a trapezoid, cut where the survey has a feature or a feature meets the boundary.
    fn line_across(&self, trapezoid: &Trapezoid) -> Line {
        let Trapezoid { range, floor, ceiling } = *trapezoid;
        let rounding = self.context.rounding();
        let heights = floor.extent().im.hull(ceiling.extent().im) + Interval::within(rounding);
        let mut cuts = vec![];
        for feature in
            self.context.survey.features.iter().filter(|feature| feature.extent.im.meets(heights))
        {
            match feature.extent.re {
                blurred if feature.is_point => cuts.push(Breakpoint::amid(blurred)),
                bounds => {
                    cuts.extend([bounds.low, bounds.middle(), bounds.high].map(Breakpoint::exact))
                }
            }
        }
        for arc in [floor, ceiling] {
            let in_x = |cut: Breakpoint| {
                let (point, tangent) = arc.at(cut.at);
                Breakpoint {
                    at: point.re,
                    uncertainty: (cut.uncertainty * tangent.re.abs()).min(SHARP * rounding),
                }
            };
            let scan = Scan::along(&self.detectors, arc.parameters, |t| arc.at(t).0);
            cuts.extend(scan.cuts.into_iter().map(in_x));
        }
        Line::new([range.low, range.high].map(Breakpoint::exact), cuts, rounding, self.widest)
    }

    fn chord(&self, &Request { trapezoid, x, allowance }: &Request) -> Chord {
        let rounding = self.context.rounding();
        let frame = self.context.region.frame;
        let [(bottom, lower_slope), (top, upper_slope)] =
            [trapezoid.floor, trapezoid.ceiling].map(|arc| arc.above(x));
        let range = Interval::new(bottom, top.max(bottom));
        let end = |at: f64, slope: f64| Breakpoint {
            at,
            uncertainty: (rounding * slope.abs()).min(MAX_BLUR * range.width()),
        };
        let ends = [end(range.low, lower_slope), end(range.high, upper_slope)];

        let Scan { mut cuts, unsearched } =
            Scan::along(&self.detectors, range, |y| Complex64::new(x, y));
        cuts.extend(self.tracker.cuts(x, range));
        let bound = |cell: &Rectangle| {
            self.context.integrand.variation(frame, *cell).unwrap_or(f64::INFINITY) * cell.width()
        };
        Chord {
            x,
            allowance,
            line: Line::new(ends, cuts, rounding, self.widest),
            noise: self.context.integrand.noise_on(frame, Rectangle { re: x.into(), im: range }),
            unsearched: unsearched.iter().map(bound).sum(),
        }
    }

    /// The integrals of the chords that are asked for.
    fn along(&mut self, requests: &[Request]) -> Vec<LocalEstimate> {
        let mut chords: Vec<_> = requests.iter().map(|request| self.chord(request)).collect();
        let mut busy: Vec<&mut Chord> = chords.iter_mut().collect();
        while !busy.is_empty() {
            let points = busy.iter().flat_map(|chord| {
                let heights =
                    chord.line.wanted.iter().flat_map(|subinterval| subinterval.positions());
                heights.map(|y| Complex64::new(chord.x, y))
            });
            let points: Vec<_> = points.collect();
            let values = self.context.evaluate(&points);
            let mut sampled = points.into_iter().zip(values);
            for chord in &mut busy {
                let samples = self.samples(chord, &mut sampled);
                chord.line.absorb(&samples);
                if !self.context.is_overdrawn() {
                    chord.line.refine(chord.allowance);
                }
            }
            busy.retain(|chord| !chord.line.wanted.is_empty());
        }
        let total = |mut chord: Chord| {
            if self.context.integrand.is_opaque() {
                self.tracker.note(chord.x, chord.line.spots(), self.widest);
            }
            let total = chord.line.total();
            LocalEstimate { error: total.error + chord.unsearched, ..total }
        };
        chords.into_iter().map(total).collect()
    }

    /// The samples that a `chord` wanted, from the next points and values of `sampled`.
    fn samples(
        &self,
        chord: &Chord,
        sampled: &mut impl Iterator<Item = (Complex64, Complex64)>,
    ) -> Vec<LocalEstimate> {
        let own = sampled.take(chord.line.wanted.len() * SAMPLES);
        let mut samples: Vec<_> =
            own.map(|(u, value)| LocalEstimate::of_point(u, value, chord.noise)).collect();
        let noise_at = |sample: &LocalEstimate| {
            self.context.integrand.noise_at(self.context.region.frame, sample.place)
        };
        for (subinterval, samples) in chord.line.wanted.iter().zip(samples.chunks_mut(SAMPLES)) {
            // An enclosure tells noise from a faint wave.
            if subinterval.stalls > 0 {
                let noise = noise_at(&samples[SAMPLES / 2]);
                samples
                    .iter_mut()
                    .filter(|_| noise.is_finite())
                    .for_each(|sample| sample.error = sample.error.max(noise));
            }
            // Beside a removable singularity, the formula may have lost all its digits.
            for (is_cut, j) in subinterval.at_cuts().into_iter().zip([0, SAMPLES - 1]) {
                if is_cut && samples[j].fault.is_none() && !self.detectors.is_empty() {
                    samples[j].error = noise_at(&samples[j]);
                }
            }
        }
        samples
    }
}
