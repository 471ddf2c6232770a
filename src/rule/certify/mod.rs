//! A proved bound on the error of any nodes and weights.
//!
//! Let r be the rule's rational function, and q any function that is analytic on the closed domain.
//! Green's theorem and the residue theorem give I − Iₙ = (1/2i)∮ f·(W − r − q) dz, so
//!
//! |I − Iₙ| ≤ C·max|f|, with C = ½∮|W − r − q||dz|.
//!
//! `correction` chooses q by an ordinary fit, which need not be trusted: a poor q only makes C large.
//! All else is in interval arithmetic. `sides` proves that the nodes are inside and q's poles outside, and
//! `residual` bounds the integral. `integrand` applies the bound to one formula.
//! Points are offsets from the domain's centre throughout.
//!
//! The identity is that of the paper's Theorem 2.1, which takes a sampled maximum of the residual where we
//! enclose its integral.

mod correction;
mod curve;
mod integrand;
mod rational;
mod residual;
mod sides;

pub use integrand::ProvedIntegral;

use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::place;
use crate::{Complex64, Cubature, Derivative, Formula, Result, Rule};
use curve::EnclosedStretch;
use integrand::EnclosedIntegrand;
use rational::Rational;
use sides::Winding;

/// Most nodes, and most pieces of the boundary. Each costs some panels, and each node a term on all.
const MAX_NODES: usize = 5_000;
const MAX_PIECES: usize = 10_000;

/// A proof that |∬ f·w dA − Σ λₖ·f(zₖ)| ≤ `bound`·max|f|, for every f that is analytic in the domain
/// and continuous on its closure. The sum is the exact one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The number C.
    pub bound: f64,
    /// The panels into which the proof cut the boundary.
    pub panels: usize,
    /// Whether something was mended, joined or dropped when the domain was read. The proof is then for the
    /// domain as it was read, and may be false for the one that was given.
    pub mended: bool,
    /// A special function whose value at a constant could not be proved, such as "erfc" or "besselk". The proof then
    /// holds if the estimate of that value's error does.
    pub trusted: Option<&'static str>,
    /// The integral of one formula, if that was [asked for](Cubature::certify_integral).
    pub integral: Option<ProvedIntegral>,
}

