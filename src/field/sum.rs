//! The one sum over the bodies of a model: by multipole series where they are far from a target, and each by itself where
//! they are near.
//!
//! Targets go through the tree in blocks of neighbours, so a body is made ready once for a whole block.

use super::body::Body;
use super::limit::{Approach, Limit};
use super::{Field, Kernel, far};
use crate::numeric::{ONE, ZERO, interrupt, modulus};
use crate::quadrature::multipole::{Disc, Multipole, SEPARATION};
use crate::quadrature::tree::{Contribution, by_distance};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// Targets that one thread takes at a time.
const BLOCK: usize = 1024;

/// Something that bodies add up to at a target.
pub(super) trait Quantity: Copy + Default + Send + Sync {
    type Target: Copy + Send + Sync;
    const NEEDS_SLOPES: bool;

    fn place(target: &Self::Target) -> Complex64;
    fn far(kernel: Kernel, multipole: &Multipole) -> impl Fn(Complex64) -> Self;
    fn near(body: &Body, targets: &[Self::Target]) -> Result<Vec<Self>>;
    fn add(&mut self, term: Self, factor: Complex64);
}

impl Quantity for Complex64 {
    type Target = Self;
    const NEEDS_SLOPES: bool = false;

    fn place(target: &Self) -> Self {
        *target
    }

    fn far(kernel: Kernel, multipole: &Multipole) -> impl Fn(Self) -> Self {
        far::value(kernel, multipole)
    }

    fn near(body: &Body, targets: &[Self]) -> Result<Vec<Self>> {
        body.values(targets)
    }

    fn add(&mut self, term: Self, factor: Self) {
        *self += term * factor;
    }
}

impl Quantity for Limit {
    type Target = Approach;
    const NEEDS_SLOPES: bool = true;

    fn place(approach: &Approach) -> Complex64 {
        approach.target
    }

    fn far(kernel: Kernel, multipole: &Multipole) -> impl Fn(Complex64) -> Self {
        let slopes = far::slopes(kernel, multipole);
        move |target| slopes(target).into()
    }

    fn near(body: &Body, approaches: &[Approach]) -> Result<Vec<Self>> {
        body.limits(approaches)
    }

    fn add(&mut self, term: Self, factor: Complex64) {
        Self::add(self, term, factor);
    }
}

/// In how many of the bodies on whose boundary it ends an approach lies. Only bodies that reach the target are asked.
#[derive(Clone, Copy, Default)]
pub(super) struct Covers(pub usize);

impl Quantity for Covers {
    type Target = Approach;
    const NEEDS_SLOPES: bool = true;

    fn place(approach: &Approach) -> Complex64 {
        approach.target
    }

    fn far(_: Kernel, _: &Multipole) -> impl Fn(Complex64) -> Self {
        |_| Self(0)
    }

    fn near(body: &Body, approaches: &[Approach]) -> Result<Vec<Self>> {
        let reaches = |one: &Approach| {
            modulus(one.target - body.multipole.disc.center) <= body.reach() + one.gap
        };
        let reached: Vec<_> = approaches.iter().copied().filter(reaches).collect();
        let mut limits =
            if reached.is_empty() { vec![] } else { body.limits(&reached)? }.into_iter();
        Ok(approaches
            .iter()
            .map(|one| reaches(one) && limits.next().is_some_and(|own| own.is_covered))
            .map(|is_covered| Self(is_covered.into()))
            .collect())
    }

    fn add(&mut self, term: Self, _: Complex64) {
        self.0 += term.0;
    }
}

/// Some targets, with the sums at them so far.
pub(super) struct TargetBlock<'a, Q: Quantity> {
    targets: &'a [Q::Target],
    pub sums: Vec<Q>,
}

impl<'a, Q: Quantity> TargetBlock<'a, Q> {
    pub fn new(targets: &'a [Q::Target]) -> Self {
        Self { targets, sums: vec![Q::default(); targets.len()] }
    }

    fn add_far(
        &mut self,
        kernel: Kernel,
        multipole: &Multipole,
        factor: Complex64,
        chosen: &[usize],
    ) {
        let at = Q::far(kernel, multipole);
        chosen.iter().for_each(|&k| self.sums[k].add(at(Q::place(&self.targets[k])), factor));
    }

