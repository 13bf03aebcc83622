//! What a pass knows about variables inside the arms around the current point.

use crate::Var;
use rustc_hash::FxHashMap;

pub struct Facts<T> {
    known: FxHashMap<Var, T>,
    /// How to take back each fact.
    trail: Vec<(Var, Option<T>)>,
}

impl<T> Default for Facts<T> {
    fn default() -> Self {
        Facts { known: FxHashMap::default(), trail: Vec::new() }
    }
}

impl<T> Facts<T> {
    pub fn get(&self, var: Var) -> Option<&T> {
        self.known.get(&var)
    }

    pub fn learn(&mut self, var: Var, fact: T) {
        self.trail.push((var, self.known.insert(var, fact)));
    }

    pub fn latest_first(&self) -> impl Iterator<Item = &T> {
        self.trail.iter().rev().filter_map(|(var, _)| self.known.get(var))
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (var, before) in self.trail.drain(mark..).rev() {
            match before {
                Some(fact) => self.known.insert(var, fact),
                None => self.known.remove(&var),
            };
        }
    }
}
