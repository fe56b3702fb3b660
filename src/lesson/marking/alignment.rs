//! Aligns a given sequence with an expected one. It matches as many items as it can in order, and of such alignments
//! takes the one with the fewest errors. A diff library promises only the most matches, and so may report one wrong
//! name as an extra and an omission.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Same,
    /// An item is given in place of a different one.
    Different,
    /// An item is given where none is expected.
    Extra,
    /// An item is expected, but not given.
    Missing,
}

/// Aligns sequences of the lengths `given` and `expected`, in time and memory proportional to their product.
pub fn align(given: usize, expected: usize, are_same: impl Fn(usize, usize) -> bool) -> Vec<Pairing> {
    // One more match outweighs all the errors that there could be.
    let match_score = (given + expected + 1) as i64;
    let cell = |g: usize, e: usize| g * (expected + 1) + e;
    // Each cell has the best score for the items from (g, e) on, and the first pairing of that alignment.
    let mut best = vec![(0, Pairing::Same); cell(given, expected) + 1];
    for g in (0..=given).rev() {
        for e in (0..=expected).rev() {
            let both = (g < given && e < expected).then(|| match (best[cell(g + 1, e + 1)].0, are_same(g, e)) {
                (rest, true) => (rest + match_score, Pairing::Same),
                (rest, false) => (rest - 1, Pairing::Different),
            });
            let extra = (g < given).then(|| (best[cell(g + 1, e)].0 - 1, Pairing::Extra));
            let missing = (e < expected).then(|| (best[cell(g, e + 1)].0 - 1, Pairing::Missing));
            // Of equally good choices, the last wins.
            if let Some(choice) = [extra, missing, both].into_iter().flatten().max_by_key(|(score, _)| *score) {
                best[cell(g, e)] = choice;
            }
        }
    }
    let mut pairings = Vec::new();
    let mut g = 0;
    let mut e = 0;
    while g < given || e < expected {
        let (_, pairing) = best[cell(g, e)];
        pairings.push(pairing);
        g += usize::from(pairing != Pairing::Missing);
        e += usize::from(pairing != Pairing::Extra);
    }
    pairings
}

#[cfg(test)]
mod tests {
    use super::Pairing::{Different, Extra, Missing, Same};
    use super::*;

    fn aligned(given: &[u8], expected: &[u8]) -> Vec<Pairing> {
        align(given.len(), expected.len(), |g, e| given[g] == expected[e])
    }

    #[test]
    fn each_kind_of_slip_is_one_slip() {
        assert_eq!(aligned(b"xnaxn", b"nnann"), [Different, Same, Same, Different, Same]);
        assert_eq!(aligned(b"na", b"nna"), [Same, Missing, Same]);
        assert_eq!(aligned(b"nnna", b"nna"), [Same, Same, Extra, Same]);
    }

    #[test]
    fn a_pair_is_worth_any_number_of_slips() {
        assert_eq!(aligned(b"cxy", b"abc"), [Missing, Missing, Same, Extra, Extra]);
    }
}
