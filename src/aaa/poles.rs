//! Poles at the samples, and poles between real samples.

use super::barycentric::Barycentric;
use super::method::Method;
use super::samples::Samples;
use crate::numeric::{largest, modulus};
use crate::{Complex64, Result};
use std::ops::Range;

/// A few samples that are this many times larger than all others may lie on poles. Fitting them would leave the
/// others half their digits at most.
const TOWERING: f64 = 1e8;
/// Two fits have the same pole if its places differ by less than this share of the gap that it is in, and its
/// strengths by less than this share of one.
const SAME_POLE: f64 = 3e-3;
/// With more doubt than this, a pole may only serve to fit the one sample that it is next to.
const EVIDENT: f64 = 0.01;
/// With less doubt than this, a pole is far more than the trace of a kink that few samples see.
const PLAIN: f64 = 1e-6;
/// A fit with up to this multiple of the rounding as its error has doublets by nature, which the clean-up removes.
const NEAR_ROUNDING: f64 = 100.0;
/// A spike passes the samples on either side by more than the data change nearby, and by this multiple of the error.
const SPIKE: f64 = 4.0;

/// The size above which a sample may lie on a pole, if any does. Such samples stand alone, unlike those of a steep peak.
pub(super) fn size_of_suspects(points: &[Complex64], sizes: &[f64]) -> Option<f64> {
    let ordinary = size_below_a_leap(sizes)?;
    let stands_alone = |k: usize| {
        let distance = |j: &usize| modulus(points[*j] - points[k]);
        let others = (0..points.len()).filter(|j| distance(j) > 0.0);
        others
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .is_some_and(|j| sizes[j] <= ordinary)
    };
    (0..points.len()).filter(|&k| sizes[k] > ordinary).all(stands_alone).then_some(ordinary)
}

/// The least of the larger half of the `sizes` over which the next one towers.
fn size_below_a_leap(sizes: &[f64]) -> Option<f64> {
    let most = largest(sizes.iter().copied());
    if sizes.iter().filter(|&&size| size * TOWERING > most).count() > sizes.len() / 2 {
        return None;
    }
    let mut sizes = sizes.to_vec();
    sizes.sort_by(f64::total_cmp);
    let upper_half = &sizes[sizes.len().saturating_sub(1) / 2..];
    upper_half
        .windows(2)
        .find(|pair| pair[0] > 0.0 && pair[1] > TOWERING * pair[0])
        .map(|pair| pair[0])
}

/// A pole between two neighbouring real samples, or one that makes a spike there: a pair near the axis, or a pole just beyond the last sample.
#[derive(Clone, Copy)]
pub(super) struct GapPole {
    pub place: f64,
    /// The rank of the sample to its left.
    pub gap: usize,
    /// The distance of the two samples.
    width: f64,
    /// The largest residue of any entry. Those of poles that nearly coincide mean nothing, so for them it is the
    /// residue that would lift the function as much.
    strength: f64,
    /// The fit's error, as a share of its term at the distance of a whole gap.
    pub doubt: f64,
}

impl GapPole {
    /// Whether another fit has it too. A pole that the data call for stays where it is, and any other wanders.
    pub fn is_among(&self, others: &[Self]) -> bool {
        self.is_within(SAME_POLE, others)
    }

    /// The same for fits whose errors are no smaller than the noise of the data. They must agree to half the digits that
    /// those errors leave, since among many fits two may come near each other by chance.
    pub fn is_closely_among(&self, others: &[Self]) -> bool {
        self.doubt <= PLAIN && self.is_within(self.doubt.sqrt(), others)
    }

    fn is_within(&self, share: f64, others: &[Self]) -> bool {
        let is_same = |other: &Self| {
            (other.place - self.place).abs() <= share * self.width
                && (other.strength - self.strength).abs() <= share * self.strength
        };
        self.doubt <= EVIDENT && others.iter().any(is_same)
    }
}

/// Real samples in their order along the axis.
pub(super) struct RealAxis<'a> {
    entries: &'a [Samples],
    /// The samples by their rank.
    pub order: Vec<usize>,
}

impl<'a> RealAxis<'a> {
    /// The axis of these `entries`, if they are real.
    pub fn of(entries: &'a [Samples]) -> Option<Self> {
        let points = &entries[0].points;
        entries.iter().all(|entry| entry.is_real).then(|| {
            let mut order: Vec<usize> = (0..points.len()).collect();
            order.sort_by(|&a, &b| points[a].re.total_cmp(&points[b].re));
            Self { entries, order }
        })
    }