impl Cubature<'_> {
    /// Proves a bound on the error of `rule` for this domain and kernel. No other setting matters, and
    /// nothing is taken from the rule but its nodes and weights.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Starfish};
    ///
    /// let starfish = Starfish::default();
    /// let cubature = Cubature::on(&starfish);
    /// assert!(cubature.certify(&cubature.fit()?)?.bound < 1e-9);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rule has a margin, a node is not provably inside, or a curve or the kernel has no formula:
    /// see [`Piece::with_formula`](crate::Piece::with_formula) and
    /// [`Antiderivative::antiderivative_formula`](crate::Antiderivative::antiderivative_formula).
    pub fn certify(&self, rule: &Rule) -> Result<Certificate> {
        self.certify_rule(rule, None)
    }

    /// Like [`certify`](Self::certify), and also proves a disk around the integral of a `formula`.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Starfish};
    ///
    /// let starfish = Starfish::default();
    /// let cubature = Cubature::on(&starfish);
    /// let proof = cubature.certify_integral(&cubature.fit()?, &"exp(z)".parse()?)?;
    /// let integral = proof.integral.unwrap();
    /// assert!((integral.value - 3.2935891358122226).norm() <= integral.radius && integral.radius < 1e-8);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As there, and if the formula cannot be proved analytic on the closed domain, or the rule has derivatives.
    pub fn certify_integral(&self, rule: &Rule, formula: &Formula) -> Result<Certificate> {
        self.certify_rule(rule, Some(formula))
    }

    pub(crate) fn certify_rule(
        &self,
        rule: &Rule,
        formula: Option<&Formula>,
    ) -> Result<Certificate> {
        ensure!(
            rule.margin().is_none(),
            Invalid,
            "a margin rule cannot be certified, since it holds only for integrands that are analytic beyond the domain; fit the rule without a margin"
        );
        self.certify_terms(rule.nodes(), rule.weights(), rule.derivatives(), formula)
    }

    /// Like [`certify`](Self::certify), for nodes and weights from anywhere.
    ///
    /// # Errors
    /// As there, and if the lengths differ or a number is not finite.
    pub fn certify_nodes(&self, nodes: &[Complex64], weights: &[Complex64]) -> Result<Certificate> {
        self.certify_terms(nodes, weights, &[], None)
    }

    pub(crate) fn certify_terms(
        &self,
        nodes: &[Complex64],
        weights: &[Complex64],
        derivatives: &[Derivative],
        formula: Option<&Formula>,
    ) -> Result<Certificate> {
        check_terms(nodes, weights)?;
        let loops = self.boundary.loops();
        let region = Region::new(&loops)?;
        ensure!(
            region.pieces.len() <= MAX_PIECES,
            Limit,
            "a certificate takes a boundary of up to {MAX_PIECES} pieces, and this has {}; simplify it",
            region.pieces.len()
        );
        let frame = region.frame;
        let stretches = EnclosedStretch::all(&loops, &region)?;
        let data = self.weight().antiderivative_formula(frame.center).ok_or_else(|| {
            error!(Invalid, "this kernel cannot be certified, since its antiderivative can only be sampled, as that of a closure, a shared library or a computed weight can, or is not known to be exact, as in YAML; use the area, log or cauchy kernel")
        })?;
        data.check_provable()?;

        let formula = formula.map(|formula| formula.folded());
        let integrand = formula.as_ref().map(|formula| EnclosedIntegrand {
            formula,
            stretches: &stretches,
            origin: frame.center,
            size: 2.0 * frame.scale,
        });
        let largest = integrand.as_ref().map_or(Ok(0.0), EnclosedIntegrand::largest)?;
        ensure!(
            integrand.is_none() || derivatives.is_empty(),
            Invalid,
            "the derivatives in this rule cannot be enclosed; prove the integral with a rule that has none"
        );

        let rule = Rational::of_rule(nodes, weights, derivatives, frame.center);
        check_nodes(nodes, &sides::windings(&stretches, &rule.poles())?)?;
        let singular = self.weight().singular_points();
        let correction = correction::fit(&region, &data, &singular, &rule)?;
        let outer = Rational::of_outer_part(&correction.expansion, frame.scale);
        ensure!(
            sides::windings(&stretches, &outer.poles())?
                .iter()
                .all(|&side| side == Winding::Turns(0)),
            Numerical,
            "the proof failed, since the boundary has a feature too narrow for its samples to show; give that feature a piece of its own"
        );

        let residual = residual::Residual { data: &data, parts: [&rule, &outer] };
        let integral = residual.integral(&stretches, correction.accuracy, frame.center)?;
        let bound = (Rectangle::from(integral.bound) * 0.5).re.high;
        ensure!(
            bound.is_finite(),
            Limit as Overflow,
            "the bound overflows; scale the weights or the domain"
        );
        let proved =
            integrand.map(|one| one.proved(nodes, weights, Interval::from(bound) * largest));
        let mended = loops.iter().any(|one| one.is_mended);
        let numbers = loops.iter().flat_map(|one| one.computed.as_deref().unwrap_or_default());
        let trusted = (numbers.filter_map(|number| number.unproved))
            .chain(stretches.iter().filter_map(EnclosedStretch::trusted))
            .chain(formula.iter().chain([&data]).filter_map(Formula::trusted))
            .next();
        let (panels, integral) = (integral.panels, proved.transpose()?);
        Ok(Certificate { bound, panels, mended, trusted, integral })
    }
}

fn check_terms(nodes: &[Complex64], weights: &[Complex64]) -> Result<()> {
    ensure!(
        nodes.len() == weights.len(),
        Invalid,
        "there are {} nodes but {} weights; give one weight for each node",
        nodes.len(),
        weights.len()
    );
    ensure!(
        nodes.len() <= MAX_NODES,
        Limit,
        "a certificate takes up to {MAX_NODES} nodes, and this rule has {}; use a smaller one",
        nodes.len()
    );
    ensure!(
        nodes.iter().chain(weights).all(|z| z.is_finite()),
        Invalid,
        "a node or a weight is not finite; leave it out"
    );
    Ok(())
}

fn check_nodes(nodes: &[Complex64], windings: &[Winding]) -> Result<()> {
    let Some(k) = windings.iter().position(|&winding| winding != Winding::Turns(1)) else {
        return Ok(());
    };
    let cause = match windings[k] {
        Winding::Turns(_) => {
            "is outside the domain, where max|f| says nothing of f; check that the rule is for this domain, and has no margin"
        }
        Winding::Unknown => {
            "is on the boundary, or too close to it to prove its side; move it inside, or fit to a looser tolerance"
        }
    };
    Err(error!(
        Invalid,
        at nodes[k],
        "the rule cannot be certified: node {}, at {}, {cause}",
        k + 1,
        place(nodes[k])
    ))
}
