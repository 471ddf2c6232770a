//! Random meshes with holes, in Gmsh's formats.

use crate::campaign::Case;
use crate::common::Sandbox;
use crate::draw::Draw;
use crate::gmsh_writer::{Element, Mesh, Style};
use aaa_cubature::Complex64;
use aaa_cubature::input::{Bodies, Features, Outline};
use fastrand::Rng;

/// A mesh of a bent grid, some of whose cells are left out, with the area of each element.
pub fn bent_grid(rng: &mut Rng) -> (Mesh, Vec<f64>) {
    let (columns, rows, is_second_order) = (rng.usize(1..7), rng.usize(1..7), rng.bool());
    let turn = rng.direction() * rng.decades(-3.0, 4.0);
    let (origin, stride, first_tag) =
        (turn * rng.decades(-1.0, 3.0), rng.usize(1..4), rng.usize(1..100));
    let bend = if rng.bool() { rng.between(0.0, 0.1) } else { 0.0 };
    // The nodes lie on a grid of half steps, in which a straight side has its middle node halfway.
    let number = |[j, k]: [usize; 2]| j * (2 * rows + 1) + k;
    let place = |j: usize, k: usize| {
        let z = Complex64::new(j as f64, k as f64) / 2.0;
        origin + turn * (z + bend * z * z / 6.0)
    };
    let points: Vec<Complex64> =
        (0..=2 * columns).flat_map(|j| (0..=2 * rows).map(move |k| place(j, k))).collect();
    let tag = |number: usize| first_tag + stride * number;
    let mut mesh = Mesh {
        nodes: points.iter().enumerate().map(|(k, &z)| (tag(k), z)).collect(),
        elements: vec![],
    };
    rng.shuffle(&mut mesh.nodes);

    let mut areas = vec![];
    for cell in (0..columns * rows).filter(|&cell| cell == 0 || rng.chance(0.8)).collect::<Vec<_>>()
    {
        let (j, k) = (2 * (cell / rows), 2 * (cell % rows));
        let [a, b, c, d] = [[j, k], [j + 2, k], [j + 2, k + 2], [j, k + 2]];
        for mut corners in
            if rng.bool() { vec![vec![a, b, c, d]] } else { vec![vec![a, b, c], vec![a, c, d]] }
        {
            if rng.bool() {
                corners.reverse();
            }
            let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
            let middles: Vec<_> =
                sides().map(|(p, q)| [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2]).collect();
            // A parabola adds four thirds of the triangle under it, as Archimedes found.
            let swept = |((&p, &q), &middle): ((&[usize; 2], &[usize; 2]), &[usize; 2])| {
                let [p, q, middle] =
                    [p, q, middle].map(|node| points[number(node)] - points[number(a)]);
                let lens = if is_second_order {
                    ((middle - p).conj() * (q - p)).im * 4.0 / 3.0
                } else {
                    0.0
                };
                ((p.conj() * q).im + lens) / 2.0
            };
            areas.push(sides().zip(&middles).map(swept).sum::<f64>().abs());
            let (kind, more) = match (corners.len(), is_second_order) {
                (3, false) => (2, vec![]),
                (3, true) => (9, middles),
                (_, false) => (3, vec![]),
                _ if rng.bool() => (16, middles),
                _ => (10, [middles, vec![[j + 1, k + 1]]].concat()),
            };
            let nodes = corners.iter().chain(&more).map(|&node| tag(number(node))).collect();
            mesh.elements.push(Element {
                tag: 2 + 3 * mesh.elements.len(),
                kind,
                surface: rng.i32(1..3),
                nodes,
            });
        }
    }
    (mesh, areas)
}

pub fn mesh(case: &mut Case) {
    let (style, sandbox) = (case.rng.among(&Style::ALL), Sandbox::new());
    let (mesh, areas) = bent_grid(&mut case.rng);
    sandbox.write("grid.msh", mesh.written(style));
    case.tries(format!(
        "{style:?} of {:?}",
        String::from_utf8(mesh.written(Style::ALL[0])).unwrap()
    ));
    let (path, total) = (sandbox.path("grid.msh"), areas.iter().sum::<f64>());
    let slack = 1e-11 * total;

    let whole = Outline::read(&path).unwrap();
    assert!(
        (whole.area() - total).abs() <= slack && whole.warnings().is_empty(),
        "{whole:?} for {total}"
    );
    let surface = mesh.elements[0].surface;
    let chosen = Outline::read_layers(&path, &[&format!("part {surface}")]).unwrap();
    let part: f64 = areas
        .iter()
        .zip(&mesh.elements)
        .filter(|(_, one)| one.surface == surface)
        .map(|(area, _)| area)
        .sum();
    assert!(
        (chosen.area() - part).abs() <= slack && chosen.warnings().is_empty(),
        "{chosen:?} for {part}"
    );

    let mut cells = Features::read(&path, &["entity"]).unwrap();
    let (entities, bodies) =
        (cells.property("entity").unwrap(), Bodies::read(&path, "physical").unwrap());
    let integrals = cells.each().integrate(&["1".parse().unwrap()]).unwrap();
    assert!(
        integrals.converged() && cells.len() == areas.len() && bodies.rows().len() == areas.len()
    );
    for (k, (element, (body, group))) in mesh.elements.iter().zip(bodies.rows()).enumerate() {
        assert_eq!(cells.id(k), Some(&*element.tag.to_string()));
        assert_eq!([entities[k].re, group], [element.surface, 10 * element.surface].map(f64::from));
        assert!(
            (integrals.estimates(0)[k].value - areas[k]).norm().max((body.area() - areas[k]).abs())
                <= slack
        );
    }
}
