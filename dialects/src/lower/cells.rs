//! Lowers the operations that build, read and take apart cells.

use super::Lowerer;
use super::llvm::Bias;
use crate::ir::{Op, Value};

/// How far ahead to look for an unpack.
const MAX_OVERTAKEN: usize = 16;

impl Lowerer {
    pub(super) fn field(&mut self, op: Op, value: Value) -> Value {
        let (index, word) = (self.number_attr(op, "index"), self.types.i64);
        match op.attr("from").as_str() {
            "cell" => self.runtime("field", &[value, index], word),
            // Owning it tests for a cell too, so reading from what that gives saves a test.
            "cell_or_scalar" => match reusing_unpack(op).map(|unpack| self.own(unpack)) {
                Some(cell) => self.runtime("field", &[cell, index], word),
                None => self.runtime("field_or_copy", &[value, index], word),
            },
            "packed" => self.runtime("packed_field", &[value], word),
            _ => self.runtime("only_field", &[value], word),
        }
    }

    /// The cell that an unpack gives. The first call makes it, and does the refill that follows.
    fn own(&mut self, unpack: Op) -> Value {
        if let Some(&cell) = self.values.get(&unpack.result()) {
            return cell;
        }
        let name = if unpack.has("is_cell") { "own_cell" } else { "own" };
        let (value, size) = (self.values[&unpack.operand(0)], self.number_attr(unpack, "size"));
        let cell = self.runtime(name, &[self.worker(), value, size], self.types.i64);
        self.values.insert(unpack.result(), cell);
        if let Some(refill) = self.early_refill(unpack) {
            self.effect("refill_hole", &self.operands(refill));
            self.refilled.insert(refill);
        }
        cell
    }

    fn early_refill(&self, unpack: Op) -> Option<Op> {
        let is_ready = |op: &Op| op.operands().iter().all(|value| self.values.contains_key(value));
        unpack.next().filter(|next| next.is("bend.refill") && is_ready(next))
    }

    pub(super) fn refill(&mut self, op: Op) {
        if !self.refilled.remove(&op) {
            self.effect("refill_hole", &self.operands(op));
        }
    }

    /// `fields` are the last operands of `op`.
    fn set_fields(&mut self, op: Op, cell: Value, fields: &[Value]) {
        let old = op.operands().split_off(op.operands().len() - fields.len());
        for ((&field, old), index) in fields.iter().zip(old).zip(0..) {
            if old.defining_op().is_none_or(|source| !source.is("bend.unset")) {
                self.effect("set_field", &[cell, self.u32(index), field]);
            }
        }
    }

    pub(super) fn construct(&mut self, op: Op, fields: &[Value]) -> Value {
        let (info, worker, word) = (self.number_attr(op, "info"), self.worker(), self.types.i64);
        match op.attr("packing").as_str() {
            "always" => self.runtime("pack", &[info, fields[0]], word),
            "maybe" => self.runtime("wrap", &[worker, info, fields[0]], word),
            _ => {
                let cell = self.runtime("new_cell", &[worker, info], word);
                self.set_fields(op, cell, fields);
                cell
            }
        }
    }

    pub(super) fn rebuild(&mut self, op: Op, memory: Value, fields: &[Value]) -> Value {
        let known = op.operand(0).defining_op().and_then(|unpack| unpack.optional("info"));
        if known != op.optional("info") {
            self.effect("set_info", &[memory, self.number_attr(op, "info")]);
        }
        self.set_fields(op, memory, fields);
        memory
    }

    pub(super) fn unpack(&mut self, op: Op, value: Value, fields: &[Value]) -> Value {
        let (kept, dropped) = fields.split_at(op.attr("kept").as_u32() as usize);
        let (worker, size) = (self.worker(), self.number_attr(op, "size"));
        if !is_released_at_once(op) {
            let memory = self.own(op);
            dropped.iter().for_each(|&field| self.effect("drop", &[worker, field]));
            return memory;
        }
        if self.is_compact {
            kept.iter().for_each(|&field| self.effect("dup", &[worker, field]));
            self.effect("drop", &[worker, value]);
            return value;
        }
        let join = self.new_block(&[]);
        if !op.has("is_cell") {
            let is_cell = self.runtime("is_cell", &[value], self.types.i1);
            let [cell, immediate] = self.branch_on(is_cell, Bias::None);
            self.move_to(immediate);
            self.branch(join, &[]);
            self.move_to(cell);
        }
        let count = self.runtime("count", &[value], self.types.i32);
        let [unique, shared] = self.branch_on(self.equals(count, self.u32(1)), Bias::None);
        self.move_to(shared);
        kept.iter().for_each(|&field| self.effect("dup", &[worker, field]));
        self.effect("drop_counted", &[worker, value, count]);
        self.branch(join, &[]);
        self.move_to(unique);
        dropped.iter().for_each(|&field| self.effect("drop", &[worker, field]));
        self.effect("free_cell", &[worker, value, size]);
        self.branch(join, &[]);
        self.move_to(join);
        value
    }

    pub(super) fn release(&mut self, op: Op) {
        let unpack = op.operand(0).defining_op().expect("a verified release has an unpack");
        if !is_released_at_once(unpack) {
            let args = [self.worker(), self.operands(op)[0], self.number_attr(unpack, "size")];
            self.effect("free_cell", &args);
        }
    }
}

/// The unpack of a field's parent whose cell is reused, if it may as well come before the field.
fn reusing_unpack(field: Op) -> Option<Op> {
    let is_harmless = |op: &Op| ["bend.field", "bend.unpack", "bend.refill"].contains(&op.name());
    let parent = field.operand(0);
    let mut later = field.following().take(MAX_OVERTAKEN).take_while(is_harmless);
    // Before an unpack that keeps it as a field, the parent is not ours to own.
    let unpack = later.find(|op| op.is("bend.unpack") && op.operands().contains(&parent))?;
    (unpack.operand(0) == parent && !is_released_at_once(unpack)).then_some(unpack)
}

/// Then a shared cell need not be copied.
fn is_released_at_once(unpack: Op) -> bool {
    let is_release = |next: Op| next.is("bend.release") && next.operand(0) == unpack.result();
    unpack.next().is_some_and(is_release)
}
