//! The field of a body against that of the same body cut into cells. The whole has its density from an expansion or a
//! Fourier series, and the cells from interpolants or in closed form.

mod cut;

use crate::campaign::{Campaign, Case};
use crate::draw::Draw;
use crate::tally::Outcome;
use aaa_cubature::frontend::{restore_field, store_field};
use aaa_cubature::{Boundary, Complex64, Field, FieldBuilder, Formula, Loop};
use cut::Cut;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("cells", 60, cells),
    Campaign::new("matrices", 60, matrices),
    Campaign::new("stored", 20, stored),
];

const TOLERANCE: f64 = 1e-10;
/// A gradient is asked for no tolerance. Rounding a cell's corners changes it by so many times their relative shift.
const SENSITIVITY: f64 = 1e3;

/// A cut body with a kernel and a density.
struct Trial {
    cut: Cut,
    is_log: bool,
    formula: Formula,
    is_sampled: bool,
    targets: Vec<Complex64>,
}

impl Trial {
    fn random(case: &mut Case) -> Self {
        let rng = &mut case.rng;
        let cut = Cut::random(rng);
        let ((text, formula), targets) = (cut.density(rng), cut.targets(rng));
        let (is_log, is_sampled) = (rng.chance(0.4), rng.chance(0.3));
        case.tries(format!("{text}, log {is_log}, sampled {is_sampled}, {cut:?}"));
        Self { cut, is_log, formula, is_sampled, targets }
    }

    fn fit(&self, builder: FieldBuilder) -> Field {
        let formula = self.formula.clone();
        let builder = match self.is_sampled {
            true => builder.smooth_density(move |x, y| formula.evaluate(Complex64::new(x, y))),
            false => builder.density(&formula),
        };
        builder.tolerance(TOLERANCE).fit().unwrap()
    }

    fn of_one(&self, body: &Loop) -> Field {
        self.fit(if self.is_log { Field::log(body) } else { Field::cauchy(body) })
    }

    fn of_many<B: Boundary>(&self, bodies: &[B], numbers: &[Complex64]) -> Field {
        let ones = vec![1.0; bodies.len()];
        let builder = if self.is_log {
            Field::log_of_bodies(bodies, &ones)
        } else {
            Field::cauchy_of_bodies(bodies, &ones)
        };
        self.fit(builder.factors(numbers))
    }

    fn gradient(&self, field: &Field) -> Vec<Complex64> {
        field.gradient(&self.targets).unwrap().into_flattened()
    }

    fn slack_of_gradients(&self) -> f64 {
        10.0 * TOLERANCE + SENSITIVITY * self.cut.rounding()
    }
}

/// Asserts that two lists differ by no more than a `share` of their largest entry, and have NaN in the same places.
#[track_caller]
fn assert_agree(what: &str, ours: &[Complex64], theirs: &[Complex64], share: f64) {
    let size = theirs.iter().map(|value| value.norm()).fold(0.0, f64::max);
    for (k, (a, b)) in ours.iter().zip(theirs).enumerate() {
        let error = (a - b).norm() / size;
        assert!(
            error <= share || a == b || (a.is_nan() && b.is_nan()),
            "{what} {k}: {a} for {b}, off by {error:.1e} and not {share:.1e}"
        );
    }
}

fn cells(case: &mut Case) {
    let trial = Trial::random(case);
    let cells = trial.cut.cells();
    let (whole, parts) = (
        trial.of_one(&trial.cut.whole()),
        trial.of_many(&cells, &vec![Complex64::ONE; cells.len()]),
    );
    let slack = 2.0 * TOLERANCE.max(whole.residual()).max(parts.residual());
    let targets = [&trial.targets[..], &trial.cut.corners()].concat();
    assert_agree("value", &parts.evaluate(&targets), &whole.evaluate(&targets), slack);
    assert_eq!(parts.at(targets[0]), parts.evaluate(&targets)[0]);
    let gradient = trial.gradient(&parts);
    assert!(gradient.iter().all(|slope| slope.is_finite()), "{gradient:?}");
    assert_agree("slope", &gradient, &trial.gradient(&whole), trial.slack_of_gradients());
    let corners = [&parts, &whole]
        .map(|field| field.gradient(&trial.cut.corners()).unwrap().into_flattened());
    assert!(
        corners[0].iter().zip(&corners[1]).all(|(a, b)| a.is_nan() == b.is_nan()),
        "{corners:?}"
    );
    if !parts.converged() {
        case.record(Outcome::SaidSo, format!("the residual is {:e}", parts.residual()));
    }
}

