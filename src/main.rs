//! The `hamtour` command.

mod cli;
mod escape;

fn main() -> std::process::ExitCode {
    cli::run()
}
