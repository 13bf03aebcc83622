//! The free variables of the blocks under each statement. They are remembered, since every block
//! around a statement asks again, and walking it each time would be quadratic in the nesting.

use bend_core::{Atom, Block, Stmt, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// By a statement's first result. Only the entries of the open blocks' own statements are kept
/// true: those of deeper statements are hidden behind them.
#[derive(Default)]
pub struct FreeVars(FxHashMap<Var, Rc<[Var]>>);

impl FreeVars {
    /// In the order of their first use.
    pub fn of_block(&mut self, block: &Block) -> Vec<Var> {
        let outs = block.stmts.iter().flat_map(|stmt| &stmt.outs);
        let mut seen: FxHashSet<Var> = block.params.iter().chain(outs).copied().collect();
        let mut used = Vec::new();
        for stmt in &block.stmts {
            used.extend(stmt.args.iter().filter_map(|arg| arg.var()));
            used.extend_from_slice(&self.under(stmt));
        }
        used.extend(block.results.iter().filter_map(|result| result.var()));
        used.retain(|&var| seen.insert(var));
        used
    }

    /// Those of each of the statement's blocks in turn.
    pub fn under(&mut self, stmt: &Stmt) -> Rc<[Var]> {
        let ([key, ..], [_, ..]) = (&stmt.outs[..], &stmt.blocks[..]) else { return Rc::default() };
        if let Some(known) = self.0.get(key) {
            return known.clone();
        }
        let free: Rc<[Var]> = stmt.blocks.iter().flat_map(|block| self.of_block(block)).collect();
        self.0.insert(*key, free.clone());
        free
    }

    /// Renames variables in the blocks of a statement.
    pub fn rename_under(&mut self, stmt: &mut Stmt, names: &FxHashMap<Var, Var>) {
        let free = self.under(stmt).iter().map(|var| *names.get(var).unwrap_or(var)).collect();
        self.0.insert(stmt.outs[0], free);
        stmt.blocks.iter_mut().for_each(|block| rename(block, names));
    }

    /// This must follow any other change inside the blocks of a statement.
    pub fn forget(&mut self) {
        *self = FreeVars::default();
    }
}

pub fn rename(block: &mut Block, names: &FxHashMap<Var, Var>) {
    block.map_atoms(&mut |atom| {
        atom.var().and_then(|var| names.get(&var)).map_or(atom, |&new| Atom::Var(new))
    });
}
