//! Recognises a formula that depends only on the distance from one point, and sums of such formulas.
//!
//! The structure is found once, with the parameters as names: x, y and z may occur only within polynomials of degree 2, and
//! within the `abs` or `hypot` of polynomials of degree 1. Those are the atoms. For each set of values, the atoms are then
//! worked out, and must all be multiples of one positive definite form plus constants.

use super::Formula;
use super::constant::{Coefficient, Constant};
use super::metric::{Metric, QuadraticForm};
use super::operator::Operator;
use super::program::{FormulaNode, Program};
use super::quadratic::Quadratic;
use crate::Complex64;
use crate::numeric::ZERO;
use crate::numeric::bits::exact_key;
use crate::numeric::interval::Computed;

/// The variable x, which stands for the distance in a profile.
const DISTANCE: FormulaNode = FormulaNode::Variable(1);
/// The variables of a point come before the parameters.
const FIRST_PARAMETER: usize = Formula::VARIABLES.len();
/// The most nodes in an atom, which is worked out by recursion.
const MAX_ATOM: usize = 200;

/// A complex polynomial, by its real and its imaginary part.
type ComplexQuadratic = [Quadratic; 2];

/// The degree of each node of a `program` as a polynomial in x and y, where that is 2 at most.
fn degrees(program: &Program) -> Vec<Option<u32>> {
    let mut degrees: Vec<Option<u32>> = Vec::with_capacity(program.nodes.len());
    for node in &program.nodes {
        let is_square = matches!(*node, FormulaNode::Binary(_, _, b) if program.folded(b).and_then(|b| b.exact()) == Some(2.0.into()));
        let degree = match node.map(|place| degrees[place]) {
            FormulaNode::Variable(k) => Some(u32::from(k < FIRST_PARAMETER)),
            FormulaNode::Constant(_)
            | FormulaNode::Call(_, Some(0))
            | FormulaNode::Binary(_, Some(0), Some(0)) => Some(0),
            FormulaNode::Call(function, degree)
                if ["re", "im", "conj"].contains(&function.name) =>
            {
                degree
            }
            FormulaNode::Binary(Operator::Add | Operator::Subtract, Some(a), Some(b)) => {
                Some(a.max(b))
            }
            FormulaNode::Binary(Operator::Multiply, Some(a), Some(b)) => Some(a + b),
            FormulaNode::Binary(Operator::Divide, degree, Some(0)) => degree,
            FormulaNode::Binary(Operator::Power, Some(a), _) if is_square => Some(2 * a),
            _ => None,
        };
        degrees.push(degree.filter(|&degree| degree <= 2));
    }
    degrees
}

/// A formula with parameters in which the point occurs only within atoms.
pub(crate) struct RadialKernel {
    program: Program,
    degrees: Vec<Option<u32>>,
    /// The places of the atoms, in their order.
    atoms: Vec<usize>,
    /// Whether each node is an atom, or is used outside them.
    is_in_profile: Vec<bool>,
    /// The parameters that are used outside the atoms.
    parameters: Vec<usize>,
}

/// A kernel with values for its parameters.
#[derive(Clone)]
pub(crate) struct PlacedKernel {
    pub metric: Metric,
    /// For each atom the k and the b of k·r² + b, and then the values of the profile's parameters.
    numbers: Vec<Computed>,
}

impl PlacedKernel {
    /// It is the same for those with the same profile.
    pub fn key(&self) -> Vec<[u64; 2]> {
        self.numbers.iter().map(|one| exact_key(one.value)).collect()
    }
}

impl RadialKernel {
    fn new(program: Program) -> Option<Self> {
        let degrees = degrees(&program);
        let mut is_in_profile = vec![false; program.nodes.len()];
        *is_in_profile.last_mut()? = true;
        let (mut atoms, mut parameters) = (vec![], vec![]);
        for (place, &node) in program.nodes.iter().enumerate().rev() {
            let is_length = match node.map(|operand| degrees[operand]) {
                FormulaNode::Call(function, Some(1)) => function.name == "abs",
                FormulaNode::Binary(Operator::Hypot, Some(1), Some(1)) => true,
                _ => false,
            };
            match (node, degrees[place]) {
                _ if !is_in_profile[place] => {}
                (_, Some(1)) => return None,
                (_, degree) if is_length || degree == Some(2) => atoms.push(place),
                (FormulaNode::Variable(k), _) => parameters.push(k - FIRST_PARAMETER),
                _ => _ = node.map(|operand| is_in_profile[operand] = true),
            }
        }
        let is_small =
            |&atom: &usize| atom < MAX_ATOM || program.part(atom).nodes.len() <= MAX_ATOM;
        atoms.reverse();
        atoms.iter().all(is_small).then_some(Self {
            program,
            degrees,
            atoms,
            is_in_profile,
            parameters,
        })
    }

