//! A constant part of a formula, with what rounding has done to it.
//!
//! A number counts as the double that it was read as. Every operation on such numbers is enclosed, and the common ones are
//! worked out to [about 32 digits](Twofold). That is what x² − 2·a·x + a² needs of a² when a is large.

use super::functions::Function;
use super::operator::Operator;
use super::rounding::{ENCLOSURE_EXCESS, with_excess_at_limits};
use crate::Complex64;
use crate::numeric::interval::{Computed, Interval, Rectangle, Twofold};
use qd::Quad;
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Constant {
    pub value: Complex64,
    /// Holds the exact number.
    pub enclosure: Rectangle,
    /// Holds the exact number less the value.
    pub tail: Rectangle,
    /// What the same operations give in doubles.
    plain: Complex64,
    /// A hash of the operations that it came by, or 0 if it is exact. Constants that differ only in what was rounded off
    /// must not pass for one.
    origin: u64,
    /// A function that it came by, whose enclosures are no proof.
    pub unproved: Option<&'static str>,
}

impl<T: Into<Complex64>> From<T> for Constant {
    fn from(value: T) -> Self {
        let value = value.into();
        Self {
            value,
            enclosure: value.into(),
            tail: Rectangle::ZERO,
            plain: value,
            origin: 0,
            unproved: None,
        }
    }
}

impl Constant {
    pub fn of_number(Computed { value, errors, unproved }: Computed) -> Self {
        let exact = Self { unproved, ..value.into() };
        if errors == [0.0; 2] {
            return exact;
        }
        let [re, im] = errors.map(Interval::within);
        Self { enclosure: Rectangle { re, im } + value, tail: Rectangle { re, im }, ..exact }
    }

    pub fn real(x: Twofold) -> Self {
        Self::of_parts([x, 0.0.into()])
    }

    /// The value, if nothing was rounded.
    pub fn exact(&self) -> Option<Complex64> {
        (self.tail == Rectangle::ZERO).then_some(self.value)
    }

    /// A bound on the error of the value.
    pub fn error(&self) -> f64 {
        self.tail.abs().high
    }

    /// Whether it has cancelled or underflowed, so that its error is far more than its rounding. A 0 such as cos(π/2) has not.
    pub fn has_lost_digits(&self) -> bool {
        const ROUNDING: f64 = 1e-13;
        const OF_ZERO: f64 = 1e-28;
        let is_zero = self.enclosure.contains(Complex64::ZERO) && self.error() < OF_ZERO;
        self.error() > ROUNDING * self.value.l1_norm() && !is_zero
    }

    /// As much of the exact number less the value as is known.
    pub fn known_tail(&self) -> Complex64 {
        let [re, im] = self.parts().map(Twofold::known_tail);
        Complex64::new(re, im)
    }

    /// The constant as a number for other work, if it is finite.
    pub fn as_number(&self) -> crate::Result<Computed> {
        ensure!(self.value.is_finite(), Invalid, "it is not a finite number");
        let errors = [self.tail.re, self.tail.im].map(|tail| tail.abs().high);
        Ok(Computed { value: self.value, errors, unproved: self.unproved })
    }

    pub fn call(function: &Function, argument: Self) -> Self {
        let precise = argument.as_real().and_then(|x| real_call(function.name, x));
        let plain = function.value(argument.plain);
        let precise = precise.map(Self::real).filter(|one| one.serves(function.unproved()));
        let result = precise.unwrap_or_else(|| {
            let enclosure = (function.enclose)(argument.enclosure);
            let result = match function.jumps() && argument.as_real().is_some() {
                true => Self::at_jump(plain, enclosure),
                false => Self::enclosed(function.value(argument.value), enclosure),
            };
            Self { unproved: function.unproved(), ..result }
        });
        Self { plain, ..result }.coming_from(function.name, &[argument])
    }

