//! A campaign: checks batch after batch, and writes each failure, shrunk, to a file.

use bend_generator::{Batch, Failure, Mode, Toolchain, shrink, with_large_stack};
use clap::Parser;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
#[command(about = "Compares compiled code with an interpreter on generated Bend programs")]
struct Options {
    /// The compiler to test
    #[arg(long, default_value = "target/release/bendc")]
    bendc: PathBuf,
    /// The seed of the first batch
    #[arg(long, default_value_t = 1000)]
    seed: u64,
    /// Stop after this many programs
    #[arg(long, default_value_t = 10_000)]
    programs: usize,
    /// `reference` runs no program unless `bend` and `hvm` are installed
    #[arg(long, value_delimiter = ',', default_value = "o0,o2,passes,net,mixed,gpu,reference")]
    modes: Vec<Mode>,
    /// The simulator's library
    #[arg(long, default_value = "target/release/libbend_ptx_sim.so")]
    cuda_library: PathBuf,
    /// Where failing programs go
    #[arg(long, default_value = "target/generated")]
    failures: PathBuf,
    /// Write failing batches as they are
    #[arg(long)]
    no_shrink: bool,
    /// Print the first batch, and stop
    #[arg(long)]
    print: bool,
}

fn main() -> ExitCode {
    match with_large_stack(|| campaign(&Options::parse())) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}

/// Returns the number of failures.
fn campaign(options: &Options) -> Result<usize, String> {
    if options.print {
        print!("{}", Batch::generate(options.seed)?.source());
        return Ok(0);
    }
    let existing = |path: &PathBuf| {
        path.canonicalize().map_err(|error| format!("cannot use `{}`: {error}", path.display()))
    };
    let uses_gpu = options.modes.contains(&Mode::Gpu);
    let toolchain = Toolchain {
        bendc: existing(&options.bendc)?,
        cuda_library: uses_gpu.then(|| existing(&options.cuda_library)).transpose()?,
    };
    let (mut seed, mut programs, mut failures) = (options.seed, 0, 0);
    let mut agreed: BTreeMap<Mode, usize> = BTreeMap::new();
    while programs < options.programs {
        let batch = Batch::generate(seed).map_err(|error| format!("batch {seed}: {error}"))?;
        for &mode in &options.modes {
            match toolchain.check(&batch, mode) {
                Ok(count) => *agreed.entry(mode).or_default() += count,
                Err(failure) => {
                    failures += 1;
                    record(options, &toolchain, (seed, mode), &batch, failure)?;
                }
            }
        }
        programs += batch.programs.len();
        println!("batch {seed}: {programs} programs, {failures} failures; agreed: {agreed:?}");
        seed += 1;
    }
    Ok(failures)
}

fn record(
    options: &Options,
    toolchain: &Toolchain,
    (seed, mode): (u64, Mode),
    batch: &Batch,
    mut failure: Failure,
) -> Result<(), String> {
    println!("batch {seed} fails in mode {mode:?}: {failure}");
    let small = shrink(batch, &mut |candidate| match options.no_shrink {
        true => false,
        false => {
            let same =
                toolchain.check(candidate, mode).err().filter(|new| new.kind == failure.kind);
            same.map(|new| failure = new).is_some()
        }
    });
    let small = mode.form_of(&small)?;
    let comment: String = failure.to_string().lines().map(|line| format!("# {line}\n")).collect();
    let path = options.failures.join(format!("{seed}-{mode:?}.bend"));
    std::fs::create_dir_all(&options.failures)
        .and_then(|()| std::fs::write(&path, format!("{comment}\n{}", small.source())))
        .map_err(|error| format!("cannot write `{}`: {error}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}