    pub fn is_constant(&self) -> bool {
        self.atoms.is_empty()
    }

    /// Its metric and the numbers of its profile for these `values`, if it has one metric. A constant takes the `fallback`
    /// as its centre.
    pub fn at(&self, values: &[Complex64], fallback: Complex64) -> Option<PlacedKernel> {
        let (mut metric, mut numbers) = (Metric::about(fallback), vec![]);
        if let Some(&first) = self.atoms.first() {
            let form_of = |[re, im]: &ComplexQuadratic| {
                QuadraticForm::of(if re.0[3].size() >= im.0[3].size() { re } else { im })
            };
            // About the centre itself, a difference such as x − a is exact.
            let origin = form_of(&self.atom(first, values, ZERO)?)?.center();
            let mut form = None;
            for &atom in &self.atoms {
                let parts = self.atom(atom, values, origin)?;
                form = form.or_else(|| form_of(&parts));
                let [re, im] =
                    [form.as_ref()?.share_of(&parts[0])?, form.as_ref()?.share_of(&parts[1])?];
                numbers.extend([0, 1].map(|k| Computed {
                    value: Complex64::new(re[k].value.0, im[k].value.0),
                    errors: [re[k], im[k]].map(|part| {
                        if part.value.0 == 0.0 { 0.0 } else { part.error + part.value.1.abs() }
                    }),
                    unproved: None,
                }));
            }
            metric = form?.metric(origin);
        }
        numbers.extend(self.parameters.iter().map(|&k| Computed::from(values[k])));
        numbers
            .iter()
            .all(|number| number.value.is_finite())
            .then_some(PlacedKernel { metric, numbers })
    }

    /// The program in x of its value at the distance x.
    pub fn profile(&self, placed: &PlacedKernel) -> Program {
        let mut profile = Program::default();
        let (of_atoms, of_parameters) = placed.numbers.split_at(2 * self.atoms.len());
        let mut places = vec![0; self.program.nodes.len()];
        for (place, &node) in
            self.program.nodes.iter().enumerate().filter(|(place, _)| self.is_in_profile[*place])
        {
            places[place] = match (self.atoms.binary_search(&place), node) {
                (Ok(k), _) => profile.push_atom(
                    [of_atoms[2 * k], of_atoms[2 * k + 1]],
                    self.degrees[place].is_none(),
                ),
                (_, FormulaNode::Variable(k)) => {
                    let own = self.parameters.iter().position(|&one| one + FIRST_PARAMETER == k);
                    profile.push(FormulaNode::Constant(Constant::of_number(
                        of_parameters[own.expect("it is listed")],
                    )))
                }
                _ => profile.push_folded(node.map(|operand| places[operand])),
            };
        }
        profile.part(places[places.len() - 1]).simplified()
    }

    /// The atom at this `place`, or its square if it is a length, as a polynomial in the offset from an `origin`.
    fn atom(
        &self,
        place: usize,
        values: &[Complex64],
        origin: Complex64,
    ) -> Option<ComplexQuadratic> {
        let operands = match (self.program.nodes[place], self.degrees[place]) {
            (FormulaNode::Call(_, a), None) => [Some(a), None],
            (FormulaNode::Binary(_, a, b), None) => [Some(a), Some(b)],
            _ => return self.polynomial(place, values, origin),
        };
        let mut square = Quadratic::ZERO;
        for operand in operands.into_iter().flatten() {
            self.polynomial(operand, values, origin)?
                .iter()
                .for_each(|part| square.add_product(1.0, part, part));
        }
        Some([square, Quadratic::ZERO])
    }

