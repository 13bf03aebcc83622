//! `bendc run`: loads the object into this process and hands it to the runtime.

use crate::cli::{Job, Target};
use crate::failure::Failure;
use crate::pipeline::DESCRIPTOR;
use bend_codegen::Jit;
use std::ffi::OsString;

/// Returns the program's exit status.
pub fn run(
    job: &Job,
    object: &[u8],
    arguments: &[String],
    one_thread: bool,
) -> Result<u8, Failure> {
    if one_thread {
        // SAFETY: the only other thread is waiting for this one.
        unsafe { std::env::set_var("BEND_THREADS", "1") };
    }
    // Loading an object in memory runs none of its constructors.
    if job.options.target == Target::Nvptx {
        bend_runtime::use_gpu();
    }
    // Source is compiled with its arguments in it. A module takes them as an executable does.
    let arguments: Vec<OsString> =
        arguments.iter().filter(|_| job.reads_dialect()).map(Into::into).collect();
    let program = Jit::load(object, &bend_runtime::symbols(), job.options.debug_info)?
        .address_of(DESCRIPTOR)?;
    // SAFETY: the symbol is a `bend_program`, and stays loaded until the process ends.
    Ok(unsafe { bend_runtime::run_main(program as *const bend_runtime::Program, &arguments) } as u8)
}
