//! `harqack completions`: a shell's completion script.

use crate::{Cli, Status, console};
use clap::CommandFactory;
use clap_complete::Shell;

/// The arguments of `harqack completions`.
#[derive(Debug, clap::Args)]
#[command(after_help = "To turn completion on, add a line to the shell's start-up file:
  ~/.bashrc                   source <(harqack completions bash)
  ~/.zshrc, after compinit    source <(harqack completions zsh)
  ~/.config/fish/config.fish  harqack completions fish | source")]
pub struct Args {
    /// The shell
    shell: Shell,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    // The generator panics if a write fails, so it never meets a pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "harqack", &mut script);
    console::print(|out| out.write_all(&script))
}
