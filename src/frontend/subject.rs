//! What the name of a domain stands for, on the command line and in Python: a registered domain, a
//! boundary file, a YAML file or a saved rule.

use super::numbers::warn_of_cancelling;
use super::{Listener, Remark};
use crate::error::Setting;
use crate::geometry::{Polygons, Region};
use crate::input::{Account, Bodies, Choices, FileSource, Outline, SizeLimit, read_text};
use crate::plugin::{Parameters, Registry, yaml_domain};
use crate::rule::{Kind, kind_of};
use crate::{Boundary, Complex64, Loop, PositiveRule, Result, SharedRule};
use std::fmt::Display;
use std::path::Path;

/// The environment variable that lists plugin directories, separated as in `PATH`.
const PLUGINS_VARIABLE: &str = "CUBATURE_PLUGINS";

/// The built-in plugins, with those of the `directories` and of the environment.
pub fn registry(directories: &[impl AsRef<Path>], tell: Listener) -> Result<Registry> {
    let mut registry = Registry::built_in();
    directories.iter().try_for_each(|directory| registry.load(directory))?;
    // An empty entry means the current directory in PATH. Here it must not, for no one named it.
    let listed = std::env::var_os(PLUGINS_VARIABLE).unwrap_or_default();
    for directory in std::env::split_paths(&listed).filter(|one| !one.as_os_str().is_empty()) {
        if let Err(cause) = registry.load(directory) {
            tell(Remark::Warning(format!("{PLUGINS_VARIABLE}: {cause:#}")));
        }
    }
    registry
        .problems()
        .for_each(|problem| tell(Remark::Warning(format!("plugin skipped: {problem}"))));
    Ok(registry)
}

/// What is integrated over.
pub enum Subject {
    /// One domain.
    Domain(Box<dyn Boundary>),
    /// A geometry without points.
    Empty,
    /// Several, each with its own number.
    Bodies(Bodies),
    /// A rule that was fitted before.
    Rule(SharedRule),
    /// Likewise, a positive one.
    Positive(PositiveRule),
}

impl Subject {
    /// The rule of any kind in a JSON `text`.
    pub fn of_rule(text: &str) -> Result<Self> {
        match kind_of(text)? {
            Kind::Positive => PositiveRule::from_json(text).map(Self::Positive),
            _ => SharedRule::from_json(text).map(Self::Rule),
        }
    }

    /// The rule of any kind in a JSON file.
    pub fn read_rule(path: &Path) -> Result<Self> {
        read_text(path)
            .and_then(|text| Self::of_rule(&text))
            .map_err(|cause| cause.within(path.display()))
    }

    /// Whether it is a rule.
    pub fn is_rule(&self) -> bool {
        matches!(self, Self::Rule(_) | Self::Positive(_))
    }

    /// The one domain.
    pub fn boundary(&self) -> Result<&dyn Boundary> {
        match self {
            Self::Domain(boundary) => Ok(&**boundary),
            Self::Empty => Err(error!(Geometry as NoArea, "the geometry is empty")),
            Self::Bodies(_) => Err(error!(Invalid, "only `integrate` and `field` take bodies")),
            Self::Rule(_) | Self::Positive(_) => Err(error!(
                Invalid,
                "this is a saved rule, which only `integrate` takes in a domain's place; give the domain"
            )),
        }
    }
}

#[cfg(feature = "report")]
impl Subject {
    /// Its loops as closed polylines, for drawing. Those of a rule are its contour's.
    pub fn polylines(&self) -> Result<Vec<Vec<Complex64>>> {
        let of = |boundary: &dyn Boundary| Ok(Region::new(boundary)?.polylines());
        match self {
            Self::Domain(boundary) => of(&**boundary),
            Self::Bodies(bodies) => {
                Ok(bodies.iter().map(|(body, _)| of(body)).collect::<Result<Vec<_>>>()?.concat())
            }
            Self::Empty => Ok(vec![]),
            Self::Rule(rule) => Ok(rule.rules()[0].contour.polylines()),
            Self::Positive(rule) => Ok(rule.region.polylines()),
        }
    }
}

/// How a subject is to be read.
pub struct Request<'a> {
    /// Whether points mean a smooth curve.
    pub smooth: bool,
    /// The layers of a DXF or the physical groups of a mesh that count, or none for all. In a zip, a shapefile.
    pub layers: &'a [String],
    /// Where each body's number is, if bodies are wanted.
    pub per_body: Option<&'a str>,
    /// The formula that will be used on it, whose variables a file's columns may contradict.
    pub formula: &'a str,
    /// Hears what the reader has to say.
    pub tell: Listener<'a>,
}

