//! Tests a recursive function's base cases where it calls itself. In a tree of calls at least half
//! are leaves, and those then cost no call, no frame and no stack check.

use super::{calls_function, is_arithmetic, loops, tail};
use crate::Pass;
use crate::ir::{Block, Builder, Op, Types, Value};
use bend_passes::{PassInfo, Passes};
use rustc_hash::FxHashMap;

pub const PASS: Pass = Pass {
    info: PassInfo::optional(
        "inline-base-cases",
        "tests a recursion's base cases before it calls itself",
    ),
    run: |module, passes| {
        let types = module.cx().types();
        module
            .functions()
            .into_iter()
            .filter(|f| !f.has("cold"))
            .for_each(|f| inline_in(f, &types, passes));
    },
};

/// The most operations to copy to each call, and the most calls to copy them to.
const MAX_COPIED: usize = 48;
const MAX_CALLS: usize = 8;

/// What to do at a call in place of a block of the function.
enum Plan {
    /// The block is a base case.
    Copy(Block),
    Call,
    /// The block only looks at values, and ends in this switch.
    Test(Op, Vec<Plan>),
}

fn inline_in(function: Op, types: &Types, passes: &Passes) {
    let turns: Vec<Op> = loops::turns(function, types).collect();
    let mut calls = Vec::new();
    function.walk(&mut |op| {
        calls.extend((calls_function(op, function.symbol()) && !turns.contains(&op)).then_some(op))
    });
    // With one call on each path, the base case is met only once.
    let branches = most_calls_on_a_path(function.body(), function.symbol()) > 1
        && (1..=MAX_CALLS).contains(&calls.len());
    let plan =
        if branches { plan(function.body(), types, &mut { MAX_COPIED }) } else { Plan::Call };
    if let Plan::Test(..) = plan {
        // The copies are all made before a call goes, so that none holds another.
        let replacements: Vec<Vec<Value>> = calls
            .iter()
            .map(|&call| {
                let mut values =
                    function.body().arguments().into_iter().zip(call.operands()).collect();
                write(&plan, &Builder::before(call), call, &mut values)
            })
            .collect();
        for (call, results) in calls.into_iter().zip(replacements) {
            passes.remark(&PASS.info, call.loc(), || {
                "the base cases are tested before this call".to_owned()
            });
            call.replace_with(&results);
        }
    }
}

fn most_calls_on_a_path(block: Block, name: &str) -> usize {
    let in_arms = |op: Op| op.blocks().into_iter().map(|arm| most_calls_on_a_path(arm, name)).max();
    block.ops().into_iter().map(|op| in_arms(op).unwrap_or(calls_function(op, name).into())).sum()
}

fn plan(block: Block, types: &Types, budget: &mut usize) -> Plan {
    if let Some(size) = base_case_size(block, *budget) {
        *budget -= size;
        return Plan::Copy(block);
    }
    let Some(switch) = tail(block).filter(|op| op.is("bend.switch")) else { return Plan::Call };
    let only_looks = |op: &Op| {
        is_arithmetic(*op, types)
            || ["bend.field", "bend.shape", "bend.tag", "bend.condition"].contains(&op.name())
    };
    let before: Vec<Op> = block.ops().into_iter().take_while(|&op| op != switch).collect();
    let Some(mut left) =
        budget.checked_sub(before.len() + 1).filter(|_| before.iter().all(only_looks))
    else {
        return Plan::Call;
    };
    let arm = |(index, arm)| match index > 0 && switch.has("expected") {
        true => Plan::Call,
        false => plan(arm, types, &mut left),
    };
    let arms: Vec<Plan> = switch.blocks().into_iter().enumerate().map(arm).collect();
    if arms.iter().all(|arm| matches!(arm, Plan::Call)) {
        return Plan::Call;
    }
    *budget = left;
    Plan::Test(switch, arms)
}

/// The number of operations in a block that calls nothing, if that is within the limit.
fn base_case_size(block: Block, limit: usize) -> Option<usize> {
    block.ops().into_iter().try_fold(0, |size, op| {
        let is_call =
            ["bend.call", "bend.apply", "bend.fault", "bend.unreachable"].contains(&op.name());
        let size = Some(size + usize::from(!op.is("bend.constant") && !op.is("bend.yield")))
            .filter(|&size| size <= limit && !is_call)?;
        op.blocks()
            .into_iter()
            .try_fold(size, |size, inner| Some(size + base_case_size(inner, limit - size)?))
    })
}

/// Returns what the call would give.
fn write(
    plan: &Plan,
    builder: &Builder,
    call: Op,
    values: &mut FxHashMap<Value, Value>,
) -> Vec<Value> {
    let mut copy_until = |end: Op| {
        for op in end.block().ops().into_iter().take_while(|&op| op != end) {
            // A debugger stops in each copy of a line only if it knows them for inlined calls.
            builder
                .insert(op.copy(values))
                .walk(&mut |op| op.set_loc(op.loc().inlined_at(call.loc())));
        }
        end.operands().iter().map(|operand| values[operand]).collect::<Vec<Value>>()
    };
    match plan {
        Plan::Copy(block) => copy_until(block.terminator()),
        Plan::Call => builder.insert(call.copy(&mut FxHashMap::default())).results(),
        Plan::Test(switch, arms) => {
            let key = copy_until(*switch);
            let arm = |plan| {
                let inner = builder.inside(Block::new(&[], builder.loc));
                inner.yield_values(&write(plan, &inner, call, values));
                inner.block
            };
            let arms: Vec<Block> = arms.iter().map(arm).collect();
            let attrs =
                ["cases", "expected"].map(|name| switch.optional(name).map(|attr| (name, attr)));
            let attrs: Vec<_> = attrs.into_iter().flatten().collect();
            builder
                .nest("bend.switch", &key, &Value::types(&call.results()), &attrs, &arms)
                .results()
        }
    }
}
