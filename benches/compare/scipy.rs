//! Our whole rule, and our `aaa` alone, against SciPy's fit and poles.

use crate::measure::{median, timed};
use aaa_cubature::aaa::Aaa;
use aaa_cubature::domains::{Ellipse, Square, Starfish};
use aaa_cubature::{Boundary, Complex64, Cubature};
use anyhow::{Context, Result};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

/// The paper's samples, or with an `offset` the points between them.
fn samples(domain: &dyn Boundary, count: usize, offset: f64) -> Vec<Complex64> {
    let pieces = domain.loops()[0].pieces().to_vec();
    if let [curve] = &pieces[..] {
        return (0..count).map(|k| curve.at((k as f64 + offset) / count as f64).0).collect();
    }
    let half = count / pieces.len() / 2;
    let shares = (0..half).map(|k| 0.5 * 1e-12_f64.powf(1.0 - (k as f64 + offset) / half as f64));
    let shares: Vec<f64> = shares.flat_map(|t| [t, 1.0 - t]).chain([0.5]).collect();
    pieces.iter().flat_map(|piece| shares.iter().map(|&t| piece.at(t).0)).collect()
}

/// Whether `z` is nearer the origin than the boundary is in its direction. All three shapes are star-shaped.
fn is_inside(points: &[Complex64], z: Complex64) -> bool {
    let turn = |p: &&Complex64| (*p / z).arg().abs();
    points.iter().min_by(|a, b| turn(a).total_cmp(&turn(b))).is_some_and(|p| z.norm() < p.norm())
}

pub fn run() -> Result<()> {
    let Some(python) = std::env::var_os("BENCH_PYTHON") else {
        println!("SciPy: skipped, since BENCH_PYTHON is not set; `make bench` sets it\n");
        return Ok(());
    };
    let mut command = Command::new(python);
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/compare/scipy_aaa.py"));
    command.envs(
        ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
            .map(|name| (name, "1")),
    );
    let mut worker = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("Python does not start")?;
    let (mut ask, mut answers) = (
        worker.stdin.take().context("no pipe")?,
        BufReader::new(worker.stdout.take().context("no pipe")?).lines(),
    );
    println!(
        "Against SciPy {}, one thread each, medians of interleaved runs",
        answers.next().context("SciPy is missing")??
    );
    println!(
        "{:<28}{:<14}{:>10}{:>8}{:>11}{:>11}",
        "case", "", "ms", "ratio", "residual", "exp(z)"
    );

    let cases: [(&str, &dyn Boundary, usize, usize, f64, usize); 4] = [
        ("starfish", &Starfish::default(), 800, 150, 3.2935891358122226, 9),
        ("ellipse", &Ellipse::default(), 800, 26, 2.039827325865897, 15),
        ("square", &Square, 1916, 220, 3.9555908230514604, 3),
        ("starfish", &Starfish::default(), 8000, 150, 3.2935891358122226, 3),
    ];
    for (name, domain, count, degree, exact, rounds) in cases {
        let (points, between) = (samples(domain, count, 0.0), samples(domain, count, 0.5));
        let values: Vec<_> = points.iter().map(Complex64::conj).collect();
        // For each of the three: its times, its residual, and the relative error of its rule.
        let mut rows = [(); 3].map(|()| (vec![], 0.0, f64::NAN));
        let mut record = |row: usize, seconds: f64, residual: f64, integral: Complex64| {
            rows[row].0.push(seconds);
            (rows[row].1, rows[row].2) = (residual, (integral - exact).norm() / exact);
        };
        // The bare fits have no rule, so their poles inside and residues stand in for one.
        let inside = |z: Complex64| is_inside(&points, z);
        let by_residues = |poles: &[Complex64], residues: &[Complex64]| {
            poles
                .iter()
                .zip(residues)
                .filter(|(z, _)| inside(**z))
                .map(|(z, c)| c * z.exp() * std::f64::consts::PI)
                .sum()
        };
        for _ in 0..rounds {
            writeln!(
                ask,
                "{}",
                serde_json::json!({"points": points, "between": between, "degree": degree})
            )?;
            let (seconds, residual, poles, residues): (f64, f64, Vec<_>, Vec<_>) =
                serde_json::from_str(&answers.next().context("Python stopped")??)?;
            record(0, seconds, residual, by_residues(&poles, &residues));
            for _ in 0..3 {
                let (seconds, rule) =
                    timed(|| Cubature::on(domain).samples(count).degree(degree).fit());
                let rule = rule?;
                record(1, seconds, rule.residual(), rule.integrate(|z| z.exp()));
                let (seconds, found) = timed(|| {
                    Aaa::default()
                        .tolerance(0.0)
                        .max_degree(degree)
                        .fit(&points, &values)
                        .and_then(|fit| Ok((fit.poles()?, fit)))
                });
                let (poles, fit) = found?;
                record(
                    2,
                    seconds,
                    between
                        .iter()
                        .map(|&z| (fit.evaluate(z) - z.conj()).norm())
                        .fold(0.0, f64::max),
                    by_residues(&poles, &fit.residues()?),
                );
            }
        }
        let theirs = median(rows[0].0.clone());
        for (who, (times, residual, error)) in
            ["SciPy", "our rule", "our aaa"].into_iter().zip(rows)
        {
            let (case, seconds) = (
                if who == "SciPy" {
                    format!("{name}, {count}, degree {degree}")
                } else {
                    String::new()
                },
                median(times),
            );
            println!(
                "{case:<28}{who:<14}{:>10.1}{:>8.1}{residual:>11.1e}{error:>11.1e}",
                1e3 * seconds,
                theirs / seconds
            );
        }
    }
    println!();
    drop(ask);
    Ok(worker.wait().map(drop)?)
}
