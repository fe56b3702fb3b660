//! Lines up what was given with what was due: as many as can be in order, and of such ways the one with the fewest
//! slips. A diff library promises only the first, and so may report one wrong name as an extra and an omission.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Same,
    /// One is given in the place of another.
    Different,
    /// One is given where none is due.
    Extra,
    /// One is due, and not given.
    Missing,
}

/// It takes time and memory in proportion to `given` times `due`.
pub fn align(given: usize, expected: usize, are_same: impl Fn(usize, usize) -> bool) -> Vec<Pairing> {
    // One more pair is worth more than all the slips that there could be.
    let match_score = (given + expected + 1) as i64;
    let cell = |g: usize, e: usize| g * (expected + 1) + e;
    // For what is left from each place on: its worth, and the first pairing of the best way.
    let mut best = vec![(0, Pairing::Same); cell(given, expected) + 1];
    for g in (0..=given).rev() {
        for e in (0..=expected).rev() {
            let both = (g < given && e < expected).then(|| match (best[cell(g + 1, e + 1)].0, are_same(g, e)) {
                (rest, true) => (rest + match_score, Pairing::Same),
                (rest, false) => (rest - 1, Pairing::Different),
            });
            let extra = (g < given).then(|| (best[cell(g + 1, e)].0 - 1, Pairing::Extra));
            let missing = (e < expected).then(|| (best[cell(g, e + 1)].0 - 1, Pairing::Missing));
            // Of equally good ways, the last wins.
            if let Some(choice) = [extra, missing, both].into_iter().flatten().max_by_key(|(score, _)| *score) {
                best[cell(g, e)] = choice;
            }
        }
    }
    let (mut pairings, mut g, mut e) = (Vec::new(), 0, 0);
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
