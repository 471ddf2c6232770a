//! A field as Cauchy integrals P[g] of boundary data, plus explicit terms. χ is 1 inside and 0 outside.
//!
//! - Cauchy kernel, with ∂W/∂z̄ = f: C = π(P[W] − χW), the Cauchy–Pompeiu formula.
//! - Logarithm with a real f = ΔU: Φ = 2πχU + ∮ (log|z − ξ|·∂U/∂n − U·∂log|z − ξ|/∂n) ds,
//!   by Green's identity. That is one layer, and a complex f takes two.
//! - Logarithm with an analytic f: Φ = (1/2i)∮ f·(z̄ − ξ̄)(log|z − ξ| − ½) dz, the paper's formula.
//!   That is two complex single layers, so four real ones.

use super::density::{Density, PointFunction};
use super::layer::{Anchors, LayerData, layer};
use crate::field::Kernel;
use crate::geometry::{Region, Site};
use crate::numeric::{I, ONE, ZERO, modulus};
use crate::quadrature::{Panels, towards};
use crate::{Complex64, Result};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// A real layer enters the field times `factor`, and times ξ̄ too if `tilted`.
struct Layer {
    factor: Complex64,
    tilted: bool,
    charges: Vec<f64>,
}

impl Layer {
    fn factor_at(&self, u: Complex64) -> Complex64 {
        if self.tilted { self.factor * u.conj() } else { self.factor }
    }
}

pub(super) struct Sources {
    /// The field's unit: the frame's scale for the Cauchy kernel, and its square for the logarithm.
    pub unit: f64,
    /// The term that is added inside the domain.
    pub interior: PointFunction,
    constant: Complex64,
    /// None for the Cauchy kernel.
    layers: Vec<Layer>,
    anchors: Anchors,
    /// Whether the field is the conjugate of all that.
    pub is_conjugated: bool,
}

/// Sources with the boundary data of each of their Cauchy integrals.
pub(super) type WithData<'a> = (Sources, Vec<LayerData<'a>>);

impl Sources {
    /// The sources of a field, and the boundary data of each of its Cauchy integrals. Refines `panels`
    /// to resolve that data.
    pub fn new<'a>(
        kernel: Kernel,
        density: &Density,
        mass: Complex64,
        is_for_a_fit: bool,
        panels: &mut Panels<'a>,
    ) -> Result<WithData<'a>> {
        let region = panels.region;
        let scale = region.frame.scale;
        if kernel == Kernel::Cauchy {
            return Ok(Self::cauchy(density.antiderivative(), scale));
        }
        let anchors = Anchors::new(panels, is_for_a_fit)?;
        let mut stack = Stack { panels, anchors: &anchors, layers: vec![] };
        let mut constant = mass * scale.ln();
        let interior = match density {
            Density::Analytic { f, .. } => {
                constant -= mass / 2.0;
                stack.add_analytic(f)
            }
            _ => stack.add_potential(density),
        };
        let (layers, data) = stack.layers.into_iter().unzip();
        Ok((
            Self { unit: scale * scale, interior, constant, layers, anchors, is_conjugated: false },
            data,
        ))
    }

    /// π(P[g] − χ·`inside`) in this `unit`, for the `data` g that is given beside it.
    fn without_layers(inside: PointFunction, unit: f64) -> Self {
        let interior = Arc::new(move |u| -PI * inside(u));
        Self {
            unit,
            interior,
            constant: ZERO,
            layers: vec![],
            anchors: Anchors::default(),
            is_conjugated: false,
        }
    }

    /// The Cauchy field of the density that has this `antiderivative`, in this `unit`.
    fn cauchy<'a>(antiderivative: PointFunction, unit: f64) -> WithData<'a> {
        (
            Self::without_layers(antiderivative.clone(), unit),
            vec![Box::new(move |_, u| antiderivative(u))],
        )
    }

    /// The field's derivatives by ξ and by ξ̄.
    ///
    /// For the Cauchy kernel they are π(P[dW/dz] − χ·∂W/∂z), with dW/dz taken along the boundary, and −πχf. For the
    /// logarithm they are −C/2, and the conjugate of that for the conjugate density. If f is analytic, the second is
    /// the factor of ξ̄ in the paper's formula.
    pub fn of_derivatives<'a>(
        kernel: Kernel,
        density: &Density,
        panels: &mut Panels<'a>,
    ) -> Result<[WithData<'a>; 2]> {
        let region = panels.region;
        if kernel == Kernel::Cauchy {
            let [slope, f] = density.slopes();
            let [by_xi, by_conjugate] =
                [&slope, &f].map(|own| Self::without_layers(own.clone(), 1.0));
            let along = move |site: Site, u: Complex64| {
                let tangent = region.pieces[site.track].at(site.t).1;
                slope(u) + f(u) * tangent.conj() / tangent
            };
            panels.resolve(region.rounding, &|node| along(node.site, node.z))?;
            return Ok([(by_xi, vec![Box::new(along)]), (by_conjugate, vec![])]);
        }
        let unit = -region.frame.scale / 2.0;
        let by_conjugate = if let Density::Analytic { f, .. } = density {
            let anchors = Anchors::new(panels, false)?;
            let mut stack = Stack { panels, anchors: &anchors, layers: vec![] };
            stack.add_single_layer(f.clone(), false);
            let (layers, data) = stack.layers.into_iter().unzip();
            (Self { layers, anchors, ..Self::without_layers(Arc::new(|_| ZERO), 2.0 * unit) }, data)
        } else {
            let (sources, data) =
                Self::cauchy(density.of_conjugate().expect("it is not analytic"), unit);
            (Self { is_conjugated: true, ..sources }, data)
        };
        Ok([Self::cauchy(density.antiderivative(), unit), by_conjugate])
    }

    /// All but the Cauchy integrals, at a point whose innermost loop is `ring`.
    pub fn explicit_part(&self, region: &Region, u: Complex64, ring: Option<usize>) -> Complex64 {
        let inside = ring.is_some_and(|ring| !region.rings[ring].is_hole);
        let mut sum = self.constant + if inside { (self.interior)(u) } else { ZERO };
        for (k, &anchor) in self.anchors.points.iter().enumerate() {
            // A charge inside a loop is felt only outside that loop.
            let mut around = std::iter::successors(ring, |&ring| region.rings[ring].parent);
            if !(self.anchors.are_inside && around.any(|around| around == k)) {
                let charge: Complex64 =
                    self.layers.iter().map(|layer| layer.factor_at(u) * layer.charges[k]).sum();
                sum += charge * modulus(towards(anchor, u)).ln();
            }
        }
        sum
    }

    /// What the Cauchy integral number `channel` adds when its value at `u` is `projected`.
    pub fn projected_part(&self, channel: usize, u: Complex64, projected: Complex64) -> Complex64 {
        self.layers
            .get(channel)
            .map_or(projected * PI, |layer| layer.factor_at(u) * (-TAU * projected.re))
    }
}

