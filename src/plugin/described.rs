//! Files that describe a plugin by formulas in YAML, and the domains among them.

use super::registry::computed_domain;
use super::yaml;
use super::{Loaded, Parameters};
use crate::formula::{self, Program};
use crate::numeric::interval::Computed;
use crate::numeric::{largest, suggestion};
use crate::{Boundary, Complex64, Loop, Piece, Result, input};
use serde_json::{Map, Value};
use std::cell::RefCell;
use std::f64::consts::TAU;
use std::path::Path;

pub(super) type Mapping = Map<String, Value>;

const COMMON_KEYS: [&str; 2] = ["description", "parameters"];
const LOOP_KEYS: [&str; 3] = ["curve", "polygon", "pieces"];
/// Every formula is compiled with all the parameters.
const MAX_PARAMETERS: usize = 256;
const RESERVED: [&str; 6] = ["t", "z", "x", "y", "i", "pi"];

/// A mapping with no other keys than `allowed`.
fn mapping<'a>(value: &'a Value, allowed: &[&str]) -> Result<&'a Mapping> {
    let map = value.as_object().ok_or_else(|| {
        error!(Plugin, "expected `key: value` lines, with keys from {}", allowed.join(", "))
    })?;
    match map.keys().find(|key| !allowed.contains(&key.as_str())) {
        Some(key) => {
            Err(error!(Plugin as UnknownName, "unknown key `{key}`; {}", suggestion(key, allowed)))
        }
        None => Ok(map),
    }
}

/// A formula's text, which YAML reads as a number if it is one.
fn text(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err(error!(Plugin, "expected a number or a formula")),
    }
}

/// Reads each item of a list, saying which one is wrong.
pub(super) fn items<T>(value: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    let list = value.as_array().ok_or_else(|| error!(Plugin, "expected a list"))?;
    list.iter()
        .zip(1..)
        .map(|(item, k)| read(item).map_err(|cause| cause.within(format_args!("item {k}"))))
        .collect()
}

