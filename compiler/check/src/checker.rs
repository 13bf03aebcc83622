//! Checks top-level definitions, and gives each the type that others see.
//!
//! A definition with a hole is inferred when it is first needed. Those that need each other stay
//! open, sharing their unknowns, until the first of them is done (Tarjan's algorithm).

use crate::table::{Generalise, Table};
use crate::ty::{Scheme, Ty};
use bend_core::DefId;
use bend_resolve::hir::{self, Body, Definition, Program};
use bend_source::Diagnostic;
use bumpalo::Bump;

#[derive(Clone, Copy)]
enum Status<'t> {
    Unchecked,
    /// With its position in [`Checker::open`].
    Open(Ty<'t>, usize),
    Done(Scheme<'t>),
}

/// The definition whose body is being checked.
pub struct Frame<'t> {
    pub id: DefId,
    pub locals: Vec<Scheme<'t>>,
    /// The lowest position in [`Checker::open`] that it needs.
    needs: usize,
}

pub struct Checker<'t, 'd> {
    pub program: &'t Program<'t>,
    pub table: Table<'t>,
    pub frame: Frame<'t>,
    pub depth: usize,
    pub diagnostics: &'d mut Vec<Diagnostic>,
    statuses: Vec<Status<'t>>,
    open: Vec<(DefId, Ty<'t>)>,
}

impl<'t, 'd> Checker<'t, 'd> {
    pub fn new(
        arena: &'t Bump,
        program: &'t Program<'t>,
        diagnostics: &'d mut Vec<Diagnostic>,
    ) -> Self {
        Checker {
            program,
            table: Table::new(arena),
            frame: Frame { id: DefId(0), locals: Vec::new(), needs: 0 },
            depth: 0,
            diagnostics,
            statuses: vec![Status::Unchecked; program.defs.len()],
            open: Vec::new(),
        }
    }

    pub fn definition(&self) -> &'t Definition<'t> {
        self.program.def(self.frame.id)
    }

    /// Tells whether there is budget left for more.
    pub fn check_definition(&mut self, id: DefId) -> bool {
        self.check_once(id);
        if self.table.is_exhausted() {
            self.past_the_limit(self.program.def(id));
        }
        !self.table.is_exhausted()
    }

    fn check_once(&mut self, id: DefId) {
        let definition = self.program.def(id);
        let (Body::Function(function), Status::Unchecked) =
            (&definition.body, self.statuses[id.0 as usize])
        else {
            return;
        };
        if !definition.checked || definition.has_errors {
            return;
        }
        // At level 0 no `let` inside can generalise the holes.
        let outer_level = std::mem::take(&mut self.table.level);
        let signature = definition.signature.unwrap_or(hir::Type::Hole);
        let ty = self
            .convert(signature, &mut |table, name| name.map_or_else(|| table.fresh(), Ty::Rigid));
        let position = self.open.len();
        self.open.push((id, ty));
        self.statuses[id.0 as usize] = Status::Open(ty, position);

        let locals = vec![Ty::Any.into(); definition.locals.len()];
        let outer = std::mem::replace(&mut self.frame, Frame { id, locals, needs: position });
        self.function(function, ty);
        let needs = std::mem::replace(&mut self.frame, outer).needs;
        self.table.level = outer_level;

        if needs < position {
            self.frame.needs = self.frame.needs.min(needs);
            return;
        }
        for (id, ty) in self.open.split_off(position) {
            self.statuses[id.0 as usize] =
                Status::Done(self.table.generalise(ty, Generalise::Everything));
        }
    }

    /// The type of one use of a definition.
    pub fn global(&mut self, id: DefId) -> Ty<'t> {
        let definition = self.program.def(id);
        if let Body::Constructor(ctor) = definition.body {
            return self.constructor(ctor);
        }
        match definition.signature {
            Some(signature) if has_hole(signature) => self.check_once(id),
            Some(signature) => return self.flexible(signature, |_| Ty::Any),
            // `checked` alone checks the body, and leaves the type `Any` for others.
            None if id != self.frame.id => return Ty::Any,
            None => {}
        }
        let scheme = match self.statuses[id.0 as usize] {
            Status::Done(scheme) => scheme,
            Status::Open(ty, _) if id == self.frame.id => ty.into(),
            Status::Open(ty, position) => {
                self.frame.needs = self.frame.needs.min(position);
                self.table.generalise(ty, Generalise::Rigid)
            }
            Status::Unchecked => {
                return self.flexible(definition.signature.unwrap_or(hir::Type::Any), |_| Ty::Any);
            }
        };
        self.table.instantiate(scheme)
    }
}

fn has_hole(ty: hir::Type<'_>) -> bool {
    match ty {
        hir::Type::Hole => true,
        hir::Type::Data(_, parts) => parts.iter().copied().any(has_hole),
        hir::Type::Pair(parts) | hir::Type::Function(parts) => parts.iter().copied().any(has_hole),
        _ => false,
    }
}
