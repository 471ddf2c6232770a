//! A parsed formula as a straight-line program: the list of its distinct subexpressions.
//!
//! [`Program::fold`] is the one interpreter. Values, derivatives, enclosures and the analyses of a
//! formula's structure each give it their own meaning for a node.

use super::constant::Constant;
use super::functions::{self, Function};
use super::operator::Operator;
use crate::Complex64;
use crate::numeric::ONE;
use crate::numeric::interval::{Computed, Rectangle};
use std::convert::Infallible;

/// The work of an enclosure, in that of a value.
pub(crate) const ENCLOSURE_COST: usize = 6;

/// A subexpression. In a program, its operands are the places of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FormulaNode<T = usize> {
    Constant(Constant),
    Variable(usize),
    Binary(Operator, T, T),
    Call(&'static Function, T),
}

impl<T> FormulaNode<T> {
    #[inline(always)]
    pub fn map<U>(self, mut operand: impl FnMut(T) -> U) -> FormulaNode<U> {
        match self {
            Self::Constant(value) => FormulaNode::Constant(value),
            Self::Variable(k) => FormulaNode::Variable(k),
            Self::Binary(operator, a, b) => FormulaNode::Binary(operator, operand(a), operand(b)),
            Self::Call(function, a) => FormulaNode::Call(function, operand(a)),
        }
    }

    pub fn as_ref(&self) -> FormulaNode<&T> {
        match self {
            &Self::Constant(constant) => FormulaNode::Constant(constant),
            &Self::Variable(k) => FormulaNode::Variable(k),
            Self::Binary(operator, a, b) => FormulaNode::Binary(*operator, a, b),
            Self::Call(function, a) => FormulaNode::Call(function, a),
        }
    }
}

impl FormulaNode<&Rectangle> {
    #[inline(always)]
    pub fn enclose(self, variables: &[Rectangle]) -> Rectangle {
        match self {
            Self::Constant(constant) => constant.enclosure,
            Self::Variable(k) => variables[k],
            Self::Binary(operator, &a, &b) => operator.enclose(a, b),
            Self::Call(function, &a) => (function.enclose)(a),
        }
    }
}

impl FormulaNode<&Complex64> {
    #[inline(always)]
    fn value(self, variables: &[Complex64]) -> Complex64 {
        match self {
            Self::Constant(constant) => constant.value,
            Self::Variable(k) => variables[k],
            Self::Binary(operator, &a, &b) => operator.apply(a, b),
            Self::Call(function, &a) => function.value(a),
        }
    }
}

/// The last node is the whole formula.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Program {
    pub(super) nodes: Vec<FormulaNode>,
}

/// z, x and y on a cell of the plane.
pub(super) fn variables_on(cell: Rectangle) -> [Rectangle; 3] {
    [cell, cell.re.into(), cell.im.into()]
}

impl Program {
    /// The meaning of the whole formula, given the `meaning` of a node from those of its operands.
    #[inline]
    pub(super) fn fold<T>(&self, mut meaning: impl FnMut(FormulaNode<&T>) -> T) -> T {
        let Ok(whole) = self.try_fold(|node| Ok::<T, Infallible>(meaning(node)));
        whole
    }

    /// Like [`fold`](Self::fold), up to the first node that has no meaning.
    #[inline]
    pub(super) fn try_fold<T, E>(
        &self,
        mut meaning: impl FnMut(FormulaNode<&T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut known: Vec<T> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let next = meaning(node.map(|place| &known[place]))?;
            known.push(next);
        }
        Ok(known.pop().expect("a formula has a node"))
    }

    pub fn evaluate(&self, variables: &[Complex64]) -> Complex64 {
        self.fold(|node| node.value(variables))
    }

    /// The value of a program in the variables z, x and y.
    pub fn at(&self, z: Complex64) -> Complex64 {
        self.evaluate(&[z, z.re.into(), z.im.into()])
    }

    /// Whether some step at `z` overflows. A pole is told from that by its operand 0.
    pub fn overflows_at(&self, z: Complex64) -> bool {
        let mut overflows = false;
        self.fold(|node: FormulaNode<&Complex64>| {
            let mut is_ordinary = true;
            node.map(|operand| is_ordinary &= operand.is_finite() && *operand != Complex64::ZERO);
            let value = node.value(&[z, z.re.into(), z.im.into()]);
            overflows |= is_ordinary && value.is_infinite();
            value
        });
        overflows
    }