    fn polynomial(
        &self,
        place: usize,
        values: &[Complex64],
        origin: Complex64,
    ) -> Option<ComplexQuadratic> {
        let of = |operand: usize| self.polynomial(operand, values, origin);
        let (x, y) =
            (|| Quadratic::coordinate(origin.re, 0), || Quadratic::coordinate(origin.im, 1));
        Some(match self.program.nodes[place] {
            FormulaNode::Variable(0) => [x(), y()],
            FormulaNode::Variable(1) => [x(), Quadratic::ZERO],
            FormulaNode::Variable(2) => [y(), Quadratic::ZERO],
            FormulaNode::Variable(k) => {
                let value = values[k - FIRST_PARAMETER];
                [value.re, value.im].map(|part| Quadratic::constant(part.into()))
            }
            _ if self.degrees[place] == Some(0) => of_constant(self.constant(place, values))?,
            FormulaNode::Call(function, a) => {
                let ([re, im], mut negative) = (of(a)?, Quadratic::ZERO);
                negative.add_signed(-1.0, &im);
                match function.name {
                    "re" => [re, Quadratic::ZERO],
                    "im" => [im, Quadratic::ZERO],
                    _ => [re, negative],
                }
            }
            FormulaNode::Binary(Operator::Multiply, a, b) => product(&of(a)?, &of(b)?),
            FormulaNode::Binary(Operator::Power, a, _) => {
                of(a).map(|base| product(&base, &base))?
            }
            FormulaNode::Binary(Operator::Divide, a, b) => {
                let [re, im] = of(b)?.map(|part| part.0[0]);
                let norm = if im.is_zero() { None } else { Some(re * re + im * im) };
                let reciprocal =
                    norm.map_or([Coefficient::from(1.0) / re, im], |norm| [re / norm, -im / norm]);
                product(&of(a)?, &reciprocal.map(Quadratic::constant))
            }
            FormulaNode::Binary(operator, a, b) => {
                let (mut sum, sign) = (of(a)?, if operator == Operator::Add { 1.0 } else { -1.0 });
                sum.iter_mut().zip(&of(b)?).for_each(|(sum, part)| sum.add_signed(sign, part));
                sum
            }
            FormulaNode::Constant(constant) => of_constant(constant)?,
        })
    }

    fn constant(&self, place: usize, values: &[Complex64]) -> Constant {
        match self.program.nodes[place].map(|operand| self.constant(operand, values)) {
            FormulaNode::Constant(constant) => constant,
            FormulaNode::Variable(k) => values[k - FIRST_PARAMETER].into(),
            FormulaNode::Call(function, a) => Constant::call(function, a),
            FormulaNode::Binary(operator, a, b) => Constant::binary(operator, a, b),
        }
    }
}

fn of_constant(constant: Constant) -> Option<ComplexQuadratic> {
    constant.value.is_finite().then(|| constant.coefficients().map(Quadratic::constant))
}

fn product([a, b]: &ComplexQuadratic, [c, d]: &ComplexQuadratic) -> ComplexQuadratic {
    let [mut re, mut im] = [Quadratic::ZERO; 2];
    re.add_product(1.0, a, c);
    if !(b.is_zero() && d.is_zero()) {
        re.add_product(-1.0, b, d);
        im.add_product(1.0, a, d);
        im.add_product(1.0, b, c);
    }
    [re, im]
}

impl Program {
    /// Adds k·r² + b, or its root if it `is_a_length`.
    fn push_atom(&mut self, [factor, constant]: [Computed; 2], is_a_length: bool) -> usize {
        let [distance, k, b] = [
            DISTANCE,
            FormulaNode::Constant(Constant::of_number(factor)),
            FormulaNode::Constant(Constant::of_number(constant)),
        ]
        .map(|node| self.push(node));
        let times = |program: &mut Self, k: usize, power: usize| match factor.is_exact()
            && factor.value == 1.0.into()
        {
            true => power,
            false => program.push(FormulaNode::Binary(Operator::Multiply, k, power)),
        };
        if is_a_length && constant.value == ZERO {
            let root = self.push_call("sqrt", k);
            return times(self, root, distance);
        }
        let square = self.push_square(distance);
        let scaled = times(self, k, square);
        let sum = if constant.value == ZERO {
            scaled
        } else {
            self.push(FormulaNode::Binary(Operator::Add, scaled, b))
        };
        if is_a_length { self.push_call("sqrt", sum) } else { sum }
    }

    /// The terms of the program as a sum, with constant factors multiplied into them.
    fn summands(&self) -> Vec<Self> {
        let (mut grown, degrees) = (self.clone(), degrees(self));
        let one = grown.push(FormulaNode::Constant(1.0.into()));
        let minus_one = grown.push(FormulaNode::Constant((-1.0).into()));
        let (mut pending, mut terms) = (vec![(self.nodes.len() - 1, one)], vec![]);
        while let Some((place, factor)) = pending.pop() {
            let mut scaled =
                |operator, by: usize| grown.push_folded(FormulaNode::Binary(operator, factor, by));
            match self.nodes[place] {
                _ if degrees[place].is_some() => terms.push((place, factor)),
                FormulaNode::Binary(Operator::Add, a, b) => {
                    pending.extend([(a, factor), (b, factor)])
                }
                FormulaNode::Binary(Operator::Subtract, a, b) => {
                    pending.extend([(a, factor), (b, scaled(Operator::Multiply, minus_one))])
                }
                FormulaNode::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b)
                    if degrees[b] == Some(0) =>
                {
                    pending.push((a, scaled(operator, b)))
                }
                FormulaNode::Binary(Operator::Multiply, a, b) if degrees[a] == Some(0) => {
                    pending.push((b, scaled(Operator::Multiply, a)))
                }
                _ => terms.push((place, factor)),
            }
        }
        let as_program = |(place, factor): (usize, usize)| {
            let whole = if factor == one {
                place
            } else {
                grown.push_folded(FormulaNode::Binary(Operator::Multiply, factor, place))
            };
            grown.part(whole)
        };
        terms.into_iter().map(as_program).collect()
    }
}

