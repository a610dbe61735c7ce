fn main() {
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        // The stack lies first, so that an overflow traps. Its size is `stack::BROWSER_BYTES`.
        for argument in ["--stack-first", "-zstack-size=33554432", "--max-memory=2147483648"] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}
