//! What the unit tests share.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::lang::{Language, Program, Settings};
use crate::machine::{Machine, Tick};
use crate::source::Source;

/// The same few cases on every run, unless `MAPSTO_SEED` asks for others or `MAPSTO_CASES` for more.
pub fn seeded(cases: u32) -> Config {
    let setting = |name: &str| std::env::var(name).ok().map(|number| number.parse::<u32>().unwrap());
    let (seed, cases) = (setting("MAPSTO_SEED").unwrap_or(2002), setting("MAPSTO_CASES").unwrap_or(cases));
    Config { cases, rng_seed: RngSeed::Fixed(seed.into()), failure_persistence: None, ..Config::default() }
}

/// The choices that a generator makes. Once they run out it always takes the first, so a shorter
/// list makes a smaller program.
#[derive(Clone, Debug)]
pub struct Dice(Vec<u16>);

pub fn dice() -> impl Strategy<Value = Dice> {
    prop::collection::vec(any::<u16>(), 0..300).prop_map(Dice)
}

impl Dice {
    pub fn roll(&mut self, sides: usize) -> usize {
        self.0.pop().map_or(0, |roll| usize::from(roll) % sides.max(1))
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())].clone()
    }

    /// Expands `symbol` by a grammar whose rules are lists of alternatives, in which `$x` is the symbol x.
    /// Out of depth, each symbol takes one of its first two alternatives, which must lead to an end.
    pub fn expand(&mut self, grammar: &[(char, &[&str])], symbol: char, depth: usize) -> String {
        let (_, alternatives) = grammar.iter().find(|(name, _)| *name == symbol).unwrap();
        let is_a_leaf = alternatives.iter().all(|alternative| !alternative.contains('$'));
        let chosen = self.pick(if depth == 0 && !is_a_leaf { &alternatives[..2] } else { alternatives });
        let mut parts = chosen.split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            text += &self.expand(grammar, part.chars().next().unwrap(), depth.saturating_sub(1));
            text += &part[1..];
        }
        text
    }
}

pub fn source(text: &str) -> Rc<Source> {
    Rc::new(Source::new("test", text))
}

pub fn program(language: &str, text: &str, max_steps: u64) -> Program {
    Program {
        language: Language::named(language).unwrap(),
        source: source(text),
        settings: Settings { max_steps, ..Settings::default() },
    }
}

/// Every state of a run, by stepping alone.
pub fn states<M: Machine>(machine: &M) -> impl Iterator<Item = M::State> {
    let mut tick = Tick { step: 0, work: 0 };
    std::iter::successors(Some(machine.start()), move |state| {
        let mut next = state.clone();
        tick.step += 1;
        machine.step(&mut next, &mut tick).ok().map(|_| next)
    })
}
