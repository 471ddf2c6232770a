//! A part as a line drawing, with the habits of drawing programs and of those who use them.

use super::part::{Part, Side};
use super::{judge, judge_faces};
use crate::campaign::Case;
use crate::common::drawing;
use crate::draw::Draw;
use aaa_cubature::Complex64;
use aaa_cubature::input::Outline;
use fastrand::Rng;

/// Sides that are drawn without lifting the pen.
type Stroke = Vec<Side>;

struct Sketch {
    strokes: Vec<Stroke>,
    /// What was done to the part, for the report of a fault.
    habits: Vec<&'static str>,
    /// How far the area may now be from the part's.
    slack: f64,
}

/// The `ring` in strokes that run either way, with some of its sides split.
fn broken(ring: &[Side], rng: &mut Rng) -> Vec<Stroke> {
    let splits = rng.among(&[0.0, 0.3]);
    let parts = |side: &Side| match rng.chance(splits) {
        true => side.split(rng.between(0.1, 0.9)).to_vec(),
        false => vec![*side],
    };
    let sides: Vec<Side> = ring.iter().flat_map(parts).collect();
    let lifts = rng.among(&[0.0, 0.3, 1.0]);
    let mut strokes: Vec<Stroke> =
        sides.chunk_by(|_, _| !rng.chance(lifts)).map(Vec::from).collect();
    for stroke in strokes.iter_mut().filter(|_| rng.bool()) {
        *stroke = stroke.iter().rev().map(|side| side.reversed()).collect();
    }
    strokes
}

/// The `ring` with a loop of this `size` at each corner between straight sides, where a laser turns.
fn with_kerf_loops(ring: &[Side], size: f64) -> Vec<Side> {
    let mut sides = ring.to_vec();
    for k in (1..ring.len()).rev().filter(|&k| ring[k - 1].bulge == 0.0 && ring[k].bulge == 0.0) {
        let [arriving, leaving] =
            [k - 1, k].map(|k| ring[k].chord() * size / ring[k].chord().norm());
        let (past, before) = (ring[k].ends[0] + arriving, ring[k].ends[0] - leaving);
        (sides[k - 1].ends[1], sides[k].ends[0]) = (past, before);
        sides.insert(k, Side::line(past, before));
    }
    sides
}

impl Sketch {
    fn of(part: &Part, rings: &[Vec<Side>], rng: &mut Rng) -> Self {
        let strokes = rings.iter().flat_map(|ring| broken(ring, rng)).collect();
        Self { strokes, habits: vec![], slack: part.slack(0.0) }
    }

    fn double_strokes(&mut self, rng: &mut Rng) {
        self.habits.push("doubled strokes");
        let again: Vec<Stroke> = self.strokes.iter().filter(|_| rng.chance(0.3)).cloned().collect();
        self.strokes.extend(again);
    }

    /// Draws a ring again, split in other places and moved by up to `distance`.
    fn double_ring(&mut self, part: &Part, distance: f64, rng: &mut Rng) {
        self.habits.push("a doubled ring");
        self.slack += part.slack(distance);
        let (shift, shrinks) = (rng.in_disk(distance), rng.bool());
        let ring = &part.rings[rng.usize(..part.rings.len())];
        let middle = ring.iter().map(|side| side.ends[0]).sum::<Complex64>() / ring.len() as f64;
        let moved = |z: Complex64| {
            if shrinks { z + (middle - z) * distance / part.radius } else { z + shift }
        };
        let copy: Vec<_> =
            ring.iter().map(|side| Side { ends: side.ends.map(moved), ..*side }).collect();
        self.strokes.extend(broken(&copy, rng));
    }

    /// Rounds all coordinates to a grid, or lets the ends of strokes miss each other by as much.
    fn round(&mut self, part: &Part, step: f64, rng: &mut Rng) {
        self.slack += part.slack(step);
        if rng.bool() {
            self.habits.push("rounded");
            let rounded =
                |z: Complex64| Complex64::new((z.re / step).round(), (z.im / step).round()) * step;
            self.strokes.iter_mut().flatten().for_each(|side| side.ends = side.ends.map(rounded));
        } else {
            self.habits.push("ends that miss");
            self.strokes.iter_mut().for_each(|stroke| stroke[0].ends[0] += rng.in_disk(step));
        }
    }

    /// Ends one stroke early.
    fn leave_gap(&mut self, part: &Part, rng: &mut Rng) {
        self.habits.push("a gap");
        let (width, chosen) =
            (part.radius * rng.decades(-4.5, -3.0), rng.usize(..self.strokes.len()));
        let side = &mut self.strokes[chosen][0];
        *side = side.split((width / side.chord().norm()).min(0.4))[1];
        // With its dimension lines a drawing is up to ten radii wide, and a gap that its rounding explains is closed by moving an end.
        self.slack +=
            if width < 1e-4 * part.radius { part.slack(width) } else { 1e-8 * part.radius.powi(2) };
    }

    /// Adds centre lines, and dimension lines beside the part.
    fn add_loose_lines(&mut self, part: &Part, rng: &mut Rng) {
        self.habits.push("loose lines");
        let turn = rng.direction() * part.radius;
        let mut line = |[a, b, c, d]: [f64; 4], quarters: i32| {
            let at =
                |x, y| part.center + turn * Complex64::i().powi(quarters) * Complex64::new(x, y);
            self.strokes.push(vec![Side::line(at(a, b), at(c, d))]);
        };
        for quarters in 0..2 {
            if rng.bool() {
                line([-1.25, 0.0, 1.25, 0.0], quarters);
            }
            if rng.bool() {
                let height = rng.between(1.5, 3.0);
                line([-1.0, 1.3, -1.0, height + 0.1], quarters);
                line([1.0, 1.3, 1.0, height + 0.1], quarters);
                line([-1.0, height, 1.0, height], quarters);
            }
        }
    }

