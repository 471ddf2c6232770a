//! Removes spurious poles: those that a zero all but cancels, known as Froissart doublets.
//!
//! A pole is suspect if its term is negligible on every sample. So may true poles be, deep in a
//! cluster, and the rest may depend on them. Hence each removal is tried, and kept only if the error
//! allows. The pole is divided out of the denominator: solving for new weights would make new doublets.

use super::barycentric::Barycentric;
use super::method::Method;
use super::samples::{Samples, error_of};
use crate::numeric::{arg_largest, largest, modulus};
use crate::{Complex64, Result};

/// The poles whose terms stay below `negligible` on the samples, the least first.
fn suspects(forms: &[Barycentric], samples: &Samples, negligible: f64) -> Result<Vec<Complex64>> {
    let largest_term = |pole: Complex64| {
        let squares = samples.points.iter().map(|z| (z - pole).norm_sqr());
        let distance = squares.fold(f64::INFINITY, f64::min).sqrt();
        let residue = largest(forms.iter().map(|form| modulus(form.residue(pole))));
        if residue == 0.0 { 0.0 } else { residue / distance }
    };
    let poles = forms[0].poles(Method::Fast)?.into_iter();
    let mut found: Vec<_> = poles
        .map(|pole| (largest_term(pole), pole))
        .filter(|(term, _)| *term < negligible)
        .collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(found.into_iter().map(|(_, pole)| pole).collect())
}

/// `form` without these poles and the support point nearest to each. Its other poles stay where they are.
fn without(form: &Barycentric, poles: &[Complex64], is_real: bool) -> Barycentric {
    let mut fewer = form.clone();
    for pole in poles {
        let nearness = fewer.support.iter().map(|s| -(s - pole).norm_sqr());
        let (nearest, _) = arg_largest(nearness).unwrap_or_default();
        let gone = fewer.support.remove(nearest);
        fewer.values.remove(nearest);
        fewer.weights.remove(nearest);
        for (weight, s) in fewer.weights.iter_mut().zip(&fewer.support) {
            *weight *= (s - gone) / (s - pole);
        }
    }
    let weights = fewer.weights.iter().map(|&w| if is_real { w.re.into() } else { w });
    fewer.set_weights(weights.collect());
    fewer
}

/// The `forms` of all entries without as many poles that are `negligible` as leaves their error `allowed`.
pub(super) fn cleaned(
    mut forms: Vec<Barycentric>,
    entries: &[Samples],
    negligible: f64,
    allowed: f64,
) -> Result<Vec<Barycentric>> {
    let is_real = entries.iter().all(|entry| entry.is_real);
    let if_allowed = |forms: &[Barycentric], poles: &[Complex64]| {
        let fewer: Vec<_> = forms.iter().map(|form| without(form, poles, is_real)).collect();
        (error_of(&fewer, entries) <= allowed).then_some(fewer)
    };
    loop {
        let degree = forms[0].degree();
        let suspects = suspects(&forms, &entries[0], negligible)?;
        // Doublets close together may only go together, so all are tried at once before each is alone.
        if !suspects.is_empty()
            && let Some(fewer) = if_allowed(&forms, &suspects)
        {
            forms = fewer;
            continue;
        }
        for pole in suspects {
            let poles = match pole.im {
                _ if !is_real => vec![pole],
                0.0 => vec![pole],
                0.0.. => vec![pole, pole.conj()],
                _ => continue,
            };
            forms = if_allowed(&forms, &poles).unwrap_or(forms);
        }
        if forms[0].degree() == degree {
            return Ok(forms);
        }
    }
}
