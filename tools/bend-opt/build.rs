//! Compiles the C++ that hands our passes to MLIR's own command line.

#[path = "../../dialects/cpp/build.rs"]
mod cpp;

fn main() {
    println!("cargo::rerun-if-changed=src/OptMain.cpp");
    let prefix = std::env::var_os("DEP_BEND_DIALECT_LLVM_PREFIX").expect("bend-dialect sets it");
    cpp::with_mlir(prefix.as_ref()).file("src/OptMain.cpp").compile("bend_opt_main");
}
