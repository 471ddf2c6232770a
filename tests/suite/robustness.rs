//! No crash and nothing lost: oversized input, closed pipes, and interrupts.

use crate::common::*;
use aaa_cubature::input::Outline;
use std::fs::File;
use std::io::Write;
use std::process::Stdio;

#[test]
fn input_that_would_swell_is_refused() {
    let laughs: String =
        (1..9).map(|k| format!("<!ENTITY e{k} '{}'>", format!("&e{};", k - 1).repeat(9))).collect();
    for text in [
        format!(
            "<!DOCTYPE svg [<!ENTITY e '{}'>]><svg>{}</svg>",
            "a".repeat(50_000),
            "&e;".repeat(20_000)
        ),
        format!("<!DOCTYPE svg [<!ENTITY e0 'a'>{laughs}]><svg>&e8;</svg>"),
        format!("<svg><path d='M0 0{}'/></svg>", "h1v1".repeat(130_000)),
        format!("<svg><path d='M0 0{}z'/></svg>", "c1 1 2 1 3 0c-1-1-2-1-3 0".repeat(5000)),
        format!(
            "<svg><path id='p' d='M0 0{}'/>{}</svg>",
            " ".repeat(100_000),
            "<use href='#p'/>".repeat(3000)
        ),
        format!(r#"{{"type":"Polygon","coordinates":[[{}[0,0]]]}}"#, "[1,2],".repeat(400_000)),
        format!("POLYGON(({}0 0))", "1 2,".repeat(400_000)),
    ] {
        assert_refused(Outline::parse(&text), &["limit"]);
    }
    let sandbox = Sandbox::new();
    let aliases =
        format!("description: &a [{}]\npolygon: [{}]", "1,".repeat(20_000), "*a,".repeat(20_000));
    let vertices: String = (0..250_001).map(|k| format!("- {k}+{}i\n", k % 2)).collect();
    for text in [aliases, format!("polygon:\n{vertices}- 9i")] {
        sandbox.write("big.yaml", text);
        sandbox.run("integrate big.yaml 1").fails(1, &["limit"]);
    }
}

#[cfg(unix)]
#[test]
fn output_to_an_open_file_is_appended() {
    let sandbox = Sandbox::new();
    for name in ["/dev/stdout", "/dev/fd/1", "log"] {
        sandbox.write("log", "earlier\n");
        let log = File::options().append(true).open(sandbox.path("log")).unwrap();
        Run::of(
            sandbox
                .command(&format!("field disk --kernel log --grid 2,2,1,0,0,1 -o {name}"))
                .stdout(log),
        )
        .succeeds();
        assert!(sandbox.read("log").starts_with("earlier\nx,y,re,im\n2.0,"));
    }
}

#[test]
fn a_closed_pipe_loses_neither_the_plot_nor_the_status() {
    let sandbox = Sandbox::new();
    for arguments in [
        "field disk --kernel log --grid -2,2,300,-2,2,300 --tol 1e-17 --plot p.svg",
        "integrate starfish exp(z) --degree 20",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(sandbox.command(arguments).stdout(writer)).fails(3, &["not reached"]);
    }
    assert!(sandbox.read("p.svg").contains("</svg>"));
}

#[cfg(unix)]
#[test]
fn a_killed_command_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("out.csv", "precious");
    let mut command =
        sandbox.command("field disk --kernel log --targets - -o out.csv --plot p.svg");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // Once it has taken more than a batch, it has written one.
    child.stdin.as_mut().unwrap().write_all("2,2\n".repeat(600_000).as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.read("out.csv"), "precious");
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}