impl Request<'_> {
    pub(crate) fn choices(&self) -> Choices<'_> {
        Choices { smooth: self.smooth, layers: self.layers }
    }

    /// The subject with this `name`.
    pub fn open(&self, name: &str, registry: &Registry) -> Result<Subject> {
        if self.is_file(name, registry) {
            return self.read(Path::new(name));
        }
        self.refuse_options()?;
        Ok(self.described(name, registry.domain(name)?))
    }

    /// A domain whose numbers may have been given as formulas.
    fn described(&self, name: &str, boundary: Box<dyn Boundary>) -> Subject {
        let loops = boundary.loops();
        // The loops of one description share their numbers.
        let numbers = loops.first().and_then(|one| one.computed.as_deref());
        warn_of_cancelling(name, numbers.unwrap_or_default(), self.tell);
        Subject::Domain(boundary)
    }

    /// What the file with this `name` holds, if it is one that may hold many shapes.
    pub(crate) fn source_of_many(
        &self,
        name: &str,
        registry: &Registry,
    ) -> Result<Option<FileSource<'static>>> {
        let path = Path::new(name);
        let open = || FileSource::open(path, SizeLimit::MANY_SHAPES, self.choices());
        let source = (self.is_file(name, registry) && !is_yaml(path)).then(open);
        let source = source.transpose().map_err(|cause| cause.within(name))?;
        ensure!(
            !source.as_ref().and_then(FileSource::text).is_some_and(is_rule),
            Invalid,
            "{name} is a saved rule, which is for one domain; give the shapes"
        );
        Ok(source)
    }

    /// Whether a `name` stands for a file, and not for a registered domain.
    fn is_file(&self, name: &str, registry: &Registry) -> bool {
        let path = Path::new(name);
        let is_registered = registry.domains().any(|listing| listing.name == name);
        let looks_like_file = !name.contains('=') && name.contains(['.', '/', '\\']);
        if is_registered && path.is_file() {
            (self.tell)(Remark::Warning(format!(
                "`{name}` is a registered domain, which is used; write ./{name} for the file"
            )));
        }
        !is_registered && (path.exists() || looks_like_file)
    }

    /// The subject in the file at `path`.
    pub fn read(&self, path: &Path) -> Result<Subject> {
        let name = path.display().to_string();
        let subject = if is_yaml(path) {
            self.refuse_options()?;
            yaml_domain(path)
                .and_then(|(_, build)| build(&mut Parameters::default()))
                .map(|boundary| self.described(&name, boundary))
        } else {
            let limit = if self.per_body.is_some() {
                SizeLimit::MANY_SHAPES
            } else {
                SizeLimit::ONE_DOMAIN
            };
            FileSource::open(path, limit, self.choices())
                .and_then(|source| self.subject_in(&name, &source))
        };
        subject.map_err(|cause| cause.within(name))
    }

    /// The subject that a file's `text` describes. Remarks call it by its `name`.
    pub fn parse(&self, name: &str, text: &str) -> Result<Subject> {
        self.subject_in(name, &text.into())
    }

    fn subject_in(&self, name: &str, source: &FileSource) -> Result<Subject> {
        if let Some(text) = source.text().filter(|text| is_rule(text)) {
            self.refuse_options()?;
            return Subject::of_rule(text);
        }
        let Some(key) = self.per_body else {
            return Ok(self.outline(name, Outline::from_source(source, self.choices())?));
        };
        let bodies = Bodies::from_source(source, key, self.choices())?;
        self.report(name, &bodies, &bodies.account);
        Ok(Subject::Bodies(bodies))
    }

    /// The union of `polygons`, each of which is an outer ring and then its holes. Remarks call it by its `name`.
    pub fn polygons(&self, name: &str, polygons: Vec<Vec<Vec<Complex64>>>) -> Result<Subject> {
        let outline = Outline::from_polygons(polygons, self.smooth)?;
        Ok(outline.map_or(Subject::Empty, |outline| self.outline(name, outline)))
    }

    /// The polygon through `points`, or the smooth curve if that was asked for.
    pub fn through(&self, points: Vec<Complex64>) -> Loop {
        if !self.smooth {
            return Loop::polygon(points);
        }
        let curve = Loop::smooth(points);
        curve
            .warning_of_corners()
            .into_iter()
            .for_each(|warning| (self.tell)(Remark::Warning(warning)));
        curve
    }

    /// The domain of `loops`. Where they cross or share edges, they are united as those of a file are.
    pub fn loops(&self, name: &str, loops: Vec<Loop>) -> Result<Subject> {
        let are_apart = || Polygons::new(&loops).is_some() || Region::new(&loops).is_ok();
        if loops.len() <= 1 || are_apart() {
            return Ok(Subject::Domain(Box::new(loops)));
        }
        Ok(self.outline(name, Outline::from_loops(loops)?))
    }

    fn outline(&self, name: &str, outline: Outline) -> Subject {
        self.report(name, &outline, &outline.account);
        Subject::Domain(Box::new(outline))
    }

    fn report(&self, name: &str, summary: &dyn Display, account: &Account) {
        (self.tell)(Remark::Note(format!("read {name}: {summary}")));
        tell_of_file(name, account, self.formula, self.tell);
    }

    /// Refuses the options that only a boundary file can have.
    pub fn refuse_options(&self) -> Result<()> {
        self.choices().refuse_layers()?;
        ensure!(
            !self.smooth,
            Invalid,
            "{} is for a file with a list of points; leave it out",
            Setting::Smooth
        );
        ensure!(
            self.per_body.is_none(),
            Invalid,
            "{} is for a file of GMT segments, features, elements or CSV rows; leave it out",
            Setting::PerBody
        );
        Ok(())
    }
}

/// Tells the `account` of the file `name`, on which a `formula` is to be used.
pub(super) fn tell_of_file(name: &str, account: &Account, formula: &str, tell: Listener) {
    account.remarks.notes.iter().for_each(|note| tell(Remark::Note(format!("note: {note}"))));
    for warning in account.remarks.warnings.iter().chain(&account.formula_warning(formula)) {
        tell(Remark::Warning(format!("{name}: {warning}")));
    }
}

fn is_yaml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| ["yaml", "yml"].iter().any(|one| own.eq_ignore_ascii_case(one)))
}

fn is_rule(text: &str) -> bool {
    text.trim_start().starts_with('{')
        && text.contains("\"format\"")
        && !text.contains("\"coordinates\"")
}
