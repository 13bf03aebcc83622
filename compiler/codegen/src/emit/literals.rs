//! Lays out the constants that code mentions as static cells, which cost nothing to build or count.

use bend_abi::Word;
use bend_core::{Atom, ConstantId, Constants};
use bend_dialect::ir::{Builder, Type, Value};
use rustc_hash::FxHashMap;

enum Literal {
    Immediate(Word),
    /// The index of its header among the words.
    Cell(usize),
}

#[derive(Default)]
pub struct Literals {
    words: Vec<i64>,
    offsets: FxHashMap<ConstantId, usize>,
}

impl Literals {
    pub fn words(&self) -> &[i64] {
        &self.words
    }

    /// The word of an atom that is no variable.
    pub fn emit(&mut self, b: Builder, word: Type, constants: &Constants, atom: Atom) -> Value {
        let (name, attr, number) = match self.of(constants, atom) {
            Literal::Immediate(Word(bits)) => ("bend.constant", "value", bits as i64),
            Literal::Cell(offset) => ("bend.literal", "offset", offset as i64),
        };
        b.value(name, &[], word, &[(attr, b.cx.i64(number))])
    }

    fn of(&mut self, constants: &Constants, atom: Atom) -> Literal {
        let mut unfilled = Vec::new();
        let literal = self.reserve(constants, atom, &mut unfilled);
        while let Some((id, offset)) = unfilled.pop() {
            for (index, &field) in constants[id].fields.iter().enumerate() {
                self.words[offset + 1 + index] = match self.reserve(constants, field, &mut unfilled)
                {
                    Literal::Immediate(word) => word.0 as i64,
                    Literal::Cell(offset) => (offset * size_of::<Word>()) as i64,
                };
            }
        }
        literal
    }

    fn reserve(
        &mut self,
        constants: &Constants,
        atom: Atom,
        unfilled: &mut Vec<(ConstantId, usize)>,
    ) -> Literal {
        let id = match atom {
            Atom::Constant(id) => id,
            Atom::Number(number) => return Literal::Immediate(Word::number(number)),
            Atom::Lazy(def) => return Literal::Immediate(Word::lazy(def.0)),
            Atom::Eraser => return Literal::Immediate(Word::ERASER),
            Atom::Var(_) => unreachable!("a variable is no literal"),
        };
        let (fields, words) = (&constants[id].fields, &mut self.words);
        let info = constants[id].shape.info(fields.len());
        match fields[..] {
            [] => Literal::Immediate(Word::atom(info)),
            [Atom::Number(number)] => Literal::Immediate(Word::packed(info, number)),
            _ => Literal::Cell(*self.offsets.entry(id).or_insert_with(|| {
                let offset = words.len();
                words.push(Word::static_header(info).0 as i64);
                words.resize(offset + 1 + fields.len(), 0);
                unfilled.push((id, offset));
                offset
            })),
        }
    }
}
