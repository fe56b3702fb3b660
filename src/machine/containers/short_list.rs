//! Provides a list that holds up to three items without allocating. The memory of a longer list is charged to its run.

use std::ops::Deref;

use super::Buffer;

pub enum ShortList<T> {
    Zero,
    One([T; 1]),
    Two([T; 2]),
    Three([T; 3]),
    Many(Box<Buffer<T>>),
}

impl<T> FromIterator<T> for ShortList<T> {
    #[inline(always)]
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return Self::Zero };
        let Some(second) = items.next() else { return Self::One([first]) };
        let Some(third) = items.next() else { return Self::Two([first, second]) };
        let Some(fourth) = items.next() else { return Self::Three([first, second, third]) };
        Self::Many(Box::new([first, second, third, fourth].into_iter().chain(items).collect::<Vec<_>>().into()))
    }
}

impl<T> Deref for ShortList<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Zero => &[],
            Self::One(items) => items,
            Self::Two(items) => items,
            Self::Three(items) => items,
            Self::Many(items) => items,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::containers::held_bytes;

    #[test]
    fn only_a_long_list_is_charged_and_only_while_it_lives() {
        let before = held_bytes();
        let short: ShortList<u64> = (0..3).collect();
        assert_eq!((&*short, held_bytes()), (&[0, 1, 2][..], before));
        let long: ShortList<u64> = (0..100).collect();
        assert!(long.iter().copied().eq(0..100) && held_bytes() >= before + 800);
        drop(long);
        assert_eq!(held_bytes(), before);
    }
}
