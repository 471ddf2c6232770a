//! Splits a formula into the parts that a rule can integrate, or says why it cannot.

use super::Polynomial;
use super::functions::Function;
use super::operator::Operator;
use super::program::{Program, Step};
use crate::numeric::{I, ONE};
use crate::{Complex64, Error, Frame, Result};

/// Powers of u and ū cancel ever more as the degree grows.
const MAX_DEGREE: u32 = 32;
/// Each term costs a rule.
const MAX_TERMS: usize = 32;

/// weight·factor, or weight·conj(factor). The weight is in the local coordinate of a frame; the
/// factor is analytic wherever it is regular, and is 1 if absent.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub weight: Polynomial,
    pub factor: Option<Program>,
    pub conjugated: bool,
}

impl Term {
    fn polynomial(weight: Polynomial) -> Self {
        Self { weight, factor: None, conjugated: false }
    }

    fn analytic(factor: Program) -> Self {
        Self { factor: Some(factor), ..Self::polynomial(Polynomial::constant(ONE)) }
    }

    pub fn is_analytic(&self) -> bool {
        self.weight.is_analytic() && !self.conjugated
    }
}

/// A part of the formula: its steps as typed, and what it amounts to.
struct Part {
    program: Program,
    terms: Vec<Term>,
    /// The part is the modulus of `terms`, which only an even power makes a polynomial again.
    modulus: bool,
}

fn refusal(reason: &str) -> Error {
    error!(
        NotAnalytic,
        "the formula is not analytic: {reason}. It may be an analytic function of z, a polynomial in x, y and conj(z), their product, or re(…) or im(…) of these"
    )
}

fn sum(a: &[Term], b: &[Term]) -> Result<Vec<Term>> {
    let mut terms = a.to_vec();
    for term in b {
        match terms
            .iter_mut()
            .find(|like| (&like.factor, like.conjugated) == (&term.factor, term.conjugated))
        {
            Some(like) => like.weight = like.weight.plus(&term.weight),
            None => terms.push(term.clone()),
        }
    }
    terms.retain(|term| !term.weight.is_zero());
    ensure!(
        terms.len() <= MAX_TERMS,
        Limit,
        "the formula has more than {MAX_TERMS} non-analytic terms; integrate it in parts"
    );
    Ok(terms)
}

fn product(a: &[Term], b: &[Term]) -> Result<Vec<Term>> {
    let mut terms = vec![];
    for (a, b) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        ensure!(
            a.weight.degree() + b.weight.degree() <= MAX_DEGREE,
            Limit,
            "the polynomial in x and y is past the limit of degree {MAX_DEGREE}"
        );
        let factor = match (&a.factor, &b.factor) {
            (Some(_), Some(_)) if a.conjugated != b.conjugated => {
                return Err(refusal("it multiplies a function of z by the conjugate of one"));
            }
            (Some(f), Some(g)) => Some(f.combined(Operator::Multiply, g)),
            (f, g) => f.clone().or(g.clone()),
        };
        terms = sum(
            &terms,
            &[Term {
                weight: a.weight.times(&b.weight),
                factor,
                conjugated: a.conjugated || b.conjugated,
            }],
        )?;
    }
    Ok(terms)
}

fn scaled(terms: &[Term], factor: Complex64) -> Vec<Term> {
    terms.iter().map(|term| Term { weight: term.weight.scaled(factor), ..term.clone() }).collect()
}

fn conjugate(terms: &[Term]) -> Vec<Term> {
    terms
        .iter()
        .map(|term| Term {
            weight: term.weight.conj(),
            factor: term.factor.clone(),
            conjugated: term.factor.is_some() && !term.conjugated,
        })
        .collect()
}

impl Part {
    fn new(program: Program, terms: Vec<Term>) -> Self {
        // An analytic part that is no polynomial stays as it was typed.
        let opaque =
            terms.iter().all(Term::is_analytic) && terms.iter().any(|term| term.factor.is_some());
        Self {
            terms: if opaque { vec![Term::analytic(program.clone())] } else { terms },
            program,
            modulus: false,
        }
    }

    fn number(value: Complex64) -> Self {
        Self::new(Program::constant(value), vec![Term::polynomial(Polynomial::constant(value))])
    }

    fn terms(&self) -> Result<&[Term]> {
        if self.modulus {
            Err(refusal("abs(…) is a polynomial only when raised to an even power"))
        } else {
            Ok(&self.terms)
        }
    }

    fn is_analytic(&self) -> bool {
        !self.modulus && self.terms.iter().all(Term::is_analytic)
    }

    fn constant(&self) -> Option<Complex64> {
        if let [Step::Constant(value)] = self.program.steps[..] { Some(value) } else { None }
    }

