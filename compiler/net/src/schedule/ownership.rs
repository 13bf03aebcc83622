//! Who keeps each value alive, at one point of a block.
//!
//! A counted variable is *owned*, or it is kept alive by something else: the value that it is a
//! field of, an enclosing block, or the caller. A field is counted only when its parent goes, so
//! reading through data costs nothing, and a parent with one owner hands over its fields for free.

use super::Step;
use bend_core::{Atom, Def, Facts, Shape, Stmt, Ty, Var};
use bend_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// What holds for a whole function.
pub struct Family<'a> {
    def: &'a Def,
    parents: FxHashMap<Var, Var>,
    children: FxHashMap<Var, Vec<Var>>,
    /// What the matches around the current point have shown.
    pub layouts: Facts<Layout>,
}

#[derive(Clone)]
pub struct Layout {
    pub ty: Ty,
    pub fields: Option<(Shape, Vec<Var>)>,
}

impl<'a> Family<'a> {
    pub fn new(def: &'a Def) -> Self {
        Family { def, parents: <_>::default(), children: <_>::default(), layouts: <_>::default() }
    }

    pub fn ty(&self, var: Var) -> Ty {
        self.layouts.get(var).map_or(Ty::ANY, |layout| layout.ty) & self.def.ty(var)
    }

    pub fn counted(&self, atom: Atom) -> Option<Var> {
        atom.var().filter(|&var| self.ty(var).may_be(Ty::CELL))
    }

    pub fn learn(&mut self, var: Var, layout: Layout) {
        for &field in layout
            .fields
            .iter()
            .flat_map(|(_, fields)| fields)
            .filter(|&&f| self.def.ty(f).may_be(Ty::CELL))
        {
            self.parents.insert(field, var);
            self.children.entry(var).or_default().push(field);
        }
        // The first layout stays, as its fields are the ones that most code uses.
        if self.layouts.get(var).is_none_or(|known| known.fields.is_none()) {
            self.layouts.learn(var, layout);
        }
    }

    /// Forgets what a task's result was a field of, and what was taken out of it there.
    pub fn orphan(&mut self, var: Var) {
        self.children.remove(&var);
        if let Some(siblings) =
            self.parents.remove(&var).and_then(|parent| self.children.get_mut(&parent))
        {
            siblings.retain(|&sibling| sibling != var);
        }
    }

    fn children(&self, var: Var) -> &[Var] {
        self.children.get(&var).map_or(&[], Vec::as_slice)
    }
}

/// The block being written.
#[derive(Default)]
pub struct Scope {
    pub stmts: Vec<Stmt<Step>>,
    /// How many consumers of each variable have not run yet.
    pub remaining: FxHashMap<Var, u32>,
    pub owned: BTreeSet<Var>,
    /// Owned values that only their fields still need. They go at the last moment, as an arm
    /// further on may turn out to want no field at all.
    lingering: BTreeSet<Var>,
    pub span: Span,
}

impl Scope {
    pub fn is_used(&self, var: Var) -> bool {
        self.remaining.get(&var).is_some_and(|&count| count > 0)
    }

    /// Whether the variable, or a field that depends on it, is still to be used.
    pub fn is_needed(&self, family: &Family<'_>, var: Var) -> bool {
        self.is_used(var) || self.dependents(family, var).any(|child| self.is_needed(family, child))
    }

    fn dependents(&self, family: &Family<'_>, var: Var) -> impl Iterator<Item = Var> {
        family.children(var).iter().copied().filter(|child| !self.owned.contains(child))
    }

    /// The owned variable that keeps this one alive, if this block is responsible for it.
    pub fn keeper(&self, family: &Family<'_>, var: Var) -> Option<Var> {
        std::iter::successors(Some(var), |var| family.parents.get(var).copied())
            .find(|var| self.owned.contains(var))
    }

    pub fn mark_used(&mut self, atoms: &[Atom]) {
        for var in atoms.iter().filter_map(|atom| atom.var()) {
            self.remaining.entry(var).and_modify(|count| *count -= 1);
        }
    }

    pub fn give_away(&mut self, var: Var) {
        self.owned.remove(&var);
        self.lingering.remove(&var);
    }

    pub fn emit(&mut self, step: Step, args: Vec<Atom>) {
        self.stmts.push(Stmt::new(Vec::new(), step, args, self.span));
    }

    /// Lets go of whatever these variables were the last reason to keep.
    pub fn review(&mut self, family: &Family<'_>, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            match self.keeper(family, var).filter(|&keeper| !self.is_used(keeper)) {
                Some(keeper) if self.is_needed(family, keeper) => {
                    self.lingering.insert(keeper);
                }
                Some(keeper) => self.release(family, keeper),
                None => {}
            }
        }
    }

    /// Unpacks each lingering value, so that its fields are owned and its cell is free.
    pub fn release_lingering(&mut self, family: &Family<'_>) {
        while let Some(var) = self.lingering.pop_first() {
            self.release(family, var);
        }
    }

    fn release(&mut self, family: &Family<'_>, var: Var) {
        let needed: Vec<Var> =
            self.dependents(family, var).filter(|&c| self.is_needed(family, c)).collect();
        let fields = family.layouts.get(var).and_then(|layout| layout.fields.as_ref());
        for &other in
            needed.iter().filter(|child| fields.is_none_or(|(_, all)| !all.contains(child)))
        {
            self.emit(Step::Dup, vec![other.into()]);
        }
        match fields {
            _ if !family.ty(var).may_be(Ty::CELL) => {}
            Some(&(shape, ref fields)) => {
                let needed: FxHashSet<Var> = needed.iter().copied().collect();
                let kept = fields.iter().map(|field| needed.contains(field)).collect();
                let args = std::iter::once(&var).chain(fields).map(|&var| var.into()).collect();
                let is_cell = family.ty(var) == Ty::CELL;
                self.emit(Step::Unpack { kept, is_cell, shape }, args);
            }
            None => self.emit(Step::Drop, vec![var.into()]),
        }
        self.give_away(var);
        self.owned.extend(&needed);
        self.review(family, needed);
    }

    /// Gets a reference for each operand that an operation consumes. The operation's uses must be
    /// marked already. An owner's own reference serves for its last use.
    pub fn consume(&mut self, family: &Family<'_>, given: &[Atom]) {
        let mut moved = Vec::new();
        for var in given.iter().filter_map(|&atom| family.counted(atom)) {
            let is_last =
                self.owned.contains(&var) && !moved.contains(&var) && !self.is_needed(family, var);
            match is_last {
                true => moved.push(var),
                false => self.emit(Step::Dup, vec![var.into()]),
            }
        }
        moved.into_iter().for_each(|var| self.give_away(var));
    }
}
