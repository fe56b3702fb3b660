//! Lines up what was given with what was due: as many as can be in order, and of such ways the one with the fewest
//! slips. A diff library promises only the first, and so may report one wrong name as an extra and an omission.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Same,
    /// One is given in the place of another.
    Other,
    /// One is given where none is due.
    Extra,
    /// One is due, and not given.
    Missing,
}

/// It takes time and memory in proportion to `given` times `due`.
pub fn align(given: usize, due: usize, are_same: impl Fn(usize, usize) -> bool) -> Vec<Pairing> {
    // One more pair is worth more than all the slips that there could be.
    let worth_of_a_pair = (given + due + 1) as i64;
    let cell = |g: usize, d: usize| g * (due + 1) + d;
    // For what is left from each place on: its worth, and the first pairing of the best way.
    let mut best = vec![(0, Pairing::Same); cell(given, due) + 1];
    for g in (0..=given).rev() {
        for d in (0..=due).rev() {
            let both = (g < given && d < due).then(|| match (best[cell(g + 1, d + 1)].0, are_same(g, d)) {
                (rest, true) => (rest + worth_of_a_pair, Pairing::Same),
                (rest, false) => (rest - 1, Pairing::Other),
            });
            let extra = (g < given).then(|| (best[cell(g + 1, d)].0 - 1, Pairing::Extra));
            let missing = (d < due).then(|| (best[cell(g, d + 1)].0 - 1, Pairing::Missing));
            // Of equally good ways, the last wins.
            if let Some(way) = [extra, missing, both].into_iter().flatten().max_by_key(|(worth, _)| *worth) {
                best[cell(g, d)] = way;
            }
        }
    }
    let (mut pairings, mut g, mut d) = (Vec::new(), 0, 0);
    while g < given || d < due {
        let (_, pairing) = best[cell(g, d)];
        pairings.push(pairing);
        g += usize::from(pairing != Pairing::Missing);
        d += usize::from(pairing != Pairing::Extra);
    }
    pairings
}

#[cfg(test)]
mod tests {
    use super::Pairing::{Extra, Missing, Other, Same};
    use super::*;

    fn aligned(given: &[u8], due: &[u8]) -> Vec<Pairing> {
        align(given.len(), due.len(), |g, d| given[g] == due[d])
    }

    #[test]
    fn each_kind_of_slip_is_one_slip() {
        assert_eq!(aligned(b"xnaxn", b"nnann"), [Other, Same, Same, Other, Same]);
        assert_eq!(aligned(b"na", b"nna"), [Same, Missing, Same]);
        assert_eq!(aligned(b"nnna", b"nna"), [Same, Same, Extra, Same]);
    }

    #[test]
    fn a_pair_is_worth_any_number_of_slips() {
        assert_eq!(aligned(b"cxy", b"abc"), [Missing, Missing, Same, Extra, Extra]);
    }
}
