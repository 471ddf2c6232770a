//! Rules as JSON and CSV.
//!
//! The JSON holds the contour too, so that a stored rule can still test an integrand and give its
//! error indicator. Each stretch of the contour is a Chebyshev series, of two terms if it is straight.

use super::result::{Record, Rule};
use crate::geometry::{Frame, Piece, Region};
use crate::numeric::{ZERO, chebyshev, max_norm};
use crate::{Complex64, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The degree of each stretch's series before its negligible terms go.
const DEGREE: usize = 32;
/// No coefficient of a contour is this large: the widest reaches 21 scales from the centre.
const FARTHEST: f64 = 100.0;

/// What a file holds. Format 1 is the first kind, and format 2 says which of the others it is.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Single,
    Shared,
    Positive,
}

const DAMAGED: &str = "fit the rule and save it again, since this is not a whole rule file";

pub(super) fn damaged(cause: &dyn std::fmt::Display) -> crate::Error {
    error!(File, "{DAMAGED}: {cause}")
}

/// Parses a file's `text`.
pub(super) fn parsed<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|cause| error!(File, "{DAMAGED}").with_source(cause))
}

pub(crate) fn kind_of(text: &str) -> Result<Kind> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
        kind: Option<String>,
    }
    let Version { format, kind } = parsed(text)?;
    match (format, kind.as_deref()) {
        (1, _) => Ok(Kind::Single),
        (2, Some("shared")) => Ok(Kind::Shared),
        (2, Some("positive")) => Ok(Kind::Positive),
        _ => Err(error!(
            File,
            "the rule has format {format}, of a kind that this release does not read; use a later release"
        )),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "File", expecting = "struct File")]
struct RuleFile {
    format: u32,
    #[serde(flatten)]
    record: Record,
    contour: Contour,
}

/// z = center + scale·Σ aₖTₖ(x) for x from −1 to 1, on each stretch of each loop.
#[derive(Serialize, Deserialize)]
pub(super) struct Contour {
    center: Complex64,
    scale: f64,
    loops: Vec<Vec<Vec<Complex64>>>,
}

/// Appends the series of `piece` between two parameters, halving the range until they converge.
fn push_series(piece: &Piece, from: f64, to: f64, noise: f64, out: &mut Vec<Vec<Complex64>>) {
    let (start, end) = (piece.point(from), piece.point(to));
    let mut series = vec![ZERO; 2];
    if !piece.is_line() && to - from > 1e-9 {
        let parameter = |k| from + (to - from) * (1.0 + chebyshev::point(k, DEGREE)) / 2.0;
        series = (0..=DEGREE).map(|k| piece.point(parameter(k))).collect();
        chebyshev::to_coefficients(&mut series);
        if max_norm(&series[DEGREE - 8..]) > noise {
            push_series(piece, from, (from + to) / 2.0, noise, out);
            return push_series(piece, (from + to) / 2.0, to, noise, out);
        }
        series.truncate(
            series.iter().rposition(|a| a.norm() > noise).map_or(2, |last| (last + 1).max(2)),
        );
    }
    // The first two terms take up what was dropped, so that the stretches still meet.
    let rest = |parity: usize| series.iter().skip(2 + parity).step_by(2).sum::<Complex64>();
    (series[0], series[1]) = ((end + start) / 2.0 - rest(0), (end - start) / 2.0 - rest(1));
    out.push(series);
}

fn piece_of(series: Vec<Complex64>) -> Piece {
    if let [middle, half] = series[..] {
        return Piece::line(middle - half, middle + half);
    }
    Piece::curve(move |t| {
        // Clenshaw's recurrence, and its derivative.
        let x = 2.0 * t - 1.0;
        let step = |[b1, b2, d1, d2]: [Complex64; 4], a: &Complex64| {
            [a + b1 * (2.0 * x) - b2, b1, (b1 + d1 * x) * 2.0 - d2, d1]
        };
        let [b0, b1, d0, d1] = series.iter().rev().fold([ZERO; 4], step);
        (b0 - b1 * x, (d0 - b1 - d1 * x) * 2.0)
    })
}

