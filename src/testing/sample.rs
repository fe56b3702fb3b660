//! Shortens the longest tests, so that a first `cargo test` is quick. `MAPSTO_THOROUGH=1` runs them in full, as
//! `.ci/run` does. The tests of the built command use this file too.

/// Returns every sixth case, or all of them in a thorough run.
pub fn sample<T>(cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    let is_thorough = std::env::var_os("MAPSTO_THOROUGH").is_some();
    cases.into_iter().step_by(if is_thorough { 1 } else { 6 })
}
