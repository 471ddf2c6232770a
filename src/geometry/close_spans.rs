//! Splits curved spans that come close to others, so that chords cross just where curves do.

use super::index::Index;
use super::span::Span;
use super::{Frame, Piece};
use crate::Result;
use crate::numeric::place;

/// Spans this short are not split further to tell two curves apart.
const SHORTEST: f64 = 1e-6;
/// Most comparisons that count in telling curves apart: a second or two, and some for each span.
const SPARE_COMPARISONS: usize = 50_000_000;
const COMPARISONS_PER_SPAN: usize = 100;
/// Most spans that are added, besides one for each that was given.
const SPARE_SPANS: usize = 20_000;

/// Which pairs of spans count toward the limit of work.
#[derive(Clone, Copy)]
pub(super) enum CountedPairs {
    /// Every pair that is compared, so that a file is answered within seconds.
    #[cfg(feature = "input")]
    All,
    /// Those whose curves may meet. Thousands of thin layers are slow to check, but valid.
    Close,
}

/// What a round has found out about one span.
#[derive(Clone, Copy, Default)]
struct SplitPlan {
    is_split: bool,
    /// Whether it is beside one that is split, and so must be compared with the halves.
    stays: bool,
}

pub(super) struct Separation<'a> {
    pub pieces: &'a [Piece],
    pub frame: Frame,
    pub counted: CountedPairs,
}

impl Separation<'_> {
    /// The `spans` after splitting, or `None` if none had to be. Those that are `looked_at` are compared with all in their `index`.
    pub fn of(
        &self,
        spans: &[Span],
        index: &Index,
        looked_at: &[bool],
    ) -> Result<Option<Vec<Span>>> {
        let mut budget = SPARE_COMPARISONS + COMPARISONS_PER_SPAN * spans.len();
        let mut plans = self.plans(spans, index, |k| looked_at[k], &mut budget)?;
        if !plans.iter().any(|plan| plan.is_split) {
            return Ok(None);
        }
        let (mut settled, mut active) = (vec![], spans.to_vec());
        while plans.iter().any(|plan| plan.is_split) {
            let mut next = vec![];
            for (span, plan) in active.into_iter().zip(plans) {
                let piece = &self.pieces[span.piece];
                match plan {
                    SplitPlan { is_split: true, .. } => {
                        next.extend(span.halves(piece).map(|half| half.measured(piece)))
                    }
                    SplitPlan { stays: true, .. } => next.push(span),
                    _ => settled.push(span),
                }
            }
            active = next;
            // Curves that coincide never come apart; the sweep then finds their chords crossing.
            if settled.len() + active.len() >= 2 * spans.len() + SPARE_SPANS {
                break;
            }
            plans = self.plans(&active, &Index::new(&active), |_| true, &mut budget)?;
        }
        settled.extend(active);
        settled.sort_by(|a, b| a.piece.cmp(&b.piece).then(a.from.total_cmp(&b.from)));
        Ok(Some(settled))
    }

    fn plans(
        &self,
        spans: &[Span],
        index: &Index,
        looked_at: impl Fn(usize) -> bool,
        budget: &mut usize,
    ) -> Result<Vec<SplitPlan>> {
        let mut plans = vec![SplitPlan::default(); spans.len()];
        for (k, span) in
            spans.iter().enumerate().filter(|&(k, span)| span.bulge > 0.0 && looked_at(k))
        {
            for (j, other) in index.near(span, 0.0) {
                let are_neighbours = k == j || other.start == span.end || other.end == span.start;
                let may_meet = are_neighbours || span.gap(other) <= span.bulge + other.bulge;
                *budget = budget.saturating_sub(usize::from(
                    may_meet || !matches!(self.counted, CountedPairs::Close),
                ));
                if may_meet && !are_neighbours {
                    plans[k].is_split |= span.length() > SHORTEST;
                    plans[j].is_split |= other.bulge > 0.0 && other.length() > SHORTEST;
                }
            }
            ensure!(
                *budget > 0,
                Limit,
                at self.frame.world(span.start),
                "too many curves crowd each other near {} to be told apart within the limit of work; remove those that are drawn again",
                place(self.frame.world(span.start))
            );
        }
        for k in 0..spans.len() {
            if plans[k].is_split {
                index.near(&spans[k], 0.0).for_each(|(j, _)| plans[j].stays = true);
            }
        }
        Ok(plans)
    }
}
