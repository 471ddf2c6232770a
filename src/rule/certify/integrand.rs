//! From a bound for every analytic f to a proved disk around the integral of one formula.
//!
//! The formula is proved analytic on rectangles that cover the closed domain. Its modulus is then largest on
//! the boundary, where rectangles bound it.

use super::curve::{EnclosedStretch, halves};
use super::sides::{Winding, windings};
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::place;
use crate::{Complex64, Formula, Result, interrupt};

/// The boundary is covered by rectangles no wider than this share of the domain.
const COARSEST: f64 = 1.0 / 64.0;
/// A rectangle is halved at most so often, and at most so many are looked at.
const MAX_DEPTH: usize = 90;
const MAX_RECTANGLES: usize = 100_000;

/// A proof that the integral is within `radius` of `value`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProvedIntegral {
    /// The rule's sum.
    pub value: Complex64,
    /// The certificate's bound times max|f|, and the rounding of the sum.
    pub radius: f64,
}

/// A part of the boundary, and a rectangle around it.
#[derive(Clone, Copy)]
struct CoveredPart<'a> {
    stretch: &'a EnclosedStretch,
    range: Interval,
    cover: Rectangle,
}

impl<'a> CoveredPart<'a> {
    fn new(stretch: &'a EnclosedStretch, range: Interval) -> Self {
        Self { stretch, range, cover: stretch.at(range) }
    }

    fn halves(&self) -> Option<[Self; 2]> {
        Some(halves(self.range)?.map(|half| Self::new(self.stretch, half)))
    }
}

/// A formula on a domain whose points are offsets from the `origin`.
pub(super) struct EnclosedIntegrand<'a> {
    pub formula: &'a Formula,
    pub stretches: &'a [EnclosedStretch],
    pub origin: Complex64,
    /// About the domain's width.
    pub size: f64,
}

impl EnclosedIntegrand<'_> {
    /// Proves that it is analytic on the closed domain, and returns a bound on its modulus there.
    pub fn largest(&self) -> Result<f64> {
        self.formula.check_provable()?;
        ensure!(
            self.formula.is_in_z_alone(),
            Invalid,
            "the integrand must be an analytic formula in z, without x, y, conj, re, im, abs or the like; a certificate says nothing of others"
        );
        let (parts, largest) = self.on_boundary()?;
        self.check_inside(parts)?;
        Ok(largest)
    }

    /// The disk around the sum, for a rule whose error is at most `error`.
    pub fn proved(
        &self,
        nodes: &[Complex64],
        weights: &[Complex64],
        error: Interval,
    ) -> Result<ProvedIntegral> {
        let terms =
            nodes.iter().zip(weights).map(|(&z, &weight)| self.formula.enclose(z.into()) * weight);
        let sum = terms.fold(Rectangle::ZERO, |sum, term| sum + term);
        let value = sum.middle();
        let radius = ((sum - value).abs() + error).high;
        ensure!(
            sum.is_bounded() && radius.is_finite(),
            Limit as Overflow,
            "the integral overflows; scale the integrand"
        );
        Ok(ProvedIntegral { value, radius })
    }

    fn analytic_on(&self, cell: Rectangle) -> Option<Rectangle> {
        self.formula.continued_along(cell + self.origin)
    }

    fn singular(&self, cell: Rectangle) -> crate::Error {
        let z = cell.middle() + self.origin;
        error!(
            Invalid,
            at z,
            "the integrand cannot be proved analytic near {}; its poles and cuts must keep off the domain and its boundary",
            place(z)
        )
    }

    /// Parts that cover the boundary, and a bound on the modulus there.
    fn on_boundary(&self) -> Result<(Vec<CoveredPart<'_>>, f64)> {
        let mut pending: Vec<_> = self
            .stretches
            .iter()
            .map(|one| CoveredPart::new(one, EnclosedStretch::WHOLE))
            .collect();
        let (mut parts, mut largest) = (vec![], 0.0_f64);
        while let Some(part) = pending.pop() {
            interrupt::check()?;
            let is_small = part.cover.width() <= COARSEST * self.size;
            if let Some(values) = self.analytic_on(part.cover).filter(|_| is_small) {
                largest = largest.max(values.abs().high);
                parts.push(part);
            } else {
                let halves = part.halves().filter(|_| parts.len() < MAX_RECTANGLES);
                pending.extend(halves.ok_or_else(|| self.singular(part.cover))?);
            }
        }
        Ok((parts, largest))
    }

    /// Halves a rectangle around the boundary's `parts` until each is outside, or free of singularities.
    fn check_inside(&self, parts: Vec<CoveredPart>) -> Result<()> {
        let Some(whole) = parts.iter().map(|part| part.cover).reduce(Rectangle::hull) else {
            return Ok(());
        };
        let mut pending = vec![(whole, parts, 0)];
        let mut looks = 0;
        while let Some((cell, near, depth)) = pending.pop() {
            interrupt::check()?;
            looks += 1;
            if self.analytic_on(cell).is_some() {
                continue;
            }
            let was_near = !near.is_empty();
            let near = meeting(near, cell);
            // A cell that the boundary keeps out of is wholly on one side, and so are its halves.
            if was_near
                && near.is_empty()
                && windings(self.stretches, &[cell.middle().into()])? == [Winding::Turns(0)]
            {
                continue;
            }
            if depth == MAX_DEPTH || looks > MAX_RECTANGLES {
                return Err(self.singular(cell));
            }
            pending.extend(bisected(cell).map(|half| (half, near.clone(), depth + 1)));
        }
        Ok(())
    }
}

/// Those of the `parts` that may meet `cell`, cut down to about its size.
fn meeting(mut parts: Vec<CoveredPart>, cell: Rectangle) -> Vec<CoveredPart> {
    let mut near = vec![];
    while let Some(part) = parts.pop() {
        if part.cover.meets(cell) {
            match part.halves().filter(|_| part.cover.width() > cell.width()) {
                Some(halves) => parts.extend(halves),
                None => near.push(part),
            }
        }
    }
    near
}

fn bisected(cell: Rectangle) -> [Rectangle; 2] {
    let halves = |side: Interval| {
        [Interval::new(side.low, side.middle()), Interval::new(side.middle(), side.high)]
    };
    match cell.re.width() > cell.im.width() {
        true => halves(cell.re).map(|re| Rectangle { re, ..cell }),
        false => halves(cell.im).map(|im| Rectangle { im, ..cell }),
    }
}
