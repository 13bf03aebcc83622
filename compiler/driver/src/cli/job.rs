//! What a command line asks for.

use super::{ConfigArgs, ErrorFormat, Options};
use bend_front::Level;
use clap::ValueEnum;
use clap_complete::Shell;
use std::path::PathBuf;

pub enum Command {
    ListPasses,
    Completions(Shell),
    Config(ConfigArgs),
    Compile(Box<Job>),
}

pub struct Job {
    pub file: PathBuf,
    pub goal: Goal,
    pub output: Option<PathBuf>,
    pub options: Options,
    /// In the order of the command line.
    pub warnings: Vec<(Level, String)>,
}

#[derive(PartialEq)]
pub enum Goal {
    Check,
    Desugar,
    GenHvm,
    Run { arguments: Vec<String>, one_thread: bool },
    Executable,
    Object,
    Shared,
    Stages(Vec<Stage>),
}

impl Job {
    pub fn reads_dialect(&self) -> bool {
        self.file.extension().is_some_and(|extension| extension == "mlir")
    }
}

impl Command {
    pub fn wants_json(&self) -> bool {
        matches!(self, Command::Compile(job) if job.options.error_format == ErrorFormat::Json)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Stage {
    Core,
    Net,
    Dot,
    Mlir,
    MlirLlvm,
    Llvm,
    Asm,
    Ptx,
    Obj,
}