    pub fn binary(operator: Operator, a: Self, b: Self) -> Self {
        let reals = a.as_real().zip(b.as_real());
        let parts = match (operator, b.enclosure.as_whole()) {
            (Operator::Add, _) => Some(sum(a.parts(), b.parts())),
            (Operator::Subtract, _) => Some(sum(a.parts(), b.parts().map(|part| -part))),
            (Operator::Multiply | Operator::Mask, _) => product(a.parts(), b.parts()),
            (Operator::Divide, _) => quotient(a.parts(), b.parts()),
            (Operator::Power, Some(whole)) => power(a.parts(), whole),
            _ => reals.and_then(|(a, b)| real_binary(operator, a, b)).map(|x| [x, 0.0.into()]),
        };
        let precise = parts.map(Self::of_parts).filter(|one| one.serves(operator.unproved()));
        let result = precise.unwrap_or_else(|| {
            let enclosure = operator.enclose(a.enclosure, b.enclosure);
            Self {
                unproved: operator.unproved(),
                ..Self::enclosed(operator.apply(a.value, b.value), enclosure)
            }
        });
        Self { plain: operator.apply(a.plain, b.plain), ..result }.coming_from(operator, &[a, b])
    }

    fn coming_from(self, operation: impl Hash, operands: &[Self]) -> Self {
        let mut hasher = DefaultHasher::new();
        operation.hash(&mut hasher);
        for operand in operands {
            [operand.value.re.to_bits(), operand.value.im.to_bits(), operand.origin]
                .hash(&mut hasher);
        }
        let unproved = operands.iter().find_map(|operand| operand.unproved).or(self.unproved);
        Self { origin: if self.exact().is_some() { 0 } else { hasher.finish() }, unproved, ..self }
    }

    /// Whether this twofold result will do. The series of an `unproved` function may cancel where its plain value has all its digits.
    fn serves(&self, unproved: Option<&str>) -> bool {
        let is_bounded = self.value.is_finite() && self.tail.is_bounded();
        is_bounded && !(unproved.is_some() && self.has_lost_digits())
    }

    fn as_real(&self) -> Option<Twofold> {
        let [re, im] = self.parts();
        im.is_zero().then_some(re)
    }

    /// The real and the imaginary part in double-double, each with a bound on its error.
    pub fn coefficients(&self) -> [Coefficient; 2] {
        self.parts().map(|part| Coefficient {
            value: Quad(part.value, part.known_tail()),
            error: (part.tail - part.known_tail()).abs().high,
        })
    }

    fn enclosed(value: Complex64, enclosure: Rectangle) -> Self {
        let enclosure = with_excess_at_limits(enclosure, ENCLOSURE_EXCESS);
        Self { value, enclosure, tail: enclosure - value, plain: value, origin: 0, unproved: None }
    }

    /// The `plain` value of a function with jumps. People who write 1/10 >= 0.1 mean what doubles give, though the exact answer
    /// is the other. If the `exact` one may differ, the whole jump is in doubt.
    fn at_jump(plain: Complex64, exact: Rectangle) -> Self {
        let doubt = exact.hull(plain.into()).width() * ENCLOSURE_EXCESS / 2.0;
        Self::enclosed(plain, Rectangle::from(plain) + Interval::within(doubt))
    }

    fn parts(&self) -> [Twofold; 2] {
        [
            Twofold { value: self.value.re, tail: self.tail.re },
            Twofold { value: self.value.im, tail: self.tail.im },
        ]
    }

    fn of_parts([re, im]: [Twofold; 2]) -> Self {
        // Adding 0 turns −0 into 0, which is above the cuts.
        let value = Complex64::new(re.value + 0.0, im.value + 0.0);
        let tail = Rectangle { re: re.tail, im: im.tail };
        Self {
            value,
            enclosure: Rectangle { re: re.enclosure(), im: im.enclosure() },
            tail,
            plain: value,
            origin: 0,
            unproved: None,
        }
    }
}

/// A real constant of a polynomial.
#[derive(Clone, Copy)]
pub(crate) struct Coefficient {
    pub value: Quad,
    pub error: f64,
}

impl Coefficient {
    pub const ZERO: Self = Self { value: Quad::ZERO, error: 0.0 };
}

