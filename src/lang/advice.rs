//! Words the advice that names a flag. The web page has menus instead, and is the only host that is built for
//! WebAssembly.

const IS_IN_THE_PAGE: bool = cfg!(target_family = "wasm");

/// Returns the advice that suits the host.
pub const fn for_host(with_flags: &'static str, with_menus: &'static str) -> &'static str {
    if IS_IN_THE_PAGE { with_menus } else { with_flags }
}

/// Returns the way to run a program as L2 to L4, given the words for doing so with a flag.
pub const fn choosing_l3(with_flags: &'static str) -> &'static str {
    for_host(with_flags, "choose the language L2-L4 in the editor")
}
