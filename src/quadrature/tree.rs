//! A binary tree of multipole series (Barnes and Hut, Nature 324, 1986), over the elements of a boundary or the bodies of a model.

use super::multipole::{Disc, Multipole, PowerSeries};
use crate::Complex64;
use crate::geometry::bounds;
use crate::numeric::ONE;
use std::sync::Arc;

/// Sources from which the two halves of a branch are built in parallel.
const PARALLEL_FROM: usize = 512;

/// What the tree knows of a source: where it is, and its place in its owner's list.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub disc: Disc,
    pub index: usize,
}

pub(crate) struct Branch {
    pub multipole: Multipole,
    pub below: Below,
}

pub(crate) enum Below {
    Sources(Vec<Source>),
    Halves([Arc<Branch>; 2]),
}

/// What a target takes its field from.
pub(crate) enum Contribution<'a> {
    Far(&'a Multipole),
    Near(Source),
}

/// How the leaves of a tree are made.
pub(crate) struct Leaves<'a> {
    /// The most sources in one.
    pub size: usize,
    /// The moments of some sources about a disc.
    pub moments: &'a (dyn Fn(&[Source], Disc) -> Vec<PowerSeries> + Sync),
}

impl Branch {
    /// The tree over sources in these `discs`, if there are any.
    pub fn root(discs: impl Iterator<Item = Disc>, leaves: &Leaves) -> Option<Self> {
        let mut sources: Vec<_> =
            discs.enumerate().map(|(index, disc)| Source { disc, index }).collect();
        (!sources.is_empty()).then(|| Self::new(&mut sources, leaves))
    }

    fn new(sources: &mut [Source], leaves: &Leaves) -> Self {
        let (disc, count) = (Disc::around(sources.iter().map(|source| source.disc)), sources.len());
        if count <= leaves.size {
            let moments = (leaves.moments)(sources, disc);
            return Self {
                multipole: Multipole { disc, moments },
                below: Below::Sources(sources.into()),
            };
        }
        let (low, high) = bounds(sources.iter().map(|source| source.disc.center));
        let is_wide = (high - low).re > (high - low).im;
        let along =
            |source: &Source| if is_wide { source.disc.center.re } else { source.disc.center.im };
        sources.select_nth_unstable_by(count / 2, |a, b| along(a).total_cmp(&along(b)));
        let (lower, upper) = sources.split_at_mut(count / 2);
        let halves: [Self; 2] = if count < PARALLEL_FROM {
            [Self::new(lower, leaves), Self::new(upper, leaves)]
        } else {
            rayon::join(|| Self::new(lower, leaves), || Self::new(upper, leaves)).into()
        };
        let mut moments = vec![PowerSeries::default(); halves[0].multipole.moments.len()];
        for Self { multipole: half, .. } in &halves {
            for (sum, own) in moments.iter_mut().zip(&half.moments) {
                sum.absorb(own, ONE, [half.disc, disc]);
            }
        }
        Self { multipole: Multipole { disc, moments }, below: Below::Halves(halves.map(Arc::new)) }
    }

    /// Hands `visit` each part with the `targets` that it serves, whose `place` is given. The targets are shuffled, but
    /// each meets its parts in the same order whatever the others are.
    pub fn sweep<T>(
        &self,
        targets: &mut [T],
        place: &impl Fn(&T) -> Complex64,
        visit: &mut impl FnMut(Contribution, &mut [T]),
    ) {
        let [near, far] = by_distance(self.multipole.disc, targets, place);
        if !far.is_empty() {
            visit(Contribution::Far(&self.multipole), far);
        }
        match &self.below {
            _ if near.is_empty() => {}
            Below::Sources(sources) => {
                sources.iter().for_each(|&one| visit(Contribution::Near(one), near))
            }
            Below::Halves(halves) => halves.iter().for_each(|half| half.sweep(near, place, visit)),
        }
    }
}

/// Sorts the `targets` into those that are near a `disc` and those that are far from it.
#[inline]
pub(crate) fn by_distance<'a, T>(
    disc: Disc,
    targets: &'a mut [T],
    place: &impl Fn(&T) -> Complex64,
) -> [&'a mut [T]; 2] {
    let mut near = 0;
    for k in 0..targets.len() {
        let is_near = !disc.is_far(place(&targets[k]));
        targets.swap(near, k);
        near += usize::from(is_near);
    }
    targets.split_at_mut(near).into()
}
