//! Compiles the generated parser.

use std::env;

fn main() {
    let mut build = cc::Build::new();
    build.std("c11").include("src").file("src/parser.c");
    build.flag_if_supported("-utf-8");
    // Bare wasm has no C library; tree-sitter-language ships the few headers a parser needs.
    if env::var("TARGET").is_ok_and(|target| target == "wasm32-unknown-unknown") {
        build.includes(env::var_os("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS"));
    }
    build.compile("tree-sitter-xcontrol");
    println!("cargo:rerun-if-changed=src/parser.c");
}
