//! A loop that changes a structure in place fills each hole with the cell that it held already.
//! This pass drops those stores, so that walking down to a change only reads.
//!
//! It does so by keeping, in the hole, the word of the variable that the loop walks. That needs no
//! store where the hole is the field that the variable was read from, in a cell that is reused.

use crate::Pass;
use crate::ir::{Builder, Op, Value};
use bend_passes::PassInfo;
use rustc_hash::FxHashSet;

pub const PASS: Pass = Pass {
    info: PassInfo::optional(
        "keep-links",
        "does not write a link again in a structure that changes in place",
    ),
    run: |module, _| {
        let mut loops = Vec::new();
        module.walk(&mut |op| loops.extend(op.is("bend.loop").then_some(op)));
        loops.into_iter().for_each(keep_links);
    },
};

fn keep_links(loop_op: Op) {
    let (params, mut turns, mut fills) = (loop_op.body().arguments(), Vec::new(), Vec::new());
    let mut is_nested = false;
    loop_op.walk(&mut |op| match op.name() {
        "bend.again" => turns.push(op),
        "bend.fill" => fills.push(op),
        name => is_nested |= name == "bend.loop" && op != loop_op,
    });
    for hole in (0..params.len()).filter(|_| !is_nested) {
        let holds = |turn: Op, walked| is_field_at(turn.operand(walked), turn.operand(hole));
        let Some(walked) =
            (0..params.len()).find(|&walked| turns.iter().any(|&turn| holds(turn, walked)))
        else {
            continue;
        };
        let is_redundant = |fill: &Op| {
            fill.operand(0) == params[hole] && reused(fill.operand(1)) == Some(params[walked])
        };
        let redundant: Vec<Op> = fills.extract_if(.., |fill| is_redundant(fill)).collect();
        if redundant.is_empty() {
            continue;
        }
        for start in turns.iter().copied().filter(|&turn| !holds(turn, walked)).chain([loop_op]) {
            Builder::before(start).op(
                "bend.fill",
                &[start.operand(hole), start.operand(walked)],
                &[],
                &[],
            );
        }
        // The hole gets the cell at once, so that neither it nor the old word must outlive a call.
        let mut unpacks = FxHashSet::default();
        for fill in redundant {
            let unpack = unpack_of(fill.operand(1)).filter(|&unpack| unpacks.insert(unpack));
            if let Some((unpack, next)) = unpack.zip(unpack.and_then(Op::next)) {
                let operands = [params[hole], unpack.result(), params[walked]];
                Builder::before(next).op("bend.refill", &operands, &[], &[]);
            }
            fill.erase();
        }
    }
}

fn made_by(value: Value, name: &str) -> Option<Op> {
    value.defining_op().filter(|op| op.is(name))
}

/// What gave the cell in which this value is built.
fn unpack_of(value: Value) -> Option<Op> {
    made_by(made_by(value, "bend.rebuild")?.operand(0), "bend.unpack")
}

/// The value in whose cell this one is built.
fn reused(value: Value) -> Option<Value> {
    unpack_of(value).map(|unpack| unpack.operand(0))
}

/// Whether the hole is the place that the value was read from.
fn is_field_at(value: Value, hole: Value) -> bool {
    let both = made_by(value, "bend.field").zip(made_by(hole, "bend.hole"));
    both.is_some_and(|(field, hole)| {
        reused(hole.operand(0)) == Some(field.operand(0))
            && field.attr("index") == hole.attr("index")
    })
}
