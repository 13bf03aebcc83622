//! The `bendc` command: reads the command line, runs the stages, and writes or runs what they make.

mod cli;
mod execute;
mod failure;
mod gpu;
mod input;
mod library;
mod link;
mod output;
mod passes;
mod pipeline;
mod report;
mod run;
mod session;
mod summary;
mod usage;

use cli::Command;
use failure::Failure;
use session::Session;
use std::process::ExitCode;

/// Every stage recurs on the nesting of the source, up to the front end's limits.
const STACK_SIZES: [usize; 3] = [1 << 30, 1 << 27, 1 << 24];

fn main() -> ExitCode {
    report::start_logging();
    output::set_interrupts(libc::SIG_BLOCK);
    // Under a limit on address space, a smaller stack still serves ordinary programs.
    let spawn = |size| std::thread::Builder::new().stack_size(size).spawn(obey).ok();
    match STACK_SIZES.into_iter().find_map(spawn).map(|thread| thread.join()) {
        Some(Ok(status)) => ExitCode::from(status),
        Some(Err(_)) => ExitCode::from(failure::INTERNAL),
        None => ExitCode::from(obey()),
    }
}

fn obey() -> u8 {
    output::set_interrupts(libc::SIG_UNBLOCK);
    let command = cli::parse();
    let json = command.wants_json();
    let outcome = match command {
        Command::ListPasses => {
            output::print(passes::list().as_bytes()).map(|()| 0).map_err(Failure::from)
        }
        Command::Completions(shell) => {
            output::print(&cli::completions(shell)).map(|()| 0).map_err(Failure::from)
        }
        Command::Config(args) => library::config(&args),
        Command::Compile(job) => Session::new(*job).and_then(|session| execute::execute(&session)),
    };
    outcome.unwrap_or_else(|failure: Failure| failure.report(json))
}
