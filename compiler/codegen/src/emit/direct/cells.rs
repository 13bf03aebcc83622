//! Writes the operations that build, read, count and give up compound values.

use super::Writer;
use bend_abi::Word;
use bend_core::{Atom, Printer, Shape, Ty, Var};
use bend_dialect::ir::{Attr, Value};

impl Writer<'_, '_> {
    pub fn construct(&mut self, shape: Shape, args: &[Atom]) -> Value {
        let (cx, info, word) = (self.b.cx, shape.info(args.len()), self.emitter.types.value);
        if args.is_empty() {
            return self.b.value(
                "bend.constant",
                &[],
                word,
                &[("value", cx.i64(Word::atom(info).0 as i64))],
            );
        }
        let packing = match Ty::of_fields(args.iter().map(|&arg| self.ty(arg))) {
            Ty::CELL => "never",
            Ty::SMALL => "always",
            _ => "maybe",
        };
        let label = Printer { program: self.emitter.program, def: self.def }.shape(shape);
        let attrs = [
            ("label", cx.string(&label)),
            ("info", cx.i32(info.0)),
            ("packing", cx.string(packing)),
        ];
        let fields = self.words(args);
        self.b.value("bend.construct", &fields, word, &attrs)
    }

    pub fn fields(&mut self, value: Atom, fields: &[Var], may_be_scalar: bool) {
        let from = match Ty::of_fields(fields.iter().map(|&field| self.def.ty(field))) {
            _ if may_be_scalar => "cell_or_scalar",
            Ty::CELL => "cell",
            Ty::SMALL => "packed",
            _ => "cell_or_packed",
        };
        let (cx, word) = (self.b.cx, self.emitter.types.value);
        for (&field, index) in fields.iter().zip(0..) {
            if self.is_used(field) {
                let whole = self.word(value);
                let attrs = [("index", cx.i32(index)), ("from", cx.string(from))];
                self.bind(&[field], &[self.b.value("bend.field", &[whole], word, &attrs)]);
            }
        }
    }

    fn is_cell(&self, known: bool) -> Option<(&'static str, Attr)> {
        known.then(|| ("is_cell", self.b.cx.unit()))
    }

    pub fn count(&mut self, name: &str, atom: Atom) -> Vec<Value> {
        let value = self.word(atom);
        self.b.op(name, &[value], &[], self.is_cell(self.ty(atom) == Ty::CELL).as_slice()).results()
    }

    pub fn unpack(
        &mut self,
        args: &[Atom],
        kept: &[bool],
        is_cell: bool,
        shape: Shape,
    ) -> Vec<Value> {
        let counted =
            args[1..].iter().zip(kept).filter(|&(&field, _)| self.ty(field).may_be(Ty::CELL));
        let (keep, discard): (Vec<_>, Vec<_>) = counted.partition(|(_, kept)| **kept);
        let cx = self.b.cx;
        let mut attrs =
            vec![("kept", cx.i32(keep.len() as u32)), ("size", cx.i32(kept.len() as u32))];
        attrs.extend(self.is_cell(is_cell));
        let is_exact = !matches!(shape, Shape::Ctor(ctor) if self.emitter.loose.contains(&ctor));
        attrs.extend(is_exact.then(|| ("info", cx.i32(shape.info(kept.len()).0))));
        let operands: Vec<Atom> = std::iter::once(args[0])
            .chain(keep.iter().chain(&discard).map(|(field, _)| **field))
            .collect();
        let operands = self.words(&operands);
        let cell = self.b.value("bend.unpack", &operands, self.emitter.types.cell, &attrs);
        self.b.op("bend.release", &[cell], &[], &[]).results()
    }
}