/// Reads the value of a key that must be there, saying which key is wrong.
pub(super) fn required<T>(
    map: &Mapping,
    key: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<T> {
    read(map.get(key).ok_or_else(|| error!(Plugin, "the key `{key}` is missing"))?)
        .map_err(|cause| cause.within(key))
}

/// The parameters of a file with their values, in which its formulas are read.
pub(super) struct Scope {
    parameters: Vec<(String, Computed)>,
    /// The numbers that were read so far.
    numbers: RefCell<Vec<Computed>>,
}

impl Scope {
    fn new(file: &Mapping, parameters: &mut Parameters) -> Result<Self> {
        let declared = |value: &Value| {
            let map = value.as_object().ok_or_else(|| {
                error!(Plugin, "expected names with defaults, as in {{a: 0.3, k: 5}}")
            })?;
            ensure!(
                map.len() <= MAX_PARAMETERS,
                Limit,
                "there are more than the limit of {MAX_PARAMETERS}"
            );
            let default = |name: &String| {
                ensure!(
                    !RESERVED.contains(&name.as_str()),
                    Plugin,
                    "the name `{name}` already has a meaning in formulas; choose another"
                );
                Ok((name.clone(), required(map, name, |value| formula::constant(&text(value)?))?))
            };
            map.keys().map(default).collect::<Result<Vec<_>>>()
        };
        let defaults = if file.get("parameters").is_some_and(|value| !value.is_null()) {
            required(file, "parameters", declared)?
        } else {
            vec![]
        };
        let value =
            |(name, default): (String, Computed)| (parameters.computed(&name, default), name);
        let (numbers, names): (Vec<_>, Vec<_>) = defaults.into_iter().map(value).unzip();
        Ok(Self {
            parameters: names.into_iter().zip(numbers.clone()).collect(),
            numbers: numbers.into(),
        })
    }

    /// The program of a formula, with the parameters put in and its constant parts worked out.
    pub fn program(&self, value: &Value, variables: &[&str]) -> Result<Program> {
        let (names, numbers): (Vec<&str>, Vec<Computed>) =
            self.parameters.iter().map(|(name, number)| (name.as_str(), *number)).unzip();
        let program = Program::parse(&text(value)?, &[variables, &names].concat())?;
        Ok(program.bind(variables.len(), &numbers).with_constants_folded())
    }

    fn number(&self, value: &Value) -> Result<Complex64> {
        let number = self.program(value, &[])?.number()?;
        self.numbers.borrow_mut().push(number);
        Ok(number.value)
    }

    fn real(&self, value: &Value) -> Result<f64> {
        let number = self.number(value)?;
        ensure!(number.im == 0.0, Plugin, "expected a real number, not {number}");
        Ok(number.re)
    }

    /// `[x, y]`, or a complex formula.
    pub fn point(&self, value: &Value) -> Result<Complex64> {
        match value.as_array().map(Vec::as_slice) {
            Some([x, y]) => Ok(Complex64::new(self.real(x)?, self.real(y)?)),
            Some(_) => Err(error!(Plugin, "expected a point: [x, y], or a complex number")),
            None => self.number(value),
        }
    }

    /// A formula for t from 0 to 1, `{curve, from, to}`, or `{line: [start, end]}`.
    fn piece(&self, value: &Value) -> Result<Piece> {
        if !value.is_object() {
            return self.curve(value, [0.0, 1.0]);
        }
        if value.get("line").is_some() {
            let ends = |ends: &Value| items(ends, |end| self.point(end));
            return match required(mapping(value, &["line"])?, "line", ends)?[..] {
                [start, end] => Ok(Piece::line(start, end)),
                _ => Err(error!(Plugin, "a line has two points")),
            };
        }
        let map = mapping(value, &["curve", "from", "to", "line"])?;
        let end = |key| required(map, key, |value| self.real(value));
        let range = [end("from")?, end("to")?];
        required(map, "curve", |value| self.curve(value, range))
    }

    /// A formula for t over a range.
    fn curve(&self, value: &Value, [from, to]: [f64; 2]) -> Result<Piece> {
        let program = self.program(value, &["t"])?;
        check_curve_digits(&program, [from, to])?;
        let piece = Piece::curve(move |share| {
            let (point, tangent) = program.with_derivative(from + (to - from) * share);
            (point, tangent * (to - from))
        });
        let text = text(value)?;
        let used = self.parameters.iter().filter(|(name, _)| text.contains(name));
        let parameters: Vec<_> = used.map(|(name, number)| (name.as_str(), number.value)).collect();
        Ok(piece.with_formula(&text, &parameters, [from, to]))
    }

    fn one_loop(&self, map: &Mapping) -> Result<Loop> {
        match LOOP_KEYS.map(|key| map.contains_key(key)) {
            [true, false, false] => required(map, "curve", |value| self.curve(value, [0.0, TAU]))
                .map(|curve| Loop::new([curve])),
            [false, true, false] => {
                required(map, "polygon", |list| items(list, |vertex| self.point(vertex)))
                    .map(Loop::polygon)
            }
            [false, false, true] => {
                required(map, "pieces", |list| items(list, |piece| self.piece(piece)))
                    .map(Loop::new)
            }
            _ => Err(error!(
                Plugin,
                "give exactly one of `curve`, `polygon` and `pieces`, or a list of `loops` with one each"
            )),
        }
    }
}

/// Refuses the `program` of a curve if a constant in it has cancelled so far that the curve is uncertain.
fn check_curve_digits(program: &Program, [from, to]: [f64; 2]) -> Result<()> {
    const SAMPLES: u32 = 17;
    const CERTAIN: f64 = 1e-12;
    if !program.has_lost_digits() {
        return Ok(());
    }
    let ts = || {
        (0..SAMPLES).map(|k| {
            Complex64::from(from + (to - from) * (f64::from(k) + 0.5) / f64::from(SAMPLES))
        })
    };
    let doubt = largest(ts().map(|t| program.enclose(&[t.into()]).width()));
    ensure!(
        doubt <= CERTAIN * largest(ts().map(|t| program.evaluate(&[t]).norm())),
        Plugin,
        "a constant in it cancels or is decided by rounding, so that the curve may be off by {doubt:.0e}; write it another way, or give its value"
    );
    Ok(())
}

/// Reads a file with these `keys` besides the common ones; `make` then builds from it for any parameters.
pub(super) fn described<T: ?Sized + 'static>(
    path: &Path,
    keys: &[&str],
    make: fn(&Mapping, &Scope) -> Result<Box<T>>,
) -> Loaded<T> {
    let file =
        mapping(&yaml::parse(&input::read_text(path)?)?, &[keys, &COMMON_KEYS].concat())?.clone();
    let summary = if file.get("description").is_some_and(|value| !value.is_null()) {
        required(&file, "description", text)?
    } else {
        String::new()
    };
    Ok((summary, Box::new(move |parameters| make(&file, &Scope::new(&file, parameters)?))))
}

pub(crate) fn domain(path: &Path) -> Loaded<dyn Boundary> {
    described(path, &[&LOOP_KEYS[..], &["loops"]].concat(), |file, scope| {
        let loops = if file.contains_key("loops") {
            ensure!(
                LOOP_KEYS.iter().all(|&key| !file.contains_key(key)),
                Plugin,
                "with `loops`, every curve, polygon or list of pieces goes into that list"
            );
            required(file, "loops", |list| {
                items(list, |one| scope.one_loop(mapping(one, &LOOP_KEYS)?))
            })?
        } else {
            vec![scope.one_loop(file)?]
        };
        input::check_vertices(loops.iter().map(|one| one.pieces().len()).sum())?;
        computed_domain(loops, &scope.numbers.borrow())
    })
}