fn matrices(case: &mut Case) {
    let trial = Trial::random(case);
    let mut bodies: Vec<_> = trial.cut.cells().into_iter().map(|cell| vec![cell]).collect();
    let [empty, flat] = [(); 2].map(|()| case.rng.usize(..bodies.len()));
    bodies.insert(empty.min(flat), vec![]);
    bodies.insert(empty.max(flat) + 1, vec![Loop::polygon([0, 1, 2].map(|k| f64::from(k).into()))]);
    let number = |_| case.rng.in_disk(2.0) * f64::from(case.rng.chance(0.8));
    let numbers: Vec<_> = (0..bodies.len()).map(number).collect();
    let (field, count) = (trial.of_many(&bodies, &numbers), trial.targets.len());
    let times_numbers = |matrix: &[Complex64], count: usize| -> Vec<Complex64> {
        (0..count)
            .map(|k| matrix.chunks(count).zip(&numbers).map(|(row, number)| row[k] * number).sum())
            .collect()
    };
    let (matrix, slopes) = (
        field.matrix(&trial.targets).unwrap(),
        field.gradient_matrix(&trial.targets).unwrap().into_flattened(),
    );
    assert_agree(
        "value",
        &times_numbers(&matrix, count),
        &field.evaluate(&trial.targets),
        TOLERANCE,
    );
    let (summed, gradient) = (times_numbers(&slopes, 2 * count), trial.gradient(&field));
    let where_finite =
        |(sum, slope): (&Complex64, &Complex64)| if sum.is_nan() { *slope } else { *sum };
    assert_agree(
        "slope",
        &Vec::from_iter(summed.iter().zip(&gradient).map(where_finite)),
        &gradient,
        TOLERANCE,
    );
    assert!(summed.iter().filter(|sum| sum.is_finite()).count() > count);

    let k = case.rng.usize(..bodies.len());
    let row = &matrix[k * count..][..count];
    let Some(body) = bodies[k].first().filter(|_| k != empty.max(flat) + 1) else {
        return assert!(row.iter().all(|&entry| entry == Complex64::ZERO));
    };
    // A row has its own accuracy, however small its body is.
    let alone = trial.of_one(body);
    let own: Vec<_> =
        body.pieces().iter().map(|piece| piece.at(0.3).0).chain(trial.targets.clone()).collect();
    let row = &field.matrix(&own).unwrap()[k * own.len()..][..own.len()];
    assert_agree("entry", row, &alone.evaluate(&own), 2.0 * TOLERANCE.max(alone.residual()));
}

fn stored(case: &mut Case) {
    let trial = Trial::random(case);
    let as_function = |one: Loop| {
        Loop::new(
            one.pieces()
                .iter()
                .cloned()
                .map(|piece| aaa_cubature::Piece::curve(move |t| piece.at(t))),
        )
    };
    let (bodies, is_opaque) = (
        if case.rng.bool() { trial.cut.cells() } else { vec![trial.cut.whole()] },
        case.rng.chance(0.3),
    );
    let bodies: Vec<_> =
        bodies.into_iter().map(|one| if is_opaque { as_function(one) } else { one }).collect();
    let field = trial.of_many(&bodies, &vec![case.rng.direction(); bodies.len()]);
    let (mut bytes, formula) = (
        store_field(&field, trial.is_sampled).unwrap(),
        Some(&trial.formula).filter(|_| !trial.is_sampled),
    );
    let again = restore_field(&bytes, formula).unwrap();
    let share = f64::from(is_opaque);
    assert_agree(
        "value",
        &again.evaluate(&trial.targets),
        &field.evaluate(&trial.targets),
        share * 2.0 * TOLERANCE.max(field.residual()),
    );
    assert_agree(
        "slope",
        &trial.gradient(&again),
        &trial.gradient(&field),
        share * trial.slack_of_gradients(),
    );
    bytes.truncate(case.rng.usize(..bytes.len()));
    assert!(restore_field(&bytes, formula).is_err());
}
