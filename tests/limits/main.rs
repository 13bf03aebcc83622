//! Programs far larger than real ones go through every stage and give the right result. The front
//! end's own tests have the refusals, limit by limit.

use bend_tests::Scratch;

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// An executable, so that the optimiser cannot see the argument and fold the program away.
#[track_caller]
fn assert_gives(source: &str, argument: &str, expected: impl std::fmt::Display) {
    let scratch = Scratch::empty();
    scratch.write("big.bend", source);
    for level in ["-O0", "-O2"] {
        let output = scratch.run(&format!("bendc -Aall {level} big.bend && ./big {argument}"));
        assert!(output == format!("Result: {expected}\n"), "{level} gave {output:.200}");
    }
}

const SUM: &str = "sum xs = fold xs { List/Nil: 0; List/Cons: (+ xs.head xs.tail) }\n";
const DEPTH: usize = 5_000;

#[test]
fn nested_arithmetic() {
    assert_gives(&format!("main x = {}", nest("(+ x ", "1", ")", DEPTH)), "3", 3 * DEPTH + 1);
}

#[test]
fn nested_calls() {
    let source = format!(
        "def f(x):\n  return x + 2\ndef main(x):\n  return {}",
        nest("f(", "x", ")", DEPTH)
    );
    assert_gives(&source, "3", 2 * DEPTH + 3);
}

#[test]
fn nested_conditions() {
    let tests = joined(DEPTH, |n| format!("if (== x {n}) {{ {} }} else {{ ", n * 7));
    assert_gives(&format!("main x = {tests} 0 {}", "}".repeat(DEPTH)), "4321", 4321 * 7);
}

#[test]
fn nested_matches() {
    let matches = joined(DEPTH, |n| format!("match x = x.tail {{ List/Nil: {n}; List/Cons: "));
    let source = format!("main xs = let x.tail = xs; {matches} 0 {}", "}".repeat(DEPTH));
    assert_gives(&source, "[1,2,3]", 3);
}

#[test]
fn nested_constructors() {
    let source = format!("{SUM}main x = (sum {})", nest("(List/Cons x ", "[]", ")", DEPTH));
    assert_gives(&source, "2", 2 * DEPTH);
}

#[test]
fn nested_lambdas() {
    let source = format!("main x = {}", nest("(λx ", "x", " (+ x 1))", DEPTH));
    assert_gives(&source, "1", DEPTH + 1);
}

#[test]
fn nested_literals() {
    let list = nest("[", "", "]", DEPTH);
    assert_gives(&format!("main = {list}"), "", list);
}

#[test]
fn a_list_of_100_000_items() {
    let items = joined(100_000, |n| format!("{}, ", n % 100));
    assert_gives(&format!("{SUM}main = (sum [{items}])"), "", 4_950_000);
}

#[test]
fn a_list_of_100_000_items_that_ends_in_a_variable() {
    let items = joined(100_000, |n| format!("{}, ", n % 100));
    assert_gives(&format!("{SUM}main x = (sum [{items} x])"), "7", 4_950_007);
}

#[test]
fn a_string_of_100_000_characters() {
    let text = format!("\"{}\"", "bend ".repeat(20_000));
    assert_gives(&format!("main = {text}"), "", text);
}

#[test]
fn a_chain_of_definitions() {
    let chain = joined(DEPTH, |n| format!("f{n} x = (f{} (+ x 1))\n", n + 1));
    assert_gives(&format!("{chain}f{DEPTH} x = x\nmain x = (f0 x)"), "1", DEPTH + 1);
}

/// Too many continuations for the IO driver to choose among, each found only from the one before.
#[test]
fn a_long_chain_of_actions() {
    let prints = joined(120, |n| format!("    * <- IO/print(\"{n} \")\n"));
    let scratch = Scratch::empty();
    scratch.write("chain.bend", format!("def main():\n  with IO:\n{prints}    return wrap(7)\n"));
    let expected = joined(120, |n| format!("{n} ")) + "Result: 7\n";
    assert_eq!(scratch.run("bendc run -O2 chain.bend"), expected);
}

/// Recursion reaches it, so it is optimised, but its counts are calls.
#[test]
fn a_loop_around_many_string_patterns() {
    let equations =
        joined(300, |n| format!("next \"k{n}\" = (String/concat \"k\" \"{}\")\n", n + 1));
    let source = format!(
        "{equations}next other = other\n\
         loop n word = if n {{ (loop (- n 1) (next word)) }} else {{ word }}\n\
         main n = (loop n \"k0\")"
    );
    assert_gives(&source, "250", "\"k250\"");
}

#[test]
fn the_most_fields_and_parameters() {
    let names = joined(510, |n| format!("x{n} "));
    let source = format!(
        "type T = (C {names})\n\
         make {names} = (T/C {names})\n\
         call n f = if n {{ (call (- n 1) f) }} else {{ (f {}) }}\n\
         main n = match t = (call n make) {{ T/C: (t.x0, t.x255, t.x509) }}",
        joined(510, |n| format!("(+ n {n}) "))
    );
    assert_gives(&source, "2", "(0, 255, 509)");
    let scratch = Scratch::empty();
    scratch.write("wide.bend", source);
    assert_eq!(scratch.run("bendc run -O0 --eval=net wide.bend 2"), "Result: (0, 255, 509)\n");
}

#[test]
fn the_most_parameters_of_a_function_that_runs_as_a_net() {
    let names = joined(509, |n| format!("x{n} "));
    let source = format!(
        "f n {names} = if n {{ (f (- n 1) {names}) }} else {{ {{x0 x508}} }}\n\
         pick n = if n {{ (pick (- n 1)) }} else {{ f }}\n\
         main n = (pick n n {})",
        joined(509, |n| format!("{n} "))
    );
    assert_gives(&source, "3", "{0 508}");
}

/// Each level doubles what inlining everything would make.
#[test]
fn inlining_that_would_double_forty_times() {
    let levels =
        joined(40, |n| format!("f{n} x = if x {{ (f{0} (- x 1)) }} else {{ (f{0} 1) }}\n", n + 1));
    assert_gives(&format!("{levels}f40 x = x\nmain x = (f0 x)"), "100", 60);
}

#[test]
fn specialisation_on_ever_larger_functions() {
    let source = "grow n f x = if n { (grow (- n 1) λy (f (f y)) x) } else { (f x) }\n\
                  main n = (grow n λy (+ y 1) 0)";
    assert_gives(source, "10", 1024);
}

#[test]
fn a_constant_that_would_double_forty_times() {
    let source = format!(
        "depth t n = if n {{ let (left, *) = t; (depth left (- n 1)) }} else {{ t }}\n\
         main n = let t = 7; {} (depth t n)",
        "let t = (t, t); ".repeat(40)
    );
    assert_gives(&source, "40", 7);
}

#[test]
fn self_application_is_not_run_by_the_compiler() {
    assert_gives("main n = if n { (λx (x x) λx (x x)) } else { 5 }", "0", 5);
}

#[test]
fn a_program_past_a_limit_is_refused_by_name() {
    let scratch = Scratch::empty();
    scratch.write("deep.bend", format!("main = {}", nest("[", "", "]", 100_000)));
    let (_, errors) = scratch.fail("bendc deep.bend", 1);
    assert!(
        errors.contains("deeper than the limit") && errors.contains("deep.bend:1:"),
        "{errors:.400}"
    );
    assert!(errors.len() < 4096, "the message quotes {} bytes", errors.len());
}
