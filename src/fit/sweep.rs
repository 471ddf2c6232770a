//! Fits at given degrees.

use super::outcome::Fit;
use super::problem::Problem;
use super::run::Run;
use crate::Result;
use crate::aaa::{Barycentric, Stop};
use rayon::prelude::*;

impl Problem<'_> {
    /// The fits of all data at each of the ascending `degrees`, from one greedy run.
    pub fn sweep(&self, degrees: &[usize]) -> Result<Vec<Vec<Fit>>> {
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
