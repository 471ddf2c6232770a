//! Poles at the samples, and real poles between them.

use super::barycentric::Barycentric;
use super::method::Method;
use super::samples::Samples;
use crate::numeric::{largest, modulus};
use crate::{Complex64, Result};

/// A few samples that are this many times larger than all others may lie on poles. Fitting them would leave the
/// others half their digits at most.
const TOWERING: f64 = 1e8;
/// Two fits have the same pole if its places differ by less than this share of the gap that it is in, and its
/// residues by less than this share of one.
const SAME_POLE: f64 = 3e-3;

/// The size above which a sample may lie on a pole, if any does.
pub(super) fn size_of_suspects(sizes: &[f64]) -> Option<f64> {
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

/// A pole between two neighbouring real samples.
#[derive(Clone, Copy)]
pub(super) struct RealPole {
    pub place: f64,
    /// The distance of those samples.
    gap: f64,
    /// The largest of any entry.
    residue: f64,
}

impl RealPole {
    /// Those of some `forms` whose term is not `negligible` across their gap.
    pub fn all(forms: &[Barycentric], entries: &[Samples], negligible: f64) -> Result<Vec<Self>> {
        let Some(form) = forms.first().filter(|_| entries.iter().all(|entry| entry.is_real)) else {
            return Ok(vec![]);
        };
        let between = |pole: &Complex64| {
            let xs = || entries[0].points.iter().map(|z| z.re);
            let below = xs().filter(|&x| x <= pole.re).reduce(f64::max)?;
            let above = xs().filter(|&x| x > pole.re).reduce(f64::min)?;
            let residue = largest(forms.iter().map(|form| modulus(form.residue(*pole))));
            Some(Self { place: pole.re, gap: above - below, residue })
        };
        let poles = form.poles(Method::Fast)?;
        let real = poles.iter().filter(|pole| pole.im == 0.0).filter_map(between);
        Ok(real.filter(|pole| pole.residue > negligible * pole.gap).collect())
    }

    /// Whether another fit has it too. A pole that the data call for stays where it is, and any other wanders.
    pub fn is_among(&self, others: &[Self]) -> bool {
        others.iter().any(|other| {
            (other.place - self.place).abs() <= SAME_POLE * self.gap
                && (other.residue - self.residue).abs() <= SAME_POLE * self.residue
        })
    }
}
