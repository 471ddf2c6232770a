//! Product rules on the unit square.

use super::check::LobattoCheck;
use crate::numeric::gauss::gauss_legendre;
use std::sync::OnceLock;

/// The most Gauss nodes in each direction.
pub(super) const MAX_ORDER: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct CellNode {
    pub s: f64,
    pub t: f64,
    pub weight: f64,
}

/// The nodes by s, and then by t.
pub(super) fn product(along: &[(f64, f64)], across: &[(f64, f64)]) -> Vec<CellNode> {
    let column = |&(s, first): &(f64, f64)| {
        across.iter().map(move |&(t, second)| CellNode { s, t, weight: first * second })
    };
    along.iter().flat_map(column).collect()
}

/// A Gauss rule, and perhaps its check.
pub(super) struct ProductRule {
    pub gauss: Vec<CellNode>,
    pub check: Option<LobattoCheck>,
    /// The nodes of both.
    pub nodes: Vec<CellNode>,
}

impl ProductRule {
    /// The rule with `order` Gauss nodes in each direction.
    pub fn of(order: usize, is_checked: bool) -> &'static Self {
        static KEPT: [[OnceLock<ProductRule>; 2]; MAX_ORDER + 1] =
            [const { [const { OnceLock::new() }; 2] }; MAX_ORDER + 1];
        KEPT[order][usize::from(is_checked)].get_or_init(|| {
            let line = gauss_legendre(order);
            let (gauss, check) =
                (product(&line, &line), is_checked.then(|| LobattoCheck::new(&line)));
            let nodes =
                gauss.iter().chain(check.iter().flat_map(|check| &check.nodes)).copied().collect();
            Self { gauss, check, nodes }
        })
    }
}