/// A formula with parameters that may depend on one distance, or else be a sum of terms that each do.
pub(crate) struct Radial {
    pub whole: RadialKernel,
    /// There are none if it is no sum.
    pub terms: Vec<RadialKernel>,
}

impl Radial {
    /// That of a `program` in z, x, y and then its parameters, if it has the structure and is no constant.
    pub(super) fn of(program: &Program) -> Option<Self> {
        let whole = RadialKernel::new(program.clone()).filter(|whole| !whole.is_constant())?;
        let summands = Some(&whole)
            .filter(|whole| whole.atoms.len() > 1)
            .map_or(vec![], |_| program.summands());
        let terms = summands.into_iter().map(RadialKernel::new).collect::<Option<Vec<_>>>();
        Some(Self { whole, terms: terms.filter(|terms| terms.len() > 1).unwrap_or_default() })
    }
}

impl Formula {
    /// Its structure, if it may depend on distances alone.
    pub(crate) fn radial(&self) -> Option<Radial> {
        Radial::of(&self.program.with_constants_folded())
    }

    /// If the formula is evidently g(|z − c|): the centre c, and g as a program in x.
    pub(crate) fn of_plain_distance(&self) -> Option<(Complex64, Program)> {
        let kernel = self.radial()?.whole;
        let placed = kernel.at(&[], ZERO).filter(|placed| placed.metric.is_plain())?;
        Some((placed.metric.center + placed.metric.tail, kernel.profile(&placed)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn radial(text: &str) -> Option<Radial> {
        text.parse::<Formula>().unwrap().radial()
    }

    #[test]
    fn the_profile_at_the_distance_is_the_formula() {
        let z = Complex64::new(0.7, -0.4);
        for text in [
            "exp(-hypot(x - 1, 2 - y)/3)*(abs(z - 1 - 2i) < 5)",
            "1/sqrt(x^2 - 2*0.3*x + y*y + 4)",
            "exp(-((x - 1)^2/2 - 0.6*(x - 1)*(y + 1/3) + 3*(y + 1/3)^2))",
            "hypot(x*cos(1) + y*sin(1), (y*cos(1) - x*sin(1))/7)^-1.5",
            "exp((1 + 2i)*z*conj(z))/abs(3i*z) + (re(z)^2 + im(z)^2)",
        ] {
            let kernel = radial(text).unwrap().whole;
            let placed = kernel.at(&[], ZERO).unwrap();
            let distance = placed.metric.image(placed.metric.offset(z)).norm();
            let wanted = text.parse::<Formula>().unwrap().evaluate(z);
            assert!(
                (kernel.profile(&placed).at(distance.into()) / wanted - 1.0).norm() < 1e-14,
                "{text}"
            );
        }
    }

    #[test]
    fn a_distant_centre_is_found_exactly_and_leaves_the_singularity_sharp() {
        let text = "1/sqrt(x^2 - 2*500000.1*x + 500000.1^2 + (y - 4000000.7)^2)";
        let (center, profile) = text.parse::<Formula>().unwrap().of_plain_distance().unwrap();
        assert_eq!(center, Complex64::new(500_000.1, 4_000_000.7));
        assert!((profile.at(1e-20.into()) - 1e20).norm() < 1e5);
    }

    #[test]
    fn other_forms_and_two_centres_are_not_one_distance() {
        for text in [
            "exp(x^2 - y^2)",
            "abs(x)",
            "x*abs(z)",
            "abs(z)*abs(z - 1e-14)",
            "abs(z)/hypot(x, 2*y)",
        ] {
            assert!(radial(text).and_then(|one| one.whole.at(&[], ZERO)).is_none(), "{text}");
        }
        assert_eq!(radial("3*(abs(z) - abs(z - 1))/2 + 1").unwrap().terms.len(), 3);
    }
}
