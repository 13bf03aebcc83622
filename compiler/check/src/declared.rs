//! The types that the source declares, in annotations and constructors, as types to unify.

use crate::checker::Checker;
use crate::table::Table;
use crate::ty::{Former, Ty};
use bend_core::CtorId;
use bend_resolve::hir;

impl<'t> Checker<'t, '_> {
    /// A constructor as a function of its fields.
    pub fn constructor(&mut self, ctor: CtorId) -> Ty<'t> {
        let args = self.table.fresh_many(self.program.data_type(ctor.ty).params.len());
        let fields = self.fields(ctor, &args);
        self.table.arrows(&fields, self.table.compound(Former::Data(ctor.ty), &args))
    }

    /// The types of a constructor's fields, given the arguments of its type.
    pub fn fields(&mut self, ctor: CtorId, args: &[Ty<'t>]) -> Vec<Ty<'t>> {
        let params = &self.program.data_type(ctor.ty).params;
        let mut argument = |_: &mut Table<'t>, name| {
            params
                .iter()
                .position(|&param| Some(param) == name)
                .map_or(Ty::Any, |index| args[index])
        };
        self.program
            .ctor(ctor)
            .fields
            .iter()
            .map(|field| self.convert(field.ty, &mut argument))
            .collect()
    }

    /// An annotation with an unknown for each of its variables.
    pub fn flexible(&mut self, ty: hir::Type<'t>, hole: fn(&mut Table<'t>) -> Ty<'t>) -> Ty<'t> {
        let mut chosen = rustc_hash::FxHashMap::default();
        self.convert(ty, &mut |table, name| match name {
            Some(name) => *chosen.entry(name).or_insert_with(|| table.fresh()),
            None => hole(table),
        })
    }

    /// `variable` gives the type for a variable's name, or for `None`, which is a hole.
    pub fn convert(
        &mut self,
        ty: hir::Type<'t>,
        variable: &mut impl FnMut(&mut Table<'t>, Option<&'t str>) -> Ty<'t>,
    ) -> Ty<'t> {
        let (former, parts): (_, &[_]) = match ty {
            hir::Type::Any => return Ty::Any,
            hir::Type::None => return Ty::None,
            hir::Type::Number(kind) => return Ty::Number(kind),
            hir::Type::Hole => return variable(&mut self.table, None),
            hir::Type::Variable(name) => return variable(&mut self.table, Some(name)),
            hir::Type::Data(id, args) => (Former::Data(id), args),
            hir::Type::Pair(parts) => (Former::Pair, parts),
            hir::Type::Function(parts) => (Former::Function, parts),
        };
        if !self.table.pay_for_building() {
            return Ty::Any;
        }
        let parts: Vec<_> = parts.iter().map(|&part| self.convert(part, variable)).collect();
        self.table.compound(former, &parts)
    }
}
