//! From a match's patterns to the table by which its net form chooses an arm.

use super::Arm;
use super::code::{Choice, Step};
use bend_abi::layout::*;
use bend_abi::{Arm as Shown, Info};
use bend_core::{Atom, Block, Constants, CtorId, Number, Pattern, Program, Shape, Ty, TypeId};

/// `blocks` has the code of each arm.
pub fn choice(
    program: &Program,
    constants: &mut Constants,
    arms: &[Arm],
    blocks: Vec<Block<Step>>,
) -> Choice {
    let ty = matched_type(arms);
    let mut choice = Choice {
        arms: arms.iter().map(|arm| arm.takes).zip(blocks).collect(),
        keys: Vec::new(),
        other_numbers: None,
        other_data: None,
        constructors: ty.map_or(Atom::Eraser, |ty| constructor_table(program, constants, ty)),
        shown: Vec::new(),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    for (index, arm) in arms.iter().enumerate() {
        let (mut keys, mut shown) = (Vec::new(), Vec::new());
        let (takes_numbers, takes_data) =
            (choice.other_numbers.is_none(), choice.other_data.is_none());
        for ctor in constructors_of(program, &arm.pattern, ty).into_iter().filter(|_| takes_data) {
            let info = program.ctor_info(ctor);
            keys.push(KEY_DATA + (info.0 & Info::MATCH_MASK));
            shown.push(Shown::Constructor(info.0));
        }
        match arm.pattern {
            Pattern::Number(bits) if takes_numbers => {
                (keys, shown) = (vec![bits], vec![Shown::Number(bits)])
            }
            Pattern::Above(first) if takes_numbers => {
                (keys, shown) = (vec![KEY_PROBE], vec![Shown::Above(first)]);
                choice.other_numbers = Some(index);
            }
            Pattern::Scalar(ty) => {
                keys.extend(ty.may_be(Ty::ERASER).then_some(KEY_ERASER));
                choice.other_numbers =
                    choice.other_numbers.or(ty.may_be(Ty::NUMBER).then_some(index));
            }
            Pattern::Otherwise => {
                keys.push(KEY_ERASER);
                choice.other_numbers.get_or_insert(index);
                choice.other_data.get_or_insert(index);
            }
            _ => {}
        }
        let mut shown = shown.into_iter();
        for key in keys {
            let shown = shown.next();
            if seen.insert(key) {
                choice.keys.push((key, index));
                choice.shown.extend(shown);
            }
        }
    }
    choice
}

pub fn matched_type(arms: &[Arm]) -> Option<TypeId> {
    arms.iter().find_map(|arm| arm.pattern.data_type())
}

/// Those of the matched type that the pattern takes.
pub fn constructors_of(program: &Program, pattern: &Pattern, ty: Option<TypeId>) -> Vec<CtorId> {
    match (pattern, ty) {
        (Pattern::Ctor(ctor), _) => vec![*ctor],
        (Pattern::AnyOf(ctors), _) => ctors.clone(),
        (Pattern::Otherwise, Some(ty)) => program.ctors_of(ty).collect(),
        _ => Vec::new(),
    }
}

/// The type's number, and then each constructor's size, as nested pairs.
fn constructor_table(program: &Program, constants: &mut Constants, ty: TypeId) -> Atom {
    let sizes = program.ctors_of(ty).map(|ctor| program.ctor_info(ctor).size());
    let numbers: Vec<_> =
        [ty.0].into_iter().chain(sizes).map(Number::u24).map(Atom::Number).collect();
    let pair = |rest, first| {
        constants.intern(Shape::Pair, &[first, rest]).expect("no field is a variable")
    };
    numbers.into_iter().rev().reduce(pair).expect("the type's number is there")
}
