//! Gmsh meshes, and those that are refused by name.

use crate::common::*;
use crate::gmsh_writer::{Element, Mesh, Style};
use crate::tables::assert_errors;
use aaa_cubature::Cause;
use aaa_cubature::input::{Bodies, Features, Outline};

/// The square of this many unit cells each way. Its left half is surface 1, and its right half surface 2.
fn grid(side: usize) -> Mesh {
    let tag = |j: usize, k: usize| 1 + j * (side + 1) + k;
    let nodes = (0..=side)
        .flat_map(|j| (0..=side).map(move |k| (tag(j, k), c(j as f64, k as f64))))
        .collect();
    let element = |cell: usize| {
        let (j, k) = (cell / side, cell % side);
        let nodes = vec![tag(j, k), tag(j + 1, k), tag(j + 1, k + 1), tag(j, k + 1)];
        Element { tag: 100 + cell, kind: 3, surface: 1 + i32::from(2 * j >= side), nodes }
    };
    Mesh { nodes, elements: (0..side * side).map(element).collect() }
}

/// A mesh in format 2.2, from its lines of nodes and of elements.
fn old(nodes: &[&str], elements: &[&str]) -> String {
    let section = |name: &str, lines: &[&str]| {
        format!("${name}\n{}\n{}\n$End{name}\n", lines.len(), lines.join("\n"))
    };
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}{}",
        section("Nodes", nodes),
        section("Elements", elements)
    )
}

const CORNERS: [&str; 4] = ["1 0 0 0", "2 2 0 0", "3 0 2 0", "4 2 2 0"];

#[test]
fn elements_are_shapes_and_bodies_in_every_format() {
    let sandbox = Sandbox::new();
    for style in Style::ALL {
        sandbox.write("grid.msh", grid(2).written(style));
        let rows =
            sandbox.run("integrate grid.msh physical+entity*x --each --json").succeeds().json();
        assert_eq!((rows.as_array().unwrap().len(), &rows[3]["shape"]), (4, &"103".into()));
        assert_close(rows[3]["value"][0].as_f64().unwrap(), 23.0, 1e-13);
        assert_close(
            sandbox.run("integrate grid.msh 1 --per-body physical --json").value(),
            60.0,
            1e-12,
        );
        assert_close(sandbox.run("integrate grid.msh x --layer 20 --json").value(), 3.0, 1e-13);
        assert_eq!(
            Features::read_layers(sandbox.path("grid.msh"), &[], &["Part 2"]).unwrap().id(0),
            Some("102")
        );
        assert_eq!(
            Bodies::read_layers(sandbox.path("grid.msh"), "entity", &["10", "part 2"])
                .unwrap()
                .iter()
                .len(),
            4
        );
        assert_cause(
            Outline::read_layers(sandbox.path("grid.msh"), &["part 3"]),
            Cause::UnknownName,
        );
    }
}

#[test]
fn a_curved_side_stays_a_parabola() {
    // The region under y = 1 − x², with a triangle below it.
    let text = old(
        &["1 1 0 0", "2 -1 0 0", "3 0 -1 0", "4 0 1 0", "5 -0.5 -0.5 0", "6 0.5 -0.5 0"],
        &["1 9 0 1 2 3 4 5 6"],
    );
    crate::files::assert_reads(&text, 7.0 / 3.0, (0.0, (8.0 / 15.0 - 1.0 / 3.0) * 3.0 / 7.0));
}

#[test]
fn a_large_mesh_is_one_domain_and_its_sum_over_bodies_is_that_domains() {
    let sandbox = Sandbox::new();
    sandbox.write("grid.msh", grid(120).written(Style::ALL[3]));
    let whole = Outline::read(sandbox.path("grid.msh")).unwrap();
    assert_eq!(
        (whole.area(), aaa_cubature::Boundary::loops(&whole)[0].pieces().len()),
        (14400.0, 4)
    );
    let sum =
        sandbox.run("integrate grid.msh exp(x/60) --per-body entity --json").succeeds().json();
    let e = 1_f64.exp();
    let error = (sum["value"][0].as_f64().unwrap() - 7200.0 * (e - 1.0) * (1.0 + 2.0 * e)).abs();
    assert!(error <= sum["error_indicator"].as_f64().unwrap() && error < 1e-9, "{sum}");
    // The halves cancel to six digits, which a second pass has to make up for.
    let run = sandbox.run("integrate grid.msh (x<60)*2*sin(y/50)*1.000001-(x>60)*sin(y/50) --per-body entity --tol 1e-7 --json");
    assert_close(run.succeeds().value(), 2e-6 * 3000.0 * (1.0 - 2.4_f64.cos()), 1e-9);
}

#[test]
fn cells_that_overlap_or_repeat_count_once_in_a_domain() {
    let twice = old(&CORNERS, &["1 2 2 7 1 1 2 3", "2 2 2 8 1 1 2 3", "3 2 2 7 1 1 4 2"]);
    assert_eq!(Outline::parse(&twice).unwrap().area(), 3.0);
    assert!(
        Features::parse(&twice, &[])
            .unwrap()
            .warnings()
            .concat()
            .contains("element 2 is element 1 again")
    );
    let unlabelled = old(&CORNERS, &["1 2 2 0 1 1 2 3"]);
    assert!(
        Bodies::parse(&unlabelled, "physical").unwrap().warnings().concat().contains("0 for all")
    );
}

#[test]
fn other_meshes_are_refused_with_what_to_do() {
    let tilted = ["1 0 0 0", "2 2 0 0", "3 0 2 0.5"];
    assert_errors(&[
        (&old(&tilted, &["1 2 0 1 2 3"]), "not plane"),
        (&old(&CORNERS, &["1 4 0 1 2 3 4"]), "not plane"),
        (&old(&CORNERS, &["1 1 0 1 2", "2 15 0 1"]), "no triangles"),
        (&old(&CORNERS, &["1 21 0 1 2 3 1 1 1 1 1 1 1"]), "-order 2"),
        (&old(&CORNERS, &["1 2 0 1 2 9"]), "node 9"),
        (&old(&CORNERS, &["1 3 0 1 2 3 4"]), "crosses"),
        (&old(&CORNERS, &["1 2 0 1 2"]), "line 14"),
        (&old(&CORNERS, &[]).replace("$Nodes\n4", "$Nodes\n99999999999"), "line 10"),
        ("$MeshFormat\n4 0 8\n$EndMeshFormat\n", "-format msh41"),
        ("# vtk DataFile Version 2.0\nmesh\nASCII\n", "meshio convert"),
        ("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">", "meshio convert"),
        ("*Heading\n*Node\n1, 0, 0\n2, 1, 0\n3, 0, 1\n", "Abaqus"),
        ("NDIME= 2\nNELEM= 1\n5 0 1 2 0\n", "SU2"),
        ("BEGIN BULK\nGRID,1,,0.,0.,0.\n", "Nastran"),
    ]);
    let sandbox = Sandbox::new();
    sandbox.write("large.msh", "$MeshFormat\n");
    std::fs::File::options()
        .write(true)
        .open(sandbox.path("large.msh"))
        .unwrap()
        .set_len(3 << 30)
        .unwrap();
    assert_refused(Outline::read(sandbox.path("large.msh")), &["limit of 2048 MB"]);
}
