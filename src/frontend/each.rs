//! What there is to say of the integrals over many shapes, without burying the user.

use super::integral::{NO_DIGITS, lacks_digits, unconverged};
use super::{FitOptions, Listener, Remark};
use crate::Integrals;

/// The most warnings that name a shape.
const MAX_TOLD: usize = 20;

/// Hears of the integrals a batch at a time.
pub struct Commentary<'a> {
    options: FitOptions,
    tell: Listener<'a>,
    /// The warnings that name a shape, whether told or not.
    warnings: usize,
    all: usize,
    failed: usize,
    unconverged: usize,
    /// How many have no sure digit, and the name of the first.
    without_digits: (usize, Option<String>),
}

impl<'a> Commentary<'a> {
    /// For integrals with these `options`.
    pub fn new(options: FitOptions, tell: Listener<'a>) -> Self {
        Self {
            options,
            tell,
            warnings: 0,
            all: 0,
            failed: 0,
            unconverged: 0,
            without_digits: (0, None),
        }
    }

    /// Tells of some `integrals`. `shape` and `integrand` give the names for their numbers.
    pub fn on(
        &mut self,
        integrals: &Integrals,
        shape: impl Fn(usize) -> String,
        integrand: impl Fn(usize) -> String,
    ) {
        let name = |row: usize, column: usize| match integrals.integrands() {
            1 => format!("shape {}", shape(row)),
            _ => format!("shape {}, {}", shape(row), integrand(column)),
        };
        integrals
            .warnings()
            .iter()
            .for_each(|warning| (self.tell)(Remark::Warning(warning.clone())));
        let mut messages = vec![];
        for column in 0..integrals.integrands() {
            for (row, estimate) in integrals.estimates(column).iter().enumerate() {
                self.all += 1;
                self.failed += usize::from(estimate.value.is_nan());
                self.unconverged += usize::from(!estimate.converged && !estimate.value.is_nan());
                if lacks_digits(estimate, &self.options) {
                    self.without_digits.0 += 1;
                    self.without_digits.1.get_or_insert_with(|| name(row, column));
                }
            }
            for (row, detail) in integrals.details(column) {
                let texts = match detail {
                    Ok(one) => one
                        .warnings
                        .iter()
                        .cloned()
                        .chain(one.shortfall.as_deref().map(unconverged))
                        .collect(),
                    Err(cause) => vec![format!("it has no value: {cause:#}")],
                };
                messages.extend(texts.into_iter().map(|text| (row, text, column)));
            }
        }
        // What is wrong with a shape is wrong for every integrand.
        messages.sort();
        for same in messages.chunk_by(|a, b| (a.0, &a.1) == (b.0, &b.1)) {
            let (row, text, column) = &same[0];
            self.warnings += 1;
            if self.warnings <= MAX_TOLD {
                let name = if same.len() == 1 {
                    name(*row, *column)
                } else {
                    format!("shape {}", shape(*row))
                };
                (self.tell)(Remark::Warning(format!(
                    "{}: {text}",
                    name.replace(char::is_control, " ")
                )));
            }
        }
    }

    /// Sums up, and returns whether every integral has converged.
    pub fn finish(self) -> bool {
        let Self { all, failed, unconverged, .. } = self;
        if self.warnings > MAX_TOLD {
            (self.tell)(Remark::Warning(format!(
                "{} more warnings are left out; of {all} integrals, {failed} have no value and {unconverged} more have not converged",
                self.warnings - MAX_TOLD
            )));
        }
        if let (count, Some(first)) = self.without_digits {
            let others = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            (self.tell)(Remark::Warning(format!(
                "{}{others}: {NO_DIGITS}",
                first.replace(char::is_control, " ")
            )));
        }
        failed + unconverged == 0
    }
}
