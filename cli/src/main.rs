//! The `harqack` command.

fn main() -> std::process::ExitCode {
    harqack::main().into()
}
