//! The values of operands. A variable that is proved to be a number lives unboxed, and is boxed or
//! unboxed wherever its consumer expects the other form.

use super::Writer;
use bend_core::{Atom, Def, Number, NumberKind, Ty, Var};
use bend_dialect::ir::{Type, Value};

#[derive(Clone, Copy, Default)]
pub(super) struct Forms {
    own: Option<Value>,
    /// The word that a number was read from, which saves boxing it again.
    boxed: Option<Value>,
}

impl Writer<'_, '_> {
    pub fn representation(&self, ty: Ty) -> Type {
        let types = &self.emitter.types;
        ty.number_kind().map_or(types.value, |kind| types.number(kind))
    }

    pub fn types_of(&self, vars: &[Var]) -> Vec<Type> {
        vars.iter().map(|&var| self.representation(self.def.ty(var))).collect()
    }

    pub fn results_of(&self, def: &Def) -> Vec<Type> {
        let ty = |&result: &Atom| self.representation(self.emitter.program.ty_of(def, result));
        def.block().results.iter().map(ty).collect()
    }

    pub fn ty(&self, atom: Atom) -> Ty {
        self.emitter.program.ty_of(self.def, atom)
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.used[var.0 as usize]
    }

    pub fn bind(&mut self, vars: &[Var], values: &[Value]) {
        for (&var, &value) in vars.iter().zip(values) {
            let own = self.convert(value, self.representation(self.def.ty(var)));
            let boxed = Some(value).filter(|value| value.ty() == self.emitter.types.value);
            self.values[var.0 as usize] = Forms { own: Some(own), boxed };
        }
    }

    fn convert(&self, value: Value, ty: Type) -> Value {
        let word = self.emitter.types.value;
        match value.ty() {
            from if from == ty => value,
            from if from == word => self.b.value("bend.unbox", &[value], ty, &[]),
            _ => self.convert(self.b.value("bend.box", &[value], word, &[]), ty),
        }
    }

    pub fn value(&mut self, atom: Atom, ty: Type) -> Value {
        let word = self.emitter.types.value;
        let value = match atom {
            Atom::Var(var) => {
                let forms = self.values[var.0 as usize];
                forms
                    .boxed
                    .filter(|_| ty == word)
                    .or(forms.own)
                    .expect("a variable is bound before its use")
            }
            Atom::Number(number) if ty != word => self.number(number),
            _ => self.emitter.literals.emit(self.b, word, &self.emitter.program.constants, atom),
        };
        self.convert(value, ty)
    }

    pub fn number(&self, number: Number) -> Value {
        let (cx, ty) = (self.b.cx, self.emitter.types.number(number.kind()));
        match number.kind() {
            NumberKind::U24 => {
                self.b.value("bend.constant", &[], ty, &[("value", cx.i64(number.bits().into()))])
            }
            NumberKind::I24 => {
                self.b.value("bend.constant", &[], ty, &[("value", cx.i64(number.as_i32().into()))])
            }
            NumberKind::F24 => {
                self.b.value("bend.float", &[], ty, &[("value", cx.f32(number.as_f32()))])
            }
        }
    }

    pub fn word(&mut self, atom: Atom) -> Value {
        self.value(atom, self.emitter.types.value)
    }

    pub fn words(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|&atom| self.word(atom)).collect()
    }

    pub fn values(&mut self, atoms: &[Atom], types: &[Type]) -> Vec<Value> {
        atoms.iter().zip(types).map(|(&atom, &ty)| self.value(atom, ty)).collect()
    }
}
