//! How time and memory grow, and what a second thread gains. These are whole processes.

use crate::measure::{cubature, in_turn, write_points};
use anyhow::Result;
use std::f64::consts::TAU;

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for count in [10_000, 100_000] {
        let mut rng = fastrand::Rng::with_seed(1);
        let vertex = |k: u32| {
            aaa_cubature::Complex64::from_polar(
                1.0 + 0.2 * rng.f64(),
                TAU * f64::from(k) / f64::from(count),
            )
        };
        write_points(
            &folder.path().join(count.to_string()),
            "",
            (0..count).map(vertex).map(|z| (z.re, z.im)),
        )?;
    }
    println!("Growth, medians of interleaved runs");
    let comparisons = [
        ("rule starfish --degree 150 --threads 1 --samples {}", ["8000", "80000"]),
        ("integrate ./{} x^2+y^2", ["10000", "100000"]),
        ("integrate ./{} exp(z)", ["10000", "100000"]),
        ("field starfish --kernel log --grid -2,2,1000,-2,2,{}", ["1000", "10000"]),
        ("rule starfish --degree 150 --samples 80000 --threads {}", ["1", "2"]),
        ("report --out out --threads {}", ["1", "2"]),
        ("report --study {} --out out", ["starfish", "square"]),
        ("report --study ./{} --out out", ["10000", "100000"]),
    ];
    for (arguments, sizes) in comparisons {
        let [small, large] =
            in_turn(3, |k| Ok(cubature(&arguments.replace("{}", sizes[k]), folder.path())))?;
        println!("{arguments}");
        println!("{:>10}: {:6.2} s {:5.0} MB", sizes[0], small.0, small.1);
        println!(
            "{:>10}: {:6.2} s {:5.0} MB   time ×{:.2}, memory ×{:.1}",
            sizes[1],
            large.0,
            large.1,
            large.0 / small.0,
            large.1 / small.1
        );
    }
    println!();
    Ok(())
}
