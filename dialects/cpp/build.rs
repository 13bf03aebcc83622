//! How C++ that uses MLIR is compiled, here and for `bend-opt`.

pub fn with_mlir(llvm_prefix: &std::path::Path) -> cc::Build {
    let mut build = cc::Build::new();
    build.cpp(true).compiler(llvm_prefix.join("bin/clang++")).std("c++17");
    // Optimising this much template code takes minutes, and gains little.
    build.opt_level(0).debug(false).define("NDEBUG", None).warnings_into_errors(true);
    build.flag(format!("-isystem{}", llvm_prefix.join("include").display()));
    build
}
