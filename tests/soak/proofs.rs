//! Proved disks and bounds for formulas with constant parts, against multiple precision.

use crate::campaign::{Campaign, Case};
use crate::common::{Sandbox, c};
use crate::draw::Draw;
use crate::precise::{Complex, Real, special, with_bits};
use crate::tally::Outcome;
use aaa_cubature::domains::Disk;
use aaa_cubature::plugin::Registry;
use aaa_cubature::{Complex64, Cubature, Rule};
use fastrand::Rng;
use std::f64::consts::PI;
use std::sync::LazyLock;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("integrands", 200, integrand),
    Campaign::new("special", 60, special_constant).right_between(0.95, 1.0),
    Campaign::new("trusted", 40, trusted_constant),
    Campaign::new("curves", 40, curve).right_between(0.5, 1.0),
    Campaign::new("kernels", 20, kernel).right_between(0.5, 1.0),
];

/// Enough for constants that cancel twice over.
const BITS: usize = 1024;

/// A formula without variables, and its value if each number counts as the double that it is read as.
#[derive(Clone)]
struct Constant {
    text: String,
    exact: Complex,
}

type Exact = fn(&Complex) -> Complex;

/// Parts that cancel for a small u.
const CANCELLING: [(&str, Exact); 9] = [
    ("1 - cos(u)", |u| -u.cos() + 1.0),
    ("exp(u) - 1", |u| u.exp() - 1.0),
    ("log(1 + u)", |u| (u + 1.0).ln()),
    ("sqrt(1 + u) - 1", |u| (u + 1.0).sqrt() - 1.0),
    ("sin(u) - u", |u| u.sin() - u),
    ("sin(pi + u)", |u| -u.sin()),
    ("asinh(u) - u", |u| u.asinh() - u),
    ("(1 + u)^3 - 1", |u| (u + 1.0) * (u + 1.0) * (u + 1.0) - 1.0),
    ("(1/3 + u) - 1/3", |u| u.clone()),
];

const FUNCTIONS: [(&str, Exact); 12] = [
    ("expm1(u)", |u| u.exp() - 1.0),
    ("log1p(u)", |u| (u + 1.0).ln()),
    ("exp(u)", Complex::exp),
    ("log(u)", Complex::ln),
    ("sqrt(u)", Complex::sqrt),
    ("sin(u)", Complex::sin),
    ("tanh(u)", |u| u.sinh() / u.cosh()),
    ("atan(u)", |u| u.times_i().atanh().over_i()),
    ("erf(u)", special::erf),
    ("abs(u)", |u| u.abs().into()),
    ("conj(u)", Complex::conj),
    ("(u)^0.3", |u| u.pow(0.3)),
];

impl Constant {
    fn typed(value: Complex64) -> Self {
        let text = if value.im == 0.0 {
            format!("({:?})", value.re)
        } else {
            format!("({:?} + {:?}i)", value.re, value.im)
        };
        Self { text, exact: value.into() }
    }

    fn through(&self, (pattern, exact): (&str, Exact)) -> Self {
        Self { text: format!("({})", pattern.replace('u', &self.text)), exact: exact(&self.exact) }
    }

    /// The same times the typed number that brings it to about this `size`.
    fn scaled_to(&self, size: f64) -> Self {
        let factor = (size / self.exact.abs().to_f64()).clamp(1e-300, 1e300);
        Self { text: format!("({}*{factor:e})", self.text), exact: &self.exact * factor }
    }

    /// One of about this `size`, with operations nested up to this `depth`.
    fn random(rng: &mut Rng, size: f64, depth: usize) -> Self {
        let inner = |rng: &mut Rng, size: f64| Self::random(rng, size, depth - 1);
        let (small, ordinary) = (rng.decades(-12.0, -2.0), rng.decades(-0.5, 0.5));
        let unscaled = match rng.usize(..6) {
            _ if depth == 0 => {
                let direction = if rng.chance(0.3) { rng.direction() } else { rng.sign().into() };
                return Self::typed(direction * size);
            }
            0..=2 => inner(rng, small).through(rng.among(&CANCELLING)),
            3 => inner(rng, ordinary).through(rng.among(&FUNCTIONS)),
            _ => {
                let (a, b) = (inner(rng, ordinary), inner(rng, 1.0));
                let (symbol, exact) = match rng.usize(..4) {
                    0 => ('+', a.exact + b.exact),
                    1 => ('-', a.exact - b.exact),
                    2 => ('*', a.exact * b.exact),
                    _ => ('/', a.exact / b.exact),
                };
                Self { text: format!("({} {symbol} {})", a.text, b.text), exact }
            }
        };
        unscaled.scaled_to(size)
    }

