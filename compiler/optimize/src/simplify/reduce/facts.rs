//! What is known of a value, and which arm of a match it therefore takes.

use super::Reducer;
use bend_core::{Atom, CtorId, Number, Pattern, Shape, Ty};

#[derive(Clone)]
pub(super) enum Fact {
    /// It was built from these fields.
    Built(Shape, Vec<Atom>),
    /// It matched this shape, by position, or was destructured; it may be of another type.
    Opened(Shape, Vec<Atom>),
    Scalar(Ty),
}

impl Reducer<'_, '_> {
    pub(super) fn learn(&mut self, atom: Atom, fact: Fact) {
        if let Atom::Var(var) = atom {
            self.facts.learn(var, fact);
        }
    }

    pub(super) fn fact(&self, atom: Atom) -> Option<Fact> {
        match atom {
            Atom::Var(var) => self.facts.get(var).cloned(),
            Atom::Constant(id) => {
                let constant = &self.program().constants[id];
                Some(Fact::Built(constant.shape, constant.fields.clone()))
            }
            Atom::Number(_) | Atom::Eraser => Some(Fact::Scalar(self.program().literal_ty(atom))),
            Atom::Lazy(_) => None,
        }
    }

    /// The arm that a known value takes, with its parameters.
    pub(super) fn chosen_arm(
        &self,
        patterns: &[Pattern],
        value: Atom,
    ) -> Option<(usize, Vec<Atom>)> {
        let fact = self.fact(value)?;
        for (index, pattern) in patterns.iter().enumerate() {
            if let Some(fields) = self.test(pattern, value, &fact)? {
                return Some((index, fields));
            }
        }
        None
    }

    /// `None` if the outcome is unknown; otherwise the arm's parameters, if it is taken.
    fn test(&self, pattern: &Pattern, value: Atom, fact: &Fact) -> Option<Option<Vec<Atom>>> {
        let takes = |ctor: CtorId, other| self.program().ctors_match(ctor, other);
        Some(match (pattern, fact) {
            (Pattern::Scalar(ty), Fact::Scalar(known)) if known.is_within(*ty) => Some(vec![value]),
            (Pattern::Scalar(ty), Fact::Scalar(known)) if known.may_be(*ty) => return None,
            (Pattern::Number(_) | Pattern::Above(_), Fact::Scalar(known))
                if known.may_be(Ty::NUMBER) =>
            {
                let Atom::Number(number) = value else { return None };
                match *pattern {
                    Pattern::Above(first) => {
                        Some(vec![Atom::Number(Number::u24(number.bits().wrapping_sub(first)))])
                    }
                    _ => (*pattern == Pattern::Number(number.bits())).then(Vec::new),
                }
            }
            // What was destructured as a pair may have been a number.
            (_, Fact::Opened(Shape::Pair, _)) | (Pattern::Type(_), Fact::Opened(..)) => {
                return None;
            }
            (
                _,
                Fact::Built(Shape::Ctor(known), fields) | Fact::Opened(Shape::Ctor(known), fields),
            ) => match pattern {
                Pattern::Ctor(ctor) => takes(*ctor, *known).then(|| fields.clone()),
                Pattern::AnyOf(ctors) => ctors.iter().any(|&c| takes(c, *known)).then(Vec::new),
                Pattern::Type(ty) => (*ty == known.ty).then(Vec::new),
                _ => (*pattern == Pattern::Otherwise).then(Vec::new),
            },
            (&Pattern::Function(id, size), Fact::Built(shape, fields)) => {
                (*shape == Shape::Function(id) && fields.len() == size as usize)
                    .then(|| fields.clone())
            }
            (Pattern::Function(..), Fact::Opened(..)) => return None,
            // A function may encode a constructor, which only running it can tell.
            (Pattern::Ctor(_) | Pattern::AnyOf(_), Fact::Built(Shape::Function(_), _)) => {
                return None;
            }
            _ => (*pattern == Pattern::Otherwise).then(Vec::new),
        })
    }
}
