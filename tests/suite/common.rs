//! Closed forms, seeded shapes, and a way to run the command.

use aaa_cubature::{
    Boundary, Cause, Complex64, Cubature, Error, Formula, Integral, Loop, PositiveRule, Result,
};
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// ∬ eᶻ dA over the paper's starfish and square, in 30-digit arithmetic.
pub const STARFISH_EXP: f64 = 3.2935891358122226;
pub const SQUARE_EXP: f64 = 3.9555908230514604;

pub fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

#[track_caller]
pub fn assert_close(found: impl Into<Complex64>, wanted: impl Into<Complex64>, tolerance: f64) {
    let (found, wanted) = (found.into(), wanted.into());
    assert!(
        (found - wanted).norm() <= tolerance,
        "{found} is {:e} from {wanted}, more than {tolerance:e}",
        (found - wanted).norm()
    );
}

/// Asserts a failure whose message has all of `words`.
#[track_caller]
pub fn assert_refused<T>(result: Result<T>, words: &[&str]) {
    let Err(cause) = result else { panic!("accepted, where {words:?} was expected") };
    assert!(
        words.iter().all(|word| cause.to_string().contains(word)),
        "`{cause}` lacks one of {words:?}"
    );
}

/// Asserts a failure with this `cause`, and returns it.
#[track_caller]
pub fn assert_cause<T>(result: Result<T>, cause: Cause) -> Error {
    let Err(error) = result else { panic!("accepted, where {cause:?} was expected") };
    assert_eq!(error.cause(), cause, "{error}");
    error
}

pub fn polygon(vertices: &[(f64, f64)]) -> Loop {
    Loop::polygon(vertices.iter().map(|&(x, y)| c(x, y)))
}

/// The vertices of a star-shaped polygon with radii between 1 and 1.2.
pub fn jagged(count: usize, seed: u64) -> Vec<Complex64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count)
        .map(|k| Complex64::from_polar(1.0 + 0.2 * rng.f64(), TAU * k as f64 / count as f64))
        .collect()
}

/// ∬ eᶻ dA over an anticlockwise polygon. Integrating z̄·eᶻ by parts leaves −(1/2i)∮ eᶻ dz̄.
pub fn polygon_exp(vertices: &[Complex64]) -> Complex64 {
    let edge = |(a, b): (&Complex64, &Complex64)| (b - a).conj() / (b - a) * (b.exp() - a.exp());
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge).sum::<Complex64>() * c(0.0, 0.5)
}

pub fn integrate(boundary: &dyn Boundary, formula: &str) -> Result<Integral> {
    Cubature::on(boundary).integrate(&formula.parse()?)
}

/// The value of an integral that must converge.
#[track_caller]
pub fn value(boundary: &dyn Boundary, formula: &str) -> Complex64 {
    let estimate = integrate(boundary, formula).unwrap().estimate;
    assert!(estimate.converged, "{formula} did not converge");
    estimate.value
}

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// An empty directory in which the command runs.
pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with `arguments`, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cubature"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("CUBATURE_PLUGINS")
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().expect("it was killed"),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{self:?}");
        self
    }

    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert!(
            self.status == status && words.iter().all(|word| self.err.contains(word)),
            "wanted {status} with {words:?}: {self:?}"
        );
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// The value that `integrate --json` printed.
    #[track_caller]
    pub fn value(self) -> Complex64 {
        serde_json::from_value(self.succeeds().json()["value"].clone()).unwrap()
    }

    /// The targets and values that `field` printed.
    #[track_caller]
    pub fn rows(self) -> Vec<(Complex64, Complex64)> {
        let out = self.succeeds().out;
        let numbers =
            |line: &str| line.split(',').map(|field| field.parse().unwrap()).collect::<Vec<f64>>();
        out.strip_prefix("x,y,re,im\n")
            .unwrap()
            .lines()
            .map(numbers)
            .map(|row| (c(row[0], row[1]), c(row[2], row[3])))
            .collect()
    }
}

/// Holds a positive rule to the exact integrals of powers of a few linear functions, which span its polynomials.
#[track_caller]
pub fn assert_exact(rule: &PositiveRule, cubature: Cubature, tolerance: f64) {
    assert!(rule.weights().iter().all(|&weight| weight > 0.0));
    // It is off the nodes, so that the powers do not vanish on a rule of one.
    let middle = rule.points().iter().sum::<Complex64>() / rule.points().len() as f64;
    let middle = middle + if rule.points().len() == 1 { c(0.3, 0.1) } else { c(0.0, 0.0) };
    for k in 0..7 {
        let constants = [("c", middle), ("a", Complex64::cis(f64::from(k)))];
        let power = rule.degree() - rule.degree().min(k as usize % 2);
        let formula =
            Formula::with_constants(&format!("re(a*(z - c))^{power}"), &constants).unwrap();
        let exact = cubature.tolerance(1e-14).integrate(&formula).unwrap().estimate.value.re;
        let f = |x: f64, y: f64| formula.evaluate(c(x, y)).re;
        assert!(
            (rule.integrate(f) - exact).abs() <= tolerance * rule.integrate(|x, y| f(x, y).abs()),
            "{k}: {rule:?}"
        );
    }
}

/// A DXF drawing from its codes and values, which are written between spaces here.
pub fn drawing(blocks: &str, entities: &str) -> String {
    let layers = "0 TABLE 2 LAYER 0 LAYER 2 Off 62 -7 0 ENDTAB";
    let sections = [("TABLES", layers), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let text: String = sections
        .iter()
        .map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC "))
        .collect();
    format!("999 comment {text} 0 EOF")
        .split_whitespace()
        .map(|word| format!("  {word}\r\n"))
        .collect()
}

/// DXF lines, each from the x and y of its two ends.
pub fn lines(ends: &[[f64; 4]]) -> String {
    ends.iter().map(|[a, b, c, d]| format!(" 0 LINE 10 {a} 20 {b} 11 {c} 21 {d} ")).collect()
}
