//! A formula with parameters, whose values come later.

use super::program::FormulaNode;
use super::{Formula, Program, Radial};
use crate::Result;
use crate::numeric::interval::Computed;

#[derive(Clone, Debug)]
pub(crate) struct Parametric {
    /// Its variables are those of a formula, and then the parameters.
    program: Program,
}

impl From<&Formula> for Parametric {
    fn from(formula: &Formula) -> Self {
        Self { program: formula.program.clone() }
    }
}

impl Parametric {
    /// The formula `text`, in which the parameters with these `names` may appear.
    pub fn parse(text: &str, names: &[&str]) -> Result<Self> {
        Ok(Self { program: Program::parse(text, &[&Formula::VARIABLES[..], names].concat())? })
    }

    /// The names that `text` uses as values, whether known or not.
    #[cfg(feature = "plugins")]
    pub fn names_in(text: &str) -> Result<Vec<String>> {
        let mut names: Vec<String> = vec![];
        Program::parse_with(text, &Formula::VARIABLES, &mut |name| {
            names.extend((!names.iter().any(|known| known == name)).then(|| name.into()));
            true
        })?;
        Ok(names)
    }

    /// Whether it depends on the parameter at this place among the names.
    pub fn uses(&self, parameter: usize) -> bool {
        self.program.nodes.contains(&FormulaNode::Variable(Formula::VARIABLES.len() + parameter))
    }

    /// Its structure, if it may depend on distances alone.
    pub fn radial(&self) -> Option<Radial> {
        Radial::of(&self.program.with_constants_folded())
    }

    /// The product with an `other` formula, whose parameters come after so many of this one's.
    pub fn times(&self, other: &Self, parameters: usize) -> Self {
        let moved = |&node: &FormulaNode| match node {
            FormulaNode::Variable(k) if k >= Formula::VARIABLES.len() => {
                FormulaNode::Variable(k + parameters)
            }
            _ => node,
        };
        Self {
            program: self
                .program
                .times(&Program { nodes: other.program.nodes.iter().map(moved).collect() }),
        }
    }

    /// The formula for these `values` of the parameters.
    pub fn at(&self, values: &[impl Copy + Into<Computed>]) -> Formula {
        self.program.bind(Formula::VARIABLES.len(), values).into()
    }
}
