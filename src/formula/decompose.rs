//! Splits a formula into the parts that a rule can integrate, or says why it cannot.

use super::Polynomial;
use super::functions::Function;
use super::operator::Operator;
use super::program::{FormulaNode, Program};
use crate::numeric::{I, ONE};
use crate::{Complex64, Error, Frame, Result};

/// Powers of u and ū cancel ever more as the degree grows.
const MAX_DEGREE: u32 = 32;
/// Each term costs a rule.
const MAX_TERMS: usize = 32;

/// weight·factor, or weight·conj(factor). The weight is in the local coordinate of a frame; the
/// factor is analytic wherever it is regular, and is 1 if absent.
#[derive(Clone, Debug)]
pub(crate) struct Term<Factor = Program> {
    pub weight: Polynomial,
    pub factor: Option<Factor>,
    pub conjugated: bool,
}

impl<Factor> Term<Factor> {
    fn polynomial(weight: Polynomial) -> Self {
        Self { weight, factor: None, conjugated: false }
    }

    fn analytic(factor: Factor) -> Self {
        Self { factor: Some(factor), ..Self::polynomial(Polynomial::constant(ONE)) }
    }

    pub fn is_analytic(&self) -> bool {
        self.weight.is_analytic() && !self.conjugated
    }
}

/// Terms whose factors are places in the program of a [`Splitter`].
type PlacedTerms = Vec<Term<usize>>;

/// A subexpression, and what it amounts to.
struct Decomposed {
    place: usize,
    terms: PlacedTerms,
    /// The part is the modulus of `terms`, which only an even power makes a polynomial again.
    modulus: bool,
}

fn refusal(reason: &str) -> Error {
    error!(
        NotAnalytic,
        "the formula is not analytic: {reason}. It may be an analytic function of z, a polynomial in x, y and conj(z), their product, or re(…) or im(…) of these"
    )
}

fn check_degree(degree: u32) -> Result<()> {
    ensure!(
        degree <= MAX_DEGREE,
        Limit,
        "the polynomial in x and y is past the limit of degree {MAX_DEGREE}"
    );
    Ok(())
}

