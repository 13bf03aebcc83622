//! Literal data. It is kept flat and shared, so that a long list costs no recursion and no code.

use crate::{Atom, DefId, Number, Shape, TypeId};
use rustc_hash::FxHashMap;
use std::ops::Index;

/// A constant's fields have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstantId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constant {
    pub shape: Shape,
    /// No field is a variable.
    pub fields: Vec<Atom>,
}

#[derive(Clone, Debug, Default)]
pub struct Constants {
    items: Vec<Constant>,
    ids: FxHashMap<Constant, ConstantId>,
}

impl Constants {
    /// The constant with these fields, or `None` if one of them is a variable.
    pub fn intern(&mut self, shape: Shape, fields: &[Atom]) -> Option<Atom> {
        if fields.iter().any(|field| field.var().is_some()) {
            return None;
        }
        let constant = Constant { shape, fields: fields.to_vec() };
        let id = self.ids.entry(constant).or_insert_with_key(|constant| {
            self.items.push(constant.clone());
            ConstantId(self.items.len() as u32 - 1)
        });
        Some(Atom::Constant(*id))
    }

    /// Whether some string literal ends in this text.
    pub fn has_text(&self, text: &str) -> bool {
        let find = |position, fields| {
            let constant = Constant { shape: Shape::Ctor(TypeId::STRING.ctor(position)), fields };
            self.ids.get(&constant).copied().map(Atom::Constant)
        };
        let prepend =
            |tail, head: char| find(1, vec![Atom::Number(Number::u24(head.into())), tail]);
        find(0, Vec::new()).and_then(|empty| text.chars().rev().try_fold(empty, prepend)).is_some()
    }

    /// For each constant, whether a function or a lazy definition that is wanted lies in it.
    pub fn that_hold(&self, is_wanted: impl Fn(DefId) -> bool) -> Vec<bool> {
        let mut holds: Vec<bool> = Vec::with_capacity(self.items.len());
        for constant in &self.items {
            let in_field = constant.fields.iter().any(|&field| match field {
                Atom::Constant(id) => holds[id.0 as usize],
                Atom::Lazy(def) => is_wanted(def),
                _ => false,
            });
            holds
                .push(in_field || matches!(constant.shape, Shape::Function(def) if is_wanted(def)));
        }
        holds
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}

impl Index<ConstantId> for Constants {
    type Output = Constant;
    fn index(&self, id: ConstantId) -> &Constant {
        &self.items[id.0 as usize]
    }
}
