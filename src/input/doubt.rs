//! Where a file has a second reading, the warning gives the area of both.

use super::reading::NEGLIGIBLE;
use crate::numeric::rounded;

/// A choice between two readings, in words.
#[derive(Clone)]
pub(super) struct Doubt {
    /// What was found, and how it is read.
    pub taken: String,
    /// The other reading, as in "with them".
    pub other: &'static str,
    pub remedy: &'static str,
}

/// Whether two readings are both domains, and have the same area.
pub(super) fn agree(areas: [Option<f64>; 2]) -> bool {
    matches!(areas, [Some(a), Some(b)] if (a - b).abs() <= NEGLIGIBLE * a)
}

/// Whether they are both domains, and do not.
pub(super) fn differ(areas: [Option<f64>; 2]) -> bool {
    areas.iter().all(Option::is_some) && !agree(areas)
}

impl Doubt {
    /// The warning, with the `areas` of the reading that was taken and of the other, if they are known and differ.
    pub fn warning(&self, areas: [Option<f64>; 2]) -> String {
        let Self { taken, other, remedy } = self;
        match areas {
            [Some(first), Some(second)] if !agree(areas) => {
                let [first, second] = [first, second].map(|area| rounded(area, 12));
                format!("{taken}; the area is {first}, and would be {second} {other}; {remedy}")
            }
            _ => format!("{taken}; {remedy}"),
        }
    }
}