    fn of_size(rng: &mut Rng, size: f64) -> Self {
        let depth = rng.usize(1..=2);
        with_bits(BITS, || Self::random(rng, size, depth))
    }
}

static RULE: LazyLock<Rule> = LazyLock::new(|| Cubature::on(&Disk::default()).fit().unwrap());

/// The integral of an analytic function over the unit disk is π times its value at 0.
fn integrand(case: &mut Case) {
    let rng = &mut case.rng;
    let size = if rng.chance(0.2) { rng.decades(-290.0, 290.0) } else { 1.0 };
    let (a, b, far) =
        (Constant::of_size(rng, size), Constant::of_size(rng, 3.0), rng.between(650.0, 760.0));
    let (text, at_center) = match rng.usize(..7) {
        0 | 1 => ("A*exp(z)", a.exact),
        2 => ("exp(z + B)*A", b.exact.exp() * a.exact),
        3 => ("A/(z - B)", -a.exact / b.exact),
        4 => ("A*B^(z + 1)", a.exact * b.exact),
        5 => ("A + cos(B*z)", a.exact + 1.0),
        _ => ("exp(-F)*exp(z + 700)*B", (Complex::from(700.0) - far).exp() * b.exact),
    };
    let text = text.replace('A', &a.text).replace('B', &b.text).replace('F', &format!("{far:?}"));
    case.tries(text.clone());
    match Cubature::on(&Disk::default()).certify_integral(&RULE, &text.parse().unwrap()) {
        Ok(proof) => {
            let disk = proof.integral.unwrap();
            let distance = (at_center * Real::pi() - disk.value).abs();
            assert!(distance <= disk.radius.into(), "{disk:?} misses by {:e}", distance.to_f64());
        }
        Err(cause) => case.record(Outcome::Refused, cause),
    }
}

/// A special function of a real constant is proved, and to so many digits that its difference from a double is proved too.
/// A few are only trusted: the series of K cancels for a large argument and an order that is nearly whole.
fn special_constant(case: &mut Case) {
    let rng = &mut case.rng;
    let mut number = |largest: f64| {
        let size = if rng.bool() { rng.between(0.0, largest) } else { rng.decades(-4.0, 0.5) };
        let choices = [size, size, size.ceil(), size.floor() + 0.5];
        (rng.among(&choices), rng.sign())
    };
    let [(wide, sign), (x, _), (order, side)] = [number(24.0), number(15.0), number(12.0)];
    let (text, exact) = with_bits(BITS, || match rng.among(&['g', 'e', 'j', 'y', 'i', 'k']) {
        'g' => {
            let x = if wide.fract() == 0.0 { wide } else { 3.0 * sign * wide };
            (format!("gamma({x:?})"), special::gamma(&x.into()).into())
        }
        'e' => (format!("erfc({:?})", sign * wide), special::erfc(&(sign * wide).into())),
        kind => {
            let is_entire = "ji".contains(kind) && order.fract() == 0.0;
            let (order, x) = (side * order, if is_entire { sign * x } else { x });
            (format!("bessel{kind}({order:?}, {x:?})"), special::bessel(kind, order, &x.into()))
        }
    });
    let nearest = exact.re.to_f64();
    let text = format!("({text} - ({nearest:?}))*exp(z)");
    case.tries(text.clone());
    let proof = Cubature::on(&Disk::default()).certify_integral(&RULE, &text.parse().unwrap());
    let proof = proof.unwrap();
    let disk = proof.integral.unwrap();
    let distance = ((exact - nearest) * Real::pi() - disk.value).abs();
    // The reference is rounded too, which shows where the disk is a point, as for Γ(3) − 2.
    let reach = disk.radius + 1e-290 * nearest.abs();
    assert!(distance <= reach.into(), "{disk:?} misses by {:e}", distance.to_f64());
    match proof.trusted {
        Some(name) => case.record(Outcome::Refused, format!("{name} is trusted")),
        None => assert!(disk.radius <= 1e-12 * nearest.abs(), "{disk:?} is wide"),
    }
}

