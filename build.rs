//! The examples are built into the binary, and Cargo does not see that by itself.

fn main() {
    println!("cargo::rerun-if-changed=programs");
}
