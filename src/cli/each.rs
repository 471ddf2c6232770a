//! `cubature integrate --each`. The shapes are read, integrated and written a batch at a time.

use super::console::Console;
use super::domain::DomainArguments;
use super::rows::{Label, ResultRow, RowWriter};
use crate::frontend::{Commentary, FitOptions, Formulas, Many, Request};
use crate::input::{Features, Handover};
use crate::plugin::Registry;
use crate::{Cubature, Integrals};
use anyhow::Result;

const BATCH: usize = 2048;

struct Output<'a> {
    texts: &'a [String],
    rows: RowWriter<'a>,
    commentary: Commentary<'a>,
}

impl Output<'_> {
    fn append<'l>(
        &mut self,
        integrals: &Integrals,
        label: impl Fn(usize) -> Label<'l>,
    ) -> Result<()> {
        let texts = self.texts;
        let of_shape = |shape: usize| {
            let name = label(shape);
            (0..texts.len()).map(move |k| ResultRow {
                shape: name,
                formula: &texts[k],
                weight: None,
                integral: integrals.get(shape, k),
            })
        };
        self.rows.append((0..integrals.shapes()).flat_map(of_shape))?;
        let name = |shape: usize| match label(shape) {
            Label::Id(id) => format!("`{id}`"),
            Label::Number(number) => number.to_string(),
        };
        self.commentary.on(integrals, name, |k| format!("`{}`", texts[k]));
        Ok(())
    }
}

/// Returns whether every integral has converged.
pub(super) fn run(
    domain: &DomainArguments,
    options: FitOptions,
    formulas: &Formulas,
    settings: Cubature,
    rows: RowWriter,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let tell = |remark| console.tell(remark);
    let (name, smooth) = (&domain.domain, domain.smooth);
    let request =
        Request { smooth, layers: &domain.layer, per_body: None, formula: "", tell: &tell };
    let mut output =
        Output { texts: formulas.texts(), rows, commentary: Commentary::new(options, &tell) };

    if let Some(source) = request.source_of_many(name, registry)? {
        // The reader knows only the library's errors.
        let mut failure = None;
        let mut take = |features: &mut Features| {
            let integrals = formulas.over_features(features, settings, None)?;
            let label =
                |shape| features.id(shape).map_or(Label::Number(features.number(shape)), Label::Id);
            console.count("shapes", features.number(features.len()) - 1, None);
            output.append(&integrals, label).map_err(|cause| {
                failure = Some(cause);
                error!(File as Io, "the rows cannot be written")
            })
        };
        let needed: Vec<&str> = formulas.free_names().map(String::as_str).collect();
        let handover = Handover { size: BATCH, needed: &needed, take: &mut take };
        let rest =
            Features::from_source(&source, formulas.names(), request.choices(), Some(handover));
        let rest = rest.and_then(|mut rest| take(&mut rest).map(|()| rest));
        let rest = rest.map_err(|cause| failure.unwrap_or_else(|| cause.within(name).into()))?;
        formulas.remark_on(name, &rest, &tell);
    } else {
        let subject = request.open(name, registry)?;
        let integrals = Many::Subjects(vec![Ok(&subject)]).integrate(formulas, settings, None)?;
        output.append(&integrals, |_| Label::Number(1))?;
    }
    output.rows.finish()?;
    Ok(output.commentary.finish())
}
