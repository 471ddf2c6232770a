//! Product rules on the unit square.

use crate::numeric::gauss::{gauss_legendre, gauss_lobatto};
use std::sync::OnceLock;

/// The most Gauss nodes in each direction.
pub(super) const MAX_ORDER: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub s: f64,
    pub t: f64,
    pub weight: f64,
}

/// A Gauss rule, and perhaps other rules to check it by.
pub(super) struct Rules(pub Vec<Vec<Node>>);

fn product(along: &[(f64, f64)], across: &[(f64, f64)]) -> Vec<Node> {
    let column = |&(s, first): &(f64, f64)| {
        across.iter().map(move |&(t, second)| Node { s, t, weight: first * second })
    };
    along.iter().flat_map(column).collect()
}

impl Rules {
    /// The rules with `order` Gauss nodes in each direction.
    ///
    /// The checks are Lobatto rules of a lower degree. They sample the corners and the sides, so that a jump along
    /// a line cannot pass between the samples. There are two, since one may agree by chance.
    pub fn of(order: usize, is_checked: bool) -> &'static Self {
        static KEPT: [[OnceLock<Rules>; 2]; MAX_ORDER + 1] =
            [const { [const { OnceLock::new() }; 2] }; MAX_ORDER + 1];
        KEPT[order][usize::from(is_checked)].get_or_init(|| {
            let gauss = gauss_legendre(order);
            let mut rules = vec![product(&gauss, &gauss)];
            if is_checked {
                let [fewer, more] = [order, order + 1].map(gauss_lobatto);
                rules.extend([product(&fewer, &more), product(&more, &fewer)]);
            }
            Self(rules)
        })
    }

    pub fn nodes(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }
}
