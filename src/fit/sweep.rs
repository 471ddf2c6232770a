//! Fits at several degrees.

use super::outcome::Fit;
use super::problem::Problem;
use super::run::Run;
use crate::Result;
use crate::aaa::{Barycentric, Stop};
use rayon::prelude::*;

/// The degrees at which fits are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Schedule<'a> {
    /// These, in ascending order.
    Given(&'a [usize]),
    /// Up to `count`, in equal steps to the one that the tolerance needs.
    ToTolerance { count: usize },
}

impl<'a> Schedule<'a> {
    /// The one `degree`, or else the one that the tolerance needs.
    pub fn single(degree: &'a Option<usize>) -> Self {
        degree.map_or(Self::ToTolerance { count: 1 }, |_| Self::Given(degree.as_slice()))
    }

    /// The highest degree, if it is known in advance.
    pub fn top(self) -> Option<usize> {
        match self {
            Self::Given(degrees) => Some(degrees.last().copied().unwrap_or(0)),
            Self::ToTolerance { .. } => None,
        }
    }
}

/// Up to `count` degrees in about equal steps, of which the last is `top`.
pub(crate) fn even_degrees(top: usize, count: usize) -> Vec<usize> {
    let count = count.min(top).max(1);
    (1..=count).map(|k| k * top / count).collect()
}

impl Problem<'_> {
    /// The fits of all data at each degree of a `schedule`. Those below the degree that a tolerance needs are on
    /// the samples that it needs.
    pub fn solve(self, schedule: Schedule) -> Result<Vec<Vec<Fit>>> {
        match schedule {
            Schedule::Given(degrees) => self.sweep(degrees),
            Schedule::ToTolerance { count: 1 } => Ok(vec![self.adapt()?]),
            Schedule::ToTolerance { count } => {
                let (last, layout) = self.adapt_with_layout()?;
                let mut lower = even_degrees(last[0].degree, count);
                lower.pop();
                let mut fits = Self { layout, ..self }.sweep(&lower)?;
                fits.push(last);
                Ok(fits)
            }
        }
    }

    /// The fits of all data at each of the ascending `degrees`, from one greedy run.
    fn sweep(&self, degrees: &[usize]) -> Result<Vec<Vec<Fit>>> {
        let mut run = Run::new(self)?;
        let mut forms = vec![];
        for &degree in degrees {
            while run.history.len() <= degree && run.step()? {}
            forms.push(run.greedy().form_of_degree(degree));
        }
        let finish = |form: &Barycentric| Ok(run.finish(run.solve(form)?, Stop::DegreeLimit));
        forms.par_iter().map(finish).collect::<Vec<_>>().into_iter().collect()
    }
}
