//! Cuts spans until their chords meet just where, and as, their curves do.
//!
//! Two curves that plainly cross are cut where Newton's method finds them to. Any others that may meet are halved until they
//! come apart or are straight to rounding, so a tangency costs a few dozen cuts. Curves that run together would never come apart.
//! So a vertex that lies on another curve becomes a vertex of that curve too, and the two then have
//! the very same chords.

use crate::geometry::Piece;
use crate::geometry::crossing;
use crate::geometry::index::Index;
use crate::geometry::span::Span;
use crate::geometry::weld::Weld;
use crate::numeric::{EPS, cross, modulus};
use crate::{Complex64, Result};
use std::collections::BTreeSet;

/// Most work, in pairs of spans that are compared: a few seconds. A close pair counts as several.
const MAX_WORK: usize = 50_000_000;
const CLOSE_PAIR: usize = 10;
/// Most crossings, each of which may become a vertex.
const MAX_CROSSINGS: usize = 250_000;
/// Most spans that are added, besides a few for each that was given.
const SPARE_SPANS: usize = 200_000;
const SPANS_PER_GIVEN: usize = 40;
/// Halving takes a span down to rounding in fewer rounds than this.
const MAX_ROUNDS: usize = 120;
/// A flat cubic leaves its chord at an angle of at most this many times bulge ÷ length.
const STEEPEST: f64 = 8.0;
/// Curves that cross at a smaller angle than this do so at a place that rounding moves too far.
const SHALLOWEST: f64 = 0.1;
/// A crossing that is within this share of a span's end is left for halving, which moves it inward.
const END_SHARE: f64 = 1e-3;
/// Newton's method doubles the digits of a crossing in each step.
const NEWTON_STEPS: usize = 8;

/// Distances in local units.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// A given vertex this close to another, or to a curve, is on it.
    pub given: f64,
    /// The same for the vertices that refining adds.
    pub added: f64,
    /// A span that bulges no more is straight.
    pub straight: f64,
    /// Curves this close differ only by rounding, and joining them is no change.
    pub rounding: f64,
}

pub(super) struct Refined {
    /// In the order of the pieces.
    pub spans: Vec<Span>,
    /// The pairs of different loops that meet, the lower number first.
    pub contacts: BTreeSet<(usize, usize)>,
    /// A bound on the area that was swept in moving vertices and curves by more than rounding.
    pub swept: f64,
}

enum Relation {
    Apart,
    /// They cross once, or are both straight and meet.
    Crossing,
    /// They have the same ends, and their curves stay within this distance.
    Twins(f64),
    Unresolved,
}

/// What a round has found out about one span.
#[derive(Default, Clone)]
struct CutPlan {
    /// The parameters at which other spans' ends lie on it, and those ends.
    cuts: Vec<(f64, Complex64)>,
    halve: bool,
    /// Whether it must be looked at again.
    stays: bool,
}

struct Refiner<'a> {
    pieces: &'a [Piece],
    ring_of: &'a [usize],
    reach: Reach,
    added: Weld,
    work: usize,
    crossings: usize,
    /// A bound on the area between the twins of the last round. Twins stay for every later round.
    between_twins: f64,
    result: Refined,
}

/// Refines chains of `spans`. `None` means that some curves run too close together to tell
/// apart, and too far apart for `reach`.
pub(super) fn refine(
    spans: Vec<Span>,
    pieces: &[Piece],
    ring_of: &[usize],
    are_closed: bool,
    reach: Reach,
) -> Result<Option<Refined>> {
    let result = Refined { spans: vec![], contacts: BTreeSet::new(), swept: 0.0 };
    let added = Weld::new(reach.added);
    let mut refiner = Refiner {
        pieces,
        ring_of,
        reach,
        added,
        work: 0,
        crossings: 0,
        between_twins: 0.0,
        result,
    };
    let most_spans = SPARE_SPANS + SPANS_PER_GIVEN * spans.len().min(SPARE_SPANS / 4) + spans.len();

    let mut active = refiner.welded(spans);
    let Some(plans) = refiner.plan(&active, reach.given) else {
        // Long edges that fan out crowd the index, but the sweep can still show that none meet.
        ensure!(
            are_closed
                && pieces.iter().all(Piece::is_line)
                && crossing::meeting(&active, ring_of).is_none(),
            Limit,
            "the outlines cross or crowd each other past the limit of {MAX_CROSSINGS} crossings; merge or simplify the shapes"
        );
        return Ok(Some(Refined { spans: active, ..refiner.result }));
    };
    let cuts_only = plans.into_iter().map(|plan| CutPlan { halve: false, ..plan });
    active = refiner.follow(&active, cuts_only);
    refiner.crossings = 0;

    for _ in 0..MAX_ROUNDS {
        let Some(plans) = refiner.plan(&active, reach.added) else { break };
        if plans.iter().all(|plan| plan.cuts.is_empty() && !plan.halve) {
            refiner.result.swept += refiner.between_twins;
            let spans = &mut refiner.result.spans;
            spans.extend(active);
            spans.sort_by(|a, b| a.piece.cmp(&b.piece).then(a.from.total_cmp(&b.from)));
            return Ok(Some(refiner.result));
        }
        active = refiner.follow(&active, plans.into_iter());
        if active.len() + refiner.result.spans.len() > most_spans {
            break;
        }
    }
    Ok(None)
}

