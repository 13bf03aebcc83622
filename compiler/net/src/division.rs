//! Divides a program between direct code and the net evaluator.

use crate::residual::{Plan, Purpose};
use bend_core::DefId;
use bend_optimize::{Direct, Roots, Source};
use bend_passes::Passes;

/// Optimises what runs as direct code, and plans the net forms, of which there may be none.
/// With `everything`, no direct code runs.
pub fn divide<'a>(source: &'a Source, everything: bool, passes: &Passes) -> (Direct, Plan<'a>) {
    let exports = || source.program.exports.iter().map(|export| export.def);
    let called: Vec<DefId> = source.entry.map_or_else(|| exports().collect(), |entry| vec![entry]);
    let plan_for = |purpose, roots: &[DefId]| Plan::new(source, purpose, roots);
    let optimize =
        |entry, others| bend_optimize::optimize(source, &Roots { entry, others }, passes);
    if everything {
        return (optimize(false, Vec::new()), plan_for(Purpose::Optimal, &called));
    }
    if !source.impure.contains(&true) {
        let direct = optimize(true, if source.entry.is_none() { called } else { Vec::new() });
        let printed = if source.entry.is_some() { &direct.returned_functions[..] } else { &[] };
        let plan = plan_for(Purpose::Readback, printed);
        return (direct, plan);
    }
    // A closure that a net may apply must take any arguments, which slows the direct code that
    // uses it. So first assume that direct code keeps its closures, and let inference check that.
    let [closed, open] = [true, false].map(|closed| plan_for(Purpose::Mixed { closed }, &called));
    if closed.defs != open.defs {
        let direct = optimize(false, closed.direct_roots());
        let is_lacking =
            |def| open.defs.binary_search(def).is_ok() && closed.defs.binary_search(def).is_err();
        if !direct.returned_functions.iter().any(is_lacking) {
            return (direct, closed);
        }
    }
    (optimize(false, open.direct_roots()), open)
}