/// The layers of a logarithmic potential as they are gathered. Adding a density gives its interior term.
struct Stack<'s, 'a> {
    panels: &'s Panels<'a>,
    anchors: &'s Anchors,
    layers: Vec<(Layer, LayerData<'a>)>,
}

impl<'a> Stack<'_, 'a> {
    fn push(
        &mut self,
        factor: Complex64,
        tilted: bool,
        dipoles: impl Fn(Complex64) -> f64 + Sync + 'a,
        flux: impl Fn(Complex64) -> Complex64 + Sync,
    ) {
        let (data, charges) = layer(self.panels, self.anchors, dipoles, flux);
        self.layers.push((Layer { factor, tilted, charges }, data));
    }

    fn add_potential(&mut self, density: &Density) -> PointFunction {
        let [potential, own, of_conjugate] = density.potential().expect("it is not analytic");
        let is_real = density.is_real();
        for &factor in if is_real { &[ONE][..] } else { &[ONE, I] } {
            let potential = potential.clone();
            // Half the antiderivative of Re(f·conj(factor)).
            let flux = |u| match is_real {
                true => own(u) / 2.0,
                false => (own(u) * factor.conj() + of_conjugate(u) * factor) / 4.0,
            };
            self.push(factor, false, move |u| (potential(u) * factor.conj()).re, flux);
        }
        Arc::new(move |u| potential(u) * TAU)
    }

    fn add_analytic(&mut self, f: &PointFunction) -> PointFunction {
        let [first, second] = [f.clone(), f.clone()];
        self.add_single_layer(Arc::new(move |u| first(u) * u.conj()), false);
        self.add_single_layer(Arc::new(move |u| -second(u)), true);
        Arc::new(|_| ZERO)
    }

    /// (1/2i)∮ g·log|z − ξ| dz, as two real layers.
    fn add_single_layer(&mut self, g: PointFunction, tilted: bool) {
        for factor in [ONE, I] {
            let g = g.clone();
            self.push(factor, tilted, |_| 0.0, move |u| g(u) * factor.conj() / 2.0);
        }
    }
}
