//! Runs `mlir-tblgen` on the ODS, and compiles the C++ that registers the dialect.

#[path = "cpp/build.rs"]
mod cpp;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=ods");
    println!("cargo::rerun-if-changed=cpp");
    let prefix = llvm_prefix();
    println!("cargo::metadata=llvm_prefix={}", prefix.display());
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (stem, generator) in [("Dialect", "dialect"), ("Types", "typedef"), ("Ops", "op")] {
        tablegen(&prefix, &format!("--gen-{generator}-decls"), &out.join(format!("{stem}.h.inc")));
        tablegen(&prefix, &format!("--gen-{generator}-defs"), &out.join(format!("{stem}.cpp.inc")));
    }
    cpp::with_mlir(&prefix)
        .flag(format!("-isystem{}", out.display()))
        .include("../runtime/core/include")
        .file("cpp/Dialect.cpp")
        .compile("bend_dialect");
}

/// Where `mlir-sys` finds LLVM: its variable, or else the `llvm-config` on the path.
fn llvm_prefix() -> PathBuf {
    println!("cargo::rerun-if-env-changed=MLIR_SYS_220_PREFIX");
    env::var_os("MLIR_SYS_220_PREFIX").map(PathBuf::from).unwrap_or_else(|| {
        let output = Command::new("llvm-config").arg("--prefix").output();
        let output =
            output.expect("LLVM 22 is installed, and MLIR_SYS_220_PREFIX or PATH leads to it");
        PathBuf::from(String::from_utf8_lossy(&output.stdout).trim())
    })
}

fn tablegen(prefix: &Path, action: &str, output: &Path) {
    let status = Command::new(prefix.join("bin/mlir-tblgen"))
        .args([action, "ods/Bend.td", "-Iods", "-I"])
        .arg(prefix.join("include"))
        .arg("-o")
        .arg(output)
        .status();
    assert!(status.expect("mlir-tblgen is installed").success(), "mlir-tblgen {action} failed");
}