fn real_call(name: &str, x: Twofold) -> Option<Twofold> {
    let [half, one] = [0.5, 1.0].map(Twofold::from);
    match name {
        "sqrt" => x.sqrt(),
        "exp" => x.exp(),
        "log" => x.ln(),
        "sin" => x.turned_sine(0),
        "cos" => x.turned_sine(1),
        "tan" => x.turned_sine(0)?.over(x.turned_sine(1)?),
        "cosh" => (x.exp()? + (-x).exp()?).times(half),
        // Near 0 the enclosure has more digits.
        "sinh" if x.value.abs() > 1e-12 => (x.exp()? - (-x).exp()?).times(half),
        "expm1" if x.value.abs() > 1e-12 => Some(x.exp()? - one),
        "log1p" if x.value.abs() > 1e-12 => (x + one).ln(),
        "gamma" => x.gamma(),
        "erfc" => x.erfc(),
        _ => None,
    }
}

fn real_binary(operator: Operator, a: Twofold, b: Twofold) -> Option<Twofold> {
    match operator {
        Operator::Power if b == 0.5.into() => a.sqrt(),
        Operator::Power => a.pow(b),
        Operator::Hypot => (a.times(a)? + b.times(b)?).sqrt(),
        Operator::Bessel(kind) => kind.proved(a, b),
        _ => None,
    }
}

fn sum(a: [Twofold; 2], b: [Twofold; 2]) -> [Twofold; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

fn product([a, b]: [Twofold; 2], [c, d]: [Twofold; 2]) -> Option<[Twofold; 2]> {
    if b.is_zero() && d.is_zero() {
        return Some([a.times(c)?, 0.0.into()]);
    }
    Some([a.times(c)? - b.times(d)?, a.times(d)? + b.times(c)?])
}

fn quotient(dividend: [Twofold; 2], [re, im]: [Twofold; 2]) -> Option<[Twofold; 2]> {
    if im.is_zero() {
        return Some([dividend[0].over(re)?, dividend[1].over(re)?]);
    }
    let conjugate = [re, -im];
    quotient(product(dividend, conjugate)?, [product([re, im], conjugate)?[0], 0.0.into()])
}

fn power(base: [Twofold; 2], exponent: i32) -> Option<[Twofold; 2]> {
    let one = [1.0, 0.0].map(Twofold::from);
    match exponent {
        0 => Some(one),
        ..0 => quotient(one, power(base, exponent.checked_neg()?)?),
        _ => {
            let half = power(base, exponent / 2)?;
            product(product(half, half)?, if exponent % 2 == 1 { base } else { one })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::program::{FormulaNode, Program};
    use super::*;

    fn folded(text: &str) -> Constant {
        match Program::parse(text, &[]).unwrap().nodes[..] {
            [FormulaNode::Constant(constant)] => constant,
            _ => panic!("{text} is not folded"),
        }
    }

    #[test]
    fn what_is_exact_stays_so() {
        for (text, value) in [
            ("-6/3", -2.0),
            ("2^-13", 1.0 / 8192.0),
            ("(1e16 + 1) - 1e16", 1.0),
            ("i^2*cos(0)", -1.0),
            ("sqrt(9)", 3.0),
            ("floor(0.1*10)", 1.0),
        ] {
            assert_eq!(folded(text).exact(), Some(value.into()), "{text}");
        }
    }

    #[test]
    fn rounding_is_kept_or_bounded() {
        let [third, _] = folded("1/3").coefficients();
        assert!((third.value * Quad::from(3.0) - Quad::ONE).0.abs() < 1e-31 && third.error < 1e-31);
        assert!((folded("(1 - cos(1e-7))/1e-7^2").value - (0.5 - 1e-14 / 24.0)).norm() < 1e-16);
        assert!(folded("(1 - erfc(1e-13))*sqrt(pi)*1e13").enclosure.contains(2.0.into()));
        assert!(
            folded("1/10 >= 0.1").value == 1.0.into() && folded("1/10 >= 0.1").has_lost_digits()
        );
        assert!(folded("sin(pi)").enclosure.contains(0.0.into()));
        assert!(folded("1e-200*1e-200").enclosure.re.high > 0.0);
        assert!(folded("1/exp(800)").error() < 1e-300);
    }
}
