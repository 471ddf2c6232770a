//! The `cubature` command.

fn main() -> std::process::ExitCode {
    aaa_cubature::cli::main()
}
