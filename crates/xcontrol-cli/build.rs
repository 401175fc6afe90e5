//! Links the program so that it starts fast: loading it takes longer than checking a file.

use std::{env, path::Path, process::Command};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let is_native_glibc =
        variable("TARGET") == variable("HOST") && variable("TARGET").ends_with("linux-gnu");
    if variable("PROFILE") != "release"
        || !is_native_glibc
        || variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
    {
        return;
    }
    // At a fixed address, the loader need not patch the pointers in our tables and in regex's.
    println!("cargo:rustc-link-arg-bins=-no-pie");
    // With the unwinder linked in, there is one shared library less to load.
    let unwinder = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output();
    if unwinder
        .is_ok_and(|found| Path::new(String::from_utf8_lossy(&found.stdout).trim()).is_file())
    {
        println!("cargo:rustc-link-lib=static:-bundle=gcc_eh");
    }
}
