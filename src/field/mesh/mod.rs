//! The field of any number of small polygons, each of constant density.
//!
//! This is a tree code (Barnes and Hut, Nature 324, 1986) with multipole series of high order. The polygons near
//! a target are summed in closed form, so the result is right to rounding at any distance, and nothing is fitted.

mod multipole;
mod sides;

use super::Kernel;
use super::limit::{Limit, Slopes};
use crate::geometry::{Polygons, bounds, convex_orientation, is_ordinary};
use crate::numeric::{EPS, ONE, ZERO, largest, modulus};
use crate::{Complex64, Loop};
use multipole::Multipole;
use sides::Side;
use std::ops::Range;

/// The most sides of a cell. A target near it sums them all, which beyond this costs more than a fit.
const MAX_SIDES: usize = 128;
/// The most sides in a leaf of several cells, and the most that it may be wider than any of them.
const LEAF_SIDES: usize = 16;
const LEAF_WIDTH: f64 = 16.0;
/// Cells from which the two halves of a branch are built in parallel.
const PARALLEL_FROM: usize = 4096;

#[derive(Clone)]
pub(super) struct Cell {
    /// The number of its body.
    pub body: usize,
    sides: Range<usize>,
    density: f64,
    center: Complex64,
    radius: f64,
}

/// Polygons that may touch or overlap.
#[derive(Default)]
pub(super) struct Cells {
    list: Vec<Cell>,
    /// Each runs with its polygon on the left.
    sides: Vec<Side>,
}

impl Cells {
    /// Adds the polygon with these `vertices` if it is small and convex, and says whether it was.
    pub fn add_convex(&mut self, body: usize, vertices: &[Complex64], density: f64) -> bool {
        let corners = match vertices {
            [open @ .., last] if open.first() == Some(last) => open,
            _ => vertices,
        };
        convex_orientation(corners)
            .is_some_and(|orientation| self.add(body, &[(corners, orientation)], density))
    }

    /// Adds the domain of `loops` if they are small polygons that pass all checks, and says whether they were.
    pub fn add_polygons(&mut self, body: usize, loops: &[Loop], density: f64) -> bool {
        let sides: Option<usize> = loops.iter().map(|one| one.corners().map(<[_]>::len)).sum();
        let Some(polygons) =
            sides.filter(|&sides| sides <= MAX_SIDES).and_then(|_| Polygons::new(loops))
        else {
            return false;
        };
        self.add(
            body,
            &polygons
                .rings
                .iter()
                .map(|ring| (ring.corners, ring.orientation()))
                .collect::<Vec<_>>(),
            density,
        )
    }

    fn add(&mut self, body: usize, rings: &[(&[Complex64], f64)], density: f64) -> bool {
        let corners = || rings.iter().flat_map(|(corners, _)| *corners);
        let (low, high) = bounds(corners().copied());
        if corners().count() > MAX_SIDES || !is_ordinary(low, high) {
            return false;
        }
        let first = self.sides.len();
        for &(corners, orientation) in rings {
            let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
            self.sides
                .extend(pairs.map(|(&a, &b)| if orientation > 0.0 { [a, b] } else { [b, a] }));
        }
        let center = (low + high) / 2.0;
        let radius = largest(corners().map(|corner| (corner - center).norm_sqr())).sqrt();
        self.list.push(Cell { body, sides: first..self.sides.len(), density, center, radius });
        true
    }

    /// Adds `others`, with their densities times a `factor`, as parts of one `body`.
    #[cfg(feature = "input")]
    pub fn append(&mut self, others: Self, body: usize, factor: f64) {
        let first = self.sides.len();
        let moved = |cell: Cell| Cell {
            body,
            sides: first + cell.sides.start..first + cell.sides.end,
            density: cell.density * factor,
            ..cell
        };
        self.list.extend(others.list.into_iter().map(moved));
        self.sides.extend(others.sides);
    }
}

/// Some cells with their series.
struct Branch {
    multipole: Multipole,
    cells: Range<usize>,
    halves: Option<Box<[Branch; 2]>>,
}

impl Branch {
    /// Sorts the `cells`, which start at the place `first`.
    fn new(cells: &mut [Cell], first: usize, sides: &[Side]) -> Self {
        let (low, high) = bounds(cells.iter().map(|cell| cell.center));
        let center = (low + high) / 2.0;
        let radius = largest(
            cells.iter().map(|cell| (cell.center - center).norm_sqr().sqrt() + cell.radius),
        );
        let mut multipole = Multipole::new(center, radius);
        let count = cells.len();
        let is_leaf = count == 1
            || (count <= LEAF_SIDES
                && cells.iter().map(|cell| cell.sides.len()).sum::<usize>() <= LEAF_SIDES
                && cells.iter().all(|cell| LEAF_WIDTH * cell.radius >= radius));
        if is_leaf {
            cells
                .iter()
                .for_each(|cell| multipole.add_polygon(&sides[cell.sides.clone()], cell.density));
            return Self { multipole, cells: first..first + count, halves: None };
        }
        let along = |cell: &Cell| {
            if (high - low).re > (high - low).im { cell.center.re } else { cell.center.im }
        };
        cells.select_nth_unstable_by(count / 2, |a, b| along(a).total_cmp(&along(b)));
        let (lower, upper) = cells.split_at_mut(count / 2);
        let (mut of_lower, mut of_upper) =
            (|| Self::new(lower, first, sides), || Self::new(upper, first + count / 2, sides));
        let halves: [Self; 2] = if count < PARALLEL_FROM {
            [of_lower(), of_upper()]
        } else {
            rayon::join(of_lower, of_upper).into()
        };
        halves.iter().for_each(|half| multipole.absorb(&half.multipole));
        Self { multipole, cells: first..first + count, halves: Some(Box::new(halves)) }
    }

