//! How often the boundary winds around a point, proved.
//!
//! A part of the boundary whose rectangle is clear of the point can be bent within that rectangle into its chord,
//! and that changes no winding number. So parts are halved until they are clear, and a ray from the
//! point to the right counts the chords that it crosses. A rectangle that is clear of the point and level with
//! it lies wholly to one side, so the count needs only comparisons.

use super::curve::{EnclosedStretch, halves};
use crate::Result;
use crate::numeric::interval::{Interval, Rectangle};

/// Most parts that are looked at, which takes a few seconds.
const MAX_LOOKS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Winding {
    Turns(i32),
    /// The point cannot be told from the boundary.
    Unknown,
}

/// The winding number about each of the `points`.
pub(super) fn windings(
    stretches: &[EnclosedStretch],
    points: &[Rectangle],
) -> Result<Vec<Winding>> {
    let mut windings = vec![Winding::Turns(0); points.len()];
    let mut looks = 0;
    for stretch in stretches {
        let mut pending = vec![(EnclosedStretch::WHOLE, (0..points.len()).collect::<Vec<_>>())];
        while let Some((range, mut undecided)) = pending.pop() {
            crate::interrupt::check()?;
            looks += 1;
            ensure!(
                looks < MAX_LOOKS,
                Limit,
                "the boundary's formula cannot be enclosed closely enough to tell the sides; write it without cancellation"
            );
            let chord = Chord::new(stretch, range);
            undecided.retain(|&k| {
                let Winding::Turns(turns) = &mut windings[k] else { return false };
                let crossings = chord.crossings(points[k]);
                *turns += stretch.direction * crossings.unwrap_or(0);
                crossings.is_none()
            });
            match halves(range) {
                _ if undecided.is_empty() => {}
                Some(halves) => pending.extend(halves.map(|half| (half, undecided.clone()))),
                None => undecided.into_iter().for_each(|k| windings[k] = Winding::Unknown),
            }
        }
    }
    Ok(windings)
}

struct Chord {
    /// The heights of its ends.
    heights: [f64; 2],
    /// Holds both the chord and the curve.
    rectangle: Rectangle,
}

impl Chord {
    fn new(stretch: &EnclosedStretch, range: Interval) -> Self {
        let ends = [range.low, range.high].map(|t| stretch.at(t.into()));
        Self {
            heights: ends.map(|end| end.im.low),
            rectangle: stretch.at(range).hull(ends[0]).hull(ends[1]),
        }
    }

    /// 1 if it crosses the ray from `point` upwards, −1 if downwards, and else 0; if it is clear of the point.
    fn crossings(&self, point: Rectangle) -> Option<i32> {
        let [from, to] = self.heights.map(|height| i32::from(height > point.im.low));
        let is_to_the_right = self.rectangle.re.low > point.re.high;
        let is_clear = self.rectangle.is_bounded() && !self.rectangle.meets(point);
        is_clear.then_some(if is_to_the_right { to - from } else { 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;
    use crate::{Complex64, Loop};

    #[test]
    fn a_point_is_inside_outside_in_a_hole_or_too_close_to_tell() {
        let square =
            [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0)].map(|(x, y)| Complex64::new(x, y));
        let loops = vec![Loop::polygon(square), Loop::circle(Complex64::ZERO, 0.5)];
        let stretches = EnclosedStretch::all(&loops, &Region::new(&loops).unwrap()).unwrap();
        let points = [0.5 + 1e-12, 0.5 - 1e-12, -2.0, 1.0].map(Rectangle::from);
        let wanted = [Winding::Turns(1), Winding::Turns(0), Winding::Turns(0), Winding::Unknown];
        assert_eq!(windings(&stretches, &points).unwrap(), wanted);
    }
}