    fn binary(self, operator: Operator, other: Self) -> Result<Self> {
        let program = self.program.combined(operator, &other.program);
        if let (Some(a), Some(b)) = (self.constant(), other.constant()) {
            return Ok(Self::number(operator.apply(a, b)));
        }
        let expanded = (|| match operator {
            Operator::Add => sum(self.terms()?, other.terms()?),
            Operator::Subtract => sum(self.terms()?, &scaled(other.terms()?, -ONE)),
            Operator::Multiply => product(self.terms()?, other.terms()?),
            Operator::Divide => match other.constant() {
                Some(divisor) => Ok(scaled(self.terms()?, operator.apply(ONE, divisor))),
                None if other.is_analytic() => product(
                    self.terms()?,
                    &[Term::analytic(Program::one().combined(operator, &other.program))],
                ),
                None => Err(refusal("it divides by an expression in x, y or conj(z)")),
            },
            Operator::Power => self.power(other.constant()),
            _ => Err(refusal("it uses min, max, atan2 or hypot")),
        })();
        match expanded {
            Err(_) if operator.is_analytic() && self.is_analytic() && other.is_analytic() => {
                Ok(Self::new(program.clone(), vec![Term::analytic(program)]))
            }
            expanded => Ok(Self::new(program, expanded?)),
        }
    }

    fn power(&self, exponent: Option<Complex64>) -> Result<Vec<Term>> {
        let whole = exponent
            .filter(|n| n.im == 0.0 && n.re >= 0.0 && n.re.fract() == 0.0)
            .map(|n| n.re as u32);
        let count = whole.ok_or_else(|| {
            refusal("it has x, y or conj(z) in a power that is not a whole number")
        })?;
        ensure!(
            count <= MAX_DEGREE,
            Limit,
            "the polynomial in x and y is past the limit of degree {MAX_DEGREE}"
        );
        let (base, count) = if self.modulus && count % 2 == 0 {
            (product(&self.terms, &conjugate(&self.terms))?, count / 2)
        } else {
            (self.terms()?.to_vec(), count)
        };
        (0..count).try_fold(vec![Term::polynomial(Polynomial::constant(ONE))], |so_far, _| {
            product(&so_far, &base)
        })
    }

    fn call(self, function: &'static Function) -> Result<Self> {
        if let Some(argument) = self.constant() {
            return Ok(Self::number(function.value(argument)));
        }
        let program = self.program.passed_to(function);
        let terms = self.terms()?;
        let terms = match function.name {
            "conj" => conjugate(terms),
            "re" => scaled(&sum(terms, &conjugate(terms))?, ONE / 2.0),
            "im" => scaled(&sum(terms, &scaled(&conjugate(terms), -ONE))?, -I / 2.0),
            "abs" => return Ok(Self { program, modulus: true, ..self }),
            "arg" => return Err(refusal("it uses arg(…), for which im(log(…)) may do")),
            "sign" | "step" => return Err(refusal("it uses sign(…) or step(…)")),
            _ if self.is_analytic() => vec![Term::analytic(program.clone())],
            name => {
                return Err(refusal(&format!(
                    "it takes {name}(…) of an expression in x, y or conj(z)"
                )));
            }
        };
        Ok(Self::new(program, terms))
    }
}

/// The terms of a program in z, x and y. A wholly analytic one is a single term with weight 1,
/// unless it is a polynomial and `expand` is set.
pub(super) fn terms(program: &Program, frame: Frame, expand: bool) -> Result<Vec<Term>> {
    let center = frame.center;
    let half = ONE * (frame.scale / 2.0);
    let linear = |constant: Complex64, of_u: Complex64, of_conj: Complex64| {
        Polynomial::from_iter([((0, 0), constant), ((1, 0), of_u), ((0, 1), of_conj)])
    };
    let variables = [
        linear(center, half * 2.0, 0.0.into()),
        linear(center.re.into(), half, half),
        linear(center.im.into(), -I * half, I * half),
    ];
    let leaf = |step: Step| {
        let weight = if let Step::Variable(k) = step {
            variables[k].clone()
        } else {
            Polynomial::constant(Program { steps: vec![step] }.evaluate(&[]))
        };
        Ok(Part::new(Program { steps: vec![step] }, vec![Term::polynomial(weight)]))
    };
    let whole: Part = program.run(
        leaf,
        |operator, a: Result<Part>, b| a?.binary(operator, b?),
        |function, a| a?.call(function),
    )?;
    let finite =
        whole.terms.iter().flat_map(|term| term.weight.terms()).all(|(_, p)| p.is_finite());
    ensure!(finite, Invalid, "the formula is not finite: it divides by zero or overflows");
    Ok(if whole.is_analytic() && !expand {
        vec![Term::analytic(whole.program)]
    } else {
        whole.terms()?.to_vec()
    })
}
