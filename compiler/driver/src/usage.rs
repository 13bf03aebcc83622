//! Refuses the options that parse, but do not exist or do not go together.

use crate::cli::{Goal, Job, Stage, Target};
use crate::output;
use bend_codegen::Machine;
use bend_codegen::nvptx::Processor;

pub fn check(job: &Job) -> Result<(), String> {
    let (options, passes) = (&job.options, crate::passes::all());
    let find = |name: &String| {
        let known = passes.iter().find(|pass| pass.name == name);
        known.ok_or_else(|| format!("there is no pass `{name}`; --list-passes shows them all"))
    };
    for name in options.print_before.iter().chain(&options.print_after).chain(&options.remarks) {
        if name != "all" {
            find(name)?;
        }
    }
    for name in &options.disable_pass {
        if !find(name)?.optional {
            return Err(format!(
                "the pass `{name}` cannot be switched off: no program compiles without it"
            ));
        }
    }
    if options.target == Target::Nvptx {
        Processor::named(options.mcpu.as_deref())?;
    }
    if let Some(name) = &options.mcpu
        && options.target == Target::Native
        && !Machine::knows_processor(name)
    {
        return Err(format!(
            "`{name}` is no x86-64 processor; try native, x86-64-v3, skylake or znver4"
        ));
    }
    let is_one_text =
        matches!(&job.goal, Goal::Stages(stages) if stages.len() == 1 && stages[0] != Stage::Obj);
    if job.output.as_deref().is_some_and(output::is_standard_output) && !is_one_text {
        return Err("`-o -` needs -S, or --emit with one kind of text".to_owned());
    }
    if options.target == Target::Native
        && matches!(&job.goal, Goal::Stages(stages) if stages.contains(&Stage::Ptx))
    {
        return Err("--emit=ptx needs -target nvptx".to_owned());
    }
    Ok(())
}
