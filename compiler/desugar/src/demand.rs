//! Places the recursive calls of a `fold` arm: each as late as it can be while it is still made
//! only once. So a search can stop early, and a call that an arm returns is a tail call.

use crate::builder::{Builder, Lowered};
use crate::free::rename;
use bend_core::{Atom, Block, Def, Op, Stmt, Var};
use bend_resolve::hir::{Expr, LocalId};
use rustc_hash::FxHashMap;

impl<'a> Builder<'_, 'a, '_> {
    pub fn on_demand(&mut self, calls: &[(LocalId, Expr<'a>)], body: Expr<'a>) -> Lowered<Atom> {
        let mut pending = Vec::new();
        for &(local, call) in calls {
            let block = self.block(Vec::new(), |this| this.expr(call))?;
            self.bind(local, block.results[0], call.span);
            self.demanded.insert(local);
            pending.push(block);
        }
        let mut block = self.block(Vec::new(), |this| this.expr(body))?;
        for call in &pending {
            sink(&mut self.frame.def, call, &mut block);
        }
        if !pending.is_empty() {
            self.frame.free.forget();
        }
        self.frame.stmts.append(&mut block.stmts);
        Ok(block.results[0])
    }
}

/// Inserts `call`, whose result `block` may use, where it is first needed.
fn sink(def: &mut Def, call: &Block, block: &mut Block) {
    let value = call.results[0];
    let mut users = block.stmts.iter().enumerate().filter(|(_, stmt)| uses(stmt, value));
    let is_result = block.results.contains(&value);
    let first = match users.next() {
        Some((index, stmt)) => {
            let in_arms_only = matches!(stmt.op, Op::Match(_)) && !stmt.args.contains(&value);
            if in_arms_only && !is_result && users.next().is_none() {
                return block.stmts[index].blocks.iter_mut().for_each(|arm| sink(def, call, arm));
            }
            index
        }
        None if is_result => block.stmts.len(),
        None => return,
    };
    // Several arms may get a copy, and each variable is bound once.
    let outs = call.stmts.iter().flat_map(|stmt| &stmt.outs);
    let renamed: FxHashMap<Var, Var> =
        outs.map(|&out| (out, def.add_var(def.vars[out.0 as usize].clone()))).collect();
    let copy = |stmt: &Stmt| Stmt {
        outs: stmt.outs.iter().map(|out| renamed[out]).collect(),
        ..stmt.clone()
    };
    block.stmts.splice(first..first, call.stmts.iter().map(copy));
    rename(block, &renamed);
}

fn uses(stmt: &Stmt, value: Atom) -> bool {
    stmt.args.contains(&value)
        || (stmt.blocks.iter()).any(|block| {
            block.results.contains(&value) || block.stmts.iter().any(|inner| uses(inner, value))
        })
}
