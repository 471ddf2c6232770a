//! An affine image of a region that is about as wide as it is long. Polynomials keep their degree under the map.

use crate::geometry::{Piece, Region};
use crate::quadrature::area::DenseRule;
use crate::{Complex64, Frame, Result};

/// From local points to those whose mean is 0, and whose coordinates are uncorrelated and of the same spread. It
/// shears and does not turn, so a slender shape along an axis keeps all its digits.
#[derive(Clone, Copy)]
struct Map {
    mean: Complex64,
    shear: f64,
    spread: Complex64,
}

impl Map {
    fn linear(self, u: Complex64) -> Complex64 {
        Complex64::new(u.re / self.spread.re, (u.im - self.shear * u.re) / self.spread.im)
    }

    fn forward(self, u: Complex64) -> Complex64 {
        self.linear(u - self.mean)
    }
}

pub(super) struct RoundedDomain {
    pub region: Region,
    map: Map,
    /// That of the region that it is the image of.
    frame: Frame,
    /// The rounding error of a world point, as a distance in the image.
    pub rounding: f64,
    /// The share of the area by which rounding may have moved the image's boundary.
    pub area_error: f64,
}

impl RoundedDomain {
    pub fn new(region: &Region) -> Result<Self> {
        let DenseRule { points, weights } = DenseRule::new(region, 2, None, 0)?;
        let mean_of = |f: &dyn Fn(Complex64) -> f64| {
            points.iter().zip(&weights).map(|(&u, weight)| f(u) * weight).sum::<f64>()
                / weights.iter().sum::<f64>()
        };
        let mean = Complex64::new(mean_of(&|u| u.re), mean_of(&|u| u.im));
        let variance = mean_of(&|u| (u - mean).re.powi(2));
        let shear = mean_of(&|u| (u - mean).re * (u - mean).im) / variance;
        let rest = mean_of(&|u| ((u - mean).im - shear * (u - mean).re).powi(2));
        // A disk of radius 1 has the spread ½.
        let map = Map { mean, shear, spread: Complex64::new(variance.sqrt(), rest.sqrt()) * 2.0 };

        let image = |piece: &Piece| {
            if piece.is_line() {
                return Piece::line(map.forward(piece.point(0.0)), map.forward(piece.point(1.0)));
            }
            let piece = piece.clone();
            Piece::curve(move |t| {
                let (point, tangent) = piece.at(t);
                (map.forward(point), map.linear(tangent))
            })
        };
        let loops = region
            .rings
            .iter()
            .map(|ring| region.pieces[ring.pieces.clone()].iter().map(image).collect());
        let (frame, extent) = (region.frame, region.extent());
        let rounding_about = |center: Complex64| {
            let [x, y] = [(center.re, extent.re), (center.im, extent.im)].map(|(center, range)| {
                f64::EPSILON * (center.abs() / frame.scale + range.abs().high)
            });
            x / map.spread.re + (y + shear.abs() * x) / map.spread.im
        };
        let rounding = rounding_about(frame.center);
        // A frame that is far from the origin tells the image how coarse its points are.
        let coarse = Frame { center: (rounding / f64::EPSILON).into(), scale: 1.0 };
        let region = Region::trusted(loops, coarse)?;
        let area_error = rounding_about(Complex64::ZERO) / 4.0 * region.length / region.area;
        Ok(Self { region, map, frame, rounding, area_error })
    }

    pub fn world(&self, v: Complex64) -> Complex64 {
        let Map { mean, shear, spread } = self.map;
        let x = v.re * spread.re;
        self.frame.world(mean + Complex64::new(x, v.im * spread.im + shear * x))
    }

    pub fn of_world(&self, z: Complex64) -> Complex64 {
        self.map.forward(self.frame.local(z))
    }

    /// The area in the world of a unit area in the image.
    pub fn area_unit(&self) -> f64 {
        self.map.spread.re * self.map.spread.im * self.frame.scale.powi(2)
    }
}