    /// The poles of some `forms` with this `error` on the samples. A real one counts unless its term is `negligible`
    /// on every sample, and the error nearly so.
    pub fn poles(
        &self,
        forms: &[Barycentric],
        error: f64,
        negligible: f64,
    ) -> Result<Vec<GapPole>> {
        let Some(form) = forms.first() else { return Ok(vec![]) };
        let located = |pole: Complex64| Some((pole, self.gap_at(pole.re)?));
        let mut near: Vec<_> = form.poles(Method::Fast)?.into_iter().filter_map(located).collect();
        near.retain(|&(pole, gap)| pole.im.abs() < self.width(gap));
        let is_at_rounding = error <= NEAR_ROUNDING * negligible;
        let counted = |&(pole, gap): &(Complex64, usize)| {
            let width = self.width(gap);
            let residue = largest(forms.iter().map(|form| modulus(form.residue(pole))));
            let counts = match pole.im {
                0.0 if self.is_in(gap, pole.re) => {
                    !is_at_rounding
                        || residue
                            >= negligible
                                * (pole.re - self.point(gap)).min(self.point(gap + 1) - pole.re)
                }
                0.0.. => self.has_spike(forms, pole, gap, error.max(negligible)),
                _ => false,
            };
            let is_beside = |(other, _): &&(Complex64, usize)| modulus(other - pole) < width / 16.0;
            let is_alone = pole.im == 0.0 && near.iter().filter(is_beside).count() == 1;
            let strength = if is_alone { residue } else { self.lift(forms, pole.re, gap) };
            let doubt = error.max(negligible) * width / strength;
            counts.then_some(GapPole { place: pole.re, gap, width, strength, doubt })
        };
        Ok(near.iter().filter_map(counted).collect())
    }

    /// The samples around a `gap`, as many as `reach` on each side.
    pub fn window(&self, gap: usize, reach: usize) -> Vec<Samples> {
        let chosen = &self.order[self.around(gap, reach)];
        self.entries.iter().map(|entry| entry.subset(chosen)).collect()
    }

    fn around(&self, gap: usize, reach: usize) -> Range<usize> {
        (gap + 1).saturating_sub(reach)..self.order.len().min(gap + 1 + reach)
    }

    fn point(&self, rank: usize) -> f64 {
        self.entries[0].points[self.order[rank]].re
    }

    fn width(&self, gap: usize) -> f64 {
        self.point(gap + 1) - self.point(gap)
    }

    /// The gap that has `x`, or the outermost one if it is within that one's width.
    fn gap_at(&self, x: f64) -> Option<usize> {
        let to_the_left = self.order.partition_point(|&k| self.entries[0].points[k].re <= x);
        let gap = to_the_left.saturating_sub(1).min(self.order.len().checked_sub(2)?);
        let width = self.width(gap);
        (self.point(gap) - width..self.point(gap + 1) + width).contains(&x).then_some(gap)
    }

    fn is_in(&self, gap: usize, x: f64) -> bool {
        (self.point(gap)..self.point(gap + 1)).contains(&x)
    }

    /// The least and the greatest value of an `entry` around a `gap`.
    fn range(&self, entry: &Samples, gap: usize, reach: usize) -> (f64, f64) {
        let values = self.order[self.around(gap, reach)].iter().map(|&k| entry.values[k].re);
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    }

    fn has_spike(&self, forms: &[Barycentric], pole: Complex64, gap: usize, error: f64) -> bool {
        // The term of a conjugate pair is extreme between these places, and nearly so at one of them.
        let places = if self.is_in(gap, pole.re) {
            [-1.0, 0.0, 1.0]
                .map(|side| (pole.re + side * pole.im).clamp(self.point(gap), self.point(gap + 1)))
        } else {
            [0.25, 0.5, 0.75].map(|share| self.point(gap) + share * self.width(gap))
        };
        forms.iter().zip(self.entries).any(|(form, entry)| {
            let [(low, high), (least, most)] = [1, 2].map(|reach| self.range(entry, gap, reach));
            let slack = most - least + SPIKE * error;
            places
                .iter()
                .any(|&x| !(low - slack..=high + slack).contains(&form.evaluate(x.into()).re))
        })
    }

    /// How far the `forms` are from the data a little above a `place`, times that height.
    fn lift(&self, forms: &[Barycentric], place: f64, gap: usize) -> f64 {
        let height = self.width(gap) / 8.0;
        let of_entry = |(form, entry): (&Barycentric, &Samples)| {
            let (low, high) = self.range(entry, gap, 1);
            modulus(form.evaluate(Complex64::new(place, height)) - (low + high) / 2.0)
        };
        height * largest(forms.iter().zip(self.entries).map(of_entry))
    }
}