    /// Hands `visit` the series that serve a `target`, and the cells that none does.
    fn walk(&self, target: Complex64, visit: &mut impl FnMut(Result<&Multipole, Range<usize>>)) {
        match &self.halves {
            _ if self.multipole.is_far(target) => visit(Ok(&self.multipole)),
            Some(halves) => halves.iter().for_each(|half| half.walk(target, visit)),
            None => visit(Err(self.cells.clone())),
        }
    }
}

/// The field of some cells times a constant.
pub(super) struct Mesh {
    pub kernel: Kernel,
    pub constant: Complex64,
    cells: Cells,
    root: Branch,
}

impl Mesh {
    /// `None` if there are no `cells`.
    pub fn new(mut cells: Cells, kernel: Kernel, constant: Complex64) -> Option<Self> {
        let mut root =
            (!cells.list.is_empty()).then(|| Branch::new(&mut cells.list, 0, &cells.sides))?;
        root.multipole = root.multipole.tidied();
        Some(Self { kernel, constant, cells, root })
    }

    #[cfg(feature = "input")]
    pub fn into_cells(self) -> Cells {
        self.cells
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells.list
    }

    /// The number of sides, which bounds the work for a target.
    pub fn sides(&self) -> usize {
        self.cells.sides.len()
    }

    fn sides_of(&self, cell: &Cell) -> &[Side] {
        &self.cells.sides[cell.sides.clone()]
    }

    fn closed_form(&self, kernel: Kernel, cell: &Cell, target: Complex64) -> Complex64 {
        match kernel {
            Kernel::Cauchy => sides::cauchy(self.sides_of(cell), target),
            Kernel::Log => sides::logarithm(self.sides_of(cell), target).into(),
        }
    }

    fn sum(&self, kernel: Kernel, target: Complex64) -> Complex64 {
        let mut sum = ZERO;
        self.root.walk(target, &mut |part| match part {
            Ok(multipole) => sum += multipole.value(kernel, target),
            Err(near) => self.cells()[near]
                .iter()
                .for_each(|cell| sum += self.closed_form(kernel, cell, target) * cell.density),
        });
        sum
    }

    pub fn at(&self, target: Complex64) -> Complex64 {
        self.sum(self.kernel, target) * self.constant
    }

    /// The derivatives. If the `target` is on a side, they are the limit from the `direction`.
    pub fn limit(&self, target: Complex64, direction: Complex64) -> Limit {
        let mut limit = Limit::default();
        if self.kernel == Kernel::Log {
            let by_xi = self.sum(Kernel::Cauchy, target) * -0.5;
            limit.slopes = Slopes([by_xi, by_xi.conj()]);
        } else {
            self.root.walk(target, &mut |part| match part {
                Ok(multipole) => limit.slopes.0[0] += multipole.cauchy_slope(target),
                Err(near) => {
                    for cell in &self.cells()[near] {
                        limit = limit.plus(
                            sides::cauchy_slopes(self.sides_of(cell), target, direction),
                            cell.density * ONE,
                        );
                    }
                }
            });
        }
        Limit::default().plus(limit, self.constant)
    }

    /// Adds the field of one `cell` at the `targets` to their `values`, as if its density were 1.
    pub fn add_unit_field(&self, cell: &Cell, targets: &[Complex64], values: &mut [Complex64]) {
        let mut multipole = Multipole::new(cell.center, cell.radius);
        multipole.add_polygon(self.sides_of(cell), 1.0);
        for (value, &target) in values.iter_mut().zip(targets) {
            let unit = if multipole.is_far(target) {
                multipole.value(self.kernel, target)
            } else {
                self.closed_form(self.kernel, cell, target)
            };
            *value += unit * self.constant;
        }
    }

    /// An indicator of the error. Each side's term is about as large as the side is long, and their roundings add up
    /// at random.
    pub fn error(&self) -> f64 {
        let of_cell = |cell: &Cell| {
            let reach = if self.kernel == Kernel::Log {
                cell.radius * (2.0 + cell.radius.ln().abs())
            } else {
                1.0
            };
            cell.density.abs()
                * reach
                * self.sides_of(cell).iter().map(|[a, b]| (b - a).l1_norm()).sum::<f64>()
        };
        let worst = largest(self.cells().iter().map(of_cell)).max(f64::MIN_POSITIVE);
        let squares: f64 = self.cells().iter().map(|cell| (of_cell(cell) / worst).powi(2)).sum();
        4.0 * EPS * modulus(self.constant) * worst * squares.sqrt()
    }

    /// Points on and beside a few cells, at which the field's size is measured.
    pub fn probes(&self) -> impl Iterator<Item = Complex64> {
        const PROBED: usize = 32;
        let heaviest = self
            .cells()
            .iter()
            .max_by(|a, b| (a.density.abs() * a.radius).total_cmp(&(b.density.abs() * b.radius)));
        let cells =
            self.cells().iter().step_by(self.cells().len().div_ceil(PROBED)).chain(heaviest);
        cells.flat_map(|cell| {
            let [a, b] = self.sides_of(cell)[0];
            [a, (a + b) / 2.0, cell.center, a * 2.0 - cell.center]
        })
    }
}
