//! Provides a shared pointer whose memory is charged to its run, and whose drop never recurses deeply.
//!
//! Environments hold closures that hold environments, up to a million deep. So each drop counts how deeply drops are
//! nested, and past a bound the next drop is deferred until the outermost has finished.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use super::memory;

const MAX_NESTED_DROPS: u32 = 32;

thread_local! {
    static NESTED_DROPS: Cell<u32> = const { Cell::new(0) };
    static ANY_DEFERRED: Cell<bool> = const { Cell::new(false) };
    static DEFERRED: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

pub struct Shared<T: 'static>(Rc<Counted<T>>);

/// The allocation behind a [`Shared`]. Rust runs this type's `drop` first, and then drops its fields in order. So that
/// `drop` and the drop of the empty last field mark the start and the end of the value's drop.
struct Counted<T> {
    value: T,
    _end_of_drop: EndOfDrop,
}

struct EndOfDrop;

impl<T> Counted<T> {
    /// The size of the allocation, including the two reference counts of its `Rc`.
    const BYTES: usize = size_of::<Self>() + 2 * size_of::<usize>();

    #[inline]
    fn new(value: T) -> Self {
        memory::add_charge(Self::BYTES);
        Self { value, _end_of_drop: EndOfDrop }
    }
}

impl<T: Clone> Clone for Counted<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.value.clone())
    }
}

impl<T> Shared<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Rc::new(Counted::new(value)))
    }

    /// Returns a number that distinguishes this allocation from every other live one.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn mut_if_unshared(&mut self) -> Option<&mut T> {
        Rc::get_mut(&mut self.0).map(|counted| &mut counted.value)
    }

    /// Returns the value for changing, after copying it if it is shared.
    #[inline]
    pub fn make_mut(&mut self) -> &mut T
    where
        T: Clone,
    {
        &mut Rc::make_mut(&mut self.0).value
    }

    #[cold]
    fn defer_drop(&self) {
        if DEFERRED.try_with(|queue| queue.borrow_mut().push(self.0.clone())).is_ok() {
            ANY_DEFERRED.set(true);
        }
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 && NESTED_DROPS.get() >= MAX_NESTED_DROPS {
            self.defer_drop();
        }
    }
}

impl<T> Drop for Counted<T> {
    #[inline]
    fn drop(&mut self) {
        memory::remove_charge(Self::BYTES);
        NESTED_DROPS.set(NESTED_DROPS.get() + 1);
    }
}

impl Drop for EndOfDrop {
    #[inline]
    fn drop(&mut self) {
        if ANY_DEFERRED.get() && NESTED_DROPS.get() == 1 {
            drop_all_deferred();
        }
        NESTED_DROPS.set(NESTED_DROPS.get() - 1);
    }
}

#[cold]
fn drop_all_deferred() {
    while let Ok(Some(next)) = DEFERRED.try_with(|queue| queue.borrow_mut().pop()) {
        drop(next);
    }
    ANY_DEFERRED.set(false);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_a_million_is_freed_whole() {
        struct Link {
            _next: Option<Shared<Link>>,
            _witness: Rc<()>,
        }
        let witness = Rc::new(());
        let link = |next, _| Some(Shared::new(Link { _next: next, _witness: witness.clone() }));
        let chain = (0..1_000_000).fold(None, link);
        assert_eq!(Rc::strong_count(&witness), 1_000_001);
        drop(chain);
        assert_eq!(Rc::strong_count(&witness), 1);
    }
}
