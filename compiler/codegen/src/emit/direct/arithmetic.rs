//! Writes operators: on unboxed numbers where the operands' types are proved, and on words otherwise.

use super::Writer;
use bend_core::{Atom, BinaryOp, Number, NumberKind, Ty, UnaryOp};
use bend_dialect::ir::Value;

impl Writer<'_, '_> {
    pub fn binary(&mut self, op: BinaryOp, left_decides: bool, args: &[Atom]) -> Value {
        let (cx, types) = (self.b.cx, self.emitter.types);
        let is_zero = |atom: Atom| matches!(atom, Atom::Number(number) if number.bits() == 0);
        let kind = match (self.ty(args[0]).number_kind(), self.ty(args[1]).number_kind()) {
            (Some(a), Some(b)) if a == b => Some(a),
            (Some(NumberKind::F24), Some(_)) => is_zero(args[1]).then_some(NumberKind::F24),
            (Some(_), Some(NumberKind::F24)) => is_zero(args[0]).then_some(NumberKind::F24),
            (Some(a), Some(b)) => Some(if left_decides { a } else { b }),
            _ => None,
        };
        let mut attrs = vec![("op", cx.string(op.name()))];
        let Some(kind) = kind.filter(|&kind| op.takes(kind)) else {
            attrs.extend(left_decides.then(|| ("left_decides", cx.unit())));
            let operands = self.words(args);
            return self.b.value("bend.binary", &operands, types.value, &attrs);
        };
        let operands = [self.cast(args[0], kind), self.cast(args[1], kind)];
        self.b.value(
            "bend.binary",
            &operands,
            if op.is_comparison() { types.u24 } else { types.number(kind) },
            &attrs,
        )
    }

    /// An unboxed number as one of this type.
    fn cast(&mut self, atom: Atom, kind: NumberKind) -> Value {
        match atom {
            Atom::Number(number) => self.number(Number::from_bits(kind, number.bits())),
            _ if self.ty(atom) == Ty::of(kind) => self.value(atom, self.emitter.types.number(kind)),
            _ => self.unary([UnaryOp::ToU24, UnaryOp::ToI24, UnaryOp::ToF24][kind as usize], atom),
        }
    }

    pub fn unary(&mut self, op: UnaryOp, atom: Atom) -> Value {
        let types = self.emitter.types;
        let kind =
            self.ty(atom).number_kind().filter(|&kind| op.is_cast() || kind == NumberKind::F24);
        let (from, to) = kind.map_or((types.value, types.value), |kind| {
            (types.number(kind), types.number(op.result()))
        });
        let operand = self.value(atom, from);
        self.b.value("bend.unary", &[operand], to, &[("op", self.b.cx.string(op.name()))])
    }
}
