//! The shapes of core that later stages rely on.

use crate::{accept, core};
use bend_core::{Atom, Op, Program};
use insta::assert_snapshot;

fn ops(program: &Program, name: &str) -> Vec<Op> {
    let mut ops = Vec::new();
    let def = program.defs.iter().find(|def| def.name == name).unwrap();
    def.code().unwrap().each_stmt(&mut |stmt| ops.push(stmt.op.clone()));
    ops
}

#[test]
fn every_construct_makes_valid_core() {
    assert_snapshot!(core(include_str!("every_construct.bend")));
}

#[test]
fn variables_are_used_in_source_order() {
    assert_snapshot!(core("f g x = let y = x; (x, (g x), [x, y], x)\nh c = if c { c } else { 0 }"));
}

#[test]
fn beside_a_superposition_nested_blocks_keep_their_order_of_uses() {
    assert_snapshot!(core(
        "f x = let a = x; if a { let b = x; λc (x, b, x) } else { {1 2} }
         g t x = let a = x; fold t {
           List/Nil: a
           List/Cons: let b = x; if b { (t.tail, x) } else { 0 }
         }"
    ));
}

#[test]
fn leading_lambdas_are_parameters_until_one_binds_a_wire() {
    assert_snapshot!(core("f a = λ(b, c) λ$d λe ($d, λp λq p)"));
}

#[test]
fn a_fold_recurses_only_where_the_field_is_used() {
    assert_snapshot!(core(
        "find t key = fold t {
           Tree/Leaf: t.value
           Tree/Node: if key { (+ t.left t.left) } else { (List/Cons (+ key 1) t.right) }
         }"
    ));
}

#[test]
fn a_fold_with_state_and_a_fork_are_single_calls() {
    assert_snapshot!(core(
        "sum xs k = fold xs with acc = 0 { List/Nil: acc; List/Cons: (xs.tail (+ acc k)) }
         upto n = bend i = 0 { when (< i n): (fork (+ i 1)) else: i }"
    ));
}

#[test]
fn a_wire_is_made_in_the_innermost_definition_that_has_both_ends() {
    assert_snapshot!(core("f n = (λ$a 0, bend n { when n: (λ$b $b, (fork 0)) else: $a })"));
}

#[test]
fn equations_on_sparse_numbers_are_one_switch() {
    assert_snapshot!(core("f 'z' = 1\nf 7 = 2\nf n = n"));
}

#[test]
fn a_variable_over_a_tuple_pattern_gets_the_tuple_rebuilt() {
    assert_snapshot!(core("f (0, *) = 0\nf pair = pair"));
}

#[test]
fn a_large_fallback_is_shared() {
    let sum = "(+ x ".repeat(20) + "1" + &")".repeat(20);
    let program = accept(&format!("f \"abc\" x = 0\nf * x = {sum}"));
    let additions =
        |name| ops(&program, name).iter().filter(|op| matches!(op, Op::Binary { .. })).count();
    assert_eq!((additions("f"), additions("f__case0")), (0, 20));
}

#[test]
fn literal_data_is_a_constant() {
    let program = accept("type T = (C a b)\nf = [(1, \"ab\"), (T/C * ![!1 !#2])]");
    let body = program.defs[0].code().unwrap();
    assert!(body.stmts.is_empty() && matches!(body.results[..], [Atom::Constant(_)]));
}

#[test]
fn a_partial_constructor_is_a_definition() {
    assert_snapshot!(core("type T = (C a b)\nf = (T/C 1)"));
}

#[test]
fn the_left_operand_decides_only_beside_a_literal_on_the_right() {
    for (body, expected) in [
        ("(+ a 1)", true),
        ("(+ 1 a)", false),
        ("(+ a a)", false),
        ("(+ -1 1)", false),
        ("let k = 1; (+ a k)", true),
        ("let k = 1; let j = k; (+ a j)", true),
        ("let k = 1; ((+ a k), k)", false),
        ("use k = 1; ((+ a k), k)", true),
    ] {
        let found =
            ops(&accept(&format!("f a = {body}")), "f").into_iter().find_map(|op| match op {
                Op::Binary { left_decides, .. } => Some(left_decides),
                _ => None,
            });
        assert_eq!(found, Some(expected), "{body}");
    }
}

#[test]
fn generated_names_are_unique() {
    let program = accept(
        "List/reverse = 0
         f_ = def x n = n; x
         f = def _x n = n; (_x List/reverse (List/split_once [] *))",
    );
    let names: std::collections::HashSet<_> = program.defs.iter().map(|def| &*def.name).collect();
    assert_eq!(names.len(), program.defs.len());
    assert!(names.contains("prelude__List/reverse"));
}
