//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run, unless `MAPSTO_SEED` asks for others.
pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("MAPSTO_SEED").map_or(2002, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}