/// A bound on the angle between a `span`'s curve and its chord.
fn spread(span: &Span) -> f64 {
    STEEPEST * span.bulge / span.length()
}

impl Refiner<'_> {
    /// The spans with nearby ends made one. The ends of pieces are met first, so they stay put.
    fn welded(&mut self, mut spans: Vec<Span>) -> Vec<Span> {
        let mut weld = Weld::new(self.reach.given);
        for span in spans.iter().filter(|span| span.from == 0.0) {
            let moved = modulus(weld.point(span.start) - span.start);
            self.record_move(span.piece, moved);
        }
        for span in &mut spans {
            (span.start, span.end) = (weld.point(span.start), weld.point(span.end));
        }
        spans.retain(|span| span.start != span.end);
        spans
    }

    fn record_move(&mut self, piece: usize, distance: f64) {
        if distance > self.reach.added {
            self.result.swept += distance * modulus(self.pieces[piece].at(0.5).1);
        }
    }

    /// A bound on the area that is swept in moving `span` sideways by `distance`, unless by rounding.
    fn area_swept(&self, span: &Span, distance: f64) -> f64 {
        let rounding = self.reach.rounding + 4.0 * self.pieces[span.piece].rounding();
        if distance > rounding { distance * span.length() } else { 0.0 }
    }

    /// What to do with each span, or `None` if that is too much work to find out.
    fn plan(&mut self, spans: &[Span], reach: f64) -> Option<Vec<CutPlan>> {
        let index = Index::new(spans);
        let mut plans = vec![CutPlan::default(); spans.len()];
        self.between_twins = 0.0;
        for (j, a) in spans.iter().enumerate() {
            for (k, b) in index.near(a, reach) {
                self.work += 1;
                if k <= j || a.gap(b) > a.bulge + b.bulge + reach {
                    continue;
                }
                self.work += CLOSE_PAIR;
                let rings = (self.ring_of[a.piece], self.ring_of[b.piece]);
                let mut cuts = [self.cuts(a, b, reach), self.cuts(b, a, reach)];
                let mut relation = self.relation(a, b);
                if matches!(relation, Relation::Unresolved)
                    && cuts.iter().all(Vec::is_empty)
                    && let Some((parameters, z)) = self.plain_crossing(a, b)
                {
                    cuts = parameters.map(|t| vec![(t, z)]);
                    relation = Relation::Crossing;
                }
                let is_cut = cuts.iter().any(|cuts| !cuts.is_empty());
                if rings.0 != rings.1 {
                    self.result.contacts.insert((rings.0.min(rings.1), rings.0.max(rings.1)));
                }
                self.crossings += usize::from(matches!(relation, Relation::Crossing));
                if let Relation::Twins(distance) = relation {
                    self.between_twins += self.area_swept(a, distance);
                }
                for (place, cuts) in [j, k].into_iter().zip(cuts) {
                    let plan = &mut plans[place];
                    plan.cuts.extend(cuts);
                    plan.stays |=
                        is_cut || matches!(relation, Relation::Twins(_) | Relation::Unresolved);
                    plan.halve |= !is_cut
                        && matches!(relation, Relation::Unresolved)
                        && !self.is_straight(&spans[place]);
                }
            }
            if self.work > MAX_WORK || self.crossings > MAX_CROSSINGS {
                return None;
            }
        }
        Some(plans)
    }

    fn is_straight(&self, span: &Span) -> bool {
        span.bulge <= self.reach.straight + 4.0 * self.pieces[span.piece].rounding()
    }

    /// The parameter of the point of `span` within `reach` of `z`, and the distance, if there is one.
    fn locate(&self, span: &Span, z: Complex64, reach: f64) -> Option<(f64, f64)> {
        if span.distance(z) > span.bulge + reach + self.reach.given {
            return None;
        }
        let piece = &self.pieces[span.piece];
        let t = span.parameter_near(piece, z);
        let distance = modulus(piece.point(t) - z);
        (distance <= reach + 4.0 * piece.rounding()).then_some((t, distance))
    }

    /// The ends of `other` that lie within `span`.
    fn cuts(&mut self, span: &Span, other: &Span, reach: f64) -> Vec<(f64, Complex64)> {
        // A place is found only to rounding. Cutting that near an end would just swap the end for a
        // vertex beside it, and the next round would swap them back.
        let end_zone = 2.0 * EPS * (span.to - span.from) / span.length();
        let mut cuts = vec![];
        for z in [other.start, other.end] {
            if z != span.start
                && z != span.end
                && let Some((t, distance)) = self.locate(span, z, reach)
                && span.from + end_zone < t
                && t < span.to - end_zone
            {
                self.record_move(span.piece, distance);
                cuts.push((t, z));
            }
        }
        cuts
    }

    fn relation(&self, a: &Span, b: &Span) -> Relation {
        let straight = self.is_straight(a) && self.is_straight(b);
        let mut shared =
            [(a.start, a.end), (a.end, a.start)].into_iter().flat_map(|(here, far)| {
                let ends = [(b.start, b.end), (b.end, b.start)].into_iter();
                ends.filter(move |&(end, _)| end == here)
                    .map(move |(_, other)| (far - here, other - here))
            });
        match (shared.next(), shared.next()) {
            (None, _) if straight => Relation::Crossing,
            (Some(_), _) if straight => Relation::Apart,
            (Some(_), Some(_)) => {
                self.distance_along(a, b).map_or(Relation::Unresolved, Relation::Twins)
            }
            (Some((along_a, along_b)), None) => {
                let angle = (along_a / along_b).arg().abs();
                if angle > spread(a) + spread(b) { Relation::Apart } else { Relation::Unresolved }
            }
            _ => Relation::Unresolved,
        }
    }

    /// The parameters and the point at which two spans cross, if they are steep enough to each other to do so only once.
    fn plain_crossing(&mut self, a: &Span, b: &Span) -> Option<([f64; 2], Complex64)> {
        let sine = cross(a.end - a.start, b.end - b.start).abs() / (a.length() * b.length());
        (sine > SHALLOWEST + spread(a) + spread(b)).then_some(())?;
        let pieces = [&self.pieces[a.piece], &self.pieces[b.piece]];
        let [mut s, mut t] = [a, b].map(|span| (span.from + span.to) / 2.0);
        for _ in 0..NEWTON_STEPS {
            let ((here, along_a), (there, along_b)) = (pieces[0].at(s), pieces[1].at(t));
            let turn = cross(along_a, along_b);
            s = (s + cross(there - here, along_b) / turn).clamp(a.from, a.to);
            t = (t + cross(there - here, along_a) / turn).clamp(b.from, b.to);
        }
        let (here, there) = (pieces[0].point(s), pieces[1].point(t));
        let is_inside = |span: &Span, t: f64| {
            let is_clear = |end: Complex64| {
                modulus(here - end) > END_SHARE * span.length() + 2.0 * self.reach.given
            };
            span.from < t && t < span.to && is_clear(span.start) && is_clear(span.end)
        };
        let is_found =
            modulus(here - there) <= 2.0 * (EPS + pieces[0].rounding() + pieces[1].rounding());
        // A straight piece's own point keeps an upright or a level side exactly so.
        let z = if pieces[1].is_line() { there } else { here };
        (is_found && is_inside(a, s) && is_inside(b, t)).then(|| ([s, t], self.added.point(z)))
    }

    /// How far `a` strays from `b`, if it runs along it.
    fn distance_along(&self, a: &Span, b: &Span) -> Option<f64> {
        [0.25, 0.5, 0.75].into_iter().try_fold(0.0, |farthest: f64, share| {
            let z = self.pieces[a.piece].point(a.from + (a.to - a.from) * share);
            let (_, distance) = self.locate(b, z, 2.0 * self.reach.given)?;
            Some(farthest.max(distance))
        })
    }

    /// Cuts the spans as planned, sets aside those that are settled, and returns the others.
    fn follow(&mut self, spans: &[Span], plans: impl Iterator<Item = CutPlan>) -> Vec<Span> {
        let mut active = vec![];
        for (span, mut plan) in spans.iter().zip(plans) {
            if !plan.stays {
                self.result.spans.push(*span);
                continue;
            }
            let piece = &self.pieces[span.piece];
            if plan.cuts.is_empty() && plan.halve {
                let t = (span.from + span.to) / 2.0;
                self.added.point(span.start);
                self.added.point(span.end);
                let exact = piece.point(t);
                let middle = self.added.point(exact);
                self.result.swept += self.area_swept(span, modulus(middle - exact));
                if span.length() <= 4.0 * self.reach.added {
                    active.push(Span { bulge: 0.0, ..*span });
                    continue;
                }
                plan.cuts.push((t, middle));
            }
            plan.cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut from, mut start) = (span.from, span.start);
            let is_whole = plan.cuts.is_empty();
            for (to, end) in plan.cuts.into_iter().chain([(span.to, span.end)]) {
                if is_whole {
                    active.push(*span);
                } else if start != end {
                    let on_curve =
                        Span { from, to, start: piece.point(from), end: piece.point(to), ..*span };
                    active.push(Span { start, end, ..on_curve.measured(piece) });
                }
                (from, start) = (to, end);
            }
        }
        active
    }
}