/// The same for complex and large arguments, where the disk rests on an estimate.
fn trusted_constant(case: &mut Case) {
    let rng = &mut case.rng;
    let z = match rng.bool() {
        true => rng.direction() * rng.decades(-2.0, 1.3),
        false => rng.between(20.0, 120.0).into(),
    };
    let (argument, order) = (Constant::typed(z), f64::from(rng.u8(..12)) / 2.0);
    let (text, exact) = with_bits(BITS, || match rng.among(&['e', 'j', 'y', 'i', 'k']) {
        'e' => {
            let argument = Constant::typed(z / 4.0);
            (format!("erfc{}", argument.text), special::erfc(&argument.exact))
        }
        kind => (
            format!("bessel{kind}({order:?}, {})", argument.text),
            special::bessel(kind, order, &argument.exact),
        ),
    });
    let text = format!("{text}*exp(z)");
    case.tries(text.clone());
    let proof = Cubature::on(&Disk::default()).certify_integral(&RULE, &text.parse().unwrap());
    let disk = proof.unwrap().integral.unwrap();
    let distance = (exact * Real::pi() - disk.value).abs();
    assert!(distance <= disk.radius.into(), "{disk:?} misses by {:e}", distance.to_f64());
}

/// A circle or a square in YAML, whose size is a constant. The bound of a rule of one node is at least its error for f = 1.
fn curve(case: &mut Case) {
    let rng = &mut case.rng;
    let (small, pattern) =
        (Constant::typed(rng.decades(-9.0, -2.0).into()), rng.among(&CANCELLING));
    let has_parameter = rng.bool();
    let size = match has_parameter {
        true => with_bits(BITS, || {
            Constant { text: "k".into(), ..small.clone() }.through(pattern).scaled_to(1.0)
        }),
        false => Constant::of_size(rng, 1.0),
    };
    let squared = size.exact.abs().square();
    let (shape, area) = match rng.usize(..3) {
        0 => ("polygon: ['S', 'i*S', '-S', '-i*S']", squared * 2.0),
        1 => (
            "pieces: [{curve: 'exp(i*t)', from: 0, to: 'abs(S)'}, {line: ['exp(i*abs(S))', -1]}, {line: [-1, '-i']}, {line: ['-i', 1]}]",
            {
                let angle = size.exact.abs();
                (angle.sin() + angle) / 2.0 + 1.0
            },
        ),
        _ => ("curve: 'S*exp(i*t)'", squared * Real::pi()),
    };
    let file = format!("parameters: {{k: '{}'}}\n{}\n", small.text, shape.replace('S', &size.text));
    case.tries(file.clone());
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("domains")).unwrap();
    sandbox.write("domains/shape.yaml", file);
    let mut registry = Registry::built_in();
    registry.load(sandbox.path("")).unwrap();
    let proof = registry.domain("shape").and_then(|domain| {
        let weight = Cubature::on(&*domain).integrate(&"1".parse()?)?.estimate.value;
        Ok((weight, Cubature::on(&*domain).certify_nodes(&[c(0.0, 0.0)], &[weight])?.bound))
    });
    match proof {
        Ok((weight, bound)) => {
            // On a polygon one node has a large bound, so the area itself shows whether the corners are right.
            let error = (area - weight.re).abs().to_f64();
            assert!(
                error <= bound && error <= 1e-11,
                "the area is off by {error:e}, and the bound is {bound:e}"
            );
        }
        Err(cause) => case.record(Outcome::Refused, cause),
    }
}

/// The Cauchy integral over the unit disk at a target t inside is −π·conj(t).
fn kernel(case: &mut Case) {
    let target = Constant::of_size(&mut case.rng, 0.5);
    let name = format!("cauchy:target={}", target.text);
    case.tries(name.clone());
    let disk = Disk::default();
    let proof = Registry::built_in().kernel(&name).and_then(|kernel| {
        let cubature = Cubature::on(&disk).kernel(&*kernel).tolerance(1e-13);
        cubature.certify_integral(&cubature.fit()?, &"1".parse()?)
    });
    match proof.map(|proof| proof.integral.unwrap()) {
        Ok(disk) => {
            let distance = (target.exact.conj() * Real::pi() + disk.value).abs().to_f64();
            assert!(
                distance <= disk.radius && disk.radius < 1e-9 * PI,
                "{disk:?} misses by {distance:e}"
            );
        }
        Err(cause) => case.record(Outcome::Refused, cause),
    }
}