impl Contour {
    pub fn of(region: &Region) -> Self {
        let stretches = |pieces: &[Piece]| {
            let mut out = vec![];
            pieces
                .iter()
                .for_each(|piece| push_series(piece, 0.0, 1.0, 16.0 * region.rounding, &mut out));
            out
        };
        let loops = region
            .rings
            .iter()
            .map(|ring| stretches(&region.pieces[ring.pieces.clone()]))
            .collect();
        Self { center: region.frame.center, scale: region.frame.scale, loops }
    }

    pub fn region(self) -> Result<Arc<Region>> {
        let Self { center, scale, loops } = self;
        let is_sound = |series: &Vec<Complex64>| {
            (2..=DEGREE + 1).contains(&series.len()) && max_norm(series) < FARTHEST
        };
        if !(scale > 0.0 && !loops.is_empty() && loops.iter().flatten().all(is_sound)) {
            return Err(damaged(&"its contour is malformed"));
        }
        let loops =
            loops.into_iter().map(|stretches| stretches.into_iter().map(piece_of).collect());
        Region::trusted(loops, Frame { center, scale })
            .map(Arc::new)
            .map_err(|cause| damaged(&cause))
    }
}

impl Rule {
    /// The rule as JSON, in which every number round-trips. Later releases will read it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&RuleFile {
            format: 1,
            record: self.record.clone(),
            contour: Contour::of(&self.contour),
        })
        .expect("a rule is plain numbers")
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        match kind_of(text)? {
            Kind::Single => parsed(text).and_then(|RuleFile { record, contour, .. }| {
                Self::stored(record, contour.region()?)
            }),
            Kind::Shared => {
                Err(error!(File, "this rule is for several weights; read it as a `SharedRule`"))
            }
            Kind::Positive => Err(error!(
                File,
                "this is a positive rule, which is for polynomials; read it as a `PositiveRule`"
            )),
        }
    }

    /// The rule of a `record` that was read from a file.
    pub(super) fn stored(record: Record, contour: Arc<Region>) -> Result<Self> {
        let checks = [
            (record.nodes.len() == record.weights.len(), "its nodes and weights differ in number"),
            (
                record
                    .derivatives
                    .iter()
                    .all(|d| d.node < record.nodes.len() && d.order <= Self::MAX_ORDER),
                "a derivative term is out of range",
            ),
            (
                record.residual >= 0.0 && record.contour_length > 0.0,
                "its residual or size is negative",
            ),
        ];
        if let Some((_, cause)) = checks.iter().find(|(holds, _)| !holds) {
            return Err(damaged(cause));
        }
        Ok(Self { record, contour, exterior_poles: vec![], history: vec![] })
    }

    /// The nodes and weights as CSV. A confluent rule has a fifth column, the order of the derivative.
    pub fn to_csv(&self) -> String {
        let confluent = !self.derivatives().is_empty();
        let row = |z: Complex64, weight: Complex64, order: u32| {
            let order = if confluent { format!(",{order}") } else { String::new() };
            format!("{:?},{:?},{:?},{:?}{order}\n", z.re, z.im, weight.re, weight.im)
        };
        let plain = self.nodes().iter().zip(self.weights()).map(|(&z, &weight)| row(z, weight, 0));
        let rows: String = plain
            .chain(self.derivatives().iter().map(|d| row(self.nodes()[d.node], d.weight, d.order)))
            .collect();
        format!("{}{}\n{rows}", Self::CSV_HEADER, if confluent { ",derivative" } else { "" })
    }

    /// The highest derivative that a file may ask for.
    pub(crate) const MAX_ORDER: u32 = 16;
    pub(crate) const CSV_HEADER: &str = "node_re,node_im,weight_re,weight_im";
}