    /// The value and its derivative by the real first variable, by forward differentiation.
    #[cfg(feature = "plugins")]
    pub fn with_derivative(&self, t: f64) -> (Complex64, Complex64) {
        use crate::numeric::ZERO;
        self.fold(|node| match node {
            FormulaNode::Constant(constant) => (constant.value, ZERO),
            FormulaNode::Variable(_) => (t.into(), ONE),
            FormulaNode::Binary(operator, &a, &b) => {
                (operator.apply(a.0, b.0), operator.change(a, b))
            }
            FormulaNode::Call(function, &(z, dz)) => {
                (function.value(z), if dz == ZERO { ZERO } else { (function.change)(z, dz) })
            }
        })
    }

    /// Encloses the values for all members of the `variables`. Numbers count as the doubles that they
    /// were read as.
    pub fn enclose(&self, variables: &[Rectangle]) -> Rectangle {
        self.fold(|node| node.enclose(variables))
    }

    /// Encloses the values of a program in z, x and y on a `cell` of the plane.
    pub fn enclose_on(&self, cell: Rectangle) -> Rectangle {
        self.enclose(&variables_on(cell))
    }

    /// The same for each of its nodes.
    pub(super) fn ranges_on(&self, cell: Rectangle) -> Vec<Rectangle> {
        let (variables, mut ranges) = (variables_on(cell), Vec::with_capacity(self.nodes.len()));
        for node in &self.nodes {
            ranges.push(node.map(|place| &ranges[place]).enclose(&variables));
        }
        ranges
    }

    /// The work of one value, in sums and products.
    pub fn cost(&self) -> usize {
        const ELEMENTARY_FUNCTION: usize = 10;
        const BESSEL_FUNCTION: usize = 200;
        let of_node = |node: &FormulaNode| match *node {
            FormulaNode::Binary(Operator::Bessel(_), ..) => BESSEL_FUNCTION,
            FormulaNode::Binary(Operator::Power, _, b) if self.constant(b) == Some(2.0.into()) => 1,
            FormulaNode::Binary(Operator::Power | Operator::Atan2, ..) | FormulaNode::Call(..) => {
                ELEMENTARY_FUNCTION
            }
            _ => 1,
        };
        self.nodes.iter().map(of_node).sum()
    }

    fn last(&self) -> usize {
        self.nodes.len() - 1
    }
}

/// Building programs.
impl Program {
    pub(crate) fn one() -> Self {
        Self { nodes: vec![FormulaNode::Constant(ONE.into())] }
    }

    /// The place of `node`, which is added as it is unless it is there already.
    pub(super) fn push(&mut self, node: FormulaNode) -> usize {
        self.nodes.iter().position(|known| *known == node).unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// Like [`push`](Self::push), but a node of constants is worked out, and a product with a step
    /// function becomes a [mask](Operator::Mask).
    pub(super) fn push_folded(&mut self, node: FormulaNode) -> usize {
        match node.map(|place| self.folded(place)) {
            FormulaNode::Call(function, Some(a)) => {
                self.push(FormulaNode::Constant(Constant::call(function, a)))
            }
            FormulaNode::Binary(operator, Some(a), Some(b)) => {
                self.push(FormulaNode::Constant(Constant::binary(operator, a, b)))
            }
            _ => match node {
                FormulaNode::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b) => {
                    self.push_product(operator, a, b)
                }
                _ => self.push(node),
            },
        }
    }

    /// a·b or a/b, with the step functions among the factors moved to the outside. The product is
    /// then 0 wherever one of them is, whatever the other factors do there.
    fn push_product(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        let (first_mask, a) = self.split_mask(a);
        let (second_mask, b) =
            if operator == Operator::Multiply { self.split_mask(b) } else { (None, b) };
        let rest = self.push(FormulaNode::Binary(operator, a, b));
        let masks = first_mask.into_iter().chain(second_mask);
        match masks
            .reduce(|first, second| self.push(FormulaNode::Binary(Operator::Mask, first, second)))
        {
            Some(mask) => self.push(FormulaNode::Binary(Operator::Mask, mask, rest)),
            None => rest,
        }
    }

    /// The step functions among the factors of the node at `place`, and the other factors.
    fn split_mask(&mut self, place: usize) -> (Option<usize>, usize) {
        match self.nodes[place] {
            FormulaNode::Binary(Operator::Mask, mask, rest) => (Some(mask), rest),
            FormulaNode::Call(function, _) if function.is_step() => {
                (Some(place), self.push(FormulaNode::Constant(ONE.into())))
            }
            _ => (None, place),
        }
    }

