//! Moves each superposition of literals out of its arm, to just before the match. By the rules of
//! nets, a match on a superposition duplicates its arms, so one that is written there pairs off with
//! the matched one. Our arms are code, and only what is passed into them is duplicated.

use bend_core::{Block, Op, Stmt, Var};
use rustc_hash::FxHashSet;

pub fn hoist_literal_superpositions(block: &mut Block) {
    for mut stmt in std::mem::take(&mut block.stmts) {
        for inner in &mut stmt.blocks {
            // The arm's own come out first, so that each leaves only the nearest match.
            if stmt.op != Op::Lambda {
                block.stmts.extend(take_literals(inner));
            }
            hoist_literal_superpositions(inner);
        }
        block.stmts.push(stmt);
    }
}

/// Removes the statements that build values of literals alone, if one is a superposition.
fn take_literals(arm: &mut Block) -> Vec<Stmt> {
    let (mut literal, mut has_superposition) = (FxHashSet::<Var>::default(), false);
    for stmt in &arm.stmts {
        let builds = matches!(stmt.op, Op::Sup | Op::Construct(_) | Op::Alias);
        if builds && stmt.args.iter().filter_map(|arg| arg.var()).all(|var| literal.contains(&var))
        {
            literal.extend(&stmt.outs);
            has_superposition |= stmt.op == Op::Sup;
        }
    }
    let moves =
        |stmt: &mut Stmt| has_superposition && stmt.outs.iter().any(|out| literal.contains(out));
    arm.stmts.extract_if(.., moves).collect()
}
