//! The list of plugins, and the making of one from `name:key=value,…`.

use super::{Build, Parameters};
use crate::geometry::Region;
use crate::numeric::interval::Computed;
use crate::numeric::suggestion;
use crate::plugin::BuiltIn;
use crate::{Antiderivative, Boundary, Complex64, Error, Loop, Result, domains, formula, kernels};
use std::path::PathBuf;

/// What is known of a registered domain or kernel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The name, which is its file's stem.
    pub name: String,
    /// A line about it.
    pub summary: String,
    /// Its parameters with their defaults.
    pub parameters: Vec<(String, Complex64)>,
    /// The file it was loaded from; `None` if it is compiled in.
    pub file: Option<PathBuf>,
}

/// The domains, or the kernels.
pub(super) struct Shelf<T: ?Sized> {
    pub noun: &'static str,
    pub entries: Vec<(Listing, Build<T>)>,
    /// The plugins that failed to load, by name.
    pub problems: Vec<(String, Error)>,
}

impl<T: ?Sized + 'static> Shelf<T> {
    fn new(noun: &'static str, built_in: &[BuiltIn<T>]) -> Self {
        let entry = |&(name, summary, build): &BuiltIn<T>| {
            let mut defaults = Parameters::default();
            // Only the questions matter here. A failure shows when the plugin is used.
            let _ = build(&mut defaults);
            (
                Listing {
                    name: name.into(),
                    summary: summary.into(),
                    parameters: defaults.asked().to_vec(),
                    file: None,
                },
                Box::new(build) as Build<T>,
            )
        };
        Self { noun, entries: built_in.iter().map(entry).collect(), problems: vec![] }
    }

    pub fn find(&self, name: &str) -> Option<&(Listing, Build<T>)> {
        self.entries.iter().find(|(listing, _)| listing.name == name)
    }

    fn listings(&self) -> impl Iterator<Item = &Listing> {
        self.entries.iter().map(|(listing, _)| listing)
    }

    /// The plugin that a `text` names, with the values of its parameters.
    fn make(
        &self,
        text: &str,
        check: impl Fn(&T) -> Result<()>,
    ) -> Result<(Box<T>, Vec<Computed>)> {
        let (name, assignments) = if self.find(text).is_some() {
            (text, "")
        } else {
            text.split_once(':').unwrap_or((text, ""))
        };
        let Some((listing, build)) = self.find(name.trim()) else {
            let broken = self
                .problems
                .iter()
                .find(|(broken, _)| broken == name)
                .map(|(_, problem)| problem.clone());
            let hint = suggestion(name, self.listings().map(|listing| &listing.name));
            return Err(broken.unwrap_or_else(|| {
                error!(Invalid as UnknownName, "there is no {} `{name}`; {hint}", self.noun)
            }));
        };
        let made = || {
            let mut parameters = Parameters::new(parse_assignments(assignments)?);
            let made = build(&mut parameters)?;
            parameters.check_all_used()?;
            check(&made).map(|()| (made, parameters.into_used()))
        };
        made().map_err(|cause| match &listing.file {
            Some(file) => cause.within(file.display()),
            None => cause.within(name),
        })
    }
}

fn parse_assignments(text: &str) -> Result<Vec<(String, Computed)>> {
    let mut given: Vec<(String, Computed)> = vec![];
    for assignment in text.split(',').filter(|assignment| !assignment.trim().is_empty()) {
        let (name, value) = assignment.split_once('=').ok_or_else(|| {
            error!(
                Invalid,
                "`{assignment}` is not of the form name=value; write parameters like a=0.2,b=1+2i"
            )
        })?;
        let name = name.trim();
        ensure!(
            given.iter().all(|(earlier, _)| earlier != name),
            Invalid,
            "the parameter `{name}` is given twice"
        );
        given.push((name.into(), formula::constant(value).map_err(|cause| cause.within(name))?));
    }
    Ok(given)
}

pub(super) fn check_domain(domain: &(dyn Boundary + 'static)) -> Result<()> {
    Region::new(domain).map(drop)
}

/// Refuses `numbers` that have lost digits even beside others of this `scale`.
fn check_digits(numbers: &[Computed], scale: f64) -> Result<()> {
    let doubt = numbers.iter().find_map(|number| number.doubt(scale));
    doubt.map_or(Ok(()), |doubt| Err(error!(Invalid, "{doubt}")))
}

/// The domain of `loops` that were built from these `numbers`, unless their errors may move it.
pub(super) fn computed_domain(loops: Vec<Loop>, numbers: &[Computed]) -> Result<Box<dyn Boundary>> {
    if check_digits(numbers, 0.0).is_err() {
        check_digits(numbers, Region::new(&loops).map_or(0.0, |region| 2.0 * region.frame.scale))?;
    }
    Ok(Box::new(Loop::with_computed(loops, numbers)))
}

/// The domains and kernels that can be asked for by name.
pub struct Registry {
    pub(super) domains: Shelf<dyn Boundary>,
    pub(super) kernels: Shelf<dyn Antiderivative>,
}

impl Registry {
    /// The compiled-in domains and kernels.
    pub fn built_in() -> Self {
        Self {
            domains: Shelf::new("domain", domains::BUILT_IN),
            kernels: Shelf::new("kernel", kernels::BUILT_IN),
        }
    }

    /// The registered domains.
    pub fn domains(&self) -> impl Iterator<Item = &Listing> {
        self.domains.listings()
    }

    /// The registered kernels.
    pub fn kernels(&self) -> impl Iterator<Item = &Listing> {
        self.kernels.listings()
    }

    /// Why each plugin that is not registered was refused. Each message names the file.
    pub fn problems(&self) -> impl Iterator<Item = &Error> {
        self.domains.problems.iter().chain(&self.kernels.problems).map(|(_, problem)| problem)
    }

    /// The checked domain for a name with optional parameters, such as `disk:radius=0.7,center=0.5+0.2i`.
    /// A value may be a formula. It is refused if it cancels, unless its error is below 1e-12 of the domain's size.
    pub fn domain(&self, text: &str) -> Result<Box<dyn Boundary>> {
        let (domain, parameters) = self.domains.make(text, check_domain)?;
        if parameters.iter().all(Computed::is_exact) {
            return Ok(domain);
        }
        computed_domain(domain.loops(), &parameters).map_err(|cause| cause.within(text))
    }

    /// The kernel for a name with optional parameters, such as `log:target=0.2+0.1i`.
    /// It is checked on each domain that it is fitted on.
    pub fn kernel(&self, text: &str) -> Result<Box<dyn Antiderivative>> {
        Ok(self.kernel_with_parameters(text)?.0)
    }

    /// The same, with the values of its parameters.
    pub(crate) fn kernel_with_parameters(
        &self,
        text: &str,
    ) -> Result<(Box<dyn Antiderivative>, Vec<Computed>)> {
        let (kernel, parameters) = self.kernels.make(text, |_| Ok(()))?;
        // There is no domain yet to give a scale.
        check_digits(&parameters, 1.0).map_err(|cause| cause.within(text))?;
        Ok((kernel, parameters))
    }
}
