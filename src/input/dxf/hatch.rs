//! The boundary paths of a `HATCH`.

use super::entities::{Vertex, arc, polyline};
use super::groups::{DxfRecord, number};
use super::spline::Nurbs;
use crate::input::pen::Pen;
use crate::numeric::I;
use crate::{Complex64, Result};

/// The codes that start a path and an edge, and that of the style, which follows the last path.
const PATH: i32 = 92;
const EDGE: i32 = 72;
const STYLE: i32 = 75;
/// The flags of a path.
const POLYLINE: u32 = 2;
const AROUND_TEXT: u32 = 8;

/// Some of a record's codes and values.
#[derive(Clone, Copy)]
struct Pairs<'p, 'a>(&'p [(i32, &'a str)]);

impl Pairs<'_, '_> {
    /// The stretches that each start with `code`.
    fn parts(self, code: i32) -> impl Iterator<Item = Self> {
        let parts = self.0.chunk_by(move |_, next| next.0 != code);
        parts.filter(move |part| part[0].0 == code).map(Pairs)
    }

    fn numbers(self, code: i32) -> Result<Vec<f64>> {
        self.0.iter().filter(|pair| pair.0 == code).map(|pair| number(pair.1)).collect()
    }

    fn number(self, code: i32) -> Result<f64> {
        let first = self.numbers(code)?.first().copied();
        first.ok_or_else(|| error!(File, "its group {code} is missing; export the drawing again"))
    }

    fn point(self, code: i32) -> Result<Complex64> {
        Ok(Complex64::new(self.number(code)?, self.number(code + 10)?))
    }
}

/// Draws the paths of a hatch.
pub(super) fn draw(record: &DxfRecord, pen: &mut Pen) -> Result<()> {
    let pairs: Vec<_> = record.pairs().take_while(|pair| pair.0 != STYLE).collect();
    let paths: Vec<_> = Pairs(&pairs).parts(PATH).collect();
    let stated = record.number(91)?;
    ensure!(
        stated == paths.len() as f64,
        File,
        "it does not have the {stated} paths that it states; export the drawing again"
    );
    for path in paths {
        let flags = path.number(PATH)? as u32;
        if flags & AROUND_TEXT != 0 {
            continue;
        }
        let count = if flags & POLYLINE == 0 {
            path.parts(EDGE).try_fold(0, |count, edge| draw_edge(edge, pen).map(|()| count + 1))?
        } else {
            let vertex = |one: Pairs| {
                Ok(Vertex {
                    point: one.point(10)?,
                    bulge: one.numbers(42)?.first().copied().unwrap_or(0.0),
                })
            };
            let vertices: Vec<_> = path.parts(10).map(vertex).collect::<Result<_>>()?;
            polyline(&vertices, true, pen);
            vertices.len()
        };
        ensure!(
            path.number(93)? == count as f64,
            File,
            "a path does not have the edges that it states; export the drawing again"
        );
    }
    Ok(())
}

/// Whether some islands of a hatch may be filled, or passed over, against the rule that loops alternate.
pub(super) fn ignores_islands(record: &DxfRecord) -> bool {
    let paths = record.pairs().filter(|pair| pair.0 == PATH).count();
    match record.text(STYLE) {
        Some("1") => paths > 2,
        Some("2") => paths > 1,
        _ => false,
    }
}

fn draw_edge(edge: Pairs, pen: &mut Pen) -> Result<()> {
    match edge.number(EDGE)? as u32 {
        1 => {
            pen.move_to(edge.point(10)?);
            pen.line_to(edge.point(11)?);
        }
        kind @ (2 | 3) => {
            let is_circular = kind == 2;
            let major = if is_circular { edge.number(40)?.into() } else { edge.point(11)? };
            let ratio = if is_circular { 1.0 } else { edge.number(40)? };
            // The angles of a clockwise arc are measured clockwise.
            let turn = if edge.number(73)? == 0.0 { -1.0 } else { 1.0 };
            // They are those of the ends as seen from the centre, and not the ellipse's parameters.
            let parameter = |degrees: f64| {
                let angle = degrees.to_radians();
                let (sin, cos) = angle.sin_cos();
                angle + (Complex64::new(ratio * cos, sin) * Complex64::new(cos, -sin)).arg()
            };
            let (start, end) = (parameter(edge.number(50)?), parameter(edge.number(51)?));
            arc(edge.point(10)?, [major, I * major * ratio * turn], start, end, pen);
        }
        4 => {
            let points: Vec<_> = edge.parts(10).map(|one| one.point(10)).collect::<Result<_>>()?;
            Nurbs::new(edge.number(94)? as usize, edge.numbers(40)?, &points, &edge.numbers(42)?)?
                .draw(pen);
        }
        kind => return Err(error!(File, "{kind} is no kind of edge; export the drawing again")),
    }
    Ok(())
}
