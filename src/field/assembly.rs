//! Puts bodies together into a field: their tree, and the residual of their sum.

use super::{Field, Kernel, Member};
use crate::Result;
use crate::fit::Settings;
use crate::numeric::{EPS, arg_largest, largest, max_norm, modulus};
use crate::quadrature::multipole::{Disc, PowerSeries};
use crate::quadrature::tree::{Branch, Leaves, Source};

/// Bodies in a leaf of the tree.
const LEAF: usize = 4;
/// The field's size is measured around so many bodies, and around more if it seems to miss the tolerance.
const PROBED: [usize; 2] = [2, 64];

impl Field {
    /// The field of some `members` of so many `rows`. With `settings`, one that is alone may be fitted.
    pub(super) fn of_members(
        kernel: Kernel,
        rows: usize,
        mut members: Vec<Member>,
        tolerance: f64,
        settings: Option<Settings>,
    ) -> Result<Self> {
        let fitted_size = match (&mut members[..], settings) {
            ([one], Some(settings)) => {
                one.body.fit(settings).map(|size| size * modulus(one.number))
            }
            _ => None,
        };
        let is_real = kernel == Kernel::Log
            && members.iter().all(|one| {
                one.body.density.is_real() && one.number.im == 0.0 && one.body.unit.im == 0.0
            });
        let field = Self {
            tree: tree(&members, kernel == Kernel::Log && !is_real),
            kept: (0..members.len()).filter(|&k| members[k].body.is_kept()).collect(),
            sides: members.iter().map(|one| one.body.closed_form().map(<[_]>::len)).sum(),
            kernel,
            members,
            rows,
            is_real,
            tolerance,
            residual: 0.0,
            warnings: vec![],
        };
        Ok(Self { residual: field.measured_residual(fitted_size.unwrap_or(0.0))?, ..field })
    }

    /// The residual of a field that has at least this `size`. The sum may be far smaller than its terms, whose errors
    /// add up at random.
    fn measured_residual(&self, mut size: f64) -> Result<f64> {
        let errors = || self.members.iter().map(|one| one.body.error * modulus(one.weight()));
        let Some((heaviest, worst)) =
            arg_largest(errors()).filter(|&(_, worst)| worst > f64::MIN_POSITIVE)
        else {
            return Ok(0.0);
        };
        let error = worst * errors().map(|error| (error / worst).powi(2)).sum::<f64>().sqrt();
        for probed in PROBED {
            let spread = self.members.iter().step_by(self.members.len().div_ceil(probed));
            let around = |Member { body, .. }: &Member| {
                let center = body.multipole.disc.center;
                let points = body.outline.points((2 * probed).div_ceil(self.members.len()).max(2));
                points
                    .into_iter()
                    .flat_map(move |z| [z, (z + center) / 2.0, z * 2.0 - center])
                    .chain([center])
            };
            let probes: Vec<_> = spread.chain([&self.members[heaviest]]).flat_map(around).collect();
            size = largest([size, max_norm(&self.sum(&probes)?)]);
            if error <= self.tolerance * size {
                break;
            }
        }
        Ok((error / size).min(1.0))
    }
}

/// The tree of some `members`, with the moments of the conjugate density too if it `needs_conjugate`.
fn tree(members: &[Member], needs_conjugate: bool) -> Option<Branch> {
    let moments = |sources: &[Source], disc: Disc| {
        let mut sums = vec![PowerSeries::default(); 1 + usize::from(needs_conjugate)];
        for member in sources.iter().map(|source| &members[source.index]) {
            let (own, weight) = (&member.body.multipole, member.weight());
            let terms =
                [(&own.moments[0], weight), (&own.moments[own.moments.len() - 1], weight.conj())];
            sums.iter_mut()
                .zip(terms)
                .for_each(|(sum, (moments, weight))| sum.absorb(moments, weight, [own.disc, disc]));
        }
        sums
    };
    let mut root = Branch::root(
        members.iter().map(|one| one.body.multipole.disc),
        &Leaves { size: LEAF, moments: &moments },
    )?;
    // Where bodies cancel, the rounding of the first moments would swamp the field far away.
    let bulk: f64 = members.iter().map(|one| one.body.bulk * modulus(one.weight())).sum();
    root.multipole.moments.iter_mut().for_each(|moments| moments.drop_leading(4.0 * EPS * bulk));
    Some(root)
}
