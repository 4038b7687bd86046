//! Typed positions in the compiler's tables, so that a signal's id cannot index the nodes.
//!
//! The macro runs the compiler unoptimized, where the layers of a general index library would each
//! be a call. That is why these few lines are written here, and inlined by force.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

/// A position in an [`IdVec`].
pub trait Id: Copy + Ord + Debug {
    /// The id of the item at `index`.
    fn new(index: usize) -> Self;

    /// The position, counted from 0.
    fn index(self) -> usize;
}

/// Defines an [`Id`] type. The limits on a model's size keep every table within 32 bits.
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $crate::ids::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub use id;

/// The ids of `range`, in order.
pub fn ids_in<I: Id>(
    range: Range<I>,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (range.start.index()..range.end.index()).map(I::new)
}

/// A table with a `T` for each id `I`. It has a slice's methods, but only an `I` indexes it.
#[derive(Clone, Debug, PartialEq)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I: Id, T> IdVec<I, T> {
    /// An empty table with room for `count` items.
    pub fn with_capacity(count: usize) -> Self {
        Vec::with_capacity(count).into()
    }

    /// Makes room for `count` more items. An empty table gets no more than that.
    pub fn reserve(&mut self, count: usize) {
        if self.0.is_empty() { self.0.reserve_exact(count) } else { self.0.reserve(count) }
    }

    /// Adds an item, and returns its id.
    pub fn push(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// The id that the next item will get.
    pub fn next_id(&self) -> I {
        I::new(self.0.len())
    }

    /// The id of every item, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        ids_in(I::new(0)..self.next_id())
    }

    /// Every item with its id.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.ids().zip(&self.0)
    }

    /// The ids of the items that `keep` accepts.
    pub fn ids_where(&self, keep: impl Fn(&T) -> bool) -> impl Iterator<Item = I> {
        self.entries().filter(move |(_, item)| keep(item)).map(|(id, _)| id)
    }

    /// A second table for the same ids, with `value` for each.
    pub fn parallel<U: Clone>(&self, value: U) -> IdVec<I, U> {
        vec![value; self.0.len()].into()
    }

    /// The items from `first` on.
    pub fn tail_mut(&mut self, first: I) -> &mut [T] {
        &mut self.0[first.index()..]
    }

    /// Takes the last item, and drops the rest.
    pub fn into_last(mut self) -> Option<T> {
        self.0.pop()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I, T> IntoIterator for IdVec<I, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, I, T> IntoIterator for &'a IdVec<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
