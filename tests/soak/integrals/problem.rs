//! An integral whose value is known, and the verdict on an answer to it.

use super::shape::Shape;
use crate::tally::Outcome;
use aaa_cubature::{Complex64, Estimate, Formula};
use std::sync::LazyLock;

/// The manual's share of ∬|f| under which a value nearly vanishes.
const NEARLY_ZERO: f64 = 1e-4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Reference {
    pub value: f64,
    /// A bound on its own error.
    pub slack: f64,
    /// ∬|f|, or a little more.
    pub size: f64,
}

pub struct Problem {
    pub shape: Shape,
    /// The integrand, in which each of the `numbers` stands as `$name`.
    pub template: String,
    pub numbers: Vec<(&'static str, f64)>,
    pub exact: Reference,
    /// The width of its narrowest feature, as a share of the shape's size.
    pub narrowest: f64,
    /// Whether it is a function of the distance from the point (`$a`, `$b`).
    pub is_radial: bool,
}

impl Problem {
    /// The integrand with its numbers written out, so that they are read back to the last bit.
    pub fn written_out(&self) -> String {
        let put_in = |text: String, (name, value): &(&str, f64)| {
            text.replace(&format!("${name}"), &format!("({value:?})"))
        };
        self.numbers.iter().fold(self.template.clone(), put_in)
    }

    /// The integrand with names for its numbers, and their values.
    pub fn with_names(&self) -> (String, Vec<(&str, Complex64)>) {
        let values = self.numbers.iter().map(|&(name, value)| (name, value.into()));
        (self.template.replace('$', ""), values.collect())
    }

    /// The centre of one that is radial, and the same function about the origin.
    pub fn about_origin(&self) -> (Complex64, Formula) {
        let (text, mut numbers) = self.with_names();
        let mut take =
            |name| std::mem::take(&mut numbers.iter_mut().find(|one| one.0 == name).unwrap().1).re;
        let center = Complex64::new(take("a"), take("b"));
        (center, Formula::with_constants(&text, &numbers).unwrap())
    }

    pub fn formula(&self) -> Formula {
        self.written_out().parse().unwrap()
    }

    /// The sum with an `other` integrand on the same shape, times a `factor`.
    pub fn plus(mut self, other: &Self, factor: f64) -> Self {
        self.template = format!("({}) + {factor:?}*({})", self.template, other.written_out());
        self.exact.value += factor * other.exact.value;
        self.exact.slack += factor * other.exact.slack;
        self.exact.size += factor * other.exact.size;
        Self { narrowest: self.narrowest.min(other.narrowest), is_radial: false, ..self }
    }

    /// The same feature on a constant background, whose integral is `times` its own.
    pub fn on_background(mut self, times: f64) -> Self {
        let area = self.shape.area();
        let level = times * self.exact.size.max(1e-30 * area) / area;
        self.template = format!("$L + ({})", self.template);
        self.numbers.push(("L", level));
        self.exact.value += level * area;
        self.exact.size += level * area;
        self
    }
}

impl Reference {
    /// An answer is wrong if its indicator does not cover its error, or if it has converged and misses the `tolerance`.
    pub fn verdict(self, estimate: &Estimate, tolerance: f64) -> Outcome {
        let Self { value, slack, size } = self;
        let indicator = estimate.error_indicator;
        let rounding = slack + 16.0 * f64::EPSILON * size + f64::MIN_POSITIVE;
        let error = (estimate.value - value).norm();
        let nearly_vanishes = value.abs() <= (NEARLY_ZERO * size).max(indicator);
        let is_accurate =
            error <= tolerance * if nearly_vanishes { size } else { value.abs() } + rounding;
        let is_covered = error <= indicator + rounding;
        match (is_covered, estimate.converged, is_accurate) {
            (true, true, true) => Outcome::Right,
            (true, false, true) => Outcome::FalseAlarm,
            (true, false, false) => Outcome::SaidSo,
            _ => Outcome::Wrong,
        }
    }

    /// ∫ f over the `stops`, between which f is smooth. The Gauss panels shrink towards each stop, where f may be singular.
    pub fn graded(stops: &mut [f64], f: impl Fn(f64) -> f64) -> Self {
        const EVEN_PANELS: usize = 32;
        const LEVELS: i32 = 50;
        static GAUSS: LazyLock<gauss_quad::GaussLegendre> =
            LazyLock::new(|| gauss_quad::GaussLegendre::new(20.try_into().unwrap()));
        let shrinking = (0..LEVELS).rev().map(|level| 0.5_f64.powi(level));
        let ends: Vec<f64> =
            [0.0].into_iter().chain(shrinking).chain((2..=EVEN_PANELS).map(|k| k as f64)).collect();
        stops.sort_by(f64::total_cmp);
        let mut sum = Self::default();
        for (from, to) in stops.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])])
        {
            let unit = (to - from) / (2 * EVEN_PANELS) as f64;
            for panel in ends.windows(2).filter(|_| unit != 0.0) {
                let part = GAUSS.integrate(panel[0], panel[1], |t| f(from + unit * t)) * unit.abs();
                sum.value += part;
                sum.size += part.abs();
            }
        }
        Self { slack: 1e-14 * sum.size, ..sum }
    }
}
