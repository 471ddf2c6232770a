//! A quick proof that a curved loop does not cross itself.

use super::piece::{Piece, PieceShape};
use crate::Complex64;
use crate::numeric::{cross, modulus};
use std::f64::consts::FRAC_PI_2;

/// A step that turns about the centre by a smaller angle than this may be rounding.
const LEAST_ANGLE: f64 = 1e-9;

/// Whether the loop of `pieces` goes once round a point, and never back.
///
/// A line meets a curve no more often than it meets the curve's control polygon, so it is enough that the polygon does.
pub(crate) fn is_star_shaped(pieces: &[Piece]) -> bool {
    let Some(controls) = pieces.iter().map(controls).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let mut corners = controls.concat();
    corners.dedup();
    let center = corners.iter().sum::<Complex64>() / corners.len() as f64;
    let rays: Vec<Complex64> = corners.iter().map(|z| z - center).collect();
    let steps = || rays.iter().zip(rays.iter().cycle().skip(1));
    let goes_on = |sense: f64| {
        steps().all(|(&a, &b)| sense * cross(a, b) > LEAST_ANGLE * modulus(a) * modulus(b))
    };
    let passes_level = steps().filter(|(a, b)| (a.im < 0.0) != (b.im < 0.0)).count();
    passes_level == 2 && (goes_on(1.0) || goes_on(-1.0))
}

/// The control polygon of a `piece`, without its end.
fn controls(piece: &Piece) -> Option<Vec<Complex64>> {
    let (start, end) = (piece.point(0.0), piece.point(1.0));
    let mut all: Vec<Complex64> = match *piece.shape() {
        PieceShape::Line(_) => return Some(vec![start]),
        PieceShape::Cubic(controls) => controls.into(),
        // Each part of an arc is a conic, whose one control point is where its end tangents meet.
        PieceShape::Arc { sweep, .. } => {
            let parts = (sweep.abs() / FRAC_PI_2).ceil().clamp(1.0, 8.0);
            let lever = (sweep / parts / 2.0).tan() / sweep;
            let part = |k: u32| piece.at(f64::from(k) / parts);
            return Some(
                (0..parts as u32)
                    .map(part)
                    .flat_map(|(z, tangent)| [z, z + tangent * lever])
                    .collect(),
            );
        }
        PieceShape::Curve(..) => return None,
    };
    if piece.is_reversed() {
        all.reverse();
    }
    all.retain(|&z| z != end);
    (start != end).then_some(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Frame, crossing, span::Flattened};

    #[test]
    fn no_loop_that_crosses_itself_is_star_shaped() {
        let mut rng = fastrand::Rng::with_seed(2);
        let (mut stars, mut crossings) = (0, 0);
        for _ in 0..2000 {
            let (count, noise) = (3 * rng.usize(1..5), rng.f64());
            let mut point = |k: usize| {
                Complex64::cis(std::f64::consts::TAU * k as f64 / count as f64)
                    + Complex64::from_polar(2.0 * noise * rng.f64(), 7.0 * rng.f64())
            };
            let points: Vec<_> = (0..count).map(&mut point).collect();
            let cubic = |k: usize| Piece::cubic([0, 1, 2, 3].map(|j| points[(k + j) % count]));
            let pieces: Vec<_> = (0..count).step_by(3).map(cubic).collect();
            let mut flat = Flattened::default();
            pieces
                .iter()
                .enumerate()
                .for_each(|(k, piece)| flat.push(k, piece, Frame::WORLD).unwrap());
            let crosses = crossing::meeting(&flat.spans, &vec![0; pieces.len()]).is_some();
            assert!(!(crosses && is_star_shaped(&pieces)), "{points:?}");
            stars += usize::from(is_star_shaped(&pieces));
            crossings += usize::from(crosses);
        }
        assert!(stars > 200 && crossings > 200, "{stars} {crossings}");
        assert!(
            [7.0, -7.0].map(|sweep| is_star_shaped(&[Piece::arc(
                Complex64::ONE,
                2.0,
                1.0,
                sweep / 7.0 * std::f64::consts::TAU
            )])) == [true; 2]
        );
    }
}
