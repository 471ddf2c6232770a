//! A formula as the list of its distinct subexpressions, for many points at once and for rectangles.

use super::functions::{self, Function};
use super::operator::Operator;
use super::program::{Program, Step};
use crate::Complex64;
use crate::numeric::ZERO;
use crate::numeric::interval::Rectangle;
use std::cell::RefCell;

/// Points that are evaluated together. Their columns stay in the first cache.
const BLOCK: usize = 64;

/// A subexpression. Its operands are given by their places on the tape, and come before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Node {
    Constant(Complex64),
    /// One of z, x and y.
    Variable(usize),
    Binary(Operator, usize, usize),
    Call(&'static Function, usize),
}

impl Node {
    /// The same node with each operand's place mapped.
    fn with_operands(self, mut place: impl FnMut(usize) -> usize) -> Self {
        match self {
            Self::Binary(operator, a, b) => Self::Binary(operator, place(a), place(b)),
            Self::Call(function, a) => Self::Call(function, place(a)),
            leaf => leaf,
        }
    }
}

/// The last node is the formula.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tape {
    pub(super) nodes: Vec<Node>,
}

/// z, x or y on a cell.
pub(super) fn variable(k: usize, cell: Rectangle) -> Rectangle {
    [cell, cell.re.into(), cell.im.into()][k]
}

impl Tape {
    pub(super) fn new(program: &Program) -> Self {
        let tape = RefCell::new(Self::default());
        let push = |node| tape.borrow_mut().push(node);
        let leaf = |step| match step {
            Step::Constant(value) => push(Node::Constant(value)),
            Step::Variable(k) => push(Node::Variable(k)),
            Step::Binary(_) | Step::Call(_) => unreachable!("these are not leaves"),
        };
        let whole = program.run(
            leaf,
            |operator, a, b| push(Node::Binary(operator, a, b)),
            |function, a| push(Node::Call(function, a)),
        );
        tape.into_inner().part(whole)
    }

    /// The place of `node`, which is added unless it is there already.
    pub(super) fn push(&mut self, node: Node) -> usize {
        let node = self.simplified(node);
        self.nodes.iter().position(|known| *known == node).unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub(super) fn call(&mut self, name: &str, argument: usize) -> usize {
        self.push(Node::Call(functions::named(name).expect("a name from the table"), argument))
    }

    /// Works out constants, and writes u·u and u·conj(u) as squares, whose rectangles are not negative.
    fn simplified(&mut self, node: Node) -> Node {
        let is_conjugate = |a: usize, b: usize| matches!(self.nodes[a], Node::Call(function, of) if function.name == "conj" && of == b);
        match node {
            Node::Call(function, a) => {
                self.constant(a).map_or(node, |a| Node::Constant(function.value(a)))
            }
            Node::Binary(operator, a, b) => match (self.constant(a), self.constant(b)) {
                (Some(a), Some(b)) => Node::Constant(operator.apply(a, b)),
                _ if operator != Operator::Multiply => node,
                _ if a == b => self.square(a),
                _ if is_conjugate(a, b) || is_conjugate(b, a) => {
                    let [re, im] = ["re", "im"].map(|name| {
                        let part = self.call(name, a);
                        let square = self.square(part);
                        self.push(square)
                    });
                    Node::Binary(Operator::Add, re, im)
                }
                _ => node,
            },
            leaf => leaf,
        }
    }

    fn square(&mut self, place: usize) -> Node {
        Node::Binary(Operator::Power, place, self.push(Node::Constant(2.0.into())))
    }

    pub(super) fn constant(&self, place: usize) -> Option<Complex64> {
        if let Node::Constant(value) = self.nodes[place] { Some(value) } else { None }
    }

    /// The tape of the subexpression at `place`.
    pub(super) fn part(&self, place: usize) -> Self {
        let mut is_needed = vec![false; place + 1];
        is_needed[place] = true;
        for k in (0..=place).rev() {
            if is_needed[k] {
                self.nodes[k].with_operands(|operand| {
                    is_needed[operand] = true;
                    operand
                });
            }
        }
        let mut new_places = vec![0; place + 1];
        let mut nodes = vec![];
        for k in (0..=place).filter(|&k| is_needed[k]) {
            new_places[k] = nodes.len();
            nodes.push(self.nodes[k].with_operands(|operand| new_places[operand]));
        }
        Self { nodes }
    }

    /// The number of subexpressions, to which the cost of a value is proportional.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Writes the formula's value at each of the `points` into `values`.
    pub fn evaluate(&self, points: &[Complex64], values: &mut [Complex64]) {
        let column = |node: &Node| [if let Node::Constant(c) = *node { c } else { ZERO }; BLOCK];
        let mut columns: Vec<_> = self.nodes.iter().map(column).collect();
        for (points, values) in points.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
            for (k, node) in self.nodes.iter().enumerate() {
                let (before, rest) = columns.split_at_mut(k);
                let out = &mut rest[0][..points.len()];
                match *node {
                    Node::Constant(_) => {}
                    Node::Variable(0) => out.copy_from_slice(points),
                    Node::Variable(1) => fill(out, |j| points[j].re.into()),
                    Node::Variable(_) => fill(out, |j| points[j].im.into()),
                    Node::Binary(operator, a, b) => {
                        fill(out, |j| operator.apply(before[a][j], before[b][j]));
                    }
                    Node::Call(function, a) => fill(out, |j| function.value(before[a][j])),
                }
            }
            values.copy_from_slice(&columns[self.nodes.len() - 1][..points.len()]);
        }
    }

    /// A rectangle that holds the formula's values on the `cell`. Numbers count as the doubles that they
    /// were read as.
    pub fn enclose(&self, cell: Rectangle) -> Rectangle {
        let mut rectangles: Vec<Rectangle> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            rectangles.push(match *node {
                Node::Constant(value) => value.into(),
                Node::Variable(k) => variable(k, cell),
                Node::Binary(operator, a, b) => operator.enclose(rectangles[a], rectangles[b]),
                Node::Call(function, a) => (function.enclose)(rectangles[a]),
            });
        }
        rectangles[self.nodes.len() - 1]
    }
}

#[inline(always)]
fn fill(out: &mut [Complex64], value: impl Fn(usize) -> Complex64) {
    out.iter_mut().enumerate().for_each(|(j, slot)| *slot = value(j));
}
