//! Hash-consing: equal structures are one allocation, so equality is one comparison.
//!
//! Written out, `Mt(n)` has 2ⁿ parts; interned, it has about n. A node leaves its pool when the
//! last handle to it goes, so a statement gives back all the memory that it does not keep.

use std::cell::RefCell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::{Rc, Weak};
use std::thread::LocalKey;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// One layer of a recursive structure, whose children are already interned.
pub trait Shape: Hash + Eq + Sized + 'static {
    /// What is worked out once for each node, from its children's facts.
    type Facts;
    /// Any shape without children. It stands in while a dying node's children are dropped.
    const LEAF: Self;
    fn facts(&self) -> Self::Facts;
    fn pool() -> &'static LocalKey<Pool<Self>>;
}

/// The body of [`Shape::pool`].
macro_rules! pool {
    ($shape:ty) => {{
        thread_local!(static POOL: $crate::syntax::intern::Pool<$shape> = Default::default());
        &POOL
    }};
}
pub(crate) use pool;

/// A handle to the one copy of a shape.
pub struct Interned<S: Shape>(Rc<Node<S>>);

/// The live nodes of one shape.
pub struct Pool<S: Shape>(RefCell<Nodes<S>>);

struct Nodes<S: Shape> {
    live: HashTable<(u64, Weak<Node<S>>)>,
    made: u64,
}

struct Node<S: Shape> {
    id: u64,
    shape: S,
    facts: S::Facts,
}

impl<S: Shape> Interned<S> {
    pub fn new(shape: S) -> Self {
        let hash = FxBuildHasher.hash_one(&shape);
        S::pool().with(|pool| {
            let mut nodes = pool.0.borrow_mut();
            let candidates = nodes.live.iter_hash(hash).filter(|entry| entry.0 == hash);
            let known = candidates.filter_map(|entry| entry.1.upgrade()).find(|node| node.shape == shape);
            Self(known.unwrap_or_else(|| {
                nodes.made += 1;
                let node = Rc::new(Node { id: nodes.made, facts: shape.facts(), shape });
                nodes.live.insert_unique(hash, (hash, Rc::downgrade(&node)), |entry| entry.0);
                node
            }))
        })
    }

    pub fn kind(&self) -> &S {
        &self.0.shape
    }

    pub fn facts(&self) -> &S::Facts {
        &self.0.facts
    }

    /// Unique among nodes of this shape, and larger than the ids of the node's children.
    pub fn id(&self) -> u64 {
        self.0.id
    }
}

impl<S: Shape> Drop for Node<S> {
    fn drop(&mut self) {
        let hash = FxBuildHasher.hash_one(&self.shape);
        // The pool is gone only when the thread is ending, and then there is nothing to tidy.
        let _ = S::pool().try_with(|pool| {
            let mut nodes = pool.0.borrow_mut();
            if let Ok(entry) = nodes.live.find_entry(hash, |entry| std::ptr::eq(entry.1.as_ptr(), self)) {
                entry.remove();
            }
        });
        let children = std::mem::replace(&mut self.shape, S::LEAF);
        super::deep(|| drop(children));
    }
}

impl<S: Shape> Default for Pool<S> {
    fn default() -> Self {
        Self(RefCell::new(Nodes { live: HashTable::new(), made: 0 }))
    }
}

impl<S: Shape> From<S> for Interned<S> {
    fn from(shape: S) -> Self {
        Self::new(shape)
    }
}

impl<S: Shape> Clone for Interned<S> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<S: Shape> PartialEq for Interned<S> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<S: Shape> Eq for Interned<S> {}

impl<S: Shape> Hash for Interned<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(Rc::as_ptr(&self.0).addr());
    }
}

impl<S: Shape + fmt::Debug> fmt::Debug for Interned<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}
