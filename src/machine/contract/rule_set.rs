//! Holds sets of a machine's rules, as one bit for each rule. The timeline adds to a set at every step, so the first
//! 64 rules need no allocation.

use super::{Rule, RuleId};

const RULES_PER_WORD: usize = u64::BITS as usize;

/// A set of any number of rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleSet {
    first: RuleMask,
    /// The bits of the later rules. The last word is never zero, so equal sets have equal words.
    later: Vec<u64>,
}

/// A set of rules among a machine's first 64. It is one word, so a state can keep one in each of its frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleMask(u64);

impl RuleMask {
    /// The number of rules that a mask can hold.
    pub const CAPACITY: usize = RULES_PER_WORD;

    pub fn with(self, rule: RuleId) -> Self {
        Self(self.0 | bit_of(rule))
    }
}

impl RuleSet {
    pub fn matching(rules: &[Rule], belongs: impl Fn(&Rule) -> bool) -> Self {
        RuleId::all(rules).filter(|(_, rule)| belongs(rule)).fold(Self::default(), |set, (id, _)| set.with(id))
    }

    pub fn with(mut self, rule: RuleId) -> Self {
        self.insert(rule);
        self
    }

    #[inline(always)]
    pub fn insert(&mut self, rule: RuleId) {
        match later_word_of(rule) {
            None => self.first = self.first.with(rule),
            Some(word) => *self.later_word(word) |= bit_of(rule),
        }
    }

    #[inline(always)]
    pub fn insert_mask(&mut self, rules: RuleMask) {
        self.first.0 |= rules.0;
    }

    pub fn insert_all(&mut self, other: &Self) {
        self.insert_mask(other.first);
        for (word, bits) in other.later.iter().enumerate() {
            *self.later_word(word) |= bits;
        }
    }

    /// Removes the rule if the set has it, and otherwise inserts it.
    pub fn toggle(&mut self, rule: RuleId) {
        match later_word_of(rule) {
            None => self.first.0 ^= bit_of(rule),
            Some(word) => *self.later_word(word) ^= bit_of(rule),
        }
        while self.later.last() == Some(&0) {
            self.later.pop();
        }
    }

    pub fn contains(&self, rule: RuleId) -> bool {
        let bits = later_word_of(rule).map_or(Some(&self.first.0), |word| self.later.get(word));
        bits.is_some_and(|bits| bits & bit_of(rule) != 0)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.first.0 & other.first.0 != 0 || self.later.iter().zip(&other.later).any(|(one, other)| one & other != 0)
    }

    /// Returns a word of `later`, which grows if it is too short.
    #[inline(never)]
    fn later_word(&mut self, word: usize) -> &mut u64 {
        if self.later.len() <= word {
            self.later.resize(word + 1, 0);
        }
        &mut self.later[word]
    }
}

/// Returns the index in [`RuleSet::later`] of the word that holds a rule, or `None` for one of the first 64.
#[inline(always)]
fn later_word_of(rule: RuleId) -> Option<usize> {
    (rule.index() / RULES_PER_WORD).checked_sub(1)
}

#[inline(always)]
fn bit_of(rule: RuleId) -> u64 {
    1 << (rule.index() % RULES_PER_WORD)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    const RULES: u32 = 200;

    /// Toggles each rule in turn, both in a `RuleSet` and in a set of the standard library.
    fn toggled(rules: &[u32]) -> (RuleSet, BTreeSet<u32>) {
        let mut set = RuleSet::default();
        let mut model = BTreeSet::new();
        for &rule in rules {
            set.toggle(RuleId(rule));
            if !model.remove(&rule) {
                model.insert(rule);
            }
        }
        (set, model)
    }

    #[test]
    fn a_set_that_has_lost_its_last_rule_equals_the_empty_set() {
        assert_eq!(toggled(&[150, 150]).0, RuleSet::default());
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(600))]

        #[test]
        fn a_rule_set_agrees_with_a_set_of_numbers(
            one in prop::collection::vec(0..RULES, 0..20),
            other in prop::collection::vec(0..RULES, 0..20),
        ) {
            let (mut set, model) = toggled(&one);
            let (other_set, other_model) = toggled(&other);
            prop_assert_eq!(set.intersects(&other_set), !model.is_disjoint(&other_model));
            set.insert_all(&other_set);
            let members: BTreeSet<_> = (0..RULES).filter(|&rule| set.contains(RuleId(rule))).collect();
            prop_assert_eq!(&members, &(&model | &other_model));
            prop_assert_eq!(set, members.iter().fold(RuleSet::default(), |set, &rule| set.with(RuleId(rule))));
        }
    }
}
