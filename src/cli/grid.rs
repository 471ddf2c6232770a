//! The targets of `--grid`.

use crate::Complex64;

/// Most targets: some 60 GB of output.
const MAX_TARGETS: f64 = 1e9;

/// Evenly spaced values, both ends included.
#[derive(Clone, Copy)]
struct Ticks {
    from: f64,
    to: f64,
    count: usize,
}

impl Ticks {
    fn at(self, k: usize) -> f64 {
        let steps = (self.count - 1) as f64;
        let k = k as f64;
        // Dividing last keeps round values round: 0.3 and not 0.30000000000000004.
        let value = (self.from * (steps - k) + self.to * k) / steps;
        match k {
            0.0 => self.from,
            _ if k == steps => self.to,
            _ if value.is_finite() => value,
            _ => self.from * (1.0 - k / steps) + self.to * (k / steps),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct TargetGrid([Ticks; 2]);

impl std::str::FromStr for TargetGrid {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> = text
            .split(',')
            .map(|field| field.trim().parse().ok().filter(|x: &f64| x.is_finite()))
            .collect();
        let Some(&[x0, x1, nx, y0, y1, ny]) = numbers.as_deref() else {
            return Err("give six finite numbers, as in -2,2,101,-1,1,51".into());
        };
        if [nx, ny].iter().any(|count| *count < 1.0 || count.fract() != 0.0) {
            return Err("NX and NY must be whole numbers, 1 or more".into());
        } else if nx * ny > MAX_TARGETS {
            return Err(format!("the grid has more than the limit of {MAX_TARGETS:e} targets"));
        }
        Ok(Self([
            Ticks { from: x0, to: x1, count: nx as usize },
            Ticks { from: y0, to: y1, count: ny as usize },
        ]))
    }
}

impl TargetGrid {
    pub fn len(self) -> usize {
        self.0[0].count * self.0[1].count
    }

    /// The targets, `size` at a time.
    pub fn batches(self, size: usize) -> impl Iterator<Item = Vec<Complex64>> {
        let [x, y] = self.0;
        let point = move |k: usize| Complex64::new(x.at(k % x.count), y.at(k / x.count));
        (0..self.len())
            .step_by(size)
            .map(move |start| (start..self.len().min(start + size)).map(point).collect())
    }
}
