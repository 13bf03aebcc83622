//! Runs programs on an NVIDIA GPU, through the CUDA driver.
//!
//! The host half of such a program is an ordinary one whose entries are stubs: each calls
//! `bend_gpu_call`, which launches the kernel until that entry has returned. The heap is managed
//! memory, so between launches the rest of this crate reads and builds values as it always does.

mod call;
mod device;
mod driver;
mod gpu;
mod kernel;
mod pace;
mod protocol;

pub use gpu::Gpu;
