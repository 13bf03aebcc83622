//! `-target nvptx`: compiles the module for the GPU, and leaves its host half in its place.

use crate::cli::Stage;
use crate::failure::Failure;
use crate::session::Session;
use bend_codegen::LlvmModule;
use bend_codegen::nvptx::{Device, Processor};

/// The textual stages show the device half. Gives false if the goal is met by them.
pub fn split(
    session: &Session,
    module: &LlvmModule<'_>,
    descriptor: &str,
) -> Result<bool, Failure> {
    let processor = Processor::named(session.job.options.mcpu.as_deref())?;
    let device = Device::new(module, descriptor, processor, &session.passes)?;
    session.offer(Stage::Llvm, || Ok(device.module.print_to_string().to_bytes().to_vec()))?;
    if !session.goes_past(Stage::Llvm) {
        return Ok(false);
    }
    let ptx = session.passes.time("ptx", || device.into_ptx())?;
    for stage in [Stage::Asm, Stage::Ptx] {
        session.offer(stage, || Ok(ptx.text.clone().into()))?;
    }
    ptx.embed_in(module, descriptor)?;
    Ok(session.goes_past(Stage::Ptx))
}
