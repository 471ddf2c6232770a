//! What a program can learn from an error, and how each front end words it.

use crate::common::*;
use aaa_cubature::domains::Disk;
use aaa_cubature::input::Outline;
use aaa_cubature::plugin::Registry;
use aaa_cubature::{Cause, Cubature, ErrorKind, Formula, Loop, Piece, Weight};
use std::error::Error as _;

#[test]
fn a_cause_comes_with_its_place_and_keeps_its_kind() {
    let disk = Disk::default();
    let crossed = polygon(&[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]);
    let open = Loop::new([Piece::arc(c(0.0, 0.0), 1.0, 0.0, 3.0)]);
    let kinked = Weight::from("abs(x - 0.55)".parse::<Formula>().unwrap());
    let cases = [
        (
            integrate(&disk, "1/abs(z - 0.3 - 0.2i)^2").map(drop),
            Cause::Divergent,
            ErrorKind::Invalid,
            0.3,
        ),
        (
            integrate(&disk, "1/(z - 0.999)").map(drop),
            Cause::NotAnalytic,
            ErrorKind::NotAnalytic,
            1.0,
        ),
        (integrate(&crossed, "1").map(drop), Cause::SelfCrossing, ErrorKind::Geometry, 1.0),
        (integrate(&open, "1").map(drop), Cause::NotClosed, ErrorKind::Geometry, 3_f64.cos()),
        (
            Cubature::on(&disk).kernel(&kinked).fit().map(drop),
            Cause::Unresolved,
            ErrorKind::Invalid,
            0.55,
        ),
    ];
    for (result, cause, kind, x) in cases {
        let error = assert_cause(result, cause);
        assert!(error.kind() == kind && (error.place().unwrap().re - x).abs() < 0.02, "{error:?}");
    }
    assert_cause(integrate(&polygon(&[(0.0, 0.0), (1.0, 1.0), (2.0, 2.0)]), "1"), Cause::NoArea);
    assert_cause("exp(".parse::<Formula>(), Cause::Syntax);
    assert_eq!(
        assert_cause("epx(z)".parse::<Formula>(), Cause::UnknownName).kind(),
        ErrorKind::Syntax
    );
    assert_cause(Registry::built_in().domain("dsik"), Cause::UnknownName);
}

#[test]
fn a_file_gives_its_line_or_the_systems_error() {
    for (text, line) in [("0,0\n1,0\n1,oops\n0,1\n", 3), ("<svg>\n<path d='M0 0 L1 ?'/></svg>", 2)]
    {
        assert_eq!(Outline::parse(text).unwrap_err().line(), Some(line));
    }
    let error = assert_cause(Outline::read("no such file.csv"), Cause::Io);
    let source = error.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!((error.kind(), source.kind()), (ErrorKind::File, std::io::ErrorKind::NotFound));
    assert_eq!(format!("{error:#}"), format!("{error}: {source}"));
    assert!(!error.to_string().contains(&source.to_string()));
    let said = Sandbox::new().run("integrate missing.csv 1").err;
    assert_eq!(said.matches(&source.to_string()).count(), 1, "{said}");
}

#[test]
fn only_the_command_speaks_of_its_options() {
    let vertices = jagged(400, 1);
    let message = Cubature::on(&Loop::polygon(vertices.clone())).fit().unwrap_err().to_string();
    assert!(message.contains("`margin` = 0.6") && !message.contains("--"), "{message}");
    let sandbox = Sandbox::new();
    sandbox.write(
        "jagged.csv",
        vertices.iter().map(|z| format!("{},{}\n", z.re, z.im)).collect::<String>(),
    );
    sandbox.run("rule jagged.csv").fails(1, &["400 corners", "loosen --tol", "--margin 0.6"]);
}
