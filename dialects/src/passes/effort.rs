//! Marks as cold the functions that no recursion reaches, if they are large in all. Each of those
//! runs only a few times, so optimising it would take far longer than running it.

use super::calls::Cycles;
use crate::Pass;
use crate::ir::Op;
use bend_passes::{PassInfo, Passes};

pub const PASS: Pass = Pass {
    info: PassInfo::optional(
        "limit-effort",
        "leaves unoptimised what no recursion reaches, if that is large",
    ),
    run,
};

/// LLVM takes about a quarter of a second for this many operations.
const LARGE: usize = 2_000;

fn run(module: Op, passes: &Passes) {
    let (repeated, mut rare) = (Cycles::of_all_calls(module).repeated(module), module.functions());
    rare.retain(|function| !repeated.contains(function.symbol()) && !function.has("cold"));
    let mut size = 0;
    rare.iter().for_each(|function| function.walk(&mut |_| size += 1));
    for function in rare.into_iter().filter(|_| size > LARGE) {
        passes.remark(&PASS.info, function.loc(), || {
            "not optimised: no recursion reaches it".to_owned()
        });
        function.set("cold", module.cx().unit());
    }
}