    /// Adds a `body` times a `factor` at the `chosen` targets.
    pub fn add_body(&mut self, body: &Body, factor: Complex64, chosen: &mut [usize]) -> Result<()> {
        let (targets, factor) = (self.targets, factor * body.unit);
        if factor == ZERO && !Q::NEEDS_SLOPES {
            return Ok(());
        }
        let [near, far] = by_distance(body.multipole.disc, chosen, &|&k| Q::place(&targets[k]));
        if !far.is_empty() {
            self.add_far(body.kernel, &body.multipole, factor, far);
        }
        if !near.is_empty() {
            let terms = Q::near(body, &near.iter().map(|&k| targets[k]).collect::<Vec<_>>())?;
            near.iter().zip(terms).for_each(|(&k, term)| self.sums[k].add(term, factor));
        }
        Ok(())
    }
}

impl Field {
    pub(super) fn prepare<Q: Quantity>(&self) -> Result<()> {
        self.kept.iter().try_for_each(|&k| self.members[k].body.prepare(Q::NEEDS_SLOPES))
    }

    /// The sum at each of the `targets`, which must be finite.
    pub(super) fn sum<Q: Quantity>(&self, targets: &[Q::Target]) -> Result<Vec<Q>> {
        self.prepare::<Q>()?;
        let (Some(tree), false) =
            (&self.tree, targets.len() <= BLOCK || self.is_brief(targets.len()))
        else {
            return self.on_block(targets);
        };
        let mut sums = vec![Q::default(); targets.len()];
        // A closed form or a fit costs the same in any order.
        if matches!(&self.members[..], [one] if !one.body.is_kept() || (one.body.nodes() > 0 && !Q::NEEDS_SLOPES))
        {
            let blocks = sums.par_chunks_mut(BLOCK).zip(targets.par_chunks(BLOCK));
            blocks.try_for_each(|(sums, targets)| {
                self.on_block(targets).map(|found| sums.copy_from_slice(&found))
            })?;
            return Ok(sums);
        }
        let key = |(k, target)| (z_order(tree.multipole.disc, Q::place(target)), k);
        let mut order: Vec<(u32, usize)> = targets.iter().enumerate().map(key).collect();
        order.par_sort_unstable_by_key(|&(key, _)| key);
        let block = |keys: &[(u32, usize)]| {
            self.on_block(&keys.iter().map(|&(_, k)| targets[k]).collect::<Vec<_>>())
        };
        let blocks: Vec<Vec<Q>> = order.par_chunks(BLOCK).map(block).collect::<Result<_>>()?;
        order.iter().zip(blocks.into_iter().flatten()).for_each(|(&(_, k), sum)| sums[k] = sum);
        Ok(sums)
    }

    fn on_block<Q: Quantity>(&self, targets: &[Q::Target]) -> Result<Vec<Q>> {
        let (mut block, mut outcome) = (TargetBlock::new(targets), Ok(()));
        let mut visit = |part: Contribution, chosen: &mut [usize]| match part {
            Contribution::Far(multipole) => block.add_far(self.kernel, multipole, ONE, chosen),
            Contribution::Near(source) if outcome.is_ok() => {
                let member = &self.members[source.index];
                outcome = interrupt::check()
                    .and_then(|()| block.add_body(&member.body, member.number, chosen));
            }
            Contribution::Near(_) => {}
        };
        if let Some(tree) = &self.tree {
            tree.sweep(
                &mut Vec::from_iter(0..targets.len()),
                &|&k| Q::place(&targets[k]),
                &mut visit,
            );
        }
        outcome.map(|()| block.sums)
    }
}

/// The place of a `target` along Morton's curve through the square that is near a `disc`.
fn z_order(disc: Disc, target: Complex64) -> u32 {
    let offset = (target - disc.center) / (SEPARATION * disc.radius);
    let [column, row] = [offset.re, offset.im].map(|along| ((along + 1.0) * 32768.0) as u16);
    spread_bits(column) | spread_bits(row) << 1
}

/// Moves bit k to place 2k, so that the bits of another number fit between them.
#[inline]
fn spread_bits(number: u16) -> u32 {
    let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    steps.into_iter().fold(u32::from(number), |bits, (by, mask)| (bits | bits << by) & mask)
}
