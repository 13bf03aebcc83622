//! A fixed set of generated programs must print what the interpreter says. `docs/testing.md`
//! describes longer campaigns.

use bend_generator::{Batch, Kind, Mode, Toolchain, shrink, with_large_stack};
use bend_tests::{Scratch, bendc};
use std::ops::Range;

/// The first batch of every combination of size, untyped code and arguments.
const SEEDS: Range<u64> = 0..30;

fn agree(mode: Mode, seeds: Range<u64>, at_least: usize) {
    // Cargo builds the simulator's library beside this test, whose package depends on it.
    let simulator = std::env::current_exe().unwrap().with_file_name("libbend_ptx_sim.so");
    let toolchain = Toolchain { bendc: bendc().to_owned(), cuda_library: Some(simulator) };
    let check = |seed| {
        let checked = toolchain.check(&Batch::generate(seed).unwrap(), mode);
        checked.unwrap_or_else(|failure| panic!("batch {seed}, mode {mode:?}: {failure}"))
    };
    let programs: usize = with_large_stack(|| seeds.map(check).sum());
    assert!(programs >= at_least, "only {programs} programs ran");
}

#[test]
fn without_optimisation() {
    agree(Mode::O0, SEEDS, 400);
}

#[test]
fn with_optimisation() {
    agree(Mode::O2, SEEDS, 400);
}

#[test]
fn with_some_passes_off() {
    agree(Mode::Passes, 30..40, 100);
}

#[test]
fn on_the_net_evaluator() {
    agree(Mode::Net, 0..10, 80);
}

#[test]
fn on_nets_beside_direct_code() {
    agree(Mode::Mixed, 1..8, 80);
}

#[test]
fn on_the_simulated_gpu() {
    agree(Mode::Gpu, 2..5, 30);
}

#[test]
fn a_seed_whose_data_would_grow_for_ever_gives_programs() {
    assert!(!with_large_stack(|| Batch::generate(200_113).unwrap().programs.is_empty()));
}

#[test]
fn a_wrong_compiler_is_caught() {
    let scratch = Scratch::empty();
    let wrong =
        format!("#!/bin/bash\nsed -i 's/ + / - /' \"${{@: -3:1}}\"\nexec {:?} \"$@\"\n", bendc());
    scratch.write("wrong.txt", wrong);
    scratch.run("install wrong.txt wrong");
    let toolchain = Toolchain { bendc: scratch.path().join("wrong"), cuda_library: None };
    let checked = with_large_stack(|| toolchain.check(&Batch::generate(0).unwrap(), Mode::O0));
    assert_eq!(checked.unwrap_err().kind, Kind::WrongResult);
}

#[test]
fn a_failing_batch_shrinks_to_a_few_lines() {
    let mut fails = |batch: &Batch| batch.source().contains("fold") && batch.runs(false).is_ok();
    let small = with_large_stack(|| shrink(&Batch::generate(0).unwrap(), &mut fails)).source();
    assert!(small.contains("fold") && small.lines().count() < 30, "{small}");
}
