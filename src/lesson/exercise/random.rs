//! Makes random choices from a seed. A crate's generator may change between versions, and a seed's program must not.

use unicode_normalization::UnicodeNormalization;

/// The published starting value of the 64-bit FNV-1a hash, which turns a seed's text into a state.
const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
/// The published multiplier of the 64-bit FNV-1a hash.
const FNV_PRIME: u64 = 0x100_0000_01b3;
/// SplitMix64's published increment, which is 2^64 divided by the golden ratio.
const SPLITMIX_INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;
/// SplitMix64's published multipliers, in the order of use.
const SPLITMIX_MULTIPLIERS: [u64; 2] = [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb];
/// SplitMix64's published shifts, in the order of use.
const SPLITMIX_SHIFTS: [u32; 3] = [30, 27, 31];

/// A SplitMix64 generator.
pub struct SeededRandom {
    state: u64,
    /// How many combinations the choices since the last [`SeededRandom::take_combinations`] could have made.
    combinations: u64,
}

impl SeededRandom {
    /// Seeds a generator. A name from a class list gives the same seed however its accents and line ending were saved.
    pub fn seeded(seed: &str) -> Self {
        let seed = seed.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let fnv = |hash: u64, c: char| (hash ^ u64::from(c)).wrapping_mul(FNV_PRIME);
        Self { state: seed.nfc().fold(FNV_OFFSET_BASIS, fnv), combinations: 1 }
    }

    /// Returns a number from `least` to `most`, inclusive.
    pub fn between(&mut self, least: u64, most: u64) -> u64 {
        self.state = self.state.wrapping_add(SPLITMIX_INCREMENT);
        let mixed = (self.state ^ self.state >> SPLITMIX_SHIFTS[0]).wrapping_mul(SPLITMIX_MULTIPLIERS[0]);
        let mixed = (mixed ^ mixed >> SPLITMIX_SHIFTS[1]).wrapping_mul(SPLITMIX_MULTIPLIERS[1]);
        let choices = most.saturating_sub(least).saturating_add(1);
        self.combinations = self.combinations.saturating_mul(choices);
        least + (mixed ^ mixed >> SPLITMIX_SHIFTS[2]) % choices
    }

    pub fn take_combinations(&mut self) -> u64 {
        std::mem::replace(&mut self.combinations, 1)
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.get(self.between(0, (choices.len() as u64).checked_sub(1)?) as usize)
    }
}