    pub(super) fn push_call(&mut self, name: &str, argument: usize) -> usize {
        let function = functions::named(name).expect("a name from the table");
        self.push_folded(FormulaNode::Call(function, argument))
    }

    pub(super) fn push_square(&mut self, place: usize) -> usize {
        let two = self.push(FormulaNode::Constant(2.0.into()));
        self.push_folded(FormulaNode::Binary(Operator::Power, place, two))
    }

    /// Adds the nodes of `other`, and returns the place of its last.
    fn append(&mut self, other: &Self) -> usize {
        other.fold(|node| self.push(node.map(|&place| place)))
    }

    /// The node at `place`, if it is a constant.
    pub(super) fn folded(&self, place: usize) -> Option<Constant> {
        if let FormulaNode::Constant(constant) = self.nodes[place] { Some(constant) } else { None }
    }

    /// Its value alone.
    pub(super) fn constant(&self, place: usize) -> Option<Complex64> {
        self.folded(place).map(|constant| constant.value)
    }

    /// The program of the subexpression at `place`.
    pub(super) fn part(&self, place: usize) -> Self {
        let mut is_needed = vec![false; place + 1];
        is_needed[place] = true;
        for k in (0..=place).rev() {
            if is_needed[k] {
                self.nodes[k].map(|operand| is_needed[operand] = true);
            }
        }
        let mut new_places = vec![0; place + 1];
        let mut nodes = vec![];
        for k in (0..=place).filter(|&k| is_needed[k]) {
            new_places[k] = nodes.len();
            nodes.push(self.nodes[k].map(|operand| new_places[operand]));
        }
        Self { nodes }
    }

    /// The program with `values` put in for its variables from number `first` on. Nothing is worked out.
    pub fn bind(&self, first: usize, values: &[impl Copy + Into<Computed>]) -> Self {
        let bound = |&node: &FormulaNode| match node {
            FormulaNode::Variable(k) if k >= first => {
                FormulaNode::Constant(Constant::of_number(values[k - first].into()))
            }
            _ => node,
        };
        Self { nodes: self.nodes.iter().map(bound).collect() }
    }

    /// The value of a program without variables, [as a number](Constant::as_number).
    pub fn number(&self) -> crate::Result<Computed> {
        let folded = self.with_constants_folded();
        folded.folded(folded.last()).expect("there are no variables").as_number()
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        let second = product.append(other);
        let whole =
            product.push_folded(FormulaNode::Binary(Operator::Multiply, self.last(), second));
        product.part(whole)
    }

    /// The program with `inner` put in for its one variable.
    #[cfg(feature = "plugins")]
    pub(super) fn after(&self, inner: &Self) -> Self {
        let mut composed = inner.clone();
        let whole = self.fold(|node| match node {
            FormulaNode::Variable(_) => inner.last(),
            _ => composed.push(node.map(|&place| place)),
        });
        composed.part(whole)
    }

    /// The program with its constant parts worked out.
    pub fn with_constants_folded(&self) -> Self {
        let mut folded = Self::default();
        let whole = self.fold(|node| folded.push_folded(node.map(|&place| place)));
        folded.part(whole)
    }

    /// The program with its constants worked out, and with u·u and u·conj(u) written as squares, whose
    /// enclosures are not negative.
    pub fn simplified(&self) -> Self {
        let mut simple = Self::default();
        let whole = self.fold(|node| match node.map(|&place| place) {
            FormulaNode::Binary(Operator::Multiply, a, b) if a == b => simple.push_square(a),
            FormulaNode::Binary(Operator::Multiply, a, b) if simple.are_conjugate(a, b) => {
                let [re, im] = ["re", "im"].map(|name| {
                    let part = simple.push_call(name, a);
                    simple.push_square(part)
                });
                simple.push(FormulaNode::Binary(Operator::Add, re, im))
            }
            node => simple.push_folded(node),
        });
        simple.part(whole)
    }

    fn are_conjugate(&self, a: usize, b: usize) -> bool {
        let is_conjugate_of = |a: usize, b: usize| matches!(self.nodes[a], FormulaNode::Call(function, of) if function.name == "conj" && of == b);
        is_conjugate_of(a, b) || is_conjugate_of(b, a)
    }
}