fn sum(a: &[Term<usize>], b: &[Term<usize>]) -> Result<PlacedTerms> {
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

fn scaled(terms: &[Term<usize>], factor: Complex64) -> PlacedTerms {
    terms.iter().map(|term| Term { weight: term.weight.scaled(factor), ..term.clone() }).collect()
}

fn conjugate(terms: &[Term<usize>]) -> PlacedTerms {
    terms
        .iter()
        .map(|term| Term {
            weight: term.weight.conj(),
            factor: term.factor,
            conjugated: term.factor.is_some() && !term.conjugated,
        })
        .collect()
}

impl Decomposed {
    fn new(place: usize, terms: PlacedTerms) -> Self {
        // An analytic part that is no polynomial stays as it was typed.
        let opaque =
            terms.iter().all(Term::is_analytic) && terms.iter().any(|term| term.factor.is_some());
        Self {
            place,
            terms: if opaque { vec![Term::analytic(place)] } else { terms },
            modulus: false,
        }
    }

    fn terms(&self) -> Result<&[Term<usize>]> {
        if self.modulus {
            Err(refusal("abs(…) is a polynomial only when raised to an even power"))
        } else {
            Ok(&self.terms)
        }
    }

    fn is_analytic(&self) -> bool {
        !self.modulus && self.terms.iter().all(Term::is_analytic)
    }
}

struct Splitter {
    /// The subexpressions so far, and the factors that are made of them.
    program: Program,
    /// z, x and y in the local coordinate.
    variables: [Polynomial; 3],
}

impl Splitter {
    fn part(&mut self, node: FormulaNode<&Decomposed>) -> Result<Decomposed> {
        let place = self.program.push_folded(node.map(|part| part.place));
        let polynomial = |weight| Ok(Decomposed::new(place, vec![Term::polynomial(weight)]));
        match (self.program.folded(place), node) {
            (Some(constant), _) | (_, FormulaNode::Constant(constant)) => {
                polynomial(Polynomial::constant(constant.value))
            }
            (_, FormulaNode::Variable(k)) => polynomial(self.variables[k].clone()),
            (_, FormulaNode::Call(function, a)) => call(place, function, a),
            (_, FormulaNode::Binary(operator, a, b)) => match self.binary(operator, a, b) {
                Err(_) if operator.is_analytic() && a.is_analytic() && b.is_analytic() => {
                    Ok(Decomposed::new(place, vec![Term::analytic(place)]))
                }
                expanded => Ok(Decomposed::new(place, expanded?)),
            },
        }
    }

    fn binary(
        &mut self,
        operator: Operator,
        a: &Decomposed,
        b: &Decomposed,
    ) -> Result<PlacedTerms> {
        match (operator, self.program.constant(b.place)) {
            (Operator::Add, _) => sum(a.terms()?, b.terms()?),
            (Operator::Subtract, _) => sum(a.terms()?, &scaled(b.terms()?, -ONE)),
            (Operator::Multiply, _) => self.product(a.terms()?, b.terms()?),
            (Operator::Divide, Some(divisor)) => {
                Ok(scaled(a.terms()?, operator.apply(ONE, divisor)))
            }
            (Operator::Divide, None) if b.is_analytic() => {
                let one = self.program.push(FormulaNode::Constant(ONE.into()));
                let reciprocal = self.program.push(FormulaNode::Binary(operator, one, b.place));
                self.product(a.terms()?, &[Term::analytic(reciprocal)])
            }
            (Operator::Divide, None) => {
                Err(refusal("it divides by an expression in x, y or conj(z)"))
            }
            (Operator::Power, exponent) => self.power(a, exponent),
            (Operator::Bessel(_), _) => {
                Err(refusal("it takes a Bessel function of an expression in x, y or conj(z)"))
            }
            _ => Err(refusal("it uses min, max, atan2 or hypot")),
        }
    }

    fn product(&mut self, a: &[Term<usize>], b: &[Term<usize>]) -> Result<PlacedTerms> {
        let mut terms = vec![];
        for (a, b) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            check_degree(a.weight.degree() + b.weight.degree())?;
            let factor = match (a.factor, b.factor) {
                (Some(_), Some(_)) if a.conjugated != b.conjugated => {
                    return Err(refusal("it multiplies a function of z by the conjugate of one"));
                }
                (Some(f), Some(g)) => {
                    Some(self.program.push(FormulaNode::Binary(Operator::Multiply, f, g)))
                }
                (f, g) => f.or(g),
            };
            let conjugated = a.conjugated || b.conjugated;
            terms = sum(&terms, &[Term { weight: a.weight.times(&b.weight), factor, conjugated }])?;
        }
        Ok(terms)
    }

    fn power(&mut self, base: &Decomposed, exponent: Option<Complex64>) -> Result<PlacedTerms> {
        let whole = exponent.filter(|n| n.im == 0.0 && n.re >= 0.0 && n.re.fract() == 0.0);
        let count = whole.map(|n| n.re as u32).ok_or_else(|| {
            refusal("it has x, y or conj(z) in a power that is not a whole number")
        })?;
        check_degree(count)?;
        let (base, count) = if base.modulus && count % 2 == 0 {
            (self.product(&base.terms, &conjugate(&base.terms))?, count / 2)
        } else {
            (base.terms()?.to_vec(), count)
        };
        let one = vec![Term::polynomial(Polynomial::constant(ONE))];
        (0..count).try_fold(one, |so_far, _| self.product(&so_far, &base))
    }
}

/// The call at `place` of `function` on an `argument`.
fn call(place: usize, function: &Function, argument: &Decomposed) -> Result<Decomposed> {
    let terms = argument.terms()?;
    let terms = match function.name {
        "conj" => conjugate(terms),
        "re" => scaled(&sum(terms, &conjugate(terms))?, ONE / 2.0),
        "im" => scaled(&sum(terms, &scaled(&conjugate(terms), -ONE))?, -I / 2.0),
        "abs" => return Ok(Decomposed { place, terms: terms.to_vec(), modulus: true }),
        "arg" => return Err(refusal("it uses arg(…), for which im(log(…)) may do")),
        "sign" => return Err(refusal("it uses sign(…)")),
        _ if function.needs_real_argument() => {
            return Err(refusal("it uses a comparison, step(…), floor(…) or gamma(…)"));
        }
        _ if argument.is_analytic() => vec![Term::analytic(place)],
        name => {
            return Err(refusal(&format!(
                "it takes {name}(…) of an expression in x, y or conj(z)"
            )));
        }
    };
    Ok(Decomposed::new(place, terms))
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
    let mut splitter = Splitter { program: Program::default(), variables };
    let whole = program.try_fold(|node| splitter.part(node))?;
    let finite =
        whole.terms.iter().flat_map(|term| term.weight.terms()).all(|(_, p)| p.is_finite());
    ensure!(
        finite,
        Invalid as Overflow,
        "the formula is not finite: it divides by zero, overflows, or gives a function a number for which it has no value; check its constants"
    );
    if whole.is_analytic() && !expand {
        return Ok(vec![Term::analytic(program.clone())]);
    }
    let with_program = |term: &Term<usize>| Term {
        weight: term.weight.clone(),
        factor: term.factor.map(|place| splitter.program.part(place)),
        conjugated: term.conjugated,
    };
    Ok(whole.terms()?.iter().map(with_program).collect())
}