    fn as_dxf(&self) -> String {
        let entity = |stroke: &Stroke| match stroke[..] {
            [Side { ends: [a, b], bulge: 0.0 }] => {
                format!("0 LINE 10 {:?} 20 {:?} 11 {:?} 21 {:?} ", a.re, a.im, b.re, b.im)
            }
            _ => {
                let vertex =
                    |z: Complex64, bulge| format!("10 {:?} 20 {:?} 42 {bulge:?} ", z.re, z.im);
                let vertices: String =
                    stroke.iter().map(|side| vertex(side.ends[0], side.bulge)).collect();
                format!("0 LWPOLYLINE {vertices}{}", vertex(stroke[stroke.len() - 1].ends[1], 0.0))
            }
        };
        drawing("", &self.strokes.iter().map(entity).collect::<String>())
    }

    fn as_svg(&self) -> String {
        let step = |side: &Side| {
            let Complex64 { re: x, im: y } = side.ends[1];
            match side.bulge {
                0.0 => format!("L{x:?} {y:?}"),
                bulge => format!(
                    "A{0:?} {0:?} 0 0 {1} {x:?} {y:?}",
                    side.radius(),
                    u8::from(bulge > 0.0)
                ),
            }
        };
        let path = |stroke: &Stroke| {
            let (start, steps) = (stroke[0].ends[0], stroke.iter().map(step).collect::<String>());
            format!("<path d='M{:?} {:?}{steps}'/>", start.re, start.im)
        };
        format!(
            "<svg fill='none' stroke='red'>{}</svg>",
            self.strokes.iter().map(path).collect::<String>()
        )
    }

    fn as_wkt(&self) -> String {
        let line = |stroke: &Stroke| {
            let points =
                [stroke[0].ends[0]].into_iter().chain(stroke.iter().map(|side| side.ends[1]));
            let points: Vec<_> = points.map(|z| format!("{:?} {:?}", z.re, z.im)).collect();
            format!("LINESTRING({})\n", points.join(","))
        };
        self.strokes.iter().map(line).collect()
    }

    /// Shuffles the strokes, writes them in one of the formats, and reads that.
    fn try_against(mut self, part: &Part, case: &mut Case) {
        case.rng.shuffle(&mut self.strokes);
        let is_straight = self.strokes.iter().flatten().all(|side| side.bulge == 0.0);
        // In a map, a lone closed line is a list of points.
        let text = match case.rng.usize(..2 + usize::from(is_straight && self.strokes.len() > 1)) {
            0 => self.as_dxf(),
            1 => self.as_svg(),
            _ => self.as_wkt(),
        };
        case.tries(format!("{:?} in {text:?}", self.habits));
        judge(case, Outline::parse(&text), part.area(), self.slack);
        if !text.starts_with("LINESTRING") && self.habits.is_empty() {
            judge_faces(&text, part, self.slack);
        }
    }
}

/// A plate with holes, drawn with any mixture of habits.
pub fn plate(case: &mut Case) {
    let rng = &mut case.rng;
    let is_curved = rng.bool();
    let part = Part::plate(rng, is_curved);
    let kerf = if rng.chance(0.2) { part.radius * rng.decades(-3.5, -2.8) } else { 0.0 };
    let looped =
        |ring: &Vec<Side>| if kerf > 0.0 { with_kerf_loops(ring, kerf) } else { ring.clone() };
    let mut sketch = Sketch::of(&part, &part.rings.iter().map(looped).collect::<Vec<_>>(), rng);
    if kerf > 0.0 {
        sketch.habits.push("kerf loops");
        sketch.slack += kerf * kerf * part.rings.iter().flatten().count() as f64;
    } else if rng.chance(0.25) {
        let distance = if rng.bool() { 0.0 } else { part.radius * rng.decades(-12.0, -5.3) };
        sketch.double_ring(&part, distance, rng);
    } else if rng.chance(0.3) {
        sketch.leave_gap(&part, rng);
    }
    if rng.chance(0.3) {
        sketch.double_strokes(rng);
    }
    if rng.chance(0.3) {
        sketch.add_loose_lines(&part, rng);
    }
    if rng.chance(0.4) {
        let step = part.radius * rng.decades(-12.0, -5.3);
        sketch.round(&part, step, rng);
    }
    sketch.try_against(&part, case);
}

/// A wall is a wall, however thin, unless rounding explains it. Then the warning gives its area.
pub fn tube(case: &mut Case) {
    let rng = &mut case.rng;
    let share = rng.decades(-5.0, -2.0);
    let part = Part::tube(rng, share);
    let mut sketch = Sketch::of(&part, &part.rings, rng);
    sketch.habits.push("a thin wall");
    if rng.chance(0.3) {
        sketch.double_strokes(rng);
    }
    if rng.chance(0.3) {
        let step = part.radius * share * rng.decades(-6.0, -2.0);
        sketch.round(&part, step, rng);
    }
    sketch.try_against(&part, case);
}
