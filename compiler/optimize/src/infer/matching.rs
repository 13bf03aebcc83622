//! What a match does with an abstract value: which arms can run, and with what parameters.

use super::analyze::Analysis;
use super::heap::{Form, Value};
use bend_abi::layout::{TYPE_IO_ERROR, TYPE_LIST, TYPE_RESULT, TYPE_STRING};
use bend_core::{Atom, Op, Pattern, Shape, Stmt, Ty, TypeId};

pub struct Arms {
    /// For each arm that can run, its parameters.
    pub params: Vec<Option<Vec<Value>>>,
    /// For each arm, its one possible shape, if it has just one.
    pub exact: Vec<Option<Shape>>,
    /// The forms that only `Otherwise` takes.
    pub unmatched: Vec<(Form, Vec<Value>)>,
    /// Whether some value may find no arm.
    pub may_fail: bool,
}

impl Analysis<'_> {
    pub fn matching(&mut self, stmt: &Stmt, value: Value) -> Option<Vec<Value>> {
        let value = self.matched(stmt, value);
        let arms = self.arms(stmt.op.patterns(), value);
        let mut outs: Option<Vec<Value>> = None;
        for ((block, params), pattern) in
            stmt.blocks.iter().zip(arms.params).zip(stmt.op.patterns())
        {
            let Some(params) = params else { continue };
            self.bind(&block.params, &params);
            let Some(mut results) = self.block(block) else { continue };
            // What the last arm gives back is none of what the others took. The IO driver's result
            // would otherwise seem to hold every continuation in the program.
            if *pattern == Pattern::Otherwise && block.results == stmt.args {
                results = vec![self.heap.narrowed(value, &arms.unmatched)];
            }
            let known = outs.get_or_insert_with(|| vec![Value::default(); results.len()]);
            for (known, result) in known.iter_mut().zip(results) {
                self.heap.join(known, result);
            }
        }
        outs
    }

    /// The reifier, if a source `match` on this value must first settle it.
    pub fn reifier(&mut self, stmt: &Stmt, value: Value) -> Option<Atom> {
        let ty = stmt.op.matched_type().filter(|_| matches!(stmt.op, Op::Match(_)))?;
        self.needs_settling(value).then(|| self.source.reifiers[&ty])
    }

    /// The value that a match compares with its patterns. It replaces the matched variable in the
    /// arms, so that variable is widened to hold it.
    pub fn matched(&mut self, stmt: &Stmt, value: Value) -> Value {
        let settled = match self.reifier(stmt, value) {
            Some(reifier) => {
                let reifier = self.values(&[reifier])[0];
                self.settle(value, reifier)
            }
            None if matches!(stmt.op, Op::Match(_)) => self.force(value),
            None => value,
        };
        if let Some(var) = stmt.args[0].var().filter(|_| settled.opaque && !value.opaque) {
            self.bind(&[var], &[settled]);
            self.heap.woken.push(self.current);
        }
        settled
    }

    pub fn needs_settling(&mut self, value: Value) -> bool {
        let is_function = |((shape, _), _): &(Form, _)| matches!(shape, Shape::Function(_));
        value.opaque || value.simple.may_be(Ty::LAZY) || self.read(value).iter().any(is_function)
    }

    pub fn settle(&mut self, value: Value, reifier: Value) -> Value {
        if !self.needs_settling(value) {
            return value;
        }
        self.through_runtime(&[value, reifier]);
        Value::FORCED
    }

    fn takes(&self, pattern: &Pattern, (shape, size): Form) -> bool {
        match (pattern, shape) {
            (Pattern::Ctor(a), Shape::Ctor(b)) => self.program.ctors_match(*a, b),
            (Pattern::AnyOf(all), Shape::Ctor(b)) => {
                all.iter().any(|&a| self.program.ctors_match(a, b))
            }
            (Pattern::Type(ty), Shape::Ctor(ctor)) => ctor.ty == *ty,
            (&Pattern::Function(a, given), Shape::Function(b)) => a == b && given as usize == size,
            _ => *pattern == Pattern::Otherwise,
        }
    }

    /// Whether the pattern takes some value that a command line or an IO action can give.
    fn takes_outside_data(&self, pattern: &Pattern) -> bool {
        let types = [TYPE_STRING, TYPE_LIST, TYPE_RESULT, TYPE_IO_ERROR].map(TypeId);
        let mut ctors = types.into_iter().flat_map(|ty| self.program.ctors_of(ty));
        ctors.any(|ctor| {
            self.takes(pattern, (Shape::Ctor(ctor), self.program.ctor(ctor).fields.len()))
        })
    }

    /// The fields of a value that is known to match a shape.
    pub fn fields(&mut self, value: Value, shape: Shape, count: usize) -> Vec<Value> {
        let copies = if shape == Shape::Pair { value.simple & Ty::SCALAR } else { Ty::NEVER };
        let may_be_foreign = match shape {
            Shape::Ctor(ctor) => value.opaque || self.takes_outside_data(&Pattern::Ctor(ctor)),
            _ => value.opaque || shape == Shape::Pair,
        };
        let start = if value.foreign && may_be_foreign {
            self.foreign_fields(value)
        } else {
            Value::of(copies)
        };
        let mut fields = vec![start; count];
        for ((other, size), more) in self.read(value) {
            let is_alike = match (shape, other) {
                (Shape::Ctor(a), Shape::Ctor(b)) => self.program.ctors_match(a, b),
                _ => shape == other && size == count,
            };
            for (field, more) in fields.iter_mut().zip(more).filter(|_| is_alike) {
                self.heap.join(field, more);
            }
        }
        fields
    }

    pub fn arms(&mut self, patterns: &[Pattern], value: Value) -> Arms {
        // In order of position, so that an arm for one constructor need not look at them all.
        let position = |((shape, _), _): &(Form, _)| match shape {
            Shape::Ctor(ctor) => ctor.position,
            _ => u32::MAX,
        };
        let mut forms = self.read(value);
        forms.sort_by_key(position);
        let (mut simple, mut foreign) = (value.simple, value.foreign);
        let mut arms =
            Arms { params: Vec::new(), exact: Vec::new(), unmatched: Vec::new(), may_fail: false };
        for pattern in patterns {
            let start_of = |wanted| forms.partition_point(|form| position(form) < wanted);
            let candidates = match pattern {
                Pattern::Ctor(ctor) => start_of(ctor.position)..start_of(ctor.position + 1),
                _ => 0..forms.len(),
            };
            let taken: Vec<_> =
                forms.extract_if(candidates, |(form, _)| self.takes(pattern, *form)).collect();
            let may_be_foreign = foreign && (value.opaque || self.takes_outside_data(pattern));
            let unknown =
                self.foreign_fields(if may_be_foreign { value } else { Value::default() });
            let has_compound = may_be_foreign || !taken.is_empty();
            let params = match *pattern {
                Pattern::Ctor(ctor) => {
                    self.joined(&taken, unknown, self.program.ctor(ctor).fields.len())
                }
                Pattern::Function(_, size) => self.joined(&taken, unknown, size as usize),
                Pattern::AnyOf(_) | Pattern::Type(_) => has_compound.then(Vec::new),
                Pattern::Number(_) => simple.may_be(Ty::NUMBER).then(Vec::new),
                Pattern::Above(_) => simple.may_be(Ty::NUMBER).then(|| vec![Value::of(Ty::U24)]),
                Pattern::Scalar(ty) => simple.may_be(ty).then(|| vec![Value::of(simple & ty)]),
                Pattern::Otherwise => (has_compound || simple != Ty::NEVER).then(Vec::new),
            };
            match *pattern {
                Pattern::Above(_) => simple = simple - Ty::NUMBER,
                Pattern::Scalar(ty) => simple = simple - ty,
                Pattern::Otherwise => (simple, foreign) = (Ty::NEVER, false),
                _ => {}
            }
            arms.params.push(params);
            arms.exact.push(match &taken[..] {
                [((shape, _), _)] if !may_be_foreign => Some(*shape),
                _ => None,
            });
            if *pattern == Pattern::Otherwise {
                arms.unmatched = taken;
            }
        }
        arms.may_fail = foreign || simple != Ty::NEVER || !forms.is_empty();
        arms
    }

    fn joined(
        &mut self,
        forms: &[(Form, Vec<Value>)],
        unknown: Value,
        size: usize,
    ) -> Option<Vec<Value>> {
        let mut fields = vec![unknown; size];
        for (_, more) in forms {
            for (field, &more) in fields.iter_mut().zip(more) {
                self.heap.join(field, more);
            }
        }
        (unknown.foreign || !forms.is_empty()).then_some(fields)
    }
}
